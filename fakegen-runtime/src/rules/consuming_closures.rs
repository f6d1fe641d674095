//! The methods of a rule that take an `FnOnce`, or an async `FnMut`.
//!
//! They go up to eight arguments, not sixteen. The time to compile such a method grows with the
//! square of its arguments, and every user of the runtime would pay for the long ones.

#![allow(unsafe_code)]

use std::future::Future;
use std::sync::Mutex;

use super::closures::{Apply, Mutable, Open, Passed, answering, answering_later};
use super::forms::Erased;
use super::{Async, Call, Returns};
use crate::erased::Value;
use crate::process::{Turns, lock};

/// An `FnOnce`, until it has been called.
struct Once<F>(Mutex<Option<F>>);

fn called_again() -> ! {
    panic!(
        "A closure given to `returns_lazily_once` or `returns_async_once` has been called already.\n\
         For an answer that repeats, use `returns_lazily` or `returns_async`."
    )
}

macro_rules! closures {
    ($(#[$hide:meta])? $stub:ident $($A:ident $i:lifetime $n:tt)*) => {
        /// `FnOnce`, under a name whose result may have a lifetime that no argument plainly has.
        pub trait $stub<$($A,)* R>: FnOnce($($A),*) -> R {}

        impl<F: FnOnce($($A),*) -> R, $($A,)* R> $stub<$($A,)* R> for F {}

        #[allow(unused_unsafe)]
        impl<F: FnOnce($($A),*) -> R + Send + 'static, $($A,)* R> Apply<($($A,)*), R> for Once<F> {
            unsafe fn apply(&self, _all: &mut [Value<'_>]) -> R {
                let Some(stub) = lock(&self.0).take() else { called_again() };
                // SAFETY: the caller's promise.
                unsafe { stub($(_all[$n].take()),*) }
            }
        }

        $(#[$hide])?
        impl<$($A: Open,)* R: Returns> Call<($($A,)*), R> {
            /// Answers one call with what `stub` makes of the real arguments. The closure may give
            /// away what it has captured.
            #[track_caller]
            pub fn returns_lazily_once<F>(self, stub: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*> $stub<
                    $(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>,)*
                    Passed<'r, 'r, 'r, 'w, 'x, 'y, 'z, R>,
                >,
                F: Send + 'static,
            {
                let stub = Once(Mutex::new(Some(stub)));
                // SAFETY: the bound above is the contract.
                self.act_once(unsafe { answering::<($(Erased<$A>,)*), Erased<R>>(stub) })
            }
        }

        $(#[$hide])?
        impl<$($A: Open,)* R: Returns> Call<($($A,)*), Async<R>> {
            /// As [`returns_async`](Self::returns_async), for a closure that changes its own
            /// state. Threads take turns at it.
            #[track_caller]
            pub fn returns_async_mut<F, Answering>(self, stub: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*>
                    FnMut($(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>),*) -> Answering,
                F: Send + 'static,
                Answering: Future<Output = R::Value> + Send + 'static,
            {
                self.specification.refuse_stored(false);
                let stub = Mutable(Turns::new(stub));
                // SAFETY: the bound above is the contract.
                self.act(unsafe { answering_later::<($(Erased<$A>,)*), Answering>(stub) })
            }

            /// As [`returns_async`](Self::returns_async), for one call. The closure may move what
            /// it has captured into the future.
            #[track_caller]
            pub fn returns_async_once<F, Answering>(self, stub: F) -> Self
            where
                F: for<'r, 'a, 'w, 'x, 'y, 'z, $($i),*>
                    FnOnce($(Passed<'r, 'a, $i, 'w, 'x, 'y, 'z, $A>),*) -> Answering,
                F: Send + 'static,
                Answering: Future<Output = R::Value> + Send + 'static,
            {
                self.specification.refuse_stored(false);
                let stub = Once(Mutex::new(Some(stub)));
                // SAFETY: the bound above is the contract.
                self.act_once(unsafe { answering_later::<($(Erased<$A>,)*), Answering>(stub) })
            }
        }
    };
}

/// Writes the methods for each prefix of the list. Only those for one argument are documented.
macro_rules! every_arity {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $(#[$hide:meta])? $stub:ident $A:ident $i:lifetime $n:tt $($rest:tt)*) => {
        closures!($(#[$hide])? $stub $($done)* $A $i $n);
        every_arity!([$($done)* $A $i $n] $($rest)*);
    };
}

closures!(
    #[doc(hidden)]
    OnceStub0
);
every_arity! {
    [] OnceStub1 A 'i0 0
    #[doc(hidden)] OnceStub2 A1 'i1 1
    #[doc(hidden)] OnceStub3 A2 'i2 2
    #[doc(hidden)] OnceStub4 A3 'i3 3
    #[doc(hidden)] OnceStub5 A4 'i4 4
    #[doc(hidden)] OnceStub6 A5 'i5 5
    #[doc(hidden)] OnceStub7 A6 'i6 6
    #[doc(hidden)] OnceStub8 A7 'i7 7
}

impl<A, R> Call<A, R> {
    #[track_caller]
    fn act_once(self, action: crate::matching::Action) -> Self {
        self.act(action).once()
    }
}
