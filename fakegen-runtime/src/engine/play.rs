//! Plays the step of a rule that a call has claimed.

use std::any::Any;
use std::cell::Cell;
use std::future::Future;
use std::hash::{DefaultHasher, Hasher};
use std::mem;
use std::pin::Pin;
use std::sync::{Arc, Weak};
use std::task::{Context, Poll};

use super::{Handle, State};
use crate::dummies::{TypedFake, result_around};
use crate::erased::{Later, Value};
use crate::history::Moment;
use crate::matching::{Action, Answer, Rule, Step};
use crate::messages;
use crate::process::lock;
use crate::types::{Arguments, Base, Method, Passing, Timing};

/// The rule that answers a call, with the use that the call has claimed.
pub(super) struct Choice<'r> {
    rule: &'r Arc<Rule>,
    step: &'r Step,
}

/// Says where the rule was written, if playing it ends in a panic.
struct Blame<'r>(&'r Rule);

impl Drop for Blame<'_> {
    fn drop(&mut self) {
        messages::point_at(self.0);
    }
}

impl Action {
    #[inline(always)]
    fn takes_arguments(&self) -> bool {
        matches!(self, Self::Run(_) | Self::Base | Self::Wrapped)
    }
}

impl<'r> Choice<'r> {
    #[inline(always)]
    pub(super) fn of((rule, step): (&'r Arc<Rule>, &'r Step)) -> Self {
        Self { rule, step }
    }

    #[inline(always)]
    pub(super) fn needs_arguments(&self) -> bool {
        self.rule.captures || self.step.action.takes_arguments() || !self.step.invokes.is_empty()
    }

    /// `moment` is none for a call that is not recorded.
    #[inline(always)]
    #[track_caller]
    pub(super) fn play<'a>(
        self,
        handle: &Handle,
        moment: Option<Moment>,
        arguments: &mut Arguments<'_, 'a>,
    ) -> Option<Answer<'a>> {
        let blame = Blame(self.rule);
        if self.needs_arguments() {
            self.prepare(&handle.state, moment, arguments);
        }
        let answer = self.act(handle, arguments);
        mem::forget(blame);
        answer
    }

    #[track_caller]
    fn act<'a>(&self, handle: &Handle, arguments: &mut Arguments<'_, 'a>) -> Option<Answer<'a>> {
        let method = arguments.method();
        Some(match &self.step.action {
            Action::Return(value, clone) if method.lends => {
                Answer::Stored(Arc::clone(value), *clone)
            }
            Action::Return(value, Some(make)) | Action::Derive(value, make) => {
                Answer::Fresh(value.derive(*make))
            }
            Action::Hand(values) => {
                let next = lock(values).pop();
                Answer::Fresh(next.expect("a step has a value for each of its uses").release())
            }
            Action::Run(stub) => self.run(&handle.state, &mut || stub(arguments.values())),
            Action::Make(make) => self.run(&handle.state, &mut || Answer::Fresh(make())),
            Action::Fake(other) => around(&handle.state, other.as_deref(), method),
            Action::Never => Answer::Never,
            Action::Panic(message) if method.timing == Timing::ReturnsFuture => {
                let message = Arc::clone(message);
                Answer::Deferred(Box::new(move || panic_as_asked(&message)))
            }
            Action::Panic(message) => panic_as_asked(message),
            Action::Base => match method.base {
                Base::Callable => Answer::Base(arguments.take_all()),
                // `any_call_to` covers required methods too, and those have nothing to run.
                Base::Required | Base::Real | Base::RealOutOfReach => {
                    return handle.do_nothing(arguments);
                }
                Base::OutOfReach => panic!("{}", messages::no_base(method)),
            },
            Action::Wrapped => return handle.forward(arguments),
            Action::Nothing | Action::Return(_, None) => return handle.do_nothing(arguments),
        })
    }

    /// Runs a stub, and the future that it gives, under the fake's watch.
    fn run<'a>(&self, state: &Arc<State>, stub: &mut dyn FnMut() -> Answer<'a>) -> Answer<'a> {
        let mut answer = Answer::Never;
        self.rule.run(&**state, &mut || answer = stub());
        let Answer::Later(future) = answer else { return answer };
        let (rule, state) = (Arc::clone(self.rule), Arc::downgrade(state));
        Answer::Later(Later::anywhere(Box::pin(Watched { future, rule, state })))
    }

    /// Captures, then runs what was given to `invokes`.
    #[track_caller]
    fn prepare(&self, state: &State, moment: Option<Moment>, arguments: &mut Arguments<'_, '_>) {
        if let (true, Some(moment)) = (self.rule.captures, moment) {
            capture(self.rule, moment, arguments);
        }
        let takers = self.step.invokes.len() + usize::from(self.step.action.takes_arguments());
        for (index, invoke) in self.step.invokes.iter().enumerate() {
            // What `any_call_to` invokes takes no arguments.
            let mut shares = Vec::new();
            if self.rule.matcher.method.is_some() {
                expect_whole(arguments);
                shares = arguments.share(index + 1 == takers);
            }
            self.rule.run(state, &mut || invoke(&mut shares));
        }
        if self.step.action.takes_arguments() {
            expect_whole(arguments);
        }
    }
}

struct Watched<'a> {
    future: Later<'a>,
    rule: Arc<Rule>,
    state: Weak<State>,
}

impl<'a> Future for Watched<'a> {
    type Output = Value<'a>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Value<'a>> {
        let Self { future, rule, state } = self.get_mut();
        let mut poll = Poll::Pending;
        let mut step = || poll = Pin::new(&mut *future).poll(context);
        match state.upgrade() {
            Some(state) => rule.run(&*state, &mut step),
            None => step(),
        }
        poll
    }
}

#[track_caller]
pub(super) fn capture(rule: &Rule, moment: Moment, arguments: &mut Arguments<'_, '_>) {
    for (at, constraint) in rule.matcher.constraints.iter().enumerate() {
        if let Some(Err(message)) = constraint.sink().map(|it| it.capture(moment, arguments, at)) {
            panic!("{message}");
        }
    }
}

/// The result with another fake in it or, with none, this one.
#[track_caller]
fn around(state: &Arc<State>, other: Option<&TypedFake>, method: &Method) -> Answer<'static> {
    let this = state.typed();
    let Some(result) = other.or(this.as_ref()).and_then(|fake| result_around(fake, method)) else {
        panic!("{}", messages::no_place_for_fake(method, other.or(this.as_ref())));
    };
    match other {
        Some(other) if method.returns_this => {
            Answer::Around(Box::new((method.returns.confine(result), Arc::clone(&other.fake))))
        }
        _ => Answer::Fresh(result),
    }
}

#[track_caller]
fn expect_whole(arguments: &Arguments<'_, '_>) {
    if let Some(index) = arguments.first_taken() {
        let method = arguments.method();
        let param = &method.params[index];
        panic!(
            "Two parts of a rule want the argument `{}` of {}, and `{}{}` is not `Clone`.\n\
             Use it in one place only: `Captured`, `invokes` or `returns_lazily`.",
            param.name,
            method.path(),
            if param.passing == Passing::Unique { "&mut " } else { "" },
            param.table.key.name()
        );
    }
}

// The hash of the last message that `panics(..)` gave on this thread.
thread_local!(static ASKED_FOR: Cell<Option<u64>> = const { Cell::new(None) });

fn hash(message: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(message.as_bytes());
    hasher.finish()
}

#[track_caller]
fn panic_as_asked(message: &str) -> ! {
    ASKED_FOR.set(Some(hash(message)));
    panic!("{message}")
}

/// Whether a panic that passes through a closure came from `panics(..)`, and so is no failure.
pub(super) fn was_asked_for(payload: &(dyn Any + Send)) -> bool {
    payload.downcast_ref::<String>().is_some_and(|text| ASKED_FOR.get() == Some(hash(text)))
}
