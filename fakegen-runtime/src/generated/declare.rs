//! The impls that every fake has, whatever its trait.

/// Gives a fake its impls: `fake!("shop::Shop", FakeShop, FakeShopCalls)`.
///
/// A generic fake adds its parameters and its arguments, each in brackets, and has a
/// `PhantomData` after its handle. A fake that is `Copy` starts with `copy`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_fake {
    // The commonest fake matches this arm as it is, since each step is expanded again at every
    // build. The other arms lead here. The generics come twice, as a runner has no calls.
    (
        $(@hold $hold:path,)? $label:literal,
        $fake:ident $([$($param:tt)*] [$($argument:tt)*] ($marker:path))?
        $(, $calls:ident $([$($its_param:tt)*] [$($its_argument:tt)*] ($its_marker:path))?)?
    ) => {
        impl$(<$($param)*>)? $crate::__v1::Generated for $fake$(<$($argument)*>)? {
            const TRAIT: &'static str = $label;

            fn from_handle(handle: $crate::__v1::Handle) -> Self {
                Self($($hold)?(handle), $($marker)?)
            }
        }

        impl$(<$($param)*>)? ::core::default::Default for $fake$(<$($argument)*>)? {
            fn default() -> Self {
                $crate::__v1::new_fake()
            }
        }

        impl$(<$($param)*>)? ::core::clone::Clone for $fake$(<$($argument)*>)? {
            fn clone(&self) -> Self {
                Self(::core::clone::Clone::clone(&self.0), $($marker)?)
            }
        }

        impl$(<$($param)*>)? ::core::fmt::Debug for $fake$(<$($argument)*>)? {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                self.0.debug(f)
            }
        }

        impl$(<$($param)*>)? ::core::fmt::Display for $fake$(<$($argument)*>)? {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                self.0.display(f)
            }
        }

        impl$(<$($param)*>)? ::core::cmp::PartialEq for $fake$(<$($argument)*>)? {
            fn eq(&self, other: &Self) -> bool {
                self.0.equals(&other.0)
            }
        }

        impl$(<$($param)*>)? ::core::cmp::Eq for $fake$(<$($argument)*>)? {}

        impl$(<$($param)*>)? ::core::hash::Hash for $fake$(<$($argument)*>)? {
            fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                self.0.hash_into(hasher);
            }
        }

        $(
            impl$(<$($its_param)*>)? $crate::Fake for $fake$(<$($its_argument)*>)? {
                type Calls = $calls$(<$($its_argument)*>)?;

                fn __handle(fake: &Self) -> &$crate::__v1::Handle {
                    &fake.0
                }

                fn __calls(handle: $crate::__v1::Handle) -> Self::Calls {
                    $calls($crate::ObjectCalls(handle), $($its_marker)?)
                }
            }

            impl$(<$($its_param)*>)? ::core::ops::Deref for $calls$(<$($its_argument)*>)? {
                type Target = $crate::ObjectCalls;

                fn deref(&self) -> &$crate::ObjectCalls {
                    &self.0
                }
            }
        )?
    };
    (copy $($rest:tt)*) => {
        $crate::__v1_fake!(@hold $crate::__v1::Handle::leak, $($rest)*);
    };
    (
        $(@hold $hold:path,)? $label:literal, $fake:ident, $calls:ident, $params:tt, $arguments:tt
    ) => {
        $crate::__v1_fake!(
            $(@hold $hold,)? $label,
            $fake $params $arguments (::core::marker::PhantomData),
            $calls $params $arguments (::core::marker::PhantomData)
        );
    };
}

/// Gives a fake `new`, `strict` and `with`, inside its `impl` block.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_constructors {
    () => {
        /// A fake that answers unconfigured calls with dummies.
        #[must_use]
        pub fn new() -> Self {
            $crate::__v1::new_fake()
        }

        /// A fake that panics on an unconfigured call.
        #[must_use]
        pub fn strict() -> Self {
            $crate::__v1::strict_fake()
        }

        /// A fake with these options.
        #[must_use]
        pub fn with(options: $crate::Options) -> Self {
            options.create()
        }
    };
}

/// Gives a fake's twin the same impls. It is called as `fake!` is, without the calls.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_twin {
    (copy $($rest:tt)*) => {
        $crate::__v1_twin!(@hold $crate::__v1::Handle::leak, $($rest)*);
    };
    (
        $(@hold $hold:path,)? $label:literal, $twin:ident
        $(, [$($param:tt)*], [$($argument:tt)*])?
    ) => {
        $crate::__v1_fake!(
            $(@hold $hold,)? $label,
            $twin $([$($param)*] [$($argument)*] (::core::marker::PhantomData))?
        );

        impl$(<$($param)*>)? $crate::Fake for $twin$(<$($argument)*>)? {
            type Calls = ();

            fn __handle(twin: &Self) -> &$crate::__v1::Handle {
                &twin.0
            }

            fn __calls(_: $crate::__v1::Handle) {}
        }
    };
}

/// Ties a fake to the calls of its functions with no receiver: `statics!(FakeX, FakeXStatics)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_statics {
    ($fake:ident, $calls:ident) => {
        $crate::__v1::statics!($fake, $calls, [], [], []);
    };
    ($fake:ident, $calls:ident, $params:tt, $arguments:tt) => {
        $crate::__v1::statics!($fake, $calls, $params, $arguments, [::core::marker::PhantomData]);
    };
    ($fake:ident, $calls:ident, [$($param:tt)*], [$($argument:tt)*], [$($marker:tt)*]) => {
        impl<$($param)*> $crate::__v1::HasStatics for $fake<$($argument)*> {
            type Calls = $calls<$($argument)*>;

            fn calls(handle: $crate::__v1::Handle) -> Self::Calls {
                $calls($crate::ObjectCalls(handle), $($marker)*)
            }
        }
    };
}
