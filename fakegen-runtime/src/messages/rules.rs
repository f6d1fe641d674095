//! What is said of a rule that cannot be played, or that was not used.

use crate::dummies::TypedFake;
use crate::matching::Rule;
use crate::types::{Base, Method, StoredResults};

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
        Some(fake) if method.results_that_can_be_stored() != StoredResults::Any => format!(
            "{path} cannot return a `{}`: its result is a `{result}`, which is not that fake or an \
             object of its trait, or can be given a borrow that the fake would keep as `'static`.\n\
             Use `returns_lazily`.",
            fake.key.name()
        ),
        Some(fake) => format!(
            "{path} cannot return a `{}`: its result is a `{result}`, not that fake or an object \
             of its trait, in a pointer, an `Option` or a `Result`.\nUse `returns` or \
             `returns_lazily`. If the result is such a type, regenerate the fakes.",
            fake.key.name()
        ),
        None => format!("{path} has no `self` to return.\nUse `returns_fake(&fake)`."),
    }
}

/// How a rule has not done all that it was written to do, if it has not.
pub(crate) fn misuse_of(rule: &Rule) -> Option<String> {
    if rule.has_replaced_action {
        return Some("has an action that a later one replaced; put `then()` between them".into());
    }
    // An expectation's own count says how often it must be used.
    if rule.steps.is_empty() || rule.expectation.is_some() || rule.may_go_unused {
        return None;
    }
    match rule.uses_left() {
        _ if !rule.has_answered() => Some("has answered no call".into()),
        0 => None,
        1 => Some("has 1 use left".into()),
        uses => Some(format!("has {uses} uses left")),
    }
}

/// The two lines that name a rule and its misuse, if it has one.
pub(crate) fn unused_rule(rule: &Rule, on: &str) -> Option<String> {
    let misuse = misuse_of(rule)?;
    Some(format!("\n  {}{on}\n    written at {}, {misuse}", rule.matcher.show(), rule.written))
}

pub(crate) fn denied_unused_rule(rule: &Rule, on: &str) -> String {
    format!(
        "A rule was not used as it was written, and the setting `unused-rules` is \"deny\":{}\n\
         To check how often it is called, end it with `must_happen_times(..)`. To allow this, add \
         `may_go_unused()`.",
        unused_rule(rule, on).unwrap_or_default()
    )
}
