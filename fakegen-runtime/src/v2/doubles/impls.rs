//! The macros that write the impls which every double has.

/// Gives a double the impls that every one has.
///
/// `double!(@Debug real [T] FakePool<T>, Pool<T>, [T: Manager,])` writes one of them: from the real
/// value if that has it, and with `fake` in place of `real` if not.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_double {
    (
        path: $label:literal, double: $fake:ty, real: $real:ty, params: $params:tt,
        bounds: $bounds:tt, handle: $hold:path, $($given:ident: $from:ident),*
    ) => {
        $crate::__v2::double!($label, $hold, $params $fake, $real, $bounds, $($given: $from),*);
    };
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
                Self($crate::__v2::Link::to($hold(handle)), $crate::__v2::Inner::NONE)
            }
        }

        impl<$($param)*> ::core::convert::From<$real> for $fake where $($bound)* {
            fn from(real: $real) -> Self {
                let handle = $hold($crate::__v2::recorder::<Self>());
                Self($crate::__v2::Link::to(handle), $crate::__v2::Inner::of(real))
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
            #[track_caller]
            pub fn __real(&self) -> &$real {
                self.1.get()
            }

            #[track_caller]
            pub fn __real_mut(&mut self) -> &mut $real {
                self.1.get_mut()
            }

            pub fn __borrowed<'__real>(real: &'__real $real) -> &'__real Self {
                $crate::__v2::borrowed_double(real, |real| {
                    Self($crate::__v2::Link::NONE, $crate::__v2::Inner::borrowed(real))
                })
            }

            pub fn __clone_if_fake(&self) -> ::core::option::Option<Self> {
                let link = || ::core::clone::Clone::clone(&self.0);
                self.1.real().is_none().then(|| Self(link(), $crate::__v2::Inner::NONE))
            }

            #[track_caller]
            pub fn __into_real(self) -> $real {
                self.1.take()
            }
        }
    };
    (@Held in_place $($rest:tt)*) => {
        $crate::__v2::double!(@around [const] in_place $($rest)*);
    };
    (@Held shared $($rest:tt)*) => {
        $crate::__v2::double!(@around [] of $($rest)*);
    };
    (@around [$($const:tt)?] $make:ident [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        #[doc(hidden)]
        impl<$($param)*> $fake where $($bound)* {
            pub $($const)? fn __around(real: $real) -> Self {
                Self($crate::__v2::Link::NONE, $crate::__v2::Inner::$make(real))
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
                Self(::core::clone::Clone::clone(&self.0), self.1.clone_of_the_real())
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
                match self.1.real() {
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
                match (self.1.real(), other.1.real()) {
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
                match self.1.real() {
                    Some(real) => ::core::hash::Hash::hash(real, hasher),
                    None => self.0.hash_into(hasher),
                }
            }
        }
    };
    (@Hash fake [$($param:tt)*] $fake:ty, $real:ty, [$($bound:tt)*]) => {
        impl<$($param)*> ::core::hash::Hash for $fake where $($bound)* {
            fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                if let (Some(fake), None) = (self.0.fake(), self.1.real()) {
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

            #[track_caller]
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
