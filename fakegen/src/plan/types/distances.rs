//! What a type can be formatted as, and at what distance.

use super::Scope;
use super::tables::{held, is_pointer};
use crate::model::*;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::solve::{Truth, Unifier};

/// How far a chain of `Deref`s is followed.
const DEREFS: u8 = 8;

pub(in crate::plan) struct Distance {
    pub distance: u8,
    pub target: Target,
    /// False where the compiler has the last word, as for most types of std.
    pub is_certain: bool,
}

pub(in crate::plan) enum Target {
    /// A trait that the type implements.
    Trait(Path),
    /// The trait of an object, or one of its supertraits.
    Supertrait(Path),
    /// The end of this chain of `Deref` targets.
    Deref(Vec<Type>),
}

impl Planner<'_> {
    /// The rows of a type's table, nearest first. What a pointer holds has its own table.
    pub(in crate::plan) fn distances(&mut self, ty: &Type, scope: &Scope) -> Vec<Distance> {
        let mut rows = Vec::new();
        let mut own_traits = Vec::new();
        if let Type::Dyn(bounds) = ty.peeled() {
            let mut level: Vec<_> = traits(bounds).filter(|it| !it.is_auto()).cloned().collect();
            let has_autos = traits(bounds).any(Path::is_auto);
            for distance in [0].into_iter().chain(2..u8::MAX) {
                level.retain(|it| !own_traits.contains(&it.id) && !it.is_auto());
                if level.is_empty() {
                    break;
                }
                let mut above = Vec::new();
                for path in level {
                    if own_traits.contains(&path.id) {
                        continue;
                    }
                    own_traits.push(path.id.clone());
                    if let Ok(definition) = self.world.trait_(&path.id) {
                        let mut substitution = Substitution::new(&definition.generics, &path.args);
                        above.extend(
                            traits(&definition.supertraits).map(|it| it.fold(&mut substitution)),
                        );
                    }
                    if (distance > 0 || has_autos) && self.is_target(&path) {
                        rows.push(Distance {
                            distance,
                            target: Target::Supertrait(path),
                            is_certain: true,
                        });
                    }
                }
                level = above;
            }
        }
        // A container's own `Debug` must not hide the formatters of what it holds.
        let is_holder = held(ty).is_some()
            && (is_pointer(ty)
                || !ty.in_std().is_some_and(|(it, _)| it.ends_with("Set") || it.ends_with("Map")));
        for path in self.candidates(ty) {
            let is_std = [DEBUG, DISPLAY, ERROR].iter().any(|it| path.is(it));
            let truth = self.holds(ty, &path, &scope.predicates);
            let is_unlikely = path.is(ERROR)
                && truth == Truth::Maybe
                && ty.in_std().is_some_and(|(it, _)| !it.ends_with("Error"));
            let is_left_out = own_traits.contains(&path.id) || (is_holder && is_std) || is_unlikely;
            if truth != Truth::No && !is_left_out {
                rows.push(Distance {
                    distance: 1,
                    target: Target::Trait(path),
                    is_certain: truth == Truth::Yes,
                });
            }
        }
        let mut chain: Vec<Type> = Vec::new();
        for distance in (2..2 + DEREFS).filter(|_| !is_pointer(ty)) {
            let Some(next) = self
                .deref_target(chain.last().unwrap_or(ty))
                .filter(|it| self.can_spell(it) && !chain.contains(it))
            else {
                break;
            };
            // A pointer on the way adds no distance.
            chain.push(next);
            rows.push(Distance {
                distance,
                target: Target::Deref(chain.clone()),
                is_certain: true,
            });
            while let Some(inner) = chain
                .last()
                .filter(|it| is_pointer(it))
                .and_then(held)
                .filter(|it| self.can_spell(it))
            {
                chain.push(inner);
                rows.push(Distance {
                    distance,
                    target: Target::Deref(chain.clone()),
                    is_certain: true,
                });
            }
        }
        rows.sort_by_key(|row| row.distance);
        rows
    }

    /// Whether a formatter can be for `dyn` of this trait.
    pub(super) fn is_target(&self, path: &Path) -> bool {
        let ty = path.as_type();
        ty.params().is_empty()
            && ty.lifetimes().is_empty()
            && !ty.mentions_self()
            && self.is_object(path)
            && self.can_spell(&ty)
    }

    /// The traits that a type might have, of those that a formatter could be for.
    fn candidates(&mut self, ty: &Type) -> Vec<Path> {
        let mut found: Vec<Path> = [DISPLAY, DEBUG, ERROR].map(std_trait).into();
        let head = match ty.peeled() {
            Type::Named(path) => Some(&path.id),
            Type::Dyn(bounds) => traits(bounds).next().map(|it| &it.id),
            _ => None,
        };
        let mut impls = head
            .filter(|it| it.origin != Origin::Generated)
            .map(|it| self.world.impls_for(it).to_vec())
            .unwrap_or_default();
        if !matches!(ty, Type::Param(_) | Type::Projection(_)) {
            impls.extend(self.wide_traits().iter().flat_map(|id| self.world.impls_of(id).to_vec()));
        }
        if let Some(Ok(outline)) =
            head.and_then(|id| self.slot(self.fake_named(id)?).outline.as_ref())
        {
            found.extend(
                outline
                    .family
                    .members
                    .iter()
                    .map(|it| it.path.clone())
                    .filter(|it| it.args.is_empty() && self.is_target(it)),
            );
        }
        for it in impls {
            let is_wanted = match it.of.id.origin {
                Origin::Subject => true,
                Origin::Std => {
                    head.is_some_and(|it| it.origin == Origin::Subject)
                        && !it.of.is_auto()
                        && !["Drop", "Deref", "DerefMut", "PartialEq", "PartialOrd"]
                            .contains(&it.of.id.name())
                }
                _ => self.selection.traits.contains_key(&it.of.id),
            };
            let mut unifier = Unifier::new(&it.generics);
            if is_wanted && unifier.ty(&it.self_type, ty) {
                let whole = it
                    .types
                    .iter()
                    .fold(it.of.clone(), |path, (name, ty)| path.with_binding(name, ty.clone()));
                // `dyn Codec<Error = T::Error>` is a type only where the impl's bounds hold.
                let is_well_formed = whole.as_type().params().is_empty()
                    || self.satisfies(&it.generics, &mut unifier, &[]) == Truth::Yes;
                let whole = whole.fold(&mut unifier.found);
                if is_well_formed && !found.contains(&whole) && self.is_target(&whole) {
                    found.push(whole);
                }
            }
        }
        found[3..].sort();
        found
    }

    fn wide_traits(&mut self) -> Vec<ItemId> {
        let world = self.world;
        let is_wide = |id: &ItemId| {
            world
                .impls_of(id)
                .iter()
                .any(|it| !matches!(it.self_type.peeled(), Type::Named(_) | Type::Dyn(_)))
        };
        self.types
            .wide_traits
            .get_or_insert_with(|| world.subject_traits().into_iter().filter(is_wide).collect())
            .clone()
    }

    fn deref_target(&self, ty: &Type) -> Option<Type> {
        let path = ty.path().filter(|it| it.id.origin != Origin::Generated)?;
        let borrowed = match path.id.std_path() {
            Some(VEC) => return Some(Type::Slice(path.types().next()?.clone().into())),
            Some("std::path::PathBuf") => "std::path::Path",
            Some("std::ffi::OsString") => "std::ffi::OsStr",
            Some("std::ffi::CString") => "std::ffi::CStr",
            Some(other) => {
                let is_wrapper = other.ends_with("Guard")
                    || ["std::cell::Ref", "std::cell::RefMut", "std::mem::ManuallyDrop"]
                        .contains(&other);
                return path.types().next().filter(|_| is_wrapper).cloned();
            }
            None => {
                return self
                    .world
                    .impls_for(&path.id)
                    .iter()
                    .filter(|it| it.of.is(DEREF))
                    .find_map(|it| {
                        let mut unifier = Unifier::new(&it.generics);
                        let target = it.types.get("Target").filter(|target| {
                            unifier.ty(&it.self_type, ty) && unifier.knows(target)
                        })?;
                        let is_plain = !target
                            .any(&mut |it| matches!(it, Type::Projection(_) | Type::Implementor));
                        is_plain.then(|| super::elided(&target.fold(&mut unifier.found)))
                    });
            }
        };
        Some(std_type(borrowed, []))
    }
}
