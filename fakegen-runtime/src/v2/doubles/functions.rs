//! The macro that declares the types behind the double of a module's functions.

/// Declares `double`, on which the generated file then defines the functions, and the two types that
/// `call_to` gives for it. `has_own_statics` says that the module has a function called `statics`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_functions {
    (module: $path:literal, double: $vis:vis $double:ident, calls: $calls:ident, statics: $statics:ident) => {
        $crate::__v2::functions!(
            module: $path, double: $vis $double, calls: $calls, statics: $statics, has_own_statics
        );

        impl $double {
            /// Fakes these functions on this thread, and gives them for `call_to`.
            pub fn statics() -> $crate::__v2::Statics<Self> {
                ::core::default::Default::default()
            }
        }
    };
    (
        module: $path:literal, double: $vis:vis $double:ident, calls: $calls:ident,
        statics: $statics:ident, has_own_statics
    ) => {
        #[doc = ::core::concat!("The functions of `", $path, "`, as a double.")]
        $vis struct $double($crate::__v2::Link, $crate::__v2::Inner<$crate::__v2::NoValue>);

        /// It has no methods, since each function of a module is among its statics.
        $vis struct $calls($crate::ObjectCalls, ::core::marker::PhantomData<fn()>);

        /// The functions that a rule or an assertion can be about.
        $vis struct $statics($crate::ObjectCalls, ::core::marker::PhantomData<fn()>);

        $crate::__v2::double!(
            $path, $crate::__v2::itself, [] $double, $crate::__v2::NoValue, [],
            Held: in_place, Clone: fake, Debug: fake, Default: fake, Display: fake, Eq: fake,
            Hash: fake, PartialEq: fake, Deref: fake, DerefMut: fake
        );
        $crate::__v2::calls_of!([] $double, $calls, []);
        $crate::__v2::calls_of!(statics [] $double, $statics, []);
    };
}
