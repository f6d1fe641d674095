//! Finds the table or recipe of a type that is known only at run time, such as a type parameter.

use std::any::TypeId;
use std::collections::HashMap;
use std::sync::LazyLock;

use crate::dummies::Recipe;
use crate::erased::{Linked, TypeKey};
use crate::formatters::Table;

fn registered() -> impl Iterator<Item = (&'static [&'static Table], &'static [&'static Recipe])> {
    Linked::all().filter_map(|linked| match linked {
        Linked::Types(tables, recipes) => Some((*tables, *recipes)),
        _ => None,
    })
}

pub(crate) fn table(key: TypeKey) -> Option<&'static Table> {
    static TABLES: LazyLock<HashMap<TypeId, &Table>> = LazyLock::new(|| {
        let mut all: Vec<_> = registered().flat_map(|(tables, _)| tables).collect();
        // Where two modules of fakes know one type, the one that knows more wins.
        all.sort_by_key(|table| table.rows.len());
        all.into_iter().map(|table| (table.key.id(), *table)).collect()
    });
    TABLES.get(&key.id()).copied()
}

pub(crate) fn recipe(key: TypeKey) -> Option<&'static Recipe> {
    static RECIPES: LazyLock<HashMap<TypeId, &Recipe>> = LazyLock::new(|| {
        let mut all: Vec<_> = registered().flat_map(|(_, recipes)| recipes).collect();
        all.sort_by_key(|recipe| recipe.ways.len());
        all.into_iter().map(|recipe| (recipe.key.id(), *recipe)).collect()
    });
    RECIPES.get(&key.id()).copied()
}

/// Whether the type is registered as one with no lifetime in it.
pub(crate) fn is_owned(key: TypeKey) -> bool {
    table(key).is_some_and(|table| !table.borrows)
}

/// Tells fakes about a type that stands for a type parameter and that no faked signature names.
///
/// A generic fake knows of its parameters only what their bounds say. After this it also knows
/// whether the type is `Clone`, `Default`, `Debug`, `Display`, `PartialEq`, `Send` and `Sync`, so it
/// can record it, print it and make a dummy of it. For a type of the crate under test, prefer the
/// setting `types`, which gives it a full recipe.
///
/// ```
/// #[derive(Clone, Debug, Default, PartialEq)]
/// struct Port(u16);
///
/// fakegen_runtime::register_type!(Port);
/// assert_eq!(fakegen_runtime::dummy::<Port>(), Port(0));
/// ```
#[macro_export]
macro_rules! register_type {
    ($ty:ty) => {
        $crate::__v1::link!($crate::__v1::Linked::Types(
            &[&$crate::__v1::plain_table!($ty)],
            &[&$crate::__v1::recipe!($ty).data(&[])]
        ));
    };
}
