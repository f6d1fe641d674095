//! The types that tell a [`Call`](crate::Call) what its method takes and returns.
//!
//! A form stands for a type with its lifetimes left open, so that closures can be asked to work
//! for all of them. There are three: `'ret` is the one that the result shares with arguments,
//! `'arg` is that of an argument's outer reference, and `'inner` is any other.

use std::marker::PhantomData;

/// A type, given its lifetimes.
pub trait Form<'ret, 'arg, 'inner> {
    /// What a stub is given, or gives.
    type Passed;
}

/// The type that a predicate gets a reference to.
pub trait Seen<'inner> {
    /// The argument's type, without its outer reference.
    type Subject: ?Sized;
}

/// A `T` with no lifetime to leave open.
pub struct Own<T>(PhantomData<T>);
/// A `&T`.
pub struct Ref<T: ?Sized>(PhantomData<T>);
/// A `&mut T`.
pub struct Mut<T: ?Sized>(PhantomData<T>);
/// Any other type, spelled out by `borrows!`.
pub struct Borrows<F: ?Sized, S: ?Sized>(PhantomData<F>, PhantomData<S>);
/// The result `&T` of a method that lends. A rule gives the owned `O`.
pub struct Lends<O>(PhantomData<O>);
/// The awaited result of an async method.
pub struct Async<R>(PhantomData<R>);
/// The mark of a result that is cloned for each call.
pub struct Cloned;

macro_rules! forms {
    ($([$($params:tt)*] $form:ty => $passed:ty;)*) => {$(
        impl<'ret, 'arg, 'inner, $($params)*> Form<'ret, 'arg, 'inner> for $form {
            type Passed = $passed;
        }
    )*};
}

forms! {
    [T] Own<T> => T;
    [T: ?Sized + 'static] Ref<T> => &'arg T;
    [T: ?Sized + 'static] Mut<T> => &'arg mut T;
    [F: ?Sized + Form<'ret, 'arg, 'inner>, S: ?Sized] Borrows<F, S> => F::Passed;
    [O] Lends<O> => O;
    [R: Form<'ret, 'arg, 'inner>] Async<R> => R::Passed;
}

impl<T> Seen<'_> for Own<T> {
    type Subject = T;
}

impl<T: ?Sized> Seen<'_> for Ref<T> {
    type Subject = T;
}

impl<T: ?Sized> Seen<'_> for Mut<T> {
    type Subject = T;
}

impl<'inner, F: ?Sized, S: ?Sized + Seen<'inner>> Seen<'inner> for Borrows<F, S> {
    type Subject = S::Subject;
}

/// The form of a method's result.
pub trait Returns: for<'ret, 'arg, 'inner> Form<'ret, 'arg, 'inner> {
    /// What `returns` takes.
    type Value;
    /// [`Cloned`], or a mark that the value is lent as it is.
    type Reuse;
}

impl<T> Returns for Own<T> {
    type Value = T;
    type Reuse = Cloned;
}

impl<O> Returns for Lends<O> {
    type Value = O;
    type Reuse = Lends<()>;
}

impl<F: ?Sized + for<'r, 'a, 'i> Form<'r, 'a, 'i>, S: ?Sized> Returns for Borrows<F, S> {
    type Value = <F as Form<'static, 'static, 'static>>::Passed;
    type Reuse = Cloned;
}

impl<R: Returns> Returns for Async<R> {
    type Value = R::Value;
    type Reuse = R::Reuse;
}

/// The form of a type that uses `'ret`, `'arg` and `'inner`. After `=>` comes its subject, which
/// uses only `'inner`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_borrows {
    ($passed:ty) => {
        $crate::__v1::borrows!($passed => ())
    };
    ($passed:ty => $subject:ty) => {
        $crate::__v1::Borrows<
            dyn for<'ret, 'arg, 'inner> $crate::__v1::Form<'ret, 'arg, 'inner, Passed = $passed>,
            $crate::__v1::seen!($subject),
        >
    };
}

/// The subject of a constraint, with `'inner` left open.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_seen {
    ($subject:ty) => {
        dyn for<'inner> $crate::__v1::Seen<'inner, Subject = $subject>
    };
}
