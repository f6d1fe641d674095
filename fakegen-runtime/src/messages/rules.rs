//! What is said of a rule that cannot be played.

use crate::dummies::TypedFake;
use crate::matching::Rule;
use crate::types::{Base, Method};

/// Prints where a rule was written, beside a failure that it has a part in.
///
/// It is not in the panic's message, which may be the test's own, and which tests compare.
pub(crate) fn point_at(rule: &Rule) {
    let call = rule.matcher.method.map_or_else(|| "any call".into(), Method::path);
    eprintln!("note: this rule for {call} was written at {}", rule.written);
}

pub(crate) fn no_base(method: &Method) -> String {
    match method.base {
        Base::OutOfReach => format!(
            "The fake cannot run the provided body of {}, because of how its trait uses `Self`.\n\
             Set `provided = \"keep\"` for the trait, so that the body is never overridden.",
            method.path()
        ),
        _ => format!("{} has no provided body for `calls_base_method()` to run.", method.path()),
    }
}

/// `fake` is none for `returns_self()` on statics.
pub(crate) fn no_place_for_fake(method: &Method, fake: Option<&TypedFake>) -> String {
    let (path, result) = (method.path(), method.returns.key.name());
    match fake {
        Some(fake) => format!(
            "{path} cannot return a `{}`: its result is a `{result}`, not that fake or an object \
             of its trait, in a pointer, an `Option` or a `Result`.\nUse `returns` or \
             `returns_lazily`. If the result is such a type, regenerate the fakes.",
            fake.key.name()
        ),
        None => format!("{path} has no `self` to return.\nUse `returns_fake(&fake)`."),
    }
}
