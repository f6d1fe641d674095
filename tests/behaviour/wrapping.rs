//! Fakes that pass calls on to a real object.

use std::io::Write;

use fakegen_runtime::prelude::*;
use subjects::shop::{Courier, Till};

use crate::either_side::failure::assert_fails;
use crate::fakes::external::std::io::FakeWrite;
use crate::fakes::{FakeCourier, FakeTill};

#[derive(Default)]
struct RealTill {
    total: u32,
    label: String,
}

impl Till for RealTill {
    fn ring(&mut self, pence: u32) -> u32 {
        self.total += pence;
        self.total
    }

    fn label(&self) -> &str {
        &self.label
    }

    fn relabel(&mut self, label: &str) {
        self.label = label.into();
    }
}

struct Bicycle;

#[async_trait::async_trait]
impl Courier for Bicycle {
    async fn deliver(&self, street: &str) -> u32 {
        tokio::task::yield_now().await;
        street.len() as u32
    }
}

#[test]
fn an_unconfigured_call_reaches_the_real_object_and_is_recorded() {
    let mut till = FakeTill::wrapping(RealTill::default());
    assert_eq!([till.ring(5), till.clone().ring(7)], [5, 12]);
    call_to(&till).ring(7).must_have_happened_once();
}

#[test]
fn a_rule_keeps_its_calls_from_the_real_object() {
    let mut till = FakeTill::wrapping(RealTill::default());
    call_to(&till).ring(gt(100)).returns(0);
    assert_eq!([till.ring(500), till.ring(5)], [0, 5]);
}

#[test]
fn calls_wrapped_makes_an_exception_to_an_older_rule() {
    let mut till = FakeTill::wrapping(RealTill::default());
    any_call_to(&till).does_nothing();
    call_to(&till).ring(5).calls_wrapped();
    assert_eq!([till.ring(9), till.ring(5)], [0, 5]);
}

#[test]
fn calls_wrapped_says_so_when_there_is_no_real_object() {
    let mut till = FakeTill::new();
    call_to(&till).ring(any()).calls_wrapped();
    assert_fails(
        || till.ring(5),
        &[
            "`calls_wrapped()` answered subjects::shop::Till::ring, but the fake wraps nothing.",
            "Make it with `wrapping(real)`.",
        ],
    );
}

#[test]
fn what_the_real_object_lent_outlives_a_change_through_a_clone() {
    let till = FakeTill::wrapping(RealTill { total: 0, label: "front".into() });
    let before = till.label();
    till.clone().relabel("back");
    assert_eq!([before, till.label()], ["front", "back"]);
}

#[tokio::test]
async fn an_async_call_awaits_the_real_object() {
    let courier = FakeCourier::wrapping(Bicycle);
    let moved = courier.clone();
    let task = tokio::spawn(async move { moved.deliver(&String::from("High Street")).await });
    assert_eq!(task.await.unwrap(), 11);
    call_to(&courier).deliver("High Street").must_have_happened_once();
}

#[test]
fn a_trait_of_std_can_be_wrapped() {
    let mut writer = FakeWrite::wrapping(std::io::Cursor::new([0_u8; 3]));
    assert_eq!(writer.write(b"hello").unwrap(), 3);
    call_to(&writer).write(b"hello").must_have_happened_once();
}

struct Slow(u32);

impl subjects::vault::Counter for Slow {
    async fn bump(&mut self, by: u32) -> u32 {
        let before = self.0;
        tokio::task::yield_now().await;
        self.0 = before + by;
        self.0
    }
}

#[tokio::test]
async fn async_calls_that_overlap_wait_for_each_other_on_one_thread() {
    use subjects::vault::Counter;

    let mut first = crate::fakes::FakeCounter::wrapping(Slow(0));
    let (mut second, mut third) = (first.clone(), first.clone());
    let (a, b, c) = tokio::join!(first.bump(1), second.bump(10), third.bump(100));
    assert_eq!((a, b.max(c)), (1, 111));
}
