//! What the impls of a type may assume or do, beyond what their traits say.

use super::narrowing::has_narrowing_bound;
use super::variance::is_wholly_covariant;
use crate::model::{
    Bound, GenericArg, Impl, ItemId, Lifetime, Method, Origin, Path, Predicate, Type,
};
use crate::plan::solve::bounds_on;
use crate::plan::{ERROR, PlanWorld, traits};

const PARTIAL_EQ: &str = "std::cmp::PartialEq";
const PARTIAL_ORD: &str = "std::cmp::PartialOrd";

/// Whether the impl of a trait for `ty` may hold only where its lifetimes are `'static`, as that of
/// `impl Display for Excerpt<'static>` does. The compiler's answer to a probe does not tell.
pub(crate) fn relies_on_static(world: &PlanWorld, ty: &Type, of: &ItemId) -> bool {
    relies(world, ty, of, &mut Vec::new())
}

/// The type as a check of its impls names it, if it has a type of the user's whose impls could hold
/// for `'static` alone. Each lifetime has a name of its own from `name`, so that an impl which needs
/// two to be equal is refused too. That does no harm to a covariant type, which gets one name.
///
/// The bound of a trait object becomes `'static`, as `impl Debug for dyn Trait` has it. Such an impl
/// gets only a reference. An object keeps its bound if it has a method that could make more of that,
/// or is in a type of the user's, whose impls could clone a pointer to it.
pub(crate) fn static_sensitive(
    world: &PlanWorld,
    ty: &Type,
    name: impl Fn(usize) -> Lifetime,
) -> Option<Type> {
    let bounded = ty.replacing(&mut |part| match part {
        Type::Named(path) if path.id.origin != Origin::Std => Some(part.clone()),
        Type::Dyn(bounds) if !has_long_lived_method(world, bounds) => {
            let bound = |bound: &Bound| match bound {
                Bound::Outlives(_) => Bound::Outlives(Lifetime::Static),
                other => other.clone(),
            };
            Some(Type::Dyn(bounds.iter().map(bound).collect()))
        }
        _ => None,
    });
    let (step, mut count) = (usize::from(!is_wholly_covariant(world, ty)), 0);
    let open = bounded.with_lifetimes(&mut |_| {
        count += step;
        name(count - step)
    });
    let is_the_users =
        |path: &Path| path.id.origin != Origin::Std && !path.as_type().lifetimes().is_empty();
    let is_sensitive = open.any(&mut |part| match part {
        Type::Named(path) => is_the_users(path),
        Type::Dyn(bounds) => {
            traits(bounds).any(is_the_users) || has_long_lived_method(world, bounds)
        }
        _ => false,
    });
    // A projection may need a bound that holds for one lifetime only.
    let has_projection = open.any(&mut |part| matches!(part, Type::Projection(_)));
    (is_sensitive && !has_projection && !open.lifetimes().is_empty()).then_some(open)
}

fn relies(world: &PlanWorld, ty: &Type, of: &ItemId, open: &mut Vec<(Type, ItemId)>) -> bool {
    let ty = &ty.path().map_or(ty.clone(), |it| world.undoubled(it).as_type());
    let question = (ty.clone(), of.clone());
    if ty.lifetimes().is_empty() || open.contains(&question) {
        return false;
    }
    open.push(question);
    let is_candidate = |it: &&Impl| it.of.id == *of;
    let mut impls: Vec<Impl> = Vec::new();
    if of.origin != Origin::Std {
        impls.extend(world.impls_of(of).iter().cloned());
    }
    let inner: Vec<&Type> = match ty.peeled() {
        Type::Named(path) if path.id.origin == Origin::Std => path.types().collect(),
        Type::Named(path) => {
            if world.unseen_impls(&path.id, of).iter().any(|unseen| unseen.mentions_static) {
                return true;
            }
            impls.extend(world.impls_for(&path.id).iter().filter(is_candidate).cloned());
            Vec::new()
        }
        Type::Tuple(parts) => parts.iter().collect(),
        Type::Slice(it) | Type::Array(it, _) | Type::Ref(_, _, it) => vec![it],
        // An impl for `dyn Trait` is for `'static` alone, which only such a method can exploit.
        Type::Dyn(bounds) => {
            let mut objects = traits(bounds);
            if has_long_lived_method(world, bounds)
                && objects.any(|object| {
                    world.impls_for(&object.id).iter().any(|it| is_candidate(&it))
                        || !world.unseen_impls(&object.id, of).is_empty()
                })
            {
                return true;
            }
            for object in traits(bounds).filter(|it| !it.as_type().lifetimes().is_empty()) {
                impls.extend(world.impls_for(&object.id).iter().filter(is_candidate).cloned());
            }
            Vec::new()
        }
        _ => Vec::new(),
    };
    let ties_lifetimes = |it: &Impl| {
        it.self_type.path().map(|own| &own.id) == ty.path().map(|path| &path.id)
            && repeats_a_lifetime(&it.self_type)
            && !is_wholly_covariant(world, ty)
    };
    impls.iter().any(|it| {
        has_narrowing_bound(world, it, ty)
            || ties_lifetimes(it)
            || asks_static(world, it, &it.self_type, ty, open)
    }) || inner.into_iter().any(|it| relies(world, it, of, open))
}

/// Whether an impl for the `'static` object could make a borrow last, by calling one of its methods.
fn has_long_lived_method(world: &PlanWorld, object: &[Bound]) -> bool {
    let family = world.with_supertraits(object);
    let mut declared = family.iter().filter_map(|of| world.trait_(&of.id).ok());
    // `Error` has a hidden method of that kind, on which `downcast_ref` rests.
    family.iter().any(|of| of.is(ERROR))
        || declared.any(|it| it.methods.iter().any(|method| outlives_its_receiver(world, method)))
}

/// As `Pair<'a, 'a>` does. The runtime would use an impl for that on any `Pair<'_, '_>`.
pub(crate) fn repeats_a_lifetime(ty: &Type) -> bool {
    let named = Vec::from_iter(ty.lifetimes().into_iter().filter(|it| *it != Lifetime::Elided));
    named.iter().enumerate().any(|(at, lifetime)| named[..at].contains(lifetime))
}

/// Whether a method can rely on `Self` to live longer than its borrow of `self`, as
/// `fn boxed<'c>(&self) -> Box<dyn Shape + 'c> where Self: 'c` does.
fn outlives_its_receiver(world: &PlanWorld, method: &Method) -> bool {
    let predicates = &method.generics.predicates;
    let borrowed_for = match method.receiver.as_ref().map(Type::peeled) {
        Some(Type::Ref(lifetime, ..)) => Some(lifetime),
        _ => None,
    };
    let is_within_the_borrow = |lifetime: &Lifetime| {
        borrowed_for == Some(lifetime)
            || predicates.iter().any(|predicate| {
                matches!(predicate, Predicate::Lifetime { subject, outlives }
                    if Some(subject) == borrowed_for && outlives.contains(lifetime))
            })
    };
    let bounds = bounds_on(&Type::Implementor, predicates);
    world.imply_static(&bounds)
        || bounds.iter().any(|it| matches!(it, Bound::Outlives(it) if !is_within_the_borrow(it)))
}

/// Whether the impl asks that `ty` be `'static`, where its own type has `pattern`.
fn asks_static(
    world: &PlanWorld,
    of: &Impl,
    pattern: &Type,
    ty: &Type,
    open: &mut Vec<(Type, ItemId)>,
) -> bool {
    let predicates = &of.generics.predicates;
    let is_static_lifetime = |own: &Lifetime| {
        let outlives_static = |it: &Predicate| match it {
            Predicate::Lifetime { subject, outlives } => {
                subject == own && outlives.contains(&Lifetime::Static)
            }
            Predicate::Type { subject, bounds, .. } => {
                (*subject == Type::Implementor || subject.lifetimes().contains(own))
                    && world.imply_static(bounds)
            }
        };
        *own == Lifetime::Static || predicates.iter().any(outlives_static)
    };
    let lifetime =
        |own: &Lifetime, it: &Lifetime| *it != Lifetime::Static && is_static_lifetime(own);
    let is_in_a_type_of_the_users =
        of.self_type.path().is_some_and(|it| it.id.origin != Origin::Std);
    match (pattern.peeled(), ty.peeled()) {
        _ if ty.lifetimes().is_empty() => false,
        (Type::Param(name), _) => {
            let bounds = bounds_on(pattern.peeled(), predicates);
            let is_around = |it: &Type| *it == Type::Implementor || it.mentions(name);
            predicates
                .iter()
                .any(|it| it.subject().is_some_and(is_around) && world.imply_static(it.bounds()))
                || traits(&bounds).any(|it| relies(world, ty, &it.id, open))
        }
        (Type::Ref(own, _, pattern), Type::Ref(it, _, ty)) => {
            lifetime(own, it) || asks_static(world, of, pattern, ty, open)
        }
        (Type::Slice(pattern), Type::Slice(ty)) | (Type::Array(pattern, _), Type::Array(ty, _)) => {
            asks_static(world, of, pattern, ty, open)
        }
        (Type::Tuple(patterns), Type::Tuple(parts)) => patterns
            .iter()
            .zip(parts)
            .any(|(pattern, ty)| asks_static(world, of, pattern, ty, open)),
        // An object with no bound written is `'static` in an impl for `Shared<dyn Trait>`.
        (Type::Dyn(patterns), Type::Dyn(bounds))
            if is_in_a_type_of_the_users
                && outlived(bounds).is_some_and(|it| *it != Lifetime::Static)
                && outlived(patterns).is_none_or(is_static_lifetime) =>
        {
            true
        }
        (Type::Dyn(patterns), Type::Dyn(bounds)) => traits(patterns)
            .zip(traits(bounds))
            .any(|(own, path)| asks_static(world, of, &own.as_type(), &path.as_type(), open)),
        (Type::Named(own), Type::Named(path)) if own.id == path.id => {
            own.args.iter().zip(&path.args).any(|pair| match pair {
                (GenericArg::Lifetime(own), GenericArg::Lifetime(it)) => lifetime(own, it),
                (GenericArg::Type(pattern), GenericArg::Type(ty)) => {
                    asks_static(world, of, pattern, ty, open)
                }
                _ => false,
            })
        }
        _ => false,
    }
}

/// The `'b` of a `dyn Trait + 'b`.
fn outlived(bounds: &[Bound]) -> Option<&Lifetime> {
    bounds.iter().find_map(|bound| if let Bound::Outlives(it) = bound { Some(it) } else { None })
}

/// Whether comparing two values may run code that a person wrote, for the type or one in it.
pub(crate) fn has_written_comparison(world: &PlanWorld, ty: &Type) -> bool {
    any_definition(world, ty, &mut Vec::new(), &mut |id| {
        // The impl may be for a type around this one, such as `Box<Slot<'_>>`.
        let is_this = |part: &Type| match part {
            Type::Dyn(bounds) => traits(bounds).any(|it| it.id == *id),
            other => other.path().is_some_and(|it| it.id == *id),
        };
        let is_written = |it: &Impl| !it.is_derived && it.self_type.any(&mut |part| is_this(part));
        let is_written_or_unseen = |of: ItemId| {
            world.impls_near(id, &of).iter().any(is_written)
                || !world.unseen_impls(id, &of).is_empty()
        };
        [PARTIAL_EQ, PARTIAL_ORD].map(ItemId::std).into_iter().any(is_written_or_unseen)
            || !world.unseen_fields(id).is_empty()
    })
}

/// Whether `test` holds for a type that is not of std, in `ty` or in its fields, with a lifetime.
/// It is taken to hold for what a projection stands for.
fn any_definition(
    world: &PlanWorld,
    ty: &Type,
    seen: &mut Vec<ItemId>,
    test: &mut dyn FnMut(&ItemId) -> bool,
) -> bool {
    ty.any(&mut |it| {
        let ids: Vec<ItemId> = match it {
            Type::Named(path) if !path.args.is_empty() => vec![world.undoubled(path).id],
            Type::Dyn(bounds) => traits(bounds).map(|it| it.id.clone()).collect(),
            Type::Projection(_) => return true,
            _ => Vec::new(),
        };
        ids.iter().filter(|id| id.origin != Origin::Std && !id.is_generated()).any(|id| {
            if seen.contains(id) {
                return false;
            }
            seen.push(id.clone());
            let definition = world.definition(id);
            let mut fields =
                definition.iter().flat_map(|it| it.variants()).flat_map(|it| &it.fields);
            test(id) || fields.any(|it| any_definition(world, &it.ty, seen, test))
        })
    })
}

/// Whether it is a type of the crate's own whose equal values cannot be told apart: its
/// `PartialEq` is derived, down to integers and strings.
pub(crate) fn is_plain(world: &PlanWorld, ty: &Type) -> bool {
    let has_own = ty.any(&mut |it| it.path().is_some_and(|it| it.id.origin == Origin::Subject));
    has_own && ty.is_concrete() && is_made_of_plain(world, ty, 0)
}

fn is_made_of_plain(world: &PlanWorld, ty: &Type, depth: usize) -> bool {
    /// This also ends a type that holds itself.
    const DEEPEST: usize = 4;
    const OF_STD: [&str; 5] = ["String", "Vec", "Option", "Box", "Duration"];
    match ty.peeled() {
        Type::Primitive(name) => !name.starts_with('f'),
        Type::Tuple(parts) => parts.iter().all(|it| is_made_of_plain(world, it, depth)),
        Type::Slice(it) | Type::Array(it, _) | Type::Ref(_, _, it) => {
            is_made_of_plain(world, it, depth)
        }
        Type::Named(path) if path.id.origin == Origin::Std => {
            OF_STD.contains(&path.id.name())
                && path.types().all(|it| is_made_of_plain(world, it, depth))
        }
        Type::Named(path) if path.id.origin == Origin::Subject && path.args.is_empty() => {
            let Some(definition) = world.definition(&path.id) else { return false };
            let mut fields = definition.variants().iter().flat_map(|it| &it.fields);
            depth < DEEPEST
                && world.unseen_fields(&path.id).is_empty()
                && world.impls_for(&path.id).iter().any(|it| it.of.is(PARTIAL_EQ) && it.is_derived)
                && fields.all(|it| is_made_of_plain(world, &it.ty, depth + 1))
        }
        _ => false,
    }
}
