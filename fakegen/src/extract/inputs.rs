//! The files that what has been read depends on, for a build script to watch.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Project, TargetKind};
use crate::disk;

/// How much of a file can affect the fakes, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) enum Relevance {
    /// Only whether it includes them.
    Inclusion,
    /// All but its function bodies.
    Outline,
    /// Every byte or, of a folder, the names of its files.
    Whole,
}

impl Project {
    /// A dependency counts even if its JSON was never read, since its macros can write traits.
    pub fn inputs(&self) -> BTreeMap<PathBuf, Relevance> {
        let read = self.read.borrow();
        let spans = read.values().flatten();
        let mut inputs: BTreeMap<_, _> = spans.map(|it| (it.clone(), Relevance::Outline)).collect();
        let closure: BTreeSet<_> = read.keys().flat_map(|&key| self.graph.closure(key)).collect();
        for key in closure.into_iter().filter(|&key| key != self.host) {
            let package = &self.graph.node(key).package;
            let Some(library) = package.library().filter(|_| package.source.is_none()) else {
                continue;
            };
            let relevance =
                if package.is_proc_macro() { Relevance::Whole } else { Relevance::Outline };
            let sources = disk::sources_under(library.src_path.parent().unwrap_or(package.root()));
            inputs.extend(sources.into_iter().map(|file| (file, relevance)));
            inputs.insert(package.manifest_path.clone(), Relevance::Whole);
            // A build script can make traits out of any file.
            if let Some(script) = package.targets.iter().find(|it| it.is(TargetKind::CustomBuild)) {
                let mut data = disk::files_under(package.root(), &disk::is_own);
                data.retain(|file| file.extension().is_none_or(|extension| extension != "rs"));
                data.push(script.src_path.clone());
                inputs.extend(data.into_iter().map(|file| (file, Relevance::Whole)));
            }
        }
        inputs
    }
}
