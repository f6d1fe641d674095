//! What the command says at the end: what was migrated, what stays and why, and what to look at.

use std::collections::BTreeSet;

use fakegen::command;

use super::attempt::Migration;
use super::overlaps::Overlaps;
use super::plan::Plan;
use super::sites::{Site, SiteId, SiteKind};
use crate::cargo::{Outcome, TestResults};
use crate::stage::Stage;
use crate::terminal::{Terminal, count, short};

impl Migration<'_> {
    pub fn report(&self, plan: &Plan, stage: &Stage) {
        let (inventory, terminal) = (self.inventory, self.terminal);
        let place = |(file, offset): SiteId| {
            let file = &inventory.sources[file];
            format!("{}:{}", short(&stage.original_of(&file.path)), file.line_of(offset))
        };
        for (id, (at, reason)) in &self.staying {
            terminal.warning(&format!(
                "`{}` stays on mockall: {reason}\n --> {}",
                inventory[*id].name,
                place(*at)
            ));
        }
        let exporting =
            plan.mocks().filter(|id| plan.fake_of(*id).is_some_and(|fake| fake.is_exported));
        for package in BTreeSet::from_iter(exporting.map(|id| inventory.package_of(id))) {
            terminal.warning(&command::error(
                format!(
                    "`{}` exports its mocks, so its API changes: it now exports fakes",
                    inventory.metadata.packages[package].name
                ),
                "a crate outside this workspace that uses those mocks must be migrated too",
            ));
        }
        let is_expectation = |site: &&Site| {
            matches!(site.kind, SiteKind::Expectation(_) | SiteKind::ContextExpectation)
        };
        let mock_of =
            |site: &Site| self.receivers.get(&site.id()).map(|receiver| receiver.mocks[0]);
        let all =
            Vec::from_iter(
                inventory.sites.iter().filter(is_expectation).filter(|site| {
                    mock_of(site).is_some_and(|id| self.described.contains_key(&id))
                }),
            );
        let translated = Vec::from_iter(
            all.iter()
                .copied()
                .filter(|site| mock_of(site).is_some_and(|id| plan.fake_of(id).is_some())),
        );
        let overlaps = Overlaps { inventory, receivers: self.receivers };
        for newer in &translated {
            if let Some(older) = translated.iter().find(|older| overlaps.may_overtake(older, newer))
            {
                terminal.warning(&command::error(
                    format!("this counted expectation is now served before an older one at {}, which has no exact count\n --> {}", place(older.id()), place(newer.id())),
                    "mockall gave the older one every call that both match, up to its maximum; if some call matches both, \
                     give the older one an exact count, or narrow one of them",
                ));
            }
        }
        let (mocks, expectations) =
            (count(self.described.len(), "mock"), count(all.len(), "expectation"));
        terminal.status(
            "Migrated",
            &format!(
                "{} of {mocks}, and {} of {expectations}",
                plan.mocks().count(),
                translated.len()
            ),
        );
    }
}

/// Lists the tests whose results differ, and says whether there are any.
pub fn report_changes(before: &TestResults, after: &TestResults, terminal: Terminal) -> bool {
    let words = |outcomes: Option<&Vec<Outcome>>| match outcomes {
        Some(outcomes) => Vec::from_iter(outcomes.iter().map(Outcome::to_string)).join(" and "),
        None => "did not run".to_owned(),
    };
    let names = BTreeSet::from_iter(before.0.keys().chain(after.0.keys()));
    let changed = names.into_iter().filter(|name| before.0.get(*name) != after.0.get(*name));
    let lines = String::from_iter(changed.map(|name| {
        format!(
            "\n  {name}: {} before, and {} now",
            words(before.0.get(name)),
            words(after.0.get(name))
        )
    }));
    if lines.is_empty() {
        terminal.status(
            "Tested",
            &format!("{}, with the same results as before", count(after.count(), "test")),
        );
        return false;
    }
    terminal.error(&command::error(
        format!("the results of some tests have changed:{lines}"),
        "run them to see why. Where several expectations match a call, a fake first serves one that is below its \
         minimum count, and mockall the oldest. Also, mockall never checks a mock that is leaked or is still held \
         by a thread or a task, and fakegen does, so a test may have been passing by mistake",
    ));
    true
}
