//! The model as one plan sees it: with the doubles that this plan has declared or given up.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;
use std::rc::Rc;

use crate::model::{DoubleId, FakeId, ItemId, Origin, Trait, Unreachable, World};

/// Each plan starts with a new one, so nothing carries over from an earlier plan. Every question
/// that is not about doubles goes to the [`World`], which stays as it is.
pub(crate) struct PlanWorld<'a> {
    model: &'a World<'a>,
    /// The trait that stands for each doubled struct or module.
    declared: RefCell<BTreeMap<ItemId, Rc<Trait>>>,
    refused: RefCell<BTreeSet<DoubleId>>,
}

impl<'a> Deref for PlanWorld<'a> {
    type Target = World<'a>;

    fn deref(&self) -> &World<'a> {
        self.model
    }
}

impl<'a> PlanWorld<'a> {
    pub fn new(model: &'a World<'a>) -> Self {
        Self { model, declared: RefCell::default(), refused: RefCell::default() }
    }

    /// A trait of the model, or the one that stands for a doubled struct or module.
    pub fn trait_(&self, id: &ItemId) -> Result<Rc<Trait>, Unreachable> {
        let declared = self.declared.borrow().get(id).cloned();
        declared.map_or_else(|| self.model.trait_(id), Ok)
    }

    pub(super) fn declare_as_trait(&self, declared: Trait) {
        self.declared.borrow_mut().insert(declared.id.clone(), Rc::new(declared));
    }

    /// Notes that a double cannot be made, so that nothing which names it is faked.
    pub(super) fn refuse_double(&self, double: DoubleId) {
        self.refused.borrow_mut().insert(double);
    }

    /// The struct behind an item that is a double which cannot be made.
    pub(super) fn struct_without_double(&self, id: &ItemId) -> Option<&ItemId> {
        let Origin::Fake(FakeId::Double(double)) = id.origin else { return None };
        self.refused.borrow().contains(&double).then(|| self.struct_of(double))
    }
}
