//! When an assertion passes: by count, and by order.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use fakegen_runtime::prelude::*;
use subjects::shop::{CandyShop, Till};

use crate::either_side::failure::{assert_fails, payload};
use crate::fakes::{FakeCandyShop, FakeTill};

/// Of the counts of calls from 0 to 4, those at which an assertion passes.
fn passing<R>(assertion: impl Fn(&FakeTill) -> R) -> Vec<usize> {
    let passes = |count: &usize| {
        let mut till = FakeTill::new();
        till.ring(99);
        (0..*count).for_each(|_| _ = till.ring(5));
        catch_unwind(AssertUnwindSafe(|| assertion(&till))).is_ok()
    };
    (0..=4).filter(passes).collect()
}

#[test]
fn each_assertion_passes_at_just_its_counts() {
    let ring = |till: &FakeTill| call_to(till).ring(5);
    assert_eq!(passing(|till| ring(till).must_have_happened()), [1, 2, 3, 4]);
    assert_eq!(passing(|till| ring(till).must_have_happened_once()), [1]);
    assert_eq!(passing(|till| ring(till).must_have_happened_twice()), [2]);
    assert_eq!(passing(|till| ring(till).must_not_have_happened()), [0]);
    assert_eq!(passing(|till| ring(till).must_have_happened_times(3)), [3]);
    assert_eq!(passing(|till| ring(till).must_have_happened_times(2..)), [2, 3, 4]);
    assert_eq!(passing(|till| ring(till).must_have_happened_times(1..3)), [1, 2]);
    assert_eq!(passing(|till| ring(till).must_have_happened_times(1..=3)), [1, 2, 3]);
    assert_eq!(passing(|till| ring(till).must_have_happened_times(..2)), [0, 1]);
    assert_eq!(passing(|till| ring(till).must_have_happened_times(..=2)), [0, 1, 2]);
    assert_eq!(passing(|till| ring(till).must_have_happened_times(..0)), [0; 0]);
}

#[test]
fn assertions_consume_nothing() {
    let mut till = FakeTill::new();
    till.ring(5);
    call_to(&till).ring(5).must_have_happened_once();
    call_to(&till).ring(5).must_have_happened_once();
    till.ring(5);
    call_to(&till).ring(5).must_have_happened_twice();
}

#[test]
fn order_is_asserted_across_fakes() {
    let (shop, mut till) = (FakeCandyShop::new(), FakeTill::with(Options::new().named("front")));
    shop.price("mint");
    till.ring(5);
    let (price, ring) = (call_to(&shop).price("mint"), call_to(&till).ring(any()));
    price.must_have_happened().then(ring.must_have_happened_once());
    assert_fails(
        || ring.must_have_happened_once().then(price.must_have_happened()),
        &[
            "Assertion failed for the following calls:",
            "  subjects::shop::Till::ring(pence: <Ignored>) on front exactly once",
            "  subjects::shop::CandyShop::price(name: \"mint\") at least once",
            "The calls were found, but not in that order, among the calls:",
            "  1: subjects::shop::CandyShop::price(name: \"mint\")",
            "  2: subjects::shop::Till::ring(pence: 5) on front",
        ],
    );
}

#[test]
fn one_call_cannot_fill_two_places_in_an_order() {
    let mut till = FakeTill::new();
    let (one, two) = (call_to(&till).ring(1), call_to(&till).ring(2));
    let there_and_back =
        || one.must_have_happened().then(two.must_have_happened()).then(one.must_have_happened());
    till.ring(1);
    till.ring(2);
    payload(there_and_back);
    till.ring(1);
    there_and_back();
}

#[test]
fn order_goes_by_when_calls_began() {
    let (shop, till) = (FakeCandyShop::new(), FakeTill::new());
    let inner = till.clone();
    call_to(&shop).price(any()).returns_lazily(move |_| inner.clone().ring(5));
    shop.price("mint");
    call_to(&shop)
        .price(any())
        .must_have_happened()
        .then(call_to(&till).ring(5).must_have_happened());
}

/// The line of this file that the panic of `work` points at.
fn line_of_failure<R>(work: impl FnOnce() -> R) -> Option<u32> {
    thread_local!(static LINE: Cell<Option<u32>> = const { Cell::new(None) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            LINE.set(panic.location().filter(|it| it.file() == file!()).map(|it| it.line()));
            usual(panic);
        }));
    });
    payload(work);
    LINE.take()
}

#[test]
fn a_failure_points_at_the_tests_line() {
    let mut till = FakeTill::strict();
    payload(|| till.ring(5));
    let ring = call_to(&till).ring(5);
    let once = || ring.must_have_happened_once();
    assert_eq!(line_of_failure(|| ring.must_not_have_happened()), Some(line!()));
    assert_eq!(line_of_failure(|| ring.must_have_happened_times(2)), Some(line!()));
    assert_eq!(line_of_failure(|| once().then(once())), Some(line!()));
    assert_eq!(line_of_failure(|| verify(&till)), Some(line!()));
}
