//! Very many calls, indexes and nested values. Each test would take hours, or overflow its stack,
//! if the cost of a step grew with the steps before it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fakegen_runtime::prelude::*;
use subjects::vault::{Account, Builder, Grid, Sheet, Square};

use crate::fakes::{FakeBuilder, FakeGrid, FakeSheet};

#[test]
fn a_long_chain_of_nested_fakes_is_dropped() {
    let builder = FakeBuilder::new();
    let last = (0..50_000).fold(&builder as &dyn Builder, |node, _| node.next());
    assert_eq!(last.status(), 0);
}

#[test]
fn so_is_one_that_rules_hold_together() {
    let token = Arc::new(());
    let (first, held) = (FakeBuilder::new(), token.clone());
    call_to(&first).status().invokes(move || _ = &held);
    drop((0..50_000).fold(first, |next, _| {
        let node = FakeBuilder::new();
        call_to(&node).next().returns_fake(&next);
        node
    }));
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_property_can_have_very_many_indexes() {
    let sheet = FakeSheet::new();
    (0..100_000).for_each(|at| sheet.set_cell(at, at + 1));
    assert!((0..100_000).all(|at| sheet.cell(at) == at + 1));
}

#[test]
fn so_can_one_whose_index_has_no_hash() {
    let grid = FakeGrid::new();
    (0..50_000).for_each(|at| grid.set_piece(Square(at, 1), at));
    assert_eq!([grid.piece(Square(7, 1)), grid.piece(Square(7, 2))], [7, 0]);
}

#[test]
fn a_repeated_call_is_stored_once_and_counted_exactly() {
    let (sheet, other) = (FakeSheet::new(), FakeSheet::new());
    (0..1000).for_each(|_| _ = sheet.is_ready(3, "a"));
    other.cell(0);
    sheet.is_ready(3, "a");
    sheet.is_ready(3, "b");
    let polled = |times| call_to(&sheet).is_ready(3, "a").must_have_happened_times(times);
    polled(1001..=1001);
    polled(1000..=1001).then(call_to(&other).cell(0).must_have_happened()).then(polled(1..=1001));
    assert_eq!(calls(&sheet).len(), 1002);

    // Calls of other tests break up a run, but not one in two.
    static LOOKS: AtomicUsize = AtomicUsize::new(0);
    let counting = that(|_: &u8| LOOKS.fetch_add(1, Ordering::Relaxed) < usize::MAX);
    call_to(&sheet).is_ready(counting, any()).must_have_happened_times(1002);
    assert!(LOOKS.load(Ordering::Relaxed) <= 503, "{LOOKS:?}");
}

#[test]
fn a_fixture_of_densely_linked_types_ends_with_empty_collections() {
    let account = Fixture::new().create::<Account>();
    assert_eq!([account.branches.len(), account.wires.len()], [3, 3]);
    assert_eq!([account.branches[0].cards.len(), account.wires[2].cards.len()], [3, 0]);
}
