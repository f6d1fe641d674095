//! Follows supertraits to all that a fake must implement.

use std::rc::Rc;

use super::{Supplier, Supply, supply};
use crate::model::{
    Binding, BindingKind, Bound, Lifetime, Location, Path, Substitution, Trait, Type,
};
use crate::plan::solve::{Solver, may_overlap};
use crate::plan::{COPY, PlanWorld, Skip, Taken, filled, is_given};

/// More traits than this in one family means that they name each other without end.
const LARGEST: usize = 256;

/// A trait with all its supertraits, each of which a fake has to have.
#[derive(Default)]
pub(crate) struct Family {
    /// Every trait that the fake has, however it comes by it. The first is its own.
    pub all: Vec<Path>,
    /// Those that it implements itself.
    pub members: Vec<FamilyMember>,
    /// What the supertrait bounds say of associated types, with the trait that each is written on.
    pub bindings: Vec<(Path, Binding)>,
    /// The lifetimes that a `for<..>` introduced.
    pub higher_ranked: Vec<String>,
    /// The blanket impls that give it others.
    pub suppliers: Vec<Supplier>,
    pub is_copy: bool,
    /// Why the fake is not listed, if a blanket impl supplies its own trait.
    pub supplied_root: Option<Skip>,
}

/// A trait that the fake has an `impl` of.
#[derive(Clone)]
pub(crate) struct FamilyMember {
    /// With all its arguments and no bindings.
    pub path: Path,
    pub definition: Rc<Trait>,
    /// The `&Self` or `&mut Self` that the impl is for, if not the fake itself.
    pub reference: Option<Type>,
}

impl FamilyMember {
    pub fn substitution(&self) -> Substitution {
        Substitution::new(&self.definition.generics, &self.path.args)
    }
}

pub(crate) fn family_of(
    solver: &Solver,
    roots: &[Bound],
    lifetimes: &mut Taken,
) -> Result<Family, Skip> {
    let mut family = Family::default();
    gather(solver.world, roots, &mut family, lifetimes)?;
    // What a blanket impl asks for can add to the family, and that can change other answers.
    'settle: loop {
        family.members.clear();
        family.suppliers.clear();
        for (index, path) in family.all.clone().iter().enumerate() {
            if is_given(path) || path.is(COPY) {
                continue;
            }
            let definition = implementable(solver.world, path);
            match (supply(solver, path, &family), definition) {
                (Supply::Blanket(supplier), _) => {
                    if index == 0 && roots.len() == 1 {
                        family.supplied_root = Some(supplied(supplier.location.clone()));
                    }
                    family.suppliers.push(supplier);
                }
                (Supply::Never(_), Ok(definition)) => family.members.push(FamilyMember {
                    path: path.clone(),
                    definition,
                    reference: None,
                }),
                (Supply::Never(Some(wanted)) | Supply::Unsure(Some(wanted)), _) => {
                    let known = family.all.len();
                    gather(solver.world, &wanted, &mut family, lifetimes)?;
                    if family.all.len() > known {
                        continue 'settle;
                    }
                    return Err(overlapping(solver, path, &family));
                }
                (_, Err(skip)) => return Err(skip),
                (Supply::Unsure(None), _) => return Err(overlapping(solver, path, &family)),
            }
        }
        break;
    }
    for (index, member) in family.members.iter().enumerate() {
        if family.members[..index].iter().any(|other| may_overlap(&other.path, &member.path)) {
            let name = solver.world.display(&member.path.id);
            let reason = format!("it needs `{name}` twice, at type arguments that may be equal");
            return Err(Skip::unsupported("overlap", reason, FIX_PARAMETERS));
        }
    }
    let is_other = |it: &Binding| {
        !matches!(it.kind, BindingKind::Equals(Type::Implementor) | BindingKind::Bounded(_))
    };
    if family.bindings.iter().any(|(of, it)| is_given(of) && is_other(it)) {
        let reason = "it needs `ToOwned` to give another type, and a fake is `Clone`".into();
        return Err(Skip::unsupported("overlap", reason, "add the trait to `skip`"));
    }
    // A trait that a blanket impl supplies cannot decide the fake's own associated types.
    let members: Vec<_> = family.members.iter().map(|it| it.path.id.clone()).collect();
    let is_supplied = |ty: &Type| {
        ty.on_self().and_then(|it| it.of.as_ref()).is_some_and(|of| !members.contains(&of.id))
    };
    family
        .bindings
        .retain(|(_, it)| !matches!(&it.kind, BindingKind::Equals(ty) if is_supplied(ty)));
    family.is_copy = family.all.iter().any(|path| path.is(COPY));
    Ok(family)
}

fn gather(
    world: &PlanWorld,
    bounds: &[Bound],
    family: &mut Family,
    lifetimes: &mut Taken,
) -> Result<(), Skip> {
    for bound in bounds {
        let Bound::Trait { binder, path } = bound else { continue };
        let definition = world.trait_(&path.id).ok();
        let mut whole = path.clone();
        if let Some(definition) = &definition {
            whole.args = filled(&definition.generics, &path.args);
        }
        let is_known = |known: &Path| {
            known.as_type().with_static_lifetimes()
                == whole.unbound().as_type().with_static_lifetimes()
        };
        let known = family.all.iter().find(|known| is_known(known)).cloned();
        let mut renaming = Substitution::default();
        for name in binder.iter().filter(|_| known.is_none()) {
            let own = lifetimes.take(name);
            family.higher_ranked.push(own.clone());
            renaming.lifetimes.insert(name.clone(), Lifetime::Named(own));
        }
        let whole = whole.fold(&mut renaming);
        let path = known.clone().unwrap_or_else(|| whole.unbound());
        family.bindings.extend(whole.bindings.into_iter().map(|binding| (path.clone(), binding)));
        if known.is_some() {
            continue;
        }
        if family.all.len() == LARGEST {
            let reason = format!("it has more than {LARGEST} supertraits");
            return Err(Skip::unsupported("too large", reason, "add the trait to `skip`"));
        }
        family.all.push(path.clone());
        if let Some(definition) = definition {
            let mut substitution = Substitution::new(&definition.generics, &path.args);
            let parents: Vec<_> =
                definition.supertraits.iter().map(|it| it.fold(&mut substitution)).collect();
            gather(world, &parents, family, lifetimes)?;
        }
    }
    Ok(())
}

fn implementable(world: &PlanWorld, path: &Path) -> Result<Rc<Trait>, Skip> {
    let name = world.display(&path.id);
    if path.is_callable() {
        let reason = format!("it needs `{name}`, which only closures and functions can implement");
        return Err(Skip::closed(
            "closure",
            reason,
            "pass a closure in the test, and add the trait to `skip`",
        ));
    }
    let definition = world.import(&path.id).and_then(|_| world.trait_(&path.id));
    definition.map_err(|why| Skip::unnameable(&name, &why))
}

fn overlapping(solver: &Solver, path: &Path, family: &Family) -> Skip {
    let is_supplied = |it: &&Path| matches!(supply(solver, it, family), Supply::Blanket(_));
    let mut own = family.all.iter().filter(|it| !is_given(it) && !is_supplied(it));
    if let Some(sealed) = own.find_map(|it| implementable(solver.world, it).err()) {
        return sealed;
    }
    let name = solver.world.display(&path.id);
    let reason =
        format!("an impl of `{name}` for a generic fake could overlap with a blanket impl");
    Skip::unsupported("overlap", reason, FIX_PARAMETERS)
}

const FIX_PARAMETERS: &str =
    "fix the trait's type parameters in its `types` setting, or add the trait to `skip`";

fn supplied(place: Option<Location>) -> Skip {
    let place = place.map(|it| format!(" ({}:{})", it.file, it.line)).unwrap_or_default();
    let reason = format!("a blanket impl{place} supplies it, and cannot be overridden");
    Skip::closed(
        "blanket",
        reason,
        "fake the traits that the impl asks for, and add the trait to `skip`",
    )
}
