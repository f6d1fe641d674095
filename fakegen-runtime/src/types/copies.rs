//! Copies a value so that the copy can outlive it.

#![allow(unsafe_code)]

use std::sync::Arc;

use super::holder::Rebuild;
use super::{Parts, Table};
use crate::erased::{Bytes, Bytewise, Equality, OtherThread, Peek, Stored, TypeKey, Value, View};
use crate::strings::visit_paths;

/// How the names of channel ends, guards and handles end. The generator has the same list, for the
/// types whose fields it cannot read, and a test holds the two together.
const ENDINGS: [&str; 20] = [
    "Sender",
    "Receiver",
    "Guard",
    "Permit",
    "File",
    "Socket",
    "Stream",
    "Listener",
    "Datagram",
    "Fd",
    "Handle",
    "Writer",
    "Reader",
    "Child",
    "ChildStdin",
    "ChildStdout",
    "ChildStderr",
    "ReadDir",
    "Waker",
    "Runtime",
];

/// A value with the table that knows most about its type, lifetimes included.
#[derive(Clone, Copy)]
pub(crate) struct Described<'a> {
    table: &'static Table,
    /// The table that the signature gave. For a type parameter, only this knows whether it is `'static`.
    declared: &'static Table,
    value: Peek<'a>,
}

/// Why the value of an argument is not at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Loss {
    Borrows,
    NotClone,
    /// It is not `Clone`, and the call's answer took it.
    Taken,
    DropHasEffect,
    /// By the option `without_arguments`.
    TurnedOff,
    /// By the action `forgets_arguments`.
    Forgotten,
    OtherThread,
}

/// A value that has outlived its call: the argument itself, or a copy of it.
pub(crate) struct Copied {
    // Declared first, so dropped before what it points into.
    value: Stored,
    view: Option<View>,
    /// What the references in the copy point to. For their sake, `value` is only ever lent.
    #[expect(clippy::box_collection, reason = "seldom there, and a history holds many")]
    storage: Option<Box<Vec<Arc<Stored>>>>,
}

impl Copied {
    #[inline(always)]
    pub(crate) fn whole(value: Stored) -> Self {
        Self { value, view: None, storage: None }
    }

    /// Looks at it as the type of the original.
    pub(crate) fn read(&self, look: &mut dyn FnMut(Peek<'_>)) -> Result<(), Loss> {
        let read = self.value.read(|it| look(View::apply(self.view, it)));
        read.map_err(|OtherThread| Loss::OtherThread)
    }

    /// An owned copy of it, if it is a `T` that has no reference into its storage.
    pub(crate) fn to_owned_as<T: ToOwned + ?Sized + 'static>(&self) -> Option<T::Owned> {
        let mut copy = None;
        if self.is_whole() {
            _ = self.read(&mut |value| {
                if value.key().is(TypeKey::of::<T>()) {
                    // SAFETY: with no storage it borrows nothing, and neither does a `T`.
                    copy = Some(T::to_owned(unsafe { value.cast::<T>() }));
                }
            });
        }
        copy
    }

    #[inline]
    fn is_whole(&self) -> bool {
        self.storage.as_ref().is_none_or(|storage| storage.is_empty())
    }

    /// An owned copy of it, if it has no reference in it. `table` is that of the original.
    #[inline]
    pub(crate) fn copy_owned(&self, table: &'static Table) -> Result<Stored, Loss> {
        let is_whole = self.is_whole();
        let mut copy = None;
        if is_whole {
            self.read(&mut |value| {
                copy = Described { table: table.best(), declared: table, value }.copy_owned()
            })?;
        }
        copy.ok_or(if is_whole { Loss::NotClone } else { Loss::Borrows })
    }

    /// Panics unless it is a number or a string. `table` is that of the original.
    #[inline(always)]
    pub(crate) fn bytes(&self, table: &Table) -> Bytes<'_> {
        // SAFETY: the compiler gave the table its `bytewise`.
        unsafe { self.value.bytes(table.key, table.bytewise) }
    }

    /// Whether the two are equal, and every thread may look at both.
    #[inline(always)]
    pub(crate) fn is_same(&self, other: &Self, sameness: Equality) -> bool {
        let Some(own) = self.value.peek_if_free() else { return false };
        let Some(others) = other.value.peek_if_free() else { return false };
        match (&self.view, &other.view) {
            (None, None) => sameness.run(own, others),
            _ => sameness.run(View::apply(self.view, own), View::apply(other.view, others)),
        }
    }
}

impl<'a> Described<'a> {
    /// # Safety
    /// Unless the table says that its type may borrow, the value borrows nothing.
    #[inline(always)]
    pub(crate) unsafe fn new(table: &'static Table, value: Peek<'a>) -> Self {
        Self { table: table.best(), declared: table, value }
    }

    #[inline(always)]
    pub(crate) fn table(self) -> &'static Table {
        self.table
    }

    #[inline(always)]
    pub(crate) fn value(self) -> Peek<'a> {
        self.value
    }

    /// A copy that outlives the value, unless keeping one would put off what its drop does.
    #[inline(always)]
    pub(crate) fn copy(self) -> Result<Copied, Loss> {
        if self.table.has_drop_with_effect() {
            return Err(Loss::DropHasEffect);
        }
        self.copy_regardless()
    }

    /// A copy, even of a value whose drop has an effect.
    #[inline(always)]
    pub(crate) fn copy_regardless(self) -> Result<Copied, Loss> {
        if let (false, Some(copier)) = (self.table.may_borrow(), &self.table.copier) {
            // SAFETY: the table says that the value borrows nothing, and how far it can be shared.
            let value =
                unsafe { copier.clone.run(self.value).outlive().confine(self.table.sharing) };
            return Ok(Copied { value, view: copier.view, storage: None });
        }
        let mut storage = Vec::new();
        let (copy, view) = self.deep_copy(&mut storage)?;
        Ok(Copied { value: self.table.confine(copy), view, storage: Some(Box::new(storage)) })
    }

    /// An owned copy with no reference in it, such as a `String` for a `str`.
    pub(crate) fn copy_owned(self) -> Option<Stored> {
        let mut storage = Vec::new();
        let (copy, _) = self.deep_copy(&mut storage).ok()?;
        storage.is_empty().then(|| self.table.confine(copy))
    }

    /// A second value like this one, which may borrow what this one does.
    pub(super) fn duplicate(self) -> Option<Value<'a>> {
        match self.table.copier {
            Some(copier) => Some(copier.clone.run(self.value)),
            None => self.copy_owned().map(Stored::release),
        }
    }

    /// The copy's references point into `storage`, so it must be dropped before that is.
    fn deep_copy(
        self,
        storage: &mut Vec<Arc<Stored>>,
    ) -> Result<(Value<'static>, Option<View>), Loss> {
        let Self { table, declared, value } = self;
        let is_projection = declared.is_incomparable
            && declared.holding.is_none()
            && declared.generic.is_some()
            && table.generic.is_none();
        if table.may_borrow() && (is_projection || !declared.may_borrow()) {
            // A type argument or an `F::Of<'_>` that may be `Vec<&'static str>` has found the table of
            // `Vec<&str>`. A predicate may keep its references for ever, so their targets are never freed.
            let mut targets = std::mem::ManuallyDrop::new(Vec::new());
            return Self { declared: table, ..self }.deep_copy(&mut targets);
        }
        if let (false, Some(copier)) = (table.may_borrow(), table.copier) {
            // SAFETY: the table says that the value borrows nothing.
            return Ok((unsafe { copier.clone.run(value).outlive() }, copier.view));
        }
        let loss = if table.may_borrow() { Loss::Borrows } else { Loss::NotClone };
        let holding = table.holding.ok_or(loss)?;
        let declared = declared.holding.unwrap_or(holding).inner;
        let part = |value| Self { table: holding.inner.best(), declared, value };
        match holding.rebuild.ok_or(loss)? {
            Rebuild::Owning(build, view) => {
                let mut parts = Vec::new();
                while let Some(next) = holding.part(value, parts.len()).1 {
                    parts.push(part(next).deep_copy(storage)?.0);
                }
                // SAFETY: the parts are copies of this holder's own.
                Ok((unsafe { build(&mut Parts::new(parts)) }, view))
            }
            Rebuild::Referring(build) => {
                let target = part(holding.first(value).ok_or(loss)?);
                let (copy, view) = target.deep_copy(storage)?;
                let stored = Arc::new(target.table.confine(copy));
                // SAFETY: the reference is to a copy of this holder's target, which stays in place
                // while `storage` has it. A reference to what is not `Sync` is not `Send`, so only
                // this thread will follow it.
                let reference = stored.read(|it| unsafe { build(View::apply(view, it)).outlive() });
                storage.push(stored);
                Ok((reference.map_err(|OtherThread| Loss::OtherThread)?, None))
            }
        }
    }
}

impl Table {
    /// The bytes of a value, if it is of this type and that is a number or a string.
    pub(crate) fn bytes_of(&self, value: Peek<'_>) -> Option<Box<[u8]>> {
        if matches!(self.bytewise, Bytewise::No) || !value.key().is(self.key) {
            return None;
        }
        // SAFETY: the compiler gave the table its `bytewise`, and the value is of its type.
        Some(unsafe { value.bytes(self.bytewise) }.as_slice().into())
    }

    /// Whether keeping a value would put off something that its drop does.
    #[inline(always)]
    pub(crate) fn has_drop_with_effect(&self) -> bool {
        self.drop_has_effect || (self.generic.is_some() && self.is_named_like_a_resource())
    }

    /// Of a type that the generator never saw, only the name tells.
    fn is_named_like_a_resource(&self) -> bool {
        if let Some(holding) = self.holding {
            return holding.inner.best().has_drop_with_effect();
        }
        let mut has_effect = false;
        visit_paths(self.key.full_name(), &mut |path, _| {
            has_effect |= path.ends_with("{{closure}}");
            for ending in &ENDINGS {
                has_effect |= path.ends_with(*ending);
            }
        });
        has_effect
    }
}
