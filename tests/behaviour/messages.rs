//! The message of each kind of failed assertion, word for word.

use fakegen_runtime::prelude::*;
use subjects::library::{Card, Library};
use subjects::shapes::generic_method::Subject as _;
use subjects::shop::{CandyShop, Till};

use crate::either_side::failure::{assert_fails, failure};
use crate::fakes::{self, FakeCandyShop, FakeLibrary, FakeTill};

/// The lines of a failure from the one that starts so.
fn lines_from<R>(start: &str, work: impl FnOnce() -> R) -> Vec<String> {
    failure(work).lines().skip_while(|line| !line.starts_with(start)).map(Into::into).collect()
}

#[test]
fn each_expected_count_has_its_words() {
    let mut till = FakeTill::new();
    (0..4).for_each(|_| _ = till.ring(5));
    let expected = |times: fakegen_runtime::Times| {
        lines_from("Expected", || call_to(&till).ring(5).must_have_happened_times(times)).remove(0)
    };
    for (times, words) in [
        (0.into(), "never"),
        (1.into(), "exactly once"),
        (2.into(), "exactly twice"),
        ((5..).into(), "at least 5 times"),
        ((..3).into(), "at most twice"),
        ((1..=3).into(), "1 to 3 times"),
    ] {
        let line = format!("Expected to find it {words} but found it 4 times among the calls:");
        assert_eq!(expected(times), line);
    }
}

#[test]
fn repeats_collapse() {
    let mut till = FakeTill::new();
    [5, 5, 5, 7, 5, 5].into_iter().for_each(|pence| _ = till.ring(pence));
    assert_fails(
        || any_call_to(&till).must_not_have_happened(),
        &[
            "Assertion failed for the following call:",
            "  Any call made to the fake",
            "Expected to find it never but found it 6 times among the calls:",
            "  1-3: subjects::shop::Till::ring(pence: 5) 3 times",
            "  4: subjects::shop::Till::ring(pence: 7)",
            "  5-6: subjects::shop::Till::ring(pence: 5) twice",
        ],
    );
}

#[test]
fn with_no_match_it_names_the_nearest_call_and_the_argument_that_differs() {
    let shop = FakeCandyShop::new();
    shop.price("mint");
    shop.buy("gum", 1);
    shop.buy("mint", 3);
    assert_fails(
        || call_to(&shop).buy("mint", 2).must_have_happened_once(),
        &[
            "Assertion failed for the following call:",
            "  subjects::shop::CandyShop::buy(name: \"mint\", count: 2)",
            "Expected to find it exactly once but didn't find it among the calls:",
            "  1: subjects::shop::CandyShop::price(name: \"mint\")",
            "  2: subjects::shop::CandyShop::buy(name: \"gum\", count: 1)",
            "  3: subjects::shop::CandyShop::buy(name: \"mint\", count: 3)",
            "The nearest is call 3, where `count` differs:",
            "  count:",
            "    expected 2",
            "    found    3",
        ],
    );
}

#[test]
fn values_that_print_alike_are_shown_by_debug() {
    let library = FakeLibrary::new();
    let card = |number| Card { holder: "reader".into(), number };
    library.admit(&card(1));
    assert_eq!(
        lines_from("The nearest", || call_to(&library).admit(card(2)).must_have_happened()),
        [
            "The nearest is call 1, where `card` differs:",
            "  card:",
            "    expected Card { holder: \"reader\", number: 2 }",
            "    found    Card { holder: \"reader\", number: 1 }",
        ]
    );
}

#[test]
fn values_that_are_alike_even_by_debug_are_said_to_be_unequal() {
    let library = FakeLibrary::new();
    library.fine(f64::NAN);
    assert_eq!(
        lines_from("    exp", || call_to(&library).fine(f64::NAN).must_have_happened()),
        ["    expected NaN", "    found    NaN, which prints alike but is not equal"]
    );
}

#[test]
fn a_when_or_a_type_argument_can_be_what_differs() {
    let shop = FakeCandyShop::new();
    shop.price("mint");
    let empty = call_to(&shop).price(any()).when(|name| name.is_empty());
    assert_eq!(
        lines_from("The nearest", || empty.must_have_happened()),
        ["The nearest is call 1, for which the `when` does not hold."]
    );

    let fake = fakes::shapes::generic_method::FakeSubject::new();
    fake.count::<u8>();
    assert_eq!(
        lines_from("  1", || call_to(&fake).count::<String>().must_have_happened()),
        [
            "  1: subjects::shapes::generic_method::Subject::count::<u8>()",
            "The nearest is call 1, which has other type arguments.",
        ]
    );
}

#[test]
fn a_long_history_is_cut_around_the_call_that_matters() {
    let mut till = FakeTill::new();
    (1..=500).for_each(|pence| _ = till.ring(pence));
    let line = |n| format!("  {n}: subjects::shop::Till::ring(pence: {n})");
    let mut expected: Vec<_> = (1..=8).map(line).collect();
    expected.extend(["  ... 241 more calls".into(), line(250), "  ... 246 more calls".into()]);
    expected.extend((497..=500).map(line));
    assert_eq!(lines_from("  1:", || call_to(&till).ring(250).must_not_have_happened()), expected);
}

#[test]
fn a_long_value_is_cut_with_a_count() {
    let shop = FakeCandyShop::new();
    shop.price(&"é".repeat(150));
    shop.weigh(&[1000; 100]);
    let texts: Vec<_> = calls(&shop).iter().flat_map(|call| call.arguments()).collect();
    assert_eq!(texts[0], format!("\"{}\"... (100 more bytes)", "é".repeat(100)));
    assert_eq!(texts[1], format!("[{}... 66 more]", "1000, ".repeat(34)));
}

#[test]
fn long_values_are_shown_where_they_part() {
    let shop = FakeCandyShop::new();
    let text = |middle| format!("{0}{middle}{0}", "x".repeat(1000));
    let excerpt = |middle| format!("...{}{middle}{}...", "x".repeat(100), "x".repeat(99));
    shop.price(&text('A'));
    assert_eq!(
        lines_from("    exp", || call_to(&shop).price(text('B')).must_have_happened()),
        [format!("    expected {}", excerpt('B')), format!("    found    {}", excerpt('A'))]
    );
}

#[test]
fn control_characters_are_spelled_out() {
    let library = FakeLibrary::with(Options::new().named("a\nb"));
    library.admit(&Card { holder: "\x1b[2J\r\n\0\u{202e}".into(), number: 1 });
    assert_fails(
        || call_to(&library).admit(any()).must_not_have_happened(),
        &[
            "Assertion failed for the following call:",
            r"  subjects::library::Library::admit(card: <Ignored>) on a\nb",
            "Expected to find it never but found it once among the calls:",
            r"  1: subjects::library::Library::admit(card: \u{1b}[2J\r\n\u{0}\u{202e})",
        ],
    );
}
