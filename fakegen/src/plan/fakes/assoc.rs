//! Works out what a fake's associated types are.

use super::blanket::Supplier;
use super::outline::{AssocValue, Outline};
use super::{Member, Purpose};
use crate::model::*;
use crate::plan::Skip;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::shapes::*;
use crate::plan::types::Scope;

/// Stands for an associated type in its own bounds.
const ITSELF: &str = "{itself}";
/// Stands in the list of open types for one that is not the fake's to choose.
const FIXED: usize = usize::MAX;
/// How many associated types one may be defined through.
const DEEPEST: usize = 32;

impl Planner<'_> {
    /// The fake at its own parameters.
    pub(in crate::plan) fn own_type(&mut self, fake: FakeId) -> Result<Type, Skip> {
        let arguments = self.outline(fake)?.arguments();
        Ok(self.fake_type(fake, arguments))
    }

    /// With each `Self::Name` replaced by what it is. `Self` itself stays.
    pub(in crate::plan) fn normal(&mut self, fake: FakeId, ty: &Type) -> Result<Type, Skip> {
        self.normal_within(fake, ty, &[])
    }

    /// A member's arguments, as its impl can write them: that impl knows no subtrait's `Self::Name`.
    pub(in crate::plan) fn normal_substitution(
        &mut self,
        fake: FakeId,
        member: &Member,
    ) -> Result<Substitution, Skip> {
        let normal = self.normal(fake, &member.path.as_type())?;
        Ok(Substitution::new(
            &member.definition.generics,
            &normal.path().unwrap_or(&member.path).args,
        ))
    }

    /// `open` has the associated types that are being worked out, innermost last.
    fn normal_within(&mut self, fake: FakeId, ty: &Type, open: &[usize]) -> Result<Type, Skip> {
        if !ty.mentions_self() {
            return Ok(ty.clone());
        }
        let outline = self.outline(fake)?;
        let mut failure = None;
        let normal = ty.replacing(&mut |ty| {
            let Type::Projection(projection) = ty else { return None };
            let value = self.project(fake, &outline, projection, open);
            Some(value.map_err(|skip| failure = Some(skip)).unwrap_or_else(|()| unit()))
        });
        failure.map_or(Ok(normal), Err)
    }

    fn project(
        &mut self,
        fake: FakeId,
        outline: &Outline,
        projection: &Projection,
        open: &[usize],
    ) -> Result<Type, Skip> {
        let of = projection.of.clone().map(|of| of.as_type());
        let rest = Type::Tuple(
            [Path { args: projection.args.clone(), ..std_trait(BOX) }.as_type()]
                .into_iter()
                .chain(of)
                .collect(),
        );
        let Type::Tuple(rest) = self.normal_within(fake, &rest, open)? else {
            unreachable!("a tuple stays one")
        };
        let (args, of) = (
            rest[0].path().map(|it| it.args.clone()).unwrap_or_default(),
            rest.get(1).and_then(Type::path).cloned(),
        );
        let base = self.normal_within(fake, &projection.base, open)?;
        if base != Type::Implementor {
            return Ok(Type::Projection(Box::new(Projection {
                base,
                of,
                name: projection.name.clone(),
                args,
            })));
        }
        let Some(at) = outline.assoc(projection) else {
            let is_its = |it: &&Supplier| of.as_ref().is_none_or(|of| of.id == it.of);
            let supplied = outline
                .family
                .suppliers
                .iter()
                .filter(is_its)
                .find_map(|it| it.types.get(&projection.name));
            return match supplied.filter(|_| args.is_empty() && open.len() < DEEPEST) {
                Some(ty) => self.normal_within(fake, ty, &[&[FIXED], open].concat()),
                None => Err(Skip::unspeakable(&format!(
                    "`Self::{}` of a trait that the fake does not implement",
                    projection.name
                ))),
            };
        };
        if open.last() == Some(&at) {
            return Ok(Type::Param(ITSELF.into()));
        }
        let value = self.assoc_value(fake, at, open)?;
        Ok(value.fold(&mut Substitution::new(&outline.types[at].declared.generics, &args)))
    }

    /// What an associated type is, at its own parameters if it has any.
    pub(super) fn assoc_value(
        &mut self,
        fake: FakeId,
        at: usize,
        open: &[usize],
    ) -> Result<Type, Skip> {
        let outline = self.outline(fake)?;
        let assoc = &outline.types[at];
        let unmet = |this: &Self| {
            let (name, bounds) =
                (&assoc.declared.name, this.for_people().bounds(&assoc.bounds).unwrap_or_default());
            let reason = format!("no type was found for `{name}: {bounds}`");
            Skip::unsupported(
                "associated type",
                reason,
                &format!("choose one in the trait's settings: `types = {{ {name} = \"..\" }}`"),
            )
        };
        match &assoc.value {
            AssocValue::Param(name) => Ok(Type::Param(name.clone())),
            _ if open.contains(&at) => Err(unmet(self)),
            AssocValue::Given(ty) => self.normal_within(fake, ty, &[open, &[at, FIXED]].concat()),
            AssocValue::Chosen => self.choose(fake, at, open)?.ok_or_else(|| unmet(self)),
        }
    }

    /// An associated type's bounds, in which `Self` is that type and the fake goes by its name.
    fn own_bounds(&mut self, fake: FakeId, at: usize, open: &[usize]) -> Result<Vec<Bound>, Skip> {
        let bounds = Type::Impl(self.outline(fake)?.types[at].bounds.clone());
        let own_type = self.own_type(fake)?;
        let bounds = self.normal_within(fake, &bounds, &[open, &[at]].concat())?.replacing(
            &mut |ty| match ty {
                Type::Implementor => Some(own_type.clone()),
                Type::Param(name) if name == ITSELF => Some(Type::Implementor),
                _ => None,
            },
        );
        let Type::Impl(bounds) = bounds else { unreachable!("bounds stay bounds") };
        Ok(bounds)
    }

    fn choose(&mut self, fake: FakeId, at: usize, open: &[usize]) -> Result<Option<Type>, Skip> {
        let outline = self.outline(fake)?;
        let bounds = self.own_bounds(fake, at, open)?;
        let generics = &outline.types[at].declared.generics;
        let mut scope = Scope { predicates: outline.predicates.clone(), ..Scope::default() };
        scope.add(self, generics);
        Ok(self.witness(&bounds, &scope, Purpose::AssociatedType))
    }

    /// The default of each of the fake's parameters. Only the last ones can have any.
    pub(in crate::plan) fn defaults(&mut self, fake: FakeId) -> Result<Vec<Option<Type>>, Skip> {
        let outline = self.outline(fake)?;
        if let Some(defaults) = &self.slot(fake).defaults {
            return Ok(defaults.clone());
        }
        // Should they turn out to need themselves, there are none.
        self.slots[fake.0].defaults = Some(vec![None; outline.params.len()]);
        let mut defaults = Vec::new();
        for (index, param) in outline.params.iter().enumerate() {
            let at = outline
                .types
                .iter()
                .position(|it| matches!(&it.value, AssocValue::Param(name) if *name == param.name));
            let default = match (&param.kind, at) {
                (ParamKind::Type { default: None }, Some(at)) => {
                    self.choose(fake, at, &[]).ok().flatten()
                }
                (ParamKind::Type { default }, _) => default.clone(),
                (ParamKind::Const { default, .. }, _) => default.clone().map(Type::Param),
                (ParamKind::Lifetime, _) => None,
            };
            let is_usable = |ty: &Type| {
                let is_own =
                    |it: &Type| it.path().is_some_and(|it| self.fake_named(&it.id) == Some(fake));
                // The struct has no bounds, so its defaults cannot project from its parameters.
                let projects =
                    |it: &Type| matches!(it, Type::Projection(_)) && !it.params().is_empty();
                !outline.params[index..].iter().any(|later| ty.mentions(&later.name))
                    && ty.lifetimes().is_empty()
                    && !ty.any(&mut |it| is_own(it) || projects(it) || *it == Type::Implementor)
                    && !ty.any(&mut |it| self.asks_of_params(it))
                    && self.can_spell(ty)
            };
            defaults.push(default.filter(is_usable));
        }
        let first = defaults.iter().rposition(Option::is_none).map_or(0, |last| last + 1);
        defaults[..first].fill(None);
        self.slots[fake.0].defaults = Some(defaults.clone());
        Ok(defaults)
    }

    /// Whether a type is well formed only under bounds on the parameters in it.
    fn asks_of_params(&self, ty: &Type) -> bool {
        let definition = ty
            .path()
            .filter(|it| it.id.origin != Origin::Generated && !ty.params().is_empty())
            .and_then(|it| self.world.definition(&it.id));
        definition.is_some_and(|it| it.generics.predicates.iter().any(Predicate::asks_for_trait))
    }

    /// Whether a type can be written, without that making anything needed.
    pub(in crate::plan) fn can_spell(&self, ty: &Type) -> bool {
        let plain = ty.replacing(&mut |it| {
            let path = it.path().filter(|path| self.fake_named(&path.id).is_some())?;
            Some(Type::Tuple(path.types().filter(|it| !self.can_spell(it)).cloned().collect()))
        });
        self.speller().ty(&plain).is_ok()
    }
}
