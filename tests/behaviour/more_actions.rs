//! Actions that fail, keep state, return fakes or forget arguments, and builders of options.

use std::io::ErrorKind;
use std::sync::Arc;
use std::thread;

use fakegen_runtime::OptionsBuilder;
use fakegen_runtime::prelude::*;
use subjects::vault::{Bank, Builder, Folder, Gauge, Panel, Row, Vault};

use crate::either_side::failure::failure;
use crate::fakes::{FakeBank, FakeBuilder, FakeFolder, FakeGauge, FakePanel, FakeVault};

#[test]
fn an_error_can_last() {
    let vault = FakeVault::new();
    call_to(&vault).save(any()).fails_with(|| ErrorKind::TimedOut.into());
    assert!((0..5).all(|id| vault.save(id).unwrap_err().kind() == ErrorKind::TimedOut));
}

#[test]
fn a_limit_that_a_rule_cannot_honour_fails_in_either_order() {
    let vault = FakeVault::new();
    let error = || ErrorKind::TimedOut.into();
    let before = failure(|| call_to(&vault).save(1).times(3).returns_err(error()));
    assert_eq!(before, failure(|| call_to(&vault).save(1).returns_err(error()).times(3)));
    assert!(before.contains("has only 1 to give"));
}

#[test]
fn threads_take_turns_at_a_closure_with_state() {
    let (vault, mut total, mut seen) = (FakeVault::new(), 0, std::cell::Cell::new(0));
    call_to(&vault).load(any()).invokes_mut(move |_| *seen.get_mut() += 1).returns_lazily_mut(
        move |id| {
            total += id;
            total
        },
    );
    thread::scope(|scope| _ = [(); 4].map(|()| scope.spawn(|| [1; 50].map(|id| vault.load(id)))));
    assert_eq!(vault.load(0), 200);
}

#[test]
fn a_call_from_inside_such_a_closure_fails_and_does_not_hang() {
    let vault = FakeVault::new();
    let own = vault.clone();
    call_to(&vault).load(any()).returns_lazily_mut(move |id| if id > 0 { own.load(0) } else { 7 });
    assert!(failure(|| vault.load(1)).contains("came back to that same closure"));
    assert_eq!(vault.load(0), 7);
    reset(&vault);
}

#[test]
fn forgotten_arguments_are_let_go_whichever_rule_answers() {
    let (vault, value) = (FakeVault::new(), Arc::new(1));
    call_to(&vault).share(any()).forgets_arguments();
    call_to(&vault).share(Arc::new(1)).does_nothing().must_happen_once();
    vault.share(value.clone());
    assert_eq!(Arc::try_unwrap(value), Ok(1));
    assert_eq!(calls(&vault)[0].arguments(), ["<not kept>"]);
    let message = failure(|| call_to(&vault).share(Arc::new(1)).must_have_happened());
    assert!(message.contains("because of `forgets_arguments()`"), "{message}");
}

#[test]
fn a_chain_of_calls_can_stay_on_one_fake_which_is_still_dropped() {
    let mut builder = FakeBuilder::new();
    call_to(&builder).header(any()).returns_self().must_happen_times(3);
    call_to(&builder).boxed().returns_self();
    call_to(&builder).shared().returns_self();
    call_to(&builder).checked().returns_self();
    call_to(&builder).next().returns_self();
    call_to(&builder).status().returns(204);
    let chain = builder.header("a").header("b").boxed().shared().unwrap().checked().unwrap();
    assert_eq!(chain.next().status(), 204);
    drop(chain);
    assert!(failure(|| drop(builder)).contains("found it twice"));
}

#[test]
fn another_fake_can_be_returned_where_its_type_fits() {
    let (builder, other) = (FakeBuilder::new(), FakeBuilder::new());
    call_to(&other).status().returns(404);
    call_to(&builder).next().returns_fake(&other);
    call_to(&builder).shared().returns_fake(&other);
    assert_eq!([builder.next().status(), builder.shared().unwrap().status()], [404; 2]);
    assert!(
        failure(|| call_to(&builder).status().returns_self()).contains("its result is a `u16`")
    );
    failure(|| call_to(&builder).next().returns_fake(&FakeVault::new()));
}

#[test]
fn a_captured_in_an_assertion_gets_each_matching_call_once() {
    let (vault, sizes) = (FakeVault::new(), Captured::<u32>::new());
    vault.send("b", 1);
    call_to(&vault).send("b", &sizes).does_nothing();
    _ = [("a", 2), ("b", 3), ("b", 3)].map(|(to, size)| vault.send(to, size));
    call_to(&vault).send("b", &sizes).must_have_happened();
    call_to(&vault).send("b", &sizes).must_have_happened();
    assert_eq!(sizes.values(), [3, 3, 1]);

    let (vault, names) = (FakeVault::with(Options::new().without_arguments()), Captured::new());
    vault.send("a", 1);
    call_to(&vault).send(&names, any()).must_have_happened();
    assert!(failure(|| -> Vec<String> { names.values() }).contains("Put it in a rule"));
}

struct Gauges;

impl OptionsBuilder for Gauges {
    type For = FakeGauge;

    fn options(&self) -> Options {
        Options::new().strict().named("gauge")
    }

    fn configure(&self, gauge: &FakeGauge) {
        call_to(gauge).read().returns(FakeGauge::new().peak() + 7);
    }
}

register_options_builder!(Gauges);

#[test]
fn a_builder_sets_up_every_fake_of_its_type() {
    assert_eq!(FakePanel::new().gauge().read(), 7);
    let gauge = FakeGauge::with(Options::new().named("oil"));
    call_to(&gauge).read().returns(1);
    assert_eq!(gauge.read(), 1);
    assert!(failure(|| gauge.peak()).contains("peak() on oil"));
    reset(&gauge);
    assert_eq!(gauge.read(), 7);
}

struct Rows;

impl DummyFactory for Rows {
    type For = Row;

    fn create(&self) -> Row {
        Row { id: 7, ..dummy() }
    }
}

register_dummy_factory!(Rows);

#[test]
fn a_factory_can_start_from_the_dummy_that_its_type_would_have() {
    let Row { id, name } = FakeBank::new().row();
    assert_eq!((id, &*name), (7, ""));
}

#[test]
fn a_reference_to_self_can_be_to_this_fake_or_another() {
    let (mut folder, other) = (FakeFolder::new(), FakeFolder::new());
    call_to(&other).depth().returns(1);
    call_to(&folder).parent().returns_fake(&other);
    call_to(&folder).child("far").returns_fake(&other);
    assert_eq!(folder.parent().unwrap().depth(), 1);
    assert_eq!([folder.child("far").depth(), folder.child("near").depth()], [1, 0]);
    assert!(other.parent().is_none());
    call_to(&other).parent().returns_self();
    assert!(std::ptr::eq(other.parent().unwrap(), &other));
}

#[test]
fn a_provided_body_runs_behind_a_reference_to_a_pointer() {
    let folder = FakeFolder::new();
    call_to(&folder).depth().returns(10);
    call_to(&folder).deeper().calls_base_method();
    assert_eq!(Arc::new(folder).deeper(), 11);
}

#[test]
fn an_expected_list_of_texts_can_borrow() {
    let folder = FakeFolder::new();
    {
        let path = format!("{}.txt", 7);
        call_to(&folder).run(["add", path.as_str()]).must_happen_once();
        call_to(&folder).run(&[path.as_str()][..]).must_not_happen();
    }
    folder.run(&["add", "7.txt"]);
    call_to(&folder).run(vec!["add", &String::from("7.txt")]).must_have_happened_once();
    call_to(&folder).run(contains("add")).must_have_happened_once();
}
