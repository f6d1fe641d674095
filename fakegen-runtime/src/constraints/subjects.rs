//! Tells a constraint which lifetimes its argument has, so that a closure can be asked to work for
//! all of them.

use std::marker::PhantomData;

/// The type that a predicate gets a reference to.
pub trait Seen<'inner> {
    /// The argument's type, without its outer reference.
    type Subject: ?Sized;
}

/// The mark of an argument type with no lifetime in it.
pub struct Owned;

/// The mark of an argument type with a lifetime in it. `S` is that type, by way of [`Seen`].
pub struct Borrowed<S: ?Sized, Items = AsGiven>(PhantomData<Items>, S);

/// Says that an expected list is stored as the test gives it, and so must be `'static`.
pub struct AsGiven;

/// Says that the argument is a list of `&str`. An expected one is copied, and so may borrow.
pub struct Texts;

/// A mark under which expected values are stored as they are given.
pub trait StoresAsGiven {}

impl StoresAsGiven for Owned {}
impl<S: ?Sized> StoresAsGiven for Borrowed<S> {}

/// A mark, with the type that a predicate sees under it where the argument is named as a `T`.
pub trait Sees<'inner, T: ?Sized> {
    type Subject: ?Sized;
}

impl<T: ?Sized> Sees<'_, T> for Owned {
    type Subject = T;
}

impl<'inner, T: ?Sized, S: ?Sized + Seen<'inner>, Items> Sees<'inner, T> for Borrowed<S, Items> {
    type Subject = S::Subject;
}
