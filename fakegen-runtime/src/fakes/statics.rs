//! Rules and calls of functions with no receiver, which each thread has for itself.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::sharing::{self, Turn};
use super::{Fake, Generated};
use crate::engine::{Handle, Options, State};
use crate::erased::TypeKey;

thread_local!(static OWN: RefCell<OwnStatics> = const { RefCell::new(OwnStatics(Vec::new())) });

/// A thread's statics. Of those for one type of fake, the last is in force.
struct OwnStatics(Vec<Own>);

struct Own {
    fake: TypeKey,
    state: Arc<State>,
    /// The thread has asked for them. If it has only made calls, shared statics come first.
    is_claimed: bool,
}

impl Drop for OwnStatics {
    #[inline]
    fn drop(&mut self) {
        sharing::end_those_of_this_thread();
    }
}

/// The functions with no receiver of one type of fake, from `FakeX::statics()`.
///
/// Pass it to [`call_to`](crate::call_to) as you would a fake. Every test runs on a thread of its
/// own, and every thread has its own statics, so parallel tests do not see each other's rules.
///
/// `Statics::<FakeX<..>>::default()` gives those of a fake with other type arguments.
pub struct Statics<F>(Handle, Option<Arc<Turn>>, PhantomData<fn() -> F>);

/// A fake whose trait has functions with no receiver.
pub trait HasStatics: Generated {
    /// What `call_to` gives for them.
    type Calls;

    /// Puts that type around the handle.
    fn calls(handle: Handle) -> Self::Calls;
}

impl<F: HasStatics> Statics<F> {
    /// Makes the current thread use these statics, for a thread that the test started.
    pub fn enter(&self) {
        let own =
            Own { fake: TypeKey::of::<F>(), state: Arc::clone(&self.0.state), is_claimed: true };
        OWN.with_borrow_mut(|all| all.0.push(own));
    }

    /// Makes these statics serve every thread that has none of its own, until the result and its
    /// clones are dropped. That reaches the threads which the code under test starts.
    ///
    /// Tests that share the statics of one type take turns: this waits for the other to end.
    #[track_caller]
    #[must_use = "the statics are shared only until this is dropped"]
    pub fn shared(self) -> Self {
        let turn = sharing::share(TypeKey::of::<F>(), &self.0.state);
        Self(self.0, Some(Arc::new(turn)), PhantomData)
    }
}

impl<F: HasStatics> Default for Statics<F> {
    fn default() -> Self {
        Self(Handle::statics_of(TypeKey::of::<F>(), F::TRAIT, true), None, PhantomData)
    }
}

impl<F: HasStatics> Fake for Statics<F> {
    type Calls = F::Calls;

    fn __handle(fake: &Self) -> &Handle {
        &fake.0
    }

    fn __calls(handle: Handle) -> F::Calls {
        F::calls(handle)
    }
}

impl<F> Clone for Statics<F> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone(), PhantomData)
    }
}

impl<F> fmt::Debug for Statics<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Statics of {}", self.0.state.title())
    }
}

impl Handle {
    /// This thread's handle for the functions of `F` that have no receiver.
    pub fn statics<F: Generated>() -> Self {
        Self::statics_of(TypeKey::of::<F>(), F::TRAIT, false)
    }

    /// Whether this thread has asked for the statics of a type, or another shares its own.
    #[inline]
    pub(crate) fn has_statics(fake: TypeKey) -> bool {
        let is_claimed = |all: &RefCell<OwnStatics>| {
            all.borrow().0.iter().any(|it| it.is_claimed && it.fake.is(fake))
        };
        OWN.try_with(is_claimed).unwrap_or(false) || sharing::shared(fake).is_some()
    }

    #[inline]
    fn statics_of(fake: TypeKey, label: &'static str, claims: bool) -> Self {
        let fresh = || State::new(label, None, Options::new(), None);
        let own = OWN.try_with(|all| {
            let all = &mut all.borrow_mut().0;
            let at = all.iter().rposition(|own| own.fake.is(fake)).unwrap_or_else(|| {
                all.push(Own { fake, state: fresh(), is_claimed: false });
                all.len() - 1
            });
            all[at].is_claimed |= claims;
            (Arc::clone(&all[at].state), all[at].is_claimed)
        });
        // While a thread ends, its statics may be gone already.
        let (own, is_claimed) = own.unwrap_or_else(|_| (fresh(), claims));
        Self::to(if is_claimed { own } else { sharing::shared(fake).unwrap_or(own) })
    }
}
