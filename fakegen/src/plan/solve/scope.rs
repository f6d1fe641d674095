//! The type parameters that a method's types may mention, and what is known of them.

use std::collections::BTreeMap;

use super::bounds_on;
use crate::model::{Fold, Generics, Lifetime, ParamKind, Predicate, Type};
use crate::plan::{PlanWorld, traits};

#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub predicates: Vec<Predicate>,
    /// The parameters that need not be `'static`.
    pub borrowing: Vec<String>,
    /// The defaults that have other parameters in them, and so no recipe to be looked up.
    pub defaults: BTreeMap<String, Type>,
}

impl Scope {
    pub fn add(&mut self, world: &PlanWorld, generics: &Generics) {
        let types = generics.params.iter().filter(|it| matches!(it.kind, ParamKind::Type { .. }));
        let is_static = |name: &String| {
            world.imply_static(&bounds_on(&Type::Param(name.clone()), &generics.predicates))
        };
        self.borrowing.extend(types.map(|it| it.name.clone()).filter(|it| !is_static(it)));
        self.predicates.extend(generics.predicates.iter().cloned());
    }

    pub fn may_borrow(&self, ty: &Type) -> bool {
        self.has_borrowing_param(ty) || ty.any(&mut |part| self.is_borrowing_output(part))
    }

    fn has_borrowing_param(&self, ty: &Type) -> bool {
        ty.params().iter().any(|name| self.borrowing.contains(name))
    }

    /// Whether it is the `F::Output` of a closure whose result may borrow, though `F` is `'static`.
    fn is_borrowing_output(&self, ty: &Type) -> bool {
        let Type::Projection(projection) = ty else { return false };
        let bounds = bounds_on(&projection.base, &self.predicates);
        let closures = traits(&bounds).filter(|of| of.is_closure());
        let mut outputs = closures.filter_map(|of| of.binding(&projection.name));
        outputs.any(|output| self.has_borrowing_param(output) || !output.lifetimes().is_empty())
    }

    pub fn openness(&self, ty: &Type) -> Openness {
        let hides_lifetime =
            ty.any(&mut |it| matches!(it, Type::Projection(_)) && !it.lifetimes().is_empty());
        match ty.params().is_empty() {
            true => Openness::Known,
            false if self.may_borrow(ty) || hides_lifetime => Openness::GenericBorrowing,
            false => Openness::Generic,
        }
    }
}

/// How much of a type is left open until a test picks the type parameters in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Openness {
    Known,
    Generic,
    /// It need not even be `'static`.
    GenericBorrowing,
}

/// With its lifetimes left to inference, except for those that pick a projection's bound.
pub(crate) fn elided(ty: &Type) -> Type {
    struct Elide;

    impl Fold for Elide {
        fn ty(&mut self, ty: &Type) -> Option<Type> {
            (matches!(ty, Type::Projection(_)) && !ty.params().is_empty()).then(|| ty.clone())
        }

        fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
            if *lifetime == Lifetime::Static { Lifetime::Static } else { Lifetime::Elided }
        }
    }

    ty.fold(&mut Elide)
}

/// With every lifetime left to inference, `'static` too.
pub(crate) fn elided_wholly(ty: &Type) -> Type {
    struct Elide;

    impl Fold for Elide {
        fn lifetime(&mut self, _: &Lifetime) -> Lifetime {
            Lifetime::Elided
        }
    }

    ty.fold(&mut Elide)
}

/// Whether it has the lifetime `'static` anywhere, as `Cow<'static, str>` does.
pub(crate) fn mentions_static(ty: &Type) -> bool {
    elided_wholly(ty).lifetimes().len() > ty.lifetimes().len()
}
