//! What the model may ask of this stage.

use std::collections::BTreeMap;
use std::path::PathBuf;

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
    /// The crates that the fakes can name, by the name they must use: dependencies,
    /// dev-dependencies and, from outside, the subject.
    pub externs: BTreeMap<String, PackageKey>,
}

/// The rustdoc JSON of one crate, private and hidden items included, in the current format.
pub(crate) struct Document {
    pub json: rustdoc_types::Crate,
    /// The package behind each of `json.external_crates`. The crates of std are absent.
    pub packages: BTreeMap<u32, PackageKey>,
    /// The folder that relative spans start from.
    pub span_root: PathBuf,
}

/// The rustdoc JSON of a package and, on request, of its dependencies.
pub(crate) trait Source {
    fn viewpoint(&self) -> &Viewpoint;

    fn package(&self, key: PackageKey) -> &PackageInfo;

    /// Documents a package. A dependency's JSON is cached on disk between runs.
    fn document(&self, key: PackageKey) -> Result<Document, Error>;

    /// Asks the compiler which of these `std::…` paths are public, and gives for each that is the
    /// path of its definition. Answers are cached on disk for each toolchain.
    fn probe_std(&self, candidates: &[String]) -> Result<BTreeMap<String, Vec<String>>, Error>;
}
