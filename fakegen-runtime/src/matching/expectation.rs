//! Counts calls for expectations, and holds them to their order.

use std::panic::Location;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use super::{Rule, Times};
use crate::process::lock;

/// Held while a call is counted, since an order can span fakes. No user code runs under it.
static COUNTING: Mutex<()> = Mutex::new(());

/// The part of a rule that says how often its calls must happen.
pub(crate) struct Expectation {
    pub(crate) tally: Arc<Tally>,
    /// Each order that it has joined, with its place there.
    orders: Mutex<Vec<(Arc<Order>, usize)>>,
}

/// What an order needs of an expectation, even once its fake is gone.
pub(crate) struct Tally {
    pub(crate) times: Times,
    pub(crate) written: &'static Location<'static>,
    count: AtomicUsize,
    /// By `reset`. It then holds up no other member of an order.
    is_forgotten: AtomicBool,
}

/// Expectations that must be met one after the other.
#[derive(Default)]
pub(crate) struct Order {
    members: Mutex<Vec<OrderMember>>,
    /// The place of the last member that has had a call.
    reached: AtomicUsize,
    /// A call has come out of order.
    is_broken: AtomicBool,
}

#[derive(Clone)]
pub(crate) struct OrderMember {
    pub(crate) tally: Arc<Tally>,
    pub(crate) rule: Weak<Rule>,
}

/// Why a call that expectations match counts for none.
pub(crate) enum Violation {
    /// None of these has room.
    NoRoom(Vec<Arc<Rule>>),
    Early {
        rule: Arc<Rule>,
        unmet: OrderMember,
    },
    Late {
        rule: Arc<Rule>,
        passed_by: OrderMember,
    },
}

/// How much an expectation needs another call. With each call it can only need one less.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    /// It is below its least count.
    Short,
    HasRoom,
    Full,
}

impl Tally {
    pub(crate) fn count(&self) -> usize {
        self.count.load(Relaxed)
    }

    fn is_short(&self) -> bool {
        self.count() < self.times.least
    }
}

impl Expectation {
    pub(crate) fn new(times: Times, written: &'static Location<'static>) -> Self {
        let tally = Tally { times, written, count: 0.into(), is_forgotten: false.into() };
        Self { tally: Arc::new(tally), orders: Mutex::default() }
    }

    #[inline(always)]
    pub(super) fn need(&self) -> Need {
        let (count, times) = (self.tally.count(), &self.tally.times);
        if count < times.least {
            Need::Short
        } else if count < times.most {
            Need::HasRoom
        } else {
            Need::Full
        }
    }

    pub(crate) fn is_unmet(&self) -> bool {
        self.tally.is_short()
    }

    pub(crate) fn is_in_broken_order(&self) -> bool {
        lock(&self.orders).iter().any(|(order, _)| order.is_broken.load(Relaxed))
    }

    #[inline]
    pub(crate) fn forget(&self) {
        self.tally.is_forgotten.store(true, Relaxed);
    }
}

impl Order {
    /// Makes the rule's expectation its last member, unless it is one already.
    #[inline]
    pub(crate) fn admit(self: &Arc<Self>, rule: &Arc<Rule>) {
        let Some(expectation) = &rule.expectation else { return };
        let _counting = lock(&COUNTING);
        let (mut orders, mut members) = (lock(&expectation.orders), lock(&self.members));
        if !orders.iter().any(|(order, _)| Arc::ptr_eq(order, self)) {
            orders.push((Arc::clone(self), members.len()));
            members.push(OrderMember {
                tally: Arc::clone(&expectation.tally),
                rule: Arc::downgrade(rule),
            });
        }
    }

    fn check(&self, place: usize, rule: &Arc<Rule>) -> Result<(), Violation> {
        let (members, reached) = (lock(&self.members), self.reached.load(Relaxed));
        let is_live = |it: &&OrderMember| !it.tally.is_forgotten.load(Relaxed);
        let rule = || Arc::clone(rule);
        if place < reached {
            let mut later = members[place + 1..=reached].iter().filter(is_live);
            return match later.rfind(|it| it.tally.count() > 0) {
                Some(it) => Err(Violation::Late { rule: rule(), passed_by: it.clone() }),
                None => Ok(()),
            };
        }
        match members[reached..place].iter().filter(is_live).find(|it| it.tally.is_short()) {
            Some(it) => Err(Violation::Early { rule: rule(), unmet: it.clone() }),
            None => Ok(()),
        }
    }
}

/// Counts a call for the last of `matching`, which needs it most. The others are older.
///
/// It gives `None` if that expectation's need is no longer the `assumed` one, on which the choice
/// of it rested.
pub(super) fn count_for_one_of<'a>(
    matching: &[(&'a Arc<Rule>, &Expectation)],
    assumed: Need,
) -> Option<Result<&'a Arc<Rule>, Violation>> {
    let _counting = lock(&COUNTING);
    let [.., (rule, expectation)] = matching else { return None };
    if expectation.need() != assumed {
        return None;
    }
    if assumed == Need::Full {
        let rules = matching.iter().map(|(rule, _)| Arc::clone(rule));
        return Some(Err(Violation::NoRoom(rules.collect())));
    }
    let orders = lock(&expectation.orders);
    if !orders.is_empty() {
        for (order, place) in &*orders {
            if let Err(violation) = order.check(*place, rule) {
                order.is_broken.store(true, Relaxed);
                return Some(Err(violation));
            }
        }
        for (order, place) in &*orders {
            order.reached.fetch_max(*place, Relaxed);
        }
    }
    expectation.tally.count.fetch_add(1, Relaxed);
    Some(Ok(rule))
}
