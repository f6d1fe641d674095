//! Unconfigured calls that are given a cancelled token.

use std::io;

use fakegen_runtime::prelude::*;
use subjects::jobs::{Downloader, Stop, Worker};
use tokio_util::sync::CancellationToken;

use super::failure::payload;
use crate::fakes::{FakeDownloader, FakeWorker};

fn cancelled() -> CancellationToken {
    let token = CancellationToken::new();
    token.cancel();
    token
}

fn is_cancelled<T>(result: io::Result<T>) -> bool {
    result.is_err_and(|error| error.downcast::<Cancelled>().is_ok())
}

#[test]
fn a_live_token_changes_nothing() {
    let worker = FakeWorker::new();
    assert_eq!(worker.read(&CancellationToken::new()).unwrap(), 0);
    assert_eq!(worker.count(CancellationToken::new()), 0);
}

#[test]
fn an_error_that_can_say_so_is_returned_and_the_call_recorded() {
    let worker = FakeWorker::new();
    assert!(is_cancelled(worker.read(&cancelled())));
    assert!(worker.parse(cancelled()).unwrap_err().is::<Cancelled>());
    any_call_to(&worker).must_have_happened_twice();
}

#[test]
fn any_other_method_panics_with_cancelled() {
    let worker = FakeWorker::new();
    assert!(payload(|| worker.count(cancelled())).is::<Cancelled>());
    assert!(payload(|| worker.check(&cancelled())).is::<Cancelled>());
}

#[test]
fn a_configured_type_is_a_token() {
    let worker = FakeWorker::new();
    assert!(worker.sweep(&Stop(false)).is_ok());
    assert!(is_cancelled(worker.sweep(&Stop(true))));
}

#[test]
fn a_matching_rule_wins_over_the_token() {
    let worker = FakeWorker::new();
    call_to(&worker).read(any()).returns_ok(3).once();
    assert_eq!(worker.read(&cancelled()).unwrap(), 3);
    assert!(is_cancelled(worker.read(&cancelled())));
}

#[tokio::test]
async fn an_async_method_looks_at_the_token_when_it_is_awaited() {
    let (downloader, worker) = (FakeDownloader::new(), FakeWorker::new());
    let token = CancellationToken::new();
    let (fetch, later) = (downloader.fetch(&token), worker.later(token.clone()));
    token.cancel();
    assert!(is_cancelled(fetch.await));
    assert!(is_cancelled(later.await));
}

#[tokio::test]
async fn an_async_method_panics_when_it_is_awaited() {
    let downloader = FakeDownloader::new();
    drop(downloader.size(cancelled()));
    let task = tokio::spawn(async move { downloader.size(cancelled()).await });
    assert!(task.await.unwrap_err().into_panic().is::<Cancelled>());
}
