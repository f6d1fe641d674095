//! Random rules, expectations, orders and calls, against a plain model of what should happen.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fakegen_runtime::prelude::*;
use subjects::vault::Vault;

use crate::either_side::random::Random;
use crate::fakes::FakeVault;

/// A rule or, with a count, an expectation.
#[derive(Clone, Copy, Debug)]
struct Line {
    fake: usize,
    /// None for any.
    id: Option<u32>,
    answer: Option<u32>,
    uses_left: Option<usize>,
    count: Option<(usize, usize)>,
    is_in_order: bool,
    counted: usize,
    is_reported: bool,
    is_reset: bool,
}

#[derive(Default)]
struct Model {
    lines: Vec<Line>,
    has_failed: [bool; 2],
    calls: Vec<(usize, u32)>,
}

impl Line {
    fn random(random: &mut Random, answer: u32) -> Self {
        let mut below = |end| random.below(end) as usize;
        let least = below(3);
        let count = [None, Some((least, least)), Some((least, least + 2))][below(3)];
        let answer = (count.is_none() || below(2) == 0).then_some(answer);
        Self {
            fake: below(2),
            id: [None, Some(0), Some(1)][below(3)],
            answer,
            uses_left: answer.and([None, Some(1), Some(2)][below(3)]),
            count,
            is_in_order: count.is_some() && below(2) == 0,
            counted: 0,
            is_reported: false,
            is_reset: false,
        }
    }

    fn write(self, fake: &FakeVault, order: &CallOrder) {
        let mut call =
            self.id.map_or_else(|| call_to(fake).load(any()), |id| call_to(fake).load(id));
        if let Some(answer) = self.answer {
            call = call.returns(answer);
        }
        if let Some(uses) = self.uses_left {
            call = call.times(uses);
        }
        let expected = self.count.map(|(least, most)| call.must_happen_times(least..=most));
        expected.filter(|_| self.is_in_order).map(|it| it.in_order(order));
    }

    fn is_short(self) -> bool {
        !self.is_reset && self.count.is_some_and(|(least, _)| self.counted < least)
    }

    fn take_answer(&mut self) -> Option<u32> {
        let answer = self.answer.filter(|_| self.uses_left != Some(0))?;
        self.uses_left = self.uses_left.map(|uses| uses - 1);
        Some(answer)
    }
}

impl Model {
    /// None if the call fails. The second fake is strict.
    fn call(&mut self, fake: usize, id: u32) -> Option<u32> {
        self.calls.push((fake, id));
        let answer = self.answer(fake, id);
        self.has_failed[fake] |= answer.is_none();
        answer
    }

    fn answer(&mut self, fake: usize, id: u32) -> Option<u32> {
        let lines = &mut self.lines;
        let matches =
            |it: &Line| !it.is_reset && it.fake == fake && it.id.is_none_or(|it| it == id);
        let is_expected = lines.iter().any(|it| matches(it) && it.count.is_some());
        if is_expected {
            let has_room = |it: &Line| it.count.is_some_and(|(_, most)| it.counted < most);
            let at = (lines.iter().position(|it| matches(it) && it.is_short()))
                .or_else(|| lines.iter().position(|it| matches(it) && has_room(it)))?;
            let is_early = lines[..at].iter().any(|it| it.is_in_order && it.is_short());
            let is_late =
                lines[at + 1..].iter().any(|it| it.is_in_order && !it.is_reset && it.counted > 0);
            if lines[at].is_in_order && (is_early || is_late) {
                return None;
            }
            lines[at].counted += 1;
            if let Some(answer) = lines[at].take_answer() {
                return Some(answer);
            }
        }
        let mut rules = lines.iter_mut().rev().filter(|it| matches(it) && it.count.is_none());
        rules.find_map(Line::take_answer).or((is_expected || fake == 0).then_some(0))
    }

    fn verifies(&mut self, fake: usize) -> bool {
        let mut passes = !std::mem::take(&mut self.has_failed[fake]);
        for line in self.lines.iter_mut().filter(|it| it.fake == fake && it.is_short()) {
            passes &= std::mem::replace(&mut line.is_reported, true);
        }
        passes
    }

    fn reset(&mut self, fake: usize) {
        self.lines.iter_mut().for_each(|it| it.is_reset |= it.fake == fake);
        self.calls.retain(|it| it.0 != fake);
        self.has_failed[fake] = false;
    }
}

fn attempt<R>(work: impl FnOnce() -> R) -> Option<R> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// Plays one random test, and gives how many of its calls were answered and how many failed.
fn play(seed: u64) -> [usize; 2] {
    let (mut random, mut model, order) = (Random(seed), Model::default(), CallOrder::new());
    let (fakes, mut outcomes) = ([FakeVault::new(), FakeVault::strict()], [0; 2]);
    for step in 1..=30 {
        let (fake, id) = (random.below(2) as usize, random.below(3));
        let context = format!("seed {seed}, step {step}: {:#?}", model.lines);
        match random.below(20) {
            0..6 => {
                let line = Line::random(&mut random, step);
                line.write(&fakes[line.fake], &order);
                model.lines.push(line);
            }
            6 => assert_eq!(
                attempt(|| verify(&fakes[fake])).is_some(),
                model.verifies(fake),
                "{context}"
            ),
            7 => {
                reset(&fakes[fake]);
                model.reset(fake);
            }
            8 => {
                let count = model.calls.iter().filter(|it| **it == (fake, id)).count();
                call_to(&fakes[fake]).load(id).must_have_happened_times(count);
            }
            _ => {
                let answer = attempt(|| fakes[fake].load(id));
                assert_eq!(answer, model.call(fake, id), "{context}");
                outcomes[usize::from(answer.is_none())] += 1;
            }
        }
    }
    for (at, fake) in fakes.into_iter().enumerate() {
        assert_eq!(attempt(|| drop(fake)).is_some(), model.verifies(at), "seed {seed}, at the end");
    }
    outcomes
}

#[test]
fn fakes_do_as_the_model_says() {
    let all: Vec<_> = (0..150).map(play).collect();
    let [answered, failed] = [0, 1].map(|kind| all.iter().map(|it| it[kind]).sum::<usize>());
    assert!(answered > 500 && failed > 500, "{answered} answered and {failed} failed");
}
