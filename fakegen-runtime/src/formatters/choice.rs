//! Chooses the formatter for a value: by distance, then priority, then the tie rules.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::formatter::Format;
use crate::erased::{Peek, TypeKey};
use crate::strings::last_name;
use crate::types::{Conversion, HolderKind, Linked, Registered, Table};

struct Candidate<'a> {
    formatter: &'static Registered,
    distance: u8,
    value: Peek<'a>,
    conversion: Option<Conversion>,
    supertraits: &'static [TypeKey],
}

impl Candidate<'_> {
    /// Whether it is nearer, or else of a higher priority, or else for a subtrait.
    fn outranks(&self, other: &Self) -> bool {
        if self.distance != other.distance {
            self.distance < other.distance
        } else if self.formatter.priority != other.formatter.priority {
            self.formatter.priority > other.formatter.priority
        } else {
            self.supertraits.iter().any(|it| it.is(other.formatter.target))
        }
    }

    /// What settles the last ties: the formatter's own name, then its path.
    fn name(&self) -> (&'static str, &'static str) {
        let path = self.formatter.own_type.full_name();
        (last_name(path), path)
    }

    fn format(&self) -> Option<String> {
        let mut text = None;
        let mut see = |value: Peek<'_>| text = Some(self.formatter.function.get::<Format>()(value));
        catch_unwind(AssertUnwindSafe(|| match self.conversion {
            Some(conversion) => (conversion.show)(self.value, &mut see),
            None => see(self.value),
        }))
        .ok()?;
        text
    }
}

/// The text of the best formatter that does not panic, if there is one.
pub(super) fn format(table: &'static Table, value: Peek<'_>) -> Option<String> {
    let mut candidates = Vec::new();
    gather(table, value, &mut candidates);
    while let Some(best) = best(&candidates) {
        let formatter = candidates[best].formatter;
        if let Some(text) = candidates[best].format() {
            return Some(text);
        }
        candidates.retain(|it| !std::ptr::eq(it.formatter, formatter));
    }
    None
}

fn gather<'a>(table: &'static Table, value: Peek<'a>, candidates: &mut Vec<Candidate<'a>>) {
    for linked in Linked::all() {
        let Linked::Formatter(formatter) = linked else { continue };
        let itself =
            Candidate { formatter, distance: 0, value, conversion: None, supertraits: &[] };
        for row in table.rows {
            if row.conversion.is_some_and(|conversion| conversion.target.is(formatter.target)) {
                let (distance, conversion, supertraits) =
                    (row.distance, row.conversion, row.supertraits());
                candidates.push(Candidate { distance, conversion, supertraits, ..itself });
            }
        }
        if formatter.target.is(table.key) {
            candidates.push(itself);
        }
    }
    if let Some(holding) = table.holding.filter(|it| it.kind == HolderKind::Pointer) {
        if let Some(target) = holding.first(value) {
            gather(holding.inner.best(), target, candidates);
        }
    }
}

fn best(candidates: &[Candidate<'_>]) -> Option<usize> {
    let mut best: Option<usize> = None;
    for (at, candidate) in candidates.iter().enumerate() {
        if !candidates.iter().any(|other| other.outranks(candidate))
            && best.is_none_or(|best| candidate.name() < candidates[best].name())
        {
            best = Some(at);
        }
    }
    best
}
