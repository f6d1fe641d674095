//! Holds an item's written conditions against the readings that did and did not show it.
//!
//! A `cfg` inside a macro is not in the source that we parse. But if one set of features shows an
//! item and another does not, what sets them apart will do for its condition.

use std::collections::BTreeSet;

use rustdoc_types::Item;

use super::cfg::Cfg;
use crate::extract::CfgOptions;
use crate::model::CfgPredicate;
use crate::model::library::Library;

impl Library {
    /// `written`, fixed so that it holds in just the readings that have the item.
    pub(super) fn as_read(
        &self,
        item: &Item,
        mut written: BTreeSet<CfgPredicate>,
    ) -> BTreeSet<CfgPredicate> {
        if self.document.readings.len() < 2 {
            return written;
        }
        let seen_in = self.document.seen_in.get(&item.id);
        let (mut with, mut without) = (Vec::new(), Vec::new());
        for (index, options) in self.document.readings.iter().enumerate() {
            let has_item = seen_in.is_none_or(|readings| readings.contains(&index));
            if has_item { &mut with } else { &mut without }.push(&**options);
        }
        // Such a condition belongs to only one of the definitions that have the item's name.
        written.retain(|it| {
            let count = with.iter().filter(|options| holds(it, options)).count();
            count == with.len() || count == 0
        });
        without.retain(|options| written.iter().all(|it| holds(it, options)));
        if !without.is_empty() {
            written.extend(separating(&with, &without).conditions().iter().map(Cfg::predicate));
        }
        written
    }

    /// Whether all of these held in one of the readings.
    pub(super) fn was_read<'c>(&self, cfgs: impl IntoIterator<Item = &'c Cfg> + Clone) -> bool {
        let mut readings = self.document.readings.iter();
        readings.any(|options| cfgs.clone().into_iter().all(|cfg| cfg.holds(options)))
    }
}

fn holds(predicate: &CfgPredicate, options: &CfgOptions) -> bool {
    Cfg::of(predicate).is_none_or(|cfg| cfg.holds(options))
}

/// A short predicate that holds in each reading `with` and in none `without`.
fn separating(with: &[&CfgOptions], without: &[&CfgOptions]) -> Cfg {
    let pairs_told_apart = |option: &str, is_set: bool| {
        let agreeing = with.iter().filter(|it| it.has(option) == is_set).count();
        agreeing * without.iter().filter(|it| it.has(option) != is_set).count()
    };
    let alternatives = with.iter().map(|reading| {
        let mut parts = Vec::<Cfg>::new();
        for other in without {
            let differences = reading.0.symmetric_difference(&other.0);
            let best = differences.max_by_key(|option| {
                let is_telling = *option != "feature=\"default\"";
                (is_telling, pairs_told_apart(option, reading.has(option)))
            });
            if let Some(option) = best.filter(|_| parts.iter().all(|part| part.holds(other))) {
                let part = Cfg::Option(option.clone());
                parts.push(if reading.has(option) { part } else { part.negated() });
            }
        }
        Cfg::all(parts)
    });
    Cfg::any(BTreeSet::from_iter(alternatives))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each word is a reading, and each of its letters an option.
    fn separated(with: &str, without: &str) -> String {
        let read = |words: &str| {
            let options = |word: &str| CfgOptions(word.chars().map(String::from).collect());
            Vec::from_iter(words.split(' ').map(options))
        };
        separating(&Vec::from_iter(&read(with)), &Vec::from_iter(&read(without))).to_string()
    }

    #[test]
    fn the_option_that_makes_the_difference_is_found() {
        assert_eq!(separated("a at", "b bt x"), "a");
        assert_eq!(separated("x", "xa xb"), "all(not(a), not(b))");
        assert_eq!(separated("xa xb", "x"), "any(a, b)");
    }

    #[test]
    fn two_readings_get_opposite_conditions() {
        assert_eq!([separated("xab", "x"), separated("x", "xab")], ["b", "not(b)"]);
    }
}
