//! What the model may ask of this stage.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use rustdoc_types::{Crate, Id};

use super::TokioDependency;
use crate::Error;

/// One package of the resolved dependency graph. Two versions of a crate have two keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PackageKey(pub usize);

/// A package's place in the dependency graph.
#[derive(Clone, Debug)]
pub(crate) struct PackageInfo {
    /// The name of its library (or, with none, its binary) as rustdoc knows it.
    pub crate_name: String,
    pub version: String,
    pub is_before_edition_2024: bool,
    /// The folder of its manifest.
    pub root: PathBuf,
    /// Its normal dependencies, by the name its code uses. Proc macros are left out.
    pub dependencies: BTreeMap<String, PackageKey>,
}

/// Where the fakes will be compiled, which decides what they can name.
#[derive(Clone, Debug)]
pub(crate) struct Viewpoint {
    /// The package whose traits `crate::` means in the settings.
    pub subject: PackageKey,
    /// Whether the fakes are a module of the subject's crate, rather than of a crate outside it.
    pub inside: bool,
    /// Whether the subject's package compiles the fakes, so that its features are theirs.
    pub is_own_package: bool,
    /// Of the crate that compiles the fakes.
    pub is_edition_2015: bool,
    pub is_before_edition_2024: bool,
    /// Whether std's prelude is sure to be in scope around the fakes.
    pub has_prelude: bool,
    /// The crates that the fakes can name, by the name they must use: dependencies,
    /// dev-dependencies and, from outside, the subject.
    pub externs: BTreeMap<String, PackageKey>,
    /// The name of the crate `async-trait`, if the package that compiles the fakes depends on it.
    pub async_trait: Option<String>,
    /// Each way in which the package that compiles the fakes depends on tokio.
    pub tokio: Vec<TokioDependency>,
    /// The crates that the root of the fakes' crate replaces with crates of doubles.
    pub everywhere: Vec<String>,
}

/// The rustdoc JSON of one crate, private and hidden items included, in the current format.
pub(crate) struct Document {
    pub json: Crate,
    /// The package behind each of `json.external_crates`. The crates of std are absent.
    pub packages: BTreeMap<u32, PackageKey>,
    /// The folder that relative spans start from.
    pub span_root: PathBuf,
    /// The `cfg` options of each configuration in which the crate was read.
    pub readings: Vec<Rc<CfgOptions>>,
    /// For each item that some readings lack, the indexes of those that have it.
    pub seen_in: HashMap<Id, BTreeSet<usize>>,
    /// The items whose name another reading gives to a different definition.
    pub redefined: HashSet<Id>,
}

impl Document {
    pub(super) fn new(json: Crate, packages: BTreeMap<u32, PackageKey>, root: PathBuf) -> Self {
        let (readings, seen_in, redefined) = Default::default();
        Self { json, packages, span_root: root, readings, seen_in, redefined }
    }
}

/// The `cfg` options that are set, as the compiler prints them: `unix`, `feature="stats"`.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(crate) struct CfgOptions(pub BTreeSet<String>);

impl CfgOptions {
    pub fn has(&self, option: &str) -> bool {
        self.0.contains(option)
    }

    pub(super) fn features(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|it| it.strip_prefix("feature=\"")?.strip_suffix('"'))
    }
}

/// The rustdoc JSON of a package and, on request, of its dependencies.
pub(crate) trait Source {
    fn viewpoint(&self) -> &Viewpoint;

    fn package(&self, key: PackageKey) -> &PackageInfo;

    /// Documents a package. A dependency's JSON is cached on disk between runs.
    fn document(&self, key: PackageKey) -> Result<Document, Error>;

    /// Where the toolchain defines the item at each of these `std::…` paths, if the path is public
    /// and stable: `alloc::sync::Arc` for `std::sync::Arc`. Answers are cached on disk.
    fn std_definitions(&self, paths: &[String]) -> Result<BTreeMap<String, String>, Error>;

    /// The reverse: the best public and stable path of each of these definitions that has one.
    fn std_public_paths(&self, definitions: &[String]) -> Result<BTreeMap<String, String>, Error>;
}
