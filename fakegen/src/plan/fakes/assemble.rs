//! Puts one fake together from its traits' items.

use std::collections::BTreeMap;

use super::{Member, Outline};
use crate::model::*;
use crate::plan::methods::{Receiver, Signature, immortal, recast};
use crate::plan::names::{Taken, bare, snake, words};
use crate::plan::needs::cfg;
use crate::plan::planner::{FakeId, Key, Planner};
use crate::plan::spell::{Spelled, angled, list};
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

    pub(in crate::plan) fn head(
        &self,
        outline: &Outline,
        predicates: &[Predicate],
        of: &str,
    ) -> Result<ImplHead, Skip> {
        let speller = self.speller();
        let predicates = speller.predicates(predicates)?;
        let lifetimes =
            outline.lifetimes.iter().filter(|it| of.contains(*it) || predicates.contains(*it));
        let params = lifetimes.map(|it| format!("{it}, ")).collect::<Code>()
            + &speller.params(&outline.params)?;
        Ok(ImplHead { params, arguments: speller.arguments(&outline.arguments())?, predicates })
    }

    fn impl_without_methods(
        &mut self,
        fake: FakeId,
        index: usize,
        assumed: &[Predicate],
    ) -> Result<ImplCode, Skip> {
        let outline = self.outline(fake)?;
        let member = &outline.family.members[index];
        let mut items = Vec::new();
        for (at, assoc) in outline.types.iter().enumerate().filter(|(_, it)| it.member == index) {
            let AssocType { name, gates, generics, .. } = &assoc.declared;
            let code = self.under(gates, |this| -> Spelled {
                let value = this.assoc_value(fake, at, &[])?;
                let speller = this.speller();
                let predicates = speller.predicates(&generics.predicates)?;
                let clause =
                    if predicates.is_empty() { predicates } else { format!(" where {predicates}") };
                Ok(format!(
                    "type {name}{} = {}{clause};",
                    angled(&speller.params(&generics.params)?),
                    speller.ty(&value)?
                ))
            })?;
            items.push(ItemCode { cfg: cfg(gates), code });
        }
        for constant in &member.definition.consts {
            items
                .extend(self.under(&constant.gates, |this| this.constant(fake, member, constant))?);
        }
        let of = self.normal(fake, &member.path.as_type())?;
        let of = self.speller().ty(&of)?;
        Ok(ImplCode {
            is_unsafe: member.definition.is_unsafe,
            head: self.head(&outline, assumed, &of)?,
            of,
            items,
            functions: Vec::new(),
        })
    }

    fn constant(
        &mut self,
        fake: FakeId,
        member: &Member,
        constant: &AssocConst,
    ) -> Result<Option<ItemCode>, Skip> {
        let AssocConst { name, gates, ty, has_default } = constant;
        let own = match &self.slot(fake).key {
            Key::Trait(id) => id,
            Key::Bounds(_) => &member.path.id,
        };
        let set = [own, &member.path.id]
            .iter()
            .find_map(|id| self.selection.choices(id).consts.get(name))
            .cloned();
        if set.is_none() && *has_default {
            return Ok(None);
        }
        let ty = ty.fold(&mut self.normal_substitution(fake, member)?);
        let normal = self.normal(fake, &ty)?;
        // The compiler evaluates this only where the constant is used.
        let missing =
            format!("fakegen has no value for `{name}`: give one in the trait's `consts` setting");
        let value = set
            .or_else(|| self.constant_dummy(&normal, 4))
            .unwrap_or_else(|| format!("::core::panic!({missing:?})"));
        let ty = ty.with_lifetimes(&mut |it| {
            if *it == Lifetime::Elided { Lifetime::Static } else { it.clone() }
        });
        Ok(Some(ItemCode {
            cfg: cfg(gates),
            code: format!("const {name}: {} = {value};", self.speller().ty(&ty)?),
        }))
    }

    /// The fake's parameters, and the head of the impl in which they have their defaults.
    fn generics(
        &mut self,
        fake: FakeId,
        assumed: &[Predicate],
    ) -> Result<(GenericsCode, ImplHead), Skip> {
        let (outline, defaults) = (self.outline(fake)?, self.defaults(fake)?);
        let speller = self.speller();
        let (mut declared, mut params, mut open, mut marker) =
            (Vec::new(), Vec::new(), Vec::new(), Code::new());
        let mut known = Substitution::default();
        for (param, default) in outline.params.iter().zip(&defaults) {
            let mut text = speller.params([param])?;
            if let ParamKind::Type { .. } = param.kind {
                text += if self.is_sized(&Type::Param(param.name.clone()), assumed) {
                    ": 'static"
                } else {
                    ": ?Sized + 'static"
                };
                marker += &format!("*const {},", param.name);
            }
            match default {
                Some(default) => {
                    declared.push(format!("{text} = {}", speller.ty(default)?));
                    let default = default.fold(&mut known);
                    known.types.insert(param.name.clone(), default);
                }
                None => {
                    declared.push(text.clone());
                    open.push(text.clone());
                }
            }
            params.push(text);
        }
        let chosen = list(&outline.params, ", ", |it| {
            speller.ty(&Type::Param(it.name.clone()).fold(&mut known))
        })?;
        let arguments = speller.arguments(&outline.arguments())?;
        let generics = GenericsCode {
            declared: declared.join(", "),
            params: params.join(", "),
            arguments,
            marker: format!("fn({marker})"),
        };
        Ok((
            generics,
            ImplHead { params: open.join(", "), arguments: chosen, predicates: Code::new() },
        ))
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
