//! How customizations compete for a fixture's requests.

use fakegen_runtime::prelude::*;
use subjects::orders::{Checkout, Customer, Order};

use super::failure::assert_fails;

type Numbers = Box<dyn Iterator<Item = i32>>;

fn count(fixture: Fixture) -> usize {
    fixture.create::<Numbers>().count()
}

struct Age(u8);

impl Customization for Age {
    fn answer(&self, request: &Request) -> Option<Specimen> {
        request.answer(|_| self.0)
    }
}

struct Emails;

impl Customization for Emails {
    fn answer(&self, request: &Request) -> Option<Specimen> {
        request.field_name().filter(|name| *name == "email")?;
        request.answer(|fixture| format!("{}@example.org", fixture.create::<u8>()))
    }
}

struct Dummies;

impl Customization for Dummies {
    fn answer(&self, request: &Request) -> Option<Specimen> {
        request.dummy()
    }
}

struct NeverAsked;

impl Customization for NeverAsked {
    fn answer(&self, request: &Request) -> Option<Specimen> {
        panic!("asked for {}", request.type_name())
    }
}

#[test]
fn with_no_customization_a_sequence_is_an_error_that_names_both() {
    assert_fails(
        || count(Fixture::new()),
        &[
            "The fixture cannot make this:",
            "  Box<dyn Iterator<Item = i32>>, which is a trait object",
            "Add `.customize(Multiple)` for three items, or `.customize(AutoFake)` for a fake.",
        ],
    );
}

#[test]
fn multiple_gives_three_items() {
    let numbers: Numbers = Fixture::new().customize(Multiple).create();
    assert_eq!(numbers.collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn auto_fake_gives_an_empty_sequence() {
    assert_eq!(count(Fixture::new().customize(AutoFake)), 0);
}

#[test]
fn auto_fake_before_multiple_gives_an_empty_sequence() {
    assert_eq!(count(Fixture::new().customize(AutoFake).customize(Multiple)), 0);
}

#[test]
fn multiple_before_auto_fake_gives_three_items() {
    assert_eq!(count(Fixture::new().customize(Multiple).customize(AutoFake)), 3);
}

#[test]
fn a_composite_is_its_members_in_order() {
    assert_eq!(
        count(Fixture::new().customize(CompositeCustomization::new((Multiple, AutoFake)))),
        3
    );
    assert_eq!(
        count(Fixture::new().customize(CompositeCustomization::new((AutoFake, Multiple)))),
        0
    );
}

#[test]
fn auto_fake_answers_for_a_trait_object_in_a_field() {
    let checkout: Checkout = Fixture::new().customize(AutoFake).create();
    assert_eq!((checkout.payments.balance(), checkout.till), (0, 1));
    assert_fails(
        || Fixture::new().customize(Multiple).create::<Checkout>(),
        &[
            "The fixture cannot make this:",
            "  subjects::orders::Checkout",
            "  -> payments: Box<dyn subjects::orders::Payments>, which is a trait object",
            "Add `.customize(AutoFake)` for a fake.",
        ],
    );
}

#[test]
fn those_after_the_first_that_answers_are_never_asked() {
    assert_eq!(Fixture::new().customize(Age(40)).customize(NeverAsked).create::<u8>(), 40);
}

#[test]
fn requests_for_parts_start_again_from_the_top() {
    let order: Order = Fixture::new().customize(Age(40)).customize(Emails).create();
    assert_eq!((order.customer.age, &*order.customer.email), (40, "40@example.org"));
    assert!(order.customer.name.starts_with("name"));
}

#[test]
fn a_catch_all_hides_what_comes_after_it() {
    let fixture = Fixture::new().customize(Dummies).customize(Age(40));
    assert_eq!(fixture.create::<u8>(), 0);
    assert_eq!(fixture.create::<Customer>().name, "");
}

#[test]
fn a_fixed_type_comes_before_all_customizations() {
    let fixture = Fixture::new().customize(NeverAsked);
    fixture.inject(9_u8);
    assert_eq!(fixture.create::<u8>(), 9);
}

#[test]
fn explain_names_who_answers_and_who_is_hidden() {
    let both = CompositeCustomization::new((Age(1), Dummies));
    let fixture = Fixture::new().customize(Multiple).customize(both);
    assert_eq!(fixture.explain::<u8>(), "u8 is answered by Age, which hides Dummies.");
    fixture.inject(9_u8);
    assert_eq!(fixture.explain::<u8>(), "u8 is answered by `inject`, which hides Age, Dummies.");
}

#[test]
fn explain_leaves_the_fixture_as_it_was() {
    let fixture = Fixture::new();
    assert_eq!(
        fixture.explain::<u8>(),
        "u8 is answered by no customization, so the fixture makes it."
    );
    assert_eq!(fixture.create::<u8>(), 1);
}

#[test]
fn a_registration_that_asks_for_its_own_type_fails_and_does_not_overflow() {
    let fixture = Fixture::new();
    fixture.register(|fixture| fixture.create::<u8>() + 1);
    assert_fails(
        || fixture.create::<u8>(),
        &[
            "The fixture cannot make this:",
            "  u8, which a `register` or a customization asks for again while it answers",
            "Have it ask the fixture for other types only.",
        ],
    );
}
