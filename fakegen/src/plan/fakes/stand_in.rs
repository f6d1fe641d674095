//! Finds the fake that meets some bounds: one trait's own, or one made for them all.

use super::family::{filled, is_given};
use super::outline::AssocValue;
use crate::model::*;
use crate::plan::planner::{FakeId, Key, Planner};
use crate::plan::shapes::*;
use crate::plan::types::Scope;

/// The index of an item in a list, to which it is added if it is new.
fn place<T: Clone + PartialEq>(list: &mut Vec<T>, item: &T) -> usize {
    list.iter().position(|it| it == item).unwrap_or_else(|| {
        list.push(item.clone());
        list.len() - 1
    })
}

impl Planner<'_> {
    pub(super) fn faked(&mut self, bounds: &[Bound], scope: &Scope) -> Option<Type> {
        let is_implied = |own: &Bound| {
            let Bound::Trait { path, .. } = own else { return true };
            let others: Vec<_> = bounds.iter().filter(|it| *it != own).cloned().collect();
            path.bindings.is_empty()
                && (is_given(path)
                    || self.with_supertraits(&others).iter().any(|it| it.unbound() == *path))
        };
        let needed: Vec<_> = bounds.iter().filter(|it| !is_implied(it)).cloned().collect();
        let is_skipped =
            |it: &Path| self.selection.skipped.contains(&it.id) && it.id.origin != Origin::Subject;
        // What every fake is given has types that a bound cannot choose.
        if traits(&needed).any(|it| is_skipped(it) || is_given(it)) {
            return None;
        }
        let own = match needed.as_slice() {
            [Bound::Trait { binder, path }] => self.own_fake(binder, path, scope),
            [] => self.own_fake(&[], &std_trait(DEBUG), scope),
            _ => None,
        };
        let (fake, args) = own.or_else(|| self.combined_fake(&needed, scope))?;
        self.slots[fake.0].is_relied_on = true;
        Some(self.fake_type(fake, args))
    }

    fn can_be_argument(&self, ty: &Type, scope: &Scope) -> bool {
        !ty.mentions_self() && ty.lifetimes().is_empty() && !scope.may_borrow(ty)
    }

    /// The trait's own fake, if its parameters can say all that the bound does.
    fn own_fake(
        &mut self,
        binder: &[String],
        path: &Path,
        scope: &Scope,
    ) -> Option<(FakeId, Vec<GenericArg>)> {
        let definition = self.world.trait_(&path.id).ok()?;
        let fake = self.fake(Key::Trait(path.id.clone()));
        let outline = self.outline(fake).ok()?;
        let mut known = Substitution::default();
        for (own, given) in
            outline.family.all.first()?.args.iter().zip(filled(&definition.generics, &path.args))
        {
            match (own, given) {
                (GenericArg::Type(Type::Param(name)), GenericArg::Type(ty)) => {
                    drop(known.types.insert(name.clone(), ty))
                }
                (GenericArg::Const(name), GenericArg::Const(value)) => {
                    drop(known.consts.insert(name.clone(), value))
                }
                (GenericArg::Type(fixed), GenericArg::Type(ty)) if *fixed != ty => return None,
                (GenericArg::Lifetime(Lifetime::Static), GenericArg::Lifetime(given))
                    if given != Lifetime::Static =>
                {
                    return None;
                }
                _ => {}
            }
        }
        for binding in &path.bindings {
            let assoc = outline.types.iter().find(|it| it.declared.name == binding.name)?;
            let (AssocValue::Param(name), BindingKind::Equals(ty)) = (&assoc.value, &binding.kind)
            else {
                return None;
            };
            known.types.insert(name.clone(), ty.clone());
        }
        let fits = |(name, ty): (&String, &Type)| {
            let is_relaxed = !self.is_sized(&Type::Param(name.clone()), &outline.predicates);
            self.can_be_argument(ty, scope) && (is_relaxed || self.is_sized(ty, &scope.predicates))
        };
        let is_bound_lifetime_free = binder.is_empty()
            || outline.predicates.iter().all(|it| it.as_type().lifetimes().is_empty());
        if !known.types.iter().all(fits) || !is_bound_lifetime_free {
            return None;
        }
        self.with_defaults(fake, known)
    }

    fn with_defaults(
        &mut self,
        fake: FakeId,
        mut known: Substitution,
    ) -> Option<(FakeId, Vec<GenericArg>)> {
        let (outline, defaults) = (self.outline(fake).ok()?, self.defaults(fake).ok()?);
        for (param, default) in outline.params.iter().zip(defaults) {
            if !known.types.contains_key(&param.name) && !known.consts.contains_key(&param.name) {
                let default = default?.fold(&mut known);
                known.types.insert(param.name.clone(), default);
            }
        }
        Some((fake, outline.arguments().iter().map(|arg| arg.fold(&mut known)).collect()))
    }

    /// A fake of just these bounds, with a parameter for each type in them that is not plain.
    fn combined_fake(
        &mut self,
        bounds: &[Bound],
        scope: &Scope,
    ) -> Option<(FakeId, Vec<GenericArg>)> {
        let mut arguments: Vec<Type> = Vec::new();
        let mut lifetimes: Vec<Lifetime> = Vec::new();
        let mut is_possible = true;
        let general = Type::Impl(bounds.to_vec()).replacing(&mut |ty| {
            let is_plain = ty.params().is_empty()
                && !ty.any(&mut |it| it.path().is_some_and(|it| it.id.origin == Origin::Generated));
            if is_plain || matches!(ty, Type::Impl(_)) {
                return None;
            }
            if !self.can_be_argument(ty, scope) || !self.is_sized(ty, &scope.predicates) {
                // Its parts may do, where it asks nothing of them.
                let is_loose = ty.path().is_none_or(|it| it.id.origin == Origin::Std)
                    && !matches!(ty, Type::Param(_) | Type::Projection(_) | Type::Array(..));
                is_possible &= is_loose;
                return None;
            }
            Some(Type::Param(format!("P{}", place(&mut arguments, ty))))
        });
        let general = general
            .with_lifetimes(&mut |it| Lifetime::Named(format!("'p{}", place(&mut lifetimes, it))));
        let Type::Impl(general) = general else { return None };
        // An impl's lifetime must be in its trait to be used in an associated type.
        let in_trait = |path: &Path| path.unbound().as_type().lifetimes();
        let is_constrained =
            |path: &Path| path.as_type().lifetimes().iter().all(|it| in_trait(path).contains(it));
        let has_consts = Type::Impl(general.clone())
            .params()
            .iter()
            .any(|name| !(0..arguments.len()).any(|at| *name == format!("P{at}")));
        if !is_possible || has_consts || !traits(&general).all(is_constrained) {
            return None;
        }
        let fake = self.fake(Key::Bounds(general));
        let types =
            arguments.into_iter().enumerate().map(|(at, ty)| (format!("P{at}"), ty)).collect();
        self.with_defaults(fake, Substitution { types, ..Substitution::default() })
    }
}
