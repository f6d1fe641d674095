//! Plain values as arguments, in each spelling that a test would use.

use std::borrow::{Borrow, Cow};
use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::{Arg, Constraint};
use crate::erased::{Peek, erase};
use crate::probe::{self, Equality};

/// Holds for `()` where values of `T` can be compared. Were it a trait of `T` itself, the compiler
/// would show the message of `Arg` in place of this one.
#[diagnostic::on_unimplemented(
    message = "a plain `{T}` cannot be matched, as the type has no `PartialEq`",
    label = "this would be compared for equality",
    note = "write `any()`, or `that(|it: &{T}| ..)`, or derive `PartialEq` for the type"
)]
pub trait Comparable<T: ?Sized> {
    #[doc(hidden)]
    const EQUAL: Equality;
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + PartialEq> Comparable<T> for () {
    const EQUAL: Equality = probe::equal::<T>;
}

impl<T: 'static, L: ?Sized> Arg<T, L> for T
where
    (): Comparable<T>,
{
    fn into_arg(self) -> Constraint {
        Constraint::equal(erase(self), None, <() as Comparable<T>>::EQUAL)
    }
}

fn owning<T: ?Sized + PartialEq, O: Borrow<T> + 'static>(owned: O) -> Constraint {
    Constraint::equal(erase(owned), Some(probe::borrow::<O, T>), probe::equal::<T>)
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + PartialEq + ToOwned + 'static, L: ?Sized> Arg<T, L> for &T {
    fn into_arg(self) -> Constraint {
        owning::<T, _>(T::to_owned(self))
    }
}

macro_rules! spellings {
    ($($params:tt $subject:ty, owned as $owned:ty: $($given:ty $(, const $n:ident)? => $own:expr),+;)*) => {$($(
        spellings!(@one $params [$(const $n: usize)?] $subject, $owned, $given, $own);
    )+)*};
    (@one [$($params:tt)*] [$($length:tt)*] $subject:ty, $owned:ty, $given:ty, $own:expr) => {
        #[diagnostic::do_not_recommend]
        impl<L: ?Sized, $($params)* $($length)*> Arg<$subject, L> for $given {
            fn into_arg(self) -> Constraint {
                let own: fn(Self) -> $owned = $own;
                owning::<$subject, $owned>(own(self))
            }
        }
    };
}

spellings! {
    [] str, owned as String: String => Into::into, &String => Into::into, char => Into::into;
    [] String, owned as String: &str => Into::into;
    [] Box<str>, owned as Box<str>: &str => Into::into;
    [] Rc<str>, owned as Rc<str>: &str => Into::into;
    [] Arc<str>, owned as Arc<str>: &str => Into::into;
    [] Cow<'static, str>, owned as Cow<'static, str>:
        &str => |it| it.to_owned().into(), String => Into::into;
    [] Path, owned as PathBuf: &str => Into::into, PathBuf => Into::into, &PathBuf => Into::into;
    [] PathBuf, owned as PathBuf: &str => Into::into, &Path => Into::into;
    [] OsStr, owned as OsString: &str => Into::into, OsString => Into::into;
    [] OsString, owned as OsString: &str => Into::into, &OsStr => Into::into;
    [T: PartialEq + 'static,] [T], owned as Vec<T>: Vec<T> => Into::into, [T; N], const N => Into::into;
    [T: PartialEq + Clone + 'static,] [T], owned as Vec<T>:
        &Vec<T> => Clone::clone, &[T; N], const N => Into::into;
    [T: PartialEq + 'static,] Vec<T>, owned as Vec<T>: [T; N], const N => Into::into;
    [T: PartialEq + Clone + 'static,] Vec<T>, owned as Vec<T>:
        &[T] => Into::into, &[T; N], const N => Into::into;
    [] [String], owned as Vec<String>: [&str; N], const N => |it| it.map(String::from).into();
    [] Vec<String>, owned as Vec<String>: [&str; N], const N => |it| it.map(String::from).into();
}

/// An argument that is known only as `Display` is matched by its text.
#[diagnostic::do_not_recommend]
impl<L: ?Sized> Arg<dyn Display, L> for &str {
    fn into_arg(self) -> Constraint {
        Constraint::test("displays as {}", vec![owning::<str, _>(self.to_owned())], |text, it| {
            text[0].admits(Peek::of(it.get::<dyn Display>().to_string().as_str()))
        })
    }
}
