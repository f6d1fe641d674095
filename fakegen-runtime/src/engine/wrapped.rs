//! Passes a call on to the object that a fake wraps, now or when that object is free.

use std::future::Future;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use super::{Access, Gate, Handle, State};
use crate::erased::{Confined, Later, Value};
use crate::matching::Answer;
use crate::types::{Arguments, Base, Method, Parts, Timing};

/// The clone of a fake through which a call is made.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    /// No other clone has the same.
    pub(super) serial: u64,
    /// Whether the borrow checker is allowing this call at this moment, and so has ended the borrows
    /// of this clone that clash with it. That is never so for a `Copy` fake, whose copies share one clone.
    pub(super) is_borrow_checked: bool,
}

impl Caller {
    /// For a call that is tried again after its method has returned. Its future may not borrow the
    /// clone, so a loan may have been made since.
    #[inline]
    pub(crate) fn later(self) -> Self {
        Self { is_borrow_checked: false, ..self }
    }
}

/// What came of passing a call on.
pub(crate) enum Passed<'a> {
    Answered(Answer<'a>),
    /// The object is in use. The arguments have not been touched.
    Busy,
    /// The object has no such method, or its result could not be returned.
    Not,
}

/// One attempt to pass a call on.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    pub(crate) method: &'static Method,
    pub(crate) caller: Caller,
    /// If the object is in use, the call is to be tried again. Otherwise it blocks.
    pub(crate) can_wait: bool,
}

/// It gets the method's name as generated code knows it.
type Forward = dyn for<'a> Fn(&str, Attempt, &mut Parts<'a>) -> Passed<'a> + Send + Sync;

pub(crate) struct Wrapped {
    gate: Arc<Gate>,
    forward: Box<Forward>,
    /// Always [`pass_on`]. Only a test binary that wraps an object names it, and so compiles it.
    pass_on: for<'a> fn(&Handle, &Self, &mut Arguments<'_, 'a>) -> Passed<'a>,
}

impl Wrapped {
    #[inline]
    pub(crate) fn new(gate: Arc<Gate>, forward: Box<Forward>) -> Self {
        Self { gate, forward, pass_on }
    }
}

impl State {
    /// Whether a call that no rule answers is passed on.
    #[inline(always)]
    pub(super) fn wraps(&self) -> bool {
        self.wrapped.is_some() || self.options.has_real
    }
}

impl Handle {
    /// Notes that the wrapped object stays borrowed through this clone, which must be `caller`.
    #[inline]
    pub(crate) fn lend_wrapped(&self, gate: &Arc<Gate>, access: Access, caller: Caller) {
        assert!(self.caller.serial == caller.serial, "Another clone made this call.");
        self.keep_loan(|| gate.loan(caller));
        gate.lend(access, caller);
    }

    /// The wrapped object's answer. An object member that it does not serve has none.
    #[track_caller]
    pub(super) fn forward<'a>(&self, arguments: &mut Arguments<'_, 'a>) -> Option<Answer<'a>> {
        let method = arguments.method();
        // The functions of a double need no value, and its statics have no type of their own.
        let has_real = self.state.options.has_real || self.state.own_type.is_none();
        match method.base {
            Base::Real if has_real => return Some(Answer::Base(arguments.take_all())),
            Base::RealOutOfReach if has_real => panic!("{}", cannot_be_passed_on(method)),
            _ if self.state.options.has_real => return None,
            _ => {}
        }
        let Some(wrapped) = &self.state.wrapped else {
            panic!(
                "`calls_wrapped()` answered {}, but the fake wraps nothing.\n\
                 Make it with `wrapping(real)`.",
                method.path()
            )
        };
        match (wrapped.pass_on)(self, wrapped, arguments) {
            Passed::Answered(answer) => Some(answer),
            _ if method.is_object_member() => None,
            _ => panic!("{}", cannot_be_passed_on(method)),
        }
    }
}

#[inline]
fn pass_on<'a>(
    handle: &Handle,
    wrapped: &Wrapped,
    arguments: &mut Arguments<'_, 'a>,
) -> Passed<'a> {
    let (method, caller) = (arguments.method(), handle.caller);
    if method.is_object_member() {
        let name = &format!("<{}>", method.alias);
        let attempt = Attempt { method, caller, can_wait: false };
        return (wrapped.forward)(name, attempt, &mut Parts::new(Vec::new()));
    }
    if method.receiver_escapes {
        handle.keep_loan(|| wrapped.gate.loan(caller));
    }
    // The arguments of a call that waits are used after the method has returned its future.
    let can_wait = match method.timing {
        Timing::Now => false,
        Timing::AsyncFn => true,
        Timing::ReturnsFuture => method.future_borrows_all || arguments.are_all_owned(),
    };
    let mut parts = arguments.take_all();
    match (wrapped.forward)(method.alias, Attempt { method, caller, can_wait }, &mut parts) {
        Passed::Busy => {
            let arguments = Arguments::confine_all(&mut parts, method);
            let state = Arc::clone(&handle.state);
            let waiting = Waiting { begun: None, arguments, state, method, caller: caller.later() };
            Passed::Answered(Answer::Later(Later::anywhere(Box::pin(waiting))))
        }
        passed => passed,
    }
}

fn cannot_be_passed_on(method: &Method) -> String {
    format!(
        "{} cannot be passed on to the wrapped object: it is generic, names `Self`, or lends what a \
         later call could change.\nConfigure the call:\n  {}.returns_lazily(..);",
        method.path(),
        method.specification()
    )
}

/// An async call that found the object in use.
struct Waiting<'a> {
    begun: Option<Later<'a>>,
    arguments: Vec<Confined<'a>>,
    state: Arc<State>,
    method: &'static Method,
    caller: Caller,
}

impl<'a> Future for Waiting<'a> {
    type Output = Value<'a>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Value<'a>> {
        let this = self.get_mut();
        let wrapped = this.state.wrapped.as_ref().expect("only a wrapped object is waited for");
        loop {
            if let Some(begun) = &mut this.begun {
                return Pin::new(begun).poll(context);
            }
            let changes = wrapped.gate.changes();
            let mut parts = Parts::new(this.arguments.drain(..).map(Confined::release).collect());
            let attempt = Attempt { method: this.method, caller: this.caller, can_wait: true };
            match (wrapped.forward)(this.method.alias, attempt, &mut parts) {
                Passed::Answered(Answer::Later(future)) => this.begun = Some(future),
                Passed::Answered(answer) => return Poll::Ready(answer.into_value()),
                Passed::Busy | Passed::Not => {
                    this.arguments = Arguments::confine_all(&mut parts, this.method);
                    if let Err(reason) = wrapped.gate.wait(changes, context.waker()) {
                        panic!("{reason}");
                    }
                    return Poll::Pending;
                }
            }
        }
    }
}
