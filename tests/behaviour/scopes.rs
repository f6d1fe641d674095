//! What a `Scope` reports, and when statics end.

use std::sync::mpsc;
use std::{mem, thread};

use fakegen_runtime::Scope;
use fakegen_runtime::prelude::*;
use subjects::vault::{Locale, Settings, Vault};

use crate::either_side::failure::failure;
use crate::fakes::{FakeLocale, FakeSettings, FakeVault};

/// The message with which a scope around `work` ends.
fn failure_of_scope(work: impl FnOnce()) -> String {
    let scope = Scope::enter();
    work();
    failure(|| drop(scope))
}

fn expecting(id: u32) -> FakeVault {
    let vault = FakeVault::new();
    call_to(&vault).load(id).must_happen_once();
    vault
}

#[test]
fn a_scope_reports_fakes_that_are_dropped_leaked_or_moved() {
    let message = failure_of_scope(|| {
        drop(expecting(1));
        mem::forget(expecting(2));
        let moved = expecting(3);
        thread::spawn(move || drop(moved)).join().unwrap();
    });
    for id in 1..=3 {
        assert!(message.contains(&format!("load(id: {id})")), "{message}");
    }
}

#[test]
fn a_scope_reports_failures_whose_panics_were_caught() {
    let message = failure_of_scope(|| {
        failure(|| FakeVault::strict().load(1));
        failure(|| verify(&expecting(2)));
        let vault = FakeVault::new();
        call_to(&vault).load(any()).invokes(|_| panic!("in a closure"));
        failure(|| vault.load(3));
    });
    for part in ["load(id: 1)", "load(id: 2)", "in a closure"] {
        assert!(message.contains(part), "{message}");
    }
}

#[test]
fn a_scope_owns_only_what_was_made_in_it() {
    let outside = expecting(1);
    let outer = failure_of_scope(|| {
        mem::forget(expecting(2));
        let inner = failure_of_scope(|| mem::forget(expecting(3)));
        assert!(inner.contains("load(id: 3)") && !inner.contains("load(id: 2)"), "{inner}");
    });
    assert!(outer.contains("load(id: 2)") && outer.matches("not met").count() == 1, "{outer}");
    outside.load(1);
}

#[test]
fn scopes_may_end_in_any_order() {
    let (first, second) = (Scope::enter(), Scope::enter());
    drop(first);
    mem::forget(expecting(1));
    assert!(failure(|| drop(second)).contains("load(id: 1)"));
    assert!(failure(|| drop(expecting(2))).contains("load(id: 2)"));
}

#[test]
fn each_round_of_a_loop_has_statics_of_its_own() {
    assert_eq!(FakeLocale::language(), "");
    for language in ["en", "fr"] {
        let _scope = Scope::enter();
        call_to(&FakeLocale::statics()).language().returns(language.into()).must_happen_once();
        assert_eq!(FakeLocale::language(), language);
        call_to(&FakeLocale::statics()).language().must_have_happened_once();
    }
    call_to(&FakeLocale::statics()).language().must_have_happened_once();
}

#[test]
fn a_scope_takes_back_what_it_added_to_older_statics() {
    call_to(&FakeSettings::statics()).port().returns(80).once();
    let message = failure_of_scope(|| {
        assert_eq!(FakeSettings::port(), 80);
        call_to(&FakeSettings::statics().strict()).port().returns(443).must_happen_twice();
        assert_eq!(FakeSettings::port(), 443);
    });
    assert!(message.contains("port()"), "{message}");
    assert_eq!(FakeSettings::port(), 0);
}

#[test]
fn strict_statics_refuse_a_call_that_no_rule_answers() {
    call_to(&FakeSettings::statics().strict()).port().returns(80).once();
    assert_eq!(FakeSettings::port(), 80);
    assert!(failure(FakeSettings::port).starts_with("A strict fake got a call"));
}

#[test]
fn entered_statics_end_with_the_test_or_the_scope_that_made_them() {
    let (pool, jobs) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
    thread::spawn(move || jobs.into_iter().for_each(|job| job()));
    let port_on_the_pool = || {
        let (answer, answers) = mpsc::channel();
        // It claims statics, so that no other test's shared ones answer.
        let ask = move || answer.send((FakeSettings::statics(), FakeSettings::port()).1).unwrap();
        pool.send(Box::new(ask)).unwrap();
        answers.recv().unwrap()
    };
    let test = || {
        let statics = FakeSettings::statics();
        call_to(&statics).port().returns(80);
        pool.send(Box::new(move || statics.enter())).unwrap();
        assert_eq!(port_on_the_pool(), 80);
    };
    thread::scope(|threads| threads.spawn(test).join().unwrap());
    assert_eq!(port_on_the_pool(), 0);
    let scope = Scope::enter();
    test();
    drop(scope);
    assert_eq!(port_on_the_pool(), 0);
}

#[test]
fn a_refusal_marks_the_argument_that_differs_from_the_nearest_rule() {
    let vault = FakeVault::strict();
    let line = line!() + 1;
    call_to(&vault).send("ann", 1).does_nothing();
    call_to(&vault).send("bob", 3).does_nothing();
    let message = failure(|| vault.send("ann", 2));
    let (_, nearest) = message.split_once("The nearest is the rule at ").unwrap();
    assert!(nearest.starts_with(&format!("{}:{line}:", file!())), "{message}");
    assert!(
        nearest.contains("` differs:\n") && nearest.contains("expected 1\n    found    2\n"),
        "{message}"
    );
    reset(&vault);
}
