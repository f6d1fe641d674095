//! `Debug`, `Display`, `PartialEq` and `Hash`, which every fake has and a test can configure.

use std::fmt;
use std::hash::Hasher;

use super::Fake;
use crate::constraints::{Arg, Constraint};
use crate::engine::Handle;
use crate::erased::Value;
use crate::rules::{Call, Own, Specification};
use crate::types::{Arguments, Method, Recipe, by_value, method};
use crate::{__v1_recipe as recipe, __v1_table as table};

static TEXT: Recipe = recipe!(String).data(&[]);
static TO_STRING: Method = method("std::fmt::Display", "to_string", &TEXT).object_member();
static DEBUG: Method = method("std::fmt::Debug", "debug", &TEXT).object_member();
static HASH: Method = method("std::hash::Hash", "hash", &recipe!(u64).data(&[])).object_member();
static EQ: Method = method("std::cmp::PartialEq", "eq", &recipe!(bool).data(&[]))
    .params(&[by_value("other", &table!(Identity).distances(&[]))])
    .object_member();

/// Which fake another was compared with. Unlike a clone, it does not keep that fake alive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    number: u64,
    title: String,
}

impl fmt::Display for Identity {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.title)?;
        if crate::process::are_fakes_numbered() { write!(f, " #{}", self.number) } else { Ok(()) }
    }
}

impl<F: Fake> Arg<Identity> for &F {
    fn into_arg(self) -> Constraint {
        Arg::<Identity>::into_arg(F::__handle(self).identity())
    }
}

impl Handle {
    #[inline]
    fn identity(&self) -> Identity {
        Identity { number: self.state.identity, title: self.state.title() }
    }

    /// `method` is one of those above, and `arguments` are its own.
    fn member<T: 'static>(
        &self,
        method: &'static Method,
        arguments: &mut [Value<'static>],
    ) -> Option<T> {
        Some(self.answer(&mut Arguments::owned(method, arguments))?.into_value().downcast())
    }

    /// The fake's `Display`.
    #[inline]
    pub fn display(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.member(&TO_STRING, &mut []).unwrap_or_else(|| self.state.title()))
    }

    /// The fake's `Debug`.
    #[inline]
    pub fn debug(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.member(&DEBUG, &mut []).unwrap_or_else(|| self.state.title()))
    }

    /// The fake's `PartialEq`.
    #[inline]
    pub fn equals(&self, other: &Self) -> bool {
        let configured = self.member(&EQ, &mut [Value::of(other.identity())]);
        configured.unwrap_or(self.state.identity == other.state.identity)
    }

    /// The fake's `Hash`.
    #[inline]
    pub fn hash_into(&self, hasher: &mut dyn Hasher) {
        hasher.write_u64(self.member(&HASH, &mut []).unwrap_or(self.state.identity));
    }
}

/// The object members of a fake, reached through [`call_to`](crate::call_to).
///
/// A method of the trait with one of these names hides the member.
pub struct ObjectCalls(#[doc(hidden)] pub Handle);

#[allow(clippy::inherent_to_string, clippy::should_implement_trait)]
impl ObjectCalls {
    fn member<A, R>(&self, method: &'static Method, arguments: &mut [Constraint]) -> Call<A, R> {
        Call::of_object_member(Specification::new(&self.0.state, Some(method), arguments))
    }

    /// The text of the fake's `Display`.
    #[inline]
    #[must_use = "give it an action or an assertion"]
    pub fn to_string(&self) -> Call<(), Own<String>> {
        self.member(&TO_STRING, &mut [])
    }

    /// The text of the fake's `Debug`.
    #[inline]
    #[must_use = "give it an action or an assertion"]
    pub fn debug(&self) -> Call<(), Own<String>> {
        self.member(&DEBUG, &mut [])
    }

    /// The fake's `==`. `other` is `any()` or a reference to a fake.
    #[must_use = "give it an action or an assertion"]
    pub fn eq(&self, other: impl Arg<Identity>) -> Call<(Own<Identity>,), Own<bool>> {
        self.member(&EQ, &mut [other.into_arg()])
    }

    /// The number that the fake's `Hash` feeds to the hasher.
    #[inline]
    #[must_use = "give it an action or an assertion"]
    pub fn hash(&self) -> Call<(), Own<u64>> {
        self.member(&HASH, &mut [])
    }
}
