//! Keeps an argument for later assertions: the value itself, a copy, or failing those its text.

use std::sync::Arc;

use super::{Param, Passing};
use crate::dummies::Parts;
use crate::erased::{OtherThread, Peek, Value};
use crate::formatters::{Rebuild, Table, describe};
use crate::probe::{Copier, View};
use crate::strings::visit_paths;

/// A recorded argument.
pub(crate) enum Kept {
    /// The argument, or an owned copy with the view from it to the argument's type.
    Value(Value, Option<View>),
    /// A copy whose references point into storage of its own.
    Detached(Box<Detached>),
    Lost(Loss, Box<str>),
}

pub(crate) struct Detached {
    // Declared first, so dropped before what it points into.
    copy: Kept,
    _storage: Vec<Arc<Value>>,
}

/// Why the value of an argument is not at hand.
#[derive(Clone, Copy)]
pub(crate) enum Loss {
    Borrows,
    NotClone,
    /// It is not `Clone`, and the call's answer took it.
    Taken,
    DropHasEffect,
    TurnedOff,
    OtherThread,
}

impl Kept {
    /// Keeps an argument. It is moved out of `argument` only if `may_move`.
    pub(super) fn new(param: &Param, argument: &mut Value, may_move: bool) -> Self {
        let table = param.table.best();
        let is_owned = matches!(param.passing, Passing::Value);
        let is_plain = !table.may_borrow() && !drop_has_effect(table);
        if may_move && is_owned && is_plain {
            argument.bind(table.best_sharing());
            return Self::Value(argument.detach(), None);
        }
        let value = param.peek(argument);
        if let (true, Some(copier)) = (is_plain, &table.copier) {
            return Self::cloned(table, copier, value);
        }
        Self::copy(table, value).unwrap_or_else(|loss| {
            let loss = if is_owned && matches!(loss, Loss::NotClone) { Loss::Taken } else { loss };
            Self::Lost(loss, describe(table, value).into())
        })
    }

    #[inline(always)]
    fn cloned(table: &Table, copier: &Copier, value: Peek<'_>) -> Self {
        let mut copy = (copier.copy)(value);
        copy.bind(table.sharing);
        Self::Value(copy, copier.view)
    }

    /// A copy that outlives the value.
    pub(super) fn copy(table: &'static Table, value: Peek<'_>) -> Result<Self, Loss> {
        if drop_has_effect(table) {
            return Err(Loss::DropHasEffect);
        }
        Self::copy_regardless(table, value)
    }

    /// A copy, even of a value whose drop has an effect.
    pub(super) fn copy_regardless(table: &'static Table, value: Peek<'_>) -> Result<Self, Loss> {
        if let (false, Some(copier)) = (table.may_borrow(), &table.copier) {
            return Ok(Self::cloned(table, copier, value));
        }
        let mut storage = Vec::new();
        let (copy, view) = deep_copy(table, value, &mut storage)?;
        let copy = Self::Value(copy.bound(table.best_sharing()), view);
        Ok(Self::Detached(Box::new(Detached { copy, _storage: storage })))
    }

    /// Looks at the argument as its parameter's table sees it.
    pub(crate) fn read(&self, look: &mut dyn FnMut(Peek<'_>)) -> Result<(), Loss> {
        match self {
            Self::Value(value, view) => value
                .read(|it| look(view.map_or(it, |view| view(it))))
                .map_err(|OtherThread| Loss::OtherThread),
            Self::Detached(detached) => detached.copy.read(look),
            Self::Lost(loss, _) => Err(*loss),
        }
    }

    pub(crate) fn describe(&self, table: &'static Table) -> String {
        match self {
            Self::Lost(Loss::TurnedOff, _) => "<not kept>".into(),
            Self::Lost(_, text) => text.to_string(),
            _ => {
                let mut text = None;
                _ = self.read(&mut |value| text = Some(describe(table, value)));
                text.unwrap_or_else(|| format!("<{} of another thread>", table.key.name()))
            }
        }
    }
}

/// An owned copy with no reference in it, such as a `String` for a `str`.
pub(crate) fn copy_owned(table: &'static Table, value: Peek<'_>) -> Option<Value> {
    let table = table.best();
    let mut storage = Vec::new();
    let (copy, _) = deep_copy(table, value, &mut storage).ok()?;
    storage.is_empty().then(|| copy.bound(table.best_sharing()))
}

fn deep_copy(
    table: &'static Table,
    value: Peek<'_>,
    storage: &mut Vec<Arc<Value>>,
) -> Result<(Value, Option<View>), Loss> {
    let may_borrow = table.may_borrow();
    if let (false, Some(copier)) = (may_borrow, table.copier) {
        return Ok(((copier.copy)(value), copier.view));
    }
    let loss = if may_borrow { Loss::Borrows } else { Loss::NotClone };
    let holding = table.holding.ok_or(loss)?;
    let inner = holding.inner.best();
    match holding.rebuild.ok_or(loss)? {
        Rebuild::Owning(build, view) => {
            let mut parts = Vec::new();
            while let Some(part) = (holding.part)(value, parts.len()).1 {
                parts.push(deep_copy(inner, part, storage)?.0);
            }
            Ok((build(&mut Parts::new(parts)), view))
        }
        Rebuild::Referring(build) => {
            let (copy, view) = deep_copy(inner, holding.first(value).ok_or(loss)?, storage)?;
            // A reference to what is not `Sync` is not `Send`, so only this thread will follow it.
            let stored = Arc::new(copy.bound(inner.best_sharing()));
            let reference = stored.read(|it| build(view.map_or(it, |view| view(it))));
            storage.push(stored);
            Ok((reference.map_err(|OtherThread| Loss::OtherThread)?, None))
        }
    }
}

#[inline(always)]
fn drop_has_effect(table: &'static Table) -> bool {
    table.drop_has_effect || (table.generic.is_some() && generic_drop_has_effect(table))
}

/// Of a type that the generator never saw, only the name tells.
fn generic_drop_has_effect(table: &'static Table) -> bool {
    const ENDINGS: [&str; 10] = [
        "Sender",
        "Receiver",
        "Guard",
        "Permit",
        "File",
        "Socket",
        "Stream",
        "Listener",
        "Fd",
        "{{closure}}",
    ];
    if let Some(holding) = table.holding {
        return drop_has_effect(holding.inner.best());
    }
    let mut has_effect = false;
    visit_paths(table.key.full_name(), &mut |path, _| {
        has_effect |= ENDINGS.iter().any(|ending| path.ends_with(*ending));
    });
    has_effect
}
