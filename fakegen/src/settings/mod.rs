//! What `[package.metadata.fakegen]` and `Builder` can say.

mod features;
mod layer;
mod out;
mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::model::World;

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
    /// Paths and patterns of the doubled structs and functions whose real code must not run.
    pub never_real: Vec<String>,
    /// The crates whose doubles take the real items' places in every module.
    pub everywhere: Vec<String>,
    /// The findings that `cargo fakegen faults` does not report.
    pub accepted_faults: Vec<String>,
    /// The name of each fake of several traits, with those traits.
    pub combined: BTreeMap<String, Vec<String>>,
    /// By the trait's path as the user wrote it.
    pub per_trait: BTreeMap<String, TraitSettings>,
    /// The paths and types that a workspace states for all its members, some of which lack them.
    pub shared: BTreeSet<String>,
    /// Whether `init` is about to add the dependencies that traits lack, so that is no error yet.
    pub awaits_dependencies: bool,
    /// Whether the model may be asked about doubles that no setting names yet, as `migrate` does.
    pub awaits_doubles: bool,
}

impl Settings {
    /// Whether `entry` is given as a type, rather than as a path of traits.
    pub fn is_type(&self, entry: &String) -> bool {
        self.types.contains(entry) || self.cancellation_tokens.contains(entry)
    }

    /// Whether `entry` is no trait, but a struct, a function or a combined fake that the package has.
    pub fn names_something_else(&self, world: &World, entry: &String) -> bool {
        let alone = std::slice::from_ref(entry);
        let is_for_doubles = [&self.structs, &self.functions, &self.strict, &self.never_real]
            .iter()
            .any(|list| list.contains(entry));
        self.combined.contains_key(entry)
            || (is_for_doubles && (world.structs(alone).is_ok() || world.functions(alone).is_ok()))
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
            never_real,
            per_trait,
            ..
        } = &mut settings;
        for list in
            [traits, skip, structs, functions, types, cancellation_tokens, strict, never_real]
        {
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
    /// The provided methods that keep their bodies, whatever `provided` says.
    pub keep: Vec<String>,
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
