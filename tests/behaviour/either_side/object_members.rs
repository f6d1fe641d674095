//! `PartialEq`, `Hash`, `Debug` and `Display`, which every fake has.

use std::hash::{BuildHasher, RandomState};

use fakegen_runtime::prelude::*;
use subjects::depot::Bin;

use super::failure::assert_fails;
use crate::fakes::{FakeBin, FakeCandyShop};

#[test]
fn equality_and_hash_go_by_identity() {
    let (shop, other, hasher) = (FakeCandyShop::new(), FakeCandyShop::new(), RandomState::new());
    assert_eq!(shop, shop.clone());
    assert_ne!(shop, other);
    assert_eq!(hasher.hash_one(&shop), hasher.hash_one(shop.clone()));
    assert_ne!(hasher.hash_one(&shop), hasher.hash_one(&other));
}

#[test]
fn a_fake_prints_as_its_trait_or_its_name() {
    let (shop, named) = (FakeCandyShop::new(), FakeCandyShop::with(Options::new().named("corner")));
    assert_eq!([format!("{shop}"), format!("{shop:?}")], ["Faked subjects::shop::CandyShop"; 2]);
    assert_eq!([format!("{named}"), format!("{named:?}")], ["corner"; 2]);
}

#[test]
fn each_can_be_configured_and_asserted_on() {
    let (shop, other, hasher) = (FakeCandyShop::new(), FakeCandyShop::new(), RandomState::new());
    call_to(&shop).to_string().returns("shown".into());
    call_to(&shop).debug().returns("debugged".into());
    call_to(&shop).eq(&other).returns(true);
    call_to(&shop).hash().returns(7);

    assert_eq!(format!("{shop} {shop:?}"), "shown debugged");
    assert!(shop == other && shop != FakeCandyShop::new());
    assert_eq!(hasher.hash_one(&shop), hasher.hash_one(7_u64));
    call_to(&shop).to_string().must_have_happened_once();
    call_to(&shop).eq(any()).must_have_happened_twice();
}

#[test]
fn strictness_and_any_call_to_leave_them_alone() {
    let shop = FakeCandyShop::strict();
    assert_eq!(shop.to_string(), "Faked subjects::shop::CandyShop");
    any_call_to(&shop).panics("not for object members");
    assert_eq!(shop, shop.clone());
    any_call_to(&shop).must_not_have_happened();
    verify(&shop);
}

#[test]
fn printing_a_fake_in_a_failure_records_nothing() {
    let (bin, shop) = (FakeBin::<FakeCandyShop>::default(), FakeCandyShop::new());
    bin.put(shop.clone());
    assert_fails(
        || call_to(&bin).put(any()).must_not_have_happened(),
        &[
            "Assertion failed for the following call:",
            "  subjects::depot::Bin::put(item: <Ignored>)",
            "Expected to find it never but found it once among the calls:",
            "  1: subjects::depot::Bin::put(item: Faked subjects::shop::CandyShop)",
        ],
    );
    assert!(calls(&shop).is_empty());
}

register_type!(FakeCandyShop);
