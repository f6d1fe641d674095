//! Lets a fake run a provided body that it overrides.
//!
//! Rust has no way to call an overridden default. So the body runs on a twin: a second type around
//! the same handle, which leaves that method alone and passes every other back to the fake.

use crate::model::*;
use crate::plan::methods::{Base, Signature, Timing, recast};
use crate::plan::names::bare;
use crate::plan::needs::cfg;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::{FunctionCode, ImplCode, Skip, TwinCode};

/// Up to this many provided methods, one that hands `self` on gets a twin to itself. Past it, the
/// code would grow with the square of the trait, so only the calls that it names are seen.
const EXACT: usize = 6;

/// Whether `caller`'s provided body may call `callee`, which its twin must then pass back.
fn may_call(caller: &Signature, callee: &Signature, is_exact: bool) -> bool {
    caller.method.body.as_ref().is_some_and(|body| {
        let is_named = [callee.method.name.as_str(), bare(&callee.method.name)]
            .iter()
            .any(|it| body.mentions.contains(*it));
        is_named || (body.is_opaque && (is_exact || caller.member != callee.member))
    })
}

impl Planner<'_> {
    pub(super) fn twins(
        &mut self,
        fake: FakeId,
        signatures: &[Signature],
        impls: &[ImplCode],
        involves_self: bool,
    ) -> Result<(Vec<Base>, Vec<TwinCode>), Skip> {
        let is_provided = |it: &Signature| it.method.body.is_some();
        let mut bases: Vec<_> = signatures
            .iter()
            .map(|it| if is_provided(it) { Base::OutOfReach } else { Base::Required })
            .collect();
        let outline = self.outline(fake)?;
        let has_drop = outline.family.all.iter().any(|it| it.is("std::ops::Drop"));
        if involves_self
            || has_drop
            || !signatures.iter().all(|it| is_provided(it) || it.can_be_twinned())
        {
            return Ok((bases, Vec::new()));
        }
        let callable: Vec<_> = (0..signatures.len())
            .filter(|at| is_provided(&signatures[*at]) && signatures[*at].can_call_base())
            .collect();
        let is_exact = callable.len() <= EXACT;
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for at in callable {
            let own = &signatures[at];
            let clashes = |other: &usize| {
                may_call(own, &signatures[*other], is_exact)
                    || may_call(&signatures[*other], own, is_exact)
            };
            match groups.iter_mut().find(|group| !group.iter().any(clashes)) {
                Some(group) => group.push(at),
                None => groups.push(vec![at]),
            }
        }

        let own_type = self.own_type(fake)?;
        let own_name = self.speller().ty(&own_type)?;
        let mut taken = outline.taken.clone();
        for name in signatures
            .iter()
            .flat_map(|it| &it.method.generics.params)
            .map(|it| &it.name)
            .chain([&self.slot(fake).name])
        {
            taken.reserve(name);
        }
        let mut twins = Vec::new();
        for group in groups {
            let name = taken.take("Twin");
            let mut impls = impls.to_vec();
            for (at, signature) in signatures.iter().enumerate() {
                if group.contains(&at) {
                    bases[at] = Base::Through(name.clone());
                } else if signature.can_be_twinned() {
                    let of = &outline.family.members[signature.member].path;
                    let function = self.under(signature.gates(), |this| {
                        this.passing_back(&own_name, of, signature)
                    })?;
                    impls[signature.member].functions.push(function);
                }
            }
            let keeps: Vec<_> =
                group.iter().map(|at| format!("`{}`", bare(&signatures[*at].alias))).collect();
            let more = if keeps.len() > 4 {
                format!(" and {} more", keeps.len() - 4)
            } else {
                String::new()
            };
            twins.push(TwinCode {
                name,
                keeps: keeps[..keeps.len().min(4)].join(", ") + &more,
                impls,
            });
        }
        Ok((bases, twins))
    }

    fn passing_back(
        &self,
        fake: &str,
        of: &Path,
        signature: &Signature,
    ) -> Result<FunctionCode, Skip> {
        let receiver = signature.method.receiver.iter().map(|ty| (ty, "self"));
        let values =
            receiver.chain(signature.arguments.iter().map(|it| (&it.declared, it.name.as_str())));
        let values: Vec<_> = values.filter_map(|(ty, name)| recast(ty, name)).collect();
        let call = self.qualified_call(fake, of, signature, true, &values)?;
        let awaited = || recast(&signature.output, &format!("{call}.await")).unwrap_or_default();
        let body = match signature.timing {
            Timing::AsyncFn => awaited(),
            Timing::BoxedAsyncFn { .. } if signature.output.mentions_self() => {
                format!("Box::pin(async move {{ {} }})", awaited())
            }
            _ => recast(&signature.output, &call).unwrap_or_default(),
        };
        Ok(FunctionCode {
            cfg: cfg(signature.gates()),
            signature: self.declaration(&signature.method, |_| false)?,
            body,
        })
    }
}
