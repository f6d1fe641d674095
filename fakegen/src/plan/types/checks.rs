//! What is assumed of a type that has a lifetime, and what the compiler is asked to confirm of it.

use super::RecipeContext;
use crate::model::{Constructor, ItemId, Lifetime, Origin, Path, Predicate, Type};
use crate::plan::borrows::{
    Hold, Intake, covariant_parts, relies_on_static, repeats_a_lifetime, static_sensitive,
};
use crate::plan::solve::{elided_wholly, mentions_static};
use crate::plan::{PlanWorld, bound, traits, unit};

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
        // The `Default` of a wrapper such as `LazyCell<Lease<'a>>` runs that of the user's type.
        let is_the_users = |part: &Type| {
            part.path().is_some_and(|it| it.id.origin != Origin::Std && !it.id.is_generated())
                && takes_borrows(site.world(), part)
        };
        return site.is_plain && ty.any(&mut |part| is_the_users(part));
    };
    let world = site.world();
    let names_static = |ty: &Type| mentions_static(ty) || repeats_a_lifetime(ty);
    let holds_for_static = |of: &Path| {
        path.types().any(|argument| relies_on_static(world, &elided_wholly(argument), &of.id))
    };
    let is_for_static = |Constructor { generics, self_type, function }: &Constructor| {
        let mut predicates = generics.predicates.iter().chain(&function.generics.predicates);
        let is_made = |part: &Type| part.path().is_some_and(|made| made.id == path.id);
        let around_result = function.output.replacing(&mut |part| is_made(part).then(unit));
        names_static(self_type)
            || function.output.any(&mut |part| is_made(part) && names_static(part))
            || function.params.iter().any(|param| may_imply_a_bound(world, &param.ty))
            || may_imply_a_bound(world, &around_result)
            || predicates.any(|predicate| match predicate {
                Predicate::Lifetime { .. } => true,
                Predicate::Type { subject, bounds, .. } => {
                    let mut of_function = function.generics.params.iter();
                    let is_of_function = of_function.any(|it| subject.mentions(&it.name));
                    let asked = Type::Impl(traits(bounds).cloned().map(bound).collect());
                    has_named_lifetime(subject)
                        || has_named_lifetime(&asked)
                        || (!is_of_function
                            && (world.imply_static(bounds) || traits(bounds).any(holds_for_static)))
                }
            })
    };
    let definition = world.definition(&path.id);
    takes_borrows(world, ty)
        && (site.is_plain
            || relies_on_static(world, &elided_wholly(ty), &ItemId::std("std::default::Default"))
            || definition.iter().flat_map(|it| &it.constructors).any(is_for_static))
}

fn has_named_lifetime(ty: &Type) -> bool {
    ty.lifetimes().iter().any(|lifetime| *lifetime != Lifetime::Elided)
}

/// Whether a function with this type in its signature may assume something of its lifetimes, as
/// `&'b &'a str` says that `'a: 'b`. A type with one lifetime and no bound says nothing.
fn may_imply_a_bound(world: &PlanWorld, ty: &Type) -> bool {
    let named = Vec::from_iter(ty.lifetimes().into_iter().filter(|it| *it != Lifetime::Elided));
    let is_bounded = |part: &Type| match part {
        Type::Named(path) if path.id.origin != Origin::Std => {
            world.definition(&path.id).is_none_or(|it| !it.generics.predicates.is_empty())
        }
        other => matches!(other, Type::Impl(_) | Type::Projection(_)),
    };
    let may_borrow = |part: &Type| has_named_lifetime(part) || !part.params().is_empty();
    named.iter().any(|lifetime| *lifetime != named[0])
        || (may_borrow(ty) && mentions_static(ty))
        || ty.any(&mut |part| has_named_lifetime(part) && is_bounded(part))
}
