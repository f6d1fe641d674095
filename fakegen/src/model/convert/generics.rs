//! Generic parameters, bounds and `where` clauses.

use rustdoc_types as json;

use super::Converter;
use crate::model::*;

impl Converter<'_> {
    /// Also brings the const parameters into scope, so it comes before the rest of its item.
    pub(super) fn generics(&mut self, written: &json::Generics) -> Generics {
        let is_const = |param: &&json::GenericParamDef| {
            matches!(param.kind, json::GenericParamDefKind::Const { .. })
        };
        self.consts.extend(written.params.iter().filter(is_const).map(|param| param.name.clone()));
        let mut generics = Generics::default();
        for json::GenericParamDef { name, kind } in &written.params {
            let kind = match kind {
                // An impl lists the lifetimes that its header elides.
                json::GenericParamDefKind::Lifetime { .. } if name == "'_" => continue,
                json::GenericParamDefKind::Lifetime { outlives } => {
                    generics.predicates.extend(outliving(name, outlives));
                    ParamKind::Lifetime
                }
                json::GenericParamDefKind::Type { is_synthetic: true, .. } => continue,
                json::GenericParamDefKind::Type { bounds, default, .. } => {
                    generics.predicates.extend(self.bounded(
                        &[],
                        Type::Param(name.clone()),
                        bounds,
                    ));
                    ParamKind::Type { default: default.as_ref().map(|ty| self.ty(ty)) }
                }
                json::GenericParamDefKind::Const { type_, default } => ParamKind::Const {
                    ty: self.ty(type_),
                    default: default.as_ref().and_then(|default| self.constant(default)),
                },
            };
            generics.params.push(GenericParam { name: name.clone(), kind });
        }
        let clauses = written.where_predicates.iter().filter_map(|predicate| match predicate {
            json::WherePredicate::BoundPredicate { type_, bounds, generic_params } => {
                self.bounded(generic_params, self.ty(type_), bounds)
            }
            json::WherePredicate::LifetimePredicate { lifetime, outlives } => {
                outliving(lifetime, outlives)
            }
            json::WherePredicate::EqPredicate { .. } => None,
        });
        generics.predicates.extend(clauses);
        generics
    }

    fn bounded(
        &self,
        params: &[json::GenericParamDef],
        subject: Type,
        bounds: &[json::GenericBound],
    ) -> Option<Predicate> {
        let bounds = self.bounds(bounds);
        (!bounds.is_empty()).then(|| Predicate::Type { binder: binder(params), subject, bounds })
    }

    pub(super) fn bounds(&self, bounds: &[json::GenericBound]) -> Vec<Bound> {
        bounds.iter().map(|bound| self.bound(bound)).collect()
    }

    fn bound(&self, bound: &json::GenericBound) -> Bound {
        use json::PreciseCapturingArg as Captured;
        match bound {
            json::GenericBound::TraitBound {
                modifier: json::TraitBoundModifier::Maybe, ..
            } => Bound::MaybeSized,
            json::GenericBound::TraitBound { trait_, generic_params, .. } => {
                Bound::Trait { binder: binder(generic_params), path: self.path(trait_) }
            }
            json::GenericBound::Outlives(name) => Bound::Outlives(Lifetime::from_name(name)),
            json::GenericBound::Use(captured) => Bound::Captures(
                captured
                    .iter()
                    .map(|(Captured::Lifetime(name) | Captured::Param(name))| name.clone())
                    .collect(),
            ),
        }
    }
}

fn outliving(subject: &str, outlives: &[String]) -> Option<Predicate> {
    (!outlives.is_empty()).then(|| Predicate::Lifetime {
        subject: Lifetime::from_name(subject),
        outlives: outlives.iter().map(|name| Lifetime::from_name(name)).collect(),
    })
}

pub(super) fn binder(params: &[json::GenericParamDef]) -> Vec<String> {
    params.iter().map(|param| param.name.clone()).filter(|name| name != "'_").collect()
}
