//! Plain values as arguments, in each spelling that a test would use.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::constraint::{Kind, Operand};
use super::subjects::StoresAsGiven;
use super::typed::{self, equal_to_owned};
use super::{Arg, Borrowed, Constraint, Texts};
use crate::erased::{Equality, Peek};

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
    const EQUAL: Equality = typed::equality::<T>();
}

impl<T: 'static, L: ?Sized> Arg<T, L> for T
where
    (): Comparable<T>,
{
    fn into_arg(self) -> Constraint {
        Constraint::new(Kind::Equal(Operand::new(self, None), <() as Comparable<T>>::EQUAL))
    }
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + PartialEq + ToOwned + 'static, L: ?Sized + StoresAsGiven> Arg<T, L> for &T {
    fn into_arg(self) -> Constraint {
        equal_to_owned::<T, _>(T::to_owned(self))
    }
}

macro_rules! spellings {
    ($($params:tt $subject:ty, owned as $owned:ty: $($given:ty $(, const $n:ident)? => $own:expr),+;)*) => {$($(
        spellings!(@one $params [$(const $n: usize)?] $subject, $owned, $given, $own);
    )+)*};
    (@one [$($params:tt)*] [$($length:tt)*] $subject:ty, $owned:ty, $given:ty, $own:expr) => {
        #[diagnostic::do_not_recommend]
        impl<L: ?Sized + StoresAsGiven, $($params)* $($length)*> Arg<$subject, L> for $given {
            fn into_arg(self) -> Constraint {
                let own: fn(Self) -> $owned = $own;
                equal_to_owned::<$subject, $owned>(own(self))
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
    [] Vec<OsString>, owned as Vec<OsString>: [&str; N], const N => |it| it.map(Into::into).into();
    [] Vec<PathBuf>, owned as Vec<PathBuf>: [&str; N], const N => |it| it.map(Into::into).into();
    [] Vec<String>, owned as Vec<String>: [&str; N], const N => |it| it.map(String::from).into();
}

macro_rules! for_string_types {
    ($($subject:ty: $($given:ty $(where $n:ident)?),+;)*) => {$($(
        #[diagnostic::do_not_recommend]
        impl<S: ?Sized $(, const $n: usize)?> Arg<$subject, Borrowed<S, Texts>> for $given {
            fn into_arg(self) -> Constraint {
                equal_to_owned::<$subject, _>(lasting(&self[..]))
            }
        }
    )+)*};
}

for_string_types! {
    [&'static str]: [&str; N] where N, &[&str; N] where N, &[&str], Vec<&str>, &Vec<&str>;
    Vec<&'static str>: [&str; N] where N, &[&str; N] where N, &[&str], &Vec<&str>;
}

/// The argument's type has references, so the expected value needs some that last.
#[inline]
fn lasting(strings: &[&str]) -> Vec<&'static str> {
    strings.iter().map(|text| &*String::from(*text).leak()).collect()
}

/// An argument that is known only as `Display` is matched by its text.
#[diagnostic::do_not_recommend]
impl<L: ?Sized> Arg<dyn Display, L> for &str {
    fn into_arg(self) -> Constraint {
        Constraint::test(
            "displays as {}",
            vec![equal_to_owned::<str, _>(self.to_owned())],
            |text, it| text[0].admits(Peek::of(typed::displayed(it).as_str())),
        )
    }
}
