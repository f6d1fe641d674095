//! The way to build a type by its `new`.

use super::recipes::Way;
use super::{Scope, elided};
use crate::model::*;
use crate::plan::fakes::Purpose;
use crate::plan::names::bare;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::solve::{Truth, Unifier, bounds_on};

impl Planner<'_> {
    pub(super) fn constructor(
        &mut self,
        constructor: &Constructor,
        ty: &Type,
        text: &str,
        scope: &Scope,
    ) -> Option<Way> {
        let Constructor { generics, self_type, function } = constructor;
        let mut unifier = Unifier::new(generics);
        let applies = unifier.ty(self_type, ty)
            && self.satisfies(generics, &mut unifier, &scope.predicates) == Truth::Yes;
        if !applies || function.receiver.is_some() || !function.gates.is_empty() {
            return None;
        }
        let own = &function.generics;
        if own.params.iter().any(|it| ty.mentions(&it.name)) {
            return None;
        }
        let function =
            function.fold(&mut Substitution { self_type: Some(ty.clone()), ..unifier.found });
        let (mut parts, mut values, mut chosen) = (Vec::new(), Vec::new(), Vec::new());
        for param in &function.params {
            let bounds = match param.ty.peeled() {
                Type::Impl(bounds) => Some(bounds.clone()),
                Type::Param(name)
                    if own.params.iter().any(|it| it.name == *name) && !chosen.contains(name) =>
                {
                    chosen.push(name.clone());
                    Some(bounds_on(&param.ty, &function.generics.predicates))
                }
                _ => None,
            };
            let part = match bounds {
                Some(bounds) => self.plain_argument(&bounds).or_else(|| {
                    let is_closed = Type::Impl(bounds.clone()).params().is_empty();
                    // A dependency's `new` would bring in fakes that nobody asked for.
                    let is_own = ty.path().is_some_and(|it| it.id.origin == Origin::Subject);
                    (is_closed && is_own).then(|| self.witness(&bounds, scope, Purpose::Result))?
                })?,
                None => param.ty.clone(),
            };
            let part = if part.params().is_empty() { part.immortal() } else { elided(&part) };
            if !self.can_be_part(&part, scope)
                || own.params.iter().any(|it| part.mentions(&it.name))
            {
                return None;
            }
            let is_inferred = !param.ty.has_impl_trait() && !matches!(param.ty, Type::Param(_));
            values.push(if is_inferred {
                "parts.take()".into()
            } else {
                format!("parts.take::<{}>()", self.speller().ty(&part).ok()?)
            });
            parts.push((bare(&param.name).to_owned(), part));
        }
        let is_settled = |it: &Predicate| match it {
            Predicate::Type { subject: Type::Param(name), .. } if chosen.contains(name) => true,
            Predicate::Type { subject, bounds, .. } => {
                self.meets(subject, bounds, &scope.predicates)
            }
            Predicate::Lifetime { .. } => true,
        };
        let all_chosen =
            own.params.iter().all(|it| it.kind == ParamKind::Lifetime || chosen.contains(&it.name));
        let is_it = |it: &Type| it.expanded().immortal() == ty.expanded().immortal();
        let wrap = match &function.output {
            _ if !all_chosen || !function.generics.predicates.iter().all(is_settled) => {
                return None;
            }
            output if is_it(output) => "value",
            output if output.inside(RESULT).is_some_and(is_it) => "if_ok",
            output if output.inside(OPTION).is_some_and(is_it) => "if_some",
            _ => return None,
        };
        Some(Way {
            label: "its `new`".into(),
            parts,
            build: format!("rt::{wrap}(<{text}>::new({}))", values.join(", ")),
        })
    }

    /// A type that a constructor's generic parameter can be.
    fn plain_argument(&self, bounds: &[Bound]) -> Option<Type> {
        let main: Vec<_> = traits(bounds).collect();
        let direct = match main.as_slice() {
            [only] if only.is("std::convert::Into") => only.types().next().cloned(),
            [only] if only.is("std::iter::IntoIterator") && only.bindings.len() == 1 => {
                only.binding("Item").map(|it| std_type(VEC, [it.clone()]))
            }
            _ => None,
        };
        direct.or_else(|| {
            [std_type(STRING, []), Type::Primitive("u64".into())]
                .into_iter()
                .find(|it| self.meets(it, bounds, &[]))
        })
    }
}
