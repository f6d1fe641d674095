//! Turns the arguments of `.with(..)` into constraints or, failing that, into tests for a `when`.

use super::names::RuntimeNames;
use crate::source::{Span, Token, split_at_commas};

pub enum Predicate {
    Always,
    /// `eq(value)`, `gt(value)` and the like, with the function's name and Rust's operator.
    Compares {
        function: &'static str,
        operator: &'static str,
        value: Span,
    },
    /// `str::contains(piece)` and the like. A string has a method of the same name.
    Text {
        function: &'static str,
        piece: Option<Span>,
    },
    Function(Span),
    OneOf(Span),
    Not(Box<Self>),
    /// `a.and(b)` or `a.or(b)`, with Rust's operator.
    Both(Box<Self>, &'static str, Box<Self>),
}

const COMPARISONS: [(&str, &str); 6] =
    [("eq", "=="), ("ne", "!="), ("gt", ">"), ("ge", ">="), ("lt", "<"), ("le", "<=")];

/// Joins conditions with `&&`. Each comes with whether it is an `a || b`, which needs parentheses.
pub fn all_of(conditions: Vec<(String, bool)>) -> String {
    let are_several = conditions.len() > 1;
    let operands = conditions.into_iter().map(|(condition, is_or)| {
        if is_or && are_several { format!("({condition})") } else { condition }
    });
    Vec::from_iter(operands).join(" && ")
}

impl Predicate {
    /// `None` for a predicate that fakegen has no words for, or one that is held in a variable.
    pub fn read(tokens: &[Token]) -> Option<Self> {
        let [path @ .., name, call] = tokens else { return None };
        let (name, arguments) = (name.word()?, split_at_commas(call.parentheses()?));
        let only = match arguments.as_slice() {
            [only] => Token::span_of(only),
            _ => None,
        };
        if let [inner @ .., dot] = path {
            if dot.is('.') {
                let inner = Box::new(Self::read(inner)?);
                return match (name, arguments.as_slice()) {
                    ("not", []) => Some(Self::Not(inner)),
                    ("and", [other]) => Some(Self::Both(inner, "&&", Self::read(other)?.into())),
                    ("or", [other]) => Some(Self::Both(inner, "||", Self::read(other)?.into())),
                    ("name", _) | ("boxed", []) => Some(*inner),
                    _ => None,
                };
            }
        }
        if !path.iter().all(|token| token.is(':') || token.word().is_some()) {
            return None;
        }
        if let Some(&(function, operator)) =
            COMPARISONS.iter().find(|(function, _)| *function == name)
        {
            return Some(Self::Compares { function, operator, value: only? });
        }
        match name {
            "always" => Some(Self::Always),
            "never" => Some(Self::Not(Self::Always.into())),
            "function" => Some(Self::Function(only?)),
            "in_iter" | "in_hash" => Some(Self::OneOf(only?)),
            _ => {
                let function = ["contains", "starts_with", "ends_with", "is_empty"]
                    .into_iter()
                    .find(|known| *known == name)?;
                Some(Self::Text { function, piece: only })
            }
        }
    }

    /// The same as a constraint, if there is one. `source` gives the code at a span.
    pub fn constraint(
        &self,
        source: &dyn Fn(&Span) -> String,
        names: &mut RuntimeNames,
    ) -> Option<String> {
        Some(match self {
            Self::Always => format!("{}()", names.path("any")),
            Self::Compares { function: "eq", value, .. } => source(value),
            Self::Compares { function: "ne", value, .. } => {
                format!("{}({})", names.path("not"), source(value))
            }
            Self::Compares { function, value, .. } => {
                format!("{}({})", names.path(function), source(value))
            }
            Self::Text { function, piece } => format!(
                "{}({})",
                names.path(function),
                piece.as_ref().map(source).unwrap_or_default()
            ),
            Self::Function(test) => format!("{}({})", names.path("that"), source(test)),
            Self::Not(inner) => {
                let inner = inner.constraint(source, names)?;
                format!("{}({inner})", names.path("not"))
            }
            Self::OneOf(_) | Self::Both(..) => return None,
        })
    }

    pub fn is_or(&self) -> bool {
        matches!(self, Self::Both(_, "||", _))
    }

    /// The same as a condition on `argument`, which is a reference. mockall takes either a value or a
    /// reference to compare it with, and `expects_reference` says which to assume. The `let`s that
    /// must come before the closure are added to `bindings`.
    pub fn condition(
        &self,
        argument: &str,
        expects_reference: bool,
        source: &dyn Fn(&Span) -> String,
        bindings: &mut Vec<String>,
    ) -> String {
        let mut bind = |value: String| {
            let name = format!(
                "expected{}",
                if bindings.is_empty() {
                    String::new()
                } else {
                    format!("_{}", bindings.len() + 1)
                }
            );
            bindings.push(format!("let {name} = {value};"));
            name
        };
        match self {
            Self::Always => "true".into(),
            Self::Compares { operator, value, .. } => {
                format!(
                    "{}{argument} {operator} {}",
                    if expects_reference { "" } else { "*" },
                    bind(source(value))
                )
            }
            Self::Text { function, piece: Some(piece) } => {
                format!("{argument}.{function}(&*{})", bind(source(piece)))
            }
            Self::Text { function, piece: None } => format!("{argument}.{function}()"),
            Self::Function(test) => format!("{}({argument})", bind(source(test))),
            Self::OneOf(values) => {
                format!(
                    "{}.iter().any(|value| value == {argument})",
                    bind(format!("Vec::from_iter({})", source(values)))
                )
            }
            Self::Not(inner) => {
                format!("!({})", inner.condition(argument, expects_reference, source, bindings))
            }
            Self::Both(left, operator, right) => {
                let [left, right] = [left, right].map(|side| {
                    (side.condition(argument, expects_reference, source, bindings), side.is_or())
                });
                match *operator {
                    "&&" => all_of(vec![left, right]),
                    _ => format!("{} {operator} {}", left.0, right.0),
                }
            }
        }
    }
}
