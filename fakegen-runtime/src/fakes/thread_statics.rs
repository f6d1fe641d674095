//! Finds the statics that answer this thread's calls to functions with no receiver.

use std::cell::RefCell;
use std::mem;
use std::sync::{Arc, Mutex};

use super::{creation, sharing};
use crate::engine::{Options, State};
use crate::erased::{ThreadToken, TypeKey};
use crate::process::{Owner, lock};

thread_local!(static OWN: RefCell<ThreadStatics> = const { RefCell::new(ThreadStatics(Vec::new())) });

/// The types whose statics each thread had claimed when its thread-local was dropped. The drop of a
/// later thread-local must not find the real functions in their place.
static CLAIMED_AT_EXIT: Mutex<Vec<(ThreadToken, TypeKey)>> = Mutex::new(Vec::new());

/// A thread's statics. Of those for one type of fake, the last that has not ended is in force.
struct ThreadStatics(Vec<Entry>);

struct Entry {
    fake: TypeKey,
    state: Arc<State>,
    /// The scope, or else the thread, that added this entry.
    owner: Arc<Owner>,
    /// The thread has asked for these statics. If it has only made calls, shared ones come first.
    is_claimed: bool,
}

impl Entry {
    /// Statics that this thread has entered end with the test that made them.
    #[inline]
    fn has_ended(&self) -> bool {
        let maker = &self.state.maker;
        maker.has_ended() && (maker.is_scope() || !maker.is_this_thread())
    }
}

impl ThreadStatics {
    #[inline]
    fn in_force(&mut self, fake: TypeKey) -> Option<&mut Entry> {
        self.0.iter_mut().rfind(|entry| entry.fake.is(fake) && !entry.has_ended())
    }
}

impl Drop for ThreadStatics {
    #[inline]
    fn drop(&mut self) {
        sharing::end_those_of_this_thread();
        for entry in self.0.iter().filter(|entry| entry.is_claimed && !entry.has_ended()) {
            lock(&CLAIMED_AT_EXIT).push((ThreadToken::current(), entry.fake));
        }
    }
}

#[inline]
fn was_claimed_before_exit(fake: TypeKey) -> bool {
    let me = ThreadToken::current();
    lock(&CLAIMED_AT_EXIT).iter().any(|(thread, claimed)| *thread == me && claimed.is(fake))
}

/// Whether this thread has asked for the statics of a type, or is served by shared ones.
#[inline]
pub(super) fn are_faked(fake: TypeKey) -> bool {
    let claimed =
        OWN.try_with(|all| all.borrow_mut().in_force(fake).is_some_and(|it| it.is_claimed));
    claimed.unwrap_or_else(|_| was_claimed_before_exit(fake)) || sharing::shared(fake).is_some()
}

/// The statics of a type for this thread. `claims` is whether the test asks for them, rather than a
/// call.
#[inline]
pub(super) fn find(fake: TypeKey, label: &'static str, claims: bool) -> Arc<State> {
    let fresh =
        || State::new(label, None, creation::with_settings(label, fake, Options::new()), None);
    let own = OWN.try_with(|all| {
        let mut all = all.borrow_mut();
        let found = all.in_force(fake);
        if let Some(Entry { state, is_claimed: true, .. }) = found {
            return (Arc::clone(state), true);
        }
        // A scope does not take over the calls that were recorded before it.
        let owner = Owner::current();
        if let Some(entry) = found.filter(|entry| Arc::ptr_eq(&entry.owner, &owner)) {
            entry.is_claimed = claims;
            return (Arc::clone(&entry.state), claims);
        }
        let state = fresh();
        all.0.push(Entry { fake, state: Arc::clone(&state), owner, is_claimed: claims });
        (state, claims)
    });
    match own.unwrap_or_else(|_| (fresh(), claims || was_claimed_before_exit(fake))) {
        (own, true) => own,
        (own, false) => sharing::shared(fake).unwrap_or(own),
    }
}

/// Makes these statics this thread's own.
#[inline]
pub(super) fn enter(fake: TypeKey, state: &Arc<State>) {
    remove(&|entry| entry.has_ended());
    let entry = Entry { fake, state: Arc::clone(state), owner: Owner::current(), is_claimed: true };
    _ = OWN.try_with(|all| all.borrow_mut().0.push(entry));
}

/// Has this thread's shares ended when it exits, even if it has no statics of its own.
#[inline]
pub(super) fn watch_for_exit() {
    _ = OWN.try_with(|_| ());
}

/// Ends the statics that a scope has made or entered, and takes its rules out of older ones.
#[inline]
pub(super) fn end_those_of(scope: &Arc<Owner>) {
    let states = OWN.try_with(|all| {
        all.borrow().0.iter().map(|entry| Arc::clone(&entry.state)).collect::<Vec<_>>()
    });
    remove(&|entry| Arc::ptr_eq(&entry.owner, scope));
    for state in states.unwrap_or_default() {
        state.undo_changes_by(scope);
    }
}

/// The entries are dropped once the list is free again, as a value in a rule may call a function.
#[inline]
fn remove(is_over: &dyn Fn(&Entry) -> bool) {
    _ = OWN.try_with(|all| {
        let entries = &mut all.borrow_mut().0;
        let over: Vec<Entry>;
        (over, *entries) = mem::take(entries).into_iter().partition(is_over);
        over
    });
}
