//! Keeps the arguments of the calls that a rule answered.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::sync::{Arc, MutexGuard, PoisonError};

use super::constraint::{Kind, Sink};
use super::{Arg, Constraint};
use crate::erased::Value;

/// Stands for an argument in a rule, matches anything, and keeps the value of each call that the
/// rule answers.
///
/// Pass it by reference: `call_to(&shop).buy(&names, any()).does_nothing()`. `T` is the owned form
/// of the argument, so `String` for `&str`. An owned argument need not be `Clone`. Clones of a
/// `Captured` share their values.
pub struct Captured<T> {
    sink: Sink,
    values: PhantomData<fn(T) -> T>,
}

impl<T: 'static> Captured<T> {
    /// One that has captured nothing yet.
    pub fn new() -> Self {
        Self { sink: Sink::default(), values: PhantomData }
    }

    fn sink(&self) -> MutexGuard<'_, Vec<Arc<Value>>> {
        self.sink.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How many values it holds.
    pub fn len(&self) -> usize {
        self.sink().len()
    }

    /// Whether it holds no value.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Clones of its values, oldest first.
    pub fn values(&self) -> Vec<T>
    where
        T: Clone,
    {
        let values = self.sink().clone();
        values.iter().map(|value| clone(value)).collect()
    }

    /// A clone of its newest value. Panics if it has none.
    #[track_caller]
    pub fn last(&self) -> T
    where
        T: Clone,
    {
        let last = self.sink().last().cloned();
        clone(&last.expect(NOTHING))
    }

    /// Takes its values out, oldest first.
    pub fn take(&self) -> Vec<T> {
        let values = std::mem::take(&mut *self.sink());
        values.into_iter().map(own).collect()
    }

    /// Takes its newest value out. Panics if it has none.
    #[track_caller]
    pub fn take_last(&self) -> T {
        let last = self.sink().pop();
        own(last.expect(NOTHING))
    }
}

const NOTHING: &str = "Nothing was captured: no call has been answered by a rule with this \
                       `Captured`. A rule needs an action, such as `does_nothing()`";

fn clone<T: Clone>(value: &Value) -> T {
    let _turn = value.turn();
    value.peek().get::<T>().clone()
}

/// Another thread may still be cloning the value.
fn own<T>(mut value: Arc<Value>) -> T {
    loop {
        match Arc::get_mut(&mut value) {
            Some(value) => return value.take(),
            None => std::thread::yield_now(),
        }
    }
}

impl<T: 'static> Default for Captured<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Captured<T> {
    fn clone(&self) -> Self {
        Self { sink: Arc::clone(&self.sink), values: PhantomData }
    }
}

impl<T: 'static> fmt::Debug for Captured<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Captured").field("len", &self.len()).finish()
    }
}

macro_rules! captures {
    ($([$($params:tt)*] $subject:ty => $owned:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($params)*> Arg<$subject> for &Captured<$owned> {
            fn into_arg(self) -> Constraint {
                Constraint(Kind::Capture(Arc::clone(&self.sink)))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($params)*> Arg<$subject> for Captured<$owned> {
            fn into_arg(self) -> Constraint {
                Constraint(Kind::Capture(self.sink))
            }
        }
    )*};
}

captures!([T] T => T, [T] [T] => Vec<T>, [] str => String, [] Path => PathBuf, [] OsStr => OsString);
