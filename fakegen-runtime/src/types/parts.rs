//! Values in a row, taken one by one with their types.

#![allow(unsafe_code)]

use crate::erased::Value;

/// The parts of a value that is being built, or the arguments of a call that is passed on.
pub struct Parts<'a>(std::vec::IntoIter<Value<'a>>);

impl<'a> Parts<'a> {
    pub(crate) fn new(values: Vec<Value<'a>>) -> Self {
        Self(values.into_iter())
    }

    pub(crate) fn next_value(&mut self) -> Value<'a> {
        self.0.next().unwrap_or(Value::EMPTY)
    }

    pub(crate) fn rest(&mut self) -> Vec<Value<'a>> {
        let mut rest = Vec::with_capacity(self.remaining());
        while self.remaining() > 0 {
            rest.push(self.next_value());
        }
        rest
    }

    pub(crate) fn remaining(&self) -> usize {
        self.0.len()
    }

    /// # Safety
    /// The next part can be used with the lifetimes that `T` has.
    pub(crate) unsafe fn next_as<T>(&mut self) -> T {
        // SAFETY: the caller's promise.
        unsafe { self.next_value().take() }
    }

    /// # Safety
    /// As for `next_as`, of all the parts that are left.
    pub(crate) unsafe fn rest_as<T>(&mut self) -> Vec<T> {
        // SAFETY: the caller's promise.
        unsafe { Value::take_all(&mut self.rest()) }
    }

    /// # Safety
    /// As for `next_as`, of the next `N` parts.
    pub(crate) unsafe fn array_of<T, const N: usize>(&mut self) -> [T; N] {
        // SAFETY: the caller's promise.
        std::array::from_fn(|_| unsafe { self.next_as() })
    }
}
