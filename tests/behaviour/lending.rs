//! References and values that the runtime holds without their types: none may dangle or stray.

use std::rc::Rc;
use std::thread;

use fakegen_runtime::prelude::*;
use subjects::depot::{Bin, Depot, Journal, Parcel};
use subjects::shapes::{not_send::Subject as _, ret_ref::Subject as _};
use subjects::shop::Till;

use crate::either_side::failure::{assert_fails, failure};
use crate::fakes::shapes::{not_send, ret_ref};
use crate::fakes::{FakeBin, FakeDepot, FakeJournal, FakeTill};

#[test]
fn what_was_lent_outlives_its_rule() {
    let till = FakeTill::new();
    call_to(&till).label().returns("stored".into());
    let stored = till.label();
    call_to(&till).label().returns_lazily(|| "made".to_owned());
    let made = till.label();
    reset(&till);
    assert_eq!([stored, made, till.label()], ["stored", "made", ""]);
}

#[test]
fn two_clones_never_lend_one_value_mutably() {
    let mut first = ret_ref::FakeSubject::new();
    let mut second = first.clone();
    call_to(&first).counter().returns(1);
    let (of_first, of_second) = (first.counter(), second.counter());
    *of_first += 10;
    assert_eq!([*of_first, *of_second], [11, 1]);
}

#[test]
fn a_value_that_is_not_clone_is_lent_mutably() {
    let mut depot = FakeDepot::new();
    depot.top().0 += 2;
    assert_eq!(*depot.top(), Parcel(2));
    call_to(&depot).top().returns_once(Parcel(7));
    assert_eq!(*depot.top(), Parcel(7));
}

#[test]
fn a_value_that_is_not_send_is_refused_to_another_thread() {
    let fake = not_send::FakeSubject::new();
    call_to(&fake).script().returns(Rc::default());
    let message = thread::scope(|scope| scope.spawn(|| failure(|| fake.script())).join().unwrap());
    assert_eq!(
        message.lines().collect::<Vec<_>>(),
        [
            "A fake holds a `Rc<RefCell<String>>` that belongs to another thread, as the type is \
             not known to be `Send + Sync`.",
            "Make the value where it is needed, with `returns_lazily`. If it is `Send` and stands \
             for a type parameter, name it in the setting `types` or in `register_type!`.",
        ]
    );
}

#[test]
fn a_value_that_is_not_send_is_dropped_on_its_own_thread() {
    let (depot, node) = (FakeDepot::new(), Rc::new(1));
    depot.share(Rc::clone(&node));
    assert_eq!(Rc::strong_count(&node), 2);
    drop(depot);
    assert_eq!(Rc::strong_count(&node), 1);
}

#[test]
fn values_of_every_size_and_alignment_are_kept_whole() {
    #[derive(Debug, PartialEq)]
    #[repr(align(64))]
    struct Aligned<T>(T);

    fn keep<T: PartialEq + 'static>(make: fn() -> T) {
        let bin = FakeBin::<T>::default();
        bin.put(make());
        let is_aligned = that(|it: &T| std::ptr::from_ref(it).is_aligned());
        call_to(&bin).put(is_aligned).must_have_happened_once();
        call_to(&bin).put(that(move |it: &T| *it == make())).must_have_happened_once();
    }

    keep(|| ());
    keep(|| Aligned(()));
    keep(|| Aligned(String::from("heap")));
    keep(|| u128::MAX);
    keep(|| [7_u64; 100]);
}

#[test]
fn a_type_argument_that_borrows_is_copied_and_compared() {
    let journal = FakeJournal::new();
    journal.note(String::from("brief").as_str());
    call_to(&journal).note::<&str>("brief").must_have_happened_once();
}

#[test]
fn a_closure_cannot_take_a_borrowing_type_argument_for_static() {
    let journal = FakeJournal::new();
    journal.note(String::from("brief").as_str());
    let refusal = [
        "A rule or a predicate cannot be made for the type argument `&str`: it may borrow, and the \
         method does not ask it to be `'static`.",
        "Use an owned type (before Rust 1.91, one named in `register_type!`), or `any_call_to`.",
    ];
    let note = || call_to(&journal).note::<&'static str>(any());
    assert_fails(|| note().invokes(|_| ()), &refusal);
    assert_fails(|| note().when(|_| true).must_have_happened(), &refusal);
    let by_that = not(that(|_: &&'static str| false));
    assert_fails(|| call_to(&journal).note::<&'static str>(by_that).must_have_happened(), &refusal);
}
