//! Decides which arguments are erased, and which type parameters go with them.

use super::erasure::{Erasure, Generic};
use super::signature::Argument;
use crate::model::*;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::solve::bounds_on;

impl Planner<'_> {
    /// Each argument, and the names of the parameters that were erased.
    pub(super) fn arguments(
        &self,
        method: &Method,
        generics: &Generics,
        declared: &[Type],
        output: &Type,
    ) -> (Vec<Argument>, Vec<String>) {
        let mut uses: Vec<String> =
            declared.iter().chain([output]).flat_map(Type::params).collect();
        for predicate in &generics.predicates {
            match predicate {
                Predicate::Type { subject: Type::Param(_), bounds, .. } => {
                    uses.extend(Type::Impl(bounds.clone()).params())
                }
                other => uses.extend(other.as_type().params()),
            }
        }
        let mut erased = Vec::new();
        let arguments = method.params.iter().zip(declared).map(|(param, ty)| {
            let (behind, bare) = match ty.peeled() {
                Type::Ref(_, mutability, target) => (Some(*mutability), target.peeled()),
                other => (None, other),
            };
            let is_lone = |name: &String| {
                generics.params.iter().any(|it| it.name == *name)
                    && uses.iter().filter(|it| *it == name).count() == 1
            };
            let erasure = match bare {
                Type::Param(name) if is_lone(name) => {
                    let bounds = bounds_on(bare, &generics.predicates);
                    let erasure = self.erase(&Generic { bounds: &bounds, is_named: true, behind });
                    // No test could name an async closure, or one whose result is an `impl Trait`.
                    let erasure = erasure.or_else(|| {
                        traits(&bounds).any(Path::is_callable).then(|| Erasure::opaque(false))
                    });
                    erasure.inspect(|_| erased.push(name.clone()))
                }
                Type::Impl(bounds) => {
                    let erasure = self.erase(&Generic { bounds, is_named: false, behind });
                    Some(
                        erasure.unwrap_or_else(|| {
                            Erasure::opaque(traits(bounds).any(|it| it.is(DEBUG)))
                        }),
                    )
                }
                _ => ty.has_impl_trait().then(|| Erasure::opaque(false)),
            };
            // The future of a closure is a parameter that no test could name either.
            let future = erasure
                .as_ref()
                .and_then(Erasure::closure_output)
                .filter(|it| is_lone(it))
                .cloned();
            let bounds = future
                .iter()
                .flat_map(|it| bounds_on(&Type::Param(it.clone()), &generics.predicates))
                .collect::<Vec<_>>();
            let erasure = match (erasure, future) {
                (Some(closure), Some(future)) if traits(&bounds).any(|it| it.is(FUTURE)) => {
                    let boxed = self.awaiting(&closure, &future, &bounds);
                    erased.push(future);
                    Some(boxed.unwrap_or_else(|| Erasure::opaque(false)))
                }
                (erasure, _) => erasure,
            };
            Argument { name: param.name.clone(), declared: ty.clone(), erasure }
        });
        (arguments.collect(), erased)
    }
}
