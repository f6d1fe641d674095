//! Shapes in which two features meet that are each plain alone.

use fakegen_runtime::prelude::*;

#[test]
fn arg_closure_lifetime() {
    shape!(arg_closure_lifetime);
    let fake = FakeSubject::new();
    call_to(&fake).name_or(any()).returns_lazily(|fallback| fallback().len());
    call_to(&fake).count(any(), any()).returns(2);
    call_to(&fake).namer().returns_once(Some(Box::new(|| "named")));

    let word = String::from("word");
    assert_eq!(fake.name_or(|| &word), 4);
    assert_eq!(fake.count(&[&word], &|it| it.is_empty()), 2);
    assert_eq!(fake.namer().map(|it| it()), Some("named"));
    call_to(&fake).count(any(), any()).must_have_happened_once();
}

#[test]
fn arg_deref() {
    shape!(arg_deref);
    let real = FakeSubject::new();
    call_to(&real).weigh(3).returns(30);
    call_to(&real).fill(any()).invokes(|buffer| buffer.fill(7));
    let (fake, mut buffer) = (FakeSubject::wrapping(real), [0; 2]);

    fake.fill(&mut buffer[..]);
    assert_eq!((fake.weigh(std::rc::Rc::new(3)), buffer), (30, [7, 7]));
    call_to(&fake).weigh(3).must_have_happened_once();
}

#[test]
fn assoc_equated() {
    shape!(assoc_equated);
    let fake = FakeSubject::new();
    call_to(&fake).newest().returns(7_u64);
    call_to(&fake).has(7).returns(true);
    assert!(fake.has(fake.newest()));
    call_to(&fake).has(7).must_have_happened_once();
}

#[test]
fn assoc_from_blanket() {
    shape!(assoc_from_blanket);
    let (scale, load) = (FakeSubject::new().scale(), FakeMeasured::new());
    call_to(&scale).weigh(any()).returns_lazily(|load| load.amount() + 2);
    assert_eq!(scale.weigh(&load), 2);
    call_to(&load).amount().must_have_happened_once();
}

#[tokio::test]
async fn async_sync_future() {
    shape!(async_sync_future);
    let fake = FakeSubject::new();
    call_to(&fake).count().returns(2);
    call_to(&fake).double(any()).calls_base_method();
    assert_eq!((fake.count().await, fake.name().await, fake.double(2).await), (2, "", 4));
    call_to(&fake).count().must_have_happened_once();
}

#[test]
fn provided_impl_of_self() {
    shape!(provided_impl_of_self);
    let fake = FakeSubject::new();
    call_to(&fake).children().returns_lazily(|| vec![FakeSubject::new()]);
    assert_eq!(fake.children().count(), 1);
    call_to(&fake).children().must_have_happened_once();
}

#[test]
fn ret_borrowable_key() {
    shape!(ret_borrowable_key);
    let fake = FakeSubject::<String>::new();
    call_to(&fake).key::<str>("a").returns(Some("A".into()));
    assert_eq!((fake.key("a"), fake.key("b")), (Some(&"A".to_owned()), None));
    call_to(&fake).key::<str>(any()).must_have_happened_twice();
}

#[test]
#[should_panic = "Traced, which has no `Default`, no `new`, and a field under a `cfg`"]
fn a_gated_field_is_named_as_the_obstacle() {
    shape!(ret_generic_new);
    FakeSubject::new().traced();
}

#[test]
fn ret_defaulted_param() {
    shape!(ret_defaulted_param);
    let fake = FakeSubject::new();
    call_to(&fake).offset().returns_once(Offset(4));
    assert_eq!((fake.offset().0, fake.offset().0), (4, 0));
    call_to(&fake).offset().must_have_happened_twice();
}

#[test]
fn ret_dyn_unbounded() {
    shape!(ret_dyn_unbounded);
    let (fake, store) = (FakeSubject::<u8>::new(), FakeStore::<u8>::default());
    call_to(&fake).open().returns_once(Box::new(store.clone()));
    assert!(!fake.open().has(3));
    call_to(&store).has(3).must_have_happened_once();
}

#[test]
fn ret_generic_new() {
    shape!(ret_generic_new);
    let fake = FakeSubject::new();
    assert_eq!(fake.alarm().next_hour(), 1);
    call_to(&fake).alarm().must_have_happened_once();
}

#[test]
fn ret_unsized_projection() {
    shape!(ret_unsized_projection);
    let fake = FakeSubject::<String>::new();
    call_to(&fake).target().returns("text".into());
    call_to(&fake).holds(any()).returns_lazily(|target| target.is_empty());
    assert_eq!((fake.target(), fake.holds("")), ("text", true));
    call_to(&fake).holds(any()).must_have_happened_once();
}

#[test]
fn super_borrowed_item() {
    shape!(super_borrowed_item);
    fn drain<'a>(words: impl Subject<'a>) -> (&'a str, Vec<&'a str>) {
        (words.rest(), words.collect())
    }
    let fake = FakeSubject::new();
    call_to(&fake).rest().returns("a b");
    call_to(&fake).next().returns_sequence([Some("a"), Some("b")]);
    assert_eq!(drain(fake.clone()), ("a b", vec!["a", "b"]));
    call_to(&fake).next().must_have_happened_times(3);
}

#[test]
fn super_same_binder() {
    shape!(super_same_binder);
    let (fake, id) = (FakeSubject::new(), FakeDecode::new());
    call_to(&fake).id().returns(id.clone());
    assert_eq!((fake.id(), fake.field::<FakeDecode>("name")), (id, None));
    call_to(&fake).field::<FakeDecode>("name").must_have_happened_once();
}

#[test]
fn where_self_subtrait() {
    shape!(where_self_subtrait);
    let fake = FakeMappable::<u8, u16>::default();
    call_to(&fake).map_first::<u8>(any()).returns_lazily(|map| map(2));
    assert_eq!(fake.map_first(|item| item as u8 + 1), 3);
    call_to(&fake).map_first::<u8>(any()).must_have_happened_once();
}
