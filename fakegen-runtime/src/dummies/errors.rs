//! Makes the `Err` that a call returns when it is made to fail.

use super::{Maker, Nested};
use crate::erased::Value;
use crate::types::{Kind, Method, Recipe, StoredResults, Way};

/// The method's result with an error in it, or why that cannot be made. It is `None` for a method
/// that cannot fail.
pub(crate) fn failed_result(method: &Method) -> Option<Result<Value<'static>, String>> {
    let result = method.returns.result()?;
    let Some(fallible) = result.fallible else {
        return Some(Err("its fake is from an older version, so run `cargo fakegen`".into()));
    };
    if !fallible.has_values {
        return None;
    }
    let stored = method.results_that_can_be_stored();
    let (unknown, mut nested) = (Recipe::unknown(fallible.error), Nested::default());
    let mut maker = Maker::new(None, &mut nested);
    // The error may be a type argument that borrows, of which the generator knew nothing.
    maker.must_be_fresh = stored != StoredResults::Any || method.returns.may_borrow();
    let recipe = Recipe::look_up(fallible.error, &[]).unwrap_or(&unknown);
    let error = match (stored, fallible.injected) {
        (StoredResults::None, _) => Err("its caller can put a borrow in its error".into()),
        (_, injected) => match (maker.make("", recipe), injected) {
            (Ok(error), _) => Ok(error),
            (Err(_), Some(injected)) => Ok(injected().into_value()),
            (Err(_), None) => Err(format!(
                "`{}` has no dummy, so register a `DummyFactory` for it",
                fallible.error.name()
            )),
        },
    };
    Some(error.map(|error| around(method.returns, Way::run(fallible.wrap, vec![error]))))
}

/// Puts a `Result` in each `Some` and `Poll::Ready` that the recipe's type has around it.
fn around(recipe: &'static Recipe, result: Value<'static>) -> Value<'static> {
    let recipe = if recipe.is_parameter() { recipe.best() } else { recipe };
    let Some(inner) = recipe.wrapped() else { return result };
    let value = around(inner, result);
    match recipe.kind {
        Kind::Repeated(_, _, build) => Way::run(build, vec![value]),
        Kind::Ready(_, build) => Way::run(build, vec![Value::of(inner.confine(value))]),
        _ => Way::run(recipe.ways[0].build, vec![value]),
    }
}
