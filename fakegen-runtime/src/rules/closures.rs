//! The methods of a rule that take a closure, for each number of arguments.

#![allow(unsafe_code)]

use std::future::Future;
use std::sync::Arc;

use super::forms::Erased;
use super::{Async, Call, Form, Returns};
use crate::constraints::Seen;
use crate::erased::{Later, Peek, Value};
use crate::matching::{Action, Answer, Effect};
use crate::process::Turns;

/// The arguments and result of a call to any method.
pub struct AnyArguments;

/// The forms whose lifetimes can all be left open.
pub trait Open:
    for<'r, 'a, 'i, 'w, 'x, 'y, 'z> Form<'r, 'a, 'i, 'w, 'x, 'y, 'z> + for<'i> Seen<'i>
{
}

impl<F> Open for F where
    F: for<'r, 'a, 'i, 'w, 'x, 'y, 'z> Form<'r, 'a, 'i, 'w, 'x, 'y, 'z> + for<'i> Seen<'i>
{
}

pub(super) type Passed<'r, 'a, 'i, 'w, 'x, 'y, 'z, F> =
    <F as Form<'r, 'a, 'i, 'w, 'x, 'y, 'z>>::Passed;

/// A closure that takes the items of the tuple `Arguments`.
///
/// The methods below go through this, as their own bodies are slow to check: each step in one is
/// proved against a higher-ranked bound for every argument.
pub(super) trait Apply<Arguments, R>: Send + Sync + 'static {
    /// # Safety
    /// The closure works for the lifetimes that the values have, whichever `Arguments` names.
    unsafe fn apply(&self, all: &mut [Value<'_>]) -> R;
}

/// An `FnMut`, which threads take turns at.
pub(super) struct Mutable<F>(pub(super) Turns<F>);

fn entered_again() -> ! {
    panic!(
        "A closure given to `returns_lazily_mut` or `invokes_mut` made a call that came back to \
         that same closure.\nUse `returns_lazily` or `invokes`, with the state in a `Mutex`."
    )
}

// The three functions below have one contract: the closure is higher-ranked over the forms of the
// method whose rule gets the result. So it works for the lifetimes of any call of that method, and
// what it returns borrows only from that call's arguments.

/// # Safety
/// See above.
unsafe fn acting<Arguments>(action: impl Apply<Arguments, ()>) -> Effect {
    // SAFETY: the caller's promise.
    Arc::new(move |all| unsafe { action.apply(all) })
}

/// # Safety
/// See above.
pub(super) unsafe fn answering<Arguments, R>(stub: impl Apply<Arguments, R>) -> Action {
    // SAFETY: the caller's promise.
    Action::Run(Arc::new(move |all| Answer::Fresh(unsafe { Value::erase(stub.apply(all)) })))
}

/// # Safety
/// See above.
pub(super) unsafe fn answering_later<Arguments, R: Future + Send + 'static>(
    stub: impl Apply<Arguments, R>,
) -> Action {
    Action::Run(Arc::new(move |all| {
        // SAFETY: the caller's promise.
        let future = unsafe { stub.apply(all) };
        Answer::Later(Later::anywhere(Box::pin(async { Value::of(future.await) })))
    }))
}

macro_rules! closures {
    ($(#[$hide:meta])? $stub:ident $stub_mut:ident $($A:ident $i:lifetime $n:tt)*) => {
        /// `Fn`, under a name whose result may have a lifetime that no argument plainly has.
        pub trait $stub<$($A,)* R>: Fn($($A),*) -> R {}

        impl<F: Fn($($A),*) -> R, $($A,)* R> $stub<$($A,)* R> for F {}

        /// The same for `FnMut`.
        pub trait $stub_mut<$($A,)* R>: FnMut($($A),*) -> R {}

        impl<F: FnMut($($A),*) -> R, $($A,)* R> $stub_mut<$($A,)* R> for F {}

        #[allow(unused_unsafe)]
        impl<F: Fn($($A),*) -> R + Send + Sync + 'static, $($A,)* R> Apply<($($A,)*), R> for F {
            unsafe fn apply(&self, _all: &mut [Value<'_>]) -> R {
                // SAFETY: the caller's promise.
                unsafe { self($(_all[$n].take()),*) }
            }
        }

        #[allow(unused_unsafe)]
        impl<F: FnMut($($A),*) -> R + Send + 'static, $($A,)* R> Apply<($($A,)*), R> for Mutable<F> {
            unsafe fn apply(&self, _all: &mut [Value<'_>]) -> R {
                // SAFETY: the caller's promise.
                let result = self.0.with(|stub| unsafe { stub($(_all[$n].take()),*) });
                result.unwrap_or_else(|| entered_again())
            }
        }

        $(#[$hide])?
        #[allow(unused_variables, unused_unsafe)]
        impl<$($A: Open,)* R: Returns> Call<($($A,)*), R> {
            /// Narrows the calls to those for which `test` holds. It gets a reference to each
            /// argument.
            #[track_caller]
            #[must_use = "give it an action or an assertion"]
            pub fn when<F>(mut self, test: F) -> Self
            where
                F: for<'o, $($i),*> Fn($(&'o <$A as Seen<$i>>::Subject),*) -> bool,
                F: Send + Sync + 'static,
            {
                // SAFETY: `test` works for every lifetime in the arguments.
                let test = move |all: &[Peek<'_>]| unsafe { test($(all[$n].cast()),*) };
                self.specification.require(Arc::new(test));
                self
            }

            /// Runs `action` with the real arguments before the call is answered. It can write
            /// through `&mut`.
            #[track_caller]
            pub fn invokes<F>(mut self, action: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*>
                    Fn($(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>),*),
                F: Send + Sync + 'static,
            {
                // SAFETY: the bound above is the contract.
                self.specification.invoke(unsafe { acting::<($(Erased<$A>,)*)>(action) });
                self
            }

            /// As [`invokes`](Self::invokes), for a closure that changes its own state. Threads
            /// take turns at it.
            #[track_caller]
            pub fn invokes_mut<F>(mut self, action: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*>
                    FnMut($(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>),*),
                F: Send + 'static,
            {
                let action = Mutable(Turns::new(action));
                // SAFETY: the bound above is the contract.
                self.specification.invoke(unsafe { acting::<($(Erased<$A>,)*)>(action) });
                self
            }

            /// Answers with what `stub` makes of the real arguments.
            #[track_caller]
            pub fn returns_lazily<F>(self, stub: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*> $stub<
                    $(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>,)*
                    Passed<'r, 'r, 'r, 'w, 'x, 'y, 'z, R>,
                >,
                F: Send + Sync + 'static,
            {
                // SAFETY: the bound above is the contract.
                self.act(unsafe { answering::<($(Erased<$A>,)*), Erased<R>>(stub) })
            }

            /// As [`returns_lazily`](Self::returns_lazily), for a closure that changes its own
            /// state. Threads take turns at it.
            #[track_caller]
            pub fn returns_lazily_mut<F>(self, stub: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*> $stub_mut<
                    $(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>,)*
                    Passed<'r, 'r, 'r, 'w, 'x, 'y, 'z, R>,
                >,
                F: Send + 'static,
            {
                let stub = Mutable(Turns::new(stub));
                // SAFETY: the bound above is the contract.
                self.act(unsafe { answering::<($(Erased<$A>,)*), Erased<R>>(stub) })
            }
        }

        $(#[$hide])?
        impl<$($A: Open,)* R: Returns> Call<($($A,)*), Async<R>> {
            /// Answers with the future that `stub` makes of the real arguments. The future cannot
            /// borrow them.
            #[track_caller]
            pub fn returns_async<F, Answering>(self, stub: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*>
                    Fn($(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>),*) -> Answering,
                F: Send + Sync + 'static,
                Answering: Future<Output = R::Value> + Send + 'static,
            {
                self.specification.refuse_stored(false);
                // SAFETY: the bound above is the contract.
                self.act(unsafe { answering_later::<($(Erased<$A>,)*), Answering>(stub) })
            }
        }
    };
}

/// Writes the methods for each prefix of the list. Only those for one argument are documented.
macro_rules! every_arity {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $(#[$hide:meta])? $stub:ident $stub_mut:ident $A:ident $i:lifetime $n:tt
        $($rest:tt)*) => {
        closures!($(#[$hide])? $stub $stub_mut $($done)* $A $i $n);
        every_arity!([$($done)* $A $i $n] $($rest)*);
    };
}

closures!(
    #[doc(hidden)]
    Stub0 MutStub0
);
every_arity! {
    [] Stub1 MutStub1 A 'i0 0
    #[doc(hidden)] Stub2 MutStub2 A1 'i1 1
    #[doc(hidden)] Stub3 MutStub3 A2 'i2 2
    #[doc(hidden)] Stub4 MutStub4 A3 'i3 3
    #[doc(hidden)] Stub5 MutStub5 A4 'i4 4
    #[doc(hidden)] Stub6 MutStub6 A5 'i5 5
    #[doc(hidden)] Stub7 MutStub7 A6 'i6 6
    #[doc(hidden)] Stub8 MutStub8 A7 'i7 7
    #[doc(hidden)] Stub9 MutStub9 A8 'i8 8
    #[doc(hidden)] Stub10 MutStub10 A9 'i9 9
    #[doc(hidden)] Stub11 MutStub11 A10 'i10 10
    #[doc(hidden)] Stub12 MutStub12 A11 'i11 11
    #[doc(hidden)] Stub13 MutStub13 A12 'i12 12
    #[doc(hidden)] Stub14 MutStub14 A13 'i13 13
    #[doc(hidden)] Stub15 MutStub15 A14 'i14 14
    #[doc(hidden)] Stub16 MutStub16 A15 'i15 15
}

impl Call<AnyArguments, AnyArguments> {
    /// Runs `action` before each call is answered.
    #[track_caller]
    pub fn invokes(mut self, action: impl Fn() + Send + Sync + 'static) -> Self {
        self.specification.invoke(Arc::new(move |_| action()));
        self
    }

    /// As `invokes`, for a closure that changes its own state. Threads take turns at it.
    #[track_caller]
    pub fn invokes_mut(self, action: impl FnMut() + Send + 'static) -> Self {
        let action = Turns::new(action);
        self.invokes(move || action.with(|action| action()).unwrap_or_else(|| entered_again()))
    }
}
