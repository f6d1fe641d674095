//! What can stand in an argument's place.

use std::path::Path;

use fakegen_runtime::prelude::*;
use subjects::shop::{CandyShop, Voucher};

use crate::either_side::failure::{assert_fails, failure};
use crate::fakes::FakeCandyShop;

/// Asserts that a constraint matches the first argument and not the second, and how it prints.
macro_rules! tells_apart {
    ($method:ident($constraint:expr): $admitted:expr, $refused:expr, $text:expr) => {{
        let shop = FakeCandyShop::new();
        let _ = shop.$method($refused);
        call_to(&shop).$method($constraint).must_not_have_happened();
        let message = failure(|| call_to(&shop).$method($constraint).must_have_happened());
        let asserted = message.lines().nth(1).unwrap();
        assert_eq!(asserted.split_once(": ").unwrap().1.strip_suffix(')'), Some($text));
        let _ = shop.$method($admitted);
        call_to(&shop).$method($constraint).must_have_happened_once();
    }};
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| name.to_string()).collect()
}

#[test]
fn a_plain_value_is_compared_for_equality() {
    tells_apart!(receipt(7): 7, 8, "7");
    tells_apart!(discount(None): None, Some(5), "None");
    tells_apart!(discount(Some(5)): Some(5), Some(6), "Some(5)");
    tells_apart!(weigh([1, 2]): &[1, 2], &[2, 1], "[1, 2]");
}

#[test]
fn a_literal_serves_for_every_kind_of_text() {
    tells_apart!(price("mint"): "mint", "fudge", "\"mint\"");
    tells_apart!(price(String::from("mint")): "mint", "fudge", "\"mint\"");
    tells_apart!(rename("mint"): "mint".into(), "fudge".into(), "\"mint\"");
    tells_apart!(stock(["a"]): names(&["a"]), names(&["b"]), "[\"a\"]");
    tells_apart!(export("a.csv"): Path::new("a.csv"), Path::new("b.csv"), "\"a.csv\"");
}

#[test]
fn any_and_that_ask_nothing_of_the_type() {
    tells_apart!(redeem(that(|it: &Voucher| it.0 > 5)): Voucher(6), Voucher(5), "<Predicate>");
    let shop = FakeCandyShop::new();
    call_to(&shop).redeem(any()).returns(4);
    assert_eq!(shop.redeem(Voucher(1)), 4);
}

#[test]
fn not_turns_a_value_or_a_constraint_round() {
    tells_apart!(price(not("mint")): "fudge", "mint", "<not \"mint\">");
    tells_apart!(price(not(is_empty())): "fudge", "", "<not <is empty>>");
}

#[test]
fn comparisons_hold_at_their_bounds() {
    tells_apart!(receipt(gt(5)): 6, 5, "<greater than 5>");
    tells_apart!(receipt(ge(5)): 5, 4, "<at least 5>");
    tells_apart!(receipt(lt(5)): 4, 5, "<less than 5>");
    tells_apart!(receipt(le(5)): 5, 6, "<at most 5>");
}

#[test]
fn contains_looks_in_texts_and_collections() {
    tells_apart!(price(contains("in")): "mint", "fudge", "<contains \"in\">");
    tells_apart!(stock(contains("a")): names(&["b", "a"]), names(&["ab"]), "<contains \"a\">");
    tells_apart!(weigh(contains(gt(5))): &[1, 6], &[5], "<contains <greater than 5>>");
}

#[test]
fn starts_with_and_ends_with_look_at_texts_paths_and_lists() {
    tells_apart!(price(starts_with("mi")): "mint", "semi", "<starts with \"mi\">");
    tells_apart!(rename(ends_with("mi")): "semi".into(), "mint".into(), "<ends with \"mi\">");
    tells_apart!(weigh(starts_with([1])): &[1, 2], &[2, 1], "<starts with [1]>");
    tells_apart!(export(ends_with("b")): Path::new("a/b"), Path::new("ab"), "<ends with \"b\">");
}

#[test]
fn emptiness_and_presence_have_constraints() {
    tells_apart!(weigh(is_empty()): &[], &[1], "<is empty>");
    tells_apart!(discount(is_some()): Some(0), None, "<is some>");
    tells_apart!(discount(is_none()): None, Some(0), "<is none>");
}

#[test]
fn same_elements_ignores_order_and_counts_repeats() {
    tells_apart!(weigh(same_elements_as([1, 1, 2])): &[2, 1, 1], &[1, 2, 2], "<same elements as [1, 1, 2]>");
}

#[test]
fn when_tests_all_arguments_together() {
    let shop = FakeCandyShop::new();
    call_to(&shop)
        .buy(any(), gt(1))
        .when(|name, count| name.len() == *count as usize)
        .returns(true);
    assert_eq!([shop.buy("ab", 2), shop.buy("ab", 3), shop.buy("a", 1)], [true, false, false]);
    call_to(&shop)
        .buy(any(), any())
        .when(|name, count| name == "ab" && *count > 2)
        .must_have_happened_once();
}

#[test]
fn captured_keeps_the_values_of_the_calls_that_its_rule_answered() {
    let (shop, names) = (FakeCandyShop::new(), Captured::new());
    call_to(&shop).buy(&names, gt(0)).returns(true);
    call_to(&shop).buy("gum", any()).returns(false);
    for (name, count) in [("mint", 1), ("toffee", 0), ("gum", 1), ("fudge", 2)] {
        shop.buy(name, count);
    }
    assert_eq!(names.values(), ["mint", "fudge"]);
    assert_eq!(names.last(), "fudge");
}

#[test]
fn captured_takes_a_value_that_is_not_clone() {
    let (shop, vouchers) = (FakeCandyShop::new(), Captured::<Voucher>::new());
    call_to(&shop).redeem(&vouchers).returns(1);
    shop.redeem(Voucher(9));
    assert_eq!(vouchers.take_last().0, 9);
    assert_fails(
        || vouchers.take_last(),
        &["Nothing was captured: no call has been answered by a rule with this `Captured`. \
           A rule needs an action, such as `does_nothing()`"],
    );
}
