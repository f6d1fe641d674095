//! What is known of an argument's type: its distances, and how to copy and print it.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use super::holder::Holder;
use super::plain::Sameness;
use super::{Comparison, Holding, Row, builtin, may_borrow, registry, std_tables};
use crate::erased::{
    Bytewise, Confined, Copier, Equality, Hashing, KeyOf, Peek, Printer, Sharing, TypeKey, Value,
};

/// The table of one argument type.
pub struct Table {
    pub(crate) key: TypeKey,
    pub(crate) rows: &'static [Row],
    pub(super) sharing: Sharing,
    /// Its `ToOwned::Owned`, if that is `Send + Sync`.
    shared_owner: Option<TypeKey>,
    pub(super) copier: Option<Copier>,
    pub(crate) display: Option<Printer>,
    pub(crate) debug: Option<Printer>,
    pub(crate) equality: Option<Equality>,
    pub(crate) hashing: Option<Hashing>,
    /// An equality under which equal values cannot be told apart in any way.
    pub(crate) sameness: Option<Equality>,
    /// Unless it is `No`, none of the user's code runs to compare, copy or drop a value.
    pub(crate) bytewise: Bytewise,
    pub(crate) holding: Option<Holding>,
    /// No value that was made as `'static` may be compared with one of the type.
    pub(crate) is_incomparable: bool,
    has_impl_for_static_alone: bool,
    /// It has a lifetime in it, so a clone would not outlive the call.
    pub(crate) borrows: bool,
    /// Keeping it would delay something that its drop does.
    pub(super) drop_has_effect: bool,
    pub(crate) generic: Option<Generic>,
    pub(crate) is_cancelled: Option<fn(Peek<'_>) -> bool>,
}

/// A type with a type parameter in it, of which the generator knew only the bounds.
#[derive(Clone, Copy)]
pub(crate) struct Generic {
    pub(crate) is_static: bool,
    std_tables: &'static [&'static Table],
}

/// A table in the making.
pub struct TableOf<T: ?Sized>(Table, PhantomData<T>);

impl<T: ?Sized> TableOf<T> {
    /// Takes the compiler's answers about `T`.
    pub const fn new(
        is_send: bool,
        is_sync: bool,
        copier: Option<Copier>,
        display: Option<Printer>,
        debug: Option<Printer>,
        sameness: Sameness,
        shared_owner: Option<TypeKey>,
    ) -> Self {
        let table = Table {
            key: KeyOf::<T>::KEY,
            rows: &[],
            sharing: Sharing::of(is_send, is_sync),
            copier,
            display,
            debug,
            shared_owner,
            equality: None,
            hashing: None,
            sameness: sameness.equality,
            bytewise: sameness.bytewise,
            is_incomparable: false,
            has_impl_for_static_alone: false,
            holding: None,
            borrows: false,
            drop_has_effect: false,
            generic: None,
            is_cancelled: None,
        };
        Self(table, PhantomData)
    }

    /// The type, or one in it, has an impl for `'static` alone. None of its impls is used.
    pub const fn has_impl_for_static_alone(mut self) -> Self {
        self.0.has_impl_for_static_alone = true;
        self
    }

    /// Comparing two values could move a borrow from one to the other, as with `Cell<&'a str>`.
    pub const fn incomparable(mut self) -> Self {
        self.0.is_incomparable = true;
        self
    }

    /// The type has a lifetime in it.
    pub const fn borrows(mut self) -> Self {
        self.0.borrows = true;
        self
    }

    /// Values are dropped when their call ends.
    pub const fn drop_has_effect(mut self) -> Self {
        self.0.drop_has_effect = true;
        self
    }

    /// The type has a `'static` type parameter in it.
    pub const fn generic(mut self) -> Self {
        self.0.generic = Some(Generic { is_static: true, std_tables: std_tables::ALL });
        self
    }

    /// The type has a type parameter in it that need not be `'static`.
    pub const fn generic_borrowing(mut self) -> Self {
        self.0.generic = Some(Generic { is_static: false, std_tables: std_tables::ALL });
        self
    }

    /// Lets the type be the index of a property.
    pub const fn equality(mut self, comparison: Comparison) -> Self {
        self.0.equality = comparison.equality;
        self.0.hashing = comparison.hashing;
        self
    }

    /// The type is a cancellation token.
    pub const fn token(mut self, is_cancelled: fn(Peek<'_>) -> bool) -> Self {
        self.0.is_cancelled = Some(is_cancelled);
        self
    }

    /// The type points to or contains values of another table. Say `borrows` before this.
    pub const fn holds(mut self, inner: &'static Table) -> Self
    where
        T: Holder,
    {
        // What is left out here is not compiled.
        let needs_rebuild = self.0.borrows || self.0.copier.is_none();
        let rebuild = if needs_rebuild { T::REBUILD } else { None };
        let (kind, as_vec) = (T::KIND, T::AS_VEC);
        self.0.holding = Some(Holding { inner, kind, part: T::part, rebuild, as_vec });
        self
    }

    /// Ends the table with its rows. The type itself, at distance 0, needs none.
    pub const fn distances(mut self, rows: &'static [Row]) -> Table {
        self.0.rows = rows;
        if self.0.has_impl_for_static_alone {
            let table = &mut self.0;
            (table.rows, table.copier, table.display, table.debug) = (&[], None, None, None);
            table.is_cancelled = None;
            table.is_incomparable = true;
        }
        if self.0.is_incomparable {
            (self.0.equality, self.0.hashing, self.0.sameness) = (None, None, None);
        }
        if self.0.is_incomparable || self.0.drop_has_effect || self.0.borrows {
            self.0.bytewise = Bytewise::No;
        }
        self.0
    }
}

impl Table {
    /// The table that knows most about this type.
    #[inline(always)]
    pub(crate) fn best(&'static self) -> &'static Self {
        match self.generic {
            None => self,
            Some(generic) => self.look_up(generic).unwrap_or(self),
        }
    }

    fn look_up(&self, generic: Generic) -> Option<&'static Self> {
        let of_std = || generic.std_tables.iter().copied().find(|it| it.key.is(self.key));
        let found = registry::table(self.key).or_else(of_std)?;
        // The key is blind to lifetimes, and the table found may take them to be `'static`.
        let is_safe = (!self.borrows && !self.may_borrow()) || found.suits_any_lifetime();
        is_safe.then_some(found)
    }

    /// Whether it borrows, and takes no part to be `'static` either, as that of `&[&'static str]` does.
    fn suits_any_lifetime(&self) -> bool {
        let mut part = self;
        while let Some(holding) = &part.holding {
            part = holding.inner;
            if !part.borrows && may_borrow(part.key) {
                return false;
            }
        }
        self.borrows
    }

    /// The table of this type or of one of its parts, if that has the key.
    pub(crate) fn of_part(&'static self, key: TypeKey) -> Option<&'static Self> {
        let table = self.best();
        if table.key.is(key) { Some(table) } else { table.holding?.inner.of_part(key) }
    }

    /// Whether a value might not outlive its call.
    #[inline(always)]
    pub(crate) fn may_borrow(&self) -> bool {
        self.borrows
            || matches!(self.generic, Some(Generic { is_static: false, .. }) if may_borrow(self.key))
    }

    /// The sharing of a value, or of a copy of one.
    #[inline(always)]
    pub(crate) fn best_sharing(&self) -> Sharing {
        match (&self.generic, &self.holding) {
            (Some(_), Some(holding)) if holding.owns_parts() => {
                self.sharing.max(holding.inner.best().best_sharing())
            }
            _ => self.sharing,
        }
    }

    /// Lets a value go to every thread that is known to be fit for it. It is of this type, of an
    /// owned form of it, or of a part of it; any other stays on this thread.
    pub(crate) fn confine<'a>(&self, value: Value<'a>) -> Confined<'a> {
        let sharing = self.sharing_of(value.key());
        // SAFETY: that is what the compiler said of the type with this key.
        unsafe { value.confine(sharing) }
    }

    fn sharing_of(&self, key: TypeKey) -> Sharing {
        let is = |other: Option<TypeKey>| other.is_some_and(|other| other.is(key));
        if self.key.is(key) || self.holding.is_some_and(|it| is(it.as_vec)) {
            self.best_sharing()
        } else if is(self.shared_owner) || builtin(key).is_some() {
            Sharing::Free
        } else {
            let of_part = self.holding.map(|it| it.inner.best().sharing_of(key));
            let registered = registry::recipe(key).map(|it| it.best_sharing());
            of_part.max(registered).unwrap_or(Sharing::OneThread)
        }
    }
}

/// Starts the table of a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_table {
    ($($all:tt)*) => {{
        #[allow(unused_imports)]
        use $crate::__v1::Otherwise as _;
        $crate::__v2_table!($($all)*)
    }};
}

/// A table for a type of which nothing is known but what the compiler says.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_plain_table {
    ($ty:ty $(, $step:ident($($argument:expr)?))*) => {
        $crate::__v1::table!($ty)
            $(.$step($($argument)?))*
            .equality($crate::__v1::probe!($ty, EQUALITY))
            .distances(&const {[
                $crate::__v1::row!(1, $ty, $crate::__v1::AsDisplay),
                $crate::__v1::row!(1, $ty, $crate::__v1::AsDebug),
                $crate::__v1::row!(1, $ty, $crate::__v1::AsError),
            ]})
    };
}

/// The table of a type parameter: `table_of!(K.generic())`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_table_of {
    ($param:ident . $mark:ident ()) => {
        &const { $crate::__v1::plain_table!($param, $mark()) }
    };
}
