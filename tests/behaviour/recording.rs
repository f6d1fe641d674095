//! What is kept of an argument, and what an assertion says of one that is lost.

use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Sender, TryRecvError, channel};
use std::sync::{Arc, Mutex};
use std::thread;

use fakegen_runtime::prelude::*;
use subjects::depot::{Bin, Depot, Label, Lease, Parcel, Request, Tally};

use crate::either_side::failure::{assert_fails, failure, payload};
use crate::fakes::{FakeBin, FakeDepot};

/// The last two lines of a failure: why the argument is lost, and what to do.
fn cause_and_fix<R>(work: impl FnOnce() -> R) -> Vec<String> {
    failure(work).lines().skip(4).map(Into::into).collect()
}

#[test]
fn borrowed_arguments_are_copied_as_they_came_in() {
    let depot = FakeDepot::new();
    let mut tag = String::from("fragile");
    depot.tag(&[&tag]);
    tag.replace_range(.., "sturdy");
    drop(tag);
    call_to(&depot).tag(["fragile"]).must_have_happened_once();
}

#[test]
fn arguments_are_formatted_only_on_failure() {
    let (depot, prints) = (FakeDepot::new(), Arc::new(AtomicUsize::new(0)));
    depot.count(&Tally(Arc::clone(&prints)));
    call_to(&depot).count(any()).must_have_happened_once();
    assert_eq!(prints.load(SeqCst), 0);
    payload(|| call_to(&depot).count(any()).must_not_have_happened());
    assert_eq!(prints.load(SeqCst), 1);
}

#[test]
fn a_recorded_sender_does_not_keep_its_channel_open() {
    let (depot, bin) = (FakeDepot::new(), FakeBin::<Sender<u8>>::default());
    let (sender, receiver) = channel();
    depot.notify(sender.clone());
    depot.notify_all(vec![sender.clone()]);
    depot.notify_later(&sender);
    depot.serve(Request { reply: sender.clone() });
    bin.put(sender);
    assert_eq!(receiver.try_recv(), Err(TryRecvError::Disconnected));
    any_call_to(&depot).must_have_happened_times(4);
}

#[test]
fn receivers_guards_and_types_with_a_drop_end_with_the_call() {
    let depot = FakeDepot::new();
    let (sender, receiver) = channel();
    depot.listen(receiver);
    assert!(sender.send(1).is_err());

    let ledger = Mutex::new(0);
    depot.audit(ledger.lock().unwrap());
    assert!(ledger.try_lock().is_ok());

    let drops = Arc::new(AtomicUsize::new(0));
    depot.hold(Lease(Arc::clone(&drops)));
    assert_eq!((drops.load(SeqCst), Arc::strong_count(&drops)), (1, 1));
}

#[test]
fn a_type_argument_that_is_named_like_a_handle_ends_with_the_call() {
    struct JobHandle(#[expect(dead_code, reason = "it is only dropped")] Arc<()>);
    let (bin, job) = (FakeBin::<JobHandle>::default(), Arc::new(()));
    bin.put(JobHandle(Arc::clone(&job)));
    assert_eq!(Arc::strong_count(&job), 1);
}

#[cfg(unix)]
#[test]
fn a_file_is_closed_when_the_call_ends() {
    use std::io::Read;
    let (ours, theirs) = std::os::unix::net::UnixStream::pair().unwrap();
    let depot = FakeDepot::new();
    depot.archive(std::os::fd::OwnedFd::from(theirs).into());
    ours.set_nonblocking(true).unwrap();
    assert_eq!((&ours).read(&mut [0]).unwrap(), 0);
}

#[test]
fn a_captured_sender_stays_open() {
    let (depot, senders) = (FakeDepot::new(), Captured::<Sender<u8>>::new());
    call_to(&depot).notify(&senders).does_nothing();
    let (sender, receiver) = channel();
    depot.notify(sender);
    senders.take_last().send(7).unwrap();
    assert_eq!(
        [receiver.try_recv(), receiver.try_recv()],
        [Ok(7), Err(TryRecvError::Disconnected)]
    );
}

#[test]
fn a_rule_sees_an_argument_that_is_recorded_as_text() {
    let depot = FakeDepot::new();
    call_to(&depot).inspect(Parcel(1), any()).returns(true);
    assert_eq!([depot.inspect(&Parcel(1), 0), depot.inspect(&Parcel(2), 0)], [true, false]);
    assert_eq!(calls(&depot)[1].arguments(), ["Parcel(2)", "0"]);
}

#[test]
fn no_assertion_passes_for_want_of_a_lost_argument() {
    let depot = FakeDepot::new();
    depot.inspect(&Parcel(1), 4);
    payload(|| call_to(&depot).inspect(Parcel(1), 4).must_have_happened());
    payload(|| call_to(&depot).inspect(not(Parcel(1)), 4).must_not_have_happened());
    payload(|| call_to(&depot).inspect(any(), 4).when(|_, _| false).must_not_have_happened());
    assert_fails(
        || call_to(&depot).inspect(Parcel(2), 4).must_not_have_happened(),
        &[
            "Assertion failed for the following call:",
            "  subjects::depot::Depot::inspect(parcel: Parcel(2), bay: 4)",
            "Expected to find it never but cannot tell among the calls:",
            "  1: subjects::depot::Depot::inspect(parcel: Parcel(1), bay: 4)",
            "The argument `parcel` of call 1 was not kept, because it was borrowed and \
             `subjects::depot::Parcel` is not known to be `Clone`.",
            "Use `any()` here. To check the value, do so during the call, in `invokes` or with \
             `that(..)` in a rule. Or derive `Clone` for `subjects::depot::Parcel`.",
        ],
    );
}

#[test]
fn an_assertion_that_does_not_turn_on_the_lost_argument_is_decided() {
    let depot = FakeDepot::new();
    depot.inspect(&Parcel(1), 4);
    call_to(&depot).inspect(any(), 4).must_have_happened_once();
    call_to(&depot).inspect(Parcel(1), 5).must_not_have_happened();
}

#[test]
fn an_owned_argument_is_kept_unless_the_answer_takes_it() {
    let depot = FakeDepot::new();
    depot.store(Parcel(1));
    call_to(&depot).store(Parcel(1)).must_have_happened_once();

    clear_calls(&depot);
    call_to(&depot).store(any()).returns_lazily(|parcel| parcel.0);
    depot.store(Parcel(1));
    assert_eq!(
        cause_and_fix(|| call_to(&depot).store(Parcel(1)).must_have_happened())[0],
        "The argument `parcel` of call 1 was not kept, because the answer took it and \
         `subjects::depot::Parcel` is not known to be `Clone`."
    );
}

#[test]
fn a_value_that_borrows_is_lost() {
    let depot = FakeDepot::new();
    depot.stick(Label(&String::from("up")));
    let up = call_to(&depot).stick(that(|label: &Label| label.0 == "up"));
    assert_eq!(
        cause_and_fix(|| up.must_have_happened()),
        [
            "The argument `label` of call 1 was not kept, because `subjects::depot::Label` borrows.",
            "Use `any()` here. To check the value, do so during the call, in `invokes` or with \
             `that(..)` in a rule.",
        ]
    );
}

#[test]
fn a_value_whose_drop_has_an_effect_is_lost() {
    let depot = FakeDepot::new();
    depot.notify(channel().0);
    let open = call_to(&depot).notify(that(|done: &Sender<u8>| done.send(1).is_ok()));
    assert_eq!(
        cause_and_fix(|| open.must_not_have_happened()),
        [
            "The argument `done` of call 1 was not kept, because dropping a `Sender<u8>` has an effect.",
            "Use `any()` here. To keep the value, put a `Captured` in a rule.",
        ]
    );
}

#[test]
fn a_value_that_is_not_send_is_lost_to_other_threads() {
    let depot = FakeDepot::new();
    depot.share(Rc::new(1));
    let assert = || call_to(&depot).share(that(|node: &Rc<u8>| **node == 1)).must_have_happened();
    assert();
    assert_eq!(
        thread::scope(|scope| scope.spawn(|| cause_and_fix(assert)).join().unwrap()),
        [
            "The argument `node` of call 1 belongs to another thread, because `Rc<u8>` is not known to be `Send`.",
            "Use `any()` here, or assert on the thread that made the call.",
        ]
    );
}

#[test]
fn an_option_turns_off_the_keeping_of_arguments() {
    let depot = FakeDepot::with(Options::new().without_arguments());
    call_to(&depot).store(Parcel(1)).returns(7);
    assert_eq!(depot.store(Parcel(1)), 7);
    call_to(&depot).store(any()).must_have_happened_once();
    assert_eq!(calls(&depot)[0].arguments(), ["<not kept>"]);
    assert_eq!(
        cause_and_fix(|| call_to(&depot).store(Parcel(2)).must_not_have_happened()),
        [
            "The argument `parcel` of call 1 was not kept, because the fake was made `without_arguments()`.",
            "Use `any()` here, or leave that option out.",
        ]
    );
}

/// Under valgrind, this also shows that the reference does not point into the dropped fake.
#[test]
fn a_predicate_may_keep_a_static_reference_of_a_type_argument() {
    static KEPT: Mutex<Vec<&str>> = Mutex::new(Vec::new());
    let bin = FakeBin::<&'static str>::default();
    bin.put("glass");
    let keep = |item: &&'static str| {
        KEPT.lock().unwrap().push(item);
        true
    };
    call_to(&bin).put(any()).when(keep).must_have_happened();
    drop(bin);
    assert_eq!(KEPT.lock().unwrap()[0], "glass");
}
