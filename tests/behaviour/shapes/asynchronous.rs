//! The shapes of async methods.

use std::time::Duration;

use fakegen_runtime::prelude::*;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

use crate::either_side::failure::payload;

#[tokio::test]
async fn async_cancel() {
    shape!(async_cancel);
    let (fake, stop) = (FakeSubject::new(), CancellationToken::new());
    assert_eq!(fake.fetch(stop.clone()).await.unwrap(), 0);
    stop.cancel();
    assert_eq!(fake.fetch(stop.clone()).await.unwrap_err().to_string(), "the call was cancelled");
    assert!(payload(|| fake.count(&stop)).is::<Cancelled>());
    call_to(&fake).count(any()).returns(4);
    assert_eq!(fake.count(&stop), 4);
    call_to(&fake).fetch(any()).must_have_happened_twice();
}

#[tokio::test]
async fn async_macro() {
    shape!(async_macro);
    let fake = FakeSubject::new();
    call_to(&fake).push(any()).returns_lazily(|frame| Ok(frame.0.len()));
    let mut object: Box<dyn Subject> = Box::new(fake.clone());
    let task = tokio::spawn(async move {
        object.put(&"cell").await;
        object.push(Frame(String::from("abc").as_bytes())).await
    });
    assert_eq!(task.await.unwrap().unwrap(), 3);
    call_to(&fake).push(any()).must_have_happened_once();
    assert_eq!(calls(&fake)[0].arguments(), ["\"cell\""]);
}

#[tokio::test]
async fn async_native() {
    shape!(async_native);
    let fake = FakeSubject::new();
    call_to(&fake).ask("why").returns_async(|_| async {
        tokio::task::yield_now().await;
        42
    });
    call_to(&fake).later(1).returns(Some("soon".into()));
    call_to(&fake).later(2).never_completes();
    assert_eq!(fake.ask("why").await, 42);
    assert_eq!(fake.later(1).await.as_deref(), Some("soon"));
    assert!(timeout(Duration::ZERO, fake.later(2)).await.is_err());

    // An `async fn` does nothing until it is polled. A plain `fn` is called at once.
    drop((fake.ask("unasked"), fake.later(3)));
    call_to(&fake).ask("unasked").must_not_have_happened();
    call_to(&fake).later(3).must_have_happened_once();
}
