//! What `[package.metadata.fakegen]` and `Builder` can say.

mod features;
mod layer;
mod out;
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
    /// Paths and patterns of the structs, and of the functions, to double.
    pub structs: Vec<String>,
    pub functions: Vec<String>,
    pub features: Vec<String>,
    /// The package is read once with each, and the fakes serve them all.
    pub feature_sets: Vec<Vec<String>>,
    /// Rust types that get a recipe though no faked signature reaches them.
    pub types: Vec<String>,
    pub cancellation_tokens: Vec<String>,
    pub templates: Option<PathBuf>,
    pub unused_rules: UnusedRules,
    /// Paths and patterns of the traits and structs whose fakes are strict however they are made.
    pub strict: Vec<String>,
    /// By the trait's path as the user wrote it.
    pub per_trait: BTreeMap<String, TraitSettings>,
    /// The paths and types that a workspace states for all its members, some of which lack them.
    pub shared: BTreeSet<String>,
    /// Whether `init` is about to add the dependencies that traits lack, so that is no error yet.
    pub awaits_dependencies: bool,
}

impl Settings {
    /// Whether `entry` is given as a type, rather than as a path of traits.
    pub fn is_type(&self, entry: &String) -> bool {
        self.types.contains(entry) || self.cancellation_tokens.contains(entry)
    }

    /// Without these paths and types, wherever they are given.
    pub fn without(&self, is_dropped: impl Fn(&String) -> bool) -> Self {
        let mut settings = self.clone();
        let Self {
            traits,
            skip,
            structs,
            functions,
            types,
            cancellation_tokens,
            strict,
            per_trait,
            ..
        } = &mut settings;
        for list in [traits, skip, structs, functions, types, cancellation_tokens, strict] {
            list.retain(|entry| !is_dropped(entry));
        }
        per_trait.retain(|path, _| !is_dropped(path));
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

/// Whether a rule that answers no call fails its test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum UnusedRules {
    #[default]
    Allow,
    Deny,
}
