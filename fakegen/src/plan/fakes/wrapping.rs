//! `FakeX::wrapping(real)`: what it asks of the real object, and the calls that it passes on.

use super::outline::{AssocValue, Outline};
use crate::model::*;
use crate::plan::methods::{Receiver, Signature};
use crate::plan::names::Taken;
use crate::plan::needs::cfg;
use crate::plan::planner::{FakeId, Key, Planner};
use crate::plan::shapes::*;
use crate::plan::{ArmCode, Skip, WrappingCode};

pub(super) struct Wrapped<'a> {
    pub outline: &'a Outline,
    /// The name of the real object's type.
    pub real: String,
    /// Whether some call can change or drop the object while another's result borrows from it.
    pub can_change: bool,
}

impl Planner<'_> {
    pub(super) fn wrapping(
        &mut self,
        fake: FakeId,
        signatures: &[Signature],
        assumed: &[Predicate],
        involves_self: bool,
    ) -> Result<Option<WrappingCode>, Skip> {
        let outline = self.outline(fake)?;
        let has_lifetimes = assumed.iter().any(|it| !it.as_type().lifetimes().is_empty());
        let is_listed =
            matches!(self.slot(fake).key, Key::Trait(_)) && outline.family.supplied_root.is_none();
        // The compiler cannot tie the real object's types to those that a blanket impl gives it.
        let is_entangled = outline.family.suppliers.iter().any(|it| !it.types.is_empty());
        if involves_self
            || is_entangled
            || has_lifetimes
            || !is_listed
            || outline.family.all.iter().any(|it| it.is("std::ops::Drop"))
        {
            return Ok(None);
        }
        let can_change = signatures
            .iter()
            .any(|it| !matches!(it.receiver, Receiver::None | Receiver::Ref(Mutability::Shared)));
        let wrapped =
            Wrapped { outline: &outline, real: outline.taken.clone().take("Real"), can_change };

        let mut bounds = Vec::new();
        let root = outline
            .family
            .all
            .iter()
            .take(1)
            .filter(|root| outline.family.members.iter().all(|it| it.path != **root));
        for (index, path) in
            outline.family.members.iter().map(|it| &it.path).chain(root).enumerate()
        {
            let mut path =
                self.normal(fake, &path.as_type())?.path().cloned().unwrap_or_else(|| path.clone());
            for assoc in outline.types.iter().filter(|it| it.member == index) {
                if let AssocValue::Param(name) = &assoc.value {
                    path = path.with_binding(&assoc.declared.name, Type::Param(name.clone()));
                }
            }
            if path.id == outline.family.all[0].id || !path.bindings.is_empty() {
                let path = path.fold(&mut Replace(&mut |it| {
                    (*it == Type::Implementor).then(|| Type::Param(wrapped.real.clone()))
                }));
                bounds.push(for_any_lifetimes(&path, &outline.lifetimes));
            }
        }
        let is_pinned = signatures.iter().any(|it| matches!(it.receiver, Receiver::Pinned(_)));
        bounds.extend(
            [SEND, SYNC]
                .into_iter()
                .chain(is_pinned.then_some(UNPIN))
                .map(|it| bound(std_trait(it))),
        );
        bounds.push(Bound::Outlives(Lifetime::Static));

        let mut arms = Vec::new();
        for signature in signatures {
            let answer = self.under(signature.gates(), |this| this.forward(&wrapped, signature));
            arms.extend(answer.map(|answer| ArmCode {
                cfg: cfg(signature.gates()),
                method: signature.alias.clone(),
                answer,
            }));
        }
        for (member, method, format) in [(DISPLAY, "<to_string>", "{}"), (DEBUG, "<debug>", "{:?}")]
        {
            if outline.family.all.iter().any(|it| it.is(member)) {
                let answer = format!("rt::answer(std::format!({format:?}, real.get()))");
                arms.push(ArmCode { cfg: None, method: method.into(), answer });
            }
        }
        Ok(Some(WrappingCode { bounds: self.speller().bounds(&bounds)?, real: wrapped.real, arms }))
    }
}

/// The bound under a `for<..>`. The impl around it declares `lifetimes`, so these get new names.
fn for_any_lifetimes(path: &Path, lifetimes: &[String]) -> Bound {
    let mut taken = Taken::of(lifetimes.iter().map(String::as_str));
    let (mut path, mut binder) = (path.clone(), Vec::new());
    for old in lifetimes.iter().cloned().map(Lifetime::Named) {
        if path.as_type().lifetimes().contains(&old) {
            let new = taken.take("'any");
            path = path.fold(&mut Relife(&mut |it| {
                if *it == old { Lifetime::Named(new.clone()) } else { it.clone() }
            }));
            binder.push(new);
        }
    }
    Bound::Trait { binder, path }
}
