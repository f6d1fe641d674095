//! What a test holds to configure the functions with no receiver of one type of fake.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::sharing::{self, Turn};
use super::{Fake, Generated, thread_statics};
use crate::engine::Handle;
use crate::erased::TypeKey;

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
    /// Makes a call that no rule answers panic, as it does on a strict fake.
    pub fn strict(self) -> Self {
        self.0.state.make_strict();
        self
    }

    /// Makes the current thread use these statics, for a thread that the test started. That lasts
    /// until the test ends, so a thread of a pool can go on to serve other tests.
    pub fn enter(&self) {
        thread_statics::enter(TypeKey::of::<F>(), &self.0.state);
    }

    /// Makes these statics serve every thread that has none of its own, until the result and its
    /// clones are dropped. That reaches the threads which the code under test starts. It never
    /// reaches the thread that runs another test.
    ///
    /// Tests that share the statics of one type take turns: this waits for the other to end.
    #[track_caller]
    #[must_use = "the statics are shared only until this is dropped"]
    pub fn shared(self) -> Self {
        thread_statics::watch_for_exit();
        let turn = sharing::share(TypeKey::of::<F>(), &self.0.state);
        Self(self.0, Some(Arc::new(turn)), PhantomData)
    }
}

impl<F: HasStatics> Default for Statics<F> {
    fn default() -> Self {
        Self(
            Handle::to(thread_statics::find(TypeKey::of::<F>(), F::TRAIT, true)),
            None,
            PhantomData,
        )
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
        Self::to(thread_statics::find(TypeKey::of::<F>(), F::TRAIT, false))
    }

    /// Whether this thread has asked for the statics of a type, or another shares its own.
    #[inline]
    pub(crate) fn has_statics(fake: TypeKey) -> bool {
        thread_statics::are_faked(fake)
    }
}
