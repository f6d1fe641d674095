//! Makes up names for generated items.

use std::collections::BTreeSet;

use super::traits;
use crate::model::{GenericArg, Type};

/// What generated code writes without a path, so no parameter may be called.
pub(crate) const PRELUDE: [&str; 16] = [
    "Option", "Result", "Vec", "String", "Box", "Send", "Sync", "Sized", "Unpin", "Iterator", "Fn",
    "FnMut", "FnOnce", "Clone", "Ok", "Some",
];

pub(crate) fn bare(name: &str) -> &str {
    name.strip_prefix("r#").unwrap_or(name)
}

/// `HTTPClient` becomes `http_client`.
pub(crate) fn snake(name: &str) -> String {
    let letters: Vec<char> = bare(name).chars().collect();
    let mut snake = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| letters[at]).filter(|it| *it != '_');
        let ends_acronym = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && before.is_some_and(|it| !it.is_uppercase() || ends_acronym) {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

/// A type in words: `Option<&shop::Row>` becomes `option_ref_row`.
pub(crate) fn words(ty: &Type) -> String {
    let join = |head: &str, parts: &mut dyn Iterator<Item = String>| {
        std::iter::once(head.to_owned())
            .chain(parts)
            .filter(|it| !it.is_empty())
            .collect::<Vec<_>>()
            .join("_")
    };
    match ty.peeled() {
        Type::Named(path) if path.is_callable() => snake(path.id.name()),
        Type::Named(path) => {
            let bound = path.bindings.iter().filter_map(|it| path.binding(&it.name));
            let arguments = path.args.iter().map(|arg| match arg {
                GenericArg::Type(ty) => words(ty),
                GenericArg::Const(value) => letters(value),
                GenericArg::Lifetime(_) => String::new(),
            });
            join(&snake(path.id.name()), &mut arguments.chain(bound.map(words)))
        }
        Type::Primitive(name) | Type::Param(name) => snake(name),
        Type::Tuple(parts) if parts.is_empty() => "unit".into(),
        Type::Tuple(parts) => join("tuple", &mut parts.iter().map(words)),
        Type::Slice(item) => format!("slice_{}", words(item)),
        Type::Array(item, length) => format!("array_{}_{}", words(item), snake(&letters(length))),
        Type::Ref(_, _, target) => format!("ref_{}", words(target)),
        Type::Pointer(_, target) => format!("pointer_{}", words(target)),
        Type::Dyn(bounds) | Type::Impl(bounds) => {
            join("dyn", &mut traits(bounds).map(|path| words(&path.as_type())))
        }
        Type::Projection(projection) => {
            format!("{}_{}", words(&projection.base), snake(&projection.name))
        }
        Type::Function(_) => "function".into(),
        Type::Implementor => "self".into(),
        _ => "never".into(),
    }
}

/// Of a constant such as `crate::LEN * 2`, what can be part of a name.
fn letters(constant: &str) -> String {
    constant.replace("crate", "").replace(|c: char| !c.is_alphanumeric(), "")
}

/// The name of the constant for a type.
pub(crate) fn constant_name(ty: &Type) -> String {
    words(ty).to_uppercase().chars().take(48).collect::<String>().trim_end_matches('_').into()
}

/// Names that are taken in one scope.
#[derive(Clone, Default)]
pub(crate) struct Taken(BTreeSet<String>);

impl Taken {
    pub fn of<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Self {
        Self(names.into_iter().map(Into::into).collect())
    }

    pub fn into_names(self) -> BTreeSet<String> {
        self.0
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    pub fn reserve(&mut self, name: &str) {
        self.0.insert(name.into());
    }

    /// Takes `wanted`, or else the first that is free of `wanted2`, `wanted3` and so on.
    pub fn take(&mut self, wanted: &str) -> String {
        let stem = bare(wanted);
        let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let numbered = (2..).map(|number| format!("{stem}{joint}{number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        names.find(|name| self.0.insert(name.clone())).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_part_where_the_case_changes() {
        let names = ["CandyShop", "HTTPClient", "I2c", "Store0", "r#Try", "Odd_Name"].map(snake);
        assert_eq!(names, ["candy_shop", "http_client", "i2c", "store0", "try", "odd_name"]);
    }

    #[test]
    fn a_taken_name_gets_a_number() {
        let mut taken = Taken::of(["T", "U8", "r#type"]);
        assert_eq!(
            ["T", "T", "U8", "r#type"].map(|it| taken.take(it)),
            ["T2", "T3", "U8_2", "type2"]
        );
    }
}
