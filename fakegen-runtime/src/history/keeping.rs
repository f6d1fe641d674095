//! Keeps an argument for later assertions: the value itself, a copy, or failing those its text.

use crate::erased::{Peek, Stored};
use crate::formatters::describe;
use crate::types::{Arguments, Copied, Described, Loss, Method, Passing, Table};

/// A recorded argument.
pub(crate) enum Kept {
    Value(Copied),
    /// With its text, unless the test asked for none.
    Lost(Loss, Option<Box<str>>),
}

impl Kept {
    pub(super) const NOTHING: Self = Self::Lost(Loss::TurnedOff, None);

    /// Keeps an argument. It is moved out of `arguments` only if `may_move`.
    #[inline(always)]
    pub(crate) fn new(arguments: &mut Arguments<'_, '_>, at: usize, may_move: bool) -> Self {
        let param = &arguments.method().params[at];
        let is_owned = matches!(param.passing, Passing::Value);
        if may_move && is_owned && !param.table.best().has_drop_with_effect() {
            if let Some(whole) = arguments.store(at) {
                return Self::Value(Copied::whole(whole));
            }
        }
        match Self::copy(arguments.described(at)) {
            Self::Lost(Loss::NotClone, text) if is_owned => Self::Lost(Loss::Taken, text),
            kept => kept,
        }
    }

    /// A copy of a value, or else its text.
    pub(crate) fn copy(value: Described<'_>) -> Self {
        match value.copy() {
            Ok(copy) => Self::Value(copy),
            Err(loss) => Self::Lost(loss, Some(describe(value.table(), value.value()).into())),
        }
    }

    /// Looks at the argument as its parameter's table sees it.
    pub(crate) fn read(&self, look: &mut dyn FnMut(Peek<'_>)) -> Result<(), Loss> {
        match self {
            Self::Value(copy) => copy.read(look),
            Self::Lost(loss, _) => Err(*loss),
        }
    }

    /// An owned copy with no reference in it. `table` is its parameter's.
    #[inline]
    pub(crate) fn copy_owned(&self, table: &'static Table) -> Result<Stored, Loss> {
        match self {
            Self::Value(copy) => copy.copy_owned(table),
            Self::Lost(loss, _) => Err(*loss),
        }
    }

    pub(crate) fn describe(&self, table: &'static Table) -> String {
        match self {
            Self::Lost(_, text) => text.as_deref().unwrap_or("<not kept>").into(),
            Self::Value(copy) => {
                let mut text = None;
                _ = copy.read(&mut |value| text = Some(describe(table, value)));
                text.unwrap_or_else(|| format!("<{} of another thread>", table.key.name()))
            }
        }
    }

    /// Whether the arguments of one call can stand for those of another in every way. This runs
    /// none of the user's code but a derived `PartialEq`.
    pub(super) fn are_same(method: &Method, old: &[Self], new: &[Self]) -> bool {
        let mut at = 0;
        while at < new.len() {
            let is_same = match (&old[at], &new[at]) {
                (Self::Value(old), Self::Value(new)) => {
                    match method.params[at].table.best().sameness {
                        Some(sameness) => old.is_same(new, sameness),
                        None => false,
                    }
                }
                (Self::Lost(old, old_text), Self::Lost(new, new_text)) => {
                    old == new && old_text == new_text
                }
                _ => false,
            };
            if !is_same {
                return false;
            }
            at += 1;
        }
        true
    }
}
