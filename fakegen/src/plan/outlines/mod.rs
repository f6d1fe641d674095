//! The second pass: what other code must know of a fake to name it. That is the traits that it
//! has, its type parameters and their defaults.
//!
//! Which fakes there are shows only as planning goes on: a method that returns `Box<dyn Clock>`
//! asks for a fake of `Clock`. So an outline is worked out when it is first asked for.

mod assoc;
mod blanket;
mod family;
mod lifetimes;
mod outline;
mod parameters;
mod references;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::model::{Bound, FakeId, GenericArg, ItemId, Origin, Path, Type};
use crate::plan::solve::Solver;
use crate::plan::{Double, Part, PlanWorld, Selection, Skip, bare, traits};
use assoc::choose_defaults;
use outline::outline_of;

pub(crate) use assoc::{assoc_value, resolved, resolved_substitution};
pub(crate) use blanket::{Supplier, Supply, supply};
pub(crate) use family::{Family, FamilyMember, family_of};
pub(crate) use lifetimes::{binders, family_of_params};
pub(crate) use outline::{Assoc, AssocValue, Outline, argument, rename_params};
pub(crate) use parameters::{assoc_type, own_params};
pub(crate) use references::add_references;

/// What a fake implements.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Trait(ItemId),
    /// Bounds that no single trait's fake meets. Its parameters are those that they mention.
    Bounds(Vec<Bound>),
}

/// Every fake that has been asked for, whether or not it can be made.
pub(crate) struct Outlines<'a> {
    pub world: &'a PlanWorld<'a>,
    pub solver: &'a Solver<'a>,
    pub selection: &'a Selection,
    /// The doubled structs that can have no double while it fakes their traits.
    pub with_unfakeable_traits: &'a BTreeSet<ItemId>,
    ids: RefCell<BTreeMap<Key, FakeId>>,
    keys: RefCell<BTreeMap<FakeId, Key>>,
    outlines: RefCell<BTreeMap<FakeId, Result<Rc<Outline>, Skip>>>,
    defaults: RefCell<BTreeMap<FakeId, Vec<Option<Type>>>>,
    doubles: RefCell<BTreeMap<FakeId, Rc<Double>>>,
}

impl<'a> Outlines<'a> {
    pub fn new(
        solver: &'a Solver<'a>,
        selection: &'a Selection,
        with_unfakeable_traits: &'a BTreeSet<ItemId>,
    ) -> Self {
        let (ids, keys, outlines, defaults, doubles) = Default::default();
        Self {
            world: solver.world,
            solver,
            selection,
            with_unfakeable_traits,
            ids,
            keys,
            outlines,
            defaults,
            doubles,
        }
    }

    pub fn fake(&self, key: Key) -> FakeId {
        *self.ids.borrow_mut().entry(key).or_insert_with_key(|key| {
            let mut keys = self.keys.borrow_mut();
            let double = if let Key::Trait(id) = key { self.world.double_of(id) } else { None };
            let fake = double.map_or(FakeId::Planned(keys.len()), FakeId::Double);
            keys.insert(fake, key.clone());
            fake
        })
    }

    pub fn add_double(&self, double: Double) {
        let fake = self.fake(Key::Trait(double.original.id.clone()));
        self.doubles.borrow_mut().insert(fake, double.into());
    }

    pub fn double(&self, fake: FakeId) -> Option<Rc<Double>> {
        self.doubles.borrow().get(&fake).cloned()
    }

    /// The doubles of structs, and then the others in the order in which they were asked for.
    pub fn all(&self) -> Vec<FakeId> {
        self.keys.borrow().keys().copied().collect()
    }

    pub fn key(&self, fake: FakeId) -> Key {
        match fake {
            FakeId::Double(double) => Key::Trait(self.world.struct_of(double).clone()),
            FakeId::Planned(_) => self.keys.borrow()[&fake].clone(),
        }
    }

    /// What messages call the fake's trait.
    pub fn label(&self, fake: FakeId) -> String {
        match self.key(fake) {
            Key::Trait(id) => self.world.display(&id),
            Key::Bounds(bounds) => self.world.describe_bounds(&bounds),
        }
    }

    /// The name that the fake gets unless another in its module has it.
    pub fn wanted_name(&self, fake: FakeId) -> String {
        match self.key(fake) {
            Key::Trait(id) if self.selection.doubles.get(&id).is_some_and(|it| !it.is_struct) => {
                let capital = |word: &str| {
                    let mut letters = word.chars();
                    letters
                        .next()
                        .into_iter()
                        .flat_map(char::to_uppercase)
                        .chain(letters)
                        .collect::<String>()
                };
                format!(
                    "Fake{}Functions",
                    bare(id.name()).split('_').map(capital).collect::<String>()
                )
            }
            Key::Trait(id) => {
                let chosen = self.selection.choices(&id).name.clone();
                chosen.unwrap_or_else(|| self.world.default_fake_name(&id))
            }
            Key::Bounds(all) => {
                let joined =
                    || traits(&all).fold("Fake".to_owned(), |name, it| name + bare(it.id.name()));
                self.selection.combined.get(&all).cloned().unwrap_or_else(joined)
            }
        }
    }

    pub fn fake_type(&self, fake: FakeId, args: Vec<GenericArg>) -> Type {
        let id = ItemId { path: self.wanted_name(fake).into(), origin: Origin::Fake(fake) };
        Type::Named(Path { id, args, bindings: Vec::new() })
    }

    /// The fake at its own parameters.
    pub fn own_type(&self, fake: FakeId) -> Result<Type, Skip> {
        Ok(self.fake_type(fake, self.outline(fake)?.arguments()))
    }

    pub fn outline(&self, fake: FakeId) -> Result<Rc<Outline>, Skip> {
        if let Some(known) = self.outlines.borrow().get(&fake) {
            return known.clone();
        }
        let admitted = self.selection.fallbacks.admit(&Part::Fake(self.label(fake)));
        let outline = admitted.and_then(|()| outline_of(self, &self.key(fake))).map(Rc::new);
        if let Ok(outline) = &outline {
            let all = outline.family.all.iter().map(|it| it.id.clone());
            self.solver.fakes.borrow_mut().insert(fake, all.collect());
        }
        self.outlines.borrow_mut().insert(fake, outline.clone());
        outline
    }

    /// The default of each of the fake's parameters.
    pub fn defaults(&self, fake: FakeId) -> Result<Vec<Option<Type>>, Skip> {
        let outline = self.outline(fake)?;
        if let Some(known) = self.defaults.borrow().get(&fake) {
            return Ok(known.clone());
        }
        // Should they turn out to need themselves, there are none.
        self.defaults.borrow_mut().insert(fake, vec![None; outline.params.len()]);
        let defaults = choose_defaults(self, fake, &outline);
        self.defaults.borrow_mut().insert(fake, defaults.clone());
        Ok(defaults)
    }

    /// Why a fake for one of these bounds was refused, if that was for want of a dependency.
    pub fn missing_dependency(&self, bounds: &[Bound]) -> Option<Skip> {
        let is_asked = |id: &ItemId| traits(bounds).any(|it| it.id == *id);
        self.outlines.borrow().iter().find_map(|(&fake, outline)| {
            let skip = outline.as_ref().err().filter(|skip| skip.missing.is_some())?;
            let is_for_them = match self.key(fake) {
                Key::Trait(id) => is_asked(&id),
                Key::Bounds(own) => traits(&own).any(|it| is_asked(&it.id)),
            };
            is_for_them.then(|| skip.clone())
        })
    }

    /// Records that a fake cannot be made after all, so that nothing chooses it from now on.
    pub fn refuse(&self, fake: FakeId, skip: Skip) {
        self.outlines.borrow_mut().insert(fake, Err(skip));
        if let FakeId::Double(double) = fake {
            self.world.refuse_double(double);
        }
        let names_it = |ty: &Type| ty.fakes().any(|it| it == fake);
        self.defaults.borrow_mut().retain(|_, all| !all.iter().flatten().any(names_it));
    }
}
