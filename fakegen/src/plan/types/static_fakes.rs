//! Objects that can be given borrows, and whose fakes would take those for `'static`.
//!
//! The dummy of a `Box<dyn Sink<&'a str>>` could only be a `FakeSink<&'static str>`. That is sound if
//! none of the user's code ever gets the fake, or what it is given, under the `'static` type.

use super::checks::takes_borrows;
use super::{Making, RecipeContext};
use crate::model::{Lifetime, Method, Mutability, Origin, Path, Type};
use crate::plan::solve::{elided_wholly, mentions_static};
use crate::plan::{DEBUG, DISPLAY, ITERATOR, PlanWorld, unit};

/// What a call whose result may borrow does for the dummy of such an object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StaticFake {
    /// It makes a fake to which no test can give a rule.
    Unseen,
    /// It fails with a message.
    Refused,
}

impl StaticFake {
    /// Nothing for any other type than such an object.
    pub(super) fn of(site: RecipeContext, ty: &Type, making: &Making) -> Option<Self> {
        let Making::Object(way) = making else { return None };
        let (world, fake) = (site.world(), &way.parts.first()?.ty);
        let outline = site.fakes.outlines.outline(fake.fake()?).ok()?;
        let is_for_static = !elided_wholly(fake).lifetimes().is_empty()
            || outline.family.all.iter().any(|of| mentions_static(&of.as_type()));
        if !is_for_static || !takes_borrows(world, ty) {
            return None;
        }
        let is_exposed = !outline.family.suppliers.is_empty()
            || ty.any(&mut |part| {
                let Type::Dyn(bounds) = part else { return false };
                world.with_supertraits(bounds).iter().any(|of| exposes(world, of))
            });
        Some(if is_exposed { Self::Refused } else { Self::Unseen })
    }
}

/// Whether one of the object's traits may lead to the user's code. Of std's, `Any` and `Error` do.
fn exposes(world: &PlanWorld, of: &Path) -> bool {
    let is_own = |part: &Type| part.path() == Some(of);
    let has_users_argument = of.as_type().any(&mut |part| {
        !is_own(part) && is_the_users(part) && !elided_wholly(part).lifetimes().is_empty()
    });
    if has_users_argument || of.id.origin == Origin::Std {
        let is_harmless = of.is_auto() || [DEBUG, DISPLAY, ITERATOR].iter().any(|it| of.is(it));
        return has_users_argument || !is_harmless;
    }
    let Ok(declared) = world.trait_(&of.id) else { return true };
    !declared.hidden.is_empty() || declared.methods.iter().any(|it| method_exposes(world, it))
}

fn method_exposes(world: &PlanWorld, method: &Method) -> bool {
    let borrow = Type::Ref(Lifetime::Named("'__given".into()), Mutability::Shared, unit().into());
    let filled = |ty: &Type| {
        ty.replacing(&mut |part| {
            matches!(part, Type::Param(_) | Type::Projection(_)).then(|| borrow.clone())
        })
    };
    // The fake would run that type's `Clone` or `Debug`, which may be for `'static` alone.
    let has_users_type = |ty: &Type| {
        let is_named = |lifetime: &Lifetime| *lifetime != Lifetime::Elided;
        filled(ty).any(&mut |part| is_the_users(part) && part.lifetimes().iter().any(is_named))
    };
    let output = filled(&method.output);
    method.params.iter().any(|param| has_users_type(&param.ty))
        || has_users_type(&method.output)
        // An object may be the fake itself, as with `as_any`, and a cell may be from a factory.
        || output.any(&mut |part| matches!(part, Type::Dyn(_)))
        || takes_borrows(world, &output)
}

fn is_the_users(ty: &Type) -> bool {
    match ty {
        Type::Named(path) => path.id.origin != Origin::Std,
        other => matches!(other, Type::Dyn(_)),
    }
}
