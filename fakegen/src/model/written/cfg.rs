//! The predicates of `cfg` attributes: where they hold, and which mean the same to the fakes.

use std::collections::BTreeSet;
use std::fmt;

use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Token};

use crate::extract::{CfgOptions, PackageKey, Viewpoint};
use crate::model::CfgPredicate;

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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cfg {
    /// As the compiler prints it: `unix`, `feature="stats"`.
    Option(String),
    Not(Box<Cfg>),
    Any(Vec<Cfg>),
    All(Vec<Cfg>),
}

impl Cfg {
    /// The conditions of an item's `cfg` attributes.
    pub fn on(attributes: &[Attribute]) -> Vec<Cfg> {
        attributes.iter().filter(|a| a.path().is_ident("cfg")).flat_map(Cfg::leading).collect()
    }

    /// The conditions of the predicate that opens a `cfg` or a `cfg_attr`.
    pub fn leading(attribute: &Attribute) -> Vec<Cfg> {
        let first = |input: ParseStream| {
            let whole = Cfg::parse(input)?;
            input.parse::<proc_macro2::TokenStream>().map(|_| whole.conditions())
        };
        attribute.parse_args_with(first).unwrap_or_default()
    }

    pub fn parse(input: ParseStream) -> syn::Result<Cfg> {
        let name = input.call(<syn::Ident as syn::ext::IdentExt>::parse_any)?.to_string();
        if input.peek(Token![=>]) {
            return Ok(Cfg::Option(name));
        }
        if !input.peek(syn::token::Paren) {
            return Ok(Cfg::Option(match input.parse::<Option<Token![=]>>()? {
                Some(_) => format!("{name}={:?}", input.parse::<syn::LitStr>()?.value()),
                None => name,
            }));
        }
        let inner;
        syn::parenthesized!(inner in input);
        let parts = Punctuated::<_, Token![,]>::parse_terminated_with(&inner, Cfg::parse)?;
        match name.as_str() {
            "all" => Ok(Cfg::all(parts)),
            "any" => Ok(Cfg::Any(parts.into_iter().collect())),
            "not" => Ok(Cfg::Not(Cfg::all(parts).into())),
            _ => Err(input.error("not a predicate of stable Rust")),
        }
    }

    pub fn of(predicate: &CfgPredicate) -> Option<Cfg> {
        Cfg::parse.parse_str(&predicate.0).ok()
    }

    pub fn all(parts: impl IntoIterator<Item = Cfg>) -> Cfg {
        let parts = Vec::from_iter(parts.into_iter().flat_map(Cfg::conditions));
        <[Cfg; 1]>::try_from(parts).map_or_else(Cfg::All, |[only]| only)
    }

    pub fn any(parts: impl IntoIterator<Item = Cfg>) -> Cfg {
        <[Cfg; 1]>::try_from(Vec::from_iter(parts)).map_or_else(Cfg::Any, |[only]| only)
    }

    pub fn negated(self) -> Cfg {
        match self {
            Cfg::Not(inner) => *inner,
            other => Cfg::Not(other.into()),
        }
    }

    /// The parts of an `all(..)`, which are kept or dropped one by one.
    pub fn conditions(self) -> Vec<Cfg> {
        match self {
            Cfg::All(parts) => parts,
            other => vec![other],
        }
    }

    pub fn holds(&self, options: &CfgOptions) -> bool {
        match self {
            Cfg::Option(option) => option == "true" || options.has(option),
            Cfg::Not(inner) => !inner.holds(options),
            Cfg::Any(parts) => parts.iter().any(|part| part.holds(options)),
            Cfg::All(parts) => parts.iter().all(|part| part.holds(options)),
        }
    }

    /// Whether it holds whatever is set. Of one with very many options, that is left unknown.
    pub fn always_holds(&self) -> bool {
        let options = Vec::from_iter(self.options());
        let subset = |mask: u32| {
            let chosen = options.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
            CfgOptions(chosen.map(|(_, option)| option.to_string()).collect())
        };
        options.len() <= 10 && (0..1 << options.len()).all(|mask| self.holds(&subset(mask)))
    }

    pub fn options(&self) -> BTreeSet<&str> {
        match self {
            Cfg::Option(option) => [option.as_str()].into(),
            Cfg::Not(inner) => inner.options(),
            Cfg::Any(parts) | Cfg::All(parts) => parts.iter().flat_map(Cfg::options).collect(),
        }
    }

    pub fn predicate(&self) -> CfgPredicate {
        CfgPredicate(self.to_string())
    }

    /// The predicate, if it means to the fakes what it means in a crate of this standing.
    pub fn shared(&self, standing: Standing) -> Option<CfgPredicate> {
        let is_shared = |option: &str| match standing {
            Standing::SameCrate => true,
            Standing::SamePackage => option != "test",
            Standing::Foreign => PLATFORM.iter().any(|start| option.starts_with(start)),
        };
        self.options().into_iter().all(is_shared).then(|| self.predicate())
    }
}

/// The predicate that holds unless all of these do. Nothing if there are none.
pub(in crate::model) fn negation(all: &BTreeSet<CfgPredicate>) -> Option<CfgPredicate> {
    (!all.is_empty()).then(|| Cfg::all(all.iter().filter_map(Cfg::of)).negated().predicate())
}

impl fmt::Display for Cfg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |parts: &[Cfg]| Vec::from_iter(parts.iter().map(Cfg::to_string)).join(", ");
        match self {
            Cfg::Option(option) => f.write_str(&option.replacen('=', " = ", 1)),
            Cfg::Not(inner) => write!(f, "not({inner})"),
            Cfg::Any(parts) => write!(f, "any({})", list(parts)),
            Cfg::All(parts) => write!(f, "all({})", list(parts)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shared(standing: Standing) -> Vec<String> {
        let item = r#"#[cfg(all( unix,feature="a", ))] #[cfg(not(all(test,doc)))] struct S;"#;
        let item: syn::ItemStruct = syn::parse_str(item).unwrap();
        Cfg::on(&item.attrs).iter().filter_map(|cfg| Some(cfg.shared(standing)?.0)).collect()
    }

    #[test]
    fn a_condition_is_kept_only_where_it_means_the_same() {
        assert_eq!(shared(Standing::SameCrate), ["unix", "feature = \"a\"", "not(all(test, doc))"]);
        assert_eq!(shared(Standing::SamePackage), ["unix", "feature = \"a\""]);
        assert_eq!(shared(Standing::Foreign), ["unix"]);
    }

    #[test]
    fn opposite_conditions_together_always_hold() {
        let always_holds = |text| Cfg::parse.parse_str(text).unwrap().always_holds();
        assert!(always_holds("any(a, all(not(a), b = \"c\"), not(any(a, b = \"c\")))"));
        assert!(!always_holds("any(unix, windows)"));
    }
}
