//! Puts one fake together from its traits' items.

use std::collections::BTreeMap;

use super::Outline;
use crate::model::*;
use crate::plan::methods::{Receiver, Signature, immortal, recast};
use crate::plan::names::{Taken, bare, snake, words};
use crate::plan::planner::{FakeId, Key, Planner};
use crate::plan::*;
use crate::settings::Provided;

impl Planner<'_> {
    pub(in crate::plan) fn plan_fake(&mut self, fake: FakeId) -> Result<FakeCode, Skip> {
        let outline = self.outline(fake)?;
        let (mut assumed, involves_self) = self.impl_predicates(fake)?;
        let statics =
            outline.params.iter().filter(|it| matches!(it.kind, ParamKind::Type { .. })).map(
                |it| Predicate::Type {
                    binder: Vec::new(),
                    subject: Type::Param(it.name.clone()),
                    bounds: vec![Bound::Outlives(Lifetime::Static)],
                },
            );
        assumed.extend(statics);
        let assumed = merged(assumed);

        let mut impls = Vec::new();
        let mut signatures = Vec::new();
        for (index, member) in outline.family.members.iter().enumerate() {
            impls.push(self.impl_without_methods(fake, index, &assumed)?);
            for method in &member.definition.methods {
                let signature = self
                    .under(&method.gates, |this| this.faked_method(fake, index, method, &assumed));
                signatures.extend(signature.map_err(|skip| within(skip, method))?);
            }
        }
        name_methods(&mut signatures, &outline);
        let properties = self.properties(&signatures);
        let (bases, twins) = self.twins(fake, &signatures, &impls, involves_self)?;

        let slot = self.slot(fake);
        let mut code = FakeCode {
            label: slot.label.clone(),
            name: slot.name.clone(),
            visibility: if slot.is_public { "pub" } else { "pub(crate)" },
            is_copy: outline.family.is_copy,
            has_unsafe: impls.iter().any(|it| it.is_unsafe)
                || signatures.iter().any(|it| it.method.is_unsafe),
            twins,
            ..FakeCode::default()
        };
        for ((signature, property), base) in signatures.iter().zip(&properties).zip(&bases) {
            self.under(signature.gates(), |this| {
                let (descriptor, named) =
                    this.descriptor(fake, signature, &assumed, (property.as_ref(), base))?;
                impls[signature.member]
                    .functions
                    .push(this.function(fake, signature, &named, base)?);
                let calls = if signature.receiver == Receiver::None {
                    &mut code.statics
                } else {
                    &mut code.calls
                };
                calls.push(this.call_code(fake, signature, named)?);
                code.methods.push(descriptor);
                Ok(())
            })
            .map_err(|skip| within(skip, &signature.method))?;
        }
        code.impls = impls;
        code.bounded = self.head(&outline, &immortal(&assumed), "")?;
        code.wrapping = self.wrapping(fake, &signatures, &assumed, involves_self)?;
        (code.generics, code.defaults) = self.generics(fake, &assumed)?;
        self.name_fake(fake);
        Ok(code)
    }

    /// Nothing for a provided method that keeps its body.
    fn faked_method(
        &mut self,
        fake: FakeId,
        member: usize,
        method: &Method,
        assumed: &[Predicate],
    ) -> Result<Option<Signature>, Skip> {
        if method.body.is_none() {
            return self.signature(fake, member, method, assumed).map(Some);
        }
        let declarer = self.outline(fake)?.family.members[member].path.id.clone();
        let own = match &self.slot(fake).key {
            Key::Trait(id) => id,
            Key::Bounds(_) => &declarer,
        };
        if [own, &declarer].iter().any(|id| self.selection.choices(id).provided == Provided::Keep) {
            return Ok(None);
        }
        // An adapter such as `fn take(self) -> Take<Self>` is of use only as it is written.
        let is_adapter = |it: &Signature| {
            recast(&it.output, "it").is_none()
                && it.output.path().is_some_and(|it| it.id.origin != Origin::Std)
        };
        let is_writable = |this: &Self, it: &Signature| {
            let types =
                it.method.params.iter().map(|it| it.ty.clone()).chain([it.method.output.clone()]);
            types
                .chain(it.method.generics.predicates.iter().map(Predicate::as_type))
                .all(|ty| this.can_spell(&ty))
        };
        let signature = self.signature(fake, member, method, assumed).ok();
        Ok(signature.filter(|it| !it.asks_unknown && !is_adapter(it) && is_writable(self, it)))
    }
}

fn within(skip: Skip, method: &Method) -> Skip {
    let rest =
        skip.reason.strip_prefix("it ").map(|rest| format!("its method `{}` {rest}", method.name));
    Skip { reason: rest.unwrap_or(skip.reason), ..skip }
}

/// With one predicate for each subject.
fn merged(predicates: Vec<Predicate>) -> Vec<Predicate> {
    let mut merged: Vec<Predicate> = Vec::new();
    for predicate in predicates {
        let earlier = merged.iter_mut().find_map(|it| match (it, &predicate) {
            (
                Predicate::Type { binder, subject, bounds },
                Predicate::Type { binder: b, subject: s, bounds: more },
            ) if binder == b && subject == s => Some((bounds, more)),
            _ => None,
        });
        match earlier {
            Some((bounds, more)) => {
                let more: Vec<_> = more.iter().filter(|it| !bounds.contains(it)).cloned().collect();
                bounds.extend(more);
            }
            None => merged.push(predicate),
        }
    }
    merged
}

/// A name that two traits share gets its trait as a prefix.
fn name_methods(signatures: &mut [Signature], outline: &Outline) {
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    for signature in signatures.iter() {
        *uses.entry(signature.method.name.clone()).or_default() += 1;
    }
    let mut aliases =
        Taken::of(uses.iter().filter(|(_, count)| **count == 1).map(|(name, _)| name.as_str()));
    let mut constants = outline.taken.clone();
    for name in signatures.iter().flat_map(|it| {
        it.method
            .generics
            .params
            .iter()
            .map(|it| &it.name)
            .chain(it.arguments.iter().map(|it| &it.name))
    }) {
        constants.reserve(name);
    }
    let members = &outline.family.members;
    for signature in signatures {
        if uses[&signature.method.name] > 1 {
            let path = &members[signature.member].path;
            let is_repeated = members.iter().filter(|it| it.path.id == path.id).count() > 1;
            let prefix = if is_repeated { words(&path.as_type()) } else { snake(path.id.name()) };
            signature.alias = aliases.take(&format!("{prefix}_{}", bare(&signature.method.name)));
        }
        signature.constant = constants.take(&bare(&signature.alias).to_uppercase());
    }
}
