//! The shapes of arguments and receivers.

use std::path::Path;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use fakegen_runtime::prelude::*;

#[test]
fn plain() {
    shape!(plain);
    let mut fake = FakeSubject::new();
    call_to(&fake).total("nail", 3).returns(30);
    assert_eq!([fake.total("nail", 3), fake.total("nail", 4)], [30, 0]);
    fake.restock(vec!["nail".into()]);
    call_to(&fake).restock(["nail"]).must_have_happened_once();
}

#[test]
fn arg_borrowing_struct() {
    shape!(arg_borrowing_struct);
    let fake = FakeSubject::new();
    call_to(&fake).flag(that(|part: &Excerpt| part.line.contains('!'))).returns(true);
    assert!(fake.flag(Excerpt { line: &String::from("stop!") }));
    assert!(!fake.flag(Excerpt { line: &String::from("go") }));
    call_to(&fake).flag(any()).must_have_happened_twice();
}

#[test]
fn arg_boxed_callback() {
    shape!(arg_boxed_callback);
    let (fake, callbacks) = (FakeSubject::new(), Captured::new());
    call_to(&fake).subscribe(&callbacks).does_nothing();
    let (sender, rings) = std::sync::mpsc::channel();
    fake.subscribe(Box::new(move |ring| sender.send(ring).unwrap()));
    callbacks.take_last()(3);
    assert_eq!(rings.try_recv(), Ok(3));
    call_to(&fake).subscribe(any()).must_have_happened_once();
}

#[test]
fn arg_closure() {
    shape!(arg_closure);
    let fake = FakeSubject::new();
    call_to(&fake).visit(any()).invokes(|each| ["a", "b"].into_iter().for_each(each));
    call_to(&fake).page(2, any()).invokes(|_, done| done(Ok(b"page")));
    let (mut visited, mut page) = (String::new(), None);
    fake.visit(|name| visited.push_str(name));
    fake.page(2, |result| page = result.ok().map(<[u8]>::to_vec));
    assert_eq!((visited, page), ("ab".into(), Some(b"page".to_vec())));
    call_to(&fake).page(2, any()).must_have_happened_once();
}

#[test]
fn arg_dyn() {
    shape!(arg_dyn);
    let fake = FakeSubject::new();
    call_to(&fake).show(any(), any()).invokes(|what, out| write!(out, "<{what}>").unwrap());
    call_to(&fake).bind(any()).returns_lazily(|params| params.len());
    let mut out = Vec::new();
    fake.show(&7, &mut out);
    assert_eq!(out, b"<7>");
    assert_eq!(fake.bind(&[&1, &"two"]), 2);
    call_to(&fake).bind(any()).must_have_happened_once();
    assert_eq!(calls(&fake)[1].arguments(), ["[1, \"two\"]"]);
}

#[test]
fn arg_impl() {
    shape!(arg_impl);
    let fake = FakeSubject::new();
    call_to(&fake).add_all(any()).returns_lazily(|items| items.map(u64::from).sum());
    call_to(&fake).open("a.txt", any()).returns_lazily(|_, label| label == "notes");
    assert_eq!(fake.add_all([1, 2, 3].iter().copied()), 6);
    assert!(fake.open(Path::new("a.txt"), "notes"));
    assert!(!fake.open(String::from("b.txt"), String::from("notes")));
    call_to(&fake).open("b.txt", "notes").must_have_happened_once();
}

#[test]
fn arg_many() {
    shape!(arg_many);
    let fake = FakeSubject::new();
    let wide = |last| call_to(&fake).wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, any(), gt(last));
    wide(13).returns_lazily(|a, _, _, _, _, _, _, _, _, _, _, _, m, n| a + m + n);
    assert_eq!(fake.wide(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14), 28);
    wide(13).must_have_happened_once();
    wide(14).must_not_have_happened();
}

#[test]
fn arg_nested_refs() {
    shape!(arg_nested_refs);
    let fake = FakeSubject::new();
    call_to(&fake)
        .ping(is_some(), any())
        .returns_lazily(|topic, tags| tags.contains(&topic.unwrap()));
    {
        let topic = String::from("news");
        assert!(fake.ping(Some(&topic), &["old", &topic]));
    }
    assert!(!fake.ping(None, &[]));
    call_to(&fake).ping(Some("news"), ["old", "news"]).must_have_happened_once();
    call_to(&fake).ping(None, is_empty()).must_have_happened_once();
}

#[test]
fn arg_opaque() {
    shape!(arg_opaque);
    let (fake, tickets) = (FakeSubject::new(), Captured::<Ticket>::new());
    fake.admit(Ticket(1), &Ticket(0));
    call_to(&fake).admit(that(|it: &Ticket| it.0 == 1), any()).must_have_happened_once();
    call_to(&fake).admit(&tickets, that(|spare: &Ticket| spare.0 == 9)).does_nothing();
    fake.admit(Ticket(2), &Ticket(9));
    assert_eq!(tickets.take_last().0, 2);
}

#[test]
fn arg_out() {
    shape!(arg_out);
    let mut fake = FakeSubject::new();
    call_to(&fake).fill(any(), any()).returns_lazily(|into, written| {
        into.fill(9);
        *written = into.len();
        true
    });
    let (mut buffer, mut written) = ([1, 2], 0);
    assert!(fake.fill(&mut buffer, &mut written));
    assert_eq!((buffer, written), ([9, 9], 2));
    call_to(&fake).fill([1, 2], 0).must_have_happened_once();
}

#[test]
fn arg_patterns() {
    shape!(arg_patterns);
    let fake = FakeSubject::new();
    call_to(&fake).r#move(1, 2, any()).returns(7);
    call_to(&fake).area(any()).calls_base_method();
    assert_eq!((fake.r#move(1, 2, 3), fake.area((4, 5))), (7, 20));
    call_to(&fake).area((4, 5)).must_have_happened_once();
}

#[test]
fn receivers() {
    shape!(receivers);
    let mut fake = FakeSubject::new();
    call_to(&fake).finish().returns(3);
    call_to(&fake).poll_drip(any()).returns(Poll::Pending).once();
    Arc::new(fake.clone()).launch();
    Rc::new(fake.clone()).share();
    assert_eq!(Box::new(fake.clone()).finish(), 3);
    fake.clone().abandon();
    let mut drip = || Pin::new(&mut fake).poll_drip(&mut Context::from_waker(Waker::noop()));
    assert_eq!([drip(), drip()], [Poll::Pending, Poll::Ready(0)]);
    let methods: Vec<_> = calls(&fake).iter().map(|call| call.method()).collect();
    assert_eq!(methods, ["launch", "share", "finish", "abandon", "poll_drip", "poll_drip"]);
}
