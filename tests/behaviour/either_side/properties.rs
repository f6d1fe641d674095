//! Getters and setters that pair up.

use std::sync::Arc;

use fakegen_runtime::prelude::*;
use subjects::defaults::{Gadget, Thermostat};

use crate::fakes::{FakeGadget, FakeThermostat};

#[test]
fn a_getter_gives_what_was_last_set_and_both_are_recorded() {
    let mut thermostat = FakeThermostat::new();
    thermostat.set_target(18);
    thermostat.set_target(21);
    assert_eq!([thermostat.target(), thermostat.clone().target()], [21, 21]);
    call_to(&thermostat).set_target(any()).must_have_happened_twice();
    call_to(&thermostat).target().must_have_happened_twice();
}

#[test]
fn leading_arguments_are_an_index() {
    let thermostat = FakeThermostat::new();
    thermostat.set_room(1, "hall", 16);
    thermostat.set_room(2, "hall", 19);
    assert_eq!(thermostat.get_room(1, "hall"), 16);
    assert_eq!(thermostat.get_room(2, "hall"), 19);
    assert_eq!(thermostat.get_room(1, "attic"), 0);
}

#[test]
fn a_getter_lends_what_its_setter_owned() {
    let thermostat = FakeThermostat::new();
    thermostat.set_owner(Some("first".into()));
    let first = thermostat.owner();
    thermostat.set_owner(None);
    assert_eq!([first, thermostat.owner()], [Some("first"), None]);
}

#[test]
fn an_unset_getter_gives_the_same_dummy_each_time() {
    let thermostat = FakeThermostat::new();
    let sensor = thermostat.sensor();
    call_to(sensor.as_any().downcast_ref::<FakeGadget>().unwrap()).serial().returns(7);
    assert_eq!(thermostat.sensor().serial(), 7);

    let other: Arc<dyn Gadget> = Arc::new(FakeGadget::new());
    thermostat.set_sensor(Arc::clone(&other));
    assert!(Arc::ptr_eq(&thermostat.sensor(), &other));
}

#[test]
fn a_configured_getter_beats_the_stored_value() {
    let mut thermostat = FakeThermostat::new();
    call_to(&thermostat).target().returns(5).once();
    thermostat.set_target(21);
    assert_eq!([thermostat.target(), thermostat.target()], [5, 21]);
}

#[test]
fn a_configured_setter_stores_nothing() {
    let mut thermostat = FakeThermostat::new();
    thermostat.set_target(18);
    call_to(&thermostat).set_target(gt(30)).does_nothing();
    thermostat.set_target(99);
    assert_eq!(thermostat.target(), 18);
    call_to(&thermostat).set_target(99).must_have_happened_once();
}

#[test]
fn a_setter_of_another_type_makes_no_property() {
    let thermostat = FakeThermostat::new();
    thermostat.set_mode("eco");
    assert_eq!(thermostat.mode(), 0);
}

#[test]
fn reset_forgets_what_was_set() {
    let mut thermostat = FakeThermostat::new();
    thermostat.set_target(21);
    reset(&thermostat);
    assert_eq!(thermostat.target(), 0);
}
