//! The parts of a fake that are not methods: its parameters, and its impls' heads, types and consts.

use super::{Member, Outline};
use crate::model::*;
use crate::plan::needs::cfg;
use crate::plan::planner::{FakeId, Key, Planner};
use crate::plan::spell::{Spelled, angled, list};
use crate::plan::*;

impl Planner<'_> {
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

    pub(super) fn impl_without_methods(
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
    pub(super) fn generics(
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
