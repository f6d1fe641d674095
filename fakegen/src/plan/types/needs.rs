//! Which generated items are needed, and under which `cfg`.
//!
//! A type that only a method under `#[cfg(unix)]` names may not exist on Windows. So its table
//! takes its `cfg` from what uses it, and is there just when some user is.

use std::collections::{BTreeMap, BTreeSet};

use super::ViewKey;
use crate::model::{FakeId, Type};
use crate::plan::{Cfgs, Condition};

/// A generated item.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Node {
    /// The settings, which need the selected fakes.
    Root,
    Fake(FakeId),
    Recipe(Type),
    Table(Type),
    View(ViewKey),
}

/// An item that needs others, and the `cfg`s within it under which it does.
#[derive(Clone)]
pub(crate) struct User(pub Node, pub Cfgs);

impl User {
    pub fn under(&self, more: &Cfgs) -> Self {
        Self(self.0.clone(), self.1.union(more).cloned().collect())
    }
}

#[derive(Default)]
pub(crate) struct Needs(BTreeMap<Node, BTreeSet<(Node, Cfgs)>>);

impl Needs {
    pub fn add(&mut self, User(user, cfgs): &User, needed: Node) {
        self.0.entry(user.clone()).or_default().insert((needed, cfgs.clone()));
    }

    /// The condition of each item that the root leads to.
    pub fn conditions(&self) -> BTreeMap<Node, Condition> {
        let mut known: BTreeMap<Node, Condition> = BTreeMap::new();
        let mut open = vec![(&Node::Root, Cfgs::new())];
        while let Some((node, cfgs)) = open.pop() {
            if known.entry(node.clone()).or_default().widen(&cfgs) {
                let needed = self.0.get(node).into_iter().flatten();
                open.extend(needed.map(|(it, more)| (it, cfgs.union(more).cloned().collect())));
            }
        }
        known
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::CfgPredicate;

    #[test]
    fn an_item_is_there_when_any_of_its_users_is() {
        let cfgs = |all: &[&str]| all.iter().map(|it| CfgPredicate((*it).into())).collect();
        let fake = |id| Node::Fake(FakeId::Planned(id));
        let mut needs = Needs::default();
        needs.add(&User(Node::Root, cfgs(&["unix"])), fake(0));
        needs.add(&User(Node::Root, cfgs(&["windows"])), fake(1));
        needs.add(&User(fake(0), cfgs(&["test"])), fake(1));
        needs.add(&User(fake(1), cfgs(&[])), fake(2));
        needs.add(&User(Node::Root, cfgs(&[])), fake(2));

        let conditions = needs.conditions();
        assert_eq!(conditions[&fake(1)].0, [cfgs(&["test", "unix"]), cfgs(&["windows"])].into());
        assert_eq!(conditions[&fake(2)].0, [cfgs(&[])].into());
        assert_eq!(conditions.get(&fake(3)), None);
    }
}
