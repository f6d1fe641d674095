//! Returns references to values that the fake owns.

#![allow(unsafe_code)]

use std::borrow::{Borrow, BorrowMut};
use std::mem;
use std::sync::Arc;

use super::Outcome;
use crate::engine::{Handle, State};
use crate::erased::{Peek, Sharing, Stored, TypeKey, Value};
use crate::fakes::{Fake, Generated};
use crate::matching::Answer;
use crate::types::Method;

impl Handle {
    /// The result of a method that returns `&T`, which rules give as an `O`.
    #[track_caller]
    pub fn lend<O: Borrow<T>, T: ?Sized>(&self, outcome: Outcome) -> &T {
        // A wrapped object, which lives as long as the fake, gave its own reference.
        if matches!(&outcome.answer, Answer::Fresh(it) if it.key().is(TypeKey::of::<&T>())) {
            return outcome.get();
        }
        // SAFETY: the arena keeps it for as long as `self` is borrowed. What a rule gives is
        // `'static`, and by promise 3 can stand for any shorter lifetime.
        unsafe { shared::<O, T>(self.lend_outcome(outcome)) }
    }

    /// The result of a method that takes `&mut self` and returns `&mut T`. What is written there
    /// is still there on this clone's next call, unless it could be a borrow.
    #[track_caller]
    pub fn lend_mut<O: BorrowMut<T>, T: ?Sized>(&mut self, outcome: Outcome) -> &mut T {
        // SAFETY: as for `unique`.
        unsafe { unique::<O, T>(self.own_place(outcome)) }
    }

    /// The result of a method that returns `&mut T` from a `self` that others may share.
    #[track_caller]
    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    pub fn lend_fresh<O: BorrowMut<T>, T: ?Sized>(&self, outcome: Outcome) -> &mut T {
        // SAFETY: as for `unique`.
        unsafe { unique::<O, T>(self.fresh_place(outcome)) }
    }

    /// Lends a part of a result, such as the `String` for the `&str` in an `Option<&str>`.
    pub fn lend_part<O: Borrow<T>, T: ?Sized>(&self, method: &'static Method, part: O) -> &T {
        // SAFETY: as in `lend`, and for `part_place`.
        unsafe { shared::<O, T>(self.part_place(method, Value::erase(part)).lend()) }
    }

    /// As `lend_part`.
    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    pub fn lend_part_mut<O: BorrowMut<T>, T: ?Sized>(
        &self,
        method: &'static Method,
        part: O,
    ) -> &mut T {
        // SAFETY: as for `unique` and `part_place`.
        unsafe { unique::<O, T>(self.part_place(method, Value::erase(part))) }
    }

    #[inline]
    #[track_caller]
    fn lend_outcome(&self, outcome: Outcome) -> Peek<'_> {
        match outcome.shared_value() {
            Some(value) => self.arena().keep(value).lend(),
            None => self.fresh_place(outcome).lend(),
        }
    }

    #[inline]
    #[track_caller]
    fn own_place(&mut self, outcome: Outcome) -> &mut Stored {
        let Some(original) = outcome.shared_value().cloned() else {
            return self.fresh_place(outcome);
        };
        let copy = if self.has_own_copy(&original) { None } else { Some(outcome.into_stored()) };
        self.own_copy(original, copy)
    }

    #[inline]
    #[track_caller]
    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    fn fresh_place(&self, outcome: Outcome) -> &mut Stored {
        self.place(outcome.lending_method(), outcome.into_stored())
    }

    /// # Safety
    /// The part is of the method's result, which rules and recipes make as `'static`.
    #[inline]
    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    unsafe fn part_place(&self, method: &'static Method, part: Value<'static>) -> &mut Stored {
        // SAFETY: the result owned the part.
        self.place(method, unsafe { method.returns.confine_part(part) })
    }

    /// A place that may come to hold a borrow is leaked, so that nothing reads or drops it later.
    #[inline]
    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    fn place(&self, method: &Method, value: Stored) -> &mut Stored {
        if method.lends_for_one_use() {
            Box::leak(Box::new(value))
        } else {
            self.arena().keep_alone(value)
        }
    }
}

/// # Safety
/// As for `Peek::cast`.
unsafe fn shared<'a, O: Borrow<T>, T: ?Sized>(value: Peek<'a>) -> &'a T {
    // SAFETY: the caller's promise. The `T` is borrowed from the value, which lasts for `'a`.
    unsafe { &*std::ptr::from_ref(O::borrow(value.cast())) }
}

/// # Safety
/// The place is one of those above: by promise 3, it is leaked if a borrow can be written to it.
#[track_caller]
unsafe fn unique<O: BorrowMut<T>, T: ?Sized>(place: &mut Stored) -> &mut T {
    // SAFETY: the caller's promise. The `T` is borrowed from the place.
    unsafe { &mut *std::ptr::from_mut(O::borrow_mut(place.lend_mut())) }
}

impl Outcome {
    #[inline]
    fn lending_method(&self) -> &'static Method {
        self.method.expect("only a call to a fake lends")
    }

    /// The value that the fake holds for every call, if each may be lent that same one.
    #[inline]
    fn shared_value(&self) -> Option<&Arc<Stored>> {
        let (Answer::Stored(value, _) | Answer::Sole(value, _)) = &self.answer else { return None };
        (!self.lending_method().lends_for_one_use()).then_some(value)
    }

    #[inline]
    #[track_caller]
    fn into_stored(self) -> Stored {
        self.lending_method().returns.confine(self.into_value())
    }

    /// Takes out the fake that `returns_fake` gave for each `&Self` in the result.
    #[inline]
    pub fn other_fake(&mut self) -> OtherFake {
        match mem::replace(&mut self.answer, Answer::Never) {
            Answer::Around(around) => {
                self.answer = Answer::Waiting(around.0);
                OtherFake(around.1.downcast().ok())
            }
            answer => {
                self.answer = answer;
                OtherFake(None)
            }
        }
    }
}

/// The fake that a method is to return a reference to, if that is not the one that was called.
pub struct OtherFake(Option<Arc<State>>);

impl OtherFake {
    /// The other fake, lent by `this`, or else `this`.
    pub fn or<'a, F: Fake + Generated + 'static>(&self, this: &'a F) -> &'a F {
        if self.0.is_some() { self.lent_by(this) } else { this }
    }

    /// As `or`.
    pub fn or_mut<'a, F: Fake + Generated + 'static>(&self, this: &'a mut F) -> &'a mut F {
        if self.0.is_some() { self.lent_by(this) } else { this }
    }

    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    fn lent_by<'a, F: Fake + Generated + 'static>(&self, this: &'a F) -> &'a mut F {
        let other =
            F::from_handle(Handle::to(Arc::clone(self.0.as_ref().expect("it was checked"))));
        let sharing = if F::IS_SHARED { Sharing::Free } else { Sharing::OneThread };
        // SAFETY: by promise 1 that is true of `F`, which has no lifetime but `'static`.
        unsafe {
            let other = Value::of(other).confine(sharing);
            F::__handle(this).arena().keep_alone(other).lend_mut()
        }
    }
}
