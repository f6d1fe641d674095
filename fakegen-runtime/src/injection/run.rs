//! The state of a run, and which fakes are a part of it.

use std::cell::RefCell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::{CallId, Fault, FaultKind, command};
use crate::erased::ThreadToken;
use crate::process::{is_quiet, lock};
use crate::types::Method;

/// After this many more calls of a method that keeps failing, its retry is taken never to end.
pub(crate) const RETRY_LIMIT: usize = 10_000;

pub(crate) struct Run {
    pub(crate) kind: FaultKind,
    /// Absent in the first run, which finds the calls.
    pub(crate) fault: Option<Fault>,
    /// The process runs one test for `cargo fakegen faults`, and prints its log.
    pub(crate) is_whole_process: bool,
    has_fired: AtomicBool,
    fakes: AtomicUsize,
    pub(crate) log: Mutex<Log>,
}

#[derive(Default)]
pub(crate) struct Log {
    pub(crate) events: Vec<Event>,
    /// The latest call of each method of each fake.
    latest: Vec<CallId>,
    pub(crate) is_endless: bool,
    /// The thread that is polling the future given to `Cancel::run`, if one is.
    pub(crate) polling: Option<ThreadToken>,
    /// The cancelled call's future has been polled.
    pub(crate) is_pending: bool,
}

/// One call.
pub(crate) struct Event {
    pub(crate) id: CallId,
    pub(crate) method: &'static Method,
    /// The call with its arguments, as messages show it.
    pub(crate) text: String,
    pub(crate) thread: ThreadToken,
    pub(crate) handling: Handling,
    /// A rule has `may_fail_unnoticed()`.
    pub(crate) may_go_unnoticed: bool,
}

#[derive(PartialEq)]
pub(crate) enum Handling {
    /// It cannot fail, or this run has another fault.
    Answered,
    /// A later run can fail it.
    Candidate,
    /// It can fail, but not in a run, for this reason.
    NotTried(String),
    Faulted,
}

/// A fake that is a part of a run.
pub(crate) struct Subject {
    pub(crate) run: Arc<Run>,
    number: usize,
}

thread_local!(static CURRENT: RefCell<Option<Arc<Run>>> = const { RefCell::new(None) });

/// While it lives, the fakes that this thread makes are a part of a run.
pub(crate) struct Entered(Option<Arc<Run>>);

impl Drop for Entered {
    fn drop(&mut self) {
        _ = CURRENT.try_with(|current| current.replace(self.0.take()));
    }
}

impl Run {
    pub(crate) fn new(kind: FaultKind, fault: Option<Fault>, is_whole_process: bool) -> Arc<Self> {
        let (has_fired, fakes, log) = Default::default();
        Arc::new(Self { kind, fault, is_whole_process, has_fired, fakes, log })
    }

    /// The run of a sweep that this thread is in.
    pub(crate) fn current() -> Option<Arc<Self>> {
        CURRENT.try_with(|current| current.borrow().clone()).unwrap_or(None)
    }

    pub(crate) fn enter(self: &Arc<Self>) -> Entered {
        Entered(CURRENT.try_with(|current| current.replace(Some(Arc::clone(self)))).unwrap_or(None))
    }

    /// Once the fault has fired, counts, order and strictness are no longer checked.
    pub(crate) fn has_fired(&self) -> bool {
        self.has_fired.load(Relaxed)
    }

    pub(crate) fn record(&self, event: Event) {
        if event.handling == Handling::Faulted {
            self.has_fired.store(true, Relaxed);
        }
        match self.is_whole_process {
            true => command::print_call(&event),
            false => lock(&self.log).events.push(event),
        }
    }

    /// Says that the call which was recorded last on this thread has returned `Err` by a rule.
    pub(crate) fn note_error(&self) {
        if self.is_whole_process {
            command::print("error");
        }
    }

    /// Says that the panic on this thread has come from a fake, and not from its caller.
    pub(crate) fn note_panic_in_fake(&self) {
        if self.is_whole_process {
            command::print("panic-in-fake");
        }
    }

    /// Ends a retry that would never end by itself.
    pub(crate) fn give_up(&self, method: &Method) -> ! {
        if self.is_whole_process {
            command::print("endless");
            std::process::exit(101);
        }
        lock(&self.log).is_endless = true;
        panic!("{} was made to fail, and was called {RETRY_LIMIT} more times.", method.path());
    }
}

impl Subject {
    /// For a fake that is being made, if it is made in a run.
    pub(crate) fn new() -> Option<Self> {
        // One that is made in order to print a value must not change the numbers of the others.
        let run = Run::current().or_else(command::run).filter(|_| !is_quiet())?;
        Some(Self { number: run.fakes.fetch_add(1, Relaxed), run })
    }

    pub(crate) fn next_call(&self, method: &Method) -> CallId {
        let mut call = CallId { fake: self.number, method: method.alias.into(), earlier: 0 };
        let mut log = lock(&self.run.log);
        for latest in &mut log.latest {
            if latest.is_of_the_same_method(&call) {
                latest.earlier += 1;
                call.earlier = latest.earlier;
                return call;
            }
        }
        log.latest.push(call.clone());
        call
    }
}
