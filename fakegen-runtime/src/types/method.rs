//! What generated code says of a method: its name, parameters, result and default behaviour.

#![allow(unsafe_code)]

use std::fmt::Debug;

use super::{Recipe, Table, may_borrow};
use crate::erased::{AnyFunction, Confined, Peek, Sharing, TypeKey, Unchecked, Value};
use crate::strings::commas;

/// A faked method.
pub struct Method {
    /// The path of its trait.
    pub(crate) owner: &'static str,
    pub(crate) name: &'static str,
    /// Its name on `call_to(..)`, which no other method of the fake has.
    pub(crate) alias: &'static str,
    /// A hash of its alias, which is quicker to compare.
    pub(super) identity: u64,
    pub(crate) params: &'static [Param],
    pub(crate) type_arguments: &'static [TypeArgument],
    pub(crate) returns: &'static Recipe,
    pub(crate) timing: Timing,
    pub(crate) role: Role,
    /// Present if a parameter may be a token. It holds the error for a cancelled call, if any.
    pub(crate) cancelled: Option<Option<fn() -> Unchecked>>,
    pub(crate) base: Base,
    /// It returns a reference to a value that the fake owns.
    pub(crate) lends: bool,
    /// Makes a setter's argument into what its getter returns.
    pub(crate) stores: Option<fn(Peek<'_>) -> Unchecked>,
    // Each of the rest is explained at the step that sets it.
    pub(super) stored_results: StoredResults,
    pub(crate) lends_a_place_for_borrows: bool,
    pub(super) hides_lifetime: bool,
    pub(crate) predicate_could_mix_lifetimes: bool,
    pub(crate) receiver_escapes: bool,
    pub(crate) future_borrows_all: bool,
    pub(crate) returns_this: bool,
}

/// Which values that were made as `'static` can be the method's result at a shorter lifetime.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StoredResults {
    Any,
    Errors,
    None,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Timing {
    Now,
    /// An `async fn`: the call is made when the future is first polled, and ends with it.
    AsyncFn,
    /// The call is made at once, and its answer is awaited.
    ReturnsFuture,
}

/// What an unconfigured call does beside returning a dummy.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Plain,
    /// Gives what the setter of this property stored.
    Getter(&'static str),
    Setter(&'static str),
    /// Works out its result from its arguments, as a `write` that accepts everything does.
    Computed(AnyFunction),
    /// Has its default in generated code, as serde's methods do.
    AnswersItself,
    /// `Debug`, `Display`, `PartialEq` or `Hash`. The caller has the default.
    ObjectMember,
}

#[derive(Clone, Copy)]
pub(crate) enum Base {
    Required,
    Callable,
    /// The trait provides a body, which the fake cannot call.
    OutOfReach,
    /// It is a double's, and generated code can pass it on to the real struct or function.
    Real,
    /// It is a double's, and recording a call changes an argument so that it cannot be passed on.
    RealOutOfReach,
}

/// How an argument is passed. Its table is that of the type behind the reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passing {
    Value,
    Reference,
    /// A `&mut` that can be handed on once, as a value that is not `Clone` can.
    Unique,
}

/// A parameter of a faked method.
pub struct Param {
    pub(crate) name: &'static str,
    pub(crate) passing: Passing,
    pub(crate) table: &'static Table,
}

/// What stands for a type or const parameter of the method in one call.
pub struct TypeArgument {
    pub(crate) key: TypeKey,
    pub(crate) is_static: bool,
    /// For a const parameter, its value to print and the same as a number to compare.
    constant: Option<(&'static (dyn Debug + Sync), u128)>,
}

impl Param {
    /// Readies an argument of this parameter to wait in a future.
    #[inline]
    pub(super) fn confine<'a>(&self, argument: Value<'a>) -> Confined<'a> {
        let table = self.table.best();
        match (self.passing, table.best_sharing()) {
            (Passing::Value, _) => table.confine(argument),
            // SAFETY: a reference of either kind to what is `Send + Sync` is both.
            (_, Sharing::Free) => unsafe { argument.confine(Sharing::Free) },
            _ => argument.confine_here(),
        }
    }
}

impl TypeArgument {
    /// For a `'static` parameter.
    pub const fn of<T: ?Sized + 'static>() -> Self {
        Self { key: TypeKey::of::<T>(), is_static: true, constant: None }
    }

    /// For a parameter that need not be `'static`.
    pub const fn borrowing<T: ?Sized>() -> Self {
        Self { key: TypeKey::of::<T>(), is_static: false, constant: None }
    }

    /// For a const parameter `N`, as `constant(&N, N as u128)`. That cast keeps any two integers,
    /// `bool`s or `char`s of one type apart.
    pub const fn constant(value: &'static (dyn Debug + Sync), number: u128) -> Self {
        Self { key: TypeKey::of::<()>(), is_static: true, constant: Some((value, number)) }
    }

    /// Whether two arguments for one parameter are the same.
    pub(crate) fn is(&self, other: &Self) -> bool {
        match (self.constant, other.constant) {
            (Some((_, own)), Some((_, others))) => own == others,
            _ => self.key.is(other.key),
        }
    }

    fn name(&self) -> String {
        match self.constant {
            Some((value, _)) => format!("{value:?}"),
            None => self.key.name(),
        }
    }

    pub(crate) fn may_borrow(&self) -> bool {
        !self.is_static && may_borrow(self.key)
    }
}

impl Method {
    /// Whether its default behaviour looks at its arguments.
    #[inline(always)]
    pub(crate) fn reads_arguments(&self) -> bool {
        !matches!(self.role, Role::Plain) || self.cancelled.is_some()
    }

    /// The generator must fear the worst of an associated type, whose name is known by now.
    #[inline(always)]
    pub(crate) fn results_that_can_be_stored(&self) -> StoredResults {
        match self.stored_results {
            StoredResults::Any => StoredResults::Any,
            _ if !may_borrow(self.returns.key) || self.returns.key.is_plainly_covariant() => {
                StoredResults::Any
            }
            limited => limited,
        }
    }

    /// Whether a closure would take a lifetime in the signature for a longer one.
    pub(crate) fn misleads_closures(&self) -> bool {
        self.hides_lifetime
            && (self.params.iter().any(|it| it.table.borrows && may_borrow(it.table.key))
                || self.results_that_can_be_stored() != StoredResults::Any)
    }

    /// Whether what it lends may come to hold a borrow, and so must never be read or dropped once
    /// the caller is done with it.
    pub(crate) fn lends_for_one_use(&self) -> bool {
        self.lends_a_place_for_borrows || self.returns.may_borrow()
    }

    /// The `Err` for a call whose token is cancelled, if its result has one. An error that can take a
    /// borrow in is not made, since its `From<Cancelled>` may be for `'static` alone.
    pub(crate) fn cancellation(&self) -> Option<Value<'static>> {
        let is_safe = |_: &_| self.results_that_can_be_stored() != StoredResults::None;
        self.cancelled.flatten().filter(is_safe).map(|error| error().into_value())
    }

    /// What its getter returns for this argument, if it is a setter that converts.
    pub(crate) fn converted(&self, argument: Peek<'_>) -> Option<Value<'static>> {
        self.stores.map(|convert| convert(argument).into_value())
    }

    #[inline(always)]
    pub(crate) fn is_object_member(&self) -> bool {
        matches!(self.role, Role::ObjectMember)
    }

    /// Whether two methods of one fake are the same, type arguments aside.
    #[inline(always)]
    pub(crate) fn is_named_like(&self, other: &Self) -> bool {
        self.identity == other.identity
    }

    /// Whether two methods of one fake are the same, at the same type arguments.
    #[inline(always)]
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.is_named_like(other)
            && (matches!(self.type_arguments, [])
                || self.type_arguments.iter().zip(other.type_arguments).all(|(a, b)| a.is(b)))
    }

    /// Its path, such as `shop::Shop::price` or `shop::Shop::get::<u8>`.
    pub(crate) fn path(&self) -> String {
        format!("{}::{}{}", self.owner, self.name, self.turbofish())
    }

    /// The call as messages show it, given the text of the argument at each index.
    pub(crate) fn show(&self, argument: &dyn Fn(usize) -> String) -> String {
        let pair = |at: usize| format!("{}: {}", self.params[at].name, argument(at));
        format!("{}({})", self.path(), commas(self.params.len(), &pair))
    }

    /// The code that picks out every call of this method.
    pub(crate) fn specification(&self) -> String {
        let arguments = commas(self.params.len(), &|_| "any()".into());
        format!("call_to(&fake).{}{}({arguments})", self.alias, self.turbofish())
    }

    fn turbofish(&self) -> String {
        let names = commas(self.type_arguments.len(), &|at| self.type_arguments[at].name());
        if names.is_empty() { names } else { format!("::<{names}>") }
    }
}
