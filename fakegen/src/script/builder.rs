//! `Builder`: every setting, as a method.

use std::path::PathBuf;

use super::entry;
use crate::Error;
use crate::settings::{Layer, Provided, UnusedRules};

/// Generates fakes from a build script, with settings other than the defaults.
///
/// It starts from `[package.metadata.fakegen]`, and each method replaces the setting of its name.
///
/// ```no_run
/// fn main() -> Result<(), fakegen::Error> {
///     fakegen::Builder::new()
///         .traits(["crate::*", "std::io::Write"])
///         .skip(["crate::internal::*"])
///         .fake_name("crate::Codec", "FakeZip")
///         .build()
/// }
/// ```
#[derive(Clone, Debug, Default, Hash)]
#[must_use = "nothing is generated until `build` is called"]
pub struct Builder {
    pub(super) layer: Layer,
    pub(super) package: Option<String>,
    pub(super) view: Option<View>,
    pub(super) checked_in: Option<CheckedIn>,
    pub(super) skips_verification: bool,
    name: Option<String>,
}

/// Where the fakes of a package's own traits are included, which decides how they name its items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// In the crate itself. They use `crate::` paths, and reach `pub(crate)` traits.
    Inside,
    /// In a test, an example or a benchmark. They use the crate's name, and reach what is public.
    Outside,
}

/// What a build script does about the checked-in fakes in the folder `out`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CheckedIn {
    /// Rewrites them, as `cargo fakegen` does.
    Refresh,
    /// Fails the build if they are stale, as `cargo fakegen --check` does.
    Check,
}

fn list(items: impl IntoIterator<Item = impl Into<String>>) -> Option<Vec<String>> {
    Some(items.into_iter().map(Into::into).collect())
}

impl Builder {
    /// A builder for the package whose build script is running.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fakes the traits of this dependency or dev-dependency instead. `crate::` then means that
    /// package, and only this builder's settings apply.
    ///
    /// `include_fakes!("name")` includes these fakes. So does `include_fakes!()`, if the script
    /// generates no others.
    pub fn package(mut self, name: impl Into<String>) -> Self {
        self.package = Some(name.into());
        self
    }

    /// The name to give `include_fakes!`, for a second set of fakes of one package.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Generates the fakes for this view only. By default they suit wherever they are included.
    pub fn view(mut self, view: View) -> Self {
        self.view = Some(view);
        self
    }

    /// Also refreshes or checks the checked-in fakes.
    pub fn checked_in(mut self, action: CheckedIn) -> Self {
        self.checked_in = Some(action);
        self
    }

    /// Writes new fakes without compiling them first, as `cargo fakegen --no-verify` does.
    pub fn no_verify(mut self) -> Self {
        self.skips_verification = true;
        self
    }

    /// The folder of the checked-in fakes, for [`checked_in`](Self::checked_in).
    pub fn out(mut self, folder: impl Into<PathBuf>) -> Self {
        self.layer.out = Some(folder.into());
        self
    }

    /// The traits to fake, as paths and `prefix::*` patterns.
    pub fn traits(mut self, traits: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.traits = list(traits);
        self
    }

    /// The traits to leave out, as paths and `prefix::*` patterns.
    pub fn skip(mut self, traits: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.skip = list(traits);
        self
    }

    /// Features to read the package with, beside those of the build at hand.
    pub fn features(mut self, features: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.features = list(features);
        self
    }

    /// Sets of features that the checked-in fakes must all serve, as in `[["cash"], ["card"]]`.
    pub fn feature_sets(
        mut self,
        sets: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<String>>>,
    ) -> Self {
        self.layer.feature_sets = sets.into_iter().map(list).collect();
        self
    }

    /// The structs to double: paths, or a module's path with `::*`.
    pub fn structs(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.structs = list(paths);
        self
    }

    /// The functions to double: paths, or a module's path with `::*`.
    pub fn functions(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.functions = list(paths);
        self
    }

    /// Types that get a recipe though no faked signature reaches them.
    pub fn types(mut self, types: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.types = list(types);
        self
    }

    /// Types with `is_cancelled(&self) -> bool`.
    pub fn cancellation_tokens(
        mut self,
        types: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.layer.cancellation_tokens = list(types);
        self
    }

    /// Fails a test for each rule that answers no call, as `unused-rules = "deny"` does.
    pub fn deny_unused_rules(mut self) -> Self {
        self.layer.unused_rules = Some(UnusedRules::Deny);
        self
    }

    /// The traits and structs whose fakes are strict however they are made: paths, or patterns.
    pub fn strict(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.strict = list(paths);
        self
    }

    /// The doubled structs and functions whose real code must never run: paths, or patterns.
    pub fn never_real(mut self, paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.layer.never_real = list(paths);
        self
    }

    /// Adds one fake, with this name, of several traits.
    pub fn combined(
        mut self,
        name: impl Into<String>,
        traits: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.layer
            .combined
            .get_or_insert_default()
            .insert(name.into(), list(traits).unwrap_or_default());
        self
    }

    /// A folder whose files replace the built-in templates of the same name.
    pub fn templates(mut self, folder: impl Into<PathBuf>) -> Self {
        self.layer.templates = Some(folder.into());
        self
    }

    /// Names the fake of the trait at the path `of`.
    pub fn fake_name(mut self, of: &str, name: &str) -> Self {
        self.layer.per_trait.entry(of.into()).or_default().name = Some(name.into());
        self
    }

    /// Gives an associated type of the trait at the path `of`.
    pub fn associated_type(mut self, of: &str, name: &str, ty: &str) -> Self {
        self.layer.per_trait.entry(of.into()).or_default().types.insert(name.into(), ty.into());
        self
    }

    /// Gives an associated const of the trait at the path `of`, as a Rust expression.
    pub fn associated_const(mut self, of: &str, name: &str, value: &str) -> Self {
        self.layer.per_trait.entry(of.into()).or_default().consts.insert(name.into(), value.into());
        self
    }

    /// Lets the provided methods of the trait at the path `of` keep their bodies.
    pub fn keep_provided(mut self, of: &str) -> Self {
        self.layer.per_trait.entry(of.into()).or_default().provided = Some(Provided::Keep);
        self
    }

    /// Writes the fakes to `OUT_DIR`, and tells Cargo when to run the script again.
    ///
    /// If there can be no fakes, as when a setting is wrong, the build goes on with a warning, and
    /// `include_fakes!` reports the cause as an error. So only tests fail to build.
    ///
    /// # Errors
    ///
    /// If [`CheckedIn::Check`] finds the checked-in fakes stale, or the caller is no build script.
    pub fn build(self) -> Result<(), Error> {
        super::run(&self)
    }

    pub(super) fn file_name(&self) -> Result<String, Error> {
        let name = self.name.as_deref().or(self.package.as_deref()).unwrap_or(entry::DEFAULT_NAME);
        if name.is_empty() || !name.chars().all(|it| it.is_alphanumeric() || "-_".contains(it)) {
            return Err(Error::new(format!("{name:?} cannot name a package or a set of fakes"))
                .help("use letters, digits, `-` and `_`"));
        }
        Ok(name.to_owned())
    }
}
