//! Many threads, many calls and large values. `.ci/valgrind` skips this module.

use std::sync::{Arc, Barrier};
use std::thread;

use fakegen_runtime::prelude::*;
use subjects::depot::Depot;
use subjects::shop::{CandyShop, Till};

use crate::either_side::failure::failure;
use crate::fakes::{FakeCandyShop, FakeDepot, FakeTill};

const THREADS: u32 = 8;

#[test]
fn no_call_is_lost_and_a_once_rule_is_used_once_while_another_thread_reconfigures() {
    const CALLS: usize = 100_000;
    const RULES: u32 = 20;
    let (till, start) = (FakeTill::new(), Barrier::new(THREADS as usize + 1));
    let mut answers: Vec<u32> = thread::scope(|scope| {
        let ring = |caller| {
            let (mut till, start) = (till.clone(), &start);
            scope.spawn(move || {
                start.wait();
                (0..CALLS).map(|_| till.ring(caller)).filter(|it| *it > 0).collect::<Vec<_>>()
            })
        };
        let callers: Vec<_> = (0..THREADS).map(ring).collect();
        start.wait();
        for answer in 1..=RULES {
            call_to(&till).ring(any()).returns(answer).once();
            thread::yield_now();
        }
        callers.into_iter().flat_map(|caller| caller.join().unwrap()).collect()
    });
    call_to(&till).ring(any()).must_have_happened_times(CALLS * THREADS as usize);
    call_to(&till).ring(3).must_have_happened_times(CALLS);

    // The callers may have ended before the last rules were made.
    answers.extend((0..RULES).map(|_| till.clone().ring(0)).filter(|it| *it > 0));
    answers.sort_unstable();
    assert_eq!(answers, Vec::from_iter(1..=RULES));
}

#[test]
fn a_call_under_way_does_not_use_a_rule_that_had_no_limit_yet() {
    let till = FakeTill::new();
    let half_made = call_to(&till).ring(any()).returns(7);
    // A newer rule holds the other thread's call up, after it has seen the list of rules.
    let gate = Arc::new(Barrier::new(2));
    let waiting = Arc::clone(&gate);
    call_to(&till)
        .ring(that(move |_: &u32| {
            waiting.wait();
            waiting.wait();
            false
        }))
        .does_nothing();

    let mut moved = till.clone();
    let caller = thread::spawn(move || moved.ring(1));
    gate.wait();
    half_made.times(0);
    gate.wait();
    assert_eq!(caller.join().unwrap(), 0);
}

#[test]
fn a_limit_is_exact_across_threads() {
    let (shop, start) = (FakeCandyShop::new(), Barrier::new(THREADS as usize));
    call_to(&shop).price(any()).returns(1).times(5_000);
    let total: u32 = thread::scope(|scope| {
        let ask = || {
            start.wait();
            (0..1_000).map(|_| shop.price("mint")).sum::<u32>()
        };
        let callers: Vec<_> = (0..THREADS).map(|_| scope.spawn(ask)).collect();
        callers.into_iter().map(|caller| caller.join().unwrap()).sum()
    });
    assert_eq!(total, 5_000);
}

#[test]
fn a_failure_after_a_million_calls_is_short() {
    let mut till = FakeTill::new();
    (1..=1_000_000).for_each(|pence| _ = till.ring(pence));
    let message = failure(|| call_to(&till).ring(500_000).must_not_have_happened());
    assert_eq!(message.lines().count(), 18, "{message}");
    assert!(
        message.contains("\n  500000: subjects::shop::Till::ring(pence: 500000)\n"),
        "{message}"
    );
}

#[test]
fn a_failure_with_ten_megabytes_in_an_argument_is_short() {
    const SIZE: usize = 10_000_000;
    let (shop, depot) = (FakeCandyShop::new(), FakeDepot::new());
    shop.price(&"x".repeat(SIZE));
    let message = failure(|| call_to(&shop).price("mint").must_have_happened());
    assert!(message.len() < 1_000 && message.ends_with("... (9999800 more bytes)"), "{message}");

    depot.load(vec![7; SIZE]);
    let message = failure(|| call_to(&depot).load(is_empty()).must_have_happened());
    assert!(message.len() < 1_000 && message.ends_with("7, ... 9999933 more]"), "{message}");
}
