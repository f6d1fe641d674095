//! Rules whose closures run once or change their state, and matchers that run only when needed.

use std::sync::mpsc;

use fakegen_runtime::prelude::*;
use subjects::mail::{Mailbox, Uplink};

use crate::fakes::{FakeMailbox, FakeUplink};

#[test]
fn a_closure_that_runs_once_gives_away_what_it_holds() {
    let (mailbox, (sender, receiver)) = (FakeMailbox::new(), mpsc::channel());
    call_to(&mailbox).fetch(any()).returns_ok(1);
    call_to(&mailbox).fetch(any()).returns_lazily_once(move |id| {
        { sender }.send(id).unwrap();
        Ok(id * 2)
    });

    assert_eq!([mailbox.fetch(4).unwrap(), mailbox.fetch(5).unwrap()], [8, 1]);
    assert_eq!(Vec::from_iter(receiver), [4]);
}

#[tokio::test]
async fn async_closures_change_their_state_or_run_once() {
    let (link, mut total, reason) = (FakeUplink::new(), 0, String::from("busy"));
    call_to(&link).send(any()).returns_async_mut(move |letter| {
        total += letter;
        async move { Err(std::io::Error::other(total.to_string())) }
    });
    call_to(&link)
        .reserve()
        .returns_async_once(move || async move { Err(std::io::Error::other(reason)) });

    _ = link.send(2).await;
    assert_eq!(link.send(3).await.unwrap_err().to_string(), "5");
    assert_eq!(link.reserve().await.unwrap_err().to_string(), "busy");
    assert!(link.reserve().await.is_ok());
}

#[test]
fn a_matcher_runs_only_if_its_expectation_could_get_the_call() {
    let mailbox = FakeMailbox::new();
    call_to(&mailbox).fetch(any()).returns_ok(1).must_happen_once();
    let second = |id: &u32| {
        assert_eq!(*id, 2);
        true
    };
    call_to(&mailbox).fetch(any()).when(second).returns_ok(2).must_happen_once();

    assert_eq!([mailbox.fetch(1).unwrap(), mailbox.fetch(2).unwrap()], [1, 2]);
}
