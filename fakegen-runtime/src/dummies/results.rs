//! Makes the dummy of a call or of a type, or says how to give it one.

use std::convert::Infallible;

use super::{Maker, Nested, Populator, TypedFake};
use crate::erased::{TypeKey, Value};
use crate::types::{Method, Recipe, STD_RECIPES, StoredResults};

/// What an unconfigured call to `owner` returns, or the message with which it fails.
pub(crate) fn dummy_result(
    owner: Option<&TypedFake>,
    fixture: Option<&dyn Populator>,
    method: &Method,
    nested: &mut Nested,
) -> Result<Value<'static>, String> {
    let mut maker = Maker::new(fixture, nested);
    maker.given = owner;
    maker.must_be_fresh = method.results_that_can_be_stored() != StoredResults::Any;
    maker.make(method.name, method.returns.best()).map_err(|mut error| {
        error.path[0].name = "";
        let (path, specification) = (method.path(), method.specification());
        if method.returns.key.is(TypeKey::of::<Infallible>()) {
            return format!(
                "{path} cannot return, so it has no default behaviour.\n\
                 Configure the call:\n  {specification}.panics(\"..\");"
            );
        }
        if fixture.is_some() {
            return format!("The result of {path} is to come from a fixture.\n{error}");
        }
        let unless_stored = match method.results_that_can_be_stored() {
            StoredResults::Any => "",
            _ => "\nA rule cannot hold this result, as it can take a borrow in. So use `returns_lazily`.",
        };
        format!(
            "There is no dummy for the result of {path}:{}\n\
             Configure the call:\n  {specification}.returns_once(..);\n\
             Or register a `DummyFactory` with `type For = {}`.{}{unless_stored}",
            error.trail(),
            error.culprit(),
            error.naming()
        )
    })
}

/// The method's result with `fake` in it: in its pointer, its `Some` or its `Ok`. None if the
/// result has no place for a fake of that type.
pub(crate) fn result_around(fake: &TypedFake, method: &Method) -> Option<Value<'static>> {
    let mut nested = Nested::default();
    let mut maker = Maker::new(None, &mut nested);
    (maker.given, maker.wraps_given) = (Some(fake), true);
    maker.must_be_fresh = method.results_that_can_be_stored() != StoredResults::Any;
    let result = maker.make("", method.returns.best()).ok()?;
    (nested.holds_given() || method.returns_this).then_some(result)
}

/// The dummy of a type: what an unconfigured call would return.
///
/// The type must be one that a faked signature or the setting `types` reaches, one with a
/// [`DummyFactory`](crate::DummyFactory), or a common one of std. Any other panics.
///
/// ```
/// assert_eq!(fakegen_runtime::dummy::<Vec<String>>(), Vec::<String>::new());
/// ```
#[track_caller]
pub fn dummy<T: 'static>() -> T {
    let key = TypeKey::of::<T>();
    let unknown = Recipe::unknown(key);
    dummy_by(Recipe::look_up(key, STD_RECIPES).unwrap_or(&unknown), false).downcast()
}

/// The dummy that a recipe makes.
#[inline]
#[track_caller]
pub(crate) fn dummy_by(recipe: &Recipe, must_be_fresh: bool) -> Value<'static> {
    let mut nested = Nested::default();
    let mut maker = Maker::new(None, &mut nested);
    maker.must_be_fresh = must_be_fresh;
    match maker.make("", recipe) {
        Ok(dummy) => dummy,
        Err(error) => panic!(
            "There is no dummy for this:{}\nRegister a `DummyFactory` with `type For = {}`.{}",
            error.trail(),
            error.culprit(),
            error.naming()
        ),
    }
}
