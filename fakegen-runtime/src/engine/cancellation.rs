//! Ends an unconfigured call that was given a cancelled token.

use std::{error, fmt, io, panic};

use crate::erased::Peek;
use crate::matching::Answer;
use crate::types::{Arguments, Copied, Method, Table};

/// What an unconfigured call ends with when its token is cancelled.
///
/// It is the `Err` of a method whose error is `From<Cancelled>`, as `io::Error` and
/// `Box<dyn Error>` are, and the payload of the panic of any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the call was cancelled")
    }
}

impl error::Error for Cancelled {}

impl From<Cancelled> for io::Error {
    /// The kind is `Other`, since callers retry for ever on `Interrupted`.
    #[inline]
    fn from(cancelled: Cancelled) -> Self {
        Self::other(cancelled)
    }
}

fn is_cancelled(table: &'static Table, value: Peek<'_>) -> bool {
    let table = table.best();
    match (table.is_cancelled, table.holding) {
        (Some(is_cancelled), _) => is_cancelled(value),
        (None, Some(holding)) => {
            holding.first(value).is_some_and(|it| is_cancelled(holding.inner, it))
        }
        (None, None) => false,
    }
}

pub(super) fn has_cancelled_token(arguments: &Arguments<'_, '_>) -> bool {
    let params = arguments.method().params;
    (0..params.len())
        .any(|at| !arguments.is_taken(at) && is_cancelled(params[at].table, arguments.peek(at)))
}

/// Copies of a call's tokens, to look at when its future is awaited.
pub(super) struct Tokens(Vec<(&'static Table, Copied)>);

impl Tokens {
    pub(super) fn of(arguments: &Arguments<'_, '_>) -> Self {
        fn holds_token(table: &'static Table) -> bool {
            table.is_cancelled.is_some() || table.holding.is_some_and(|it| holds_token(it.inner))
        }
        let tokens = arguments.method().params.iter().enumerate();
        let tokens = tokens.filter(|(at, it)| holds_token(it.table) && !arguments.is_taken(*at));
        let copies = tokens.filter_map(|(at, it)| {
            Some((it.table, arguments.described(at).copy_regardless().ok()?))
        });
        Self(copies.collect())
    }

    pub(super) fn any_is_cancelled(&self) -> bool {
        let mut found = false;
        for (table, token) in &self.0 {
            _ = token.read(&mut |token| found |= is_cancelled(table, token));
        }
        found
    }
}

#[track_caller]
pub(super) fn cancel(method: &Method) -> Answer<'static> {
    match method.cancellation() {
        Some(error) => Answer::Fresh(error),
        None => panic::panic_any(Cancelled),
    }
}
