//! Calls a method on another type: its provided body on a twin, or the fake's version from there.

use super::body::Body;
use super::{Signature, Timing, recast};
use crate::model::*;
use crate::plan::Code;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::shapes::*;
use crate::plan::spell::{Spelled, angled, list, turbofish};

impl Signature {
    /// Whether the provided body could be run on a twin, and its result be the fake's.
    pub(in crate::plan) fn can_call_base(&self) -> bool {
        let is_passable = |it: &super::signature::Argument| match &it.erasure {
            Some(erasure) => {
                (erasure.meets_bounds || !erasure.consumes()) && !it.declared.mentions_self()
            }
            None => recast(&it.declared, "it").is_some(),
        };
        let is_opaque_twice = match self.timing {
            Timing::Now | Timing::AsyncFn | Timing::BoxedAsyncFn { .. } => false,
            Timing::ImplFuture { .. } => {
                self.output.mentions_self() || !self.output.lifetimes().is_empty()
            }
            Timing::BoxedFuture { .. } => self.output.mentions_self(),
            Timing::Reply { .. } => {
                self.output.mentions_self() || self.method.output.path().is_some()
            }
        };
        self.can_be_twinned()
            && !self.is_refined
            && !is_opaque_twice
            && self.arguments.iter().all(is_passable)
    }

    /// Whether a twin's version can pass the call on to the fake's.
    pub(in crate::plan) fn can_be_twinned(&self) -> bool {
        let declared = self.arguments.iter().map(|it| &it.declared).chain(&self.method.receiver);
        let is_awaited =
            matches!(self.timing, Timing::Now | Timing::AsyncFn | Timing::BoxedAsyncFn { .. });
        let bounds_self = |it: &Predicate| match it {
            Predicate::Type { subject: Type::Implementor, bounds, .. } => {
                traits(bounds).next().is_some()
            }
            other => other.as_type().mentions_self(),
        };
        !self.asks_unknown
            && !self.hides_self
            && !self.predicates.iter().any(bounds_self)
            && !self
                .method
                .generics
                .predicates
                .iter()
                .any(|it| matches!(it.subject(), Some(Type::Param(_))) && names_self(it.bounds()))
            && declared.chain([&self.output]).all(|ty| recast(ty, "it").is_some())
            && (is_awaited || !self.output.mentions_self())
    }
}

/// Whether bounds name `Self` other than to project from it.
fn names_self(bounds: &[Bound]) -> bool {
    Type::Impl(bounds.to_vec())
        .replacing(&mut |it| matches!(it, Type::Projection(_)).then(unit))
        .mentions_self()
}

impl Planner<'_> {
    /// The statement that runs the provided body on a twin.
    pub(super) fn base_call(&mut self, fake: FakeId, body: &Body<'_>, twin: &str) -> Spelled {
        let Body { signature, call, .. } = body;
        let outline = self.outline(fake)?;
        let speller = self.speller();
        let twin = format!("{twin}{}", angled(&speller.arguments(&outline.arguments())?));
        let mut values: Vec<_> =
            signature.method.receiver.iter().filter_map(|ty| recast(ty, "self")).collect();
        for argument in &signature.arguments {
            values.push(match &argument.erasure {
                Some(erasure) if erasure.consumes() => {
                    format!("{call}.arg::<{}>()", speller.ty(&erasure.ty)?)
                }
                Some(_) => format!("{call}.instead({})", argument.name),
                None if !argument.declared.mentions_self() => format!("{call}.arg()"),
                None => recast(
                    &argument.declared,
                    &format!("{call}.arg::<{}>()", speller.ty(&argument.declared)?),
                )
                .unwrap_or_default(),
            });
        }
        let value = self.qualified_call(
            &twin,
            &outline.family.members[signature.member].path,
            signature,
            false,
            &values,
        )?;
        Ok(match signature.timing {
            Timing::ImplFuture { is_send: true } => {
                format!("{call} = rt::answer_later({value}).outcome()")
            }
            Timing::ImplFuture { is_send: false } => {
                format!("{call} = rt::answer_later_here({value}).outcome()")
            }
            Timing::AsyncFn | Timing::BoxedAsyncFn { .. } => format!(
                "return {}",
                recast(&signature.output, &format!("{value}.await")).unwrap_or_default()
            ),
            _ => format!("return {}", recast(&signature.output, &value).unwrap_or_default()),
        })
    }

    /// `<On as Trait>::method::<..>(values)`, with the erased type parameters too or left to infer.
    pub(in crate::plan) fn qualified_call(
        &self,
        on: &str,
        of: &Path,
        signature: &Signature,
        names_all: bool,
        values: &[Code],
    ) -> Spelled {
        let of = of.fold(&mut Replace(&mut |it| {
            (*it == Type::Implementor).then(|| Type::Param(on.into()))
        }));
        let params =
            signature.method.generics.params.iter().filter(|it| it.kind != ParamKind::Lifetime);
        let is_named = |param: &GenericParam| names_all || signature.typed.contains(param);
        let arguments =
            list(params, ", ", |it| Ok(if is_named(it) { it.name.clone() } else { "_".into() }))?;
        let name = &signature.method.name;
        let call = format!(
            "<{on} as {}>::{name}{}({})",
            self.speller().path(&of)?,
            turbofish(&arguments),
            values.join(", ")
        );
        Ok(if signature.method.is_unsafe { format!("(unsafe {{ {call} }})") } else { call })
    }
}
