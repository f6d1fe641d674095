//! Which generated items are needed, and under which `cfg`.
//!
//! A type that only a gated method names may not exist when the gate is shut. So its table takes
//! its gate from what uses it, and is there just when some user is.

use std::collections::{BTreeMap, BTreeSet};

use super::Cfg;
use super::planner::FakeId;
use crate::model::Gate;

pub(super) type Gates = BTreeSet<Gate>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    /// The settings, which need the selected fakes.
    Root,
    Fake(FakeId),
    Table(usize),
    Recipe(usize),
    View(usize),
}

/// The item whose code is being planned, and the gates within it.
#[derive(Clone)]
pub(super) struct User {
    pub node: Node,
    pub gates: Gates,
}

#[derive(Default)]
pub(super) struct Needs(BTreeMap<Node, BTreeSet<(Node, Gates)>>);

/// For each needed item, the sets of gates of which one must be open.
pub(super) struct Conditions(BTreeMap<Node, BTreeSet<Gates>>);

pub(super) fn cfg(gates: &Gates) -> Cfg {
    combine("all", gates.iter().map(|gate| gate.0.clone()).collect())
}

fn combine(operator: &str, mut parts: Vec<String>) -> Cfg {
    if parts.len() > 1 { Some(format!("{operator}({})", parts.join(", "))) } else { parts.pop() }
}

impl Needs {
    pub fn add(&mut self, user: &User, needed: Node) {
        self.0.entry(user.node).or_default().insert((needed, user.gates.clone()));
    }

    /// Forgets what an item needs, when it turns out that it cannot be generated.
    pub fn forget(&mut self, node: Node) {
        self.0.remove(&node);
    }

    pub fn drop_from_root(&mut self, node: Node) {
        self.0.entry(Node::Root).or_default().retain(|(needed, _)| *needed != node);
    }

    pub fn conditions(&self) -> Conditions {
        let mut known: BTreeMap<Node, BTreeSet<Gates>> = BTreeMap::new();
        let mut open = vec![(Node::Root, Gates::new())];
        while let Some((node, gates)) = open.pop() {
            let ways = known.entry(node).or_default();
            if ways.iter().any(|way| way.is_subset(&gates)) {
                continue;
            }
            ways.retain(|way| !gates.is_subset(way));
            for (needed, more) in self.0.get(&node).into_iter().flatten() {
                open.push((*needed, gates.union(more).cloned().collect()));
            }
            ways.insert(gates);
        }
        Conditions(known)
    }
}

impl Conditions {
    /// Nothing for an item that is not needed.
    pub fn of(&self, node: Node) -> Option<Cfg> {
        let ways: Option<Vec<_>> = self.0.get(&node)?.iter().map(cfg).collect();
        Some(ways.and_then(|ways| combine("any", ways)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_item_is_there_when_any_of_its_users_is() {
        let user = |node, gates: &[&str]| User {
            node,
            gates: gates.iter().map(|it| Gate((*it).into())).collect(),
        };
        let mut needs = Needs::default();
        needs.add(&user(Node::Root, &["unix"]), Node::Table(0));
        needs.add(&user(Node::Root, &["windows"]), Node::Table(1));
        needs.add(&user(Node::Table(0), &["test"]), Node::Table(1));
        needs.add(&user(Node::Table(1), &[]), Node::Table(2));
        needs.add(&user(Node::Root, &[]), Node::Table(2));

        let conditions = needs.conditions();
        assert_eq!(
            conditions.of(Node::Table(1)),
            Some(Some("any(all(test, unix), windows)".into()))
        );
        assert_eq!(conditions.of(Node::Table(2)), Some(None));
        assert_eq!(conditions.of(Node::Table(3)), None);
    }
}
