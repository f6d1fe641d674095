//! Recipes for pointers to trait objects, and for function pointers.

use super::Scope;
use super::recipes::Way;
use crate::model::*;
use crate::plan::Code;
use crate::plan::fakes::Purpose;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;

impl Planner<'_> {
    /// The step of the recipe and its way, or why there is none. Nothing for other types.
    pub(in crate::plan) fn object_way(
        &mut self,
        ty: &Type,
        scope: &Scope,
    ) -> Option<Result<(&'static str, Way), &'static str>> {
        let text = self.speller().ty(ty).ok()?;
        let way = |label: &str, parts, value: Code| Way {
            label: label.into(),
            parts,
            build: format!("rt::value::<{text}>({value})"),
        };
        if let Type::Function(function) = ty.peeled() {
            let is_plain = function.abi.is_none() && !function.is_variadic;
            let closure = self
                .closure(&function.binder, function.inputs.len(), &function.output, scope)
                .filter(|_| is_plain)?;
            return Some(Ok((
                "structure",
                way("a function that returns a dummy", Vec::new(), closure),
            )));
        }
        let pointer = ty.inside(PIN).unwrap_or(ty);
        let (path, target) =
            [BOX, RC, ARC].into_iter().find_map(|it| Some((it, pointer.inside(it)?)))?;
        let Type::Dyn(bounds) = target.peeled() else { return None };
        let wrap = format!(
            "{}::{}",
            self.speller().item(&ItemId::std(path)).ok()?,
            if pointer == ty { "new" } else { "pin" }
        );
        let main = traits(bounds).find(|it| !it.is_auto());
        if let (Some(main), Some(Type::Tuple(inputs))) =
            (main.filter(|it| it.is_closure()), main.and_then(|it| it.types().next()))
        {
            let binder = bounds.iter().find_map(|it| match it {
                Bound::Trait { binder, path } if path == main => Some(&binder[..]),
                _ => None,
            });
            let closure = self.closure(
                binder.unwrap_or_default(),
                inputs.len(),
                main.binding("Output").unwrap_or(&unit()),
                scope,
            );
            let made = closure.map(|it| {
                (
                    "object",
                    way("a closure that returns a dummy", Vec::new(), format!("{wrap}({it})")),
                )
            });
            return Some(made.ok_or("is a closure whose result has no recipe"));
        }
        if main.is_some_and(|it| self.lacks_bounds(it, scope)) {
            return Some(Err("gives an associated type a parameter that lacks its bounds"));
        }
        let Some(inner) = self.witness(bounds, scope, Purpose::Object) else {
            return Some(Err("is an object of a trait that cannot be faked"));
        };
        let step = match main {
            Some(main) if main.is(FUTURE) || main.is(ERROR) => "structure",
            _ if self.repeated(&inner).is_some() => "sequence",
            _ => "object",
        };
        let value = format!("{wrap}(parts.take::<{}>())", self.speller().ty(&inner).ok()?);
        Some(Ok((step, way("an object", vec![(String::new(), inner)], value))))
    }

    /// `dyn Store<Key = K>` is a type whatever `K` is, but has an implementor only if `K` fits.
    fn lacks_bounds(&self, object: &Path, scope: &Scope) -> bool {
        let family = self.with_supertraits(&[bound(object.clone())]);
        family.iter().filter_map(|it| self.world.trait_(&it.id).ok()).any(|definition| {
            definition.types.iter().any(|assoc| {
                let given = object.binding(&assoc.name).filter(|it| !it.params().is_empty());
                let Some(ty) = given else { return false };
                let is_plain = |it: &&Path| it.args.is_empty() && it.bindings.is_empty();
                let asked: Vec<_> =
                    traits(&assoc.bounds).filter(is_plain).cloned().map(bound).collect();
                !self.meets(ty, &asked, &scope.predicates)
            })
        })
    }

    fn closure(
        &mut self,
        binder: &[String],
        inputs: usize,
        output: &Type,
        scope: &Scope,
    ) -> Option<Code> {
        let params = vec!["_"; inputs].join(", ");
        if output.is_unit() {
            return Some(format!("|{params}| ()"));
        }
        let output = &output.with_lifetimes(&mut |it| match it {
            Lifetime::Named(name) if binder.contains(name) => Lifetime::Elided,
            other => other.clone(),
        });
        // Its result's lifetimes are its own, and no recipe can name them.
        let is_plain = self.can_be_part(output, scope)
            && output.lifetimes().iter().all(|it| *it == Lifetime::Elided)
            && scope.borrowing.is_empty();
        let recipe = is_plain.then(|| self.recipe(output, scope).ok())??;
        Some(format!("|{params}| rt::dummy_of({recipe})"))
    }
}
