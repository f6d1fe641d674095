//! One clone of a fake, and what that clone has lent.

use std::collections::HashMap;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Mutex, OnceLock};

use super::gate::Loan;
use super::state::{DropsFlat, next_number};
use super::{Caller, State};
use crate::erased::{Arena, Stored, veil};
use crate::process::lock;

veil! {
    /// One clone's hold on a fake.
    pub struct Handle(Hold)
}

/// What a [`Handle`] has in it.
pub struct Hold {
    // Declared first, so that a clone which it has lent of itself is not the fake's last.
    lent: OnceLock<DropsFlat<Lent>>,
    pub(crate) state: Arc<State>,
    pub(super) caller: Caller,
}

/// What a method returns by reference is borrowed from the clone that was called, so it is kept
/// here. A fake can then lend itself without keeping itself alive.
#[derive(Default)]
struct Lent {
    arena: Arena,
    /// By the address of a stored value: that value, and the copy of it that this clone changes.
    own_copies: HashMap<usize, (Arc<Stored>, Stored)>,
    loan: Mutex<Option<Loan>>,
}

impl Handle {
    pub(crate) fn to(state: Arc<State>) -> Self {
        let caller = Caller { serial: next_number(), is_borrow_checked: true };
        Self(Box::new(Hold { lent: OnceLock::new(), state, caller }))
    }

    /// For a fake that must be `Copy`, and so can never be dropped.
    #[inline]
    pub fn leak(mut self) -> &'static Self {
        self.caller.is_borrow_checked = false;
        Box::leak(Box::new(self))
    }

    #[inline]
    fn lent(&self) -> &Lent {
        let lent = self.lent.get_or_init(|| DropsFlat(Some(Box::default())));
        lent.0.as_deref().expect("it is taken only by its drop")
    }

    #[inline]
    pub(crate) fn arena(&self) -> &Arena {
        &self.lent().arena
    }

    #[inline]
    pub(crate) fn has_own_copy(&self, original: &Arc<Stored>) -> bool {
        self.lent().own_copies.contains_key(&(Arc::as_ptr(original) as usize))
    }

    /// This clone's own copy of a stored value. The first time, `copy` must be given.
    #[inline]
    pub(crate) fn own_copy(&mut self, original: Arc<Stored>, copy: Option<Stored>) -> &mut Stored {
        self.lent();
        let lent = self.lent.get_mut().and_then(|lent| lent.0.as_mut()).expect("it was just made");
        let entry = lent.own_copies.entry(Arc::as_ptr(&original) as usize);
        &mut entry.or_insert_with(|| (original, copy.expect("the first time has a copy"))).1
    }

    /// Keeps a loan of the wrapped object, unless it has one, until this clone is dropped.
    pub(super) fn keep_loan(&self, loan: impl FnOnce() -> Loan) {
        lock(&self.lent().loan).get_or_insert_with(loan);
    }
}

impl Clone for Handle {
    fn clone(&self) -> Self {
        Self::to(Arc::clone(&self.state))
    }
}

// A panic in user code leaves a fake whole.
impl UnwindSafe for Handle {}
impl RefUnwindSafe for Handle {}
