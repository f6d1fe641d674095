//! Names that are valid in every edition.

use std::collections::BTreeSet;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// The name, with an `r#` if it is a keyword.
pub(crate) fn escaped(name: &str) -> String {
    let is_keyword = name.len() <= 8 && KEYWORDS.split(' ').any(|keyword| keyword == name);
    if is_keyword { format!("r#{name}") } else { name.into() }
}

pub(super) fn bare(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

/// A valid, unique name for each parameter. Macro hygiene lets two have the same spelling.
pub(super) fn parameter_names(written: &[&str]) -> Vec<String> {
    let mut taken = BTreeSet::new();
    // Written names are claimed first, so that an invented one never displaces them.
    let kept: Vec<Option<&str>> = written
        .iter()
        .map(|name| Some(bare(name)).filter(|name| is_plain(name) && taken.insert(*name)))
        .collect();
    let invent = |position: usize| {
        let mut name = format!("arg{position}");
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        name
    };
    kept.iter().zip(1..).map(|(name, at)| name.map_or_else(|| invent(at), escaped)).collect()
}

fn is_plain(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_numeric())
        && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
        && !matches!(name, "_" | "self" | "Self" | "super" | "crate")
}

#[cfg(test)]
mod tests {
    #[test]
    fn parameter_names_are_valid_and_unique() {
        let names = super::parameter_names(&["_", "arg1", "(a, b)", "type", "x", "x", ""]);
        assert_eq!(names, ["arg1_", "arg1", "arg3", "r#type", "x", "arg6", "arg7"]);
    }
}
