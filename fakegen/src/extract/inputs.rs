//! The files and variables that the fakes depend on, for a build script to watch.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::compiler::{Compiler, Depth};
use super::dep_info::DepInfo;
use super::host::Purpose;
use super::{PackageKey, Project, TargetKind};
use crate::{Error, disk};

/// How much of a file can affect the fakes, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) enum Relevance {
    /// Of a file that was not compiled: whether it includes them, and any trait that it declares.
    Inclusion,
    /// All but its function bodies.
    Outline,
    /// Every byte or, of a folder, the names of its files.
    Whole,
}

#[derive(Default)]
pub(crate) struct Inputs {
    pub files: BTreeMap<PathBuf, Relevance>,
    /// Those that `env!` reads.
    pub variables: BTreeSet<String>,
}

impl Inputs {
    fn add(&mut self, read: DepInfo, of_code: Relevance) {
        for file in read.files {
            let relevance = if is_rust(&file) { of_code } else { Relevance::Whole };
            self.files.insert(file, relevance);
        }
        self.variables.extend(read.variables);
    }
}

fn is_rust(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "rs")
}

impl Project {
    /// A dependency counts even if its JSON was never read, since its macros can write traits.
    pub fn inputs(&self) -> Result<Inputs, Error> {
        let mut inputs = Inputs::default();
        for reading in self.readings.iter().filter(|it| it.purpose != Purpose::Documentation) {
            let scratch = disk::Scratch::new(&self.cache)?;
            let invocation = reading.invocation.clone();
            let compiler = Compiler { project: self, invocation, scratch: scratch.path() };
            let (_, read) = compiler.run(&reading.sources, Depth::ExpandMacros)?;
            read.into_iter().for_each(|read| inputs.add(read, Relevance::Outline));
        }
        let is_own = self.viewpoint.is_own_package;
        let roots = is_own.then_some(self.host).into_iter().chain(self.read.borrow().clone());
        for key in self.graph.closure(roots) {
            if key != self.host && self.graph.node(key).package.source.is_none() {
                self.add_dependency(key, &mut inputs);
            }
        }
        Ok(inputs)
    }

    fn add_dependency(&self, key: PackageKey, inputs: &mut Inputs) {
        let package = &self.graph.node(key).package;
        let relevance = if package.is_proc_macro() { Relevance::Whole } else { Relevance::Outline };
        let checked = self.configurations().into_iter().flat_map(|it| it.all_artifacts());
        let lists = checked.flat_map(|artifacts| artifacts.dep_info_files(&package.id));
        let lists = Vec::from_iter(lists.filter_map(|it| DepInfo::read(&it, package.root())));
        if let (Some(library), true) = (package.library(), lists.is_empty()) {
            // It has not compiled, or its JSON came from the cache.
            let sources = disk::sources_under(library.src_path.parent().unwrap_or(package.root()));
            inputs.files.extend(sources.into_iter().map(|file| (file, relevance)));
        }
        lists.into_iter().for_each(|read| inputs.add(read, relevance));
        inputs.files.insert(package.manifest_path.clone(), Relevance::Whole);
        // A build script can make traits out of any file.
        if let Some(script) = package.targets.iter().find(|it| it.is(TargetKind::CustomBuild)) {
            let mut data = disk::files_under(package.root(), &disk::is_own);
            data.retain(|file| !is_rust(file));
            data.push(script.src_path.clone());
            inputs.files.extend(data.into_iter().map(|file| (file, Relevance::Whole)));
        }
    }
}
