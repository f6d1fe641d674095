//! Wrapped calls whose arguments or futures borrow.

use std::future::Future;
use std::rc::Rc;

use fakegen_runtime::prelude::*;
use subjects::dispatcher::{Dispatcher, Hook, Sending};

use crate::fakes::FakeDispatcher;

/// Counts a call as soon as it is made, and not when its future is polled.
#[derive(Default)]
struct Depot(usize);

impl Dispatcher for Depot {
    fn sent(&mut self) -> usize {
        self.0
    }

    fn submit(&mut self, id: u32) -> Sending<'static> {
        self.0 += 1;
        Box::pin(async move { format!("#{id}") })
    }

    fn send(&mut self, address: &str) -> Sending<'_> {
        let address = address.to_owned();
        Box::pin(async move { self.resend(&address).await })
    }

    fn resend<'a>(&'a mut self, address: &'a str) -> Sending<'a> {
        self.0 += 1;
        Box::pin(async move {
            tokio::task::yield_now().await;
            format!("{} to {address}", self.0)
        })
    }

    fn locate(&self, address: impl AsRef<str>) -> impl Future<Output = String> {
        let found = address.as_ref().to_uppercase();
        async move { found + address.as_ref() }
    }

    fn subscribe<'a>(&self, hook: impl Fn() -> String + 'a, hooks: &mut Vec<Hook<'a>>) {
        hooks.push(Box::new(hook));
    }
}

#[tokio::test]
async fn a_static_future_leaves_the_object_free() {
    let mut fake = FakeDispatcher::wrapping(Depot::default());
    let (first, second) = (fake.submit(1), fake.submit(2));
    assert_eq!(fake.sent(), 2);
    assert_eq!([second.await, tokio::spawn(first).await.unwrap()], ["#2", "#1"]);
}

#[test]
fn the_object_is_called_even_if_the_future_is_never_polled() {
    let mut fake = FakeDispatcher::wrapping(Depot::default());
    drop(fake.resend("Leeds"));
    assert_eq!(fake.sent(), 1);
}

#[tokio::test]
async fn a_future_can_outlive_an_argument_that_it_does_not_borrow() {
    let mut fake = FakeDispatcher::wrapping(Depot::default());
    let sending = fake.send(&String::from("York"));
    assert_eq!(sending.await, "1 to York");
    call_to(&fake).send("York").must_have_happened_once();
}

#[tokio::test]
async fn a_future_that_holds_its_arguments_waits_for_the_object() {
    let mut fake = FakeDispatcher::wrapping(Depot::default());
    let mut clone = fake.clone();
    let (second, first) = {
        let first = fake.resend("Hull");
        (clone.resend("Bath"), first)
    };
    assert_eq!(tokio::join!(second, first), ("2 to Bath".into(), "1 to Hull".into()));
}

#[tokio::test]
async fn a_generic_argument_lasts_as_long_as_the_future() {
    let fake = FakeDispatcher::wrapping(Depot::default());
    let address: Rc<str> = "ely".into();
    let locating = fake.locate(Rc::clone(&address));
    assert_eq!(Rc::strong_count(&address), 2);
    assert_eq!(locating.await, "ELYely");
    assert_eq!(Rc::strong_count(&address), 1);
}

#[test]
fn a_closure_that_the_object_stores_lasts_as_long_as_its_place() {
    let (fake, mut hooks) = (FakeDispatcher::wrapping(Depot::default()), Vec::new());
    let name: Rc<str> = "Ann".into();
    let captured = Rc::clone(&name);
    fake.subscribe(move || captured.to_string(), &mut hooks);
    assert_eq!((hooks[0](), Rc::strong_count(&name)), ("Ann".into(), 2));
    drop(hooks);
    assert_eq!(Rc::strong_count(&name), 1);
}

#[tokio::test]
async fn a_rule_answers_ahead_of_the_object() {
    let mut fake = FakeDispatcher::wrapping(Depot::default());
    call_to(&fake).submit(7).returns("held".into());
    call_to(&fake).locate("Rye").returns("Sussex".into());
    assert_eq!([fake.submit(7).await, fake.locate("Rye").await], ["held", "Sussex"]);
    assert_eq!(fake.sent(), 0);
}
