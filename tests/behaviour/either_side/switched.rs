//! Formatters that a test switches on for its own thread.
//!
//! A formatter serves the whole binary. One that is off unwinds, and so is passed over.

use std::cell::RefCell;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::panic::resume_unwind;

use fakegen_runtime::prelude::*;
use subjects::shelf::*;

use crate::fakes::FakeShelf;

thread_local!(static ON: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) });

/// Each prints its own name.
macro_rules! formatters {
    ($($name:ident for $target:ty $(, priority $priority:expr)?;)*) => {$(
        struct $name;

        impl ArgumentValueFormatter for $name {
            type For = $target;
            $(const PRIORITY: i32 = $priority;)?

            fn format(&self, _: &Self::For) -> String {
                if !ON.with_borrow(|on| on.contains(&stringify!($name))) {
                    resume_unwind(Box::new("switched off"));
                }
                stringify!($name).into()
            }
        }

        register_formatter!($name);
    )*};
}

formatters! {
    // Out of alphabetical order, so that the order of registration cannot pass for the name.
    NovelB for Novel;
    NovelA for Novel;
    NovelC for Novel;
    NovelUrgent for Novel, priority 5;
    AsTitled for dyn Titled;
    AsTitledUrgent for dyn Titled, priority 5;
    WithBinding for dyn Bound;
    WithSignature for dyn Signed;
    WithRarity for dyn Rare;
    AsInsured for dyn Insured;
    AsPriced for dyn Priced;
    AsTaxed for dyn Taxed;
    AsDebug for dyn Debug;
    AsDisplay for dyn Display;
    WithError for dyn Error;
    AsChapter for Chapter;
    AsPageUrgent for Page, priority i32::MAX;
    AsStr for str;
    AsOption for Option<Novel>;
}

/// The text of each argument of a call, with these formatters on.
pub(super) fn shown(formatters: &[&'static str], call: impl FnOnce(&FakeShelf)) -> Vec<String> {
    ON.set(formatters.to_vec());
    let shelf = FakeShelf::new();
    call(&shelf);
    let texts = calls(&shelf)[0].arguments();
    ON.take();
    texts
}
