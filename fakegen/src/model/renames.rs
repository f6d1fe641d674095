//! The type aliases by which callers know a struct, as `PgPool` for `Pool<Postgres>`.

use std::collections::{BTreeMap, BTreeSet};

use rustdoc_types::ItemKind;

use super::identifier::{bare, escaped};
use super::{GenericParam, ItemId, Origin, Original, ParamKind, Type, World};

/// A type alias, at one of its paths.
#[derive(Clone)]
pub(crate) struct Rename {
    pub path: Vec<String>,
    pub params: Vec<GenericParam>,
    pub target: Type,
}

/// The modules that have been searched for aliases. The structs of a crate share most of them.
pub(super) type RenamesByModule = BTreeMap<Vec<String>, Vec<(ItemId, Rename)>>;

impl World<'_> {
    /// The struct that an alias in a module stands for, if the fakes can name it.
    pub(super) fn struct_renamed(&self, module: &[String], name: &str) -> Option<ItemId> {
        let is_named = |it: &Rename| it.path.last().is_some_and(|it| bare(it) == name);
        let (id, _) = self.renames_in(module).into_iter().find(|(_, it)| is_named(it))?;
        self.import(&id).ok()?;
        Some(self.original(id)?.id)
    }

    /// The aliases of structs in a module that the fakes can name, each with its struct.
    fn renames_in(&self, module: &[String]) -> Vec<(ItemId, Rename)> {
        let words: Vec<_> = module.iter().map(|it| bare(it).to_owned()).collect();
        let found = (words[0] != "std").then(|| self.item_at(&words).ok()).flatten();
        let Some((id, ItemKind::Module)) = found else { return Vec::new() };
        let start = self.path_from_the_fakes(words);
        let rename = |(name, id): (String, ItemId)| {
            self.import(&id).ok().filter(|it| it.cfgs.is_empty() && id.origin != Origin::Std)?;
            let alias = self.convert(&id, |converter, item| converter.alias(item))?;
            let (params, target) = (alias.generics.params, alias.target.peeled().clone());
            let has_default = |it: &GenericParam| match &it.kind {
                ParamKind::Type { default } => default.is_some(),
                ParamKind::Const { default, .. } => default.is_some(),
                ParamKind::Lifetime => false,
            };
            let of = target.path().filter(|_| !params.iter().any(has_default))?.id.clone();
            Some((of, Rename { path: [&start[..], &[escaped(&name)]].concat(), params, target }))
        };
        self.items_in(&id, ItemKind::TypeAlias).into_iter().filter_map(rename).collect()
    }

    /// A struct's aliases: those beside any of its `paths`, at their crates' roots, and in the
    /// modules that the settings name.
    pub(super) fn renames_of(
        &self,
        Original { id, paths, .. }: &Original,
        named: &BTreeSet<Vec<String>>,
        searched: &mut RenamesByModule,
    ) -> Vec<Rename> {
        let near = paths.iter().flat_map(|it| [&it[..1], &it[..it.len() - 1]]);
        let modules: BTreeSet<_> = near.chain(named.iter().map(Vec::as_slice)).collect();
        let mut own = Vec::new();
        for module in modules {
            let all = searched.entry(module.to_vec()).or_insert_with(|| self.renames_in(module));
            own.extend(all.iter().filter(|(of, _)| of == id).map(|(_, it)| it.clone()));
        }
        own.sort_by(|one, other| one.path.cmp(&other.path));
        own.dedup_by(|one, other| one.path == other.path);
        own
    }
}
