//! Short forms of the commonest recipes.

use crate::__v1::{Recipe, recipe};
pub use crate::types::{list, option};

// Constants, so that a crate's fakes neither repeat these nor compile those that they do not use.
macro_rules! constants {
    ($($name:ident: $ty:ty,)*) => {$(
        #[doc = concat!("The recipe of `", stringify!($ty), "`.")]
        pub const $name: &Recipe = &recipe!($ty).data(&[]);
    )*};
}

constants! {
    UNIT: (),
    BOOL: bool,
    U32: u32,
    U64: u64,
    USIZE: usize,
    STRING: String,
}

/// The recipe of a type of std that the runtime makes by itself: `built_in!(Duration)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_built_in {
    (()) => {
        $crate::__v2::recipes::UNIT
    };
    (bool) => {
        $crate::__v2::recipes::BOOL
    };
    (u32) => {
        $crate::__v2::recipes::U32
    };
    (u64) => {
        $crate::__v2::recipes::U64
    };
    (usize) => {
        $crate::__v2::recipes::USIZE
    };
    (String) => {
        $crate::__v2::recipes::STRING
    };
    ($ty:ty) => {
        &const { $crate::__v2::recipe!($ty).data(&[]) }
    };
}

/// The recipe of a struct, from those of its fields: `literal!(Book { isbn: &ISBN })`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_literal {
    ($name:ident { $($field:tt: $recipe:expr),* }) => {
        $crate::__v2::recipe!($name).data(&[$crate::__v2::way(
            &[$((::core::stringify!($field), $recipe)),*],
            |_parts| $crate::__v2::value::<$name>($name { $($field: _parts.take()),* }),
        )])
    };
    ($ty:path { $($field:tt: $recipe:expr),* }) => {
        $crate::__v2::recipe!($ty).data(&[$crate::__v2::way(
            &[$((::core::stringify!($field), $recipe)),*],
            |_parts| {
                // A path that a macro was given cannot start a literal.
                type __Literal = $ty;
                $crate::__v2::value(__Literal { $($field: _parts.take()),* })
            },
        )])
    };
}

/// Starts the recipe of a `Result`, so that a call which returns it can be failed.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_result {
    ($ty:ty) => {
        $crate::__v2::recipe!($ty).fallible($crate::__v2::Probe::<$ty>::INJECTED)
    };
}

/// The recipe of a wrapper, from that of its one part: `around!(io::Result<Book>, Ok, &BOOK)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_around {
    ($ty:ty, Ok, $recipe:expr) => {
        $crate::__v2::result!($ty).structure(&[$crate::__v2::way(&[("", $recipe)], |parts| {
            $crate::__v2::value::<$ty>(::core::result::Result::Ok(parts.take()))
        })])
    };
    ($ty:ty, $wrap:path, $recipe:expr) => {
        $crate::__v2::recipe!($ty).structure(&[$crate::__v2::way(&[("", $recipe)], |parts| {
            $crate::__v2::value::<$ty>($wrap(parts.take()))
        })])
    };
}

/// The recipe of a pointer to a trait object, from the type behind it and the recipe of that:
/// `object!(Box<dyn Clock>, Box::new, FakeClock, &FAKE_CLOCK)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_object {
    ($ty:ty, $wrap:path, $inner:ty, $recipe:expr) => {
        $crate::__v2::recipe!($ty).object(&[$crate::__v2::way(&[("", $recipe)], |parts| {
            $crate::__v2::value::<$ty>($wrap(parts.take::<$inner>()))
        })])
    };
}
