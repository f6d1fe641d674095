//! A fake's parameters and associated types, which other fakes must know to name it.

use super::{
    Family, Key, Outlines, add_references, assoc_type, binders, family_of_params, own_params,
};
use crate::model::{
    AssocType, Bound, GenericArg, GenericParam, Generics, Lifetime, ParamKind, Path, Predicate,
    Projection, Substitution, Type,
};
use crate::plan::{PRELUDE, STRING, Skip, Taken, std_type};

pub(crate) struct Outline {
    /// Those of its trait, and those of its supertraits' `for<..>`.
    pub lifetimes: Vec<String>,
    /// Those that the type itself has, as only the double of a struct with lifetimes does.
    pub held_lifetimes: Vec<String>,
    /// Its trait's, then its associated types.
    pub params: Vec<GenericParam>,
    pub family: Family,
    pub types: Vec<Assoc>,
    /// What its traits ask of their parameters, still with `Self` and its projections.
    pub predicates: Vec<Predicate>,
    /// Every name that its impls declare or use without a path. New names are drawn from a copy.
    pub taken: Taken,
    /// Whether its trait's type parameters had to be fixed, for want of a setting.
    pub is_narrowed: bool,
}

/// An associated type of one of the traits that the fake implements.
pub(crate) struct Assoc {
    pub member: usize,
    pub declared: AssocType,
    pub bounds: Vec<Bound>,
    pub value: AssocValue,
}

pub(crate) enum AssocValue {
    /// A parameter of the fake.
    Param(String),
    /// Fixed by a supertrait bound or by the settings.
    Given(Type),
    /// Fixed to whatever meets its bounds, as no parameter's default could.
    Chosen,
}

impl Outline {
    pub fn arguments(&self) -> Vec<GenericArg> {
        let held = self.held_lifetimes.iter().cloned().map(Lifetime::Named);
        held.map(GenericArg::Lifetime).chain(self.params.iter().map(argument)).collect()
    }

    /// The associated type that a projection on `Self`, or on a reference to it, stands for.
    pub fn assoc(&self, projection: &Projection) -> Option<usize> {
        let is_it = |assoc: &Assoc, is_exact: bool| {
            let member = &self.family.members[assoc.member].path;
            let agrees = |of: &Path| {
                of.id == member.id
                    && of.types().zip(member.types()).all(|(a, b)| {
                        a.expanded().with_static_lifetimes() == b.expanded().with_static_lifetimes()
                    })
            };
            let reference = &self.family.members[assoc.member].reference;
            let is_on_reference = matches!(projection.base, Type::Ref(..));
            assoc.declared.name == projection.name
                && reference.as_ref().map_or(!is_on_reference, |it| {
                    it.with_static_lifetimes() == projection.base.with_static_lifetimes()
                })
                && (!is_exact || projection.of.as_ref().is_none_or(agrees))
        };
        let is_member = projection
            .of
            .as_ref()
            .is_none_or(|of| self.family.members.iter().any(|it| it.path.id == of.id));
        let position = |is_exact| self.types.iter().position(|assoc| is_it(assoc, is_exact));
        position(true).or_else(|| position(false).filter(|_| is_member))
    }
}

pub(crate) fn argument(param: &GenericParam) -> GenericArg {
    match param.kind {
        ParamKind::Lifetime => GenericArg::Lifetime(Lifetime::Named(param.name.clone())),
        ParamKind::Type { .. } => GenericArg::Type(Type::Param(param.name.clone())),
        ParamKind::Const { .. } => GenericArg::Const(param.name.clone()),
    }
}

pub(crate) fn outline_of(outlines: &Outlines, key: &Key) -> Result<Outline, Skip> {
    // A parameter with the fake's own name would hide the fake.
    let mut reserved = Taken::of(PRELUDE);
    let name = outlines.wanted_name(outlines.fake(key.clone()));
    ["", "Calls", "Statics"].iter().for_each(|end| reserved.reserve(&format!("{name}{end}")));
    let at = |fixed| draw(outlines, key, fixed, reserved.clone());
    let string = std_type(STRING, []);
    // A fake at one type argument is better than none, and the settings can change it.
    at(None).or_else(|skip| {
        if skip.kind == "overlap" { at(Some(&string)).map_err(|_| skip) } else { Err(skip) }
    })
}

/// With `fixed`, each of the trait's type parameters is its default, or else that type.
fn draw(
    outlines: &Outlines,
    key: &Key,
    fixed: Option<&Type>,
    mut reserved: Taken,
) -> Result<Outline, Skip> {
    let mut taken = reserved.clone();
    let (mut params, roots) = match key {
        Key::Trait(id) => own_params(outlines, id, fixed, &mut taken)?,
        Key::Bounds(bounds) => (mentioned_params(bounds, &mut taken), bounds.clone()),
    };
    let family = family_of_params(outlines.solver, key, &roots, &mut params, &mut taken)?;
    let lifetimes =
        params.iter().filter(|it| it.kind == ParamKind::Lifetime).map(|it| it.name.clone());
    let is_double = matches!(key, Key::Trait(id) if outlines.selection.doubles.contains_key(id));
    let held_lifetimes = lifetimes.clone().filter(|_| is_double).collect();
    let lifetimes: Vec<_> = lifetimes.chain(family.higher_ranked.iter().cloned()).collect();
    if !lifetimes.is_empty() {
        let binders = binders(outlines.world, &family);
        if lifetimes.iter().any(|it| binders.contains(it) && !reserved.has(it)) {
            binders.iter().for_each(|it| reserved.reserve(it));
            return draw(outlines, key, fixed, reserved);
        }
        binders.iter().for_each(|it| taken.reserve(it));
    }
    params.retain(|param| param.kind != ParamKind::Lifetime);

    let mut predicates: Vec<_> =
        family.suppliers.iter().flat_map(|it| it.conditions.clone()).collect();
    for path in &family.all {
        if let Ok(definition) = outlines.world.trait_(&path.id) {
            let mut substitution = Substitution::new(&definition.generics, &path.args);
            let is_own = matches!(key, Key::Trait(id) if *id == path.id);
            for mut predicate in definition.generics.fold(&mut substitution).predicates {
                // Only the fake's own trait can let its parameters be unsized.
                if let Predicate::Type { subject, bounds, .. } = &mut predicate {
                    let may_relax = is_own
                        && matches!(subject, Type::Param(_))
                        && !is_passed_by_value(&family, subject);
                    bounds.retain(|bound| may_relax || *bound != Bound::MaybeSized);
                }
                predicates.push(predicate);
            }
        }
    }
    let mut outline = Outline {
        lifetimes,
        held_lifetimes,
        params,
        family,
        types: Vec::new(),
        predicates,
        taken,
        is_narrowed: fixed.is_some(),
    };
    for (index, member) in outline.family.members.clone().iter().enumerate() {
        for declared in &member.definition.types {
            let assoc = assoc_type(outlines, key, &mut outline, index, member, declared);
            outline.types.push(assoc);
        }
    }
    add_references(outlines.solver, &mut outline);
    share_bounds(&mut outline);
    order_params(&mut outline);
    Ok(outline)
}

/// A trait may declare such a parameter `?Sized`, but no impl can.
fn is_passed_by_value(family: &Family, ty: &Type) -> bool {
    family.members.iter().any(|member| {
        let methods = member.definition.methods.iter().filter(|it| it.body.is_none());
        let mut passed =
            methods.flat_map(|it| it.params.iter().map(|it| &it.ty).chain([&it.output]));
        passed.any(|it| it.fold(&mut member.substitution()) == *ty)
    })
}

/// Gives parameters names that are not taken, and tells `substitution`.
pub(crate) fn rename_params(
    generics: &mut Generics,
    substitution: &mut Substitution,
    taken: &mut Taken,
) {
    for param in &mut generics.params {
        let old = std::mem::take(&mut param.name);
        param.name = taken.take(&old);
        match argument(param) {
            GenericArg::Lifetime(new) => drop(substitution.lifetimes.insert(old, new)),
            GenericArg::Type(new) => drop(substitution.types.insert(old, new)),
            GenericArg::Const(new) => drop(substitution.consts.insert(old, new)),
        }
    }
}

fn mentioned_params(bounds: &[Bound], taken: &mut Taken) -> Vec<GenericParam> {
    let whole = Type::Impl(bounds.to_vec());
    let lifetimes =
        whole.lifetimes().into_iter().map(|it| (it.name().to_owned(), ParamKind::Lifetime));
    let types = whole.params().into_iter().map(|name| (name, ParamKind::Type { default: None }));
    let mut params: Vec<GenericParam> = Vec::new();
    for (name, kind) in lifetimes.chain(types) {
        if !params.iter().any(|param| param.name == name) {
            taken.reserve(&name);
            params.push(GenericParam { name, kind });
        }
    }
    params
}

/// With `Store<Key = Self::Id>`, what is asked of `Key` is asked of `Id`.
fn share_bounds(outline: &mut Outline) {
    for from in 0..outline.types.len() {
        let mut chain = vec![from];
        let mut at = from;
        while let AssocValue::Given(ty) = &outline.types[at].value {
            let other =
                ty.on_self().filter(|it| it.args.is_empty()).and_then(|it| outline.assoc(it));
            let Some(other) = other.filter(|it| !chain.contains(it)) else { break };
            chain.push(other);
            at = other;
        }
        if outline.types[from].declared.generics.params.is_empty() {
            for bound in outline.types[from].bounds.clone() {
                if !outline.types[at].bounds.contains(&bound) {
                    outline.types[at].bounds.push(bound);
                }
            }
        }
    }
}

/// Moves each associated type behind those that its bounds name, so that its default can too.
fn order_params(outline: &mut Outline) {
    let needs = |name: &String| -> Vec<String> {
        let own = outline
            .types
            .iter()
            .find(|it| matches!(&it.value, AssocValue::Param(own) if own == name));
        let mut needed = Vec::new();
        Type::Impl(own.map(|it| it.bounds.clone()).unwrap_or_default()).any(&mut |ty| {
            if let Type::Projection(projection) = ty {
                if let Some(AssocValue::Param(other)) =
                    outline.assoc(projection).map(|at| &outline.types[at].value)
                {
                    needed.extend((other != name).then(|| other.clone()));
                }
            }
            false
        });
        needed
    };
    let mut waiting = outline.params.clone();
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let is_ready = |param: &GenericParam| {
            !needs(&param.name).iter().any(|it| waiting.iter().any(|other| other.name == *it))
        };
        ordered.push(waiting.remove(waiting.iter().position(is_ready).unwrap_or(0)));
    }
    outline.params = ordered;
}
