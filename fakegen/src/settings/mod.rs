//! What `[package.metadata.fakegen]` and `Builder` can say.

mod features;
mod layer;
mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

pub(crate) use features::{require_features, unknown_feature};
pub(crate) use layer::Layer;

/// The settings of one package, with defaults filled in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// Where checked-in fakes go, relative to the package.
    pub out: PathBuf,
    /// Paths and `prefix::*` patterns of the traits to fake.
    pub traits: Vec<String>,
    pub skip: Vec<String>,
    pub features: Vec<String>,
    /// Rust types that get a recipe though no faked signature reaches them.
    pub types: Vec<String>,
    pub cancellation_tokens: Vec<String>,
    pub templates: Option<PathBuf>,
    /// By the trait's path as the user wrote it.
    pub per_trait: BTreeMap<String, TraitSettings>,
    /// The paths and types that a workspace states for all its members, some of which lack them.
    pub shared: BTreeSet<String>,
}

impl Settings {
    /// Without the shared entries that mean nothing in this package.
    pub fn applicable(
        &self,
        has_traits: impl Fn(&str) -> bool,
        has_type: impl Fn(&str) -> bool,
    ) -> Self {
        let trait_applies = |path: &String| !self.shared.contains(path) || has_traits(path);
        let type_applies = |ty: &String| !self.shared.contains(ty) || has_type(ty);
        let mut settings = self.clone();
        settings.traits.retain(trait_applies);
        settings.skip.retain(trait_applies);
        settings.per_trait.retain(|path, _| trait_applies(path));
        settings.types.retain(type_applies);
        settings.cancellation_tokens.retain(type_applies);
        settings
    }
}

/// The settings of one trait.
#[derive(Clone, Debug, Default)]
pub(crate) struct TraitSettings {
    pub name: Option<String>,
    /// Associated type to Rust type.
    pub types: BTreeMap<String, String>,
    /// Associated const to Rust expression.
    pub consts: BTreeMap<String, String>,
    pub provided: Provided,
}

/// What becomes of a trait's provided methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Provided {
    #[default]
    Fake,
    Keep,
}
