//! The crate's own type aliases, which a test build may resolve to other types than rustdoc did.
//!
//! ```text
//! #[cfg(not(test))] use real::Config;
//! #[cfg(test)]      use testing::Config;
//! pub type ConfigRef<'a> = &'a Config;
//! ```
//!
//! A fake's signature names the alias, and its tables are planned for the target. So the compiler
//! is asked to confirm the target. If it refuses, the fake is planned again with the alias as a
//! type of which only the name is known.

use crate::model::{Method, Origin, Path, Type};
use crate::plan::{PlanWorld, Replace};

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

/// The method with each such alias reduced to its name.
pub(super) fn with_opaque_aliases(world: &PlanWorld, method: &Method) -> Method {
    let by_name = |path: &Path| Type::Named(path.clone());
    let output = method
        .output
        .replacing(&mut |part| own_alias(world, part).filter(|it| may_borrow(it)).map(by_name));
    let receiver = method.receiver.clone();
    let rest = method.fold(&mut Replace(&mut |part| own_alias(world, part).map(by_name)));
    Method { receiver, output, ..rest }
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
    // The lifetime of a bare `dyn Trait` depends on where it is written.
    !is_conditional
        && world.can_name(target)
        && !path.types().any(|argument| matches!(argument, Type::Dyn(_)))
        && !alias.any(&mut |part| matches!(part, Type::Projection(_) | Type::Impl(_)))
        && !path.as_type().has_impl_trait()
}
