//! Impls whose bounds may hold for `'static` alone, where the compiler cannot be asked.
//!
//! `impl<'a, I: Intern<'a>> PartialEq for Symbol<'a, I>` is written for every `'a`. Yet the `I` that a
//! test picks may be only an `Intern<'static>`.

use crate::model::{Impl, Lifetime, Origin, Path, Predicate, Type};
use crate::plan::solve::mentions_static;
use crate::plan::{PlanWorld, outlives, traits};

/// Whether the impl may be that of `ty`, and have such a bound.
pub(super) fn has_narrowing_bound(world: &PlanWorld, candidate: &Impl, ty: &Type) -> bool {
    let head = |ty: &Type| ty.path().map(|path| path.id.clone());
    let may_apply = matches!(candidate.self_type.peeled(), Type::Param(_))
        || head(&candidate.self_type) == head(ty);
    let is_open = !ty.params().is_empty();
    // `check_impls!` covers the traits of std, for a type whose arguments are all known.
    if !may_apply || (candidate.of.id.origin == Origin::Std && !is_open) {
        return false;
    }
    let has_borrowing_argument =
        ty.path().is_some_and(|path| path.types().any(|it| !it.lifetimes().is_empty()));
    let narrows = |subject: &Type, of: &Path| {
        let asked = Type::Tuple(vec![subject.clone(), of.as_type()]);
        let params = asked.params();
        let ties_a_borrow = asked.lifetimes().iter().any(|it| *it != Lifetime::Elided)
            || (has_borrowing_argument && params.iter().any(|it| *it != params[0]));
        !params.is_empty()
            && (writes_or_implies_static(&asked) || (is_open && ties_a_borrow))
            && !is_required_by_the_type(world, ty, of)
    };
    candidate.generics.predicates.iter().any(|predicate| match predicate {
        Predicate::Type { subject, bounds, .. } => traits(bounds).any(|of| narrows(subject, of)),
        Predicate::Lifetime { .. } => false,
    })
}

/// As `Cow<'static, str>` and `Box<dyn Error>` do.
fn writes_or_implies_static(ty: &Type) -> bool {
    mentions_static(ty)
        || ty
            .any(&mut |part| matches!(part, Type::Dyn(bounds) if outlives(bounds).next().is_none()))
}

/// Whether the definition of `ty` asks for this trait too, so that every value of the type has it.
fn is_required_by_the_type(world: &PlanWorld, ty: &Type, of: &Path) -> bool {
    ty.path().and_then(|path| world.definition(&path.id)).is_some_and(|definition| {
        let mut asked = definition.generics.predicates.iter().flat_map(|it| traits(it.bounds()));
        asked.any(|it| it.id == of.id)
    })
}
