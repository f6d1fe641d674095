//! Gives one type to the results of a method, whether the real one or a fake has made them.

use std::future::Future;
use std::iter::FusedIterator;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::{fmt, io};

use crate::generated::Outcome;

/// Where the result of a method that returns `impl Future` comes from.
pub enum Source<Direct, Recorded> {
    /// The real method, with no fake in between.
    Real(Direct),
    /// The real method, after the fake has recorded the call.
    Wrapped(Recorded),
    /// The fake.
    Fake(Outcome),
}

/// What a method returns for any other `impl Trait`.
#[derive(Clone)]
pub enum Either<Real, Fake> {
    /// What the real method returned.
    Real(Real),
    /// What a rule gave, or a dummy.
    Fake(Fake),
}

macro_rules! either {
    ($either:ident, $it:ident => $work:expr) => {
        match $either {
            Either::Real($it) => $work,
            Either::Fake($it) => $work,
        }
    };
}

impl<R: Future + Unpin, F: Future<Output = R::Output> + Unpin> Future for Either<R, F> {
    type Output = R::Output;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<R::Output> {
        let this = self.get_mut();
        either!(this, it => Pin::new(it).poll(context))
    }
}

impl<R: Iterator, F: Iterator<Item = R::Item>> Iterator for Either<R, F> {
    type Item = R::Item;

    fn next(&mut self) -> Option<R::Item> {
        either!(self, it => it.next())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        either!(self, it => it.size_hint())
    }
}

impl<R: DoubleEndedIterator, F: DoubleEndedIterator<Item = R::Item>> DoubleEndedIterator
    for Either<R, F>
{
    fn next_back(&mut self) -> Option<R::Item> {
        either!(self, it => it.next_back())
    }
}

impl<R: ExactSizeIterator, F: ExactSizeIterator<Item = R::Item>> ExactSizeIterator
    for Either<R, F>
{
}

impl<R: FusedIterator, F: FusedIterator<Item = R::Item>> FusedIterator for Either<R, F> {}

impl<R: io::Read, F: io::Read> io::Read for Either<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        either!(self, it => it.read(buffer))
    }
}

impl<R: fmt::Debug, F: fmt::Debug> fmt::Debug for Either<R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        either!(self, it => it.fmt(f))
    }
}

impl<R: fmt::Display, F: fmt::Display> fmt::Display for Either<R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        either!(self, it => it.fmt(f))
    }
}

/// An `impl Trait` that may borrow from every argument, in any edition: the keyword is written
/// here, in edition 2024.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_capturing_all {
    ($($bounds:tt)*) => { impl $($bounds)* };
}
