//! The crate's own type aliases, which a test build may resolve to other types than rustdoc did.
//!
//! ```text
//! #[cfg(not(test))] use real::Config;
//! #[cfg(test)]      use testing::Config;
//! pub type ConfigRef<'a> = &'a Config;
//! ```
//!
//! A fake's signature names the alias, and its tables are planned for the target. So the compiler
//! is asked to confirm the target. If it refuses, the fakes are planned again with the alias as a
//! type of which only the name is known.

use crate::model::{FakeId, Method, Origin, Path, Type};
use crate::plan::outlines::Outlines;
use crate::plan::{Part, PlanWorld, Replace, outlives, traits};

/// The aliases of a method that the compiler must confirm. Of those in the result, only one that
/// may borrow needs it, since the runtime checks the rest of a result's type.
pub(super) fn aliases_to_confirm(
    world: &PlanWorld,
    arguments: &[Type],
    result: &Type,
) -> Vec<Type> {
    let mut found = Vec::new();
    let types = arguments.iter().map(|ty| (ty, true)).chain([(result, false)]);
    for (ty, is_argument) in types {
        ty.replacing(&mut |part| {
            let is_needed = own_alias(world, part).is_some_and(|it| is_argument || may_borrow(it));
            found.extend((is_needed && can_be_confirmed(world, part)).then(|| part.clone()));
            None
        });
    }
    found
}

/// Reduces to its name each alias whose target the compiler has not confirmed.
#[derive(Clone, Copy)]
pub(super) struct OpaqueAliases<'a> {
    outlines: &'a Outlines<'a>,
    /// A fake in its plain form has no checks, so none of its aliases is confirmed.
    is_plain: bool,
}

impl<'a> OpaqueAliases<'a> {
    pub fn of(outlines: &'a Outlines<'a>, fake: FakeId) -> Self {
        let is_plain = outlines.selection.fallbacks.is_plain(&Part::Fake(outlines.label(fake)));
        Self { outlines, is_plain }
    }

    pub fn in_argument(self, ty: &Type) -> Type {
        ty.replacing(&mut |part| self.by_name(part))
    }

    pub fn in_result(self, ty: &Type) -> Type {
        ty.replacing(&mut |part| self.by_name(part).filter(|it| !it.lifetimes().is_empty()))
    }

    pub fn in_method(self, method: &Method) -> Method {
        let rest = method.fold(&mut Replace(&mut |part| self.by_name(part)));
        Method { receiver: method.receiver.clone(), output: self.in_result(&method.output), ..rest }
    }

    fn by_name(self, ty: &Type) -> Option<Type> {
        let refused = &self.outlines.selection.fallbacks.refused_aliases;
        let path = own_alias(self.outlines.world, ty)?;
        let is_opaque = self.is_plain || refused.contains(path.id.name());
        is_opaque.then(|| Type::Named(path.fold(&mut Replace(&mut |part| self.by_name(part)))))
    }
}

fn own_alias<'t>(world: &PlanWorld, ty: &'t Type) -> Option<&'t Path> {
    let Type::Alias(path, _) = ty else { return None };
    (path.id.origin == Origin::Subject && world.check_path(path).is_ok()).then_some(path)
}

fn may_borrow(alias: &Path) -> bool {
    !alias.as_type().lifetimes().is_empty()
}

/// Whether the target can be written wherever the alias can, and then means the same.
fn can_be_confirmed(world: &PlanWorld, alias: &Type) -> bool {
    let Type::Alias(path, target) = alias else { return false };
    let mut is_conditional = false;
    target.replacing(&mut |part| {
        let (Type::Named(path) | Type::Alias(path, _)) = part else { return None };
        is_conditional |= world.import(&path.id).is_ok_and(|import| !import.cfgs.is_empty());
        None
    });
    // The lifetime that a `dyn Trait` leaves out depends on where it is written, and on the trait.
    let mut may_change_lifetime = path.types().any(|argument| matches!(argument, Type::Dyn(_)));
    target.replacing(&mut |part| {
        may_change_lifetime |= match (part, part.peeled()) {
            (Type::Alias(inner, _), Type::Dyn(_)) => world.check_path(inner).is_err(),
            (Type::Dyn(bounds), _) => {
                outlives(bounds).next().is_none() && traits(bounds).any(Path::has_lifetime_argument)
            }
            _ => false,
        };
        None
    });
    !is_conditional
        && !may_change_lifetime
        && world.can_name(target)
        && !alias.any(&mut |part| matches!(part, Type::Projection(_) | Type::Impl(_)))
        && !path.as_type().has_impl_trait()
}
