//! Traces the compiler's errors in the rewritten code to an expectation's part, or else to a mock.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::{Error, command};

use super::actions::ACTIONS;
use super::attempt::{Migration, Rewritten};
use super::mock::MockId;
use super::plan::Plan;
use super::rewrite::{Label, Part};
use super::sites::SiteId;
use crate::cargo::Diagnostic;
use crate::stage::Stage;

pub struct Blame<'b, 'm> {
    pub migration: &'b mut Migration<'m>,
    pub plan: &'b Plan,
    pub rewritten: &'b Rewritten,
    pub stage: &'b Stage,
}

impl Blame<'_, '_> {
    /// Makes sure that the next attempt differs. It is an error if nothing could.
    pub fn learn_from(self, errors: &[&Diagnostic]) -> Result<(), Error> {
        let mut refused = BTreeMap::new();
        for error in errors {
            for label in self.parts_at_fault(error) {
                refused.entry(label).or_insert(&error.message);
            }
        }
        // The other errors may follow from these, so they wait for the next attempt.
        if !refused.is_empty() {
            for (label, message) in refused {
                self.migration.refusals.entry(label).or_default().push(message.clone());
            }
            return Ok(());
        }
        let mut verdicts =
            Vec::from_iter(errors.iter().map(|error| (error, self.mocks_named_by(error))));
        if verdicts.iter().all(|(_, mocks)| mocks.is_empty()) {
            verdicts = errors.iter().map(|error| (error, self.mocks_near(error))).collect();
        }
        if verdicts.iter().all(|(_, mocks)| mocks.is_empty()) {
            let cause = errors
                .first()
                .map(|error| self.stage.unstaged(&error.rendered))
                .unwrap_or_default();
            return Err(command::error(
                format!("the workspace does not compile without mockall's imports\n{cause}"),
                "nothing has been changed; replace that use of mockall by hand, and run this again",
            ));
        }
        for (error, mocks) in verdicts {
            let at = self.origins(error).next().map(|(site, _)| site);
            for id in mocks {
                self.migration.keep(
                    id,
                    at,
                    &format!("the code does not compile with its fake: {}", error.message),
                );
            }
        }
        Ok(())
    }

    /// Each of the error's places, as it was before the rewriting.
    fn origins(&self, error: &Diagnostic) -> impl Iterator<Item = (SiteId, Option<Label>)> {
        error.places.iter().filter_map(|(path, span)| {
            let file = self.migration.inventory.sources.file_at(path)?;
            let (offset, label) = self
                .rewritten
                .get(&file)
                .map_or((span.start, None), |patched| patched.origin(span.start));
            // A span from the receiver to the method's arguments is about the link that follows them.
            let end = self
                .rewritten
                .get(&file)
                .map(|patched| patched.origin(span.end.saturating_sub(1)).0);
            let label = label.map(|&(site, part)| match part {
                Part::Receiver if end >= Some(site.1) => (site, Part::Action),
                _ => (site, part),
            });
            Some(((file, offset), label))
        })
    }

    fn parts_at_fault(&self, error: &Diagnostic) -> Vec<Label> {
        let Migration { inventory, receivers, refusals, .. } = &*self.migration;
        let unlabelled = |(file, offset): SiteId| {
            let is_rewritten = |id: SiteId| {
                receivers
                    .get(&id)
                    .is_some_and(|receiver| self.plan.fake_of(receiver.mocks[0]).is_some())
            };
            let site = inventory.sites.iter().rfind(|site| {
                site.file == file && site.span().contains(&offset) && is_rewritten(site.id())
            })?;
            let is_in =
                |names: &[&str]| site.link(names).is_some_and(|it| it.span.contains(&offset));
            let part = match (is_in(&ACTIONS), is_in(&["withf", "withf_st"])) {
                (true, _) => Part::Action,
                (_, true) => Part::Matcher,
                _ => Part::Whole,
            };
            Some((site.id(), part))
        };
        let Some((id, part)) =
            self.origins(error).find_map(|(at, label)| label.or_else(|| unlabelled(at)))
        else {
            return Vec::new();
        };
        // Where a plain value has no known type, the compiler points at the method, not at the value.
        let lacks_a_type = ["E0282", "E0283", "E0284"].iter().any(|code| error.is(code));
        let predicates = inventory
            .sites
            .iter()
            .find(|site| site.id() == id)
            .and_then(|site| site.link(&["with"]));
        let count =
            predicates.map_or(0, |link| crate::source::split_at_commas(link.tokens()).len());
        let arguments = Vec::from_iter((0..count).map(|at| (id, Part::Argument(at))));
        let may_be_an_argument = part == Part::Whole
            && lacks_a_type
            && count > 0
            && arguments.iter().all(|label| !refusals.contains_key(label));
        if may_be_an_argument { arguments } else { vec![(id, part)] }
    }

    fn mocks_named_by(&self, error: &Diagnostic) -> BTreeSet<MockId> {
        let inventory = self.migration.inventory;
        let within = |text: &str| {
            let words = Vec::from_iter(
                text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'),
            );
            let is_named = |id: &MockId| {
                let fake = self.plan.fake_of(*id).map_or("", |fake| fake.description.name.as_str());
                [inventory.new_name(*id).as_str(), inventory[*id].name.as_str(), fake]
                    .iter()
                    .any(|name| !name.is_empty() && words.contains(name))
            };
            let mut named = BTreeSet::from_iter(self.plan.mocks().filter(is_named));
            // Of several mocks with one name, the error's file means its own.
            let file = self.origins(error).next().map(|((file, _), _)| file);
            let own = Vec::from_iter(
                named.iter().map(|id| &inventory[*id]).filter(|mock| Some(mock.file) == file),
            );
            named.retain(|id| {
                Some(inventory[*id].file) == file
                    || own.iter().all(|mock| mock.name != inventory[*id].name)
            });
            Some(named).filter(|mocks| !mocks.is_empty())
        };
        within(&error.message).or_else(|| within(&error.rendered)).unwrap_or_default()
    }

    /// The mocks that the error's import or its file has to do with, or else its package, or else all.
    fn mocks_near(&self, error: &Diagnostic) -> BTreeSet<MockId> {
        let Migration { inventory, receivers, .. } = &*self.migration;
        let file = self.origins(error).next().map(|((file, _), _)| file);
        let is_in_file = |id: &MockId| {
            file.is_some_and(|file| {
                inventory[*id].file == file
                    || inventory.sources[file].mentions(&inventory[*id].name)
                    || receivers
                        .iter()
                        .any(|(site, receiver)| site.0 == file && receiver.mocks.contains(id))
                    || inventory.swaps.iter().any(|swap| {
                        swap.file == file
                            && swap.names.iter().any(|name| name.mock == inventory[*id].name)
                    })
            })
        };
        let is_in_package = |id: &MockId| {
            error
                .target
                .src_path
                .starts_with(inventory.metadata.packages[inventory.package_of(*id)].root())
        };
        let is_swapped_there = |id: &MockId| {
            let Some(((file, offset), _)) = self.origins(error).next() else { return false };
            inventory.swaps.iter().filter(|swap| swap.file == file).any(|swap| {
                swap.double
                    .as_ref()
                    .is_some_and(|it| (it.item.start..=it.item.end).contains(&offset))
                    && swap.names.iter().any(|name| name.mock == inventory[*id].name)
            })
        };
        let tests: [&dyn Fn(&MockId) -> bool; 4] =
            [&is_swapped_there, &is_in_file, &is_in_package, &|_| true];
        let mut nearest =
            tests.into_iter().map(|test| BTreeSet::from_iter(self.plan.mocks().filter(test)));
        nearest.find(|mocks| !mocks.is_empty()).unwrap_or_default()
    }
}
