//! What a rule can do.

use std::io::ErrorKind;
use std::pin::pin;
use std::rc::Rc;
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use fakegen_runtime::prelude::*;
use subjects::shapes::not_send::Subject as _;
use subjects::shop::{CandyShop, Courier, Voucher};

use crate::either_side::failure::assert_fails;
use crate::fakes::{self, FakeCandyShop, FakeCourier};

#[test]
fn returns_once_needs_no_clone() {
    let shop = FakeCandyShop::new();
    call_to(&shop).voucher().returns_once(Voucher(5));
    assert_eq!([shop.voucher().0, shop.voucher().0], [5, 0]);
}

#[test]
fn returns_ok_repeats_and_returns_err_answers_once() {
    let shop = FakeCandyShop::new();
    call_to(&shop).receipt(any()).returns_ok("paid".into());
    call_to(&shop).receipt(any()).returns_err(ErrorKind::NotFound.into());
    assert_eq!(shop.receipt(1).unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!([shop.receipt(1).unwrap(), shop.receipt(2).unwrap()], ["paid", "paid"]);
}

#[test]
fn a_sequence_does_not_cycle() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price("mint").returns(9);
    call_to(&shop).price(any()).returns_sequence([1, 2]);
    assert_eq!(["mint", "gum", "mint", "gum"].map(|name| shop.price(name)), [1, 2, 9, 0]);
}

#[test]
fn returns_lazily_gets_the_real_arguments() {
    let shop = FakeCandyShop::new();
    call_to(&shop).buy(any(), any()).returns_lazily(|name, count| name.len() > count as usize);
    call_to(&shop).redeem(any()).returns_lazily(|voucher| voucher.0 + 1);
    assert_eq!([shop.buy("mint", 3), shop.buy("mint", 4)], [true, false]);
    assert_eq!(shop.redeem(Voucher(4)), 5);
}

#[test]
fn invokes_writes_through_mut_and_combines_with_a_return() {
    let shop = FakeCandyShop::new();
    call_to(&shop).count_into(any()).invokes(|it| *it += 1).invokes(|it| *it *= 10).returns(true);
    let mut total = 2;
    assert!(shop.count_into(&mut total));
    assert_eq!(total, 30);
}

#[test]
fn invokes_and_returns_lazily_each_get_an_argument_that_is_clone() {
    let (shop, (seen, all_seen)) = (FakeCandyShop::new(), mpsc::channel());
    let also_seen = seen.clone();
    call_to(&shop)
        .rename(any())
        .returns_lazily(move |name| seen.send(name + " answered").unwrap())
        .invokes(move |name| also_seen.send(name + " invoked").unwrap());
    shop.rename("a".into());
    assert_eq!(all_seen.try_iter().collect::<Vec<_>>(), ["a invoked", "a answered"]);
}

#[test]
fn two_parts_of_a_rule_cannot_both_have_an_argument_that_is_not_clone() {
    let shop = FakeCandyShop::new();
    call_to(&shop).redeem(any()).invokes(|_| ()).returns_lazily(|voucher| voucher.0);
    assert_fails(
        || shop.redeem(Voucher(1)),
        &[
            "Two parts of a rule want the argument `voucher` of subjects::shop::CandyShop::redeem, \
             and `subjects::shop::Voucher` is not `Clone`.",
            "Use it in one place only: `Captured`, `invokes` or `returns_lazily`.",
        ],
    );
}

#[test]
fn does_nothing_hides_an_older_rule_and_allows_a_strict_call() {
    let shop = FakeCandyShop::strict();
    call_to(&shop).price("mint").returns(5);
    call_to(&shop).price(any()).does_nothing();
    assert_eq!([shop.price("mint"), shop.price("gum")], [0, 0]);
}

#[test]
fn panics_panics_after_the_call_is_recorded() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price(any()).panics("closed");
    assert_fails(|| shop.price("mint"), &["closed"]);
    call_to(&shop).price("mint").must_have_happened_once();
}

#[test]
fn any_call_to_covers_every_method() {
    let (shop, (seen, all_seen)) = (FakeCandyShop::strict(), mpsc::channel());
    any_call_to(&shop).invokes(move || seen.send(()).unwrap());
    assert_eq!((shop.price("mint"), shop.buy("mint", 1)), (0, false));
    assert_eq!(all_seen.try_iter().count(), 2);
    any_call_to(&shop).must_have_happened_twice();
}

#[test]
fn calls_base_method_on_any_call_runs_the_bodies_that_there_are() {
    let shop = FakeCandyShop::new();
    any_call_to(&shop).calls_base_method();
    call_to(&shop).price("mint").returns(4);
    assert_eq!([shop.price_of_two("mint"), shop.price_of_two("gum")], [8, 0]);
}

#[test]
fn calls_base_method_refuses_a_required_method() {
    assert_fails(
        || call_to(&FakeCandyShop::new()).price(any()).calls_base_method(),
        &[
            "subjects::shop::CandyShop::price has no provided body for `calls_base_method()` to run.",
        ],
    );
}

#[test]
fn a_closure_holds_what_is_not_send_in_a_local() {
    let fake = fakes::shapes::not_send::FakeSubject::new();
    let script = Rc::default();
    let local = Local::new(Rc::clone(&script));
    call_to(&fake).script().returns_lazily(move || Rc::clone(&local));
    assert!(Rc::ptr_eq(&fake.script(), &script));
}

#[test]
fn returns_async_waits_with_no_executor() {
    let (courier, gate) = (FakeCourier::new(), Arc::new(tokio::sync::Notify::new()));
    let waiting = Arc::clone(&gate);
    call_to(&courier).deliver(any()).returns_async(move |street| {
        let (gate, length) = (Arc::clone(&waiting), street.len() as u32);
        async move {
            gate.notified().await;
            length
        }
    });
    let (mut delivery, mut context) =
        (pin!(courier.deliver("Mews")), Context::from_waker(Waker::noop()));
    assert_eq!(delivery.as_mut().poll(&mut context), Poll::Pending);
    gate.notify_one();
    assert_eq!(delivery.poll(&mut context), Poll::Ready(4));
}

#[tokio::test]
async fn never_completes_lets_a_time_out_fire() {
    let courier = FakeCourier::new();
    call_to(&courier).deliver(any()).never_completes().then().returns(2);
    assert!(tokio::time::timeout(Duration::ZERO, courier.deliver("Mews")).await.is_err());
    assert_eq!(courier.deliver("Mews").await, 2);
    call_to(&courier).deliver("Mews").must_have_happened_twice();
}
