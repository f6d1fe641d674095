//! Finds the expectations that a fake would serve in another order than mockall does.
//!
//! mockall gives a call to the oldest matching expectation that is below its maximum. A fake first
//! serves any that is below its minimum. So the two differ where an older expectation's count is a
//! range, and a newer one needs a call that both match.

use std::collections::BTreeMap;

use syn::Expr;

use super::actions::is_constant;
use super::counts::{Count, Most};
use super::expectation::MATCHERS;
use super::inventory::Inventory;
use super::predicates::Predicate;
use super::receivers::Receiver;
use super::sites::{Site, SiteId, SiteKind};
use crate::source::{Span, Token, split_at_commas};

pub struct Overlaps<'o> {
    pub inventory: &'o Inventory<'o>,
    pub receivers: &'o BTreeMap<SiteId, Receiver>,
}

impl<'o> Overlaps<'o> {
    /// The maximum of an expectation's range, if a test can pass only by reaching it.
    ///
    /// In `times(1..3)` and then `times(1)`, the second gets its call only after the first has had
    /// two. So the first means `times(2)`, which a fake serves in mockall's order.
    pub fn exact_count(&self, older: &'o Site<'o>) -> Option<String> {
        let Most::OfRange(most) = self.count(older).most else { return None };
        let mut following = std::iter::successors(Some(older), |site| self.next_statement(site));
        let fills_it = |newer: &Site| {
            newer.id() != older.id()
                && self.are_on_one_variable(older, newer)
                && self.count(newer).least.is_some_and(|least| least > 0)
                && self.covers(older, newer)
        };
        following.any(fills_it).then_some(most)
    }

    /// Whether the fake may give `newer` a call that mockall gave to `older`.
    pub fn may_overtake(&self, older: &'o Site<'o>, newer: &'o Site<'o>) -> bool {
        let (first, second) = (&self.receivers[&older.id()], &self.receivers[&newer.id()]);
        if first.method != second.method || first.mocks != second.mocks {
            return false;
        }
        let is_later = older.id() < newer.id();
        let made_at = first.made_at.zip(second.made_at);
        let are_two_mocks = made_at.is_some_and(|(a, b)| (older.file, a) != (newer.file, b));
        let may_follow = match self.count(older).most {
            Most::Exact => false,
            // Most expectations have no count, so only a plain case is worth a warning.
            Most::Unlimited => is_later && self.are_on_one_variable(older, newer),
            _ if self.exact_count(older).is_some() => false,
            _ if are_two_mocks => false,
            _ if function_of(older) == function_of(newer) => {
                (is_later && !self.is_checkpoint_between(older, newer)) || self.repeats(older)
            }
            // A helper function may set expectations before or after those of its caller.
            _ => [older, newer].iter().any(|site| site.place.function.is_none_or(|it| !it.is_test)),
        };
        may_follow
            && (self.count(newer).least != Some(0) || self.exact_count(newer).is_some())
            && !self.are_apart(older, newer)
    }

    fn count(&self, site: &Site) -> Count {
        Count::of(site, &self.inventory.sources[site.file])
    }

    fn code(&self, site: &Site, tokens: &[Token]) -> &'o str {
        self.inventory.sources[site.file].code(&Token::span_of(tokens).unwrap_or_default())
    }

    /// The expectation in the next statement. Any other code might check or replace the mock.
    fn next_statement(&self, site: &Site) -> Option<&'o Site<'o>> {
        let start = site.after.get(1).filter(|_| site.is_statement())?.span.start;
        self.inventory.sites.iter().find(|next| {
            (next.file, next.span().start) == (site.file, start)
                && matches!(next.kind, SiteKind::Expectation(_) | SiteKind::ContextExpectation)
                && self.receivers.contains_key(&next.id())
        })
    }

    /// Whether both are about one method of one variable, in one function.
    fn are_on_one_variable(&self, older: &Site, newer: &Site) -> bool {
        let subject = |site: &Site| {
            let receiver = &self.receivers[&site.id()];
            (function_of(site), receiver.made_at, &receiver.method, self.code(site, site.receiver))
        };
        subject(older) == subject(newer)
    }

    /// Whether a checkpoint in the block of `older` removes it before `newer` is set.
    fn is_checkpoint_between(&self, older: &Site, newer: &Site) -> bool {
        self.inventory.sites.iter().any(|site| {
            site.kind == SiteKind::Checkpoint
                && (older.id()..newer.id()).contains(&site.id())
                && older.after.iter().any(|token| token.span == site.name.span)
                && self.code(site, site.receiver) == self.code(older, older.receiver)
        })
    }

    /// Whether it may be set more than once on one mock, as in a loop after the mock is made.
    fn repeats(&self, site: &Site) -> bool {
        let made_at = self.receivers[&site.id()].made_at;
        let block = Token::span_of(site.before).unwrap_or_default();
        site.place.may_repeat && !made_at.is_some_and(|offset| block.contains(&offset))
    }

    /// Whether `older` is certain to match every call that `newer` matches.
    fn covers(&self, older: &Site, newer: &Site) -> bool {
        let type_arguments =
            |site: &Site| site.turbofish.as_ref().map(|(tokens, _)| self.code(site, tokens));
        if type_arguments(older) != type_arguments(newer) {
            return false;
        }
        let Some(matcher) = older.link(&MATCHERS) else { return true };
        if matcher.name() != "with" {
            return newer.link(&MATCHERS).is_some_and(|other| {
                self.code(older, matcher.tokens()) == self.code(newer, other.tokens())
            });
        }
        // `eq(ids.next())` is another value each time that it is written.
        let is_fixed = |value: &Span| {
            syn::parse_str::<Expr>(self.inventory.sources[older.file].code(value))
                .is_ok_and(|value| is_constant(&value, &|_| true))
        };
        let others = predicates_of(newer);
        predicates_of(older).into_iter().enumerate().all(|(at, own)| match Predicate::read(own) {
            Some(Predicate::Always) => true,
            Some(
                Predicate::Compares { value, .. } | Predicate::Text { piece: Some(value), .. },
            ) => {
                is_fixed(&value)
                    && others
                        .get(at)
                        .is_some_and(|other| self.code(older, own) == self.code(newer, other))
            }
            _ => false,
        })
    }

    /// Whether they ask for different values of some argument.
    fn are_apart(&self, older: &Site, newer: &Site) -> bool {
        let value = |site: &Site, tokens| match Predicate::read(tokens)? {
            Predicate::Compares { function: "eq", value, .. } => {
                Some(self.inventory.sources[site.file].code(&value))
            }
            _ => None,
        };
        std::iter::zip(predicates_of(older), predicates_of(newer))
            .filter_map(|(own, other)| value(older, own).zip(value(newer, other)))
            .any(|(own, other)| own != other)
    }
}

fn function_of(site: &Site) -> SiteId {
    (site.file, site.place.function.map_or(0, |function| function.body.span.start))
}

/// The arguments of its `.with(..)`.
fn predicates_of<'f>(site: &Site<'f>) -> Vec<&'f [Token]> {
    let with = site.link(&MATCHERS).filter(|link| link.name() == "with");
    with.map(|link| split_at_commas(link.tokens())).unwrap_or_default()
}
