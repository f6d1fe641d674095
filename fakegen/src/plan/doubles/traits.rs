//! Which of a struct's traits its double fakes, and which the runtime writes.

use std::collections::BTreeSet;

use super::converting::is_pinned_self;
use super::declaring::{Renaming, Writer};
use super::swapping::Swapper;
use super::{DoubleMember, Given, Holder, Others, Refusal, require};
use crate::model::{
    Binding, BindingKind, Impl, Method, Origin, Original, Path, Predicate, Substitution, Trait,
    Type, Unreachable,
};
use crate::plan::methods::container;
use crate::plan::outlines::Outlines;
use crate::plan::solve::bounds_on;
use crate::plan::{
    ARC, BOX, COPY, DEREF, DEREF_MUT, FUTURE, ITERATOR, PIN, PlanWorld, RC, Skip, bound, is_given,
    self_as, traits, unit,
};

/// The traits that the runtime's `double!` writes, beside `Deref` and `DerefMut`.
const GIVEN: [&str; 7] = ["Clone", "Debug", "Default", "Display", "Eq", "Hash", "PartialEq"];

/// Whether it is an impl of one of those, and not of `PartialEq<str>` or for a reference.
fn is_written_by_runtime(it: &Impl) -> bool {
    let is_own = |ty: &Type| *ty == Type::Implementor || ty.expanded() == it.self_type.expanded();
    it.of.id.origin == Origin::Std
        && GIVEN.contains(&it.of.id.name())
        && it.self_type.path().is_some()
        && it.of.types().all(is_own)
}

fn own_impls(original: &Original) -> impl Iterator<Item = &Impl> {
    original.impls.iter().filter(|written| written.self_type.path().is_some())
}

pub(super) fn given_traits(outlines: &Outlines, original: &Original, holder: Holder) -> Vec<Given> {
    let world = outlines.world;
    // Without the real `Default`, the double's gives a fake.
    let is_never_real =
        |name| name == "Default" && outlines.selection.never_real.has_struct(&original.id);
    let has = |name| {
        !is_never_real(name)
            && own_impls(original).any(|it| is_written_by_runtime(it) && it.of.id.name() == name)
    };
    let is_nameable = |it: &Impl| it.types.values().all(|ty| world.can_name(ty));
    let derefs = holder == Holder::WithFields
        || own_impls(original).any(|it| it.of.is(DEREF) && is_nameable(it))
        || follows(world, original, DEREF);
    let pointers = [("Deref", derefs), ("DerefMut", derefs || follows(world, original, DEREF_MUT))];
    let all = GIVEN.into_iter().map(|name| (name, has(name))).chain(pointers);
    all.map(|(name, is_real)| Given { name, is_real }).collect()
}

/// A blanket impl for pointers would overlap with the double's own, if the double were one.
fn follows(world: &PlanWorld, original: &Original, pointer: &str) -> bool {
    let mut nameable = own_impls(original).filter(|it| world.check_path(&it.of).is_ok());
    nameable.any(|it| is_for_pointers(world, &it.of, pointer))
}

pub(super) fn has_trait_of_pointers(world: &PlanWorld, original: &Original) -> bool {
    follows(world, original, DEREF) || follows(world, original, DEREF_MUT)
}

fn is_for_pointers(world: &PlanWorld, of: &Path, pointer: &str) -> bool {
    let impls = world.impls_of(&of.id);
    let mut blanket = impls.iter().filter(|it| matches!(it.self_type, Type::Param(_)));
    blanket.any(|it| {
        traits(&bounds_on(&it.self_type, &it.generics.predicates)).any(|it| it.is(pointer))
    })
}

/// Each with its associated types.
pub(super) fn faked_traits(writer: &mut Writer) -> Vec<Path> {
    let (world, mut all) = (writer.outlines.world, Vec::new());
    for (index, written) in writer.original.impls.iter().enumerate() {
        let is_implied = written.of.is("std::ops::Drop") || written.of.is_auto();
        // No caller can tell whether the double has a trait that it cannot name.
        let is_private = matches!(world.import(&written.of.id), Err(Unreachable::Private));
        if !is_implied && !is_private && !is_written_by_runtime(written) {
            let (member, path) = (DoubleMember::Impl(index), faked_trait(writer, written));
            let path = writer.admit(member, &world.display(&written.of.id), path);
            let real = BTreeSet::from_iter(written.types.values().flat_map(Type::fakes));
            let swapped = path.iter().flat_map(|path| path.binding("Item")).flat_map(Type::fakes);
            writer.swapped_in_traits.extend(swapped.filter(|fake| !real.contains(fake)));
            all.extend(path.map(|it| (member, it)));
        }
    }
    // A trait goes when one of its supertraits has.
    loop {
        let has = |wanted: &Path| is_given(wanted) || all.iter().any(|(_, it)| it.id == wanted.id);
        let lacks = |it: &Path| !world.with_supertraits(&[bound(it.clone())]).iter().all(has);
        let Some(at) = all.iter().position(|(_, it)| lacks(it)) else {
            return all.into_iter().map(|(_, it)| it).collect();
        };
        let (member, path) = all.remove(at);
        let refusal = Err("a supertrait of it is not faked".into());
        writer.admit::<()>(member, &world.display(&path.id), refusal);
    }
}

fn faked_trait(writer: &Writer, written: &Impl) -> Result<Path, Refusal> {
    let (world, original) = (writer.outlines.world, writer.original);
    require(written.self_type.path().is_some(), "its impl is for a reference")?;
    let has_unfakeable_traits = writer.outlines.with_unfakeable_traits.contains(&original.id);
    require(
        !has_unfakeable_traits || written.of.is(COPY),
        "the struct's traits cannot be faked together",
    )?;
    let Renaming { mut names, fixed } =
        writer.renaming(&written.generics, Some(&written.self_type))?;
    let predicates = written.generics.fold(&mut names).predicates;
    let is_always = fixed.is_empty()
        && written
            .cfgs
            .is_subset(&world.import(&original.id).map(|it| it.cfgs).unwrap_or_default())
        && predicates.iter().all(|it| original.generics.predicates.contains(it));
    // The double is `Copy` wherever the struct is.
    if written.of.is(COPY) {
        return Ok(written.of.clone());
    }
    require(is_always, "the struct has it only under a condition")?;
    let as_self = |ty: &Type| (ty.expanded() == writer.real).then_some(Type::Implementor);
    let mut own = |ty: &Type| ty.fold(&mut names).replacing(&mut { as_self });
    let Type::Named(mut path) = own(&written.of.as_type()) else { return Ok(written.of.clone()) };
    let has_lifetimes = !path.as_type().lifetimes().is_empty();
    let item = |ty: &Type| {
        let others = &Others::AllBut(ty.fakes().collect());
        let swapped = Swapper { outlines: writer.outlines, real: &writer.real, others }.result(ty);
        if swapped.mentions_self() { ty.clone() } else { swapped }
    };
    let binding = |(name, ty): (&String, _)| Binding {
        name: name.clone(),
        args: Vec::new(),
        // An iterator's item has no bound that a double could fail to meet.
        kind: BindingKind::Equals(if written.of.is(ITERATOR) { own(&item(ty)) } else { own(ty) }),
    };
    path.bindings = written.types.iter().map(binding).collect();
    world.check_path(&path)?;
    let name = world.display(&path.id);
    let declared = world.trait_(&path.id).map_err(|why| Skip::unnameable(&name, &why))?;
    require(!ties_others_to_self(&declared), "it asks other types to know its implementor")?;
    let is_simple = !declared.is_unsafe
        && declared.consts.is_empty()
        && declared.types.iter().all(|it| it.generics.params.is_empty())
        && !has_lifetimes
        && path.as_type().lifetimes().is_empty();
    require(is_simple, "it is `unsafe`, or has constants or lifetimes")?;
    for method in declared.methods.iter().filter(|it| it.body.is_none()) {
        let method = method.fold(&mut Substitution::new(&declared.generics, &path.args));
        world.check_method(&method)?;
        let reason =
            format!("its method `{}` has `Self` where it cannot be converted", method.name);
        require(is_convertible(writer, &method, &path), &reason)?;
    }
    Ok(path)
}

/// As `type Database: Database<Connection = Self>` does, which holds for the real type alone.
pub(super) fn ties_others_to_self(declared: &Trait) -> bool {
    let of_types = declared.types.iter().map(|it| Type::Impl(it.bounds.clone()));
    let mut asked = declared.generics.predicates.iter().map(Predicate::as_type).chain(of_types);
    asked.any(|ty| ty.replacing(&mut |it| it.on_self().map(|_| unit())).mentions_self())
}

/// As `I: Iterator<Item = &Self>` has. What meets that for the double does not for the real type.
pub(super) fn has_self_in_a_bound(method: &Method) -> bool {
    let names_self =
        |it: &Type| it.replacing(&mut |it| it.on_self().map(|_| unit())).mentions_self();
    let of_others =
        method.generics.predicates.iter().filter(|it| it.subject() != Some(&Type::Implementor));
    of_others.map(Predicate::as_type).any(|it| names_self(&it))
}

/// Whether each `Self` in a method of a trait is where a value can be converted.
fn is_convertible(writer: &Writer, method: &Method, of: &Path) -> bool {
    let swapper = Swapper { outlines: writer.outlines, real: &writer.real, others: &Others::None };
    // Another type with `Self` in it is rebuilt if it can be. If not, only the real call fails.
    let is_other = |ty: &Type| {
        ty.path().is_some_and(|path| ![BOX, PIN, ARC, RC].iter().any(|pointer| path.is(pointer)))
            && container(ty).is_none()
    };
    let resolved = |ty: &Type| {
        let ty = ty.replacing(&mut |it| of.binding(&it.on_self()?.name).cloned());
        ty.replacing(&mut |it| is_other(it).then(unit))
    };
    let real = |ty: &Type| resolved(ty).fold(&mut self_as(&writer.real));
    let is_same = |ty: &Type, swapped: Type| resolved(ty).expanded() == swapped.expanded();
    let as_real = Method { output: real(&method.output), ..method.clone() };
    let is_future =
        |it: &Type| matches!(it, Type::Impl(all) if traits(all).any(|it| it.is(FUTURE)));
    !has_self_in_a_bound(method)
        && method.output.walk().all(|it| !matches!(it, Type::Impl(_)) || is_future(&it))
        && method.receiver.as_ref().is_none_or(is_plain_receiver)
        && is_same(&method.output, swapper.output(&as_real))
        && method.params.iter().all(|it| is_same(&it.ty, swapper.argument(&real(&it.ty))))
}

/// `self`, `&self`, `&mut self`, `Box<Self>` or `Pin<&mut Self>`.
fn is_plain_receiver(ty: &Type) -> bool {
    *ty.referent() == Type::Implementor
        || ty.inside(BOX) == Some(&Type::Implementor)
        || is_pinned_self(ty)
}
