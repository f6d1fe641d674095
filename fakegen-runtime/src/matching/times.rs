//! How many calls an assertion or an expectation asks for.

use std::fmt;
use std::ops::{Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};

/// A number of calls, or a range of numbers: `3`, `2..`, `..=4`, `1..3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Times {
    pub(crate) least: usize,
    pub(crate) most: usize,
}

impl Times {
    pub(crate) const AT_LEAST_ONCE: Self = Self { least: 1, most: usize::MAX };

    pub(crate) fn admits(self, count: usize) -> bool {
        (self.least..=self.most).contains(&count)
    }

    fn below(least: usize, end: usize) -> Self {
        match end.checked_sub(1) {
            Some(most) => Self { least, most },
            None => Self { least: 1, most: 0 },
        }
    }
}

macro_rules! conversions {
    ($($ty:ty => |$it:ident| $times:expr;)*) => {$(
        impl From<$ty> for Times {
            fn from($it: $ty) -> Self {
                $times
            }
        }
    )*};
}

conversions! {
    usize => |count| Self { least: count, most: count };
    RangeFrom<usize> => |range| Self { least: range.start, most: usize::MAX };
    RangeInclusive<usize> => |range| Self { least: *range.start(), most: *range.end() };
    RangeToInclusive<usize> => |range| Self { least: 0, most: range.end };
    Range<usize> => |range| Self::below(range.start, range.end);
    RangeTo<usize> => |range| Self::below(0, range.end);
}

/// `once`, `twice`, `3 times`.
pub(crate) fn count(calls: usize) -> String {
    match calls {
        1 => "once".into(),
        2 => "twice".into(),
        _ => format!("{calls} times"),
    }
}

impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.least, self.most) {
            (least, most) if least > most => f.write_str("a number of times in an empty range"),
            (0, 0) => f.write_str("never"),
            (least, most) if least == most => write!(f, "exactly {}", count(least)),
            (least, usize::MAX) => write!(f, "at least {}", count(least)),
            (0, most) => write!(f, "at most {}", count(most)),
            (least, most) => write!(f, "{least} to {most} times"),
        }
    }
}
