//! The branches of a `cfg_if!` or a `cfg_select!`, each with the conditions under which it is taken.

use proc_macro2::{Group, TokenStream};
use syn::parse::ParseStream;
use syn::{Attribute, Token};

use super::cfg::Cfg;

pub(super) struct Branch {
    pub cfgs: Vec<Cfg>,
    pub body: TokenStream,
}

/// They are known by their form, as a crate may have its own copy under any name.
pub(super) fn of(call: &syn::Macro) -> Option<Vec<Branch>> {
    let arms = call.parse_body_with(if_chain).or_else(|_| call.parse_body_with(match_arms)).ok()?;
    let mut earlier = Vec::new();
    let branches = arms.into_iter().map(|(own, body)| {
        let cfgs = earlier.iter().cloned().chain(own.clone()).collect();
        earlier.push(Cfg::all(own).negated());
        Branch { cfgs, body: body.stream() }
    });
    Some(branches.collect())
}

/// `if #[cfg(a)] { .. } else if #[cfg(b)] { .. } else { .. }`
fn if_chain(input: ParseStream) -> syn::Result<Vec<(Vec<Cfg>, Group)>> {
    let mut arms = Vec::new();
    loop {
        input.parse::<Token![if]>()?;
        arms.push((Cfg::on(&input.call(Attribute::parse_outer)?), input.parse()?));
        if input.parse::<Option<Token![else]>>()?.is_none() {
            return Ok(arms);
        }
        if !input.peek(Token![if]) {
            arms.push((Vec::new(), input.parse()?));
            return Ok(arms);
        }
    }
}

/// `a => { .. } b => { .. } _ => { .. }`
fn match_arms(input: ParseStream) -> syn::Result<Vec<(Vec<Cfg>, Group)>> {
    let mut arms = Vec::new();
    while arms.is_empty() || !input.is_empty() {
        let cfgs = match input.parse::<Option<Token![_]>>()? {
            Some(_) => Vec::new(),
            None => Cfg::parse(input)?.conditions(),
        };
        input.parse::<Token![=>]>()?;
        arms.push((cfgs, input.parse()?));
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(arms)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn conditions(call: &str) -> Option<Vec<String>> {
        let branches = of(&syn::parse_str(call).unwrap())?;
        Some(branches.into_iter().map(|branch| Cfg::all(branch.cfgs).to_string()).collect())
    }

    #[test]
    fn a_branch_is_taken_only_if_no_earlier_one_is() {
        let expected = ["a", "all(not(a), not(b))", "all(not(a), b)"];
        let chain = "m! { if #[cfg(a)] {} else if #[cfg(not(b))] {} else {} }";
        assert_eq!(conditions(chain).unwrap(), expected);
        assert_eq!(conditions("m! { a => {} not(b) => {}, _ => {} }").unwrap(), expected);
        assert_eq!(conditions("m! { struct S; }"), None);
    }
}
