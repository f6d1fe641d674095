//! The values that a fixture makes with no customization, and the types that a test fixes.

use std::collections::HashSet;

use fakegen_runtime::prelude::*;
use subjects::defaults::{Formula, Ticket, Vault};
use subjects::orders::*;

use super::failure::assert_fails;
use crate::fakes::FakeOrders;

#[test]
fn numbers_are_distinct_and_not_zero() {
    let numbers: HashSet<u32> = Fixture::new().create_many(500).into_iter().collect();
    assert_eq!(numbers.len(), 500);
    assert!(!numbers.contains(&0));
}

#[test]
fn strings_begin_with_their_fields_name() {
    let [first, second]: [Customer; 2] = Fixture::new().create_many(2).try_into().unwrap();
    assert!(first.name.starts_with("name") && first.email.starts_with("email"), "{first:?}");
    assert_ne!(first.name, second.name);
}

#[test]
fn booleans_alternate_and_variants_cycle() {
    use Status::{Open, Paid, Shipped};
    let fixture = Fixture::new();
    assert_eq!(fixture.create_many::<bool>(3), [true, false, true]);
    assert_eq!(fixture.create_many::<Status>(4), [Open, Paid, Shipped, Open]);
}

#[test]
fn collections_have_three_items_and_options_one() {
    let order: Order = Fixture::new().create();
    assert_eq!([order.quantities.len(), order.extras.len()], [3, 3]);
    assert!(order.note.unwrap().starts_with("note"));
}

#[test]
fn a_constructor_gets_populated_arguments() {
    assert_eq!(Fixture::new().create::<Ticket>().parts(), (1, true));
}

#[test]
fn the_same_seed_gives_the_same_values() {
    let order = |seed| Fixture::with_seed(seed).create::<Order>();
    assert_eq!(order(7), order(7));
    assert_ne!(order(7), order(8));
}

#[test]
fn the_setting_types_gives_a_recipe() {
    assert!(Fixture::new().create::<Invoice>().reference.starts_with("reference"));
}

#[test]
fn inject_freeze_and_register_fix_a_type_wherever_it_stands() {
    let fixture = Fixture::new();
    fixture.inject(Status::Shipped);
    fixture.register(|fixture| 1000 + u64::from(fixture.create::<u8>()));
    let customer: Customer = fixture.freeze();

    let orders: Vec<Order> = fixture.create_many(2);
    for order in &orders {
        assert_eq!((order.status, &order.customer), (Status::Shipped, &customer));
        assert!(order.number > 1000);
    }
    assert_ne!(orders[0].number, orders[1].number);
}

#[test]
fn the_latest_fix_wins() {
    let fixture = Fixture::new();
    fixture.inject(10_u32).register(|_| 20_u32);
    assert_eq!(fixture.create::<u32>(), 20);
    fixture.inject(30_u32);
    assert_eq!(fixture.create::<u32>(), 30);
}

#[test]
fn a_recursive_type_ends_at_none_an_empty_collection_or_another_variant() {
    let category: Category = Fixture::new().create();
    assert!(category.name.starts_with("name"));
    assert_eq!((category.parent, category.children), (None, Vec::new()));
    assert!(matches!(Fixture::new().create(), Formula::Number(1..)));
}

#[test]
fn a_type_that_cannot_end_fails_with_its_path() {
    assert_fails(
        || Fixture::new().create::<Ouroboros>(),
        &[
            "The fixture cannot make this:",
            "  subjects::orders::Ouroboros",
            "  -> tail: Box<subjects::orders::Ouroboros>",
            "  -> subjects::orders::Ouroboros, which contains itself with no way to end",
            "Say how to make it:",
            "  fixture.register::<subjects::orders::Ouroboros>(|fixture| ..);",
        ],
    );
}

#[test]
fn try_create_gives_the_failure_as_an_error() {
    let error = Fixture::new().try_create::<Vault>().err().unwrap().to_string();
    assert_eq!(
        error.lines().collect::<Vec<_>>(),
        [
            "The fixture cannot make this:",
            "  subjects::defaults::Vault",
            "  -> secret: subjects::defaults::Secret, which has no `Default`, no `new`, and fields that are not public",
            "Say how to make it:",
            "  fixture.register::<subjects::defaults::Secret>(|fixture| ..);",
        ]
    );
}

#[test]
fn a_fake_can_answer_from_a_fixture() {
    let fixture = Fixture::new();
    let customer: Customer = fixture.freeze();
    let orders = FakeOrders::with(Options::new().fixture(&fixture));
    call_to(&orders).find(0).returns(None);

    assert_eq!(orders.customers().len(), 3);
    assert_eq!(orders.find(1).unwrap().customer, customer);
    assert_eq!(orders.find(0), None);
}
