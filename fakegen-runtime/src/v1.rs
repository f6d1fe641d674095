//! What generated code calls, in version 1 of its format. It is not for people to call.
//!
//! Checked-in fakes must compile against every later runtime, so nothing here may be removed or
//! change its meaning. A change that cannot be an addition goes in a `__v2` beside it.

pub use crate::constraints::{Arg, Borrowed, Constraint, Fits, Seen, Texts, comparer};
pub use crate::dummies::Factory;
pub use crate::engine::Handle;
pub use crate::erased::{Peek, Sharing, TypeKey, Unchecked as Value};
pub use crate::fakes::{
    Generated, HasStatics, ObjectCalls, Stage, Statics, new_fake, options_builder, strict_fake,
};
pub use crate::formatters::{Formatter, names_static};
pub use crate::generated::{
    Forwarded, Items, Opaque, OtherFake, Outcome, Real, Reply, answer, answer_later,
    answer_later_here, bytes_in, copy, dummy_of, fresh, if_ok, if_some, items, itself, order, twin,
    twin_mut, twin_ref, value, wrapping,
};
pub use crate::rules::{Async, Borrows, Call, Form, Lends, Mut, Own, Ref};
pub use crate::types::{
    AsDebug, AsDisplay, AsError, Comparison, Conversion as Sight, Linked, Method, Otherwise, Param,
    Parts, Probe, Recipe, RecipeOf, Row, Table, TableOf, Target, TypeArgument, View, Way, by_mut,
    by_ref, by_unique, by_value, method, way,
};
pub use crate::{
    __v1_borrows as borrows, __v1_coerce as coerce, __v1_constructors as constructors,
    __v1_fake as fake, __v1_link as link, __v1_made as made, __v1_plain_table as plain_table,
    __v1_probe as probe, __v1_recipe as recipe, __v1_recipe_of as recipe_of, __v1_row as row,
    __v1_seen as seen, __v1_statics as statics, __v1_table as table, __v1_table_of as table_of,
    __v1_twin as twin, __v1_upcast as upcast, __v1_view as view,
};
