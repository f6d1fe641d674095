//! The tables and recipes that have names: one of each for a type with no parameter in it.

use std::collections::BTreeMap;

use super::Scope;
use crate::model::*;
use crate::plan::names::{Taken, constant};
use crate::plan::needs::{Conditions, Node};
use crate::plan::planner::{FakeId, Key, Planner};
use crate::plan::shapes::*;
use crate::plan::{Code, DistancesCode, EntryCode, RecipesCode, Skip, ViewCode};

#[derive(Default)]
pub(in crate::plan) struct Types {
    pub(super) tables: Catalog,
    pub(super) recipes: Catalog,
    pub(super) views: Vec<ViewCode>,
    pub(super) view_indexes: BTreeMap<(Path, bool), Option<usize>>,
    pub(super) view_names: Taken,
    /// The subject's traits that have an impl for something other than a named type.
    pub(super) wide_traits: Option<Vec<ItemId>>,
    pub(super) effects: BTreeMap<ItemId, bool>,
    /// Whether some method has a type that is known only at run time.
    pub has_generics: bool,
    /// The types that may stand for a parameter, and so need a table if there is any.
    named: Vec<(Type, crate::plan::needs::User)>,
}

#[derive(Default)]
pub(super) struct Catalog {
    pub entries: Vec<Entry>,
    indexes: BTreeMap<Type, usize>,
    names: Taken,
    planned: usize,
}

pub(super) struct Entry {
    pub ty: Type,
    pub code: EntryCode,
    /// Of a table: whether it is the index of a property.
    pub is_compared: bool,
    /// Of a recipe: whether a fake may hold such a value and hand out clones.
    pub is_cloned: bool,
}

impl Catalog {
    pub fn index(&mut self, ty: &Type, text: impl FnOnce() -> String) -> usize {
        *self.indexes.entry(ty.expanded()).or_insert_with(|| {
            let code = EntryCode {
                cfg: None,
                name: self.names.take(&constant(ty)),
                ty: text(),
                value: Code::new(),
            };
            self.entries.push(Entry { ty: ty.clone(), code, is_compared: false, is_cloned: false });
            self.entries.len() - 1
        })
    }

    fn next(&mut self) -> Option<(usize, Type)> {
        let ty = self.entries.get(self.planned)?.ty.clone();
        self.planned += 1;
        Some((self.planned - 1, ty))
    }

    fn needed(&self, conditions: &Conditions, node: fn(usize) -> Node) -> Vec<EntryCode> {
        let entries = self.entries.iter().enumerate();
        let needed = entries.filter_map(|(at, it)| {
            Some(EntryCode { cfg: conditions.of(node(at))?, ..it.code.clone() })
        });
        let mut needed: Vec<_> = needed.collect();
        needed.sort_by(|a, b| a.name.cmp(&b.name));
        needed
    }
}

impl Types {
    pub fn distances(&self, conditions: &Conditions, support: &str) -> DistancesCode {
        let views = self.views.iter().enumerate();
        let mut views: Vec<_> = views
            .filter_map(|(at, it)| {
                Some(ViewCode { cfg: conditions.of(Node::View(at))?, ..it.clone() })
            })
            .collect();
        views.sort_by(|a, b| a.name.cmp(&b.name));
        let tables = self.tables.needed(conditions, Node::Table);
        DistancesCode { support: support.into(), views, tables, is_registered: self.has_generics }
    }

    pub fn has_recipe(&self, ty: &Type) -> bool {
        self.recipes.indexes.contains_key(&ty.immortal().expanded())
    }

    /// Says that a fake may hold a value of this type, which has a recipe, and hand out clones.
    pub fn expect_clones(&mut self, ty: &Type) {
        if let Some(at) = self.recipes.indexes.get(&ty.immortal().expanded()) {
            self.recipes.entries[*at].is_cloned = true;
        }
    }

    pub fn recipes(&mut self, conditions: &Conditions, support: &str) -> RecipesCode {
        // Any type may stand for a parameter that a getter returns.
        for entry in
            self.recipes.entries.iter_mut().filter(|it| !it.is_cloned && !self.has_generics)
        {
            let is_large = entry.ty.path().is_some_and(|it| it.types().next().is_some());
            entry.code.value += if is_large { ".never_cloned()" } else { "" };
        }
        RecipesCode {
            support: support.into(),
            recipes: self.recipes.needed(conditions, Node::Recipe),
        }
    }
}

impl Planner<'_> {
    /// Plans one recipe or table that has been named, if any is left. Tables come last, when it is
    /// known whether they will be looked up.
    pub(in crate::plan) fn plan_next_type(&mut self) -> bool {
        if let Some((at, ty)) = self.types.recipes.next() {
            let value = self
                .as_user(Node::Recipe(at), |this| this.recipe_value(&ty, &Scope::default(), &[]));
            self.types.recipes.entries[at].code.value = value.unwrap_or_default();
            return true;
        }
        if self.types.has_generics {
            for (ty, user) in std::mem::take(&mut self.types.named) {
                let outer = std::mem::replace(&mut self.user, user);
                _ = self.table(&ty, &Scope::default(), true);
                self.user = outer;
            }
        }
        let Some((at, ty)) = self.types.tables.next() else { return false };
        let is_compared = self.types.has_generics || self.types.tables.entries[at].is_compared;
        let value = self
            .as_user(Node::Table(at), |this| this.table_value(&ty, &Scope::default(), is_compared));
        self.types.tables.entries[at].code.value = value.unwrap_or_default();
        true
    }

    /// Lets fixtures and generic fakes find a type by its key, and lists and options of it.
    pub(in crate::plan) fn name_type(&mut self, ty: &Type, scope: &Scope) -> Result<(), Skip> {
        self.speller().ty(ty)?;
        self.types.named.push((ty.clone(), self.user.clone()));
        if self.is_sized(ty, &[]) {
            self.recipe(ty, scope)?;
            if ty.path().is_some_and(|it| it.id.origin == Origin::Subject) {
                self.recipe(&std_type(VEC, [ty.clone()]), scope)?;
                self.recipe(&std_type(OPTION, [ty.clone()]), scope)?;
            }
        }
        Ok(())
    }

    /// Names the types in a signature that are not of std, and its pointers to trait objects.
    pub(in crate::plan) fn name_types_in(&mut self, ty: &Type, scope: &Scope) {
        let mut found = Vec::new();
        ty.any(&mut |it| {
            let is_named = it
                .path()
                .is_some_and(|it| it.id.origin != Origin::Std && !it.id.path.starts_with("rt::"));
            let is_made = |it: &Path| it.is(ITERATOR) || it.id.origin == Origin::Subject;
            let is_made_object =
                |it: &Type| matches!(it.peeled(), Type::Dyn(own) if traits(own).any(is_made));
            let is_object =
                [BOX, RC, ARC].iter().any(|pointer| it.inside(pointer).is_some_and(is_made_object));
            if (is_named || is_object)
                && it.params().is_empty()
                && it.lifetimes().is_empty()
                && !it.has_impl_trait()
            {
                found.push(it.clone());
            }
            false
        });
        for ty in found {
            _ = self.name_type(&ty, scope);
        }
    }

    /// Names what is likely to stand for a fake's parameters, and the fake as a trait object.
    pub(in crate::plan) fn name_fake(&mut self, fake: FakeId) {
        let Ok(outline) = self.outline(fake) else { return };
        let mut likely: Vec<_> = self.defaults(fake).into_iter().flatten().flatten().collect();
        let Key::Trait(id) = self.slot(fake).key.clone() else { return self.name_all(likely) };
        if !outline.params.is_empty() {
            let impls = self.world.impls_of(&id);
            let is_own = |it: &&Impl| {
                it.gates.is_empty()
                    && it.self_type.path().is_some_and(|it| it.id.origin == Origin::Subject)
            };
            let used =
                impls.iter().filter(is_own).flat_map(|it| it.of.types().chain(it.types.values()));
            likely.extend(
                used.filter(|it| !it.mentions_self() && !matches!(it, Type::Never)).cloned(),
            );
        }
        for argument in self.selection.arguments.get(&id).into_iter().flatten() {
            self.name_item(argument);
        }
        let path = path_to(id, []);
        if outline.params.is_empty()
            && outline.lifetimes.is_empty()
            && self.selection.objects.contains(&path.id)
            && outline.family.all[0].args.is_empty()
            && self.is_object(&path)
        {
            for pointer in [BOX, ARC] {
                _ = self.recipe(
                    &std_type(pointer, [Type::Dyn(vec![bound(path.clone())])]),
                    &Scope::default(),
                );
            }
        }
        self.name_all(likely);
    }

    /// Names the subject's types that meet its own traits' bounds on type parameters.
    pub(in crate::plan) fn name_implementors(&mut self, predicates: &[Predicate]) {
        for predicate in predicates {
            let Predicate::Type { subject: Type::Param(_), bounds, .. } = predicate else {
                continue;
            };
            for of in traits(bounds).filter(|it| it.id.origin == Origin::Subject) {
                let impls = self.world.impls_of(&of.id);
                for path in impls.iter().filter_map(|it| it.self_type.path()) {
                    self.name_item(&path.id);
                }
            }
        }
    }

    fn name_item(&mut self, id: &ItemId) {
        let is_plain = id.origin == Origin::Subject
            && self.world.definition(id).is_some_and(|it| it.generics.params.is_empty());
        if let (true, Ok(import)) = (is_plain, self.world.import(id)) {
            _ = self.under(&import.gates, |this| {
                this.name_type(&path_to(id.clone(), []).as_type(), &Scope::default())
            });
        }
    }

    fn name_all(&mut self, types: Vec<Type>) {
        for ty in types.iter().filter(|it| it.params().is_empty() && it.lifetimes().is_empty()) {
            _ = self.name_type(ty, &Scope::default());
        }
    }
}
