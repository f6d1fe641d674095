//! The trait that users implement to print a type, and its discovery at link time.

use crate::erased::{Peek, TypeKey};

/// Prints arguments of one type in failure messages.
///
/// Of the formatters that can print an argument, the one at the lowest distance from its type
/// wins, and then the one with the highest priority. `cargo fakegen explain TYPE` lists a type's
/// distances.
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

/// A registered formatter.
pub struct Formatter {
    pub(crate) target: TypeKey,
    pub(crate) priority: i32,
    pub(crate) own_type: TypeKey,
    pub(crate) format: fn(Peek<'_>) -> String,
}

impl Formatter {
    /// `_make` is there to name the formatter's type.
    pub const fn new<F: ArgumentValueFormatter>(
        _make: fn() -> F,
        format: fn(Peek<'_>) -> String,
    ) -> Self {
        Self {
            target: TypeKey::of::<F::For>(),
            priority: F::PRIORITY,
            own_type: TypeKey::of::<F>(),
            format,
        }
    }
}

/// Puts an [`ArgumentValueFormatter`] to use for every fake in the test binary.
///
/// It takes an expression for the formatter, most often the name of a unit struct, and can stand
/// wherever an item can.
#[macro_export]
macro_rules! register_formatter {
    ($formatter:expr $(,)?) => {
        $crate::__v1::link!($crate::__v1::Linked::Formatter($crate::__v1::Formatter::new(
            || $formatter,
            |value| $crate::ArgumentValueFormatter::format(&$formatter, value.get()),
        )));
    };
}
