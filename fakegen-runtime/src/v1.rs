//! What generated code calls, in version 1 of its format. It is not for people to call.
//!
//! Checked-in fakes must compile against every later runtime, so nothing here may be removed or
//! change its meaning. A change that cannot be an addition goes in a `__v2` beside it.

pub use crate::calls::{
    Items, Method, Outcome, Param, Reply, TypeArgument, by_mut, by_ref, by_value, bytes_in, items,
    method, order,
};
pub use crate::constraints::{Arg, Borrowed, Constraint};
pub use crate::dummies::{Factory, Parts, Recipe, RecipeOf, Way, dummy_of, if_ok, if_some, way};
pub use crate::erased::{
    Linked, Peek, Sharing, TypeKey, Value, erase as value, twin, twin_mut, twin_ref,
};
pub use crate::fakes::{
    Forwarded, Generated, Handle, HasStatics, ObjectCalls, Real, Statics, answer, answer_later,
    answer_later_here, copy, wrapping,
};
pub use crate::formatters::{
    AsDebug, AsDisplay, AsError, Formatter, Row, Sight, Table, TableOf, Target, View,
};
pub use crate::probe::{Otherwise, Probe};
pub use crate::rules::{Async, Borrows, Call, Form, Lends, Mut, Own, Ref, Seen};
pub use crate::{
    __v1_borrows as borrows, __v1_coerce as coerce, __v1_constructors as constructors,
    __v1_fake as fake, __v1_link as link, __v1_made as made, __v1_plain_table as plain_table,
    __v1_probe as probe, __v1_recipe as recipe, __v1_recipe_of as recipe_of, __v1_row as row,
    __v1_seen as seen, __v1_statics as statics, __v1_table as table, __v1_table_of as table_of,
    __v1_twin as twin, __v1_upcast as upcast, __v1_view as view,
};

/// The wrapper of a view, for a trait that references implement.
pub fn itself<T>(value: T) -> T {
    value
}

/// Stands for an argument of a type that tests can neither name nor use through its bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opaque(String);

impl Opaque {
    /// Describes a value by its type's name.
    pub fn of<T: ?Sized>(_: &T) -> Self {
        Self(TypeKey::of::<T>().name())
    }

    /// Describes a value by its `Debug`.
    pub fn debug(value: &impl std::fmt::Debug) -> Self {
        Self(format!("{value:?}"))
    }
}

impl std::fmt::Display for Opaque {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}
