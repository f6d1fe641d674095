//! Making a fake, sharing it, strictness, and what can be done to a fake as a whole.

use std::sync::Arc;
use std::thread;

use fakegen_runtime::prelude::*;
use subjects::shop::CandyShop;

use crate::either_side::failure::{assert_fails, failure};
use crate::fakes::FakeCandyShop;

const SWALLOWED: &[&str] = &[
    "A strict fake got calls that no rule answers, and their panics were swallowed:",
    "  1: subjects::shop::CandyShop::price(name: \"fudge\")",
];

fn swallow_a_refusal(shop: &FakeCandyShop) {
    let shop = shop.clone();
    assert!(thread::spawn(move || shop.price("fudge")).join().is_err());
}

#[test]
fn a_fake_is_configured_and_asserted_on_after_it_has_moved() {
    let shop = FakeCandyShop::new();
    let moved: Arc<dyn CandyShop> = Arc::new(shop.clone());
    call_to(&shop).price("fudge").returns(25);
    assert_eq!(thread::spawn(move || moved.price("fudge")).join().unwrap(), 25);
    call_to(&Arc::new(shop)).price("fudge").must_have_happened_once();
}

#[test]
fn two_fakes_share_nothing() {
    let (shop, other) = (FakeCandyShop::new(), FakeCandyShop::default());
    call_to(&shop).price(any()).returns(25);
    assert_eq!(other.price("fudge"), 0);
    any_call_to(&shop).must_not_have_happened();
}

#[test]
fn a_stub_can_call_and_reconfigure_its_own_fake() {
    let shop = FakeCandyShop::new();
    let own = shop.clone();
    call_to(&shop).price("box").returns_lazily(move |_| {
        call_to(&own).price("box").must_have_happened_once();
        call_to(&own).price(any()).returns(3);
        own.price("fudge") * 10
    });
    assert_eq!([shop.price("box"), shop.price("box")], [30, 3]);
    reset(&shop);
}

#[test]
fn a_constraint_can_call_its_own_fake() {
    let shop = FakeCandyShop::new();
    let own = shop.clone();
    call_to(&shop).price("fudge").returns(3);
    call_to(&shop).buy(that(move |name: &str| own.price(name) > 0), any()).returns(true);
    assert_eq!([shop.buy("fudge", 1), shop.buy("mint", 1)], [true, false]);
    reset(&shop);
}

#[test]
fn a_strict_fake_answers_configured_calls_and_refuses_others() {
    let shop = FakeCandyShop::with(Options::new().strict().named("corner"));
    call_to(&shop).price("mint").returns(2);
    call_to(&shop).price("fudge").returns(3).once();
    assert_eq!([shop.price("mint"), shop.price("fudge")], [2, 3]);
    assert_fails(
        || shop.price("fudge"),
        &[
            "A strict fake got a call that no rule answers:",
            "  subjects::shop::CandyShop::price(name: \"fudge\") on corner",
            "The rules for this method are:",
            "  subjects::shop::CandyShop::price(name: \"fudge\"), which is used up",
            "  subjects::shop::CandyShop::price(name: \"mint\")",
            "To allow it:",
            "  call_to(&fake).price(any()).does_nothing();",
        ],
    );
    call_to(&shop).price("fudge").must_have_happened_twice();
    reset(&shop);
}

#[test]
fn verify_reports_a_swallowed_refusal_once() {
    let shop = FakeCandyShop::strict();
    swallow_a_refusal(&shop);
    assert_fails(|| verify(&shop), SWALLOWED);
    verify(&shop);
}

#[test]
fn the_last_drop_reports_what_verify_has_not() {
    let shop = FakeCandyShop::strict();
    swallow_a_refusal(&shop);
    drop(shop.clone());
    assert_fails(|| drop(shop), SWALLOWED);
}

#[test]
fn the_last_drop_is_silent_during_another_panic() {
    let message = failure(|| {
        let shop = FakeCandyShop::strict();
        swallow_a_refusal(&shop);
        panic!("the first failure");
    });
    assert_eq!(message, "the first failure");
}

#[test]
fn a_refusal_during_another_panic_is_kept_for_verify_and_does_not_abort() {
    struct Customer(FakeCandyShop);

    impl Drop for Customer {
        fn drop(&mut self) {
            self.0.price("fudge");
        }
    }

    let shop = FakeCandyShop::strict();
    let message = failure(|| {
        let _customer = Customer(shop.clone());
        panic!("the first failure");
    });
    assert_eq!(message, "the first failure");
    assert_fails(|| verify(&shop), SWALLOWED);
}

#[test]
fn calls_lists_the_history() {
    let shop = FakeCandyShop::new();
    shop.price("mint");
    shop.buy("fudge", 2);
    let [first, second] = &calls(&shop)[..] else { panic!("two calls were made") };
    assert_eq!(first.to_string(), "subjects::shop::CandyShop::price(name: \"mint\")");
    assert_eq!(second.method(), "buy");
    assert_eq!(second.arguments(), ["\"fudge\"", "2"]);
    assert_eq!(second.argument::<str>(0).as_deref(), Some("fudge"));
    assert_eq!([second.argument::<u32>(1), second.argument::<u32>(0)], [Some(2), None]);
}

#[test]
fn clear_calls_keeps_the_rules() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price(any()).returns(3);
    shop.price("mint");
    clear_calls(&shop);
    assert!(calls(&shop).is_empty());
    assert_eq!(shop.price("mint"), 3);
}

#[test]
fn reset_forgets_rules_and_calls_and_keeps_the_options() {
    let shop = FakeCandyShop::strict();
    call_to(&shop).price(any()).returns(3);
    shop.price("fudge");
    reset(&shop);
    assert!(calls(&shop).is_empty());
    swallow_a_refusal(&shop);
    assert_fails(|| verify(&shop), SWALLOWED);
}
