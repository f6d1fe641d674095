//! What generated code says of a method: its name, parameters, result and default behaviour.

use crate::dummies::Recipe;
use crate::erased::{Peek, TypeKey, Value};
use crate::fakes::Handle;
use crate::formatters::Table;
use crate::strings::commas;

/// A faked method.
pub struct Method {
    /// The path of its trait.
    pub(crate) owner: &'static str,
    pub(crate) name: &'static str,
    /// Its name on `call_to(..)`, which no other method of the fake has.
    pub(crate) alias: &'static str,
    /// A hash of its alias, which is quicker to compare.
    identity: u64,
    pub(crate) params: &'static [Param],
    pub(crate) type_arguments: &'static [TypeArgument],
    pub(crate) returns: &'static Recipe,
    pub(crate) timing: Timing,
    pub(crate) role: Role,
    /// Present if a parameter may be a token. It holds the error for a cancelled call, if any.
    pub(crate) cancelled: Option<Option<fn() -> Value>>,
    pub(crate) base: Base,
    /// It returns a reference to a value that the fake owns.
    pub(crate) lends: bool,
    /// Makes a setter's argument into what its getter returns.
    pub(crate) stores: Option<fn(Peek<'_>) -> Value>,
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
    Computed(fn(&Handle, &[Peek<'_>]) -> Value),
    /// `Debug`, `Display`, `PartialEq` or `Hash`. The caller has the default.
    ObjectMember,
}

#[derive(Clone, Copy)]
pub(crate) enum Base {
    Required,
    Callable,
    /// The trait provides a body, which the fake cannot call.
    OutOfReach,
}

/// How an argument is passed. Its table is that of the type behind the reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passing {
    Value,
    Reference,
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
}

/// A `T` parameter.
pub const fn by_value(name: &'static str, table: &'static Table) -> Param {
    Param { name, passing: Passing::Value, table }
}

/// A `&T` parameter.
pub const fn by_ref(name: &'static str, table: &'static Table) -> Param {
    Param { name, passing: Passing::Reference, table }
}

/// A `&mut T` parameter.
pub const fn by_mut(name: &'static str, table: &'static Table) -> Param {
    by_ref(name, table)
}

impl Param {
    #[inline(always)]
    pub(crate) fn peek<'a>(&self, argument: &'a Value) -> Peek<'a> {
        match self.passing {
            Passing::Value => argument.peek(),
            Passing::Reference => argument.peek_behind(self.table.key),
        }
    }
}

impl TypeArgument {
    /// For a `'static` parameter.
    pub const fn of<T: ?Sized + 'static>() -> Self {
        Self { key: TypeKey::of::<T>(), is_static: true }
    }

    /// For a parameter that need not be `'static`.
    pub const fn borrowing<T: ?Sized>() -> Self {
        Self { key: TypeKey::of::<T>(), is_static: false }
    }

    pub(crate) fn may_borrow(&self) -> bool {
        !self.is_static && self.key.may_borrow()
    }
}

/// FNV-1a.
const fn hash(name: &str) -> u64 {
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325_u64, name.as_bytes());
    while let [byte, more @ ..] = rest {
        hash = (hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3);
        rest = more;
    }
    hash
}

/// A method with no parameters.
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
    }
}

macro_rules! steps {
    ($($(#[$doc:meta])* $step:ident($($argument:ident: $ty:ty)?) => $field:ident = $value:expr;)*) => {
        impl Method {$(
            $(#[$doc])*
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
    /// It reads a property.
    getter(property: &'static str) => role = Role::Getter(property);
    /// It writes a property.
    setter(property: &'static str) => role = Role::Setter(property);
    /// Unconfigured, it returns this instead of a dummy.
    computed(result: fn(&Handle, &[Peek<'_>]) -> Value) => role = Role::Computed(result);
    /// It takes a cancellation token, and gives this error, if any, when that is cancelled.
    cancellable(error: Option<fn() -> Value>) => cancelled = Some(error);
    /// Generated code runs the trait's own body on request.
    provided() => base = Base::Callable;
    /// The trait has a body for it, which generated code cannot run.
    provided_out_of_reach() => base = Base::OutOfReach;
    /// It returns a reference to a value that the fake owns.
    lends() => lends = true;
    /// It is a setter, and this is what its getter returns for an argument.
    stores(convert: fn(Peek<'_>) -> Value) => stores = Some(convert);
}

impl Method {
    /// Its name on `call_to(..)`, where that is not its own.
    pub const fn alias(mut self, alias: &'static str) -> Self {
        self.alias = alias;
        self.identity = hash(alias);
        self
    }

    pub(crate) const fn object_member(mut self) -> Self {
        // A method of the trait may have the same name.
        self.identity = !self.identity;
        self.role = Role::ObjectMember;
        self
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
                || self
                    .type_arguments
                    .iter()
                    .zip(other.type_arguments)
                    .all(|(a, b)| a.key.is(b.key)))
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
        let names = commas(self.type_arguments.len(), &|at| self.type_arguments[at].key.name());
        if names.is_empty() { names } else { format!("::<{names}>") }
    }

    /// A look at each argument of a call.
    pub(crate) fn peek_all<'a>(&self, arguments: &'a [Value]) -> Vec<Peek<'a>> {
        let mut all = Vec::with_capacity(arguments.len());
        for (at, argument) in arguments.iter().enumerate() {
            all.push(self.params[at].peek(argument));
        }
        all
    }
}
