//! A panic in a test's own code leaves the fake usable.

use std::fmt;
use std::thread;

use fakegen_runtime::prelude::*;
use subjects::depot::Bin;
use subjects::shop::CandyShop;

use crate::either_side::failure::{assert_fails, failure};
use crate::fakes::{FakeBin, FakeCandyShop};

fn assert_usable(shop: &FakeCandyShop, calls_so_far: usize) {
    call_to(shop).price(any()).returns(3);
    let moved = shop.clone();
    assert_eq!(thread::spawn(move || moved.price("mint")).join().unwrap(), 3);
    call_to(shop).price(any()).must_have_happened_times(calls_so_far + 1);
}

#[test]
fn a_stub_can_panic() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price("a").returns_lazily(|_| panic!("in the stub"));
    call_to(&shop).price("b").invokes(|_| panic!("in invokes"));
    assert_fails(|| shop.price("a"), &["in the stub"]);
    assert_fails(|| shop.price("b"), &["in invokes"]);
    assert_usable(&shop, 2);
}

#[test]
fn a_constraint_can_panic_in_a_rule_or_an_assertion() {
    let shop = FakeCandyShop::new();
    let broken = || call_to(&shop).price(that(|_: &str| panic!("in the constraint")));
    broken().returns(1);
    assert_fails(|| shop.price("a"), &["in the constraint"]);
    assert_fails(|| broken().must_have_happened(), &["in the constraint"]);
    shop.price_of_two("a");
    call_to(&shop).price_of_two("a").must_have_happened_once();
    assert_usable(&shop, 1);
}

struct Unprintable;

impl fmt::Debug for Unprintable {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        panic!("in Debug")
    }
}

impl ArgumentValueFormatter for Unprintable {
    type For = Self;

    fn format(&self, _: &Self) -> String {
        panic!("in the formatter")
    }
}

register_type!(Unprintable);
register_formatter!(Unprintable);

#[test]
fn a_formatter_and_debug_can_both_panic_while_a_failure_is_written() {
    let bin = FakeBin::<Unprintable>::default();
    bin.put(Unprintable);
    let message = failure(|| call_to(&bin).put(any()).must_not_have_happened());
    assert_eq!(
        message.lines().last(),
        Some("  1: subjects::depot::Bin::put(item: behaviour::panics::Unprintable)")
    );
    bin.put(Unprintable);
    call_to(&bin).put(any()).must_have_happened_twice();
}

#[test]
fn the_drop_of_a_rule_can_call_the_fake() {
    struct Farewell(FakeCandyShop);

    impl Drop for Farewell {
        fn drop(&mut self) {
            self.0.price("goodbye");
        }
    }

    let shop = FakeCandyShop::new();
    let farewell = Farewell(shop.clone());
    call_to(&shop).rename(any()).invokes(move |_| _ = &farewell);
    reset(&shop);
    assert_usable(&shop, 1);
}
