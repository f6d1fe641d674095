//! The predicates of `cfg` attributes, and which of them mean the same to the fakes.

use syn::punctuated::Punctuated;
use syn::{Attribute, Token, parse::ParseStream};

use crate::extract::{PackageKey, Viewpoint};
use crate::model::Gate;

/// How the options that are the same for every crate of a build begin.
pub(super) const PLATFORM: [&str; 4] = ["unix", "windows", "target_", "debug_assertions"];

/// Where a crate stands to the fakes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::model) enum Standing {
    SameCrate,
    /// They share their features, but only the fakes are built as a test.
    SamePackage,
    Foreign,
}

impl Standing {
    pub fn of(key: PackageKey, viewpoint: &Viewpoint) -> Self {
        match key == viewpoint.subject {
            true if viewpoint.inside => Standing::SameCrate,
            true if viewpoint.is_own_package => Standing::SamePackage,
            _ => Standing::Foreign,
        }
    }
}

/// One condition, never an `all(..)`: its parts are kept or dropped one by one.
#[derive(Clone, Debug)]
pub(super) struct Cfg {
    pub text: String,
    options: Vec<String>,
}

impl Cfg {
    /// The conditions of an item's `cfg` attributes.
    pub fn on(attributes: &[Attribute]) -> Vec<Cfg> {
        attributes.iter().filter(|a| a.path().is_ident("cfg")).flat_map(Cfg::leading).collect()
    }

    /// The conditions of the predicate that opens a `cfg` or a `cfg_attr`.
    pub fn leading(attribute: &Attribute) -> Vec<Cfg> {
        let first = |input: ParseStream| {
            let conditions = predicate(input)?;
            input.parse::<proc_macro2::TokenStream>().map(|_| conditions)
        };
        attribute.parse_args_with(first).unwrap_or_default()
    }

    pub fn gate(&self, standing: Standing) -> Option<Gate> {
        let is_shared = |option: &String| match standing {
            Standing::SameCrate => true,
            Standing::SamePackage => option != "test",
            Standing::Foreign => PLATFORM.iter().any(|start| option.starts_with(start)),
        };
        self.options.iter().all(is_shared).then(|| Gate(self.text.clone()))
    }

    fn joined(operator: &str, parts: Vec<Cfg>) -> Cfg {
        let texts: Vec<&str> = parts.iter().map(|part| part.text.as_str()).collect();
        let text = format!("{operator}({})", texts.join(", "));
        Cfg { text, options: parts.into_iter().flat_map(|part| part.options).collect() }
    }
}

fn predicate(input: ParseStream) -> syn::Result<Vec<Cfg>> {
    let name = input.call(<syn::Ident as syn::ext::IdentExt>::parse_any)?.to_string();
    if input.peek(syn::token::Paren) {
        let inner;
        syn::parenthesized!(inner in input);
        let parts = Punctuated::<_, Token![,]>::parse_terminated_with(&inner, predicate)?;
        if name == "all" {
            return Ok(parts.into_iter().flatten().collect());
        }
        let whole = |mut part: Vec<Cfg>| match part.len() {
            1 => part.remove(0),
            _ => Cfg::joined("all", part),
        };
        return Ok(vec![Cfg::joined(&name, parts.into_iter().map(whole).collect())]);
    }
    let text = match input.parse::<Option<Token![=]>>()? {
        Some(_) => format!("{name} = {:?}", input.parse::<syn::LitStr>()?.value()),
        None => name.clone(),
    };
    Ok(vec![Cfg { text, options: vec![name] }])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gates(standing: Standing) -> Vec<String> {
        let item = r#"#[cfg(all( unix,feature="a", ))] #[cfg(not(all(test,doc)))] struct S;"#;
        let item: syn::ItemStruct = syn::parse_str(item).unwrap();
        Cfg::on(&item.attrs).iter().filter_map(|cfg| Some(cfg.gate(standing)?.0)).collect()
    }

    #[test]
    fn a_gate_is_kept_only_where_it_means_the_same() {
        assert_eq!(gates(Standing::SameCrate), ["unix", "feature = \"a\"", "not(all(test, doc))"]);
        assert_eq!(gates(Standing::SamePackage), ["unix", "feature = \"a\""]);
        assert_eq!(gates(Standing::Foreign), ["unix"]);
    }
}
