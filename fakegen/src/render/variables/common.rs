//! The variables of the files that all fakes share: `mod.rs`, the distance tables and the recipes.

use serde::Serialize;

use super::{Cfg, Code, Impl, Import};

/// The variables of `root.hbs`. The first four are the names of modules.
#[derive(Serialize)]
pub(crate) struct RootFile {
    pub support: String,
    pub distances: String,
    pub recipes: String,
    /// `None` if there is no double.
    pub doubles: Option<String>,
    pub module: Module,
    pub exports: Vec<Export>,
    /// Whether the crate has std's prelude, which a `no_std` crate does not.
    pub has_prelude: bool,
}

/// The variables of `module.hbs`: one module of fakes.
#[derive(Serialize)]
pub(crate) struct Module {
    pub name: String,
    pub support: String,
    pub files: Vec<ModuleFile>,
    pub modules: Vec<Module>,
}

/// The `mod` item for the file of one fake.
#[derive(Serialize)]
pub(crate) struct ModuleFile {
    pub cfg: Cfg,
    pub name: String,
    pub visibility: &'static str,
}

/// A fake that is also exported from the top of the fakes' module.
#[derive(Serialize)]
pub(crate) struct Export {
    pub cfg: Cfg,
    pub path: Code,
    pub visibility: &'static str,
}

/// The variables of `distances.hbs`.
#[derive(Serialize)]
pub(crate) struct DistancesFile {
    pub support: String,
    pub imports: Vec<Import>,
    pub tables: Vec<TypeStatic>,
    pub views: Vec<TraitView>,
    /// Whether generic methods must be able to look up the tables at run time.
    pub is_registered: bool,
}

/// The table or the recipe of one type.
#[derive(Serialize)]
pub(crate) struct TypeStatic {
    pub cfg: Cfg,
    pub name: String,
    /// The type as messages show it.
    pub r#type: String,
    pub value: Code,
}

/// A type that lets a formatter see an argument as a trait object.
#[derive(Serialize)]
pub(crate) struct TraitView {
    pub cfg: Cfg,
    pub name: String,
    pub r#trait: Code,
    /// What wraps an unsized argument, which cannot be a trait object itself.
    pub wrapper: Option<Code>,
    /// The impls for that wrapper.
    pub impls: Vec<Impl>,
}

/// The variables of `recipes.hbs`.
#[derive(Serialize)]
pub(crate) struct RecipesFile {
    pub support: String,
    pub imports: Vec<Import>,
    pub recipes: Vec<TypeStatic>,
    pub built_in: Vec<BuiltInRecipe>,
}

/// A reference to a recipe that the runtime supplies.
#[derive(Serialize)]
pub(crate) struct BuiltInRecipe {
    pub cfg: Cfg,
    pub value: Code,
}
