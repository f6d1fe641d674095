//! What getters give back: the value that was set, or else the same dummy each time.

use std::sync::Arc;

use super::{Answer, Kept, Method, Passing, copy_owned};
use crate::dummies::{Nested, dummy_result};
use crate::erased::Value;
use crate::fakes::State;
use crate::formatters::describe;

/// The values of a fake's properties, newest last. They are compared with no lock held.
pub(crate) type Properties = Arc<Vec<Arc<Slot>>>;

/// One property at one index.
pub(crate) struct Slot {
    property: &'static str,
    /// The types of a generic getter, which keep its slots apart.
    method: &'static Method,
    index: Vec<Kept>,
    content: Content,
}

enum Content {
    Set(Arc<Value>),
    Dummy(Arc<Value>),
    /// The dummy cannot be cloned, so it is made anew around the same nested fakes.
    Remade(Nested),
}

fn index_of(method: &Method, index: &[Value]) -> Vec<Kept> {
    let copies = method.params.iter().zip(index).map(|(param, argument)| {
        let (table, value) = (param.table.best(), param.peek(argument));
        Kept::copy(table, value)
            .unwrap_or_else(|loss| Kept::Lost(loss, describe(table, value).into()))
    });
    copies.collect()
}

impl Slot {
    fn is_at(&self, property: &str, method: &Method, index: &[Value]) -> bool {
        let same_types = self.method.type_arguments.iter().zip(method.type_arguments);
        let mut pairs = self.index.iter().zip(method.params).zip(index);
        self.property == property
            && same_types.into_iter().all(|(a, b)| a.key.is(b.key))
            && pairs.all(|((kept, param), argument)| {
                let (table, value) = (param.table.best(), param.peek(argument));
                let mut is_equal = None;
                if let Some(equal) = table.equality {
                    _ = kept.read(&mut |kept| {
                        is_equal = kept.key().is(value.key()).then(|| equal(kept, value));
                    });
                }
                is_equal.unwrap_or_else(|| kept.describe(table) == describe(table, value))
            })
    }
}

impl State {
    fn slot(&self, property: &str, method: &Method, index: &[Value]) -> Option<Arc<Slot>> {
        let slots = Arc::clone(&self.lock().properties);
        slots.iter().rev().find(|slot| slot.is_at(property, method, index)).cloned()
    }

    /// `old` is dropped only after the lock is released.
    fn replace_slot(&self, old: Option<Arc<Slot>>, new: Option<Slot>) {
        let mut inner = self.lock();
        let slots = Arc::make_mut(&mut inner.properties);
        if let Some(old) = &old {
            slots.retain(|slot| !Arc::ptr_eq(slot, old));
        }
        slots.extend(new.map(Arc::new));
    }

    pub(super) fn set(
        &self,
        property: &'static str,
        method: &'static Method,
        arguments: &mut [Value],
    ) {
        let (Some((new, index)), Some(param)) = (arguments.split_last_mut(), method.params.last())
        else {
            return;
        };
        let table = param.table.best();
        let value = if let Some(convert) = method.stores {
            Some(convert(param.peek(new)).bound(table.best_sharing()))
        } else if param.passing == Passing::Value && !table.may_borrow() {
            Some(new.detach().bound(table.best_sharing()))
        } else {
            copy_owned(table, param.peek(new))
        };
        let slot = value.map(|value| Slot {
            property,
            method,
            index: index_of(method, index),
            content: Content::Set(Arc::new(value)),
        });
        self.replace_slot(self.slot(property, method, index), slot);
    }

    fn held_dummy(self: &Arc<Self>, method: &'static Method, dummy: &Arc<Value>) -> Answer {
        let (state, dummy) = (Arc::clone(self), Arc::clone(dummy));
        let another = move || dummy_result(&state, method, &mut Nested::default());
        match method.returns.cloner() {
            Some(clone) => Answer::Stored(dummy, Some(clone)),
            None => Answer::Sole(dummy, Box::new(another)),
        }
    }

    pub(super) fn get(
        self: &Arc<Self>,
        property: &'static str,
        method: &'static Method,
        index: &[Value],
    ) -> Answer {
        let clone = method.returns.cloner();
        let can_share = clone.is_some() || method.lends;
        let slot = self.slot(property, method, index);
        match slot.as_ref().map(|slot| &slot.content) {
            Some(Content::Dummy(value)) if can_share => return self.held_dummy(method, value),
            Some(Content::Set(value)) if can_share => {
                return Answer::Stored(Arc::clone(value), clone);
            }
            Some(Content::Remade(nested)) => {
                return Answer::Fresh(dummy_result(self, method, &mut nested.replay()));
            }
            Some(Content::Dummy(value) | Content::Set(value)) => {
                // What cannot be cloned can be handed out once.
                let value = Arc::clone(value);
                self.replace_slot(slot, None);
                if let Some(value) = Arc::into_inner(value) {
                    return Answer::Fresh(value);
                }
            }
            None => {}
        }
        let mut nested = Nested::default();
        let dummy = dummy_result(self, method, &mut nested);
        if method.returns.may_borrow() || nested.holds_owner() {
            return Answer::Fresh(dummy);
        }
        let (content, answer) = if can_share {
            let dummy = Arc::new(dummy.bound(method.returns.best_sharing()));
            (Content::Dummy(Arc::clone(&dummy)), self.held_dummy(method, &dummy))
        } else {
            (Content::Remade(nested), Answer::Fresh(dummy))
        };
        // First in the list, so that a value set meanwhile by another thread wins.
        let slot = Arc::new(Slot { property, method, index: index_of(method, index), content });
        Arc::make_mut(&mut self.lock().properties).insert(0, slot);
        answer
    }
}
