//! The shapes with parameters and associated items.

use fakegen_runtime::prelude::*;

#[test]
fn assoc_consts() {
    shape!(assoc_consts);
    assert_eq!((FakeSubject::MAGIC, FakeSubject::NAME, FakeSubject::LIMIT), ([0, 0], "", 64));
    let fake = FakeSubject::new();
    call_to(&fake).ready().returns(true);
    assert!(fake.ready());
    call_to(&fake).ready().must_have_happened_once();
}

#[test]
fn assoc_generic() {
    shape!(assoc_generic);
    let mut fake = FakeSubject::new();
    call_to(&fake).pane().returns(Some(())).once();
    assert_eq!([fake.pane(), fake.pane()], [Some(()), None]);
    call_to(&fake).pane().must_have_happened_twice();
}

#[test]
fn assoc_types() {
    shape!(assoc_types);
    let fake = FakeSubject::new();
    let mut link: FakeLink = fake.dial().unwrap();
    link.close();
    call_to(&link).close().must_have_happened_once();
    call_to(&fake).dial().returns_err(std::io::Error::other("busy"));
    assert_eq!(fake.dial().unwrap_err().to_string(), "busy");
    call_to(&fake).dial().must_have_happened_twice();
}

#[test]
fn generic_const() {
    shape!(generic_const);
    let fake = FakeSubject::<3>::default();
    call_to(&fake).block([1; WIDTH]).returns([7, 8, 9]);
    assert_eq!([fake.block([1; WIDTH]), fake.block([2; WIDTH])], [[7, 8, 9], [0; 3]]);
    call_to(&fake).block([2; WIDTH]).must_have_happened_once();
}

#[test]
fn generic_lifetime() {
    shape!(generic_lifetime);
    fn outlive<'src>(subject: impl Subject<'src>) -> &'src str {
        subject.text()
    }
    let fake = FakeSubject::new();
    assert_eq!(outlive(fake.clone()), "");
    call_to(&fake).text().returns("source");
    assert_eq!(outlive(fake.clone()), "source");
    call_to(&fake).text().must_have_happened_twice();
}

#[test]
fn generic_method() {
    shape!(generic_method);
    let fake = FakeSubject::new();
    call_to(&fake).get::<u32>("k").returns(7);
    call_to(&fake).count::<String>().returns(2);
    assert_eq!((fake.get::<u32>("k"), fake.get::<u64>("k")), (7, 0));
    assert_eq!((fake.count::<String>(), fake.count::<u8>()), (2, 0));
    call_to(&fake).get::<u32>("k").must_have_happened_once();
    call_to(&fake).get::<bool>("k").must_not_have_happened();
}

#[test]
fn generic_method_borrowed() {
    shape!(generic_method_borrowed);
    let fake = FakeSubject::new();
    call_to(&fake).ingest(any()).returns_lazily(|from| from.read_to_end(&mut Vec::new()).unwrap());
    call_to(&fake).parse::<u16>("port").returns(Some(80));
    assert_eq!(fake.ingest(String::from("four").as_bytes()), 4);
    assert_eq!((fake.parse::<u16>("port"), fake.parse::<u8>("port")), (Some(80), None));
    call_to(&fake).parse::<u16>("port").must_have_happened_once();
}

#[test]
fn generic_trait() {
    shape!(generic_trait);
    let mut fake = FakeSubject::<u32>::default();
    call_to(&fake).get(1).returns(Some("one".into()));
    assert_eq!([fake.get(&1), fake.get(&2)], [Some(String::from("one")), None]);
    fake.put(3, "three".into());
    call_to(&fake).put(3, "three").must_have_happened_once();
    call_to(&fake).get(2).must_have_happened_once();

    let mut other = FakeSubject::<String, bool>::default();
    other.put("on".into(), true);
    call_to(&other).put("on", true).must_have_happened_once();
}
