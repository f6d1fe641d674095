//! Tests as a user of the first release wrote them.

use std::future::Future;
use std::io::Write;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use fakegen_runtime::prelude::*;

use crate::format_1::*;
use crate::*;

fn ready<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("the future waits"),
    }
}

struct NameFormatter;

impl ArgumentValueFormatter for NameFormatter {
    type For = dyn Named;

    fn format(&self, named: &dyn Named) -> String {
        format!("<{}>", named.name())
    }
}

register_formatter!(NameFormatter);

#[test]
fn rules_answer_and_calls_are_recorded() {
    let (library, title) = (FakeLibrary::new(), Title("Emma".into()));
    let book = Fixture::new().create::<Book>();
    call_to(&library).find(&title, Some("new")).returns(Some(book.clone()));
    call_to(&library).head(any()).returns_lazily(|text| &text[..1]);

    assert_eq!(library.find(&title, Some("new")), Some(book));
    assert_eq!(library.head("abc"), "a");
    library.log(7, ());
    call_to(&library).find(any(), is_some()).must_have_happened_once();
    assert_eq!(calls(&library)[0].arguments(), ["<Emma>", "Some(<NEW>)"]);
    assert_eq!(calls(&library)[2].arguments(), ["7", "()"]);
}

#[test]
fn unconfigured_calls_have_their_defaults() {
    let mut library = FakeLibrary::new();
    library.set_note(Some("closed"));
    *library.visits() += 1;
    library.write_all(b"all of it").unwrap();

    assert_eq!(
        library.first(),
        Book { title: Title(String::new()), tags: [].into(), code: [0; 2] }
    );
    assert_eq!((library.note(), library.motto()), (Some("closed"), ""));
    assert_eq!((*library.visits(), library.owner().name()), (1, String::new()));
    assert_eq!((library.staff().count(), library.numbers().count()), (0, 0));
    assert!(!library.on_loan()(1));
    assert!(library.count(&Stop(true)).is_err());
    assert_eq!((ready(library.fetch(1)), ready(library.later())), (0, 0));
}

#[test]
fn a_sender_is_not_kept() {
    let (library, (sender, receiver)) = (FakeLibrary::new(), std::sync::mpsc::channel());
    library.shelve(&FakeShelved::new(), sender);
    assert!(receiver.recv().is_err());
}

#[test]
fn provided_bodies_and_wrapped_objects_run() {
    let inner = FakeLibrary::new();
    call_to(&inner).name().returns("here".into());
    call_to(&inner).motto().returns("read".into());
    call_to(&inner).fetch(1).returns(2);
    let library = FakeLibrary::wrapping(inner);
    call_to(&library).greeting(any()).calls_base_method();

    assert_eq!(library.greeting(|_| ()), "hello from here");
    assert_eq!((library.motto(), ready(library.fetch(1))), ("read", 2));

    let (older, newer) = (FakeRank::new(), FakeRank::new());
    call_to(&older).best(any()).calls_base_method();
    assert_eq!(older.best(newer), newer);
}

#[test]
fn generic_fakes_and_methods_work() {
    let store = FakeStore::<u8, String>::default();
    call_to(&store).get(1).returns(Some("one".into()));
    call_to(&store).parse::<u16>("80").returns(80);
    call_to(&store).size::<u8>().returns(1);
    call_to(&FakeStore::<u8>::statics()).version().returns(3);

    assert_eq!(store.get(&1).as_deref(), Some("one"));
    assert_eq!((store.parse::<u16>("80"), store.size::<u8>(), store.size::<u16>()), (80, 1, 0));
    assert_eq!((store.updates().item(), ready(store.save())), (String::new(), false));
    assert_eq!(FakeStore::<u8>::version(), 3);
}
