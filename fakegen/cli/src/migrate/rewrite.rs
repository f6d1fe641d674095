//! Makes every edit in one file, for the mocks that are being migrated.

use std::collections::BTreeMap;

use super::expectation::Rule;
use super::inventory::Inventory;
use super::mock::MockId;
use super::names::RuntimeNames;
use super::overlaps::Overlaps;
use super::plan::Plan;
use super::receivers::Receiver;
use super::sites::{Site, SiteId, SiteKind};
use crate::source::{File, FileId, Patch, Patched, Span};

/// A part of an expectation that can be written in several ways.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Receiver,
    Argument(usize),
    /// The closure of `withf`.
    Matcher,
    Action,
    /// Anything else, which has only one way.
    Whole,
}

pub type Label = (SiteId, Part);

/// For each part, the compiler's error for each way that has been tried.
pub type Refusals = BTreeMap<Label, Vec<String>>;

/// A site that cannot be translated, with the reason.
pub struct Untranslatable {
    pub mocks: Vec<MockId>,
    pub at: SiteId,
    pub reason: String,
}

pub struct Rewriter<'r> {
    pub inventory: &'r Inventory<'r>,
    pub plan: &'r Plan,
    pub receivers: &'r BTreeMap<SiteId, Receiver>,
    refusals: &'r Refusals,
    pub id: FileId,
    pub patch: Patch<'r, Label>,
    pub names: RuntimeNames<'r>,
    /// A mock in reach of this file stays, so its imports from mockall may still be needed.
    pub keeps_mockall: bool,
    /// The workspace looks at how many owners an `Arc` has, so a fake must not be one of them.
    pub counts_owners: bool,
}

impl<'r> Rewriter<'r> {
    pub fn new(
        inventory: &'r Inventory,
        plan: &'r Plan,
        receivers: &'r BTreeMap<SiteId, Receiver>,
        refusals: &'r Refusals,
        id: FileId,
    ) -> Self {
        let keeps_mockall =
            inventory.mocks_in_reach(id).iter().any(|mock| plan.fake_of(*mock).is_none());
        let counts_owners = ["strong_count", "try_unwrap", "downgrade", "into_inner"]
            .iter()
            .any(|word| inventory.words.contains_key(word));
        let (patch, names) = (
            Patch::new(&inventory.sources[id].text),
            RuntimeNames::new(inventory.sources, id, keeps_mockall),
        );
        Self {
            inventory,
            plan,
            receivers,
            refusals,
            id,
            patch,
            names,
            keeps_mockall,
            counts_owners,
        }
    }

    pub fn file(&self) -> &'r File {
        &self.inventory.sources[self.id]
    }

    /// The code at a span, with the edits so far.
    pub fn source(&self, span: &Span) -> String {
        self.patch.text_of(span)
    }

    /// The first of `ways` that the compiler has not refused.
    pub fn choose<T>(&self, site: &Site, part: Part, ways: Vec<T>) -> Result<T, String> {
        let errors = self.refusals.get(&(site.id(), part)).map_or(&[][..], Vec::as_slice);
        let way = ways.into_iter().nth(errors.len());
        way.ok_or_else(|| {
            format!(
                "its translation does not compile: {}",
                errors.first().map_or("", String::as_str)
            )
        })
    }

    /// The new text, unless nothing changes.
    pub fn rewrite(mut self) -> Result<Option<Patched<Label>>, Vec<Untranslatable>> {
        self.rewrite_names();
        let mut failures = Vec::new();
        // An expectation inside another one's closure comes later, and must be rewritten first.
        let file = self.id;
        for site in self.inventory.sites.iter().rev().filter(|site| site.file == file) {
            let Some(receiver) = self.receivers.get(&site.id()) else { continue };
            if receiver.mocks.iter().any(|mock| self.plan.fake_of(*mock).is_some()) {
                self.names.move_to(site.name.span.start, site.place);
                if let Err(reason) = self.rewrite_site(site, receiver) {
                    failures.push(Untranslatable {
                        mocks: receiver.mocks.clone(),
                        at: site.id(),
                        reason,
                    });
                }
            }
        }
        if !failures.is_empty() {
            return Err(failures);
        }
        self.rewrite_items();
        self.names.add_imports(&mut self.patch);
        Ok((!self.patch.is_empty()).then(|| self.patch.apply()))
    }

    fn rewrite_site(&mut self, site: &'r Site<'r>, receiver: &Receiver) -> Result<(), String> {
        let fakes = receiver.mocks.iter().map(|mock| self.plan.fake_of(*mock));
        let fakes = fakes
            .collect::<Option<Vec<_>>>()
            .ok_or("a macro uses it together with a mock that stays")?;
        self.choose(site, Part::Whole, vec![()])?;
        let mock = &self.inventory[receiver.mocks[0]];
        let name = receiver.method.as_deref().unwrap_or_default();
        match &site.kind {
            SiteKind::Context(_) => {
                self.rewrite_context(site, fakes[0].is_generic);
                self.rewrite_drop(site)?;
            }
            SiteKind::Checkpoint => self.rewrite_checkpoint(site)?,
            kind => {
                let method = mock
                    .method(name, *kind != SiteKind::ContextExpectation)
                    .ok_or("it has no such method")?;
                let faked = fakes[0]
                    .method(method)
                    .ok_or_else(|| format!("no rule can be about `{name}`"))?;
                let overlaps = Overlaps { inventory: self.inventory, receivers: self.receivers };
                self.rewrite_expectation(&Rule {
                    site,
                    method,
                    faked,
                    is_alone: self.is_alone(site, receiver),
                    exact_count: overlaps.exact_count(site),
                })?;
            }
        }
        Ok(())
    }

    /// Whether no other expectation can be about the same method of the same object. That is certain
    /// if each expectation for the method is on a variable of its own, which holds a new mock.
    fn is_alone(&self, site: &Site, own: &Receiver) -> bool {
        let mut others = self.receivers.iter().filter(|(id, other)| {
            **id != site.id()
                && other.method == own.method
                && other.mocks.iter().any(|mock| own.mocks.contains(mock))
        });
        let is_elsewhere = |(id, other): (&SiteId, &Receiver)| {
            other.made_at.is_some() && (id.0, other.made_at) != (site.file, own.made_at)
        };
        own.made_at.is_some() && !site.place.may_repeat && others.all(is_elsewhere)
    }
}
