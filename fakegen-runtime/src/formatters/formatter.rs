//! The trait that users implement to print a type, and its discovery at link time.

use crate::erased::{AnyFunction, Peek, TypeKey};
use crate::types::Registered;

/// Prints arguments of one type in failure messages.
///
/// Of the formatters that can print an argument, the one at the lowest distance from its type
/// wins, and then the one with the highest priority. `cargo fakegen explain TYPE` lists a type's
/// distances.
///
/// For a type that borrows, such as `Excerpt<'_>`, give [`register_formatter!`](crate::register_formatter)
/// a closure instead.
///
/// ```
/// use fakegen_runtime::prelude::*;
///
/// struct Book {
///     title: String,
/// }
///
/// struct BookFormatter;
///
/// impl ArgumentValueFormatter for BookFormatter {
///     type For = Book;
///
///     fn format(&self, book: &Book) -> String {
///         format!("'{}'", book.title)
///     }
/// }
///
/// register_formatter!(BookFormatter);
/// ```
pub trait ArgumentValueFormatter: 'static {
    /// What it prints: a type such as `Book` or `str`, or a trait object such as `dyn Titled`.
    type For: ?Sized + 'static;

    /// Settles a tie in distance. The highest wins.
    const PRIORITY: i32 = i32::MIN;

    /// The text for one value. If this panics, the next formatter in line is used.
    fn format(&self, value: &Self::For) -> String;
}

pub(super) type Format = fn(Peek<'_>) -> String;

/// Makes what `register_formatter!` registers.
pub struct Formatter;

impl Formatter {
    /// `_make` is there to name the formatter's type.
    #[expect(clippy::new_ret_no_self, reason = "format 1 has this name")]
    pub const fn new<F: ArgumentValueFormatter>(_make: fn() -> F, format: Format) -> Registered {
        Self::of::<F, F::For>(F::PRIORITY, format)
    }

    /// A formatter for `T` that goes by the name of `F`.
    pub const fn of<F, T: ?Sized>(priority: i32, format: Format) -> Registered {
        let function = AnyFunction::new(format);
        Registered { target: TypeKey::of::<T>(), priority, own_type: TypeKey::of::<F>(), function }
    }
}

/// Whether the text of a type has `'static` in it.
pub const fn names_static(ty: &str) -> bool {
    let mut rest = ty.as_bytes();
    while let [_, after @ ..] = rest {
        if let [b'\'', b's', b't', b'a', b't', b'i', b'c', ..] = rest {
            return true;
        }
        rest = after;
    }
    false
}

/// Puts a formatter to use for every fake in the test binary. It can stand wherever an item can.
///
/// It takes a closure, whose parameter's type says what it prints, and perhaps a priority:
///
/// ```
/// use fakegen_runtime::prelude::*;
///
/// struct Excerpt<'a>(&'a str);
///
/// register_formatter!(|excerpt: &Excerpt<'_>| format!("«{}»", excerpt.0));
/// register_formatter!(|flag: &bool| if *flag { "yes" } else { "no" }.into(), priority = 1);
/// ```
///
/// The closure must work whatever its argument borrows:
///
/// ```compile_fail
/// struct Excerpt<'a>(&'a str);
///
/// fakegen_runtime::register_formatter!(|excerpt: &Excerpt<'static>| excerpt.0.into());
/// ```
///
/// Or it takes an expression for an [`ArgumentValueFormatter`], most often a unit struct's name.
#[macro_export]
macro_rules! register_formatter {
    (|$value:tt: &$ty:ty| $text:expr $(,)?) => {
        $crate::register_formatter!(|$value: &$ty| $text, priority = ::core::primitive::i32::MIN);
    };
    (|$value:tt: &$ty:ty| $text:expr, priority = $priority:expr $(,)?) => {
        const _: () = {
            ::core::assert!(
                !$crate::__v1::names_static(::core::stringify!($ty)),
                "a formatter also prints values that borrow, so write `'_` in place of `'static`",
            );

            struct Closure;

            #[allow(clippy::ptr_arg, clippy::borrowed_box)]
            fn __format($value: &$ty) -> ::std::string::String {
                $text
            }

            $crate::__v1::link!($crate::__v1::Linked::Formatter($crate::__v1::Formatter::of::<
                Closure,
                $ty,
            >($priority, |it| __format(
                it.get::<$ty>()
            ))));
        };
    };
    ($formatter:expr $(,)?) => {
        $crate::__v1::link!($crate::__v1::Linked::Formatter($crate::__v1::Formatter::new(
            || $formatter,
            |value| $crate::ArgumentValueFormatter::format(&$formatter, value.get()),
        )));
    };
}
