//! What the compiler refused in an earlier plan, and so is to be planned more plainly or left out.

use std::collections::{BTreeMap, BTreeSet};

use super::{PlanWorld, Skip};
use crate::model::Type;
use crate::plan::solve::elided;

/// A piece of the generated code that can be given up on its own, by its name for people.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    /// The fake of a trait, such as `shop::Till`, or of a list of bounds.
    Fake(String),
    /// A method, a constant or a trait of a double, such as `db::Pool::close`.
    Member(String),
    /// The recipe of a type, such as `Vec<shop::Coin>`.
    Recipe(String),
    /// The distance table of a type.
    Table(String),
}

impl Part {
    pub fn member(double: &str, name: &str) -> Self {
        Self::Member(format!("{double}::{name}"))
    }

    pub fn recipe(world: &PlanWorld, ty: &Type) -> Self {
        Self::Recipe(world.describe(&ty.with_static_lifetimes()))
    }

    pub fn table(world: &PlanWorld, ty: &Type) -> Self {
        Self::Table(world.describe(&elided(ty)))
    }
}

/// How far a part is given up.
#[derive(Clone, Debug)]
pub(crate) enum Fallback {
    /// A fake has no `wrapping` and calls no provided body. A recipe builds nothing and a table
    /// has no rows, and so it is with those that are written out inside a plain fake. A member of a
    /// double is only passed on to the real value.
    Plain,
    /// It is not generated, for this reason. Whatever needs it does without, or is skipped too.
    LeftOut(Skip),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Fallbacks {
    pub parts: BTreeMap<Part, Fallback>,
    /// The names of the aliases that stand for other types in a test build than rustdoc showed.
    pub refused_aliases: BTreeSet<String>,
}

impl Fallbacks {
    pub fn is_plain(&self, part: &Part) -> bool {
        matches!(self.parts.get(part), Some(Fallback::Plain))
    }

    /// Fails if the part is left out.
    pub fn admit(&self, part: &Part) -> Result<(), Skip> {
        match self.parts.get(part) {
            Some(Fallback::LeftOut(skip)) => Err(skip.clone()),
            _ => Ok(()),
        }
    }
}

impl Skip {
    /// The kind of a skip that is fakegen's own fault. It is no error even for a named trait.
    pub(crate) const FAULT: &'static str = "fault";
}
