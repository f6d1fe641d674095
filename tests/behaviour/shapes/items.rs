//! The shapes of whole traits and of how their items are declared.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;

use fakegen_runtime::prelude::*;

#[test]
fn attributes() {
    shape!(attributes);
    let fake = FakeSubject::new();
    call_to(&fake).secret().returns(1);
    call_to(&fake).legacy().returns(2);
    call_to(&fake).current().returns(3);
    #[expect(deprecated, reason = "only the call is deprecated, not its rule or the fake")]
    let legacy = fake.legacy();
    assert_eq!([fake.secret(), legacy, fake.current()], [1, 2, 3]);
    any_call_to(&fake).must_have_happened_times(3);
}

#[test]
fn cfg_methods() {
    shape!(cfg_methods);
    let fake = FakeSubject::new();
    call_to(&fake).port().returns(80);
    call_to(&fake).bytes_sent().returns(9);
    assert_eq!((fake.port(), fake.bytes_sent()), (80, 9));
    call_to(&fake).bytes_sent().must_have_happened_once();
    #[cfg(unix)]
    {
        call_to(&fake).descriptor().returns(3);
        assert_eq!(fake.descriptor(), 3);
    }
}

#[test]
fn from_macro() {
    shape!(from_macro);
    let fake = FakeSubject::new();
    assert_eq!(fake.subscribe().count(), 0);
    call_to(&fake).subscribe().returns(vec![Ok(1), Err("end".into())].into_iter());
    assert_eq!(fake.subscribe().collect::<Vec<_>>(), [Ok(1), Err("end".into())]);
    call_to(&fake).subscribe().must_have_happened_twice();
}

#[test]
fn inherent_dyn() {
    shape!(inherent_dyn);
    let fake = FakeSubject::new();
    call_to(&fake).value().returns(21);
    assert_eq!(<dyn Subject>::doubled(&fake), 42);
    call_to(&fake).value().must_have_happened_once();
}

#[test]
fn name_clashes() {
    shape!(name_clashes);
    let fake = FakeSubject::strict();
    call_to(&fake).new().returns(1);
    call_to(&fake).strict().returns(true);
    call_to(&fake).returns(any(), any()).returns(2);
    call_to(&fake).clone().returns("twin".into());
    assert_eq!((fake.new(), fake.strict(), fake.returns(Call, Option)), (1, true, 2));
    assert_eq!(Subject::clone(&fake), "twin");
    call_to(&Clone::clone(&fake)).clone().must_have_happened_once();
}

#[test]
fn not_send() {
    shape!(not_send);
    let (fake, script) = (FakeSubject::new(), Rc::new(RefCell::new(String::new())));
    call_to(&fake).script().returns(Rc::clone(&script));
    fake.script().borrow_mut().push_str("shared");
    assert_eq!(*script.borrow(), "shared");
    fake.adopt(Rc::new(4));
    call_to(&fake).adopt(Rc::new(4)).must_have_happened_once();
}

#[test]
fn private_paths() {
    shape!(private_paths);
    let (fake, (done, slips)) = (FakeSubject::new(), mpsc::channel());
    call_to(&fake).file(contains("tax"), any()).invokes(|_, done| done.send(Slip(5)).unwrap());
    let address = fake.file(HashMap::from([("tax".into(), [1].into())]), done).unwrap();
    assert!(address.lock().unwrap().is_unspecified());
    assert_eq!(slips.try_recv().unwrap().0, 5);
    call_to(&fake).file(not(is_empty()), any()).must_have_happened_once();
}

#[test]
fn properties() {
    shape!(properties);
    let mut fake = FakeSubject::new();
    call_to(&fake).get_price(3).returns(1);
    fake.set_address("Mews".into());
    fake.set_price(1, 50);
    assert_eq!(fake.address(), "Mews");
    assert_eq!([1, 2, 3].map(|sku| fake.get_price(sku)), [50, 0, 1]);
    call_to(&fake).set_price(1, 50).must_have_happened_once();
}

#[test]
fn provided() {
    shape!(provided);
    let fake = FakeSubject::new();
    call_to(&fake).millis().returns(5000);
    assert_eq!(fake.seconds(), 0);
    call_to(&fake).seconds().calls_base_method();
    assert_eq!(fake.seconds(), 5);
    call_to(&fake).seconds().must_have_happened_twice();
    call_to(&fake).millis().must_have_happened_once();
}

#[test]
fn statics() {
    shape!(statics);
    let (statics, opened) = (FakeSubject::statics(), FakeSubject::new());
    call_to(&statics).open(7).returns(opened.clone());
    call_to(&statics).edition().returns("first");
    assert_eq!(FakeSubject::open(7), opened);
    assert_ne!(FakeSubject::open(8), opened);
    assert_eq!(FakeSubject::edition(), "first");

    // Each test has a thread of its own, as this has.
    assert_eq!(thread::spawn(FakeSubject::edition).join().unwrap(), "");
    let entered = statics.clone();
    let own_thread = thread::spawn(move || {
        entered.enter();
        FakeSubject::edition()
    });
    assert_eq!(own_thread.join().unwrap(), "first");
    call_to(&statics).edition().must_have_happened_twice();
}

#[test]
fn unsafe_items() {
    shape!(unsafe_items);
    let (fake, mut byte) = (FakeSubject::new(), 0_u8);
    let at = &raw mut byte;
    call_to(&fake).poke(any(), 1).returns_lazily(|at, _| at.cast_const());
    // SAFETY: `at` is valid for one byte.
    let results = unsafe { [fake.poke(at, 1), fake.poke(at, 0)] };
    assert_eq!(results, [at.cast_const(), std::ptr::null()]);
    call_to(&fake).poke(at, 1).must_have_happened_once();
}
