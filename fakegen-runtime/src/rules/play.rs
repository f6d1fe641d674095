//! Chooses the rule for a call, and plays its step.

use std::sync::{Arc, PoisonError};

use super::rule::{Action, Rule, Step};
use crate::calls::{Answer, Base, Method, Passing, Timing, copy_owned};
use crate::dummies::Parts;
use crate::erased::Value;
use crate::fakes::State;

/// The rule that answers a call, with the use that the call has claimed.
pub(crate) struct Choice<'a> {
    rule: &'a Rule,
    step: &'a Step,
    is_quiet: bool,
}

/// The newest matching rule with a use left.
#[inline(always)]
pub(crate) fn choose<'a>(
    mut rules: &'a [Arc<Rule>],
    method: &Method,
    arguments: &[Value],
    is_quiet: bool,
) -> Option<Choice<'a>> {
    while let [older @ .., rule] = rules {
        let rule: &Rule = rule;
        if rule.matcher.covers(method)
            && rule.is_visible()
            && !rule.is_used_up()
            && rule.matcher.matches(method, arguments)
        {
            if let Some(step) = rule.claim(is_quiet) {
                return Some(Choice { rule, step, is_quiet });
            }
        }
        rules = older;
    }
    None
}

impl Action {
    #[inline(always)]
    fn takes_arguments(&self) -> bool {
        matches!(self, Self::Run(_) | Self::Base | Self::Wrapped)
    }
}

impl Choice<'_> {
    #[inline(always)]
    pub(crate) fn needs_arguments(&self) -> bool {
        self.rule.captures || self.step.action.takes_arguments() || !self.step.invokes.is_empty()
    }

    #[inline(always)]
    pub(crate) fn play(
        self,
        state: &Arc<State>,
        method: &'static Method,
        arguments: &mut [Value],
    ) -> Option<Answer> {
        if self.needs_arguments() {
            self.prepare(method, arguments);
        }
        Some(match &self.step.action {
            Action::Return(value, clone) if method.lends => {
                Answer::Stored(Arc::clone(value), *clone)
            }
            Action::Return(value, Some(make)) | Action::Derive(value, make) => {
                Answer::Fresh(value.derive(*make))
            }
            Action::Hand(values) => {
                let next = values.lock().unwrap_or_else(PoisonError::into_inner).pop();
                Answer::Fresh(next.expect("a step has a value for each of its uses"))
            }
            Action::Run(stub) => stub(arguments),
            Action::Never => Answer::Never,
            Action::Panic(message) if method.timing == Timing::ReturnsFuture => {
                let message = Arc::clone(message);
                Answer::Deferred(Box::new(move || panic!("{message}")))
            }
            Action::Panic(message) => panic!("{message}"),
            Action::Base => match method.base {
                Base::Callable => Answer::Base(Parts::taken_from(arguments)),
                // `any_call_to` covers required methods too, and those have nothing to run.
                Base::Required => return state.do_nothing(method, arguments),
                Base::OutOfReach => panic!("{}", no_base(method)),
            },
            Action::Wrapped => return state.forward(method, arguments),
            Action::Nothing | Action::Return(_, None) => {
                return state.do_nothing(method, arguments);
            }
        })
    }

    /// Captures, then runs what was given to `invokes`.
    fn prepare(&self, method: &Method, arguments: &mut [Value]) {
        if self.rule.captures && !self.is_quiet {
            let pairs = self.rule.matcher.constraints.iter().zip(method.params);
            for ((constraint, param), argument) in pairs.zip(&mut *arguments) {
                constraint.capture(param, argument);
            }
        }
        let takers = self.step.invokes.len() + usize::from(self.step.action.takes_arguments());
        for (index, invoke) in self.step.invokes.iter().enumerate() {
            // What `any_call_to` invokes takes no arguments.
            if self.rule.matcher.method.is_none() {
                invoke(&mut []);
                continue;
            }
            expect_whole(method, arguments);
            invoke(&mut share(method, arguments, index + 1 == takers));
        }
        if self.step.action.takes_arguments() {
            expect_whole(method, arguments);
        }
    }
}

/// The arguments for one closure. An owned one is cloned unless this closure is the last.
fn share(method: &Method, arguments: &mut [Value], is_last: bool) -> Vec<Value> {
    let shares = method.params.iter().zip(arguments).map(|(param, argument)| {
        if param.passing == Passing::Reference {
            return argument.reborrow();
        }
        let clone = match param.table.best().copier {
            _ if is_last => None,
            Some(copier) => Some((copier.copy)(argument.peek())),
            None => copy_owned(param.table, argument.peek()),
        };
        clone.unwrap_or_else(|| argument.detach())
    });
    shares.collect()
}

fn expect_whole(method: &Method, arguments: &[Value]) {
    if let Some(index) = arguments.iter().position(Value::is_empty) {
        let param = &method.params[index];
        panic!(
            "Two parts of a rule want the argument `{}` of {}, and `{}` is not `Clone`.\n\
             Use it in one place only: `Captured`, `invokes` or `returns_lazily`.",
            param.name,
            method.path(),
            param.table.key.name()
        );
    }
}

pub(super) fn no_base(method: &Method) -> String {
    match method.base {
        Base::OutOfReach => format!(
            "The fake cannot run the provided body of {}, because of how its trait uses `Self`.\n\
             Set `provided = \"keep\"` for the trait, so that the body is never overridden.",
            method.path()
        ),
        _ => format!("{} has no provided body for `calls_base_method()` to run.", method.path()),
    }
}
