//! Keeps the arguments of the calls that a rule answered, or that an assertion matched.

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::fmt;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use super::constraint::Kind;
use super::{Arg, Constraint};
use crate::erased::Stored;
use crate::history::{Kept, Moment};
use crate::process::lock;
use crate::types::{Arguments, Param};

/// Stands for an argument, matches anything, and keeps the value of each call that its rule
/// answers or its assertion matches. It keeps that of one call once.
///
/// Pass it by reference: `call_to(&shop).buy(&names, any()).does_nothing()`. `T` is the owned form
/// of the argument, so `String` for `&str`. In a rule, an owned argument need not be `Clone`.
/// Clones of a `Captured` share their values.
pub struct Captured<T> {
    sink: Arc<Mutex<Captures>>,
    values: PhantomData<fn(T) -> T>,
}

/// A [`Captured`] without its type. As a trait, it is compiled only into tests that capture.
pub(crate) trait Sink: Send + Sync {
    /// Takes a copy of an argument, or the argument itself if it has no copy.
    fn capture(
        &self,
        moment: Moment,
        arguments: &mut Arguments<'_, '_>,
        at: usize,
    ) -> Result<(), String>;

    /// Takes a copy of an argument from the history.
    fn capture_kept(&self, moment: Moment, at: usize, param: &Param, argument: &Kept);
}

#[derive(Default)]
struct Captures {
    values: Vec<Arc<Stored>>,
    /// The call and the index of each argument that it has had.
    seen: HashSet<(Moment, usize)>,
    /// The name of an argument that an assertion could not give it.
    missed: Option<&'static str>,
}

impl Sink for Mutex<Captures> {
    #[inline]
    fn capture(
        &self,
        moment: Moment,
        arguments: &mut Arguments<'_, '_>,
        at: usize,
    ) -> Result<(), String> {
        if !lock(self).seen.insert((moment, at)) {
            return Ok(());
        }
        let param = &arguments.method().params[at];
        let value = match arguments.is_taken(at) {
            true => None,
            false => arguments.described(at).copy_owned().or_else(|| arguments.store(at)),
        };
        let value = value.ok_or_else(|| {
            format!(
                "The argument `{}` cannot be captured: it is borrowed, and `{}` is not `Clone`.\n\
                 Take what you need from it with `invokes`.",
                param.name,
                param.table.key.name()
            )
        })?;
        lock(self).values.push(Arc::new(value));
        Ok(())
    }

    #[inline]
    fn capture_kept(&self, moment: Moment, at: usize, param: &Param, argument: &Kept) {
        if lock(self).seen.insert((moment, at)) {
            match argument.copy_owned(param.table) {
                Ok(copy) => lock(self).values.push(Arc::new(copy)),
                Err(_) => lock(self).missed = Some(param.name),
            }
        }
    }
}

impl<T: 'static> Captured<T> {
    /// One that has captured nothing yet.
    pub fn new() -> Self {
        Self { sink: Arc::default(), values: PhantomData }
    }

    #[track_caller]
    fn captures(&self) -> MutexGuard<'_, Captures> {
        let captures = lock(&self.sink);
        if let Some(name) = captures.missed {
            panic!(
                "An assertion matched a call whose argument `{name}` could not be copied from the \
                 history, so this `Captured` lacks a value.\nPut it in a rule, before the call."
            );
        }
        captures
    }

    /// How many values it holds.
    #[track_caller]
    pub fn len(&self) -> usize {
        self.captures().values.len()
    }

    /// Whether it holds no value.
    #[track_caller]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Clones of its values, oldest first.
    #[track_caller]
    pub fn values(&self) -> Vec<T>
    where
        T: Clone,
    {
        let values = self.captures().values.clone();
        values.iter().map(|value| value.clone_as::<T>().downcast()).collect()
    }

    /// A clone of its newest value. Panics if it has none.
    #[track_caller]
    pub fn last(&self) -> T
    where
        T: Clone,
    {
        let last = self.captures().values.last().cloned();
        last.expect(NOTHING).clone_as::<T>().downcast()
    }

    /// Takes its values out, oldest first.
    #[track_caller]
    pub fn take(&self) -> Vec<T> {
        let values = std::mem::take(&mut self.captures().values);
        values.into_iter().map(own).collect()
    }

    /// Takes its newest value out. Panics if it has none.
    #[track_caller]
    pub fn take_last(&self) -> T {
        let last = self.captures().values.pop();
        own(last.expect(NOTHING))
    }
}

const NOTHING: &str = "Nothing was captured: no call has been answered by a rule with this \
                       `Captured`. A rule needs an action, such as `does_nothing()`";

/// Another thread may still be cloning the value.
#[track_caller]
fn own<T: 'static>(mut value: Arc<Stored>) -> T {
    loop {
        match Arc::try_unwrap(value) {
            Ok(value) => return value.release().downcast(),
            Err(shared) => value = shared,
        }
        std::thread::yield_now();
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
        f.debug_struct("Captured").field("len", &lock(&self.sink).values.len()).finish()
    }
}

macro_rules! captures {
    ($([$($params:tt)*] $subject:ty => $owned:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($params)*> Arg<$subject> for &Captured<$owned> {
            #[inline]
            fn into_arg(self) -> Constraint {
                Constraint::new(Kind::Capture(self.sink.clone()))
            }
        }

        #[diagnostic::do_not_recommend]
        impl<$($params)*> Arg<$subject> for Captured<$owned> {
            #[inline]
            fn into_arg(self) -> Constraint {
                Constraint::new(Kind::Capture(self.sink))
            }
        }
    )*};
}

captures!([T] T => T, [T] [T] => Vec<T>, [] str => String, [] Path => PathBuf, [] OsStr => OsString);
