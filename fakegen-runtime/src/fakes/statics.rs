//! Rules and calls of functions with no receiver, which each thread has for itself.

use std::any::TypeId;
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::marker::PhantomData;

use super::{Fake, Generated, Handle, Options};
use crate::erased::TypeKey;

thread_local!(static HANDLES: RefCell<HashMap<TypeId, Handle>> = RefCell::default());

/// The functions with no receiver of one type of fake, from `FakeX::statics()`.
///
/// Pass it to [`call_to`](crate::call_to) as you would a fake. Every test runs on a thread of its
/// own, and every thread has its own statics, so parallel tests do not see each other's rules.
pub struct Statics<C> {
    handle: Handle,
    fake: TypeKey,
    make_calls: PhantomData<fn() -> C>,
}

impl<C> Statics<C> {
    #[doc(hidden)]
    pub fn of<F: Generated>() -> Self {
        Self { handle: Handle::statics::<F>(), fake: TypeKey::of::<F>(), make_calls: PhantomData }
    }

    /// Makes the current thread use these statics, for a thread that the test started.
    pub fn enter(&self) {
        let old = HANDLES.with_borrow_mut(|all| all.insert(self.fake.id(), self.handle.clone()));
        drop(old);
    }
}

impl<C: From<Handle>> Fake for Statics<C> {
    type Calls = C;

    fn __handle(fake: &Self) -> &Handle {
        &fake.handle
    }

    fn __calls(handle: Handle) -> C {
        C::from(handle)
    }
}

impl<C> Clone for Statics<C> {
    fn clone(&self) -> Self {
        Self { handle: self.handle.clone(), ..*self }
    }
}

impl<C> fmt::Debug for Statics<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Statics of {}", self.handle.state.title())
    }
}

impl Handle {
    /// This thread's handle for the functions of `F` that have no receiver.
    pub fn statics<F: Generated>() -> Self {
        Self::statics_by_key(TypeKey::of::<F>(), F::TRAIT)
    }

    fn statics_by_key(fake: TypeKey, label: &'static str) -> Self {
        let fresh = || Self::new(label, None, Options::new(), None);
        let known =
            HANDLES.try_with(|all| all.borrow_mut().entry(fake.id()).or_insert_with(fresh).clone());
        // While a thread ends, its statics may be gone already.
        known.unwrap_or_else(|_| fresh())
    }
}
