//! Finds a type that meets some bounds: a plain one of std where that will do, or else a fake.

use super::family::filled;
use super::pointers::function_pointer;
use crate::model::*;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::solve::bounds_on;
use crate::plan::types::Scope;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::plan) enum Purpose {
    /// For what is put behind a `dyn`, so no box.
    Object,
    AssociatedType,
    /// For an `impl Trait` result, which a test gives in full.
    Result,
}

impl Planner<'_> {
    /// `Self` in the bounds is the type sought.
    pub(in crate::plan) fn witness(
        &mut self,
        bounds: &[Bound],
        scope: &Scope,
        purpose: Purpose,
    ) -> Option<Type> {
        let mut distinct: Vec<Bound> = Vec::new();
        for bound in bounds {
            if matches!(bound, Bound::Trait { path, .. } if !path.is(SIZED))
                && !distinct.contains(bound)
            {
                distinct.push(bound.clone());
            }
        }
        // A type inside the bounds is known only by bounds of its own.
        let mut is_lost = false;
        let bounds: Vec<_> = distinct
            .iter()
            .map(|bound| {
                bound.fold(&mut Replace(&mut |ty| {
                    let Type::Impl(inner) = ty else { return None };
                    let inner = self.witness(inner, scope, purpose);
                    is_lost |= inner.is_none();
                    inner
                }))
            })
            .collect();
        if is_lost {
            return None;
        }
        self.list(&bounds, scope)
            .or_else(|| self.of_std(&bounds, scope, purpose))
            .or_else(|| self.faked(&bounds, scope))
            .or_else(|| self.boxed(&bounds).filter(|_| purpose != Purpose::Object))
            .or_else(|| function_pointer(&bounds))
            .or_else(|| self.smart_pointer(&bounds, scope))
            .or_else(|| self.implementor(&bounds, scope))
    }

    fn of_std(&mut self, bounds: &[Bound], scope: &Scope, purpose: Purpose) -> Option<Type> {
        let mut candidates = vec![
            std_type(STRING, []),
            Type::Primitive("u64".into()),
            std_type("std::io::Error", []),
        ];
        if traits(bounds).all(|it| it.is_auto() || it.is("std::any::Any")) {
            candidates.insert(0, unit());
        }
        // Every type converts from and to itself.
        let conversions =
            traits(bounds).filter(|it| it.is("std::convert::From") || it.is("std::convert::Into"));
        let is_plain =
            |it: &&Type| it.params().is_empty() && it.lifetimes().is_empty() && !it.mentions_self();
        candidates.extend(conversions.filter_map(|it| it.types().next()).filter(is_plain).cloned());
        let is_std = traits(bounds).all(|it| it.id.origin == Origin::Std);
        if let Some(plain) = candidates.into_iter().find(|ty| is_std && self.meets(ty, bounds, &[]))
        {
            return Some(plain);
        }
        let is_main = |it: &&Path| {
            it.is(FUTURE)
                || (it.id.origin == Origin::Std
                    && it.id.name().ends_with("Iterator")
                    && it.id.name() != "FromIterator")
        };
        let main: Vec<_> = traits(bounds).filter(is_main).collect();
        let others: Vec<_> = traits(bounds).filter(|it| !is_main(it)).cloned().map(bound).collect();
        let name = if main.first()?.is(FUTURE) { "Output" } else { "Item" };
        let mut item = None;
        for binding in main.iter().flat_map(|it| &it.bindings) {
            match &binding.kind {
                BindingKind::Equals(ty) if binding.name == name => item = Some(ty.clone()),
                BindingKind::Bounded(own) if binding.name == name => {
                    item = Some(self.witness(own, scope, purpose)?)
                }
                _ => return None,
            }
        }
        let item = item.unwrap_or_else(unit);
        if item.mentions_self() || main.iter().any(|it| it.is(FUTURE) != (name == "Output")) {
            return None;
        }
        if name == "Output" {
            return traits(&others)
                .all(|it| it.is(SEND) || it.is(SYNC) || it.is(UNPIN) || it.is(DEBUG))
                .then(|| runtime_type("Reply", [item]));
        }
        let plain = std_type("std::vec::IntoIter", [item.clone()]);
        if self.meets(&plain, &others, &scope.predicates) {
            return Some(plain);
        }
        traits(&others)
            .all(|it| it.is(SEND) || it.is(SYNC) || it.is(UNPIN) || it.is(DEBUG))
            .then(|| runtime_type("Items", [item]))
    }

    /// A box of the trait's object, where the trait is implemented for one.
    fn boxed(&self, bounds: &[Bound]) -> Option<Type> {
        let main: Vec<_> = traits(bounds).filter(|it| !it.is_auto()).collect();
        let [main] = main.as_slice() else { return None };
        if !self.is_object(main) || main.as_type().mentions_self() {
            return None;
        }
        let mut object: Vec<_> = bounds
            .iter()
            .filter(|it| traits(std::slice::from_ref(it)).all(|it| !it.is(UNPIN)))
            .cloned()
            .collect();
        object.sort_by_key(|it| traits(std::slice::from_ref(it)).all(Path::is_auto));
        object.extend(main.as_type().lifetimes().into_iter().take(1).map(Bound::Outlives));
        let boxed = std_type(BOX, [Type::Dyn(object)]);
        let wraps = |outer: &str| {
            // `impl PartialEq for Box<T>` says nothing of `PartialEq<u8>`.
            let is_general = |it: &&Impl| {
                it.of.types().count() >= main.types().count()
                    && it
                        .of
                        .types()
                        .zip(main.types())
                        .all(|(own, asked)| own == asked || matches!(own, Type::Param(_)))
            };
            self.world.impls_of(&main.id).iter().filter(is_general).any(|it| {
                let inner = it.self_type.inside(outer);
                inner.is_some_and(|inner| {
                    let predicates = &it.generics.predicates;
                    let asks_it = traits(&bounds_on(inner, predicates)).any(|it| it.id == main.id);
                    // To reach the object, a box must ask the trait of its contents and a pin of its
                    // pointer's target. Any other impl, such as `Deref`, is about the pointer.
                    matches!(inner, Type::Param(_))
                        && if outer == PIN {
                            !asks_it
                        } else {
                            asks_it && !self.is_sized(inner, predicates)
                        }
                })
            })
        };
        if wraps(PIN) {
            Some(std_type(PIN, [boxed]))
        } else {
            (main.is_closure() || wraps(BOX)).then_some(boxed)
        }
    }

    /// Whether `dyn` of this bound is a type.
    pub(in crate::plan) fn is_object(&self, path: &Path) -> bool {
        let family = self.with_supertraits(&[bound(path.clone())]);
        let is_bound = |name: &String| family.iter().any(|it| it.binding(name).is_some());
        let is_whole = |it: &Path| {
            self.world.trait_(&it.id).is_ok_and(|own| {
                // `dyn Add` does not mean `dyn Add<Self>`.
                let args = filled(&own.generics, &it.args);
                let lacks_default = Path { args, ..it.unbound() }
                    .types()
                    .skip(it.types().count())
                    .any(Type::mentions_self);
                own.is_dyn_compatible
                    && !lacks_default
                    && own.types.iter().all(|assoc| is_bound(&assoc.name))
            })
        };
        path.bindings.iter().all(|it| matches!(it.kind, BindingKind::Equals(_)))
            && family.iter().all(|it| is_whole(it) || self.world.trait_(&it.id).is_err())
            && is_whole(path)
    }

    /// A type that the crate of a sealed trait implements it for.
    fn implementor(&self, bounds: &[Bound], scope: &Scope) -> Option<Type> {
        /// A trait that counts with types has hundreds of impls, each slow to prove.
        const TRIED: usize = 8;
        let impls: Vec<_> = traits(bounds)
            .filter(|it| it.id.origin != Origin::Std)
            .map(|it| self.world.impls_of(&it.id))
            .collect();
        let is_plain = |ty: &&Type| {
            ty.params().is_empty()
                && ty.lifetimes().is_empty()
                && self.is_sized(ty, &[])
                && self.can_spell(ty)
        };
        let types = impls
            .iter()
            .flat_map(|it| it.iter())
            .filter(|it| it.gates.is_empty())
            .map(|it| &it.self_type);
        types
            .filter(is_plain)
            .take(TRIED)
            .find(|ty| self.meets(ty, bounds, &scope.predicates))
            .cloned()
    }
}
