//! Counts and orders that are said before the calls.

use std::thread;

use fakegen_runtime::prelude::*;
use subjects::vault::{Job, Vault};

use crate::either_side::failure::{assert_fails, failure};
use crate::fakes::FakeVault;

#[test]
fn one_that_is_met_answers_and_allows_a_strict_call() {
    let vault = FakeVault::strict();
    call_to(&vault).load(1).returns(10).must_happen_once();
    call_to(&vault).save(any()).must_happen_times(1..=2);
    assert_eq!(vault.load(1), 10);
    vault.save(4).unwrap();
}

#[test]
fn one_that_is_unmet_fails_at_the_last_drop_with_its_line_and_the_nearest_call() {
    let vault = FakeVault::with(Options::new().named("main"));
    let line = line!() + 1;
    call_to(&vault).load(1).returns(10).must_happen_once();
    let moved = Box::new(vault.clone());
    drop(vault);
    moved.load(2);
    assert_fails(
        || drop(moved),
        &[
            "An expectation was not met:",
            "  subjects::vault::Vault::load(id: 1) on main",
            &format!("It was written at {}:{line}:41.", file!()),
            "Expected to find it exactly once but didn't find it among the calls:",
            "  1: subjects::vault::Vault::load(id: 2)",
            "The nearest is call 1, where `id` differs:",
            "  id:",
            "    expected 1",
            "    found    2",
        ],
    );
}

#[test]
fn a_failure_is_reported_once() {
    let vault = FakeVault::new();
    call_to(&vault).load(1).must_happen();
    assert!(failure(|| verify(&vault)).contains("load(id: 1)"));
    verify(&vault);
    verify_all();
}

#[test]
fn a_call_too_many_fails_there_and_again_if_that_is_swallowed() {
    let vault = FakeVault::new();
    let line = line!() + 1;
    call_to(&vault).save(any()).must_not_happen();
    assert_fails(
        || vault.save(1),
        &[
            "A call was not expected:",
            "  subjects::vault::Vault::save(id: 1)",
            "No expectation that matches it has room for it:",
            "  subjects::vault::Vault::save(id: <Ignored>)",
            &format!("    expected never at {}:{line}:33, and no call has counted for it", file!()),
        ],
    );
    assert!(failure(|| verify(&vault)).starts_with("A call failed, and its panic was swallowed."));
}

#[test]
fn stacked_ones_answer_oldest_first_and_ahead_of_rules() {
    let vault = FakeVault::new();
    call_to(&vault).load(any()).returns(1).must_happen();
    call_to(&vault).load(any()).returns(2).must_happen_twice();
    call_to(&vault).load(any()).returns(9);
    assert_eq!([0; 4].map(|id| vault.load(id)), [1, 2, 2, 1]);
}

#[test]
fn one_with_no_action_left_leaves_the_answer_to_rules() {
    let vault = FakeVault::new();
    call_to(&vault).load(any()).returns(5);
    call_to(&vault).load(1).must_happen_once();
    call_to(&vault).load(2).returns_once(7).must_happen_twice();
    assert_eq!([1, 2, 2].map(|id| vault.load(id)), [5, 7, 5]);
}

#[test]
fn it_judges_an_argument_that_cannot_be_kept() {
    let (vault, jobs) = (FakeVault::new(), Captured::<Job>::new());
    call_to(&vault).submit(Job(7)).returns_lazily(|job| job.0).must_happen_once();
    assert_eq!(vault.submit(Job(7)), 7);
    call_to(&vault).submit(&jobs).must_happen_once();
    vault.submit(Job(8));
    assert_eq!(jobs.take(), [Job(8)]);
}

#[test]
fn a_call_before_it_was_written_does_not_count() {
    let vault = FakeVault::new();
    vault.load(1);
    call_to(&vault).load(1).must_happen_once();
    assert!(failure(|| verify(&vault)).contains("came before it was written"));
}

#[test]
fn any_call_can_be_expected() {
    let vault = FakeVault::new();
    any_call_to(&vault).must_happen_twice();
    _ = (vault.load(1), vault.save(1), vault.to_string());
    assert!(failure(|| vault.load(1)).contains("it has happened twice"));
    reset(&vault);
}

#[test]
fn reset_forgets_them_and_clearing_calls_changes_no_count() {
    let vault = FakeVault::new();
    call_to(&vault).load(1).must_happen_once();
    vault.load(1);
    clear_calls(&vault);
    verify(&vault);
    call_to(&vault).load(2).must_happen();
    reset(&vault);
    vault.load(1);
}

#[test]
fn one_that_could_never_be_met_or_has_a_bare_limit_fails_at_once() {
    let vault = FakeVault::new();
    assert!(failure(|| call_to(&vault).load(1).must_happen_times(2..2)).contains("never be met"));
    assert!(
        failure(|| call_to(&vault).load(1).once().must_happen()).contains("this rule has none")
    );
}

#[test]
fn threads_cannot_overfill_one() {
    let vault = FakeVault::new();
    call_to(&vault).load(any()).returns(1).must_happen_times(100);
    call_to(&vault).load(any()).returns(0).must_happen_times(300);
    let sum = thread::scope(|scope| {
        let workers = [(); 4].map(|()| scope.spawn(|| (0..100).map(|id| vault.load(id)).sum()));
        workers.map(|worker| worker.join().unwrap()).iter().sum::<u32>()
    });
    assert_eq!(sum, 100);
}

fn in_order() -> (FakeVault, FakeVault) {
    let (a, b, order) = (FakeVault::new(), FakeVault::new(), CallOrder::new());
    call_to(&a).load(any()).must_happen_times(2..=3).in_order(&order);
    call_to(&b).load(any()).must_happen_once().in_order(&order);
    call_to(&a).save(any()).must_happen_once().in_order(&order);
    (a, b)
}

#[test]
fn an_order_spans_fakes() {
    let (a, b) = in_order();
    _ = (a.load(0), a.load(0), b.load(0), a.save(0));
    verify_all();

    let early = failure(|| {
        let (a, b) = in_order();
        [a.load(0), b.load(0)]
    });
    assert!(early.contains("This must be met first") && early.contains("has happened once"));

    let late = failure(|| {
        let (a, b) = in_order();
        [a.load(0), a.load(0), b.load(0), a.load(0)]
    });
    assert!(late.contains("This comes after it, and has begun"), "{late}");
}

#[test]
fn a_member_that_was_reset_holds_up_no_other() {
    let (a, b) = in_order();
    reset(&a);
    b.load(0);
}
