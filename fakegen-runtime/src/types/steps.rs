//! The steps by which generated code describes a method, in a constant.

use super::{
    Base, Method, Param, Passing, Recipe, Role, StoredResults, Table, Timing, TypeArgument,
};
use crate::erased::{Peek, Unchecked};

/// A `T` parameter.
#[inline]
pub const fn by_value(name: &'static str, table: &'static Table) -> Param {
    Param { name, passing: Passing::Value, table }
}

/// A `&T` parameter.
#[inline]
pub const fn by_ref(name: &'static str, table: &'static Table) -> Param {
    Param { name, passing: Passing::Reference, table }
}

/// A `&mut T` parameter whose lifetime occurs nowhere else in the signature.
#[inline]
pub const fn by_mut(name: &'static str, table: &'static Table) -> Param {
    by_ref(name, table)
}

/// A `&'static mut T` parameter, or another that a closure could keep, and so only one may have.
#[inline]
pub const fn by_unique(name: &'static str, table: &'static Table) -> Param {
    Param { name, passing: Passing::Unique, table }
}

/// FNV-1a.
#[inline]
const fn hash(name: &str) -> u64 {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325_u64, name.as_bytes());
    while let [byte, more @ ..] = rest {
        hash = (hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3);
        rest = more;
    }
    hash
}

/// A method with no parameters.
#[inline]
pub const fn method(owner: &'static str, name: &'static str, returns: &'static Recipe) -> Method {
    Method {
        owner,
        name,
        alias: name,
        identity: hash(name),
        params: &[],
        type_arguments: &[],
        returns,
        timing: Timing::Now,
        role: Role::Plain,
        cancelled: None,
        base: Base::Required,
        lends: false,
        stores: None,
        stored_results: StoredResults::Any,
        lends_a_place_for_borrows: false,
        hides_lifetime: false,
        predicate_could_mix_lifetimes: false,
        receiver_escapes: false,
        future_borrows_all: false,
        returns_this: false,
    }
}

macro_rules! steps {
    ($($(#[$doc:meta])* $step:ident($($argument:ident: $ty:ty)?) => $field:ident = $value:expr;)*) => {
        impl Method {$(
            $(#[$doc])*
            #[inline]
            pub const fn $step(mut self $(, $argument: $ty)?) -> Self {
                self.$field = $value;
                self
            }
        )*}
    };
}

steps! {
    /// Its parameters, without `self`.
    params(params: &'static [Param]) => params = params;
    /// Rules and assertions hold for these type arguments only.
    type_arguments(all: &'static [TypeArgument]) => type_arguments = all;
    /// It is an `async fn`.
    async_fn() => timing = Timing::AsyncFn;
    /// It is not `async`, and returns a future.
    returns_future() => timing = Timing::ReturnsFuture;
    /// The future that it returns cannot outlive any of its arguments. Only older fakes say so.
    future_borrows_all() => future_borrows_all = true;
    /// It reads a property.
    getter(property: &'static str) => role = Role::Getter(property);
    /// It writes a property.
    setter(property: &'static str) => role = Role::Setter(property);
    /// It takes a cancellation token, and gives this error, if any, when that is cancelled.
    cancellable(error: Option<fn() -> Unchecked>) => cancelled = Some(error);
    /// Generated code runs the trait's own body on request.
    provided() => base = Base::Callable;
    /// The trait has a body for it, which generated code cannot run.
    provided_out_of_reach() => base = Base::OutOfReach;
    /// It is a double's. Generated code calls the real one when it gets the arguments back.
    real() => base = Base::Real;
    /// It is a double's, which cannot call the real one once it has handed over the arguments.
    real_out_of_reach() => base = Base::RealOutOfReach;
    /// It returns a reference to a value that the fake owns.
    lends() => lends = true;
    /// It is a setter, and this is what its getter returns for an argument.
    stores(convert: fn(Peek<'_>) -> Unchecked) => stores = Some(convert);
    /// Its caller can write a borrow to what it lends, as to a `&mut Vec<&'a str>`.
    lends_a_place_for_borrows() => lends_a_place_for_borrows = true;
    /// Its caller can hand a borrow to whoever made its result, as with an `Rc<Cell<&'a str>>`.
    result_takes_borrows() => stored_results = StoredResults::None;
    /// As `result_takes_borrows`, for a `Result` of which only the `Ok` does.
    ok_takes_borrows() => stored_results = StoredResults::Errors;
    /// Its forms name a lifetime as `'static` that a call may give a shorter one.
    hides_lifetime() => hides_lifetime = true;
    /// A predicate could move a borrow within an argument, as in a `&(Cell<&'a str>, &'b str)`.
    predicate_could_mix_lifetimes() => predicate_could_mix_lifetimes = true;
    /// Unconfigured, it gets its arguments back, as it does to run a provided body.
    answers_itself() => role = Role::AnswersItself;
    /// A borrow of `self` can leave it by an argument, as in `(&'a self, &mut Vec<&'a str>)`.
    /// Only older fakes say so: newer ones call `Real::lend`.
    receiver_escapes() => receiver_escapes = true;
    /// Its result has a `&Self` in it, for which its recipe has a `()`.
    returns_this() => returns_this = true;
}

impl Method {
    /// Its name on `call_to(..)`, where that is not its own.
    #[inline]
    pub const fn alias(mut self, alias: &'static str) -> Self {
        self.alias = alias;
        self.identity = hash(alias);
        self
    }

    #[inline]
    pub(crate) const fn object_member(mut self) -> Self {
        // A method of the trait may have the same name.
        self.identity = !self.identity;
        self.role = Role::ObjectMember;
        self
    }
}
