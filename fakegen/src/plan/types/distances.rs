//! What a type can be formatted as, and at what distance.

use super::{Row, Target, ViewKey};
use crate::model::{ItemId, Origin, Path, Substitution, Type};
use crate::plan::outlines::Outlines;
use crate::plan::solve::{Scope, Truth, Unifier, elided};
use crate::plan::{
    Cfgs, DEBUG, DEREF, DISPLAY, ERROR, PlanWorld, VEC, bound, held, is_pointer, std_trait,
    std_type, traits,
};

/// How far a chain of `Deref`s is followed.
const DEREFS: u8 = 8;

impl Row {
    fn certain(world: &PlanWorld, distance: u8, target: Target) -> Self {
        let (mut cfgs, mut over) = (Cfgs::new(), Vec::new());
        if let Target::View(ViewKey { of, .. }) | Target::Supertrait(of) = &target {
            cfgs = world.import(&of.id).map(|it| it.cfgs).unwrap_or_default();
            over = world.with_supertraits(&[bound(of.clone())]).split_off(1);
            over.retain(|it| !it.is_auto() && is_target(world, it));
        }
        Self { distance, target, is_certain: true, cfgs, over }
    }
}

fn is_standard(of: &Path) -> bool {
    [DEBUG, DISPLAY, ERROR].iter().any(|it| of.is(it))
}

/// The rows of a type's table, nearest first. What a pointer holds has its own table.
pub(crate) fn distances(
    outlines: &Outlines,
    wide_traits: &[ItemId],
    ty: &Type,
    scope: &Scope,
) -> Vec<Row> {
    let world = outlines.world;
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
                if let Ok(definition) = world.trait_(&path.id) {
                    let mut substitution = Substitution::new(&definition.generics, &path.args);
                    above.extend(
                        traits(&definition.supertraits).map(|it| it.fold(&mut substitution)),
                    );
                }
                if (distance > 0 || has_autos) && is_target(world, &path) {
                    let target =
                        if is_standard(&path) { Target::Standard } else { Target::Supertrait };
                    rows.push(Row::certain(world, distance, target(path)));
                }
            }
            level = above;
        }
    }
    // A container's own `Debug` must not hide the formatters of what it holds.
    let is_holder = held(ty).is_some()
        && (is_pointer(ty)
            || !ty.in_std().is_some_and(|(it, _)| it.ends_with("Set") || it.ends_with("Map")));
    for path in candidates(outlines, wide_traits, ty) {
        let is_std = is_standard(&path);
        let truth = outlines.solver.holds(ty, &path, &scope.predicates);
        let is_unlikely = path.is(ERROR)
            && truth == Truth::Maybe
            && ty.in_std().is_some_and(|(it, _)| !it.ends_with("Error"));
        let is_left_out = own_traits.contains(&path.id) || (is_holder && is_std) || is_unlikely;
        if truth != Truth::No && !is_left_out {
            let is_sized = world.is_sized(ty, &scope.predicates);
            let target = if is_std {
                Target::Standard(path)
            } else {
                Target::View(ViewKey { of: path, is_sized })
            };
            rows.push(Row { is_certain: truth == Truth::Yes, ..Row::certain(world, 1, target) });
        }
    }
    let mut chain: Vec<Type> = Vec::new();
    for distance in (2..2 + DEREFS).filter(|_| !is_pointer(ty)) {
        let Some(next) = deref_target(world, chain.last().unwrap_or(ty))
            .filter(|it| world.can_name(it) && !chain.contains(it))
        else {
            break;
        };
        // A pointer on the way adds no distance.
        chain.push(next);
        rows.push(Row::certain(world, distance, Target::Deref(chain.clone())));
        while let Some(inner) =
            chain.last().filter(|it| is_pointer(it)).and_then(held).filter(|it| world.can_name(it))
        {
            chain.push(inner);
            rows.push(Row::certain(world, distance, Target::Deref(chain.clone())));
        }
    }
    rows.sort_by_key(|row| row.distance);
    rows
}

/// Whether a formatter can be for `dyn` of this trait.
pub(crate) fn is_target(world: &PlanWorld, path: &Path) -> bool {
    let ty = path.as_type();
    ty.is_concrete() && !ty.mentions_self() && world.is_object(path) && world.can_name(&ty)
}

/// The traits that a type might have, of those that a formatter could be for.
fn candidates(outlines: &Outlines, wide_traits: &[ItemId], ty: &Type) -> Vec<Path> {
    let world = outlines.world;
    let mut found: Vec<Path> = [DISPLAY, DEBUG, ERROR].map(std_trait).into();
    let head = match ty.peeled() {
        Type::Named(path) => Some(&path.id),
        Type::Dyn(bounds) => traits(bounds).next().map(|it| &it.id),
        _ => None,
    };
    let mut impls = head
        .filter(|it| !it.is_generated())
        .map(|it| world.impls_for(it).to_vec())
        .unwrap_or_default();
    if !matches!(ty, Type::Param(_) | Type::Projection(_)) {
        impls.extend(wide_traits.iter().flat_map(|id| world.impls_of(id).to_vec()));
    }
    if let Some(Ok(outline)) = ty.fake().map(|it| outlines.outline(it)) {
        let own = outline.family.members.iter().map(|it| it.path.clone());
        found.extend(own.filter(|it| it.args.is_empty() && is_target(world, it)));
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
            _ => outlines.selection.traits.contains_key(&it.of.id),
        };
        let mut unifier = Unifier::new(&it.generics);
        if is_wanted && unifier.ty(&it.self_type, ty) {
            let whole = it
                .types
                .iter()
                .fold(it.of.clone(), |path, (name, ty)| path.with_binding(name, ty.clone()));
            // `dyn Codec<Error = T::Error>` is a type only where the impl's bounds hold.
            let is_well_formed = whole.as_type().params().is_empty()
                || outlines.solver.satisfies(&it.generics, &mut unifier, &[]) == Truth::Yes;
            let whole = whole.fold(&mut unifier.found);
            if is_well_formed && !found.contains(&whole) && is_target(world, &whole) {
                found.push(whole);
            }
        }
    }
    found[3..].sort();
    found
}

fn deref_target(world: &PlanWorld, ty: &Type) -> Option<Type> {
    let path = ty.path().filter(|it| !it.id.is_generated())?;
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
            return world.impls_for(&path.id).iter().filter(|it| it.of.is(DEREF)).find_map(|it| {
                let mut unifier = Unifier::new(&it.generics);
                let target = it
                    .types
                    .get("Target")
                    .filter(|target| unifier.ty(&it.self_type, ty) && unifier.knows(target))?;
                let is_plain =
                    !target.any(&mut |it| matches!(it, Type::Projection(_) | Type::Implementor));
                is_plain.then(|| elided(&target.fold(&mut unifier.found)))
            });
        }
    };
    Some(std_type(borrowed, []))
}
