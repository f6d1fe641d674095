//! The fourth pass: what the runtime is told of each type that a fake meets. A recipe says how
//! to make one, and a table how to keep, compare and print one.

mod checks;
mod constructors;
mod distances;
mod effects;
mod likely;
mod needs;
mod objects;
mod reach;
mod real_values;
mod recipes;
mod static_fakes;
mod structures;
mod tables;
mod views;

use std::collections::BTreeMap;

use crate::model::{FakeId, Type};
use crate::plan::Condition;

pub(crate) use checks::{TypeChecks, UsedImpl};
pub(crate) use constructors::{Outcome, as_data};
pub(crate) use distances::distances;
pub(crate) use effects::Effects;
pub(crate) use likely::{as_requested_object, implementors, likely_arguments, notable_types};
pub(crate) use needs::{Needs, Node, User};
pub(crate) use objects::as_object_pointer;
pub(crate) use reach::plan_types;
pub(crate) use recipes::{
    Build, Ingredient, Making, Recipe, RecipeContext, Way, admits_recipe, plan_recipe, recipe_of,
};
pub(crate) use static_fakes::StaticFake;
pub(crate) use structures::{Repetition, as_structure, repeated};
pub(crate) use tables::{Row, Table, Tables, Target};
pub(crate) use views::{VIEWED, View, ViewKey, plan_view};

/// Where the recipe or the table of a type is.
pub(crate) enum Reference<T> {
    /// Among the plan's [`Types`], under this type with its aliases expanded.
    Shared(Type),
    /// Written out where it is used, as the type has a type parameter in it.
    Inline(Box<T>),
}

/// A generated item, and when the code that needs it is compiled.
pub(crate) struct Needed<T> {
    pub item: T,
    pub condition: Condition,
}

/// The recipe of a method's result, and the table of each argument.
pub(crate) struct MethodTypes {
    pub result: Reference<Recipe>,
    pub arguments: Vec<Reference<Table>>,
}

/// All that the selected fakes and the setting `types` lead to.
pub(crate) struct Types {
    /// The fakes that are needed, with an entry for each method.
    pub fakes: BTreeMap<FakeId, Needed<Vec<MethodTypes>>>,
    pub recipes: BTreeMap<Type, Needed<Recipe>>,
    pub tables: BTreeMap<Type, Needed<Table>>,
    pub views: BTreeMap<ViewKey, Needed<View>>,
    /// Whether some method has a type that is known only at run time, and so looks tables up.
    pub has_generics: bool,
}
