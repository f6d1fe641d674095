//! Chooses the formatter for a value: by distance, then priority, then the tie rules.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Formatter, HolderKind, Sight, Table};
use crate::erased::{Linked, Peek, TypeKey};

struct Candidate<'a> {
    formatter: &'static Formatter,
    distance: u8,
    value: Peek<'a>,
    sight: Option<Sight>,
    supertraits: &'static [TypeKey],
}

impl Candidate<'_> {
    fn rank(&self) -> (u8, std::cmp::Reverse<i32>) {
        (self.distance, std::cmp::Reverse(self.formatter.priority))
    }

    fn is_subtrait_of(&self, other: &Self) -> bool {
        self.supertraits.iter().any(|it| it.is(other.formatter.target))
    }

    fn format(&self) -> Option<String> {
        let mut text = None;
        let mut see = |value: Peek<'_>| text = Some((self.formatter.format)(value));
        catch_unwind(AssertUnwindSafe(|| match self.sight {
            Some(sight) => (sight.show)(self.value, &mut see),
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
        let itself = Candidate { formatter, distance: 0, value, sight: None, supertraits: &[] };
        for row in table.rows {
            if row.sight.is_some_and(|sight| sight.target.is(formatter.target)) {
                let (distance, sight, supertraits) = (row.distance, row.sight, row.supertraits());
                candidates.push(Candidate { distance, sight, supertraits, ..itself });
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
    let rank = candidates.iter().map(Candidate::rank).min()?;
    let tied = || candidates.iter().enumerate().filter(|(_, it)| it.rank() == rank);
    tied()
        .filter(|(_, it)| !tied().any(|(_, other)| other.is_subtrait_of(it)))
        .min_by_key(|(_, it)| {
            let path = it.formatter.own_type.full_name();
            (path.rsplit("::").next(), path)
        })
        .map(|(index, _)| index)
}
