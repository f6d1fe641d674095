//! The parts of a double: a type that stands for a struct, and holds a fake, the real value or both.

use std::any::type_name;
use std::borrow::Borrow;
use std::ops::{Deref, DerefMut};

use crate::engine::{Handle, Options};
use crate::erased::TypeKey;
use crate::fakes::{Generated, create_state};
use crate::generated::Outcome;

/// A double's hold on its fake. One that the real code made has none, and costs nothing.
#[derive(Clone, Copy)]
pub struct Link<H = Handle>(Option<H>);

impl<H: Borrow<Handle>> Link<H> {
    /// For a double that only passes calls on.
    pub const NONE: Self = Self(None);

    /// For a fake.
    pub fn to(handle: H) -> Self {
        Self(Some(handle))
    }

    /// Whether calls go straight to the real value.
    pub fn is_real(&self) -> bool {
        self.0.is_none()
    }

    /// The fake, if there is one.
    pub fn fake(&self) -> Option<&Handle> {
        self.0.as_ref().map(H::borrow)
    }
}

#[cold]
#[track_caller]
fn is_no_fake() -> ! {
    panic!(
        "This double is the real thing, so it has no rules and records no call.\nMake a fake with \
         `fake()`, record a real one with `wrapping(real)`, or call `statics()` before the code \
         under test makes it."
    )
}

impl<H: Borrow<Handle>> Deref for Link<H> {
    type Target = Handle;

    #[track_caller]
    fn deref(&self) -> &Handle {
        let Some(handle) = self.fake() else { is_no_fake() };
        handle
    }
}

impl DerefMut for Link {
    #[track_caller]
    fn deref_mut(&mut self) -> &mut Handle {
        let Some(handle) = &mut self.0 else { is_no_fake() };
        handle
    }
}

/// The real value in a double, if it has one.
#[derive(Clone, Copy)]
pub struct Inner<R>(pub Option<R>);

#[cold]
#[track_caller]
fn is_not_real(name: &str) -> ! {
    panic!(
        "The real `{name}` is needed here, and this double is a fake: only its doubled methods \
         work.\nTo give it a real value, make it with `wrapping(real)`."
    )
}

impl<R> Inner<R> {
    /// Panics on a fake, as do the other ways to the value.
    #[track_caller]
    pub fn get(&self) -> &R {
        let Some(real) = &self.0 else { is_not_real(type_name::<R>()) };
        real
    }

    /// As `get`.
    #[track_caller]
    pub fn get_mut(&mut self) -> &mut R {
        let Some(real) = &mut self.0 else { is_not_real(type_name::<R>()) };
        real
    }

    /// As `get`.
    #[track_caller]
    pub fn take(self) -> R {
        let Some(real) = self.0 else { is_not_real(type_name::<R>()) };
        real
    }

    /// The clone of what a double holds, where `R` is not `Clone`.
    #[track_caller]
    pub fn clone_of_a_fake(&self) -> Self {
        assert!(
            self.0.is_none(),
            "This double holds a real `{}`, which is not `Clone`.\nOnly a fake of it can be cloned.",
            type_name::<R>()
        );
        Self(None)
    }

    /// Checks that a reference which a real method returned is to this very value.
    #[track_caller]
    pub fn expect_is(&self, returned: *const R) {
        assert!(
            std::ptr::eq(self.get(), returned),
            "A method of `{}` returned a reference to another value, which has no double.\n\
             Call it on the real value: `(*double).method()`.",
            type_name::<R>()
        );
    }
}

/// Where the result of a method that returns `impl Future` comes from.
pub enum Source<Direct, Recorded> {
    /// The real method, with no fake in between.
    Real(Direct),
    /// The real method, after the fake has recorded the call.
    Wrapped(Recorded),
    /// The fake.
    Fake(Outcome),
}

/// The fake of a double that records its calls, and passes on those that no rule answers.
pub fn recorder<F: Generated>() -> Handle {
    let options = Options { has_real: true, ..Options::new() };
    Handle::to(create_state(F::TRAIT, TypeKey::of::<F>(), options, None))
}

/// Whether a test has asked for the statics of `F` on this thread, or shares its own.
pub fn are_faked<F: Generated>() -> bool {
    Handle::has_statics(TypeKey::of::<F>())
}

/// Gives a double the impls that every one has.
///
/// `double!(@Debug real [T] FakePool<T>, Pool<T>, [T: Manager,])` writes one of them: from the real
/// value if that has it, and with `fake` in place of `real` if not.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_double {
    (
        $label:literal, $hold:path, $params:tt $fake:ty, $real:ty, $bounds:tt,
        $($given:ident: $from:ident),*
    ) => {
        $crate::__v2::double!(@core $label, $hold, $params $fake, $real, $bounds);
        $($crate::__v2::double!(@$given $from $params $fake, $real, $bounds);)*
    };
    (@core $label:literal, $hold:path, [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> $crate::__v2::Generated for $fake where $($bound)* {
            const TRAIT: &'static str = $label;
            const IS_SHARED: bool = false;

            fn from_handle(handle: $crate::__v2::Handle) -> Self {
                Self($crate::__v2::Link::to($hold(handle)), $crate::__v2::Inner(None))
            }
        }

        impl<$($param)*> ::core::convert::From<$real> for $fake where $($bound)* {
            fn from(real: $real) -> Self {
                let handle = $hold($crate::__v2::recorder::<Self>());
                Self($crate::__v2::Link::to(handle), $crate::__v2::Inner(Some(real)))
            }
        }

        impl<$($param)*> ::core::convert::From<$fake> for $real where $($bound)* {
            #[track_caller]
            fn from(double: $fake) -> Self {
                double.1.take()
            }
        }

        #[doc(hidden)]
        impl<$($param)*> $fake where $($bound)* {
            pub const fn __around(real: $real) -> Self {
                Self($crate::__v2::Link::NONE, $crate::__v2::Inner(Some(real)))
            }

            #[track_caller]
            pub fn __real(&self) -> &$real {
                self.1.get()
            }

            #[track_caller]
            pub fn __real_mut(&mut self) -> &mut $real {
                self.1.get_mut()
            }

            #[track_caller]
            pub fn __into_real(self) -> $real {
                self.1.take()
            }
        }
    };
    (@Deref real $($rest:tt)*) => {};
    (@Deref fake [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::ops::Deref for $fake where $($bound)* {
            type Target = $real;

            #[track_caller]
            fn deref(&self) -> &$real {
                self.1.get()
            }
        }
    };
    (@DerefMut real $($rest:tt)*) => {};
    (@DerefMut fake [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::ops::DerefMut for $fake where $($bound)* {
            #[track_caller]
            fn deref_mut(&mut self) -> &mut $real {
                self.1.get_mut()
            }
        }
    };
    (@Clone real [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::clone::Clone for $fake where $real: ::core::clone::Clone, $($bound)* {
            fn clone(&self) -> Self {
                Self(::core::clone::Clone::clone(&self.0), ::core::clone::Clone::clone(&self.1))
            }
        }
    };
    (@Clone fake [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::clone::Clone for $fake where $($bound)* {
            #[track_caller]
            fn clone(&self) -> Self {
                Self(::core::clone::Clone::clone(&self.0), self.1.clone_of_a_fake())
            }
        }
    };
    (@Default real [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::default::Default for $fake
        where
            $real: ::core::default::Default,
            $($bound)*
        {
            fn default() -> Self {
                match $crate::__v2::are_faked::<Self>() {
                    true => $crate::__v2::fresh(),
                    false => Self::__around(::core::default::Default::default()),
                }
            }
        }
    };
    (@Default fake [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::default::Default for $fake where $($bound)* {
            fn default() -> Self {
                $crate::__v2::fresh()
            }
        }
    };
    (@Debug $from:ident $($rest:tt)*) => {
        $crate::__v2::double!(@prints $from Debug debug $($rest)*);
    };
    (@Display $from:ident $($rest:tt)*) => {
        $crate::__v2::double!(@prints $from Display display $($rest)*);
    };
    (@prints real $of:ident $member:ident [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::fmt::$of for $fake where $real: ::core::fmt::$of, $($bound)* {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match &self.1.0 {
                    Some(real) => ::core::fmt::$of::fmt(real, f),
                    None => self.0.$member(f),
                }
            }
        }
    };
    (@prints fake $of:ident $member:ident [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::fmt::$of for $fake where $($bound)* {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self.0.fake() {
                    Some(fake) => fake.$member(f),
                    None => f.pad(<Self as $crate::__v2::Generated>::TRAIT),
                }
            }
        }
    };
    (@PartialEq real [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::cmp::PartialEq for $fake
        where
            $real: ::core::cmp::PartialEq,
            $($bound)*
        {
            fn eq(&self, other: &Self) -> bool {
                match (&self.1.0, &other.1.0) {
                    (None, None) => self.0.equals(&other.0),
                    (own, others) => own == others,
                }
            }
        }
    };
    (@PartialEq fake [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::cmp::PartialEq for $fake where $($bound)* {
            fn eq(&self, other: &Self) -> bool {
                match (self.0.fake(), other.0.fake()) {
                    (Some(own), Some(others)) => own.equals(others),
                    _ => ::core::ptr::eq(self, other),
                }
            }
        }
    };
    (@Eq $from:ident [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::cmp::Eq for $fake where Self: ::core::cmp::PartialEq, $($bound)* {}
    };
    (@Hash real [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::hash::Hash for $fake where $real: ::core::hash::Hash, $($bound)* {
            fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                match &self.1.0 {
                    Some(real) => ::core::hash::Hash::hash(real, hasher),
                    None => self.0.hash_into(hasher),
                }
            }
        }
    };
    (@Hash fake [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::hash::Hash for $fake where $($bound)* {
            fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                if let (Some(fake), None) = (self.0.fake(), &self.1.0) {
                    fake.hash_into(hasher);
                }
            }
        }
    };
}

/// Ties a double to the type that `call_to` gives for it, or with `statics` for its functions.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_calls_of {
    (statics [$($param:tt)*] $fake:ty, $calls:ident $(<$($argument:tt),*>)?, [$($bound:tt)*]) => {
        impl<$($param)*> $crate::__v2::HasStatics for $fake where $($bound)* {
            type Calls = $calls $(<$($argument),*>)?;

            fn calls(handle: $crate::__v2::Handle) -> Self::Calls {
                $calls($crate::ObjectCalls(handle), ::core::marker::PhantomData)
            }
        }
    };
    ([$($param:tt)*] $fake:ty, $calls:ident $(<$($argument:tt),*>)?, [$($bound:tt)*]) => {
        impl<$($param)*> $crate::Fake for $fake where $($bound)* {
            type Calls = $calls $(<$($argument),*>)?;

            fn __handle(double: &Self) -> &$crate::__v2::Handle {
                &double.0
            }

            fn __calls(handle: $crate::__v2::Handle) -> Self::Calls {
                $calls($crate::ObjectCalls(handle), ::core::marker::PhantomData)
            }
        }

        impl<$($param)*> ::core::ops::Deref for $calls $(<$($argument),*>)? {
            type Target = $crate::ObjectCalls;

            fn deref(&self) -> &$crate::ObjectCalls {
                &self.0
            }
        }
    };
}

/// What a double of a module's functions holds in place of a real value.
pub enum NoValue {}
