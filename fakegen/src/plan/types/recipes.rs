//! How a value of a type is made, as a dummy or by a fixture.

use super::checks::{is_made_for_static_alone, takes_borrows};
use super::real_values::{holds_real_value, is_doubled};
use super::static_fakes::StaticFake;
use super::{
    Outcome, Reference, Repetition, TypeChecks, UsedImpl, as_data, as_object_pointer, as_structure,
};
use crate::model::{ItemId, Lifetime, Mutability, Origin, Projection, Type};
use crate::plan::borrows::{Hold, Intake};
use crate::plan::fakes::Fakes;
use crate::plan::outlines::Outlines;
use crate::plan::solve::{Openness, Scope, Solver, Truth, elided, elided_wholly};
use crate::plan::{Cfgs, Literal, Part, PlanWorld, RESULT, bare};

/// How deep a type may nest, which ends a type that holds a larger version of itself.
const DEEPEST: usize = 12;
/// How far recipes for types with parameters are written out, as each use has its own copy.
const DEEPEST_INLINE: usize = 6;

pub(crate) struct Recipe {
    pub ty: Type,
    pub openness: Openness,
    pub making: Making,
    /// If not, the compiler is spared the type's `Clone`.
    pub may_be_cloned: bool,
    /// If not, its `Default` would make a real value of a doubled struct.
    pub may_use_default: bool,
    /// Present for an object whose fake would take a borrow for `'static`.
    pub static_fake: Option<StaticFake>,
    pub checks: TypeChecks,
}

pub(crate) enum Making {
    /// By the runtime alone, as a number or a `Duration` is.
    BuiltIn,
    /// Looked up when the type is known. With the recipe of what it is likely to be.
    Parameter(Option<Reference<Recipe>>),
    /// By its `Default`, or else in the first of these ways that ends.
    Data(Vec<Way>),
    /// Only by its `Default`, as it is a type "which .."
    Lacks(&'static str),
    /// In no way: what its `Default` or `new` makes is `'static`, and may be shared.
    Refused,
    Fake,
    /// From some number of one part.
    Repeated(Repetition, Ingredient),
    /// A wrapper or a tuple.
    Structure(Way),
    /// A pointer to a trait object.
    Object(Way),
    /// A pointer to an iterator object, which a fixture fills.
    Sequence(Way),
}

/// One way to build a value.
pub(crate) struct Way {
    pub parts: Vec<Ingredient>,
    pub build: Build,
}

/// A value that another is built from.
pub(crate) struct Ingredient {
    /// Of its field or parameter, or else empty.
    pub name: String,
    pub ty: Type,
    pub recipe: Reference<Recipe>,
}

/// What is done with the parts of a way.
pub(crate) enum Build {
    Literal(Literal),
    /// The type's `new`, and for each part whether that leaves its type open.
    New {
        outcome: Outcome,
        is_generic: Vec<bool>,
        cfgs: Cfgs,
    },
    Tuple,
    /// A function or a variant of std or of the runtime, which says what type it takes.
    Call(ItemId),
    /// A function that takes many types, such as `Into::into`.
    Convert(ItemId),
    /// A reference to the leaked part or, with a mutability, to what that derefs to.
    Leak(Option<Mutability>),
    /// The part behind the pointer that this function makes, as a trait object.
    Object(ItemId),
    /// A closure that ignores its arguments, perhaps given to the function that makes a pointer.
    Closure {
        pointer: Option<ItemId>,
        inputs: usize,
        result: Option<Reference<Recipe>>,
        /// Whether its caller can put a borrow in its result, so that no factory may make that.
        result_takes_borrows: bool,
    },
}

impl Way {
    /// Under which it can be written.
    pub fn cfgs(&self) -> Cfgs {
        match &self.build {
            Build::Literal(Literal { cfgs, .. }) | Build::New { cfgs, .. } => cfgs.clone(),
            _ => Cfgs::new(),
        }
    }
}

impl Recipe {
    /// Whether it tells the runtime how to make an `Err`, so that a call can be failed.
    pub fn is_result(&self) -> bool {
        self.ty.in_std().is_some_and(|(path, _)| path == RESULT)
    }

    pub fn ways(&self) -> &[Way] {
        match &self.making {
            Making::Data(ways) => ways,
            Making::Structure(way) | Making::Object(way) | Making::Sequence(way) => {
                std::slice::from_ref(way)
            }
            _ => &[],
        }
    }

    /// The recipes that this one uses, each with the `cfg`s under which it does.
    pub fn references(&self) -> Vec<(&Reference<Recipe>, Cfgs)> {
        let mut all = match &self.making {
            Making::Parameter(Some(likely)) => vec![(likely, Cfgs::new())],
            Making::Repeated(_, item) => vec![(&item.recipe, Cfgs::new())],
            _ => Vec::new(),
        };
        for way in self.ways() {
            all.extend(way.parts.iter().map(|it| (&it.recipe, way.cfgs())));
            if let Build::Closure { result: Some(result), .. } = &way.build {
                all.push((result, Cfgs::new()));
            }
        }
        all
    }
}

/// Where a recipe is written.
#[derive(Clone, Copy)]
pub(crate) struct RecipeContext<'a> {
    pub fakes: &'a Fakes<'a>,
    pub scope: &'a Scope,
    /// Whether the compiler refused the full form of the item around it.
    pub is_plain: bool,
    /// The types whose recipes it is written inside.
    pub open: &'a [Type],
}

impl<'a> RecipeContext<'a> {
    pub fn world(self) -> &'a PlanWorld<'a> {
        self.fakes.outlines.world
    }

    pub fn solver(self) -> &'a Solver<'a> {
        self.fakes.outlines.solver
    }

    /// Nothing for a type that can have no recipe here.
    pub fn ingredient(self, name: &str, ty: &Type) -> Option<Ingredient> {
        let is_usable =
            can_be_part(self.solver(), ty, self.scope) && admits_recipe(self.fakes.outlines, ty);
        is_usable.then(|| Ingredient {
            name: bare(name).into(),
            ty: ty.clone(),
            recipe: recipe_of(self, ty),
        })
    }
}

pub(crate) fn admits_recipe(outlines: &Outlines, ty: &Type) -> bool {
    outlines.world.can_name(ty)
        && outlines.selection.fallbacks.admit(&Part::recipe(outlines.world, ty)).is_ok()
}

/// The recipe of a sized type that the fakes can name.
pub(crate) fn recipe_of(site: RecipeContext, ty: &Type) -> Reference<Recipe> {
    match ty.params().is_empty() {
        true => Reference::Shared(ty.with_static_lifetimes()),
        false => Reference::Inline(plan_recipe(site, &elided(ty)).into()),
    }
}

pub(crate) fn plan_recipe(site: RecipeContext, ty: &Type) -> Recipe {
    let is_too_deep =
        site.open.contains(ty) || site.open.len() > DEEPEST_INLINE || nesting(ty) > DEEPEST;
    let inside = RecipeContext { open: &[site.open, std::slice::from_ref(ty)].concat(), ..site };
    let making = match ty.peeled() {
        Type::Param(name) => {
            Making::Parameter(site.scope.defaults.get(name).map(|it| recipe_of(site, it)))
        }
        Type::Projection(_) if !ty.params().is_empty() => Making::Parameter(None),
        _ if is_built_in(ty) => Making::BuiltIn,
        _ if is_doubled(site, ty) => {
            Making::Lacks("has a double, so a fake never makes the real thing")
        }
        _ if is_made_for_static_alone(site, ty) => Making::Refused,
        _ if site.is_plain => Making::Data(Vec::new()),
        _ if is_too_deep => Making::Lacks("nests too deep to follow"),
        _ if ty.fake().is_some() => Making::Fake,
        _ => as_object_pointer(inside, ty)
            .or_else(|| as_structure(inside, ty))
            .unwrap_or_else(|| as_data(inside, ty)),
    };
    let checks = match making {
        Making::Data(_) | Making::Lacks(_) if !site.is_plain && takes_borrows(site.world(), ty) => {
            let checks = TypeChecks::of(site.world(), &elided_wholly(ty), vec![UsedImpl::Default]);
            TypeChecks { covariant: Vec::new(), ..checks }
        }
        _ => TypeChecks::default(),
    };
    let openness = match site.scope.openness(ty) {
        // By its key, `(T, Lease<'a>)` would find the recipe of `(u8, Lease<'static>)`.
        Openness::Generic if Intake::trusting(site.world()).takes_any(ty, Hold::Alone) => {
            Openness::GenericBorrowing
        }
        other => other,
    };
    Recipe {
        ty: ty.clone(),
        openness,
        static_fake: StaticFake::of(site, ty, &making),
        making,
        may_be_cloned: true,
        may_use_default: !holds_real_value(site, ty, 0),
        checks,
    }
}

/// Whether it is of std and has no part that a recipe could tell the runtime of.
fn is_built_in(ty: &Type) -> bool {
    match ty.peeled() {
        Type::Primitive(_) => true,
        Type::Ref(Lifetime::Static, Mutability::Shared, target) => target.is_primitive("str"),
        Type::Named(path) => path.id.origin == Origin::Std && path.args.is_empty(),
        other => other.is_unit(),
    }
}

fn nesting(ty: &Type) -> usize {
    let inner: Vec<&Type> = match ty.peeled() {
        Type::Named(path) => path.types().collect(),
        Type::Tuple(parts) => parts.iter().collect(),
        Type::Slice(it) | Type::Array(it, _) | Type::Ref(_, _, it) => vec![it],
        _ => Vec::new(),
    };
    1 + inner.into_iter().map(nesting).max().unwrap_or(0)
}

pub(crate) fn can_be_part(solver: &Solver, ty: &Type, scope: &Scope) -> bool {
    // A projection in a field may rest on bounds that the recipe's scope lacks.
    let is_proven = |it: &Projection| {
        it.of.as_ref().is_some_and(|of| solver.holds(&it.base, of, &scope.predicates) == Truth::Yes)
    };
    let is_vague = ty.any(&mut |it| match it {
        Type::Never | Type::Implementor | Type::Impl(_) => true,
        Type::Projection(own) => !it.params().is_empty() && !is_proven(own),
        _ => false,
    });
    !is_vague && solver.world.can_name(ty) && solver.world.is_sized(ty, &scope.predicates)
}
