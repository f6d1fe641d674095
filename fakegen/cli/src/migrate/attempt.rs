//! Rewrites the staged workspace and compiles it, until it compiles.
//!
//! An error in an expectation makes the next attempt write it another way. When there is no other
//! way, the mock stays on mockall whole, and the rest is tried again without it.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::Error;
use fakegen::command::{Member, Verification};
use toml_edit::Value;

use super::blame::Blame;
use super::dependencies::{Needs, depends_on, with_dependencies, without_shared_mockall};
use super::describing::Described;
use super::inventory::Inventory;
use super::mock::MockId;
use super::plan::Plan;
use super::receivers::Receiver;
use super::rewrite::{Label, Refusals, Rewriter};
use super::sites::SiteId;
use super::tidying::{Baseline, can_tidy, tidied};
use crate::cargo::Diagnostic;
use crate::source::{FileId, Patched, formatted_like};
use crate::stage::Stage;
use crate::terminal::{Terminal, count};

pub struct Migration<'m> {
    pub inventory: &'m Inventory<'m>,
    /// The selected packages, by their index in the workspace.
    pub members: &'m BTreeMap<usize, Member>,
    /// The entry for the runtime in each package's manifest.
    pub runtime_entries: &'m [Value],
    pub receivers: &'m BTreeMap<SiteId, Receiver>,
    pub described: &'m BTreeMap<MockId, Result<Described, String>>,
    pub baseline: &'m Baseline,
    pub terminal: Terminal,
    /// Each mock that stays on mockall, with the line to look at and the reason.
    pub staying: BTreeMap<MockId, (SiteId, String)>,
    pub refusals: Refusals,
}

pub type Rewritten = BTreeMap<FileId, Patched<Label>>;

impl Migration<'_> {
    /// Leaves the result in the stage.
    pub fn run(&mut self, stage: &mut Stage) -> Result<Plan, Error> {
        for (id, described) in self.described {
            if let Err(reason) = described {
                self.keep(*id, None, reason);
            }
        }
        let mut generated_for = None;
        loop {
            let Some((plan, rewritten)) = self.rewrite() else { continue };
            let mocks = Vec::from_iter(plan.mocks());
            if generated_for.as_ref() != Some(&mocks) {
                stage.reset()?;
            }
            if mocks.is_empty() && !self.staying.is_empty() {
                return Ok(plan);
            }
            let texts = BTreeMap::from_iter(
                rewritten.iter().map(|(id, patched)| (*id, patched.text.clone())),
            );
            self.write(&plan, &texts, stage)?;
            if generated_for.as_ref() != Some(&mocks) && !self.generate(&plan, stage)? {
                continue;
            }
            self.terminal
                .status("Checking", &format!("the tests with {}", count(mocks.len(), "fake")));
            generated_for = Some(mocks);
            let mut diagnostics = self.inventory.check(stage)?;
            let is_new = |error: &&Diagnostic| self.baseline.is_new_error(error);
            if diagnostics.iter().filter(is_new).all(can_tidy) {
                match self.finish(&plan, texts, diagnostics, stage)? {
                    Some(left) => diagnostics = left,
                    None => return Ok(plan),
                }
            }
            let mut errors = Vec::from_iter(diagnostics.iter().filter(is_new));
            // A denied warning that tidying would remove is no mock's fault.
            if !errors.iter().copied().all(can_tidy) {
                errors.retain(|error| !can_tidy(error));
            }
            Blame { migration: self, plan: &plan, rewritten: &rewritten, stage }
                .learn_from(&errors)?;
        }
    }

    /// Keeps a mock on mockall, and with it any other of its name that could be mistaken for it.
    pub fn keep(&mut self, id: MockId, at: Option<SiteId>, reason: &str) {
        let inventory = self.inventory;
        let declaration = |id: MockId| (inventory[id].file, inventory[id].span.start);
        self.staying.entry(id).or_insert((at.unwrap_or(declaration(id)), reason.to_owned()));
        // Where each file that has the name declares its own mock, only those in one file are in doubt.
        let name = &inventory[id].name;
        let declares_it = |file: FileId| {
            inventory.mocks.iter().any(|mock| mock.file == file && mock.name == *name)
        };
        let is_local = inventory
            .sources
            .files()
            .all(|(file, source)| declares_it(file) || !source.mentions(name))
            && inventory
                .swaps
                .iter()
                .flat_map(|swap| &swap.names)
                .all(|swapped| swapped.mock != *name);
        let is_namesake = |other: &MockId| {
            inventory[*other].name == *name
                && (!is_local || inventory[*other].file == inventory[id].file)
                && inventory.package_of(*other) == inventory.package_of(id)
        };
        for other in inventory.ids().filter(is_namesake) {
            self.staying
                .entry(other)
                .or_insert((declaration(other), "another mock of the same name stays".into()));
        }
    }

    /// `None` if that has shown that another mock must stay.
    fn rewrite(&mut self) -> Option<(Plan, Rewritten)> {
        let candidates = self.described.iter().filter(|(id, _)| !self.staying.contains_key(id));
        let candidates = candidates
            .filter_map(|(id, described)| Some((*id, described.as_ref().ok()?)))
            .collect();
        let plan = Plan::new(self.inventory, self.members, &candidates)
            .map_err(|(id, reason)| self.keep(id, None, &reason))
            .ok()?;
        let (mut rewritten, mut failures) = (Rewritten::new(), Vec::new());
        let is_affected = |package: usize| {
            self.members.keys().any(|selected| self.inventory.metadata.can_use(package, *selected))
        };
        for (id, _) in self.inventory.sources.files().filter(|(_, file)| is_affected(file.package))
        {
            match Rewriter::new(self.inventory, &plan, self.receivers, &self.refusals, id).rewrite()
            {
                Ok(patched) => rewritten.extend(patched.map(|patched| (id, patched))),
                Err(more) => failures.extend(more),
            }
        }
        for failure in failures.iter().rev() {
            failure.mocks.iter().for_each(|id| self.keep(*id, Some(failure.at), &failure.reason));
        }
        failures.is_empty().then_some((plan, rewritten))
    }

    /// Writes the source files, and the manifests that suit them.
    fn write(
        &self,
        plan: &Plan,
        texts: &BTreeMap<FileId, String>,
        stage: &mut Stage,
    ) -> Result<(), Error> {
        let Inventory { sources, metadata, .. } = self.inventory;
        for (id, text) in texts {
            stage.write(&sources[*id].path, text)?;
        }
        let mut manifests = BTreeMap::new();
        for (index, package) in metadata.packages.iter().enumerate() {
            let mut manifest = self.inventory.manifest_of(index).to_owned();
            let is_edited = texts.keys().any(|id| sources[*id].package == index);
            if is_edited || self.members.contains_key(&index) {
                let own = || sources.files().filter(|(_, file)| file.package == index);
                let uses = |word: &str| {
                    own().any(|(id, file)| {
                        texts
                            .get(&id)
                            .map_or(file.mentions(word), |text| file.with_text(text).mentions(word))
                    })
                };
                let has_fakes = plan.settings.contains_key(&index);
                let needs = Needs {
                    runtime: (has_fakes || (is_edited && uses("fakegen_runtime")))
                        .then(|| self.runtime_entries[index].clone()),
                    is_for_production: self.is_used_outside_tests(plan, index),
                    uses: &uses,
                    features: &package.features,
                    is_feature_used: &|name| self.inventory.is_feature_named(index, name),
                };
                let edited = crate::setup::keeping_line_ends(&manifest, |manifest| {
                    let with_runtime = with_dependencies(manifest, &needs)?;
                    plan.settings.get(&index).map_or(Ok(with_runtime.clone()), |settings| {
                        settings.added_to(&with_runtime, &self.members[&index])
                    })
                });
                manifest = edited?;
            }
            manifests.insert(package.manifest_path.clone(), manifest);
        }
        let root = stage.root().join("Cargo.toml");
        let shared = manifests
            .get(&root)
            .cloned()
            .unwrap_or_else(|| self.inventory.workspace_manifest.clone());
        let is_inherited =
            |name: &str| manifests.values().any(|manifest| depends_on(manifest, name));
        let shared = crate::setup::keeping_line_ends(&shared, |shared| {
            without_shared_mockall(shared, &is_inherited)
        })?;
        manifests.insert(root, shared);
        manifests.iter().try_for_each(|(path, text)| stage.write(path, text))
    }

    fn is_used_outside_tests(&self, plan: &Plan, package: usize) -> bool {
        let sources = self.inventory.sources;
        let declared = plan.mocks().filter(|id| self.inventory.package_of(*id) == package);
        let mut sites = self
            .receivers
            .iter()
            .filter(|(_, receiver)| plan.fake_of(receiver.mocks[0]).is_some())
            .map(|(site, _)| *site);
        { declared }.any(|id| {
            !crate::source::is_test_only(&self.inventory.cfgs_of(id))
                && !sources.is_test_code(self.inventory[id].file, self.inventory[id].span.start)
        }) || sites.any(|(file, offset)| {
            sources[file].package == package && !sources.is_test_code(file, offset)
        })
    }

    /// Generates the fakes. False if that has shown that another mock must stay.
    fn generate(&mut self, plan: &Plan, stage: &mut Stage) -> Result<bool, Error> {
        let in_order = super::in_dependency_order(
            self.inventory.metadata,
            plan.settings.keys().copied().collect(),
        );
        for package in in_order {
            for host in &plan.settings[&package].hosts {
                let member = super::member_for(&self.members[&package], host)?;
                let own = BTreeSet::from_iter(
                    plan.mocks().filter(|id| self.inventory.package_of(*id) == package),
                );
                let update = match member.generate(Verification::On, || true) {
                    Ok(update) => update,
                    Err(error) => {
                        let cause = stage.unstaged(&error.to_string());
                        for id in self.mocks_at_fault(&member, own, &cause) {
                            self.keep(
                                id,
                                None,
                                &format!("its fake could not be generated: {cause}"),
                            );
                        }
                        return Ok(false);
                    }
                };
                update.changes.iter().try_for_each(|change| stage.note(&change.path))?;
                member.write(&update)?;
            }
        }
        Ok(true)
    }

    /// Those of a package's mocks that can have no fake on their own, or else those that the error
    /// names, or else all.
    fn mocks_at_fault(
        &self,
        member: &Member,
        all: BTreeSet<MockId>,
        error: &str,
    ) -> BTreeSet<MockId> {
        let those = |test: &dyn Fn(MockId) -> bool| {
            Some(BTreeSet::from_iter(all.iter().copied().filter(|id| test(*id))))
                .filter(|some| !some.is_empty())
        };
        let refused = member.inspect(None, |question| {
            those(&|id| {
                let described = self.described[&id].as_ref();
                described.is_ok_and(|it| it.test.is_none() && question(&it.request).is_err())
            })
        });
        let is_named =
            |id: MockId| error.contains(self.inventory[id].name.trim_start_matches("Mock"));
        refused.ok().flatten().or_else(|| those(&is_named)).unwrap_or(all)
    }

    /// Removes what the edits have left unused, and formats. Gives the compiler's diagnostics if the
    /// result does not compile.
    fn finish(
        &self,
        plan: &Plan,
        mut texts: BTreeMap<FileId, String>,
        mut diagnostics: Vec<Diagnostic>,
        stage: &mut Stage,
    ) -> Result<Option<Vec<Diagnostic>>, Error> {
        let sources = self.inventory.sources;
        let fails = |diagnostics: &[Diagnostic]| {
            diagnostics.iter().any(|error| self.baseline.is_new_error(error))
        };
        let mut compiling = None;
        // Removing one thing can leave another unused, and a denied warning hides the later ones.
        loop {
            if !fails(&diagnostics) {
                compiling = Some(texts.clone());
            }
            let tidy = tidied(sources, &texts, &diagnostics, self.baseline);
            if tidy == texts {
                break;
            }
            texts = tidy;
            self.write(plan, &texts, stage)?;
            diagnostics = self.inventory.check(stage)?;
        }
        let Some(texts) = compiling else { return Ok(Some(diagnostics)) };
        let format = |(id, text): (FileId, String)| {
            let (file, path) = (&sources[id], stage.original_of(&sources[id].path));
            let edition = &self.inventory.metadata.packages[file.package].edition;
            (id, formatted_like(&file.text, text, &path, edition))
        };
        let formatted = texts.into_iter().map(format).collect();
        self.write(plan, &formatted, stage).map(|()| None)
    }
}
