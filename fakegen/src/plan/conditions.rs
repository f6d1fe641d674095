//! The `cfg` under which a generated item is compiled.

use std::collections::BTreeSet;

use crate::model::CfgPredicate;

/// `cfg` predicates that must all hold.
pub(crate) type Cfgs = BTreeSet<CfgPredicate>;

/// Sets of predicates, of which one must hold. None of them implies another.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Condition(pub BTreeSet<Cfgs>);

impl Condition {
    /// Lets it hold under `cfgs` too, and says whether that is news.
    pub fn widen(&mut self, cfgs: &Cfgs) -> bool {
        let is_new = !self.0.iter().any(|way| way.is_subset(cfgs));
        if is_new {
            self.0.retain(|way| !cfgs.is_subset(way));
            self.0.insert(cfgs.clone());
        }
        is_new
    }
}
