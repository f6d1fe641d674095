//! The calls of several fakes in one list, with words that tell the fakes apart.

use std::sync::Arc;

use crate::engine::State;
use crate::history::{Group, Moment, Record, Snapshot};

/// Some fakes, each with its history.
pub(crate) struct Timeline(Vec<Fake>);

struct Fake {
    state: Arc<State>,
    history: Snapshot,
}

/// The calls of a timeline, in the order in which they began.
pub(crate) struct Calls<'a> {
    groups: Vec<Group<'a>>,
    /// For each group, the words for its fake.
    on: Vec<&'a str>,
    records: Vec<Record>,
}

impl Timeline {
    /// A fake that is given twice counts once. Those that must be numbered are in this order.
    pub(crate) fn of<'a>(states: impl Iterator<Item = &'a Arc<State>>) -> Self {
        let mut fakes: Vec<Fake> = Vec::new();
        for state in states {
            if !fakes.iter().any(|known| Arc::ptr_eq(&known.state, state)) {
                fakes.push(Fake { state: Arc::clone(state), history: state.snapshot() });
            }
        }
        Self(fakes)
    }

    /// ` on till` for a fake with a name, and ` on #2` for one that could be taken for another.
    #[inline]
    pub(super) fn on(&self, state: &State) -> String {
        let on = state.on();
        let is_alike = |it: &&Fake| it.state.on() == on && it.state.shares_a_method_with(state);
        if self.0.iter().filter(is_alike).count() < 2 {
            return on;
        }
        let place = self.0.iter().position(|it| it.state.identity == state.identity);
        format!("{} #{}", if on.is_empty() { " on" } else { &on }, place.unwrap_or(0) + 1)
    }

    pub(crate) fn read<R>(&self, read: impl FnOnce(&Calls<'_>) -> R) -> R {
        let words: Vec<String> = self.0.iter().map(|fake| self.on(&fake.state)).collect();
        let (mut groups, mut on) = (Vec::new(), Vec::new());
        for (fake, words) in self.0.iter().zip(&words) {
            groups.append(&mut fake.history.groups());
            on.resize(groups.len(), words.as_str());
        }
        read(&Calls { records: Record::each_of(&groups), groups, on })
    }
}

impl Calls<'_> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub(crate) fn show(&self, place: usize) -> String {
        let group = self.records[place].group;
        self.groups[group].show() + self.on[group]
    }

    #[inline]
    pub(crate) fn is_object_member(&self, place: usize) -> bool {
        self.groups[self.records[place].group].method.is_object_member()
    }

    #[inline]
    pub(super) fn place_of(&self, moment: Moment) -> usize {
        self.records.partition_point(|record| record.moment < moment)
    }
}
