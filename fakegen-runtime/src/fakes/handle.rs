//! The state that a fake's clones share, and the traits by which the runtime knows a fake.

use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use super::{Options, Wrapped};
use crate::assertions::swallowed_calls;
use crate::calls::{History, Lent, Properties};
use crate::erased::{Guard, Lock, TypeKey};
use crate::rules::Rules;

/// A generated fake, or a pointer to one.
///
/// Only generated code implements this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a fake",
    note = "pass the fake itself, or a clone of it that you kept before boxing it as a trait object"
)]
pub trait Fake {
    /// What [`call_to`](crate::call_to) gives: one method for each faked method.
    type Calls;

    #[doc(hidden)]
    fn __handle(fake: &Self) -> &Handle;

    #[doc(hidden)]
    fn __calls(handle: Handle) -> Self::Calls;
}

/// A fake that can be made.
pub trait Generated {
    /// The path of its trait.
    const TRAIT: &'static str;

    /// Puts the type around the handle.
    fn from_handle(handle: Handle) -> Self;
}

macro_rules! pointers {
    ($([$($params:tt)*] $pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<F: Fake + 'static, $($params)*> Fake for $pointer {
            type Calls = F::Calls;

            fn __handle(fake: &Self) -> &Handle {
                F::__handle(fake)
            }

            fn __calls(handle: Handle) -> F::Calls {
                F::__calls(handle)
            }
        }
    )*};
}

pointers!([] &F, [] &mut F, [] Box<F>, [] Rc<F>, [] Arc<F>, [P: Deref<Target = F>] Pin<P>);

/// One clone's hold on a fake.
pub struct Handle {
    pub(crate) state: Arc<State>,
    /// No other handle has the same.
    pub(crate) serial: u64,
}

pub(crate) struct State {
    /// The path of the faked trait.
    pub(crate) label: &'static str,
    /// The fake's type, or none for the statics of one.
    pub(crate) own_type: Option<TypeKey>,
    /// No other fake has the same, and older fakes have lower ones.
    pub(crate) identity: u64,
    pub(crate) options: Options,
    pub(crate) wrapped: Option<Wrapped>,
    inner: Lock<Inner>,
}

/// What changes. No user code runs, and no user value is dropped, while this is locked.
#[derive(Default)]
pub(crate) struct Inner {
    pub(crate) rules: Rules,
    pub(crate) history: History,
    pub(crate) properties: Properties,
    pub(crate) lent: Lent,
    /// The calls that a strict fake refused, until they are reported.
    pub(crate) refused: Vec<String>,
}

fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Handle {
    pub(crate) fn new(
        label: &'static str,
        own_type: Option<TypeKey>,
        options: Options,
        wrapped: Option<Wrapped>,
    ) -> Self {
        let inner = Lock::default();
        Self::to(Arc::new(State {
            label,
            own_type,
            identity: next_number(),
            options,
            wrapped,
            inner,
        }))
    }

    pub(crate) fn to(state: Arc<State>) -> Self {
        Self { state, serial: next_number() }
    }

    /// For a fake that must be `Copy`, and so can never be dropped.
    pub fn leak(self) -> &'static Self {
        Box::leak(Box::new(self))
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

impl State {
    #[inline(always)]
    pub(crate) fn lock(&self) -> Guard<'_, Inner> {
        self.inner.lock()
    }

    /// Its name, or else `Faked` and its trait.
    pub(crate) fn title(&self) -> String {
        self.options.name.clone().unwrap_or_else(|| format!("Faked {}", self.label))
    }
}

impl Drop for State {
    fn drop(&mut self) {
        let refused = std::mem::take(&mut self.lock().refused);
        if !refused.is_empty() && !thread::panicking() {
            panic!("{}", swallowed_calls(self, &refused));
        }
    }
}
