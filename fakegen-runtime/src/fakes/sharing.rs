//! Lets one test at a time serve every thread with its statics of a type.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

use crate::engine::State;
use crate::erased::{ThreadToken, TypeKey};
use crate::process::{Owner, lock};

static SHARES: Mutex<Shares> =
    Mutex::new(Shares { given: Vec::new(), awaited: Vec::new(), count: 0 });
static ENDED: Condvar = Condvar::new();

/// No fake is dropped while this is locked.
struct Shares {
    given: Vec<Share>,
    /// Each thread that waits for its turn, with the type of fake that it waits for.
    awaited: Vec<(ThreadToken, TypeKey)>,
    count: u64,
}

struct Share {
    number: u64,
    fake: TypeKey,
    owner: Arc<Owner>,
    statics: Arc<State>,
}

/// Ends a share when it is dropped.
pub(super) struct Turn(u64);

impl Shares {
    #[inline]
    fn owner(&self, fake: TypeKey) -> Option<ThreadToken> {
        self.given.iter().find(|it| it.fake.is(fake)).map(|it| it.owner.token())
    }

    /// Whether the owner of these statics waits, in the end, for this thread.
    #[inline]
    fn would_deadlock(&self, mut fake: TypeKey) -> bool {
        while let Some(owner) = self.owner(fake) {
            match self.awaited.iter().find(|(thread, _)| *thread == owner) {
                _ if owner == ThreadToken::current() => return true,
                Some((_, next)) => fake = *next,
                None => break,
            }
        }
        false
    }
}

/// Waits until no other thread shares its statics of this type, and then shares these.
#[inline]
#[track_caller]
pub(super) fn share(fake: TypeKey, statics: &Arc<State>) -> Turn {
    let owner = Owner::current();
    let (mut shares, me) = (lock(&SHARES), ThreadToken::current());
    while shares.owner(fake).is_some_and(|owner| owner != me) {
        if shares.would_deadlock(fake) {
            drop(shares);
            panic!(
                "This test and another would each wait for the statics that the other shares, \
                 those of {} among them.\nCall `shared()` on them in the same order in every test.",
                statics.label
            );
        }
        shares.awaited.push((me, fake));
        shares = ENDED.wait(shares).unwrap_or_else(PoisonError::into_inner);
        shares.awaited.retain(|(thread, _)| *thread != me);
    }
    shares.count += 1;
    let number = shares.count;
    shares.given.push(Share { number, fake, owner, statics: Arc::clone(statics) });
    Turn(number)
}

/// The statics of this type that are shared now, unless this thread runs another test.
#[inline]
pub(super) fn shared(fake: TypeKey) -> Option<Arc<State>> {
    let shares = lock(&SHARES);
    let share = shares.given.iter().rfind(|share| share.fake.is(fake))?;
    let (number, sharer) = (share.number, Arc::clone(&share.owner));
    drop(shares);
    let caller = Owner::current();
    if caller.thread_name() != sharer.thread_name() && caller.is_test() {
        return None;
    }
    let shares = lock(&SHARES);
    shares.given.iter().find(|share| share.number == number).map(|share| Arc::clone(&share.statics))
}

#[inline]
fn end(is_over: &dyn Fn(&Share) -> bool) {
    let mut shares = lock(&SHARES);
    let (over, rest): (Vec<_>, _) = shares.given.drain(..).partition(is_over);
    shares.given = rest;
    drop(shares);
    ENDED.notify_all();
    drop(over);
}

/// For a thread that ends, so that a turn which it has leaked holds up no other test.
#[inline]
pub(super) fn end_those_of_this_thread() {
    end(&|share| share.owner.is_this_thread());
}

#[inline]
pub(super) fn end_those_of(scope: &Arc<Owner>) {
    end(&|share| Arc::ptr_eq(&share.owner, scope));
}

impl Drop for Turn {
    #[inline]
    fn drop(&mut self) {
        end(&|share| share.number == self.0);
    }
}
