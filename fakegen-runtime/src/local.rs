//! Lets a closure that must be `Send` hold a value that is not.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;

use crate::erased::{Stored, Value};

/// A value that only the thread that wrapped it can use, such as an `Rc` or a `RefCell`.
///
/// A rule's closures must be `Send + Sync`, since a fake is. This is both whatever it holds, and
/// panics if another thread looks inside.
///
/// ```
/// use std::rc::Rc;
///
/// let shared = fakegen_runtime::Local::new(Rc::new(7));
/// let stub: Box<dyn Fn() -> Rc<i32> + Send + Sync> = Box::new(move || Rc::clone(&shared));
/// assert_eq!(*stub(), 7);
/// ```
pub struct Local<T>(Stored, PhantomData<fn(T) -> T>);

impl<T: 'static> Local<T> {
    /// Ties a value to this thread.
    pub fn new(value: T) -> Self {
        Self(Value::of(value).confine_here(), PhantomData)
    }
}

impl<T> Deref for Local<T> {
    type Target = T;

    #[track_caller]
    #[allow(unsafe_code)]
    fn deref(&self) -> &T {
        // SAFETY: it was made as this very type, in which `Local` is invariant.
        unsafe { self.0.lend().cast() }
    }
}

impl<T> fmt::Debug for Local<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Local")
    }
}
