//! Rules and calls of functions with no receiver, which each thread has for itself.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;

use super::{Fake, Generated, Handle, Options};
use crate::erased::TypeKey;

thread_local! {
    /// By the type of their fake, the one in force last.
    static HANDLES: RefCell<Vec<(TypeKey, Handle)>> = const { RefCell::new(Vec::new()) };
}

/// The functions with no receiver of one type of fake, from `FakeX::statics()`.
///
/// Pass it to [`call_to`](crate::call_to) as you would a fake. Every test runs on a thread of its
/// own, and every thread has its own statics, so parallel tests do not see each other's rules.
///
/// `Statics::<FakeX<..>>::default()` gives those of a fake with other type arguments.
pub struct Statics<F>(Handle, PhantomData<fn() -> F>);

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
        HANDLES.with_borrow_mut(|all| all.push((TypeKey::of::<F>(), self.0.clone())));
    }
}

impl<F: HasStatics> Default for Statics<F> {
    fn default() -> Self {
        Self(Handle::statics::<F>(), PhantomData)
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
        Self(self.0.clone(), PhantomData)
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
        Self::statics_by_key(TypeKey::of::<F>(), F::TRAIT)
    }

    fn statics_by_key(fake: TypeKey, label: &'static str) -> Self {
        let fresh = || Self::new(label, None, Options::new(), None);
        let known = HANDLES.try_with(|all| {
            let mut all = all.borrow_mut();
            let at = all.iter().rposition(|(key, _)| key.is(fake)).unwrap_or_else(|| {
                all.push((fake, fresh()));
                all.len() - 1
            });
            all[at].1.clone()
        });
        // While a thread ends, its statics may be gone already.
        known.unwrap_or_else(|_| fresh())
    }
}
