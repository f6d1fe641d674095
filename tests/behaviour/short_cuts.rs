//! Numbers and texts are compared by their bytes, and a container is built and shared by what is
//! known of its item. Neither may show.

use std::rc::Rc;
use std::thread;

use fakegen_runtime::prelude::*;
use subjects::yard::{Aligned, Nothing, Wide, Yard};

use crate::either_side::failure::failure;
use crate::fakes::FakeYard;

type Mark = (u8, char, &'static str, &'static str, i64);

const FIRST: Mark = (1, 'a', "oak", "Ann", 5);
/// Each differs from `FIRST` in one argument: in its last byte, or in its length.
const OTHERS: [Mark; 8] = [
    (2, 'a', "oak", "Ann", 5),
    (1, '\u{10061}', "oak", "Ann", 5),
    (1, 'a', "oat", "Ann", 5),
    (1, 'a', "oaks", "Ann", 5),
    (1, 'a', "", "Ann", 5),
    (1, 'a', "oak", "Ana", 5),
    (1, 'a', "oak", "An", 5),
    (1, 'a', "oak", "Ann", 5 + (1 << 56)),
];

fn mark(yard: &FakeYard, (row, sign, name, owner, weight): Mark) -> u32 {
    yard.mark(row, sign, &String::from(name), owner.into(), &weight)
}

#[test]
fn a_rule_tells_apart_arguments_that_differ_in_one_byte() {
    let yard = FakeYard::new();
    call_to(&yard).mark(1, 'a', "oak", "Ann", 5).returns(7);
    call_to(&yard).mark(1, 'a', "", "Ann", 5).returns(8);
    assert_eq!(mark(&yard, FIRST), 7);
    assert_eq!(OTHERS.map(|other| mark(&yard, other)), [0, 0, 0, 0, 8, 0, 0, 0]);
}

#[test]
fn only_an_equal_call_is_recorded_as_a_repeat() {
    for other in OTHERS {
        let yard = FakeYard::new();
        for call in [FIRST, FIRST, other, other, other] {
            mark(&yard, call);
        }
        for ((row, sign, name, owner, weight), times) in [(FIRST, 2), (other, 3)] {
            call_to(&yard).mark(row, sign, name, owner, weight).must_have_happened_times(times);
        }
    }
}

#[test]
fn a_list_is_built_of_items_of_any_size_and_alignment() {
    let (yard, fixture) = (FakeYard::new(), Fixture::new());
    assert_eq!((yard.nothings(0).len(), yard.aligned(0).len(), yard.wide(0).len()), (0, 0, 0));
    assert_eq!(fixture.create::<Vec<Nothing>>(), [Nothing, Nothing, Nothing]);

    let mut aligned = fixture.create::<Vec<Aligned>>();
    assert_eq!((aligned.len(), aligned.as_ptr().addr() % 64), (3, 0));
    aligned.push(Aligned(0));
    assert_eq!(aligned.iter().map(|it| it.0 > 0).collect::<Vec<_>>(), [true, true, true, false]);

    let wide = fixture.create::<Vec<Wide>>();
    let mut texts: Vec<_> = wide.into_iter().flat_map(|it| [it.0, it.1]).collect();
    texts.sort();
    texts.dedup();
    assert_eq!(texts.len(), 6);
}

#[test]
fn a_container_goes_to_another_thread_only_if_its_item_can() {
    let yard = FakeYard::new();
    call_to(&yard).names(0).returns(vec![Some("oak".into())]);
    call_to(&yard).counted(0).returns(vec![Some(Rc::new(1))]);
    thread::scope(|scope| {
        scope.spawn(|| {
            assert_eq!(yard.names(0), [Some("oak".into())]);
            let message = failure(|| yard.counted(0));
            assert!(message.contains("belongs to another thread"), "{message}");
        });
    });
    assert_eq!(yard.counted(0), [Some(Rc::new(1))]);
}
