//! Gives the fakes and statics of a block an exact end, at which all their failures are reported.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::{sharing, thread_statics};
use crate::engine::end_scope;
use crate::process::Owner;

/// Owns the fakes and statics that this thread makes, from [`Scope::enter`] until it is dropped.
///
/// Its drop panics with every failure of theirs: an unmet expectation of a fake that was leaked or
/// moved to another thread, and also a failure whose panic was caught. So the harness lists the test
/// as failed. The drop also ends the statics, so each round of a loop starts clean.
///
/// ```text
/// for port in [80, 443] {
///     let _scope = Scope::enter();
///     call_to(&FakeSettings::statics()).port().returns(port).must_happen_once();
///     assert_eq!(connect(), port);
/// }
/// ```
///
/// A scope that is dropped by a panic reports nothing, as its block has already failed. To catch a
/// failure on purpose, enter the scope inside `catch_unwind`.
#[must_use = "a scope ends when it is dropped, so write `let _scope = Scope::enter();`"]
pub struct Scope {
    owner: Arc<Owner>,
    /// A scope is about one thread, so it is not `Send`.
    thread: PhantomData<std::sync::MutexGuard<'static, ()>>,
}

impl Scope {
    /// Starts a scope on this thread. Scopes can be nested, and the innermost owns what is made.
    #[inline]
    pub fn enter() -> Self {
        Self { owner: Owner::enter_scope(), thread: PhantomData }
    }
}

impl Drop for Scope {
    #[inline]
    fn drop(&mut self) {
        end_scope(&self.owner, &|| {
            sharing::end_those_of(&self.owner);
            thread_statics::end_those_of(&self.owner);
        });
    }
}

impl fmt::Debug for Scope {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Scope")
    }
}
