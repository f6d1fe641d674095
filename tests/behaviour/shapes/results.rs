//! The shapes of results.

use std::path::Path;

use fakegen_runtime::prelude::*;

use crate::either_side::failure::assert_fails;

#[test]
fn ret_fake() {
    shape!(ret_fake);
    let (fake, cursor) = (FakeSubject::new(), FakeCursor::new());
    fake.cursor().owner().cursor().owner();
    call_to(&fake).cursor().must_have_happened_once();
    call_to(&fake).cursor().returns_once(Box::new(cursor.clone()));
    fake.cursor().owner();
    call_to(&cursor).owner().must_have_happened_once();
}

#[test]
fn ret_from_arg() {
    shape!(ret_from_arg);
    let (fake, text) = (FakeSubject::new(), String::from("head and tail"));
    assert_eq!(fake.head(&text), "");
    call_to(&fake).head(any()).returns_lazily(|text| &text[..4]);
    call_to(&fake).head("").returns("none");
    assert!(std::ptr::eq(fake.head(&text), &text[..4]));
    assert_eq!(fake.head(""), "none");
    call_to(&fake).head("head and tail").must_have_happened_twice();
}

#[test]
fn ret_impl() {
    shape!(ret_impl);
    let fake = FakeSubject::new();
    assert_eq!((fake.ids().count(), fake.caption().to_string()), (0, String::new()));
    call_to(&fake).ids().returns(vec![1, 2]);
    call_to(&fake).caption().returns("two".into());
    assert_eq!((fake.ids().sum::<u32>(), fake.caption().to_string()), (3, "two".into()));
    call_to(&fake).ids().must_have_happened_twice();
}

#[test]
fn ret_nested_ref() {
    shape!(ret_nested_ref);
    let fake = FakeSubject::new();
    assert_eq!(
        (fake.nickname(), fake.home().unwrap(), fake.aliases()),
        (None, Path::new(""), vec![])
    );
    call_to(&fake).nickname().returns(Some("nick".into()));
    call_to(&fake).home().returns_ok("/home".into());
    call_to(&fake).home().returns_err(std::io::Error::other("homeless"));
    call_to(&fake).aliases().returns(vec!["a".into(), "b".into()]);
    assert_eq!(fake.nickname(), Some("nick"));
    assert_eq!(fake.home().unwrap_err().to_string(), "homeless");
    assert_eq!(fake.home().unwrap(), Path::new("/home"));
    assert_eq!(fake.aliases(), ["a", "b"]);
    call_to(&fake).home().must_have_happened_times(3);
}

#[test]
fn ret_never() {
    shape!(ret_never);
    let fake = FakeSubject::new();
    assert_fails(
        || fake.impossible(),
        &[
            "subjects::shapes::ret_never::Subject::impossible cannot return, so it has no default behaviour.",
            "Configure the call:",
            "  call_to(&fake).impossible().panics(\"..\");",
        ],
    );
    call_to(&fake).blow("fuse").panics("bang");
    assert_fails(|| fake.blow("fuse"), &["bang"]);
    call_to(&fake).blow("fuse").must_have_happened_once();
}

#[test]
fn ret_no_default() {
    shape!(ret_no_default);
    let fake = FakeSubject::new();
    let Point { x, label } = fake.point();
    assert_eq!((x, &*label, fake.account().unwrap().id()), (0, "", 0));
    assert!(matches!(fake.mode(), Mode::Idle));
    call_to(&fake).account().returns_once(Ok(Account::new(7)));
    assert_eq!(fake.account().unwrap().id(), 7);
    call_to(&fake).account().must_have_happened_twice();
}

#[test]
fn ret_ref() {
    shape!(ret_ref);
    let mut fake = FakeSubject::new();
    assert_eq!((fake.name(), fake.bytes()), ("", &[][..]));
    call_to(&fake).name().returns("lent".into());
    call_to(&fake).bytes().returns(vec![1, 2]);
    call_to(&fake).counter().returns(5);
    assert_eq!((fake.name(), fake.bytes()), ("lent", &[1, 2][..]));
    *fake.counter() += 1;
    assert_eq!(*fake.counter(), 6);
    call_to(&fake).counter().must_have_happened_twice();
}

#[test]
fn ret_self() {
    shape!(ret_self);
    let (mut fake, other) = (FakeSubject::new(), FakeSubject::new());
    fake.salted(true).salted(false).clone().doubled().salted(true);
    let methods: Vec<_> = calls(&fake).iter().map(|call| call.method()).collect();
    assert_eq!(methods, ["salted", "salted", "doubled", "salted"]);
    call_to(&fake).salted(true).must_have_happened_twice();
    call_to(&fake).doubled().returns(other.clone());
    assert_eq!(fake.doubled(), other);
}
