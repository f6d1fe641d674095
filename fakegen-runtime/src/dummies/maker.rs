//! Follows recipes, to a dummy or to a fixture's populated value.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, catch_unwind};
use std::sync::MutexGuard;

use super::{Cause, CreateError, Factory, Nested, Step, TypedFake};
use crate::erased::{TypeKey, Value};
use crate::types::{Count, Kind, Linked, Recipe, Registered, Seeds, Way, builtin, may_borrow};

/// Below this many structs and enums, what may be empty is left empty.
const POPULATED_DEPTH: usize = 6;
/// So it is after this many in all, except for the fields of the outermost.
const POPULATED_BUDGET: usize = 20_000;
/// How many structs and enums one value may take, which bounds the search for variants that end.
const BUDGET: usize = POPULATED_BUDGET + 100_000;
/// How many types one value may nest, pointers included. Each takes a few kilobytes of stack without
/// optimization, and a test's thread has two megabytes.
const MAX_DEPTH: usize = 256;

pub(crate) type Made = Result<Value<'static>, CreateError>;

/// A fixture, as a maker sees it.
pub(crate) trait Populator: Debug + Send + Sync + RefUnwindSafe {
    /// The value that the test has asked for in place of the recipe's, if any.
    fn answer(&self, maker: &mut Maker<'_>, recipe: &Recipe) -> Option<Made>;

    fn seeds(&self) -> MutexGuard<'_, Seeds>;
}

/// One value in the making.
pub(crate) struct Maker<'a> {
    /// With none, it makes dummies.
    fixture: Option<&'a dyn Populator>,
    /// The fake whose call is being answered, or the one that is to be its answer.
    pub(super) given: Option<&'a TypedFake>,
    /// The value is to have the given fake in it, even in a trait object or an `Option`.
    pub(super) wraps_given: bool,
    /// Its caller can put a borrow in the value, so a test must hold no `'static` way to it.
    pub(super) must_be_fresh: bool,
    nested: &'a mut Nested,
    path: Vec<Step>,
    /// The structs and enums being made.
    open: Vec<TypeKey>,
    spent: usize,
}

impl<'a> Maker<'a> {
    pub(crate) fn new(fixture: Option<&'a dyn Populator>, nested: &'a mut Nested) -> Self {
        Self {
            fixture,
            given: None,
            wraps_given: false,
            must_be_fresh: false,
            nested,
            path: Vec::new(),
            open: Vec::new(),
            spent: 0,
        }
    }

    /// Whether a value that the test made as `'static` can stand for one of the recipe's type.
    fn takes_from_the_test(&self, recipe: &Recipe) -> bool {
        !(recipe.may_borrow() || self.must_be_fresh && may_borrow(recipe.key))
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
            _ if self.path.len() > MAX_DEPTH => self.fail(Cause::TooLarge),
            _ if !self.takes_from_the_test(recipe) => self.follow(recipe),
            _ if self.wraps_given && !matches!(recipe.kind, Kind::Data) => self.follow(recipe),
            Some(fixture) => fixture.answer(self, recipe).unwrap_or_else(|| self.follow(recipe)),
            None => self.dummy(recipe),
        };
        self.path.pop();
        made
    }

    /// The dummy for the request under way, even in a fixture.
    pub(crate) fn dummy(&mut self, recipe: &Recipe) -> Made {
        let fixture = self.fixture.take();
        let made = Factory::create(recipe.key).map_or_else(|| self.follow(recipe), Ok);
        self.fixture = fixture;
        made
    }

    fn follow(&mut self, recipe: &Recipe) -> Made {
        match recipe.kind {
            Kind::Data => self.data(recipe),
            Kind::Object { is_sequence } if self.fixture.is_some() => {
                self.fail(Cause::Object { is_sequence })
            }
            // A wrapper's `Default` runs that of its part, which may be for `'static` alone.
            Kind::Structure if self.must_be_fresh && may_borrow(recipe.key) => {
                self.build(&recipe.ways[0])
            }
            Kind::Structure => {
                self.build(&recipe.ways[0]).or_else(|error| recipe.default().ok_or(error))
            }
            Kind::Object { .. } => self.object(recipe),
            Kind::Repeated(item, count, build) => Ok(Way::run(build, self.repeat(item, count)?)),
            Kind::Ready(output, build) => {
                let output = output.confine(self.make("", output.best())?);
                Ok(Way::run(build, vec![Value::of(output)]))
            }
            Kind::Fake(kind) => {
                let fake = match self.given {
                    Some(given) if given.key.is(recipe.key) => self.nested.given(given),
                    _ => self.nested.fake(kind.create),
                };
                Ok(Way::run(kind.wrap, vec![Value::of(fake)]))
            }
        }
    }

    /// A trait object is a new fake, even of the owner's own trait.
    pub(crate) fn object(&mut self, recipe: &Recipe) -> Made {
        if self.must_be_fresh && recipe.is_fake_for_static_alone {
            return match recipe.lack {
                "" => self.unseen_object(&recipe.ways[0]),
                lack => self.fail(Cause::Lacks(lack)),
            };
        }
        let given = self.given;
        self.given = given.filter(|_| self.wraps_given);
        let made = self.build(&recipe.ways[0]);
        self.given = given;
        made
    }

    /// An object around a new fake to which no test can give a rule, as a rule could keep a borrow.
    fn unseen_object(&mut self, way: &Way) -> Made {
        let fake = way.parts[0].1.best();
        let builder: fn(&Linked) -> Option<&Registered> =
            |it| if let Linked::OptionsBuilder(it) = it { Some(it) } else { None };
        if Registered::best(builder, fake.key).is_some() {
            let lack = "can be given a borrow, which a fake with an `OptionsBuilder` could keep";
            return self.fail(Cause::Lacks(lack));
        }
        let given = self.given.take();
        let made = self.follow(fake);
        self.given = given;
        Ok(Way::run(way.build, vec![made?]))
    }

    fn repeat(
        &mut self,
        item: &'static Recipe,
        count: Count,
    ) -> Result<Vec<Value<'static>>, CreateError> {
        let depth = if self.spent < POPULATED_BUDGET { POPULATED_DEPTH } else { 2 };
        let (wanted, may_be_empty) = match count {
            Count::Exactly(count) => (count, false),
            Count::Optional(1) if self.wraps_given => (1, true),
            Count::Optional(count) if self.fixture.is_some() && self.open.len() < depth => {
                (count, true)
            }
            Count::Optional(_) => (0, true),
        };
        let mut items = Vec::new();
        while items.len() < wanted {
            match self.make("", item.best()) {
                Ok(item) => items.push(item),
                Err(CreateError { cause: Cause::Recursive | Cause::TooLarge, .. })
                    if may_be_empty =>
                {
                    return Ok(Vec::new());
                }
                Err(error) => return Err(error),
            }
        }
        Ok(items)
    }

    fn data(&mut self, recipe: &Recipe) -> Made {
        let builtin = || builtin(recipe.key).filter(|_| !recipe.may_borrow());
        let ready_made = || recipe.default().or_else(|| Some((builtin()?.dummy)()));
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
            _ => self
                .takes_from_the_test(recipe)
                .then(|| Factory::create(recipe.key))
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
        match catch_unwind(AssertUnwindSafe(|| Way::run(way.build, parts))) {
            Ok(value) if value.is_empty() => self.fail(Cause::Refused),
            Ok(value) => Ok(value),
            Err(_) => self.fail(Cause::Panicked),
        }
    }
}
