//! What is assumed of a type that has a lifetime, and what the compiler is asked to confirm of it.

use super::RecipeContext;
use crate::model::{Constructor, ItemId, Lifetime, Origin, Path, Predicate, Type};
use crate::plan::borrows::{
    Hold, Intake, covariant_parts, relies_on_static, repeats_a_lifetime, static_sensitive,
};
use crate::plan::solve::elided_wholly;
use crate::plan::{PlanWorld, traits};

/// A lifetime for which a check is made. No signature has it, as each is written on its own.
fn any_lifetime(index: usize) -> Lifetime {
    Lifetime::Named(if index == 0 { "'__any".into() } else { format!("'__any{index}") })
}

/// The assumptions behind a table or a recipe. Each is a compile error in the fakes if it is false.
#[derive(Default)]
pub(crate) struct TypeChecks {
    /// The type, and the traits whose impls must hold for all its lifetimes if it has them.
    pub impls: Option<(Type, Vec<UsedImpl>)>,
    pub covariant: Vec<Type>,
}

/// A trait whose impl the runtime runs on a value as if its lifetimes were `'static`.
#[derive(Clone, Copy)]
pub(crate) enum UsedImpl {
    /// Also `Clone`, which implies it.
    ToOwned,
    Debug,
    Default,
    Deref,
    Display,
    Error,
    Hash,
    PartialEq,
    PartialOrd,
}

impl TypeChecks {
    pub fn of(world: &PlanWorld, ty: &Type, used: Vec<UsedImpl>) -> Self {
        let open = static_sensitive(world, ty, any_lifetime);
        Self { impls: open.map(|ty| (ty, used)), covariant: covariant_parts(world, ty) }
    }
}

/// Whether the caller of a method can put a borrow in a result that the recipe of `ty` has made. A
/// recipe is for `'static`, and also serves results that borrow.
pub(super) fn takes_borrows(world: &PlanWorld, ty: &Type) -> bool {
    Intake::trusting(world).takes_any(&elided_wholly(ty), Hold::Alone)
}

/// Whether it takes in borrows, and has a `Default` or a `new` that may be for `'static` alone. Such
/// a function could keep a way to the value that it makes.
pub(super) fn is_made_for_static_alone(site: RecipeContext, ty: &Type) -> bool {
    let Some(path) = ty.path().filter(|it| it.id.origin != Origin::Std && !it.id.is_generated())
    else {
        return false;
    };
    let world = site.world();
    let names_static = |ty: &Type| {
        elided_wholly(ty).lifetimes().len() > ty.lifetimes().len() || repeats_a_lifetime(ty)
    };
    let holds_for_static = |of: &Path| {
        path.types().any(|argument| relies_on_static(world, &elided_wholly(argument), &of.id))
    };
    let is_for_static = |Constructor { generics, self_type, function }: &Constructor| {
        let mut predicates = generics.predicates.iter().chain(&function.generics.predicates);
        names_static(self_type)
            || function.output.any(&mut |part| {
                part.path().is_some_and(|made| made.id == path.id) && names_static(part)
            })
            || predicates.any(|predicate| match predicate {
                Predicate::Lifetime { outlives, .. } => outlives.contains(&Lifetime::Static),
                Predicate::Type { subject, bounds, .. } => {
                    let mut of_function = function.generics.params.iter();
                    (world.imply_static(bounds) || traits(bounds).any(holds_for_static))
                        && !of_function.any(|it| subject.mentions(&it.name))
                }
            })
    };
    let definition = world.definition(&path.id);
    takes_borrows(world, ty)
        && (site.is_plain
            || relies_on_static(world, &elided_wholly(ty), &ItemId::std("std::default::Default"))
            || definition.iter().flat_map(|it| &it.constructors).any(is_for_static))
}
