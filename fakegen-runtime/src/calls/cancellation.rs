//! Ends an unconfigured call that was given a cancelled token.

use std::{error, fmt, io, panic};

use super::{Answer, Kept, Method};
use crate::erased::{Peek, Value};
use crate::formatters::Table;

/// What an unconfigured call ends with when its token is cancelled.
///
/// It is the `Err` of a method whose error is `From<Cancelled>`, as `io::Error` and
/// `Box<dyn Error>` are, and the payload of the panic of any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the call was cancelled")
    }
}

impl error::Error for Cancelled {}

impl From<Cancelled> for io::Error {
    /// The kind is `Other`, since callers retry for ever on `Interrupted`.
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

pub(super) fn has_cancelled_token(method: &Method, arguments: &[Value]) -> bool {
    let mut live = method.params.iter().zip(arguments).filter(|(_, it)| !it.is_empty());
    live.any(|(param, argument)| is_cancelled(param.table, param.peek(argument)))
}

/// Copies of a call's tokens, to look at when its future is awaited.
pub(super) struct Tokens(Vec<(&'static Table, Kept)>);

impl Tokens {
    pub(super) fn of(method: &Method, arguments: &[Value]) -> Self {
        fn holds_token(table: &'static Table) -> bool {
            table.is_cancelled.is_some() || table.holding.is_some_and(|it| holds_token(it.inner))
        }
        let tokens = method.params.iter().zip(arguments).filter(|(it, _)| holds_token(it.table));
        let copies = tokens.filter_map(|(param, argument)| {
            Some((param.table, Kept::copy_regardless(param.table, param.peek(argument)).ok()?))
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

pub(super) fn cancel(method: &Method) -> Answer {
    match method.cancelled {
        Some(Some(error)) => Answer::Fresh(error()),
        _ => panic::panic_any(Cancelled),
    }
}
