//! Undoes what `#[async_trait]` does to an `async fn`, since rustdoc shows only the outcome.
//!
//! The attribute names each elided lifetime of the parameters `'life0`, `'life1` and so on, has
//! everything outlive `'async_trait`, and boxes the future.

use crate::model::{Bound, Lifetime, Method, Predicate, Type};
use crate::plan::{BOX, FUTURE, PIN, Relife, SEND, traits};

pub(crate) const ASYNC_TRAIT: &str = "'async_trait";

/// The `async fn` from which the attribute makes exactly this method, if there is one.
pub(crate) fn unexpanded(method: &Method) -> Option<Method> {
    let Type::Dyn(future) = method.output.inside(PIN)?.inside(BOX)? else { return None };
    let output = traits(future).find(|it| it.is(FUTURE))?.binding("Output")?.clone();
    let outlives_future = Bound::Outlives(Lifetime::Named(ASYNC_TRAIT.into()));
    let is_plain = traits(future).all(|it| it.is(FUTURE) || it.is(SEND));
    if !is_plain || !future.contains(&outlives_future) {
        return None;
    }
    let is_added = |name: &str| {
        name == ASYNC_TRAIT || name.strip_prefix("'life").is_some_and(|it| it.parse::<u8>().is_ok())
    };
    let mut plain = Method { is_async: true, output, ..method.clone() };
    plain.generics.params.retain(|it| !is_added(&it.name));
    plain.generics.predicates.retain_mut(|predicate| match predicate {
        Predicate::Type { bounds, .. } => {
            bounds.retain(|it| *it != outlives_future);
            !bounds.is_empty()
        }
        Predicate::Lifetime { outlives, .. } => {
            outlives.retain(|it| it.name() != ASYNC_TRAIT);
            !outlives.is_empty()
        }
    });
    for param in &mut plain.params {
        if let Type::Impl(bounds) = &mut param.ty {
            bounds.retain(|it| *it != outlives_future);
        }
    }

    // The attribute would number a lifetime that is still elided, also one in `Fn(&str)`.
    let params = plain.receiver.iter().chain(plain.params.iter().map(|it| &it.ty));
    let params = Type::Tuple(params.cloned().collect());
    let is_elided = |it: &Type| it.lifetimes().contains(&Lifetime::Elided);
    let mut added = params.lifetimes();
    added.retain(|it| is_added(it.name()));
    let is_in_order = added.iter().enumerate().all(|(at, it)| it.name() == format!("'life{at}"));
    let declared = method.generics.params.len() - plain.generics.params.len();
    let mut rest =
        plain.generics.predicates.iter().map(Predicate::as_type).chain([plain.output.clone()]);
    let is_elsewhere = rest.any(|it| it.lifetimes().iter().any(|it| is_added(it.name())));
    // Inside `Fn(..)`, an elided lifetime would mean another thing than the named one does.
    let elide = &mut |it: &Lifetime| if added.contains(it) { Lifetime::Elided } else { it.clone() };
    let can_elide = params.with_lifetimes(elide).lifetimes().len() == params.lifetimes().len();
    let is_exact = can_elide
        && is_in_order
        && declared == added.len() + 1
        && !is_elsewhere
        && !params.any(&mut { is_elided });
    is_exact.then(|| plain.fold(&mut Relife(elide)))
}
