//! Sweeps that fail or cancel each call in turn.

use std::collections::VecDeque;
use std::task::Poll;
use std::{io, thread};

use fakegen_runtime::faults::{cancel_at_each_call, fail_each_call, fail_each_call_async};
use fakegen_runtime::prelude::*;
use subjects::mail::{Franking, Mailbox, Postcode, Uplink};

use crate::either_side::failure::failure;
use crate::fakes::{FakeFranking, FakeMailbox, FakePostcode, FakeUplink};

fn findings<T>(code: impl Fn(&dyn Mailbox) -> io::Result<T>) -> String {
    failure(|| drop(fail_each_call(|| code(&FakeMailbox::new()))))
}

fn moves_a_letter(mailbox: &dyn Mailbox) -> io::Result<()> {
    mailbox.store(mailbox.fetch(1)?)?;
    mailbox.store(9).inspect_err(|_| mailbox.undo())
}

#[test]
fn a_strict_and_ordered_test_is_swept_unchanged() {
    let mut runs = 0;
    let report = fail_each_call(|| {
        runs += 1;
        let (mailbox, order) = (FakeMailbox::strict(), CallOrder::new());
        call_to(&mailbox).fetch(1).returns_once(Ok(7)).must_happen_once().in_order(&order);
        call_to(&mailbox).store(any()).must_happen_twice().in_order(&order);
        let result = moves_a_letter(&mailbox);
        verify(&mailbox);
        result
    });
    assert_eq!((report.calls_failed(), runs, report.not_tried().len()), (3, 7, 0));
}

#[test]
fn each_swallowed_error_is_shown_among_its_neighbours() {
    let message =
        findings(|mailbox| [1, 2, 3].map(|id| mailbox.store(id)).into_iter().last().unwrap());
    assert!(message.starts_with("Failing each of 3 calls found 2 problems."), "{message}");
    let second = "When subjects::mail::Mailbox::store(id: 2) failed, the closure still returned `Ok`, \
                  so the error was swallowed.\nThe calls around it:\n  \
                  subjects::mail::Mailbox::store(id: 1)\n  \
                  subjects::mail::Mailbox::store(id: 2)  <- failed\n  \
                  subjects::mail::Mailbox::store(id: 3)\n";
    assert!(
        message.contains(second) && message.contains("FAKEGEN_SWEEP=0:store:1 cargo test"),
        "{message}"
    );
}

#[test]
fn a_panic_and_an_endless_retry_are_findings() {
    let message = findings(|mailbox| Ok(mailbox.fetch(9).unwrap()));
    assert!(
        message.contains("fetch(id: 9) failed, the run panicked") && message.contains("unwrap"),
        "{message}"
    );
    let message = findings(|mailbox| {
        while mailbox.store(1).is_err() {}
        Ok(())
    });
    assert!(
        message.contains("found 1 problem") && message.contains("the retry never ends"),
        "{message}"
    );
}

#[test]
fn a_retry_gets_the_answer_that_the_test_prepared() {
    let report = fail_each_call(|| {
        let mailbox = FakeMailbox::strict();
        call_to(&mailbox).fetch(1).returns_once(Ok(7)).must_happen_once();
        mailbox.fetch(1).or_else(|_| mailbox.fetch(1)).inspect(|letter| assert_eq!(*letter, 7))
    });
    assert_eq!(report.calls_failed(), 1);
    let message = findings(|mailbox| mailbox.fetch(1).or_else(|_| mailbox.fetch(1)).or(Ok(0)));
    assert!(
        message.contains("as did every later call") && message.contains("swallowed"),
        "{message}"
    );
}

#[test]
fn a_forbidden_call_stays_forbidden_even_if_its_panic_is_lost() {
    let message = failure(|| {
        fail_each_call(|| {
            let mailbox = FakeMailbox::new();
            call_to(&mailbox).undo().must_not_happen();
            _ = thread::scope(|scope| scope.spawn(|| moves_a_letter(&mailbox)).join());
        });
    });
    assert!(
        message.contains("found 1 problem") && message.contains("store(id: 9) failed"),
        "{message}"
    );
}

#[test]
fn rules_allow_a_fallback_and_leave_calls_out() {
    let report = fail_each_call(|| {
        let (cache, disk) = (FakeMailbox::new(), FakeMailbox::new());
        call_to(&cache).fetch(any()).may_fail_unnoticed();
        call_to(&disk).store(any()).never_fails();
        disk.store(1).unwrap();
        cache.fetch(1).or_else(|_| disk.fetch(1))
    });
    assert_eq!(report.calls_failed(), 1);
}

#[test]
fn every_shape_of_result_is_failed_or_listed() {
    let report = fail_each_call(|| {
        let mailbox = FakeMailbox::new();
        _ = (mailbox.forward(), mailbox.count(), mailbox.size());
        if let Poll::Ready(Some(Err(error))) = mailbox.next_letter() {
            return Err(error);
        }
        mailbox.subject().map_err(|error| error.to_string())?;
        FakeFranking::<String>::default().stamp()
    });
    assert_eq!(report.calls_failed(), 3);
    let listed = "subjects::mail::Mailbox::forward(): `subjects::mail::Bounce` has no dummy, so register a `DummyFactory` for it";
    assert_eq!(report.not_tried(), [listed]);
}

#[test]
fn statics_and_fakes_returned_on_other_threads_are_covered() {
    let report = fail_each_call(|| {
        let (mailbox, _statics) = (FakeMailbox::new(), FakePostcode::statics());
        FakePostcode::look_up("High Street")?;
        thread::spawn(move || mailbox.archive().store(1)).join().unwrap()
    });
    assert_eq!(report.calls_failed(), 2);
}

#[test]
fn a_sweep_that_proves_nothing_fails() {
    assert!(findings(|mailbox| Ok(mailbox.count())).contains("could fail no call"));
    assert!(findings(|_| Err::<(), _>(io::Error::other("no"))).contains("no call was failed"));
    let mut ids = 0..;
    let message = failure(|| {
        fail_each_call(|| match ids.next() {
            Some(0) => FakeMailbox::new().store(1),
            _ => FakeMailbox::new().fetch(1).map(drop),
        });
    });
    assert!(message.contains("The runs of a sweep differ"), "{message}");
}

async fn sends(link: &impl Uplink, queue: &mut VecDeque<u32>, pops_first: bool) -> io::Result<()> {
    let letter = if pops_first { queue.pop_front().unwrap() } else { queue[0] };
    link.reserve().await?;
    link.send(letter).await?;
    queue.retain(|queued| *queued != letter);
    Ok(())
}

async fn cancels_sending(pops_first: bool) -> usize {
    let sweep = cancel_at_each_call(async |cancel| {
        let (link, mut queue) = (FakeUplink::new(), VecDeque::from([7]));
        link.reserve().await.unwrap();
        let finished = cancel.run(sends(&link, &mut queue, pops_first)).await;
        assert_eq!(queue.is_empty(), finished.is_some());
    });
    sweep.await.calls_failed()
}

#[tokio::test]
async fn async_calls_are_failed_and_cancelled() {
    let sweep =
        fail_each_call_async(async || sends(&FakeUplink::new(), &mut [7].into(), false).await);
    assert_eq!((sweep.await.calls_failed(), cancels_sending(false).await), (2, 2));
}

#[tokio::test]
#[should_panic = "When subjects::mail::Uplink::send(letter: 7) was pending and its future was dropped"]
async fn a_letter_that_is_lost_on_cancellation_is_found() {
    cancels_sending(true).await;
}
