//! The body of a faked method: one call to the runtime, and what turns its answer into the result.

use super::descriptor::Base;
use super::erasure::Step;
use super::{Leaf, Receiver, Signature, Timing, subject, through};
use crate::model::*;
use crate::plan::names::Taken;
use crate::plan::needs::cfg;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::shapes::*;
use crate::plan::spell::{Spelled, list};
use crate::plan::{Code, FunctionCode, Skip};

/// What one body is made of.
pub(super) struct Body<'a> {
    pub signature: &'a Signature,
    pub descriptor: &'a str,
    /// The names of two locals, which no parameter has.
    pub call: String,
    pub fake: String,
}

impl Planner<'_> {
    pub(in crate::plan) fn function(
        &mut self,
        fake: FakeId,
        signature: &Signature,
        descriptor: &str,
        base: &Base,
    ) -> Result<FunctionCode, Skip> {
        let mut taken = Taken::of(signature.arguments.iter().map(|it| it.name.as_str()));
        let body =
            Body { signature, descriptor, call: taken.take("call"), fake: taken.take("fake") };
        let base = match base {
            Base::Through(twin) => Some(self.base_call(fake, &body, twin)?),
            _ => None,
        };
        let is_mut = |at: usize| {
            let argument = &signature.arguments[at];
            argument.erasure.as_ref().is_some_and(|it| it.needs_mut(&argument.declared))
        };
        let declaration = self.declaration(&signature.method, is_mut)?;
        Ok(FunctionCode {
            cfg: cfg(signature.gates()),
            signature: declaration,
            body: self.statements(&body, base)?,
        })
    }

    fn statements(&self, body: &Body<'_>, base: Option<Code>) -> Spelled {
        let Body { signature, descriptor, call, fake } = body;
        let speller = self.speller();
        let values = list(&signature.arguments, ", ", |it| match &it.erasure {
            Some(erasure) if !matches!(erasure.step, Step::Opaque { .. }) => Ok(format!(
                "rt::value::<{}>({})",
                speller.ty(&erasure.ty)?,
                erasure.apply(&it.name, &it.declared)
            )),
            Some(erasure) => Ok(format!("rt::value({})", erasure.apply(&it.name, &it.declared))),
            None => Ok(format!("rt::value({})", it.name)),
        })?;
        let mut lines = Code::new();
        let top = self.leaf(signature, &signature.output);
        let lends = signature.output.any(&mut |it| {
            signature.may_lend
                && matches!(it, Type::Ref(..))
                && matches!(self.leaf(signature, it), Some(Leaf::Lent(..)))
        });
        let handle = match signature.receiver {
            Receiver::None => "rt::Handle::statics::<Self>()".to_owned(),
            Receiver::Pinned(_) if lends && base.is_none() => format!("{fake}.0"),
            _ => "self.0".to_owned(),
        };
        let unpin = format!("let {fake} = {PIN}::into_inner(self);");
        if handle.starts_with(fake.as_str()) {
            lines += &unpin;
        }
        let mut outcome = format!("{handle}.call({descriptor}, &mut [{values}])");
        let is_deferred =
            matches!(signature.timing, Timing::BoxedFuture { .. } | Timing::ImplFuture { .. });
        if base.is_some() || lends || (is_deferred && !self.is_as_given(signature)) {
            lines +=
                &format!("let {}{call} = {outcome};", if base.is_some() { "mut " } else { "" });
            outcome = call.clone();
        }
        let mut handle = handle;
        if let Some(base) = base {
            lines += &format!("if {call}.is_base() {{ {base}; }}");
            if lends && matches!(signature.receiver, Receiver::Pinned(_)) {
                (lines, handle) = (lines + &unpin, format!("{fake}.0"));
            }
        }
        if lends && !matches!(top, Some(Leaf::Lent(..))) {
            (lines, handle) = (lines + &format!("let {fake} = &{handle};"), fake.clone());
        }
        let awaited = if signature.timing == Timing::Now {
            outcome.clone()
        } else {
            format!("{outcome}.await")
        };
        let result = self.result(body, &handle, &awaited)?;
        let future = if self.is_as_given(signature) {
            format!("{outcome}.reply()")
        } else {
            format!("async move {{ {result} }}")
        };
        Ok(match signature.timing {
            Timing::Now | Timing::AsyncFn => lines + &result,
            Timing::BoxedAsyncFn { .. } => format!("Box::pin(async move {{ {lines}{result} }})"),
            Timing::BoxedFuture { .. } => format!("{lines}Box::pin({future})"),
            Timing::ImplFuture { .. } | Timing::Reply { .. } => lines + &future,
        })
    }

    /// Whether a rule gives the result as it is returned.
    pub(in crate::plan) fn is_as_given(&self, signature: &Signature) -> bool {
        self.mirror(signature, &signature.output) == signature.output
    }

    fn result(&self, body: &Body<'_>, handle: &str, outcome: &str) -> Spelled {
        let signature = body.signature;
        if self.is_as_given(signature) {
            return Ok(format!("{outcome}.get()"));
        }
        let Some(Leaf::Lent(mutability, owned)) = self.leaf(signature, &signature.output) else {
            let given = self.mirror_by(signature, &signature.output, Type::clone);
            let value = format!("{outcome}.get::<{}>()", self.speller().ty(&given)?);
            return Ok(self.lend(body, handle, &signature.output, &value).unwrap_or(value));
        };
        let is_exclusive = matches!(
            signature.receiver,
            Receiver::Ref(Mutability::Mutable) | Receiver::Pinned(Mutability::Mutable)
        );
        let lend = match mutability {
            Mutability::Shared => "lend",
            Mutability::Mutable if is_exclusive && !signature.is_copy => "lend_mut",
            Mutability::Mutable => "lend_fresh",
        };
        let (call, owned) = (&body.call, self.speller().ty(&owned)?);
        let wait = if outcome == call { Code::new() } else { format!("let {call} = {outcome};") };
        let target = self.lent_param(&signature.output).unwrap_or_else(|| "_".into());
        Ok(format!("{wait}{handle}.{lend}::<{owned}, {target}>({call})"))
    }

    /// A reference's target, if inference could go wrong: under `K: Borrow<Q>`, a `K` lends a `Q`.
    fn lent_param(&self, reference: &Type) -> Option<Code> {
        let target = subject(reference);
        let is_generic = matches!(target, Type::Param(_) | Type::Projection(_));
        is_generic.then(|| self.speller().ty(target).ok())?
    }

    /// From what a rule gave to this part of the result.
    fn lend(&self, body: &Body<'_>, handle: &str, ty: &Type, value: &str) -> Option<Code> {
        let descriptor = body.descriptor;
        Some(match self.leaf(body.signature, ty) {
            Some(Leaf::Lent(mutability, _)) => {
                let lend =
                    if mutability == Mutability::Shared { "lend_part" } else { "lend_part_mut" };
                let target =
                    self.lent_param(ty).map(|it| format!("::<_, {it}>")).unwrap_or_default();
                format!("{handle}.{lend}{target}({descriptor}, {value})")
            }
            Some(Leaf::This) => format!("{{ let () = {value}; self }}"),
            Some(Leaf::Never) => format!("match {value} {{}}"),
            Some(Leaf::Listed(iterator, item)) => {
                let list = self.lend(body, handle, &std_type(VEC, [item]), value)?;
                if iterator.id.origin == Origin::Std {
                    format!("{list}.into_iter()")
                } else {
                    format!("rt::items({descriptor}, {list})")
                }
            }
            None => through(ty, value, &mut |part, value| self.lend(body, handle, part, value))
                .unwrap_or_else(|| value.into()),
        })
    }
}
