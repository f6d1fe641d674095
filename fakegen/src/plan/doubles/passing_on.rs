//! Plans the members of a double that are not faked, and only call the real ones.

use super::converting::{Lacking, conversions};
use super::declaring::stays_const;
use super::swapping::{Swapper, borrows_by_type, double_of};
use super::traits::ties_others_to_self;
use super::{Awaited, Conversions, Double, DoubleMember, Others, Refusal, Unfaked, require};
use crate::model::{
    AssocConst, Block, GenericArg, GenericParam, Generics, Impl, Lifetime, Method, Origin, Param,
    ParamKind, Path, Substitution, Trait, Type,
};
use crate::plan::methods::Mapping;
use crate::plan::outlines::{Outlines, rename_params};
use crate::plan::solve::{all_static, merged};
use crate::plan::{
    BOX, COPY, Cfgs, FUTURE, PIN, Part, SIZED, Skip, Taken, bound, filled, is_given, self_as,
    traits, unit,
};

/// An impl of the struct's, written again for its double.
pub(crate) struct PassedImpl {
    pub cfgs: Cfgs,
    pub generics: Generics,
    /// The double or a reference to it, and the same of the real type.
    pub own: Type,
    pub real: Type,
    /// The trait as the double has it, and as the real type does.
    pub of: Option<(Path, Path)>,
    pub types: Vec<(String, Type)>,
    pub consts: Vec<AssocConst>,
    pub methods: Vec<PassedMethod>,
}

pub(crate) struct PassedMethod {
    pub method: Method,
    pub awaited: Awaited,
    pub conversions: Conversions,
    pub guard: Guard,
}

/// What a member that is not faked does before it calls the real one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Guard {
    None,
    /// Nothing, as it is a `const fn`.
    Const,
    /// It has no receiver, and fails if the test has the statics.
    RefusesIfFaked,
    /// It fails without the statics too, by the setting `never-real`.
    NeverReal,
    /// It is of a trait for `&Self`. On a fake, it calls the same trait of a clone.
    UsesClone,
}

fn guard_of(outlines: &Outlines, double: &Double, method: &Method) -> Guard {
    let original = &double.original;
    match method.receiver {
        _ if outlines.selection.never_real.covers(&original.id, method) => Guard::NeverReal,
        // A plain value such as a `SystemTime` can be parsed with no effect.
        None if !(original.id.origin == Origin::Std && original.is_copy()) => Guard::RefusesIfFaked,
        _ => Guard::None,
    }
}

/// Marks those of `unfaked` that it gives. One that the fakes cannot write stays the real one.
pub(crate) fn guarded_functions(
    outlines: &Outlines,
    double: &Double,
    unfaked: &mut [Unfaked],
) -> Vec<PassedMethod> {
    let (world, original) = (outlines.world, &*double.original);
    let guarded = unfaked.iter_mut().filter(|_| !original.is_struct).filter_map(|unfaked| {
        let DoubleMember::Method { block, at } = unfaked.member else { return None };
        let method = original.blocks[block].methods[at].clone();
        outlines
            .selection
            .fallbacks
            .admit(&Part::member(&world.display(&original.id), &unfaked.name))
            .ok()?;
        world.check_method(&method).ok()?;
        unfaked.is_passed_on = true;
        let arguments = method.params.iter().map(|_| Mapping::Same).collect();
        Some(PassedMethod {
            awaited: if method.is_async { Awaited::InPlace } else { Awaited::Never },
            conversions: Conversions { receiver: None, arguments, result: Mapping::Same },
            guard: guard_of(outlines, double, &method),
            method,
        })
    });
    guarded.collect()
}

/// Marks those of `unfaked` that it passes on. `faked` has the double's other traits.
pub(crate) fn pass_on(
    outlines: &Outlines,
    double: &Double,
    faked: &[Path],
    unfaked: &mut [Unfaked],
) -> Vec<PassedImpl> {
    let (world, original) = (outlines.world, &*double.original);
    let mut all = Vec::new();
    for (index, it) in unfaked.iter_mut().enumerate().filter(|_| original.is_struct) {
        let part = Part::member(&world.display(&original.id), &it.name);
        let passed = match it.member {
            _ if outlines.selection.fallbacks.admit(&part).is_err() => continue,
            DoubleMember::Constant => continue,
            DoubleMember::Method { block, at } => {
                inherent(outlines, double, &original.blocks[block], at)
            }
            DoubleMember::Impl(at) => of_trait(outlines, double, &original.impls[at], faked),
        };
        match passed {
            Ok(passed) => all.push((index, passed)),
            Err(why) => it.why = why,
        }
    }
    // A trait goes when one of its supertraits has.
    loop {
        let lacks_supertrait = |it: &PassedImpl| {
            let is_reference = |it: &PassedImpl| it.own.path().is_none();
            let peers = all.iter().filter(|(_, other)| is_reference(other) == is_reference(it));
            let peers = peers.filter_map(|(_, it)| it.of.as_ref()).map(|(of, _)| of);
            let present: Vec<_> = peers.chain(faked.iter().filter(|_| !is_reference(it))).collect();
            let needed =
                it.of.iter().flat_map(|(of, _)| world.with_supertraits(&[bound(of.clone())]));
            { needed }.any(|of| !is_given(&of) && present.iter().all(|it| it.id != of.id))
        };
        let Some(at) = all.iter().position(|(_, it)| lacks_supertrait(it)) else { break };
        unfaked[all.remove(at).0].why = "a supertrait of it is left out".into();
    }
    all.iter().for_each(|(index, _)| unfaked[*index].is_passed_on = true);
    all.into_iter().map(|(_, it)| it).collect()
}

/// An impl with no member yet, and the names that its parameters take.
fn head(outlines: &Outlines, of: &Generics, real: &Type) -> Result<(PassedImpl, Taken), Refusal> {
    let (mut generics, mut taken) = (of.clone(), Taken::of(of.params.iter().map(|it| &it.name)));
    let real = real.with_lifetimes(&mut |it| {
        if *it != Lifetime::Elided {
            return it.clone();
        }
        let name = taken.take("'own");
        generics.params.insert(0, GenericParam { name: name.clone(), kind: ParamKind::Lifetime });
        Lifetime::Named(name)
    });
    let own = double_of(outlines, real.referent()).ok_or("it is not for the struct itself")?;
    require(!borrows_by_type(&own), "it is for a type argument that borrows")?;
    let held: Vec<_> = of.params.iter().filter(|it| own.mentions(&it.name)).cloned().collect();
    let mut predicates = generics.fold(&mut self_as(&real)).predicates;
    predicates.extend(all_static(&held));
    generics.predicates = merged(predicates);
    outlines.world.check(&real)?;
    outlines.world.check_predicates(&generics.predicates)?;
    let own = match &real {
        Type::Ref(lifetime, mutability, _) => Type::Ref(lifetime.clone(), *mutability, own.into()),
        _ => own,
    };
    let (cfgs, of, types, consts, methods) = Default::default();
    Ok((PassedImpl { cfgs, generics, own, real, of, types, consts, methods }, taken))
}

fn inherent(
    outlines: &Outlines,
    double: &Double,
    block: &Block,
    at: usize,
) -> Result<PassedImpl, Refusal> {
    let (generics, real) = match (&block.self_type, &double.real) {
        (Some(real), _) => (&block.generics, real),
        (None, Some(real)) => (&double.original.generics, real),
        (None, None) => return Err("it is no method".into()),
    };
    let (mut passed, _) = head(outlines, generics, real)?;
    let method = block.methods[at].fold(&mut self_as(&passed.real));
    let others = &Others::of(&method);
    let method = Swapper { outlines, real: &passed.real, others }.method(method);
    let mut written = passed_method(outlines, (double, others), method.clone(), &method)?;
    if stays_const(outlines, &double.original, block, &block.methods[at]) {
        written.guard = Guard::Const;
    }
    passed.methods.push(written);
    Ok(passed)
}

fn of_trait(
    outlines: &Outlines,
    double: &Double,
    written: &Impl,
    faked: &[Path],
) -> Result<PassedImpl, Refusal> {
    let world = outlines.world;
    let (mut passed, taken) = head(outlines, &written.generics, &written.self_type)?;
    let name = world.display(&written.of.id);
    world.check_path(&written.of)?;
    let declared = world.trait_(&written.of.id).map_err(|why| Skip::unnameable(&name, &why))?;
    require(is_repeatable(&declared, written), "a double cannot have an impl like it")?;

    // The struct in the trait's arguments and associated types is its double too.
    let is_struct = |ty: &Type| ty.path().is_some_and(|it| it.id == double.original.id);
    let as_real = |ty: &Type| ty.fold(&mut self_as(&passed.real));
    let swapped = |ty: &Type| {
        let ty = as_real(ty);
        let own =
            Some(ty.referent()).filter(|it| is_struct(it)).and_then(|it| double_of(outlines, it));
        match (own.filter(|it| !borrows_by_type(it)), ty) {
            (None, ty) => ty,
            (Some(own), Type::Ref(lifetime, mutability, _)) => {
                Type::Ref(lifetime, mutability, own.into())
            }
            (Some(own), _) => own,
        }
    };
    let args = filled(&declared.generics, &written.of.args);
    let of = |ty: &dyn Fn(&Type) -> Type| {
        let args = args.iter().map(|it| match it {
            GenericArg::Type(own) => GenericArg::Type(ty(own)),
            other => other.clone(),
        });
        Path { args: args.collect(), ..written.of.unbound() }
    };
    let (of, real_of) = (of(&swapped), of(&as_real));
    let types: Vec<_> =
        written.types.iter().map(|(name, ty)| (name.clone(), swapped(ty))).collect();
    types.iter().try_for_each(|(_, ty)| world.check(ty))?;

    let arguments = Substitution::new(&declared.generics, &of.args);
    // A type of a supertrait has no double in it, or this impl does not compile.
    let resolved = |ty: &Type| {
        let value = |name: &String| types.iter().find(|it| it.0 == *name).map(|it| it.1.clone());
        let ty = ty.replacing(&mut |it| Some(value(&it.on_self()?.name).unwrap_or_else(unit)));
        if passed.own.path().is_some() { ty } else { ty.fold(&mut self_as(&passed.own)) }
    };
    let is_faked_by_value = passed.own.path().is_none()
        && declared.types.is_empty()
        && faked.iter().any(|path| path.unbound() == of);
    let fits_a_clone = |method: &Method| {
        let mut types = method.params.iter().map(|param| &param.ty).chain([&method.output]);
        matches!(&method.receiver, Some(Type::Ref(_, _, target)) if **target == Type::Implementor)
            && !method.is_async
            && method.output.lifetimes().is_empty()
            && !types.any(|ty| ty.mentions_self() || matches!(ty, Type::Impl(_)))
    };
    let (mut methods, mut consts) = (Vec::new(), Vec::new());
    for method in &declared.methods {
        let (mut method, mut arguments) = (method.clone(), arguments.clone());
        rename_params(&mut method.generics, &mut arguments, &mut taken.clone());
        let method = method.fold(&mut arguments);
        let param = |it: &Param| Param { name: it.name.clone(), ty: resolved(&it.ty) };
        let plain = Method {
            receiver: method.receiver.as_ref().map(resolved),
            params: method.params.iter().map(param).collect(),
            output: resolved(&method.output),
            ..method.clone()
        };
        let is_tied = method.generics.predicates.iter().any(|it| {
            let is_sized = traits(it.bounds()).all(|it| it.is(SIZED) || it.is_auto());
            let whole = resolved(&it.as_type());
            let names_double = whole.mentions_self() || whole.fakes().next().is_some();
            names_double && !(it.subject() == Some(&Type::Implementor) && is_sized)
        });
        let is_provided = method.body.is_some();
        let reason = format!("its method `{}` has `Self` in a bound", method.name);
        let passed = passed_method(outlines, (double, &Others::None), method, &plain);
        match require(!is_tied, &reason).and(passed) {
            Ok(method) if is_faked_by_value && fits_a_clone(&method.method) => {
                methods.push(PassedMethod { guard: Guard::UsesClone, ..method })
            }
            Ok(method) => methods.push(method),
            Err(_) if is_provided => {}
            Err(why) => return Err(why),
        }
    }
    for it in &declared.consts {
        let ty = it.ty.fold(&mut arguments.clone());
        let is_plain = !resolved(&ty).mentions_self() && resolved(&ty).fakes().next().is_none();
        require(is_plain, "it has a constant of its own type")?;
        world.check(&ty)?;
        consts.push(AssocConst { ty, ..it.clone() });
    }
    passed.cfgs = written.cfgs.clone();
    Ok(PassedImpl { of: Some((of, real_of)), types, consts, methods, ..passed })
}

/// Whether an impl for the double is safe, overlaps with none that it has, and is sure to meet
/// what the trait asks of it.
fn is_repeatable(declared: &Trait, written: &Impl) -> bool {
    let is_open = written.of.types().any(|it| matches!(it, Type::Param(_)));
    let is_reflexive = ["From", "Into", "TryFrom", "Borrow", "BorrowMut", "PartialEq"];
    let may_overlap = is_open
        && written.of.id.std_path().is_some()
        && is_reflexive.contains(&written.of.id.name());
    !declared.is_unsafe
        && !written.of.is(COPY)
        && !may_overlap
        && !ties_others_to_self(declared)
        && declared.types.iter().all(|it| it.generics.params.is_empty())
}

/// `plain` is `method` with no projection on `Self`.
fn passed_method(
    outlines: &Outlines,
    of: (&Double, &Others),
    method: Method,
    plain: &Method,
) -> Result<PassedMethod, Refusal> {
    outlines.world.check_method(&method)?;
    let boxed = plain.output.inside(PIN).and_then(|it| it.inside(BOX)).map(Type::peeled);
    let (bounds, awaited) = match (plain.output.peeled(), boxed) {
        _ if method.is_async => (&[][..], Awaited::InPlace),
        (Type::Impl(bounds), _) => (&bounds[..], Awaited::InBlock),
        (_, Some(Type::Dyn(bounds))) => (&bounds[..], Awaited::InBox),
        _ => (&[][..], Awaited::Never),
    };
    let result = match traits(bounds).find(|it| it.is(FUTURE)).and_then(|it| it.binding("Output")) {
        Some(output) => (output, awaited),
        None => (&plain.output, if method.is_async { awaited } else { Awaited::Never }),
    };
    let arguments: Vec<_> = plain.params.iter().map(|it| &it.ty).collect();
    let conversions = conversions(outlines, of, (plain, &arguments), result, Lacking::Refused)?;
    Ok(PassedMethod {
        guard: guard_of(outlines, of.0, &method),
        method,
        awaited: result.1,
        conversions,
    })
}
