//! Names a call in a way that holds from one run of a test to the next.

use std::fmt;

use crate::strings::around;

/// It is written as in `2:load:0`: the first call of `load` on the run's third fake.
#[derive(Clone, PartialEq)]
pub(crate) struct CallId {
    /// How many fakes the run had made before this one.
    pub(crate) fake: usize,
    pub(crate) method: String,
    /// How many calls of the method that fake had had before.
    pub(crate) earlier: usize,
}

/// What is done to a call.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FaultKind {
    Error,
    /// Its future stays pending, until the test drops it.
    Cancellation,
}

/// It is written as its call is, with a `+` if it lasts.
#[derive(Clone, PartialEq)]
pub(crate) struct Fault {
    pub(crate) call: CallId,
    /// Every later call of that method on that fake fails too.
    pub(crate) lasts: bool,
}

impl CallId {
    pub(crate) fn is_of_the_same_method(&self, other: &Self) -> bool {
        self.fake == other.fake && self.method == other.method
    }
}

impl fmt::Display for CallId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.fake, self.method, self.earlier)
    }
}

impl Fault {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (fake, rest) = around(text, ":")?;
        let (method, rest) = around(rest, ":")?;
        let (earlier, lasts) = around(rest, "+").map_or((rest, false), |(count, _)| (count, true));
        let (fake, earlier) = (fake.parse().ok()?, earlier.parse().ok()?);
        Some(Self { call: CallId { fake, method: method.into(), earlier }, lasts })
    }

    pub(crate) fn hits(&self, call: &CallId) -> bool {
        self.call.is_of_the_same_method(call)
            && (call.earlier == self.call.earlier || self.lasts && call.earlier > self.call.earlier)
    }
}

impl fmt::Display for Fault {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.call, if self.lasts { "+" } else { "" })
    }
}
