//! The methods of a rule that take a closure, for each number of arguments.

use std::future::Future;
use std::sync::Arc;

use super::rule::{Action, Closure};
use super::{Async, Call, Form, Returns, Seen};
use crate::calls::Answer;
use crate::erased::{Later, Peek, Sharing, Value, erase};

/// The arguments and result of a call to any method.
pub struct AnyArguments;

/// The forms whose lifetimes can all be left open.
pub trait Open: for<'r, 'a, 'i> Form<'r, 'a, 'i> + for<'i> Seen<'i> {}

impl<F: for<'r, 'a, 'i> Form<'r, 'a, 'i> + for<'i> Seen<'i>> Open for F {}

type Passed<'r, 'a, 'i, F> = <F as Form<'r, 'a, 'i>>::Passed;
type Erased<F> = Passed<'static, 'static, 'static, F>;

fn later(future: impl Future + Send + 'static) -> Answer {
    let future = Box::pin(async { erase(future.await) });
    Answer::Later(Box::new(Later::new(future, Sharing::InTurns)))
}

/// A closure that takes the items of the tuple `Arguments`.
///
/// The methods below go through this, as their own bodies are slow to check: each step in one is
/// proved against a higher-ranked bound for every argument.
trait Apply<Arguments, R>: Send + Sync + 'static {
    fn apply(&self, all: &mut [Value]) -> R;
}

fn acting<Arguments>(action: impl Apply<Arguments, ()>) -> Closure {
    Arc::new(move |all| action.apply(all))
}

fn answering<Arguments, R>(stub: impl Apply<Arguments, R>) -> Action {
    Action::Run(Arc::new(move |all| Answer::Fresh(erase(stub.apply(all)))))
}

fn answering_later<Arguments, R: Future + Send + 'static>(
    stub: impl Apply<Arguments, R>,
) -> Action {
    Action::Run(Arc::new(move |all| later(stub.apply(all))))
}

macro_rules! closures {
    ($(#[$hide:meta])? $stub:ident $($A:ident $i:lifetime $n:tt)*) => {
        /// `Fn`, under a name whose result may have a lifetime that no argument plainly has.
        pub trait $stub<$($A,)* R>: Fn($($A),*) -> R {}

        impl<F: Fn($($A),*) -> R, $($A,)* R> $stub<$($A,)* R> for F {}

        impl<F: Fn($($A),*) -> R + Send + Sync + 'static, $($A,)* R> Apply<($($A,)*), R> for F {
            fn apply(&self, _all: &mut [Value]) -> R {
                self($(_all[$n].take()),*)
            }
        }

        $(#[$hide])?
        #[allow(unused_variables)]
        impl<$($A: Open,)* R: Returns> Call<($($A,)*), R> {
            /// Narrows the calls to those for which `test` holds. It gets a reference to each
            /// argument.
            #[must_use = "give it an action or an assertion"]
            pub fn when<F>(mut self, test: F) -> Self
            where
                F: for<$($i),*> Fn($(&$i <$A as Seen<$i>>::Subject),*) -> bool + Send + Sync + 'static,
            {
                self.specification.require(Arc::new(move |all: &[Peek<'_>]| test($(all[$n].get()),*)));
                self
            }

            /// Runs `action` with the real arguments before the call is answered. It can write
            /// through `&mut`.
            #[track_caller]
            pub fn invokes<F>(mut self, action: F) -> Self
            where
                F: for<'r, 'a, $($i),*> Fn($(Passed<'r, 'a, $i, $A>),*) + Send + Sync + 'static,
            {
                self.specification.invoke(acting::<($(Erased<$A>,)*)>(action));
                self
            }

            /// Answers with what `stub` makes of the real arguments.
            #[track_caller]
            pub fn returns_lazily<F>(self, stub: F) -> Self
            where
                F: for<'r, 'a, $($i),*> $stub<$(Passed<'r, 'a, $i, $A>,)* Passed<'r, 'r, 'r, R>>,
                F: Send + Sync + 'static,
            {
                self.act(answering::<($(Erased<$A>,)*), Erased<R>>(stub))
            }
        }

        $(#[$hide])?
        impl<$($A: Open,)* R: Returns> Call<($($A,)*), Async<R>> {
            /// Answers with the future that `stub` makes of the real arguments. The future cannot
            /// borrow them.
            #[track_caller]
            pub fn returns_async<F, Answering>(self, stub: F) -> Self
            where
                F: for<'r, 'a, $($i),*> Fn($(Passed<'r, 'a, $i, $A>),*) -> Answering,
                F: Send + Sync + 'static,
                Answering: Future<Output = R::Value> + Send + 'static,
            {
                self.act(answering_later::<($(Erased<$A>,)*), Answering>(stub))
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
    Stub0
);
every_arity! {
    [] Stub1 A 'i0 0
    #[doc(hidden)] Stub2 A1 'i1 1
    #[doc(hidden)] Stub3 A2 'i2 2
    #[doc(hidden)] Stub4 A3 'i3 3
    #[doc(hidden)] Stub5 A4 'i4 4
    #[doc(hidden)] Stub6 A5 'i5 5
    #[doc(hidden)] Stub7 A6 'i6 6
    #[doc(hidden)] Stub8 A7 'i7 7
    #[doc(hidden)] Stub9 A8 'i8 8
    #[doc(hidden)] Stub10 A9 'i9 9
    #[doc(hidden)] Stub11 A10 'i10 10
    #[doc(hidden)] Stub12 A11 'i11 11
    #[doc(hidden)] Stub13 A12 'i12 12
    #[doc(hidden)] Stub14 A13 'i13 13
    #[doc(hidden)] Stub15 A14 'i14 14
    #[doc(hidden)] Stub16 A15 'i15 15
}

impl Call<AnyArguments, AnyArguments> {
    /// Runs `action` before each call is answered.
    #[track_caller]
    pub fn invokes(mut self, action: impl Fn() + Send + Sync + 'static) -> Self {
        self.specification.invoke(Arc::new(move |_| action()));
        self
    }
}
