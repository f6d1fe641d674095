//! The traits by which the runtime knows a fake.

use std::ops::Deref;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use crate::engine::Handle;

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
    /// Whether it is known to be `Send + Sync`. A double is so only if its real value is.
    const IS_SHARED: bool = true;

    /// Puts the type around the handle.
    fn from_handle(handle: Handle) -> Self;
}

macro_rules! pointers {
    ($([$($params:tt)*] $pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<F: Fake + 'static, $($params)*> Fake for $pointer {
            type Calls = F::Calls;

            #[track_caller]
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
