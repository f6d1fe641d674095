//! Decides whether a call is one of those that a specification picks out.

use std::sync::Arc;

use crate::constraints::Constraint;
use crate::erased::Peek;
use crate::history::{Group, Kept};
use crate::types::{Arguments, Loss, Method};

pub(crate) type Predicate = Arc<dyn Fn(&[Peek<'_>]) -> bool + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Matcher {
    /// None for any method.
    pub(crate) method: Option<&'static Method>,
    pub(crate) constraints: Arc<[Constraint]>,
    pub(crate) predicates: Vec<Predicate>,
}

/// How a recorded call compares with a specification.
#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    Matches,
    OtherMethod,
    /// This many arguments differ. With none, a `when` said no.
    Differs(usize),
    /// All turns on the argument at this index, which is lost.
    Unknown(usize, Loss),
}

impl Matcher {
    #[inline(always)]
    pub(crate) fn covers(&self, method: &Method) -> bool {
        match self.method {
            Some(own) => own.is(method),
            None => !method.is_object_member(),
        }
    }

    /// For a method that it covers.
    pub(super) fn matches(&self, arguments: &Arguments<'_, '_>) -> bool {
        let constraints = &*self.constraints;
        let mut index = 0;
        while index < constraints.len() {
            if !constraints[index].admits_argument(arguments, index) {
                return false;
            }
            index += 1;
        }
        self.predicates.is_empty() || self.holds_for(&arguments.peek_all())
    }

    /// Whether it shows arguments to a closure of the test's.
    pub(crate) fn has_closure(&self) -> bool {
        !self.predicates.is_empty() || self.constraints.iter().any(Constraint::has_closure)
    }

    fn holds_for(&self, arguments: &[Peek<'_>]) -> bool {
        self.predicates.iter().all(|predicate| predicate(arguments))
    }

    pub(crate) fn judge(&self, record: &Group<'_>) -> Verdict {
        if !self.covers(record.method) {
            return Verdict::OtherMethod;
        }
        let mut differing = 0;
        let mut unknown = None;
        for index in 0..self.constraints.len() {
            match self.constraints[index].admits_kept(&record.arguments[index]) {
                Ok(true) => {}
                Ok(false) => differing += 1,
                Err(loss) => unknown = unknown.or(Some(Verdict::Unknown(index, loss))),
            }
        }
        match unknown {
            _ if differing > 0 => Verdict::Differs(differing),
            Some(unknown) => unknown,
            None if self.predicates.is_empty() => Verdict::Matches,
            None => self.judge_together(record.arguments, &[]),
        }
    }

    /// Opens the remaining arguments one inside the other, then asks the predicates.
    fn judge_together(&self, closed: &[Kept], open: &[Peek<'_>]) -> Verdict {
        let Some((next, closed)) = closed.split_first() else {
            return if self.holds_for(open) { Verdict::Matches } else { Verdict::Differs(0) };
        };
        let mut verdict = Verdict::Matches;
        let opened = next.read(&mut |value| {
            verdict = self.judge_together(closed, &[open, &[value]].concat());
        });
        opened.map_or_else(|loss| Verdict::Unknown(open.len(), loss), |()| verdict)
    }

    pub(crate) fn captures(&self) -> bool {
        self.constraints.iter().any(|it| it.sink().is_some())
    }

    /// The specification as messages show it.
    pub(crate) fn show(&self) -> String {
        let Some(method) = self.method else { return "Any call made to the fake".into() };
        let call = method.show(&|at| self.constraints[at].show(method.params[at].table));
        if self.predicates.is_empty() { call } else { call + " when <Predicate>" }
    }
}
