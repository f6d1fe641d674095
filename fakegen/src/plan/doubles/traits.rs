//! Which of a struct's traits its double fakes, and which the runtime writes.

use super::converting::is_pinned_self;
use super::declaring::{Renaming, Writer};
use super::swapping::{Others, Swapper};
use super::{Given, Member, Refusal, require};
use crate::model::{
    Binding, BindingKind, Impl, Method, Origin, Original, Path, Predicate, Substitution, Trait,
    Type, Unreachable, World,
};
use crate::plan::outlines::is_given;
use crate::plan::solve::bounds_on;
use crate::plan::{BOX, COPY, DEREF, DEREF_MUT, FUTURE, Skip, bound, self_as, traits, unit};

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

pub(super) fn given_traits(world: &World, original: &Original) -> Vec<Given> {
    let own = || original.impls.iter().filter(|it| it.self_type.path().is_some());
    let has = |name| own().any(|it| is_written_by_runtime(it) && it.of.id.name() == name);
    // A blanket impl for pointers would overlap with the double's own, if the double were one.
    let follows = |pointer| {
        let mut nameable = own().filter(|it| world.check_path(&it.of).is_ok());
        nameable.any(|it| is_for_pointers(world, &it.of, pointer))
    };
    let is_nameable = |it: &Impl| it.types.values().all(|ty| world.can_name(ty));
    let derefs = own().any(|it| it.of.is(DEREF) && is_nameable(it)) || follows(DEREF);
    let pointers = [("Deref", derefs), ("DerefMut", derefs || follows(DEREF_MUT))];
    let all = GIVEN.into_iter().map(|name| (name, has(name))).chain(pointers);
    all.map(|(name, is_real)| Given { name, is_real }).collect()
}

fn is_for_pointers(world: &World, of: &Path, pointer: &str) -> bool {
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
            let (member, path) = (Member::Impl(index), faked_trait(writer, written));
            let path = writer.admit(member, &world.display(&written.of.id), path);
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
    let is_hindered = writer.outlines.hindered.contains(&original.id);
    require(!is_hindered || written.of.is(COPY), "the struct's traits cannot be faked together")?;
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
    let binding = |(name, ty): (&String, _)| Binding {
        name: name.clone(),
        args: Vec::new(),
        kind: BindingKind::Equals(own(ty)),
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
    let resolved = |ty: &Type| ty.replacing(&mut |it| of.binding(&it.on_self()?.name).cloned());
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
