//! The JSON of the package that compiles the fakes, made afresh on every run.
//!
//! rustdoc sees one configuration at a time, and the fakes must compile in all of them. So the
//! package is read once for each that we know of, and the readings are merged.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::configuration::Configuration;
use super::invocation::Invocation;
use super::merge::{self, Version};
use super::rustdoc::{Failure, Job, Written};
use super::sources::{self, Removable, Sources};
use super::{CfgOptions, Document, Features, Project};
use crate::Error;

/// One run of rustdoc on the package.
pub(super) struct Reading {
    pub configuration: Rc<Configuration>,
    pub purpose: Purpose,
    pub invocation: Invocation,
    pub sources: Sources,
    written: Written,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// What the compiler sees with one set of features.
    Features,
    /// What it sees under `cfg(test)`.
    Tests,
    /// What `cfg(any(windows, doc))` shows to rustdoc on every platform.
    Documentation,
}

impl Project {
    /// Runs rustdoc on the package, with each set of features.
    pub fn read_host(&mut self) -> Result<(), Error> {
        let package = &self.graph.node(self.host).package;
        self.base.build.cargo.report("Reading", &format!("{} v{}", package.name, package.version));
        self.readings.clear();
        match self.read_with(self.base.clone()) {
            // A crate may demand that one of the sets be chosen.
            Err(_) if !self.feature_sets.is_empty() => {}
            other => other?,
        }
        for set in self.feature_sets.clone() {
            let with_defaults = Features { no_default: false, ..set.clone() };
            self.read_features(set.clone())
                .or_else(|error| self.read_features(with_defaults).map_err(|_| error))
                .map_err(|error| {
                    error.context(&format!("with the features {:?} of `feature-sets`", set.named))
                })?;
        }

        let read = self.readings.iter().flat_map(|it| it.configuration.options.features());
        let read = BTreeSet::from_iter(read);
        let host = self.graph.node(self.host);
        let of_workspace = host.features.iter().filter(|it| !host.package.is_script_switch(it));
        let unread: Vec<_> = of_workspace.filter(|it| !read.contains(it.as_str())).collect();
        if !unread.is_empty() {
            let mut features = self.readings[0].configuration.build.features.clone();
            features.named.extend(unread.into_iter().cloned());
            // Two members may turn on features that exclude each other. What then stays unread is
            // reported like anything else that a `cfg` hides.
            let _ = self.read_features(features);
        }
        self.drop_unused_dependencies();
        Ok(())
    }

    /// Reads the package under `cfg(test)` too, unless that has been done.
    pub fn read_tests(&mut self) -> Result<(), Error> {
        if self.readings.iter().any(|reading| reading.purpose == Purpose::Tests) {
            return Ok(());
        }
        let read = self.configurations().into_iter().map(|configuration| {
            self.despite_broken_tests(&configuration.as_tested()?, Purpose::Tests)
        });
        let read = read.collect::<Result<Vec<_>, Error>>()?;
        self.readings.extend(read);
        Ok(())
    }

    /// Whether the crate asks about a `cfg` option that only its build script could set.
    pub fn has_unknown_cfg(&self) -> bool {
        self.readings.iter().any(|reading| reading.written.has_unknown_cfg)
    }

    fn read_features(&mut self, features: Features) -> Result<(), Error> {
        let configuration = self.base.build.with_features(features).check()?;
        if self.readings.iter().any(|it| it.configuration.options == configuration.options) {
            return Ok(());
        }
        self.read_with(configuration)
    }

    /// Tests often import fakes that do not exist yet, so whatever stops rustdoc is set aside.
    fn despite_broken_tests(
        &self,
        configuration: &Rc<Configuration>,
        purpose: Purpose,
    ) -> Result<Reading, Error> {
        let mut sources = self.host_sources(configuration)?;
        sources.turn_off("doc", self.graph.node(self.host).package.root());
        self.hide_fakes(configuration, &mut sources);
        loop {
            match self.reading(configuration, purpose, &sources) {
                Err(failure) if sources.set_aside(&failure.causes, Removable::AllButTraits) => {}
                other => return Ok(other?),
            }
        }
    }

    fn read_with(&mut self, configuration: Rc<Configuration>) -> Result<(), Error> {
        if self.graph.node(self.host).package.chosen_test.is_some() {
            let reading = self.despite_broken_tests(&configuration, Purpose::Features)?;
            self.readings.push(reading);
            return Ok(());
        }
        let documented = self.host_sources(&configuration)?;
        let mut compiled = documented.clone();
        let asks_for_doc = compiled.turn_off("doc", self.graph.node(self.host).package.root());
        let reading = self.despite_fakes(&configuration, Purpose::Features, compiled)?;
        self.readings.push(reading);
        if asks_for_doc {
            // Documentation that does not build is no reason to go without fakes.
            let reading = self.despite_fakes(&configuration, Purpose::Documentation, documented);
            self.readings.extend(reading);
        }
        Ok(())
    }

    fn hide_fakes(&self, configuration: &Configuration, sources: &mut Sources) {
        let host = self.graph.node(self.host);
        let (Some(fakes), Ok(target)) = (&self.fakes, host.package.main_target()) else { return };
        // A library may be its own dev-dependency, and its doubles are not of that second copy.
        let dev = host.dev.keys().filter(|name| **name != target.crate_name());
        let names = host.normal.keys().chain(dev).map(String::as_str);
        let names =
            BTreeSet::from_iter(names.filter(|name| configuration.invocation.has_extern(name)));
        sources.hide_fakes(fakes, &target.crate_name(), &Vec::from_iter(names));
    }

    /// Hiding the checked-in fakes takes a mirror, and is seldom needed, so it is the second try.
    /// Exported doubles are hidden at once: rustdoc would show them in the crate's signatures, and
    /// the fakes would then depend on what an earlier run wrote.
    fn despite_fakes(
        &self,
        configuration: &Rc<Configuration>,
        purpose: Purpose,
        mut sources: Sources,
    ) -> Result<Reading, Failure> {
        let Some(fakes) = &self.fakes else {
            return self.reading(configuration, purpose, &sources);
        };
        if !(self.is_folder_inside && sources.may_export_doubles(fakes)) {
            if let Ok(reading) = self.reading(configuration, purpose, &sources) {
                return Ok(reading);
            }
        }
        self.hide_fakes(configuration, &mut sources);
        self.reading(configuration, purpose, &sources)
    }

    fn reading(
        &self,
        configuration: &Rc<Configuration>,
        purpose: Purpose,
        sources: &Sources,
    ) -> Result<Reading, Failure> {
        let invocation = self.host_invocation(configuration)?;
        let written = self.job(configuration, &invocation, sources).run()?;
        let (configuration, sources) = (configuration.clone(), sources.clone());
        Ok(Reading { configuration, purpose, invocation, sources, written })
    }

    fn host_sources(&self, configuration: &Configuration) -> Result<Sources, Error> {
        self.sources(self.host, configuration.options.has("debug_assertions"))
    }

    pub(super) fn host_invocation(&self, of: &Configuration) -> Result<Invocation, Error> {
        let package = &self.graph.node(self.host).package;
        let mut invocation = of.invocation.clone();
        invocation.set_target(package.main_target()?);
        if of.build.is_stand_in {
            invocation.set_package(package);
        }
        self.script.iter().for_each(|script| invocation.add_script(script));
        Ok(invocation)
    }

    fn job<'a>(&'a self, of: &'a Configuration, with: &'a Invocation, on: &'a Sources) -> Job<'a> {
        let artifacts = &of.artifacts;
        Job { project: self, key: self.host, artifacts, invocation: with, sources: on }
    }

    pub(super) fn host_document(&self) -> Result<Document, Error> {
        // A crate outside this one sees it without its tests.
        let applies = |it: &&Reading| it.purpose != Purpose::Tests || self.viewpoint.inside;
        let versions = self.readings.iter().filter(applies).map(|reading| {
            let Reading { configuration, purpose, invocation, sources, written } = reading;
            let mut document = self.job(configuration, invocation, sources).document(written)?;
            if let Some(fakes) = &self.fakes {
                sources::forget(&mut document.json, &sources.root, fakes);
            }
            let CfgOptions(mut options) = configuration.options.clone();
            options.extend((*purpose == Purpose::Documentation).then(|| "doc".to_owned()));
            let scripted = self.script.iter().flat_map(|script| &script.cfgs);
            options.extend(scripted.cloned());
            Ok(Version { document, readings: vec![CfgOptions(options).into()] })
        });
        merge::merge(versions.collect::<Result<_, Error>>()?)
    }
}
