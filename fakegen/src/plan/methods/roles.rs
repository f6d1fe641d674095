//! Default behaviour beyond a dummy: properties, writes that accept everything, and ordering.

use super::forms::subject;
use super::{Receiver, Signature};
use crate::model::*;
use crate::plan::Code;
use crate::plan::fakes::Member;
use crate::plan::names::bare;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;

/// A method's part in a property, which is named after its getter.
#[derive(Clone)]
pub(in crate::plan) enum Property {
    Getter(String),
    /// With the type of its last argument, if that must be made owned first.
    Setter(String, Option<Type>),
}

fn plain(ty: &Type) -> Type {
    ty.expanded().immortal()
}

impl Planner<'_> {
    /// Pairs `x()` or `get_x()` with `set_x(v)`.
    pub(in crate::plan) fn properties(&self, signatures: &[Signature]) -> Vec<Option<Property>> {
        let mut roles = vec![None; signatures.len()];
        let is_plain = |it: &Signature| it.receiver != Receiver::None && it.typed.is_empty();
        for (set, setter) in signatures.iter().enumerate().filter(|(_, it)| is_plain(it)) {
            let Some(name) = setter.method.name.strip_prefix("set_") else { continue };
            let Some((value, index)) = setter.arguments.split_last() else { continue };
            let stored = match value.ty().peeled() {
                Type::Ref(Lifetime::Static, ..) => continue,
                Type::Ref(_, _, target) => self.owned(target, &setter.scope.predicates, true),
                other => other.clone(),
            };
            let optional = stored
                .inside(OPTION)
                .filter(|it| matches!(it.peeled(), Type::Ref(..)))
                .and_then(|it| subject(it).owned_in_std());
            let conversion = optional.is_some().then(|| stored.clone());
            let stored = optional.map_or(stored, |it| std_type(OPTION, [it]));
            let is_getter = |getter: &Signature| {
                let own = bare(&getter.method.name);
                let indexes = getter.arguments.iter().map(|it| plain(it.ty()));
                is_plain(getter)
                    && (own == name || own.strip_prefix("get_") == Some(name))
                    && indexes.eq(index.iter().map(|it| plain(it.ty())))
                    && stored.lifetimes().is_empty()
                    && plain(&self.mirror(getter, &getter.output)) == plain(&stored)
            };
            let mut getters: Vec<_> =
                (0..signatures.len()).filter(|at| is_getter(&signatures[*at])).collect();
            // Where two traits have such a getter, a setter goes with its own trait's.
            if getters.iter().any(|at| signatures[*at].member == setter.member) {
                getters.retain(|at| signatures[*at].member == setter.member);
            }
            let Some(property) = getters.first().map(|at| bare(&signatures[*at].alias).to_owned())
            else {
                continue;
            };
            for get in getters {
                roles[get] = Some(Property::Getter(property.clone()));
            }
            roles[set] = Some(Property::Setter(property, conversion));
        }
        roles
    }

    /// The closure for a default result that depends on the arguments.
    pub(super) fn computed(
        &self,
        signature: &Signature,
        member: &Member,
        result: &Type,
        own_type: &Type,
    ) -> Option<Code> {
        let speller = self.speller();
        let (name, of) = (&signature.method.name, &member.path);
        let (params, core) = if (of.is("std::cmp::Ord") || of.is("std::cmp::PartialOrd"))
            && of.types().all(|it| *it == Type::Implementor)
        {
            let order = format!("rt::order::<{}>(this, args)", speller.ty(own_type).ok()?);
            ("this, args", if name == "cmp" { order } else { format!("Some({order})") })
        } else {
            let is_bytes = |ty: &Type| {
                matches!(ty.peeled(), Type::Ref(_, Mutability::Shared, target)
                if matches!(target.peeled(), Type::Slice(item) if item.is_primitive("u8") || item.in_std().is_some_and(|(it, _)| it == "std::io::IoSlice")))
            };
            let is_write = of.id.origin != Origin::Subject
                && name.split('_').any(|word| ["write", "send"].contains(&word));
            if !is_write || signature.arguments.iter().filter(|it| is_bytes(it.ty())).count() != 1 {
                return None;
            }
            ("_, args", count(result)?)
        };
        Some(format!(
            "|{params}| rt::value::<{}>({core})",
            speller.ty(&result.with_lifetimes(&mut |_| Lifetime::Elided)).ok()?
        ))
    }
}

/// A successful result that says all bytes were taken.
fn count(result: &Type) -> Option<Code> {
    match (result.inside(RESULT), result.inside(POLL)) {
        (Some(ok), _) => Some(format!("Ok({})", count(ok)?)),
        (_, Some(ready)) => Some(format!("{POLL}::Ready({})", count(ready)?)),
        _ => result.is_primitive("usize").then(|| "rt::bytes_in(args)".into()),
    }
}
