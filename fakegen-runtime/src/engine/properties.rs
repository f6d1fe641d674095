//! What getters give back: the value that was set, or else the same dummy each time.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};
use std::sync::Arc;

use super::State;
use crate::dummies::Nested;
use crate::erased::Stored;
use crate::formatters::describe;
use crate::history::Kept;
use crate::matching::Answer;
use crate::process::quietly;
use crate::types::{Arguments, Method, StoredResults};

/// The values of a fake's properties by the hash of their place, newest last. They are compared
/// with no lock held.
pub(super) type Properties = HashMap<u64, Arc<Vec<Arc<Slot>>>>;

/// One property at one index.
pub(super) struct Slot {
    property: &'static str,
    /// The types of a generic getter, which keep its slots apart.
    method: &'static Method,
    index: Vec<Kept>,
    content: Content,
}

enum Content {
    Set(Arc<Stored>),
    Dummy(Arc<Stored>),
    /// The dummy cannot be cloned, so it is made anew around the same nested fakes.
    Remade(Nested),
}

/// A property, at the index that the first `length` arguments of a call make up.
struct Place<'c, 's, 'a> {
    property: &'static str,
    arguments: &'c Arguments<'s, 'a>,
    length: usize,
    hash: u64,
}

impl<'c, 's, 'a> Place<'c, 's, 'a> {
    fn new(property: &'static str, arguments: &'c Arguments<'s, 'a>, length: usize) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(property.as_bytes());
        for at in 0..length {
            let index = arguments.described(at);
            let (table, value) = (index.table(), index.value());
            match (table.hashing, table.equality, table.sameness) {
                (Some(hashing), ..) => quietly(|| hashing.run(value, &mut hasher)),
                // Values that are equal may print differently, so they can only be compared.
                (None, Some(_), None) => {}
                _ => hasher.write(describe(table, value).as_bytes()),
            }
        }
        Self { property, arguments, length, hash: hasher.finish() }
    }

    fn slot(&self, content: Content) -> Arc<Slot> {
        let index = (0..self.length).map(|at| Kept::copy(self.arguments.described(at))).collect();
        Arc::new(Slot { property: self.property, method: self.arguments.method(), index, content })
    }

    fn has(&self, slot: &Slot) -> bool {
        let mut types =
            slot.method.type_arguments.iter().zip(self.arguments.method().type_arguments);
        slot.property == self.property
            && types.all(|(a, b)| a.is(b))
            && slot.index.iter().zip(0..self.length).all(|(kept, at)| {
                let index = self.arguments.described(at);
                let (table, value) = (index.table(), index.value());
                let mut is_equal = None;
                if let Some(equality) = table.equality {
                    _ = kept.read(&mut |kept| {
                        is_equal = kept.key().is(value.key()).then(|| equality.run(kept, value));
                    });
                }
                is_equal.unwrap_or_else(|| kept.describe(table) == describe(table, value))
            })
    }
}

impl State {
    fn slot(&self, place: &Place<'_, '_, '_>) -> Option<Arc<Slot>> {
        let slots = self.lock().properties.get(&place.hash).cloned()?;
        slots.iter().rev().find(|slot| place.has(slot)).cloned()
    }

    /// `old` is dropped only after the lock is released.
    fn replace_slot(&self, hash: u64, old: Option<Arc<Slot>>, new: Option<Arc<Slot>>) {
        let mut inner = self.lock();
        let slots = Arc::make_mut(inner.properties.entry(hash).or_default());
        if let Some(old) = &old {
            slots.retain(|slot| !Arc::ptr_eq(slot, old));
        }
        slots.extend(new);
    }

    pub(super) fn set(&self, property: &'static str, arguments: &mut Arguments<'_, '_>) {
        let Some(last) = arguments.len().checked_sub(1) else { return };
        // A `Captured` in an expectation may have taken it.
        if arguments.first_taken().is_some() {
            return;
        }
        let value = match arguments.method().converted(arguments.peek(last)) {
            Some(converted) => Some(arguments.described(last).table().confine(converted)),
            None => arguments.store(last).or_else(|| arguments.described(last).copy_owned()),
        };
        let place = Place::new(property, arguments, last);
        let slot = value.map(|value| place.slot(Content::Set(Arc::new(value))));
        self.replace_slot(place.hash, self.slot(&place), slot);
    }

    fn held_dummy(
        self: &Arc<Self>,
        method: &'static Method,
        dummy: &Arc<Stored>,
    ) -> Answer<'static> {
        if let Some(clone) = method.returns.cloner() {
            return Answer::Stored(Arc::clone(dummy), Some(clone));
        }
        let state = Arc::clone(self);
        let another = move || state.try_dummy(method, &mut Nested::default());
        Answer::Sole(Arc::clone(dummy), Box::new(another))
    }

    #[track_caller]
    pub(super) fn get(
        self: &Arc<Self>,
        property: &'static str,
        index: &Arguments<'_, '_>,
    ) -> Answer<'static> {
        let method = index.method();
        // No value may pass from one caller to the next if the first can have put a borrow in it.
        if method.returns.may_borrow()
            || method.results_that_can_be_stored() != StoredResults::Any
            || index.first_taken().is_some()
        {
            return Answer::Fresh(self.dummy(method, &mut Nested::default()));
        }
        let clone = method.returns.cloner();
        let can_share = clone.is_some() || method.lends;
        let place = Place::new(property, index, index.len());
        let slot = self.slot(&place);
        match slot.as_ref().map(|slot| &slot.content) {
            Some(Content::Dummy(value)) if can_share => return self.held_dummy(method, value),
            Some(Content::Set(value)) if can_share => {
                return Answer::Stored(Arc::clone(value), clone);
            }
            Some(Content::Remade(nested)) => {
                return Answer::Fresh(self.dummy(method, &mut nested.replay()));
            }
            Some(Content::Dummy(value) | Content::Set(value)) => {
                // What cannot be cloned can be handed out once.
                let value = Arc::clone(value);
                self.replace_slot(place.hash, slot, None);
                if let Some(value) = Arc::into_inner(value) {
                    return Answer::Fresh(value.release());
                }
            }
            None => {}
        }
        let mut nested = Nested::default();
        let dummy = self.dummy(method, &mut nested);
        if nested.holds_given() {
            return Answer::Fresh(dummy);
        }
        let (content, answer) = if can_share {
            let dummy = Arc::new(method.returns.confine(dummy));
            (Content::Dummy(Arc::clone(&dummy)), self.held_dummy(method, &dummy))
        } else {
            (Content::Remade(nested), Answer::Fresh(dummy))
        };
        // First in the list, so that a value set meanwhile by another thread wins.
        let slot = place.slot(content);
        Arc::make_mut(self.lock().properties.entry(place.hash).or_default()).insert(0, slot);
        answer
    }
}
