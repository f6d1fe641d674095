//! Which rule answers a call, and for how long.

use fakegen_runtime::prelude::*;
use subjects::shop::{CandyShop, Till};

use crate::either_side::failure::assert_fails;
use crate::either_side::random::Random;
use crate::fakes::{FakeCandyShop, FakeTill};

fn prices<const N: usize>(shop: &FakeCandyShop) -> [u32; N] {
    [(); N].map(|()| shop.price("mint"))
}

#[test]
fn the_newest_rule_answers_however_general_it_is() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price("mint").returns(1);
    call_to(&shop).price(any()).returns(2);
    assert_eq!(prices(&shop), [2, 2]);
}

#[test]
fn a_rule_that_is_used_up_gives_way_to_older_ones() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price(any()).returns(3).times(3);
    call_to(&shop).price(any()).returns(2).twice();
    call_to(&shop).price(any()).returns(1).once();
    call_to(&shop).price(any()).returns(9).times(0);
    assert_eq!(prices(&shop), [1, 2, 2, 3, 3, 3, 0]);
}

#[test]
fn then_plays_in_written_order() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price(any()).returns(1).twice().then().returns(2).then().returns(3);
    assert_eq!(prices(&shop), [1, 1, 2, 3, 3]);
}

#[test]
fn a_limit_with_no_action_does_not_pass_for_an_assertion() {
    let message = [
        "`once`, `twice` and `times` limit a rule's action, and this rule has none.",
        "To check a count, call `must_have_happened_times(..)` or `must_not_have_happened()` after the calls.",
    ];
    let shop = FakeCandyShop::new();
    shop.price("mint");
    assert_fails(|| call_to(&shop).price(any()).times(2).must_have_happened(), &message);
    assert_fails(|| drop(call_to(&shop).price(any()).times(0)), &message);
}

#[test]
fn a_limit_cannot_exceed_the_values_that_there_are() {
    assert_fails(
        || call_to(&FakeCandyShop::new()).price(any()).returns_once(1).twice(),
        &[
            "A rule is to answer 2 times, and has only 1 to give.",
            "For an answer that repeats, use `returns_lazily`, or `returns` if it is `Clone`.",
        ],
    );
}

#[test]
fn an_assertion_is_no_rule() {
    let shop = FakeCandyShop::new();
    call_to(&shop).price(any()).returns(1);
    call_to(&shop).price(any()).must_not_have_happened();
    assert_eq!(prices(&shop), [1]);
}

/// A rule as a plain list: its answers in order, then one for ever or none.
struct ModelRule {
    admits: Box<dyn Fn(u32) -> bool>,
    answers: Vec<u32>,
    for_ever: Option<u32>,
}

fn model_answer(rules: &mut [ModelRule], pence: u32) -> u32 {
    let mut matching = rules.iter_mut().rev().filter(|rule| (rule.admits)(pence));
    let answer = matching.find_map(|rule| match rule.answers.is_empty() {
        true => rule.for_ever,
        false => Some(rule.answers.remove(0)),
    });
    answer.unwrap_or(0)
}

fn add_rule(till: &FakeTill, random: &mut Random, value: u32) -> ModelRule {
    let bound = random.below(4);
    let (call, admits): (_, Box<dyn Fn(u32) -> bool>) = match random.below(4) {
        0 => (call_to(till).ring(any()), Box::new(|_| true)),
        1 => (call_to(till).ring(gt(bound)), Box::new(move |it| it > bound)),
        2 => (call_to(till).ring(not(bound)), Box::new(move |it| it != bound)),
        _ => (call_to(till).ring(bound), Box::new(move |it| it == bound)),
    };
    let uses = random.below(4) as usize;
    let (_, answers, for_ever) = match random.below(4) {
        0 => (call.returns(value), vec![], Some(value)),
        1 => (call.returns(value).times(uses), vec![value; uses], None),
        2 => (call.returns_sequence([value, value + 1]), vec![value, value + 1], None),
        _ => {
            let rule = call.returns(value).times(uses).then().returns(value + 1);
            (rule, vec![value; uses], Some(value + 1))
        }
    };
    ModelRule { admits, answers, for_ever }
}

#[test]
fn any_mix_of_rules_and_calls_answers_as_the_model_does() {
    for seed in 0..200 {
        let (mut random, mut till) = (Random(seed), FakeTill::new());
        let (mut rules, mut rung) = (Vec::new(), Vec::new());
        for step in 1..=60 {
            match random.below(30) {
                0 => {
                    reset(&till);
                    (rules, rung) = (Vec::new(), Vec::new());
                }
                1..8 => rules.push(add_rule(&till, &mut random, step * 10)),
                _ => {
                    let pence = random.below(4);
                    rung.push(pence);
                    let expected = model_answer(&mut rules, pence);
                    assert_eq!(till.ring(pence), expected, "seed {seed}, step {step}");
                }
            }
        }
        call_to(&till).ring(2).must_have_happened_times(rung.iter().filter(|it| **it == 2).count());
    }
}
