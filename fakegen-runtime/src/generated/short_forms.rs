//! What generated code writes for a method of at most four arguments, in one call.
//!
//! `self.0.call2(RENAME, id, name)` does what `self.0.call(RENAME, &mut [value(id), value(name)])`
//! does. The compiler reads every fake again at each build, and its time goes by the expression.
//! There is a function for each count, as a tuple would cost it two more functions for each method.

#![allow(unsafe_code)]

use super::{Forwarded, Outcome, Real, answer};
use crate::constraints::Arg;
use crate::engine::Handle;
use crate::erased::Value;
use crate::fakes::ObjectCalls;
use crate::rules::{Call, Specification};
use crate::types::{Method, Parts};

macro_rules! short_forms {
    ($(
        $call:ident $get:ident $call_mut:ident $specify:ident
        ($($name:ident: $T:ident $Subject:ident $Lifetimes:ident),*)
    )*) => {$(
        impl Handle {
            /// As [`call`](Self::call).
            #[track_caller]
            pub fn $call<$($T),*>(&self, method: &'static Method, $($name: $T),*) -> Outcome {
                // SAFETY: promise 5.
                self.outcome(method, &mut [$(unsafe { Value::erase($name) }),*])
            }

            /// As [`call`](Self::call), and then [`Outcome::get`].
            #[track_caller]
            pub fn $get<$($T,)* Output>(&self, method: &'static Method, $($name: $T),*) -> Output {
                // SAFETY: promise 5, and the result is taken as `Outcome::get` takes it.
                unsafe { self.result(method, &mut [$(Value::erase($name)),*]).take() }
            }
        }

        impl ObjectCalls {
            #[doc(hidden)]
            pub fn $specify<Forms, R, $($Subject: ?Sized, $Lifetimes: ?Sized),*>(
                &self,
                method: &'static Method,
                $($name: impl Arg<$Subject, $Lifetimes>),*
            ) -> Call<Forms, R> {
                let arguments = &mut [$($name.into_arg()),*];
                // SAFETY: promises 1 and 2.
                unsafe { Call::new(Specification::new(&self.0.state, Some(method), arguments)) }
            }
        }

        // The object is asked for first, so that no argument is lost if it is busy.
        impl<R> Real<R> {
            /// Passes a call on to a `&self` method.
            pub fn $call<'r, $($T,)* Output>(
                &'r mut self,
                _arguments: &mut Parts<'_>,
                method: impl FnOnce(&'r R, $($T),*) -> Output,
            ) -> Forwarded {
                answer(method(self.get(), $(_arguments.take::<$T>()),*))
            }

            /// Passes a call on to a `&mut self` method.
            pub fn $call_mut<'r, $($T,)* Output>(
                &'r mut self,
                _arguments: &mut Parts<'_>,
                method: impl FnOnce(&'r mut R, $($T),*) -> Output,
            ) -> Forwarded {
                answer(method(self.get_mut(), $(_arguments.take::<$T>()),*))
            }
        }
    )*};
}

short_forms! {
    call0 get0 call_mut0 specify0 ()
    call1 get1 call_mut1 specify1 (a: A SA LA)
    call2 get2 call_mut2 specify2 (a: A SA LA, b: B SB LB)
    call3 get3 call_mut3 specify3 (a: A SA LA, b: B SB LB, c: C SC LC)
    call4 get4 call_mut4 specify4 (a: A SA LA, b: B SB LB, c: C SC LC, d: D SD LD)
}
