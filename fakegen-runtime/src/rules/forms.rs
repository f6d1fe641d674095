//! The types that tell a [`Call`](crate::Call) what its method takes and returns.
//!
//! A form stands for a type with its lifetimes left open, so that closures can be asked to work
//! for all of them. `'ret` is the one that the result shares with arguments, `'arg` is that of an
//! argument's outer reference, and `'inner` is any other. Where taking two lifetimes for one would
//! let a closure move a borrow from one to the other, `'x1` to `'x4` keep them apart.

use std::marker::PhantomData;

use crate::constraints::Seen;

/// A type, given its lifetimes.
pub trait Form<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4> {
    /// What a stub is given, or gives.
    type Passed;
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
        impl<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4, $($params)*>
            Form<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4> for $form
        {
            type Passed = $passed;
        }
    )*};
}

forms! {
    [T] Own<T> => T;
    [T: ?Sized + 'static] Ref<T> => &'arg T;
    [T: ?Sized + 'static] Mut<T> => &'arg mut T;
    [F: ?Sized + Form<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4>, S: ?Sized]
        Borrows<F, S> => F::Passed;
    [O] Lends<O> => O;
    [R: Form<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4>] Async<R> => R::Passed;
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

/// The type of a form, with every lifetime named `'static`.
pub(super) type Erased<F> =
    <F as Form<'static, 'static, 'static, 'static, 'static, 'static, 'static>>::Passed;

/// The form of a method's result.
pub trait Returns:
    for<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4> Form<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4>
{
    /// What `returns` takes.
    type Value: 'static;
    /// [`Cloned`], or a mark that the value is lent as it is.
    type Reuse;
}

impl<T: 'static> Returns for Own<T> {
    type Value = T;
    type Reuse = Cloned;
}

impl<O: 'static> Returns for Lends<O> {
    type Value = O;
    type Reuse = Lends<()>;
}

impl<F: ?Sized + for<'r, 'a, 'i, 'w, 'x, 'y, 'z> Form<'r, 'a, 'i, 'w, 'x, 'y, 'z>, S: ?Sized>
    Returns for Borrows<F, S>
where
    Erased<F>: 'static,
{
    type Value = Erased<F>;
    type Reuse = Cloned;
}

impl<R: Returns> Returns for Async<R> {
    type Value = R::Value;
    type Reuse = R::Reuse;
}

/// The form of a type that uses those lifetimes. After `=>` comes its subject, which
/// uses only `'inner`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_borrows {
    ($passed:ty) => {
        $crate::__v1::borrows!($passed => ())
    };
    ($passed:ty => $subject:ty) => {
        $crate::__v1::Borrows<
            dyn for<'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4> $crate::__v1::Form<
                'ret, 'arg, 'inner, 'x1, 'x2, 'x3, 'x4,
                Passed = $passed,
            >,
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
