//! Constraints by pattern, by nearness and by equivalence.

use std::time::Duration;

use fakegen_runtime::prelude::*;
use subjects::vault::{Bus, Email, Event, Pin, Quote, Token};

use crate::either_side::failure::failure;
use crate::fakes::FakeBus;

#[test]
fn a_pattern_can_have_a_guard_and_alternatives() {
    let (bus, least) = (FakeBus::new(), 100);
    call_to(&bus).cite(fits!(Quote(text) if text.starts_with("To"))).must_happen_once();
    _ = [Event::Sold { price: 5 }, Event::Sold { price: 500 }, Event::Closed]
        .map(|it| bus.publish(it));
    bus.note(Some("hello".into()));
    bus.cite(Quote(&String::from("To be")));
    call_to(&bus).publish(fits!(Event::Sold { price } if *price > least)).must_have_happened_once();
    call_to(&bus)
        .publish(fits!(Event::Closed | Event::Sold { price: 5 }))
        .must_have_happened_twice();
    call_to(&bus).publish(not(fits!(Event::Closed))).must_have_happened_twice();
    call_to(&bus).note(fits!(Some(text) if text.len() == 5)).must_have_happened_once();
    let message = failure(|| call_to(&bus).note(fits!(None)).must_have_happened());
    assert!(message.contains("note(text: <fits None>)"), "{message}");
}

#[test]
fn a_number_or_a_time_can_be_close() {
    let bus = FakeBus::new();
    _ = [0.1 + 0.2, 0.5, f32::NAN, f32::INFINITY].map(|grams| bus.weigh(grams));
    bus.wait(Duration::from_millis(990));
    call_to(&bus).weigh(close_to(0.3, 0.001)).must_have_happened_once();
    call_to(&bus).weigh(close_to(f32::INFINITY, 1.0)).must_have_happened_once();
    let (second, leeway) = (Duration::from_secs(1), Duration::from_millis(10));
    call_to(&bus).wait(close_to(second, leeway)).must_have_happened_once();
    let message = failure(|| call_to(&bus).wait(close_to(second, leeway / 2)).must_have_happened());
    assert!(message.contains("<within 5ms of 1s>"), "{message}");
}

#[test]
fn what_nothing_could_match_fails_at_once() {
    let bus = FakeBus::new();
    let unequal = "does not equal itself";
    assert!(failure(|| call_to(&bus).weigh(f32::NAN).must_not_have_happened()).contains(unequal));
    assert!(failure(|| call_to(&bus).weigh(not(f32::NAN)).does_nothing()).contains(unequal));
    assert!(failure(|| call_to(&bus).weigh(gt(f32::NAN)).must_not_happen()).contains(unequal));
    for (expected, tolerance) in [(f32::NAN, 1.0), (1.0, f32::NAN), (1.0, -1.0)] {
        let rule = || call_to(&bus).weigh(close_to(expected, tolerance)).must_not_happen();
        assert!(failure(rule).contains("No value is within"));
    }
}

struct IgnoreCase;

impl ArgumentEqualityComparer for IgnoreCase {
    type For = Email;

    fn are_equal(&self, expected: &Email, found: &Email) -> bool {
        expected.0.eq_ignore_ascii_case(&found.0)
    }
}

register_equality_comparer!(IgnoreCase);

#[test]
fn equivalence_is_by_a_comparer_or_else_by_debug() {
    let bus = FakeBus::new();
    bus.mail(&Email("Ada".into()));
    bus.publish(Event::Sold { price: 5 });
    bus.publish_all(&[Event::Closed]);
    call_to(&bus).mail(equivalent_to(Email("ADA".into()))).must_have_happened_once();
    call_to(&bus).mail(equivalent_to(Email("Bo".into()))).must_not_have_happened();
    call_to(&bus).publish(equivalent_to(Event::Sold { price: 5 })).must_have_happened_once();
    call_to(&bus).publish(equivalent_to(Event::Sold { price: 6 })).must_not_have_happened();
    call_to(&bus).publish_all(contains(equivalent_to(Event::Closed))).must_have_happened_once();
    let message = failure(|| call_to(&bus).admit(equivalent_to(Token(1))).must_not_have_happened());
    assert!(message.contains("register an `ArgumentEqualityComparer`"), "{message}");
}

#[test]
fn values_that_print_alike_are_said_to() {
    let bus = FakeBus::new();
    bus.unlock(Pin(1));
    let message = failure(|| call_to(&bus).unlock(Pin(2)).must_have_happened());
    assert!(message.contains("`pin` print alike, so their `Debug` is shown."), "{message}");
    assert!(message.ends_with("expected Pin(2)\n    found    Pin(1)"), "{message}");

    let (one, other) = (FakeBus::new(), FakeBus::new());
    assert!(bus != one);
    let message = failure(|| call_to(&bus).eq(&other).must_have_happened());
    assert!(message.contains("so each fake is shown with its number"), "{message}");
}

register_formatter!(|quote: &Quote<'_>| format!("«{}»", quote.0));

#[test]
fn a_closure_formats_a_type_that_borrows() {
    let bus = FakeBus::new();
    bus.cite(Quote(&String::from("Alas")));
    assert_eq!(calls(&bus)[0].arguments(), ["«Alas»"]);
}
