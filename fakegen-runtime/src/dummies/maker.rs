//! Follows recipes, to a dummy or to a fixture's populated value.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::{
    Cause, Count, CreateError, Kind, Nested, Parts, Recipe, STD_RECIPES, Step, Way, builtin,
    factory,
};
use crate::Fixture;
use crate::calls::Method;
use crate::erased::{TypeKey, Value};
use crate::fakes::{Handle, Options, State};

/// Below this many structs and enums, what may be empty is left empty.
const POPULATED_DEPTH: usize = 6;
/// How many structs and enums one value may take, which bounds the search for variants that end.
const BUDGET: usize = 100_000;

pub(crate) type Made = Result<Value, CreateError>;

/// One value in the making.
pub(crate) struct Maker<'a> {
    /// With none, it makes dummies.
    pub(crate) fixture: Option<&'a Fixture>,
    /// The fake whose call is being answered.
    owner: Option<&'a Arc<State>>,
    nested: &'a mut Nested,
    path: Vec<Step>,
    /// The structs and enums being made.
    open: Vec<TypeKey>,
    spent: usize,
}

impl<'a> Maker<'a> {
    pub(crate) fn new(fixture: Option<&'a Fixture>, nested: &'a mut Nested) -> Self {
        Self { fixture, owner: None, nested, path: Vec::new(), open: Vec::new(), spent: 0 }
    }

    pub(crate) fn fail(&self, cause: Cause) -> Made {
        Err(CreateError { path: self.path.clone(), cause })
    }

    /// The name of the nearest field or parameter that the value is for.
    pub(crate) fn field(&self) -> Option<&'static str> {
        let is_name = |name: &&str| name.starts_with(|c: char| !c.is_ascii_digit());
        self.path.iter().rev().map(|step| step.name).find(is_name)
    }

    pub(crate) fn make(&mut self, name: &'static str, recipe: &Recipe) -> Made {
        self.path.push(Step { name, key: recipe.key });
        let made = match self.fixture {
            _ if recipe.may_borrow() => self.follow(recipe),
            Some(fixture) => fixture.answer(self, recipe).unwrap_or_else(|| self.follow(recipe)),
            None => self.dummy(recipe),
        };
        self.path.pop();
        made
    }

    /// The dummy for the request under way, even in a fixture.
    pub(crate) fn dummy(&mut self, recipe: &Recipe) -> Made {
        let fixture = self.fixture.take();
        let made = factory::create(recipe.key).map_or_else(|| self.follow(recipe), Ok);
        self.fixture = fixture;
        made
    }

    fn follow(&mut self, recipe: &Recipe) -> Made {
        match recipe.kind {
            Kind::Data => self.data(recipe),
            Kind::Object { is_sequence } if self.fixture.is_some() => {
                self.fail(Cause::Object { is_sequence })
            }
            Kind::Structure => self
                .build(&recipe.ways[0])
                .or_else(|error| recipe.default.map(|default| default()).ok_or(error)),
            Kind::Object { .. } => self.object(recipe),
            Kind::Repeated(item, count, build) => {
                self.repeat(item, count).map(|mut it| build(&mut it))
            }
            Kind::Ready(output, wrap) => {
                Ok(wrap(self.make("", output.best())?.bound(output.best_sharing())))
            }
            Kind::Fake(label, wrap) => Ok(wrap(match self.owner {
                Some(owner) if owner.own_type.is_some_and(|own| own.is(recipe.key)) => {
                    self.nested.owner(owner)
                }
                _ => {
                    self.nested.fake(|| Handle::new(label, Some(recipe.key), Options::new(), None))
                }
            })),
        }
    }

    /// A trait object is a new fake, even of the owner's own trait.
    pub(crate) fn object(&mut self, recipe: &Recipe) -> Made {
        let owner = self.owner.take();
        let made = self.build(&recipe.ways[0]);
        self.owner = owner;
        made
    }

    fn repeat(&mut self, item: &'static Recipe, count: Count) -> Result<Parts, CreateError> {
        let (wanted, may_be_empty) = match count {
            Count::Exactly(count) => (count, false),
            Count::Optional(count)
                if self.fixture.is_some() && self.open.len() < POPULATED_DEPTH =>
            {
                (count, true)
            }
            Count::Optional(_) => (0, true),
        };
        let mut items = Vec::new();
        while items.len() < wanted {
            match self.make("", item.best()) {
                Ok(item) => items.push(item),
                Err(CreateError { cause: Cause::Recursive, .. }) if may_be_empty => {
                    return Ok(Parts::new(Vec::new()));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Parts::new(items))
    }

    fn data(&mut self, recipe: &Recipe) -> Made {
        let is_trusted = !recipe.may_borrow();
        let builtin = || builtin(recipe.key).filter(|_| is_trusted);
        let ready_made = || recipe.default.or_else(|| Some(builtin()?.dummy)).map(|make| make());
        let Some(fixture) = self.fixture else {
            return ready_made().map_or_else(|| self.by_ways(recipe, 0), Ok);
        };
        if let Some(populated) = builtin().and_then(|builtin| builtin.populated) {
            return Ok(populated(&mut fixture.seeds(), self.field().unwrap_or_default()));
        }
        let first = fixture.seeds().turn(recipe.key);
        self.by_ways(recipe, first).or_else(|error| match error.cause {
            // A value that holds itself ends further up, at a `None` or an empty collection.
            Cause::Recursive if self.open.iter().any(|open| open.is(recipe.key)) => Err(error),
            Cause::Object { .. } => Err(error),
            _ => is_trusted
                .then(|| factory::create(recipe.key))
                .flatten()
                .or_else(ready_made)
                .ok_or(error),
        })
    }

    /// The first way that ends, counting round from `first`.
    fn by_ways(&mut self, recipe: &Recipe, first: usize) -> Made {
        self.spent += 1;
        if self.open.iter().any(|open| open.is(recipe.key)) {
            return self.fail(Cause::Recursive);
        }
        if self.spent > BUDGET {
            return self.fail(Cause::TooLarge);
        }
        self.open.push(recipe.key);
        let mut made = None;
        for turn in 0..recipe.ways.len() {
            let attempt = self.build(&recipe.ways[(first + turn) % recipe.ways.len()]);
            if attempt.is_ok() {
                made = Some(attempt);
                break;
            }
            made.get_or_insert(attempt);
        }
        self.open.pop();
        let lack = if recipe.is_parameter() { Cause::Unknown } else { Cause::Lacks(recipe.lack) };
        made.unwrap_or_else(|| self.fail(lack))
    }

    fn build(&mut self, way: &Way) -> Made {
        let mut parts = Vec::new();
        for (name, part) in way.parts {
            parts.push(self.make(name, part.best())?);
        }
        let mut parts = Parts::new(parts);
        match catch_unwind(AssertUnwindSafe(|| (way.build)(&mut parts))) {
            Ok(value) if value.is_empty() => self.fail(Cause::Refused),
            Ok(value) => Ok(value),
            Err(_) => self.fail(Cause::Panicked),
        }
    }
}

/// What an unconfigured call returns.
pub(crate) fn dummy_result(owner: &Arc<State>, method: &Method, nested: &mut Nested) -> Value {
    let mut maker = Maker::new(owner.options.fixture.as_ref(), nested);
    maker.owner = Some(owner);
    maker.make(method.name, method.returns.best()).unwrap_or_else(|mut error| {
        error.path[0].name = "";
        let (path, specification) = (method.path(), method.specification());
        if method.returns.key.is(TypeKey::of::<std::convert::Infallible>()) {
            panic!("{path} cannot return, so it has no default behaviour.\nConfigure the call:\n  {specification}.panics(\"..\");");
        }
        if maker.fixture.is_some() {
            panic!("The result of {path} is to come from a fixture.\n{error}");
        }
        panic!(
            "There is no dummy for the result of {path}:{}\nConfigure the call:\n  {specification}.returns_once(..);\n\
             Or register a `DummyFactory` with `type For = {}`.{}",
            error.trail(),
            error.culprit(),
            error.naming()
        )
    })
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
    dummy_of(Recipe::look_up(key, STD_RECIPES).unwrap_or(&Recipe::unknown(key)))
}

/// The dummy that a recipe makes.
#[track_caller]
pub fn dummy_of<T>(recipe: &Recipe) -> T {
    match Maker::new(None, &mut Nested::default()).make("", recipe) {
        Ok(mut dummy) => dummy.take(),
        Err(error) => panic!(
            "There is no dummy for this:{}\nRegister a `DummyFactory` with `type For = {}`.{}",
            error.trail(),
            error.culprit(),
            error.naming()
        ),
    }
}
