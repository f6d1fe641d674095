//! The state of one run of planning, and the loop that plans whatever has come to be needed.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::fakes::Outline;
use super::names::Taken;
use super::needs::{Gates, Needs, Node, User};
use super::selection::Selection;
use super::shapes::{path_to, traits};
use super::spell::Speller;
use super::types::{Scope, Types};
use super::{FakeCode, Skip};
use crate::Error;
use crate::model::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FakeId(pub usize);

/// What a fake implements.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Trait(ItemId),
    /// Bounds that no single trait's fake meets. Its parameters are those that they mention.
    Bounds(Vec<Bound>),
}

pub(super) struct Slot {
    pub key: Key,
    pub modules: Vec<String>,
    pub name: String,
    pub label: String,
    pub is_public: bool,
    pub outline: Option<Result<Rc<Outline>, Skip>>,
    pub defaults: Option<Vec<Option<Type>>>,
    pub code: Option<Result<FakeCode, Skip>>,
    /// Whether other code names it, and so was planned on the hope that it can be made.
    pub is_relied_on: bool,
}

impl Slot {
    /// From the fakes' module on.
    pub fn path(&self) -> String {
        self.modules.iter().map(|module| format!("{module}::")).collect::<String>() + &self.name
    }
}

pub(super) struct Planner<'a> {
    pub world: &'a World<'a>,
    pub selection: &'a Selection,
    /// What earlier rounds found cannot be made.
    failed: BTreeMap<Key, Skip>,
    pub slots: Vec<Slot>,
    ids: BTreeMap<Key, FakeId>,
    names: BTreeMap<Vec<String>, Taken>,
    pub types: Types,
    pub needs: RefCell<Needs>,
    pub user: User,
}

impl<'a> Planner<'a> {
    /// Plans the selected fakes, and recipes and tables for `types`.
    ///
    /// Fakes name each other in cycles, so one is named before it is known to be possible. If it
    /// is not, planning starts again with that knowledge.
    pub fn run(
        world: &'a World<'a>,
        selection: &'a Selection,
        types: &[Type],
    ) -> Result<Self, Error> {
        let mut failed = BTreeMap::new();
        loop {
            let mut planner = Self {
                world,
                selection,
                failed,
                slots: Vec::new(),
                ids: BTreeMap::new(),
                names: BTreeMap::new(),
                types: Types::default(),
                needs: RefCell::default(),
                user: User { node: Node::Root, gates: Gates::new() },
            };
            planner.round(types)?;
            let failures = planner
                .slots
                .iter()
                .filter_map(|slot| Some((slot, slot.code.as_ref()?.as_ref().err()?)));
            if !failures.clone().any(|(slot, _)| slot.is_relied_on) {
                return Ok(planner);
            }
            let failures: Vec<_> =
                failures.map(|(slot, skip)| (slot.key.clone(), skip.clone())).collect();
            failed = planner.failed;
            failed.extend(failures);
        }
    }

    fn round(&mut self, types: &[Type]) -> Result<(), Error> {
        // Those that the settings name have first pick of the names.
        let (named, others) = self
            .selection
            .traits
            .keys()
            .partition::<Vec<_>, _>(|id| self.selection.choices(id).name.is_some());
        for id in named.into_iter().chain(others) {
            let fake = self.fake(Key::Trait(id.clone()));
            let gates = self.world.import(id).map(|import| import.gates).unwrap_or_default();
            self.needs.get_mut().add(&User { node: Node::Root, gates }, Node::Fake(fake));
        }
        for ty in types {
            self.name_type(ty, &Scope::default()).map_err(|skip| {
                let name = self.for_people().ty(ty).unwrap_or_default();
                Error::new(format!("there can be no recipe for `{name}`: {}", skip.reason))
                    .help("make the type visible where the fakes stand, or take it out of `types`")
            })?;
        }
        let mut next = 0;
        while next < self.slots.len() || self.plan_next_type() {
            if next < self.slots.len() {
                self.plan_slot(FakeId(next));
                next += 1;
            }
        }
        Ok(())
    }

    fn plan_slot(&mut self, fake: FakeId) {
        let code = self.as_user(Node::Fake(fake), |this| this.plan_fake(fake));
        if code.is_err() {
            self.needs.get_mut().forget(Node::Fake(fake));
        }
        self.slots[fake.0].code = Some(code);
    }

    /// The fake for a key. It is planned later.
    pub fn fake(&mut self, key: Key) -> FakeId {
        if let Some(fake) = self.ids.get(&key) {
            return *fake;
        }
        let (modules, name, label, is_public) = match &key {
            Key::Trait(id) => {
                let import = self.world.import(id).ok();
                let mut modules = import.as_ref().map(|it| it.segments.clone()).unwrap_or_default();
                let own_name = modules.pop().unwrap_or_else(|| id.name().into());
                let is_subject =
                    id.origin == Origin::Subject || modules.first().is_some_and(|it| it == "crate");
                if is_subject {
                    modules.drain(..modules.len().min(1));
                } else {
                    // At the top, a module called `std` or `tokio` would hide that crate from
                    // every test that imports `fakes::*`.
                    modules.insert(0, "external".into());
                }
                let name = self.selection.choices(id).name.clone();
                let name = name.unwrap_or_else(|| format!("Fake{}", super::names::bare(&own_name)));
                (modules, name, self.world.display(id), import.is_some_and(|it| it.is_public))
            }
            Key::Bounds(bounds) => {
                let name: String =
                    traits(bounds).map(|path| super::names::bare(path.id.name())).collect();
                let is_private = |ty: &Type| {
                    let is_private = |id| self.world.import(id).is_ok_and(|it| !it.is_public);
                    match ty {
                        Type::Named(path) => is_private(&path.id),
                        Type::Dyn(bounds) | Type::Impl(bounds) => {
                            traits(bounds).any(|it| is_private(&it.id))
                        }
                        _ => false,
                    }
                };
                let is_public = !Type::Impl(bounds.clone()).any(&mut { is_private });
                let label = self.for_people().bounds(bounds).unwrap_or_default();
                (vec!["bounds".into()], format!("Fake{name}"), label, is_public)
            }
        };
        let taken = self.names.entry(modules.clone()).or_default();
        let name = taken.take(&name);
        for suffix in ["Calls", "Statics"] {
            taken.reserve(&format!("{name}{suffix}"));
        }
        let fake = FakeId(self.slots.len());
        let outline = self.failed.get(&key).cloned().map(Err);
        self.ids.insert(key.clone(), fake);
        self.slots.push(Slot {
            key,
            modules,
            name,
            label,
            is_public,
            outline,
            defaults: None,
            code: None,
            is_relied_on: false,
        });
        fake
    }

    pub fn slot(&self, fake: FakeId) -> &Slot {
        &self.slots[fake.0]
    }

    pub fn fake_type(&self, fake: FakeId, args: Vec<GenericArg>) -> Type {
        let path = format!("fake {}::{}", fake.0, self.slot(fake).name).into();
        Type::Named(Path { args, ..path_to(ItemId { path, origin: Origin::Generated }, []) })
    }

    /// The fake that a type's id stands for.
    pub fn fake_named(&self, id: &ItemId) -> Option<FakeId> {
        let rest = id.path.strip_prefix("fake ").filter(|_| id.origin == Origin::Generated)?;
        rest.split("::").next()?.parse().ok().map(FakeId)
    }

    /// The path of the fake for a key that has been planned, or why it has none.
    pub fn outcome(&self, key: &Key) -> Result<String, Skip> {
        let slot = self.slot(self.ids[key]);
        let outline = slot.outline.as_ref().and_then(|it| it.as_ref().ok());
        let supplied = outline.and_then(|it| it.family.supplied_root.as_ref());
        let failed = slot.code.as_ref().and_then(|it| it.as_ref().err());
        supplied.or(failed).map_or_else(|| Ok(slot.path()), |skip| Err(skip.clone()))
    }

    /// Runs `work` with what it needs put down to `node`.
    pub fn as_user<R>(&mut self, node: Node, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.user, User { node, gates: Gates::new() });
        let result = work(self);
        self.user = outer;
        result
    }

    /// Runs `work` with what it needs put under these gates too.
    pub fn under<R>(&mut self, gates: &BTreeSet<Gate>, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.user.gates.clone();
        self.user.gates.extend(gates.iter().cloned());
        let result = work(self);
        self.user.gates = outer;
        result
    }

    pub fn need(&self, node: Node) {
        self.needs.borrow_mut().add(&self.user, node);
    }

    /// For the code of the current user.
    pub fn speller(&self) -> Speller<'_> {
        let depth = match self.user.node {
            Node::Fake(fake) => self.slot(fake).modules.len() + 1,
            _ => 1,
        };
        Speller { planner: self, depth: Some(depth) }
    }

    pub fn for_people(&self) -> Speller<'_> {
        Speller { planner: self, depth: None }
    }
}
