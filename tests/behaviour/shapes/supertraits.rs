//! The shapes of supertraits.

use std::collections::HashSet;
use std::error::Error;
use std::io::{Read, Seek, Write};

use fakegen_runtime::prelude::*;

#[test]
fn super_blanket() {
    shape!(super_blanket);
    let fake = FakeSubject::new();
    call_to(&fake).as_ref().returns("quiet".into());
    call_to(&fake).rank().returns(2);
    assert_eq!((fake.label(), fake.rank()), ("QUIET".into(), 2));
    call_to(&fake).as_ref().must_have_happened_once();
}

#[test]
fn super_chain() {
    shape!(super_chain);
    let fake = FakeSubject::new();
    call_to(&fake).name().returns("anvil".into());
    call_to(&fake).price().returns(90);
    call_to(&fake).weight().returns(0.5);
    let object: &dyn Subject = &fake;
    assert_eq!((object.name(), object.price(), object.weight()), ("anvil".into(), 90, 0.5));
    call_to(&fake).name().must_have_happened_once();
    assert_eq!(calls(&fake)[0].to_string(), "subjects::shapes::super_chain::Named::name()");
}

#[test]
fn super_clone() {
    shape!(super_clone);
    fn enrol_with_a_clone(subject: &impl Subject) -> bool {
        let clone = subject.clone();
        std::thread::spawn(move || clone.enrol("pupil".into())).join().unwrap()
    }
    let fake = FakeSubject::new();
    call_to(&fake).enrol("pupil").returns(true);
    assert!(enrol_with_a_clone(&fake));
    call_to(&fake).enrol("pupil").must_have_happened_once();
}

#[test]
fn super_diamond() {
    shape!(super_diamond);
    let fake = FakeSubject::new();
    call_to(&fake).open().returns(true);
    call_to(&fake).take().returns(7);
    let (inlet, outlet): (&dyn Inlet, &dyn Outlet) = (&fake, &fake);
    assert!(inlet.open() && outlet.open());
    outlet.give(inlet.take());
    call_to(&fake).open().must_have_happened_twice();
    call_to(&fake).give(7).must_have_happened_once();
}

#[test]
fn super_error() {
    shape!(super_error);
    let fake = FakeSubject::new();
    call_to(&fake).to_string().returns("out of paper".into());
    call_to(&fake).retryable().returns(true);
    let error: Box<dyn Error + Send + Sync> = fake.clone().into();
    assert_eq!(error.to_string(), "out of paper");
    assert!(error.source().is_none());
    assert!(error.downcast_ref::<FakeSubject>().unwrap().retryable());
    call_to(&fake).retryable().must_have_happened_once();
}

#[test]
fn super_from_str() {
    shape!(super_from_str);
    let (statics, parsed) = (FakeSubject::statics(), FakeSubject::new());
    call_to(&parsed).aisle().returns(4);
    call_to(&statics).from_str("A4").returns_ok(parsed);
    let aisle = |text: &str| text.parse::<FakeSubject>().unwrap().aisle();
    assert_eq!([aisle("A4"), aisle("B1")], [4, 0]);
    call_to(&statics).from_str("B1").must_have_happened_once();
}

#[test]
fn super_generic_twice() {
    shape!(super_generic_twice);
    let fake = FakeSubject::new();
    call_to(&fake).source_u16_draw().returns(7);
    call_to(&fake).source_string_draw().returns("seven".into());
    assert_eq!(Source::<u16>::draw(&fake), 7);
    call_to(&fake).source_string_draw().must_not_have_happened();
    assert_eq!(Source::<String>::draw(&fake), "seven");
    call_to(&fake).source_u16_draw().must_have_happened_once();
}

#[test]
fn super_io() {
    shape!(super_io);
    let mut fake = FakeSubject::new();
    fake.write_all(b"all of it").unwrap();
    assert_eq!(fake.read_to_end(&mut Vec::new()).unwrap(), 0);
    call_to(&fake).write(b"all of it").must_have_happened_once();

    call_to(&fake).read(any()).returns_lazily(|buffer| (&b"text"[..]).read(buffer)).once();
    call_to(&fake).seek(any()).returns_ok(4);
    call_to(&fake).path().returns("a.txt".into());
    assert_eq!(std::io::read_to_string(&mut fake).unwrap(), "text");
    assert_eq!((fake.stream_position().unwrap(), fake.path()), (4, "a.txt".into()));
}

#[test]
fn super_iterator() {
    shape!(super_iterator);
    let mut fake = FakeSubject::new();
    assert_eq!(fake.by_ref().count(), 0);
    call_to(&fake).next().returns_sequence([Some(1), Some(2)]);
    fake.rewind();
    assert_eq!(fake.by_ref().collect::<Vec<_>>(), [1, 2]);
    call_to(&fake).rewind().must_have_happened_once();
    call_to(&fake).next().must_have_happened_times(4);
}

#[test]
#[allow(clippy::mutable_key_type, reason = "a fake hashes by identity, which never changes")]
fn super_object_members() {
    shape!(super_object_members);
    let fake = FakeSubject::new();
    call_to(&fake).id().returns(1);
    let set = HashSet::from([fake.clone(), fake.clone(), FakeSubject::new()]);
    assert_eq!((set.len(), set.get(&fake).unwrap().id()), (2, 1));
    let text = "Faked subjects::shapes::super_object_members::Subject";
    assert_eq!([format!("{fake}"), format!("{fake:?}")], [text; 2]);
    call_to(&fake).id().must_have_happened_once();
}

#[test]
fn super_same_method() {
    shape!(super_same_method);
    let fake = FakeSubject::new();
    call_to(&fake).oven_level().returns(7);
    call_to(&fake).tank_level().returns(0.5);
    assert_eq!(Oven::level(&fake), 7);
    call_to(&fake).tank_level().must_not_have_happened();
    assert_eq!(Tank::level(&fake), 0.5);
    call_to(&fake).oven_level().must_have_happened_once();
}

#[test]
fn super_where() {
    shape!(super_where);
    let fake = FakeSubject::new();
    call_to(&fake).id().returns(7);
    call_to(&fake).label().returns("seven".into());
    let object: &dyn Subject = &fake;
    assert_eq!((object.id(), object.label()), (7, "seven".into()));
    call_to(&fake).id().must_have_happened_once();
}
