//! The types of a method of `call_to(..)`, which say what its constraints and closures get.
//!
//! A closure must work for every lifetime, so a form leaves them open: `'ret` is the one that the
//! result shares with arguments, `'arg` that of an argument's outer reference, `'inner` any other.
//! Where taking two for one would let a closure move a borrow between them, each further one gets
//! a spare name.

use super::Base;
use super::{Mapping, Outside, Signature};
use crate::model::{Bound, Lifetime, Mutability, Origin, Predicate, Projection, Type};
use crate::plan::borrows::{Hold, Intake, each_lifetime_named, implied_bounds};
use crate::plan::solve::{all_static, merged};
use crate::plan::{BOX, PlanWorld, Relife, SIZED, VEC};

/// The lifetime that a closure's result shares with its arguments.
pub(super) const RET: &str = "'ret";
/// The spare lifetimes of the runtime's `Form`.
const SPARE: [&str; 4] = ["'x1", "'x2", "'x3", "'x4"];

pub(crate) struct Forms {
    pub arguments: Vec<ArgumentForm>,
    pub result: Form,
    /// What the method's type parameters must meet.
    pub predicates: Vec<Predicate>,
    /// The lifetime of the signature that `'ret` stands for in the result.
    pub shared: Option<Lifetime>,
    /// Whether some lifetime could not be left open, so that no closure is safe.
    pub hides_lifetime: bool,
    /// Whether a predicate, which sees all of an argument's lifetimes as one, could mix them.
    pub predicate_could_mix: bool,
}

pub(crate) struct ArgumentForm {
    /// What a constraint is about: the type without its outer reference, at `'static`.
    pub subject: Type,
    /// The subject at `'inner`, if it borrows.
    pub seen: Option<Type>,
    pub form: Form,
    /// Whether it is a `&mut` that a closure could keep, and so only one closure may have.
    pub is_unique: bool,
}

pub(crate) enum Form {
    Own(Type),
    /// A reference to a type that does not borrow.
    Ref(Mutability, Type),
    /// A result that is lent from this type.
    Lends(Type),
    /// Any other type. For an argument, with its subject at `'inner`.
    Borrows(Type, Option<Type>),
}

impl ArgumentForm {
    /// Whether it is a list of `&str`, whose expected value the runtime can copy.
    pub fn is_list_of_strings(&self) -> bool {
        let item = match self.seen.as_ref().map(Type::peeled) {
            Some(Type::Slice(item)) => Some(&**item),
            seen => seen.and_then(|it| it.inside(VEC)),
        };
        item.is_some_and(|it| {
            matches!(it.peeled(), Type::Ref(_, Mutability::Shared, text) if text.is_primitive("str"))
        })
    }
}

fn named(name: &str) -> Lifetime {
    Lifetime::Named(name.into())
}

/// A projection without the arguments of its associated type.
fn head(ty: &Type) -> Option<Type> {
    let Type::Projection(own) = ty else { return None };
    Some(Type::Projection(Projection { args: Vec::new(), ..(**own).clone() }.into()))
}

/// Gives the lifetimes of one method their names in its forms.
struct Opener<'a> {
    intake: Intake<'a>,
    spare: std::slice::Iter<'static, &'static str>,
    hides_lifetime: bool,
    predicate_could_mix: bool,
}

impl Opener<'_> {
    fn spare(&mut self) -> Lifetime {
        let next = self.spare.next();
        self.hides_lifetime |= next.is_none();
        next.map_or(Lifetime::Static, |it| named(it))
    }

    /// A projection needs a bound for each lifetime of its trait, and the method has bounds for
    /// one only. So those stay `'static`, and only the associated type's own are opened.
    fn open(&mut self, ty: &Type, lifetime: &dyn Fn(&Lifetime) -> Lifetime) -> Type {
        let closed = ty.replacing(&mut |it| {
            let is_closed = it.any(&mut |it| head(it).is_some_and(|it| !it.lifetimes().is_empty()));
            self.hides_lifetime |= is_closed;
            match (it, head(it).map(|it| it.with_static_lifetimes())) {
                (Type::Projection(own), Some(Type::Projection(head))) => {
                    Some(Type::Projection(Projection { args: own.args.clone(), ..*head }.into()))
                }
                // It is written with its own arguments, which do not show where each one goes.
                (Type::Alias(..), _) if is_closed => Some(it.with_static_lifetimes()),
                _ => None,
            }
        });
        closed.with_lifetimes(&mut |it| lifetime(it))
    }

    /// `given` is the result with the lifetimes that its lent parts have in the signature.
    fn result(
        &mut self,
        (outside, given): (&Type, &Type),
        output: &Type,
        (shared, borrows_argument): (Option<&Lifetime>, bool),
    ) -> Type {
        // What a stub makes as `'static` must not be a place that takes in shorter borrows. If the
        // result can be a `&mut` into an argument, that place is the caller's too.
        let hold = |it: &Lifetime| match borrows_argument && Some(it) != shared {
            true => Hold::Moved,
            false => Hold::Alone,
        };
        let mut intakes = output.lifetimes();
        intakes.retain(|it| self.intake.takes(output, it, hold(it)));
        let is_lent = |it: &Lifetime| {
            let count = |ty: &Type| ty.lifetimes().iter().filter(|own| *own == it).count();
            count(given) > count(outside)
        };
        // `Cow<'static, [&'ret str]>` would tell a closure that `'ret` is `'static`. So whatever
        // an open lifetime is implied to outlive is left open too.
        let bounds = implied_bounds(self.intake.world, outside);
        let mut open = intakes.clone();
        open.extend(shared.filter(|_| borrows_argument).cloned());
        let mut others = Vec::new();
        while let Some(bound) = bounds.iter().find(|bound| {
            let is_closed = bound.shorter != Lifetime::Static && !open.contains(&bound.shorter);
            is_closed && open.contains(&bound.longer)
        }) {
            open.push(bound.shorter.clone());
            others.push(bound.shorter.clone());
        }
        let mut names: Vec<(Lifetime, Lifetime)> = Vec::new();
        for lifetime in
            intakes.iter().chain(&others).filter(|it| Some(*it) != shared || is_lent(it))
        {
            if !names.iter().any(|(known, _)| known == lifetime) {
                names.push((lifetime.clone(), self.spare()));
            }
        }
        let hid = self.hides_lifetime;
        let result = self.open(if names.is_empty() { outside } else { given }, &|it| {
            let own = names.iter().find(|(known, _)| known == it).map(|(_, name)| name.clone());
            let is_shared = Some(it) == shared && (names.is_empty() || !is_lent(it));
            own.unwrap_or(if is_shared { named(RET) } else { Lifetime::Static })
        });
        self.hides_lifetime = hid || (self.hides_lifetime && !intakes.is_empty());
        result
    }

    fn argument(
        &mut self,
        ty: &Type,
        shared: Option<&Lifetime>,
        result_leaks: bool,
    ) -> ArgumentForm {
        let world = self.intake.world;
        let subject = ty.referent().with_static_lifetimes();
        let seen = self.open(&world.explicit(ty.referent()), &|_| named("'inner"));
        let borrows = !seen.lifetimes().is_empty();

        let whole = each_lifetime_named(ty, shared);
        let (target, all) = (whole.referent(), distinct_lifetimes(whole.referent()));
        // The first lifetime of `(&'static &'a str, &str)` is `'static`, and the second is not.
        let implies_static =
            implied_bounds(world, target).iter().any(|bound| bound.shorter == Lifetime::Static);
        self.predicate_could_mix |= self.lifetimes_seen_as_one(ty.referent()) > 1
            && (implies_static || self.intake.takes_any(target, Hold::Shared));
        let mut names: Vec<(&Lifetime, Lifetime)> = Vec::new();
        if implies_static
            || self.intake.takes_any(&whole, Hold::Moved)
            || shared.is_some_and(|it| all.contains(it))
        {
            let others = all.iter().filter(|it| Some(*it) != shared).skip(1);
            names.extend(others.map(|it| (it, self.spare())));
        }
        let inner = self.open(target, &|it| match names.iter().find(|(known, _)| *known == it) {
            Some((_, name)) => name.clone(),
            None => named(if Some(it) == shared { RET } else { "'inner" }),
        });

        let passed = |ty| Form::Borrows(ty, Some(seen.clone()));
        let (form, is_unique) = match ty.peeled() {
            Type::Ref(lifetime, mutability, _) => {
                let at = |lifetime| passed(Type::Ref(lifetime, *mutability, inner.clone().into()));
                let is_mut = *mutability == Mutability::Mutable;
                match lifetime {
                    Lifetime::Static => (at(Lifetime::Static), is_mut),
                    _ if Some(lifetime) == shared => (at(named(RET)), is_mut && result_leaks),
                    _ if borrows => (at(named("'arg")), false),
                    _ => (Form::Ref(*mutability, subject.clone()), false),
                }
            }
            _ if borrows => (passed(inner), false),
            _ => (Form::Own(subject.clone()), false),
        };
        ArgumentForm { subject, seen: borrows.then_some(seen), form, is_unique }
    }

    /// How many lifetimes a predicate sees as one in its subject.
    ///
    /// The `'b` of a `dyn Trait + 'b` counts too, as whoever owns the object can store it where a
    /// `'b` is wanted. But a predicate gets only a short shared borrow of an object that is its whole
    /// subject, or is in a `Box`. All that it can do with that is call methods, and a method can
    /// rely on `'b` only by a bound such as `where Self: 'c`.
    fn lifetimes_seen_as_one(&self, subject: &Type) -> usize {
        let world = self.intake.world;
        let subject = world.explicit(subject);
        let subject = match subject.inside(BOX).unwrap_or(&subject).peeled() {
            Type::Dyn(bounds) if !has_method_for_long_lived_self(world, bounds) => {
                let traits = bounds.iter().filter(|bound| !matches!(bound, Bound::Outlives(_)));
                Type::Dyn(traits.cloned().collect())
            }
            _ => subject.clone(),
        };
        distinct_lifetimes(&each_lifetime_named(&subject, None)).len()
    }
}

fn distinct_lifetimes(ty: &Type) -> Vec<Lifetime> {
    let mut all = Vec::new();
    for lifetime in ty.lifetimes() {
        if !all.contains(&lifetime) {
            all.push(lifetime);
        }
    }
    all
}

/// Whether an object may have a method with a bound such as `where Self: 'c`. Those of std ask
/// for `'static`, which no closure's argument is known to be.
fn has_method_for_long_lived_self(world: &PlanWorld, bounds: &[Bound]) -> bool {
    let bounds_self = |predicate: &Predicate| match predicate {
        Predicate::Type { subject, bounds, .. } => {
            subject.mentions_self()
                && bounds
                    .iter()
                    .any(|bound| !matches!(bound, Bound::Trait { path, .. } if path.is(SIZED)))
        }
        Predicate::Lifetime { .. } => false,
    };
    let family = world.with_supertraits(bounds);
    family.iter().filter(|of| of.id.origin != Origin::Std).any(|of| match world.trait_(&of.id) {
        Ok(declared) => {
            let mut predicates = declared.methods.iter().flat_map(|it| &it.generics.predicates);
            !declared.hidden.is_empty() || predicates.any(bounds_self)
        }
        Err(_) => true,
    })
}

/// `given` is what a rule gives, with the lifetimes that it has in the signature.
pub(crate) fn forms(
    intake: Intake,
    signature: &Signature,
    (outside, given): (&Outside, &Type),
    (returning, base): (&Mapping, Base),
) -> Forms {
    let mut opener =
        Opener { intake, spare: SPARE.iter(), hides_lifetime: false, predicate_could_mix: false };
    let lifetimes = outside.result.lifetimes();
    let shared = lifetimes.iter().find(|it| !signature.is_own(it)).or(lifetimes.first());
    // With no check by the compiler, a closure's result borrows from no argument.
    let shared = shared.filter(|_| intake.trusts_definitions);
    // Whether a closure could put a borrow of that lifetime in an argument, and so keep it. A
    // type with two lifetimes may imply that one outlives the other, so an intake of either counts.
    let result_leaks = shared.is_some_and(|shared| {
        let keeps =
            |ty: &Type| ty.lifetimes().contains(shared) && intake.takes_any(ty, Hold::Moved);
        *shared != Lifetime::Elided && outside.arguments.iter().any(keeps)
    });
    // An answer waits in the future. Where that is a `Reply` of it, the compiler checks that it may.
    let is_reply = *returning == Mapping::Same
        && signature.typed.is_empty()
        && !matches!(base, Base::Real | Base::RealOutOfReach);
    let lent_to_result = shared.filter(|shared| is_reply || signature.future_may_hold(shared));
    let arguments = signature.arguments.iter().zip(&outside.arguments).map(|(argument, ty)| {
        // An elided lifetime is another in an argument if it is `self`'s, or one that we made up.
        let is_apart = signature.borrows_receiver() || argument.erasure.is_some();
        opener.argument(
            ty,
            lent_to_result.filter(|it| **it != Lifetime::Elided || !is_apart),
            result_leaks,
        )
    });
    let arguments: Vec<_> = arguments.collect();
    let borrows_argument = arguments.iter().any(|argument| match &argument.form {
        Form::Borrows(passed, _) => passed.lifetimes().contains(&named(RET)),
        _ => false,
    });
    let result =
        opener.result((&outside.result, given), &signature.output, (shared, borrows_argument));
    let result = match returning {
        _ if !result.lifetimes().is_empty() => Form::Borrows(result, None),
        Mapping::Lend { mutability: Mutability::Shared, .. } => Form::Lends(result),
        _ => Form::Own(result),
    };
    let predicates: Vec<_> =
        outside.predicates.iter().cloned().chain(all_static(&signature.typed)).collect();
    let Opener { hides_lifetime, predicate_could_mix, .. } = opener;
    Forms {
        arguments,
        result,
        predicates: without_lifetimes(&predicates),
        shared: shared.cloned(),
        hides_lifetime,
        predicate_could_mix,
    }
}

/// The same predicates for code that has no lifetime parameters.
pub(crate) fn without_lifetimes(predicates: &[Predicate]) -> Vec<Predicate> {
    let of_types = predicates.iter().filter(|it| matches!(it, Predicate::Type { .. }));
    merged(of_types.map(|it| it.fold(&mut Relife(&mut |_| Lifetime::Static))).collect())
}
