//! What a test can ask of its fakes at the end, and how it waits for them.

use std::thread;
use std::time::Duration;

use fakegen_runtime::prelude::*;
use subjects::vault::{Job, Locale, Settings, Vault};

use crate::either_side::failure::{assert_fails, failure};
use crate::fakes::{FakeLocale, FakeSettings, FakeVault};

const LONG: Duration = Duration::from_secs(600);

fn swallow<R>(work: impl FnOnce() -> R + Send) {
    thread::scope(|scope| assert!(scope.spawn(|| drop(work())).join().is_err()));
}

#[test]
fn no_other_calls_than_those_counted_or_matched() {
    let vault = FakeVault::new();
    call_to(&vault).load(3).must_happen();
    _ = ([1, 2, 3].map(|id| vault.load(id)), vault.to_string());
    call_to(&vault).load(1).must_have_happened();
    failure(|| call_to(&vault).load(2).must_have_happened_twice());
    assert_fails(
        || verify_no_other_calls(&vault),
        &[
            "No expectation counted these calls, and no assertion matched them:",
            "  1: subjects::vault::Vault::load(id: 2)",
        ],
    );
    call_to(&vault).load(2).must_have_happened();
    verify_no_other_calls(&vault);
    vault.load(2);
    failure(|| verify_no_other_calls(&vault));
}

#[test]
fn rules_must_have_been_used_as_they_were_written() {
    let fault = |arrange: fn(&FakeVault)| {
        let vault = FakeVault::new();
        arrange(&vault);
        vault.load(1);
        let message = failure(|| verify_rules_used(&vault));
        assert!(message.contains(file!()), "{message}");
        message.rsplit_once(", ").unwrap().1.to_owned()
    };
    assert_eq!(fault(|it| _ = call_to(it).load(2).returns(1)), "has answered no call");
    assert_eq!(fault(|it| _ = call_to(it).load(1).returns(1).twice()), "has 1 use left");
    assert_eq!(fault(|it| _ = call_to(it).load(1).returns_sequence([1; 3])), "has 2 uses left");
    assert!(fault(|it| _ = call_to(it).load(1).returns(1).returns(2)).contains("replaced"));

    let vault = FakeVault::new();
    call_to(&vault).load(1).returns(1).then().returns(2);
    call_to(&vault).load(2).returns(1).must_not_happen();
    vault.load(1);
    verify_rules_used(&vault);
}

#[test]
fn verify_all_finds_a_closure_that_panicked_on_another_thread() {
    let vault = FakeVault::new();
    call_to(&vault).load(any()).invokes(|id| assert_eq!(id, 1, "wrong id"));
    call_to(&vault).save(that(|_: &u32| panic!("in a constraint"))).does_nothing();
    call_to(&vault).send(any(), any()).panics("as asked");
    swallow(|| vault.load(2));
    swallow(|| vault.save(2));
    swallow(|| vault.send("", 0));
    verify(&vault);
    drop(vault);
    let message = failure(verify_all);
    assert!(message.contains("wrong id") && message.contains("in a constraint"), "{message}");
    assert!(message.contains(file!()) && !message.contains("as asked"), "{message}");
    verify_all();
}

#[test]
fn so_does_the_drop_of_a_fake_with_an_expectation() {
    let vault = FakeVault::new();
    call_to(&vault).load(any()).returns_lazily(|_| panic!("in the stub")).must_happen();
    swallow(|| vault.load(2));
    assert!(failure(|| drop(vault)).contains("in the stub"));
}

#[tokio::test]
async fn a_panic_in_a_task_of_the_same_thread_is_kept_too() {
    let vault = FakeVault::new();
    call_to(&vault).fetch(any()).returns_async(|_| async { panic!("in the future") });
    let moved = vault.clone();
    assert!(tokio::spawn(async move { moved.fetch(1).await }).await.is_err());
    assert!(failure(verify_all).contains("in the future"));
}

#[test]
fn verify_all_reaches_statics_and_fakes_that_are_leaked_or_gone() {
    let (leaked, moved) = (FakeVault::new(), FakeVault::new());
    call_to(&leaked).load(1).must_happen();
    call_to(&moved).load(2).must_happen();
    call_to(&FakeSettings::statics()).port().must_happen();
    std::mem::forget(leaked);
    thread::spawn(move || drop(moved)).join().unwrap();
    let message = failure(verify_all);
    for call in ["load(id: 1)", "load(id: 2)", "port()"] {
        assert!(message.contains(call), "{message}");
    }
}

#[test]
fn a_transcript_has_every_call_in_order_and_tells_fakes_apart() {
    let (first, second) = (FakeVault::new(), FakeVault::new());
    let named = FakeVault::with(Options::new().named("cache"));
    _ = (second.load(2), named.load(3), first.load(1), first.load(1), first == second);
    assert_eq!(
        transcript((&first, &second, &named)),
        "subjects::vault::Vault::load(id: 2) on #2\n\
         subjects::vault::Vault::load(id: 3) on cache\n\
         subjects::vault::Vault::load(id: 1) on #1\n\
         subjects::vault::Vault::load(id: 1) on #1\n"
    );
    assert_eq!(transcript(&second), "subjects::vault::Vault::load(id: 2)\n");
}

#[test]
fn a_failed_order_tells_fakes_of_one_trait_apart() {
    let (first, second) = (FakeVault::new(), FakeVault::new());
    _ = (second.load(0), first.load(0));
    let loaded = |vault: &FakeVault| call_to(vault).load(0).must_have_happened();
    let message = failure(|| loaded(&first).then(loaded(&second)));
    assert!(message.ends_with("(id: 0) on #2\n  2: subjects::vault::Vault::load(id: 0) on #1"));
}

#[test]
fn within_waits_for_the_count() {
    let vault = FakeVault::new();
    thread::scope(|scope| {
        scope.spawn(|| [2, 1, 1].map(|id| (thread::yield_now(), vault.load(id))));
        call_to(&vault).load(1).within(LONG).must_have_happened_twice();
    });
    let short = Duration::from_millis(5);
    let message = failure(|| call_to(&vault).load(3).within(short).must_have_happened());
    assert!(message.ends_with("It was given 5ms."), "{message}");
    call_to(&vault).load(3).within(short).must_not_have_happened();
}

#[test]
fn within_ends_early_when_the_answer_is_plain() {
    let vault = FakeVault::new();
    thread::scope(|scope| {
        scope.spawn(|| vault.load(1));
        failure(|| call_to(&vault).load(1).within(LONG).must_not_have_happened());
    });
    call_to(&vault).submit(any()).returns_lazily(|job| job.0);
    vault.submit(Job(1));
    let lost = failure(|| call_to(&vault).submit(Job(1)).within(LONG).must_have_happened());
    assert!(lost.contains("cannot tell"), "{lost}");
}

#[tokio::test]
async fn happens_ends_at_a_call_past_or_future() {
    let vault = FakeVault::new();
    let moved = vault.clone();
    tokio::spawn(async move {
        moved.load(2);
        tokio::task::yield_now().await;
        moved.load(1)
    });
    call_to(&vault).load(1).happens().await;
    call_to(&vault).load(2).happens().await;
    assert_eq!(calls(&vault).len(), 2);
}

fn port_on_a_worker() -> u16 {
    thread::spawn(FakeSettings::port).join().unwrap()
}

#[test]
fn shared_statics_serve_other_threads_and_tests_take_turns() {
    let test = |port: u16| {
        let statics = FakeSettings::statics().shared();
        call_to(&statics).port().returns(port);
        assert!((0..20).all(|_| port_on_a_worker() == port));
        call_to(&statics).port().must_have_happened_times(20);
        let own = thread::spawn(|| (FakeSettings::statics(), FakeSettings::port()).1);
        assert_eq!(own.join().unwrap(), 0);
    };
    thread::scope(|scope| _ = [1, 2].map(|port| scope.spawn(move || test(port))));
    thread::spawn(|| std::mem::forget(FakeSettings::statics().shared())).join().unwrap();
    assert_eq!(port_on_a_worker(), 0);

    // Each of two tests holds what the other is about to wait for.
    let barrier = std::sync::Barrier::new(2);
    let failures = thread::scope(|scope| {
        let one = scope.spawn(|| {
            let _held = (FakeSettings::statics().shared(), barrier.wait());
            (FakeLocale::statics().shared(), FakeLocale::language()).1
        });
        let other = scope.spawn(|| {
            let _held = (FakeLocale::statics().shared(), barrier.wait());
            (FakeSettings::statics().shared(), FakeLocale::language()).1
        });
        [one.join(), other.join()].iter().filter(|it| it.is_err()).count()
    });
    assert_eq!(failures, 1);
}
