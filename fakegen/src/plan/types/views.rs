//! Ways to see a value as an object of one of the crate's traits.

use crate::model::{
    Bound, Impl, Lifetime, Method, Mutability, Path, Predicate, Substitution, Type,
};
use crate::plan::methods::Receiver;
use crate::plan::solve::{Solver, Truth, bounds_on};
use crate::plan::{
    DEBUG, DISPLAY, SEND, SIZED, SYNC, UNPIN, bound, is_given, is_static, predicate, traits,
};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ViewKey {
    pub of: Path,
    /// Whether it is for values that are sized. No others can become an object themselves.
    pub is_sized: bool,
}

/// What becomes the object.
pub(crate) enum View {
    Value,
    /// A reference to the value, as the trait is implemented for references.
    Reference,
    /// A generated type with these impls, which passes calls on to the value. With each method is
    /// whether a formatter, which has only a shared reference, could call it.
    Wrapper(Vec<(Path, Vec<(Method, bool)>)>),
}

/// The name of the viewed type in a wrapper's impls.
pub(crate) const VIEWED: &str = "T";

pub(crate) fn plan_view(solver: &Solver, ViewKey { of, is_sized }: &ViewKey) -> Option<View> {
    let (world, any) = (solver.world, Type::Param(VIEWED.into()));
    let assumed = [predicate(any.clone(), vec![bound(of.clone()), Bound::MaybeSized])];
    let reference = Type::Ref(Lifetime::Elided, Mutability::Shared, any.into());
    if *is_sized {
        return Some(View::Value);
    } else if solver.holds(&reference, of, &assumed) == Truth::Yes {
        return Some(View::Reference);
    }
    let family = world.with_supertraits(&[bound(of.clone())]);
    let mut impls = Vec::new();
    for path in &family {
        let definition = world.trait_(&path.id).ok()?;
        let covers_wrapper = |it: &Impl| {
            let asked = bounds_on(&it.self_type, &it.generics.predicates);
            matches!(it.self_type, Type::Param(_))
                && traits(&asked).all(|it| {
                    it.is_auto()
                        || it.is(SIZED)
                        || it.types().next().is_some()
                        || family.iter().any(|own| own.id == it.id)
                })
        };
        if path.is(SEND) && family.iter().any(|it| it.is(SYNC)) || path.is(SYNC) || path.is(UNPIN) {
            continue;
        }
        let is_plain = definition.types.is_empty()
            && definition.consts.is_empty()
            && !definition.is_unsafe
            && !is_static(&definition.supertraits);
        if !is_plain
            || (is_given(path) && !path.is(DEBUG) && !path.is(DISPLAY))
            || world.impls_of(&path.id).iter().any(covers_wrapper)
        {
            return None;
        }
        world.check_path(path).ok()?;
        let mut known = Substitution::new(&definition.generics, &path.args);
        let mut methods = Vec::new();
        for method in definition.methods.iter().map(|it| it.fold(&mut known)) {
            let bounds_self =
                |it: &Predicate| it.subject() == Some(&Type::Implementor) && it.asks_for_trait();
            let is_callable = Receiver::of(&method) == Receiver::Ref(Mutability::Shared)
                && !method.generics.predicates.iter().any(bounds_self);
            if is_callable || method.body.is_none() {
                let hides_viewed = method.generics.params.iter().any(|it| it.name == VIEWED);
                if method.is_unsafe || method.output.has_impl_trait() || hides_viewed {
                    return None;
                }
                world.check_method(&method).ok()?;
                methods.push((method, is_callable));
            }
        }
        impls.push((path.clone(), methods));
    }
    Some(View::Wrapper(impls))
}
