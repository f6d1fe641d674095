//! Adapters for the iterators and streams whose items are doubles.

use std::iter::Map;

/// An iterator whose items are converted by a function pointer.
pub type MappedItems<I, To> = Map<I, fn(<I as Iterator>::Item) -> To>;

/// Unlike `map` with a closure, this gives one type on each of a method's paths.
pub fn map_items<I: IntoIterator, To>(
    items: I,
    convert: fn(I::Item) -> To,
) -> MappedItems<I::IntoIter, To> {
    items.into_iter().map(convert)
}

/// The macro uses this name, as a crate without std has no other.
pub use std::boxed::Box as Boxed;

/// Declares `EitherStream`, which is the real method's stream or the list that a rule has given, and
/// `MappedStream`, which converts each item. It is a macro, as the trait is not in std.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_stream_adapters {
    ($stream:path) => {
        enum EitherStream<Real, Fake> {
            Real(::core::pin::Pin<$crate::__v2::Boxed<Real>>),
            Fake($crate::__v2::Boxed<Fake>),
        }

        impl<Real: $stream, Fake> $stream for EitherStream<Real, Fake>
        where
            Fake: ::core::iter::Iterator<Item = Real::Item>,
        {
            type Item = Real::Item;

            fn poll_next(
                self: ::core::pin::Pin<&mut Self>,
                context: &mut ::core::task::Context<'_>,
            ) -> ::core::task::Poll<::core::option::Option<Real::Item>> {
                match self.get_mut() {
                    Self::Real(real) => Real::poll_next(real.as_mut(), context),
                    Self::Fake(items) => ::core::task::Poll::Ready(Fake::next(items)),
                }
            }
        }

        struct MappedStream<Real: $stream, To>(
            ::core::pin::Pin<$crate::__v2::Boxed<Real>>,
            fn(Real::Item) -> To,
        );

        impl<Real: $stream, To> $stream for MappedStream<Real, To> {
            type Item = To;

            fn poll_next(
                mut self: ::core::pin::Pin<&mut Self>,
                context: &mut ::core::task::Context<'_>,
            ) -> ::core::task::Poll<::core::option::Option<To>> {
                Real::poll_next(self.0.as_mut(), context).map(|item| item.map(self.1))
            }
        }
    };
}
