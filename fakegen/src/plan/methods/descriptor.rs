//! What the runtime is told of a method.

use super::forms::subject;
use super::roles::Property;
use super::{Leaf, Signature, Timing};
use crate::model::*;
use crate::plan::names::bare;
use crate::plan::needs::cfg;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::spell::{angled, list, turbofish};
use crate::plan::types::elided;
use crate::plan::{Code, DescriptorCode, Skip};

/// Whether generated code can run a method's provided body.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::plan) enum Base {
    Required,
    OutOfReach,
    /// Through the twin of this name.
    Through(String),
}

impl Planner<'_> {
    /// The descriptor, and the expression that names it.
    pub(in crate::plan) fn descriptor(
        &mut self,
        fake: FakeId,
        signature: &Signature,
        assumed: &[Predicate],
        (property, base): (Option<&Property>, &Base),
    ) -> Result<(DescriptorCode, Code), Skip> {
        let outline = self.outline(fake)?;
        let member = &outline.family.members[signature.member];
        let own_type = self.own_type(fake)?;
        let result = self.outside_impl(fake, &self.mirror(signature, &signature.output))?;
        let recipe = self.recipe(&result, &signature.scope)?;
        self.name_types_in(&result, &signature.scope);
        let lends = matches!(self.leaf(signature, &signature.output), Some(Leaf::Lent(..)));
        if lends || property.is_some() {
            self.types.expect_clones(&result);
        }

        let (mut params, mut is_cancellable) = (Vec::new(), false);
        let mut is_generic = !signature.typed.is_empty() || !result.params().is_empty();
        for (at, argument) in signature.arguments.iter().enumerate() {
            let ty = self.outside_impl(fake, argument.ty())?;
            let is_index = property.is_some_and(|it| {
                matches!(it, Property::Getter(_)) || at + 1 < signature.arguments.len()
            });
            let table = self.table(&self.explicit(subject(&ty)), &signature.scope, is_index)?;
            self.name_types_in(&ty, &signature.scope);
            let passing = match ty.peeled() {
                Type::Ref(_, Mutability::Shared, _) => "by_ref",
                Type::Ref(_, Mutability::Mutable, _) => "by_mut",
                _ => "by_value",
            };
            params.push(format!("rt::{passing}({:?}, {table})", bare(&argument.name)));
            is_cancellable |= self.holds_token(&ty);
            is_generic |= !ty.params().is_empty();
        }

        let speller = self.speller();
        let array = |items: &str| {
            if is_generic { format!("&const {{ [{items}] }}") } else { format!("&[{items}]") }
        };
        let written = member
            .path
            .args
            .iter()
            .filter(|it| !matches!(it, GenericArg::Lifetime(_)))
            .cloned()
            .collect::<Vec<_>>();
        let is_repeated =
            outline.family.members.iter().filter(|it| it.path.id == member.path.id).count() > 1;
        let arguments =
            if is_repeated { angled(&self.for_people().arguments(&written)?) } else { Code::new() };
        let owner = self.world.display(&member.path.id) + &arguments;
        let mut value =
            format!("rt::method({owner:?}, {:?}, {recipe})", bare(&signature.method.name));
        let mut step =
            |is_wanted: bool, step: Code| value.extend(is_wanted.then(|| format!(".{step}")));
        step(
            signature.alias != bare(&signature.method.name),
            format!("alias({:?})", signature.alias),
        );
        step(!params.is_empty(), format!("params({})", array(&params.join(", "))));
        let keys = signature.typed.iter().filter_map(|param| match &param.kind {
            ParamKind::Const { ty, .. } => {
                ty.is_primitive("usize").then(|| format!("of::<[(); {}]>", param.name))
            }
            _ if signature.scope.may_borrow(&Type::Param(param.name.clone())) => {
                Some(format!("borrowing::<{}>", param.name))
            }
            _ => Some(format!("of::<{}>", param.name)),
        });
        let keys = list(keys, ", ", |key| Ok(format!("rt::TypeArgument::{key}()")))?;
        step(!keys.is_empty(), format!("type_arguments({})", array(&keys)));
        match signature.timing {
            Timing::Now => {}
            Timing::AsyncFn | Timing::BoxedAsyncFn { .. } => step(true, "async_fn()".into()),
            _ => step(true, "returns_future()".into()),
        }
        step(lends, "lends()".into());
        match (property, self.computed(signature, member, &result, &own_type)) {
            (Some(Property::Getter(name)), _) => step(true, format!("getter({name:?})")),
            (Some(Property::Setter(name, conversion)), _) => {
                step(true, format!("setter({name:?})"));
                if let Some(ty) = conversion {
                    let ty = speller.ty(&elided(ty))?;
                    step(
                        true,
                        format!(
                            "stores(|it| rt::value(it.get::<{ty}>().map(std::borrow::ToOwned::to_owned)))"
                        ),
                    );
                }
            }
            (None, Some(closure)) => step(true, format!("computed({closure})")),
            (None, None) => {}
        }
        if is_cancellable {
            step(
                true,
                format!("cancellable(rt::probe!({}, CANCELLED))", speller.ty(&elided(&result))?),
            );
        }
        step(matches!(base, Base::Through(_)), "provided()".into());
        step(*base == Base::OutOfReach, "provided_out_of_reach()".into());

        let mut code = DescriptorCode {
            cfg: cfg(signature.gates()),
            name: signature.constant.clone(),
            params: Code::new(),
            predicates: Code::new(),
            value,
        };
        if !is_generic {
            return Ok((code, signature.constant.clone()));
        }
        self.types.has_generics = true;
        let predicates = [assumed, &self.named_predicates(fake, signature)?].concat();
        let own_lifetimes = signature
            .method
            .generics
            .params
            .iter()
            .filter(|it| it.kind == ParamKind::Lifetime)
            .map(|it| it.name.clone());
        let lifetimes = outline.lifetimes.iter().cloned().chain(own_lifetimes);
        self.name_implementors(&predicates);
        let speller = self.speller();
        code.predicates = speller.predicates(&predicates)?;
        let lifetimes = lifetimes
            .filter(|it| code.predicates.contains(it) || code.value.contains(it))
            .map(|it| it + ", ");
        let params: Vec<_> = outline.params.iter().chain(&signature.typed).collect();
        code.params = lifetimes.collect::<Code>() + &speller.params(params.iter().copied())?;
        let arguments = list(params, ", ", |it| Ok(it.name.clone()))?;
        Ok((code, format!("{}{}()", signature.constant, turbofish(&arguments))))
    }
}
