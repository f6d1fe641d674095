//! The type parameters that a type may mention, and how it is written in an expression.

use std::collections::BTreeMap;

use crate::model::*;
use crate::plan::planner::Planner;
use crate::plan::solve::bounds_on;

#[derive(Clone, Default)]
pub(in crate::plan) struct Scope {
    pub predicates: Vec<Predicate>,
    /// The parameters that need not be `'static`.
    pub borrowing: Vec<String>,
    /// The defaults that have other parameters in them, and so no recipe to be looked up.
    pub defaults: BTreeMap<String, Type>,
}

impl Scope {
    pub fn add(&mut self, planner: &Planner, generics: &Generics) {
        let types = generics.params.iter().filter(|it| matches!(it.kind, ParamKind::Type { .. }));
        let is_static = |name: &String| {
            planner.imply_static(&bounds_on(&Type::Param(name.clone()), &generics.predicates))
        };
        self.borrowing.extend(types.map(|it| it.name.clone()).filter(|it| !is_static(it)));
        self.predicates.extend(generics.predicates.iter().cloned());
    }

    pub fn may_borrow(&self, ty: &Type) -> bool {
        ty.params().iter().any(|name| self.borrowing.contains(name))
    }

    /// The step that marks a table or a recipe as one to be looked up when its type is known.
    pub(super) fn mark(&self, ty: &Type) -> &'static str {
        let hides_lifetime =
            ty.any(&mut |it| matches!(it, Type::Projection(_)) && !it.lifetimes().is_empty());
        match ty.params().is_empty() {
            true => "",
            false if self.may_borrow(ty) || hides_lifetime => ".generic_borrowing()",
            false => ".generic()",
        }
    }
}

/// With its lifetimes left to inference, but for those that pick a projection's bound.
pub(in crate::plan) fn elided(ty: &Type) -> Type {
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
pub(in crate::plan) fn elided_wholly(ty: &Type) -> Type {
    struct Elide;

    impl Fold for Elide {
        fn lifetime(&mut self, _: &Lifetime) -> Lifetime {
            Lifetime::Elided
        }
    }

    ty.fold(&mut Elide)
}
