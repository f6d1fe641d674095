//! Finds the table or recipe of a type that is known only at run time, such as a type parameter.

use std::sync::OnceLock;

use super::{Linked, Recipe, Table};
use crate::erased::{KeyIndex, TypeKey};

#[derive(Default)]
struct Registry {
    tables: Vec<&'static Table>,
    recipes: Vec<&'static Recipe>,
    table_index: KeyIndex,
    recipe_index: KeyIndex,
}

/// If nothing was linked, every test says why. A `LazyLock` would tell all but the first only that
/// it is poisoned.
fn registry() -> &'static Registry {
    static REGISTRY: OnceLock<Registry> = OnceLock::new();
    REGISTRY.get_or_init(gather)
}

/// Where two modules of fakes know one type, the one that knows more wins.
fn gather() -> Registry {
    let mut all = Registry::default();
    for linked in Linked::all() {
        let Linked::Types(tables, recipes) = linked else { continue };
        for &table in *tables {
            let known = all.table_index.get(table.key);
            if known.is_none_or(|at| all.tables[at].rows.len() < table.rows.len()) {
                all.table_index.set(table.key, all.tables.len());
                all.tables.push(table);
            }
        }
        for &recipe in *recipes {
            let known = all.recipe_index.get(recipe.key);
            if known.is_none_or(|at| all.recipes[at].ways.len() < recipe.ways.len()) {
                all.recipe_index.set(recipe.key, all.recipes.len());
                all.recipes.push(recipe);
            }
        }
    }
    all
}

pub(super) fn table(key: TypeKey) -> Option<&'static Table> {
    let all = registry();
    Some(all.tables[all.table_index.get(key)?])
}

pub(super) fn recipe(key: TypeKey) -> Option<&'static Recipe> {
    let all = registry();
    Some(all.recipes[all.recipe_index.get(key)?])
}

/// Whether a type might hold a reference. It errs towards yes.
pub(crate) fn may_borrow(key: TypeKey) -> bool {
    key.borrows_by_name().unwrap_or_else(|| table(key).is_none_or(|table| table.borrows))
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
            &[&$crate::__v1::recipe!($ty)
                .lacks("has no `Default`, and gets a recipe only from the setting `types`")]
        ));
    };
}
