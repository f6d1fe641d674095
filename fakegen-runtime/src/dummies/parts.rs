//! Values in a row, taken one by one with their types.

use crate::erased::Value;

/// The parts of a value that is being built, or the arguments of a call that is passed on.
pub struct Parts(std::vec::IntoIter<Value>);

impl Parts {
    pub(crate) fn new(values: Vec<Value>) -> Self {
        Self(values.into_iter())
    }

    pub(crate) fn taken_from(values: &mut [Value]) -> Self {
        Self::new(values.iter_mut().map(Value::detach).collect())
    }

    pub(crate) fn next_value(&mut self) -> Value {
        self.0.next().unwrap_or(Value::empty())
    }

    /// The next part.
    pub fn take<T>(&mut self) -> T {
        self.next_value().take()
    }

    /// The next part, for a reference that nothing owns.
    pub fn leak<'a, T>(&mut self) -> &'a mut T {
        Box::leak(Box::new(self.take()))
    }

    pub(crate) fn remaining(&self) -> usize {
        self.0.len()
    }

    /// All the parts that are left.
    pub fn list<T>(&mut self) -> Vec<T> {
        let mut list = Vec::new();
        while self.remaining() > 0 {
            list.push(self.take());
        }
        list
    }

    pub(crate) fn array<T, const N: usize>(&mut self) -> [T; N] {
        std::array::from_fn(|_| self.take())
    }
}
