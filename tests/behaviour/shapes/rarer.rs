//! The shapes that published crates turned up.

use fakegen_runtime::prelude::*;

#[tokio::test]
async fn arg_async_closure() {
    shape!(arg_async_closure);
    let (fake, handlers) = (FakeSubject::new(), Captured::new());
    call_to(&fake).on_job(&handlers).does_nothing();
    call_to(&fake).retry(any()).returns(3);

    fake.on_job(|job| async move { job + 1 });
    assert_eq!(handlers.take_last()(1).await, 2);
    assert_eq!(fake.retry(|| async {}), 3);
    call_to(&fake).retry(any()).must_have_happened_once();
}

#[test]
fn arg_closure_of_self() {
    shape!(arg_closure_of_self);
    let real = FakeSubject::new();
    call_to(&real).depth().returns(2);
    let fake = FakeSubject::wrapping(real.clone());
    call_to(&fake).walk(any()).invokes(move |visit| _ = visit(&real, 7));

    let mut seen = Vec::new();
    fake.walk(|node, at| {
        seen.push((node.depth(), at));
        true
    });
    assert_eq!((seen, fake.depth()), (vec![(2, 7)], 2));
    call_to(&fake).walk(any()).must_have_happened_once();
}

#[test]
fn arg_impl_items() {
    shape!(arg_impl_items);
    let fake = FakeSubject::new();
    call_to(&fake).tag(any()).returns_lazily(|tags| tags.collect());
    assert_eq!(fake.tag(["a", "b"]), "ab");
    call_to(&fake).tag(any()).must_have_happened_once();
}

#[test]
fn assoc_cycle() {
    shape!(assoc_cycle);
    let (fake, child) = (FakeSubject::new(), FakeSubject::new());
    call_to(&fake).child().returns(child.clone());
    assert_eq!(fake.child(), child);
    assert_ne!(fake.home().root(), fake);
    call_to(&fake).home().must_have_happened_once();
}

#[tokio::test]
async fn assoc_future() {
    shape!(assoc_future);
    let mut fake = FakeSubject::<u8, String>::default();
    call_to(&fake).call(1).returns_err(std::io::Error::other("down"));
    assert_eq!(fake.call(1).await.unwrap_err().to_string(), "down");
    assert_eq!(fake.call(2).await.unwrap(), "");
    assert_eq!(fake.updates().item(), "");
    call_to(&fake).call(any()).must_have_happened_twice();
}

#[test]
fn assoc_in_supertrait() {
    shape!(assoc_in_supertrait);
    let fake = FakeSubject::new();
    call_to(&fake).offset("").returns(4);
    assert_eq!(fake.offset(&fake.mark()), 4);
    call_to(&fake).mark().must_have_happened_once();
}

#[test]
fn generic_entity() {
    shape!(generic_entity);
    let fake = FakeSubject::<Key, Order>::new();
    call_to(&fake).load(Key(1)).returns(Order(7));
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| first(&fake).0).join().unwrap()), 7);
    assert_eq!(fake.load(&Key(2)).0, 0);
    call_to(&fake).load(Key(1)).must_have_happened_once();
}

#[test]
fn assoc_pointer() {
    shape!(assoc_pointer);
    let fake = FakeSubject::new();
    call_to(&fake).share::<u8>(any()).returns_lazily(std::sync::Arc::new);
    assert_eq!((*fake.share(3_u8), *fake.own(3_u8)), (3, 0));
    call_to(&fake).own::<u8>(3).must_have_happened_once();
}

#[test]
fn generic_lifetime_and_type() {
    shape!(generic_lifetime_and_type);
    let real = FakeSubject::<u8>::new();
    call_to(&real).count().returns(4);
    let fake = FakeSubject::<u8>::wrapping(real);
    call_to(&fake).label(1).returns("one".into());
    assert_eq!((fake.label(1), fake.count()), ("one".into(), 4));
    call_to(&fake).label(1).must_have_happened_once();
}

#[test]
fn ret_impl_view() {
    shape!(ret_impl_view);
    let fake = FakeSubject::new();
    assert!(fake.rows().is_empty());
    assert_eq!((fake.scale()(3), fake.trim()(" a ")), (0, ""));

    call_to(&fake).rows().returns(vec![1, 2]);
    call_to(&fake).scale().returns(|it| it * 2);
    assert_eq!((fake.rows(), fake.scale()(3)), (vec![1, 2], 6));
    call_to(&fake).scale().must_have_happened_twice();
}

#[test]
fn generic_overlap() {
    shape!(generic_overlap);
    let fake = FakeSubject::new();
    call_to(&fake).source_u8_draw().returns(7);
    assert_eq!((Source::<u8>::draw(&fake), Source::<bool>::draw(&fake)), (7, false));
    call_to(&fake).source_bool_draw().must_have_happened_once();
}

#[test]
fn generic_private_default() {
    shape!(generic_private_default);
    let fake = FakeSubject::<u32>::new();
    call_to(&fake).extract(5).returns(9);
    assert_eq!(<_ as Subject<u32>>::extract(&fake, &5), 9);
    call_to(&fake).extract(5).must_have_happened_once();
}

#[test]
fn provided_where_self() {
    shape!(provided_where_self);
    struct Real;
    impl Subject for Real {
        fn size(&self) -> u8 {
            4
        }
    }
    let fake = FakeSubject::wrapping(Real);
    call_to(&fake).is_like(any()).returns(true);
    assert_eq!((fake.size(), fake.is_like(9)), (4, true));
    call_to(&fake).is_like(9).must_have_happened_once();
}

#[test]
fn ret_borrowing() {
    shape!(ret_borrowing);
    let mut fake = FakeSubject::new();
    call_to(&fake).title().returns("Emma".into());
    call_to(&fake).names().returns(vec!["a".into()]);
    call_to(&fake).pair().returns(("key".into(), Some(vec![1])));

    assert_eq!(fake.checked().unwrap().title(), "Emma");
    assert_eq!(*fake.state(), 0);
    assert_eq!(fake.names().collect::<Vec<_>>(), ["a"]);
    assert_eq!(fake.pair(), ("key", Some(&[1][..])));
    call_to(&fake).checked().must_have_happened_once();
}

#[test]
fn ret_recursive() {
    shape!(ret_recursive);
    let fake = FakeSubject::new();
    call_to(&fake).tree().returns_once(Box::new(Tree::Leaf(3)));
    assert!(matches!((*fake.tree(), *fake.tree()), (Tree::Leaf(3), Tree::Leaf(0))));
    call_to(&fake).tree().must_have_happened_twice();
}

#[test]
fn super_conditional() {
    shape!(super_conditional);
    let fake = FakeSubject::<u8>::default();
    call_to(&fake).padding().returns(2);
    assert_eq!((fake.padding(), fake.width()), (2, 0));
    assert_eq!(calls(&fake).len(), 1);
}

#[test]
fn super_copy() {
    shape!(super_copy);
    let (older, newer) = (FakeSubject::new(), FakeSubject::new());
    call_to(&older).doubled().calls_base_method();
    call_to(&older).add(any()).returns(newer);
    assert_eq!(older.doubled(), newer);
    assert!(older < newer);
    call_to(&older).add(older).must_have_happened_once();
}

#[test]
fn super_unsized_param() {
    shape!(super_unsized_param);
    let fake = FakeSubject::<u8>::new();
    call_to(&fake).index(1).returns("one".into());
    let subject: &dyn Subject<u8> = &fake;
    assert_eq!((&subject[1], &subject[2]), ("one", ""));
    call_to(&fake).index(2).must_have_happened_once();
}
