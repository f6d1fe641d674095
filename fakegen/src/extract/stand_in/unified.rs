//! The features that the whole workspace turns on in a package's dependencies.
//!
//! Cargo gives a package all the features that anything in the same build asks for, so a member can
//! come to rely on one that only a sibling or a dev-dependency names. A manifest cannot turn on a
//! feature of an indirect dependency, so the stand-in gets one more dependency: an empty crate that
//! depends on each of them directly.

use std::path::Path;

use serde_json::{Value, json};

use super::{Caller, EMPTY_LIBRARY, StandIn, manifest};
use crate::extract::configuration::Build;
use crate::extract::graph::{Graph, Node};
use crate::extract::{Cargo, Features};
use crate::{Error, disk};

/// The name and the folder of that crate.
pub(super) const CRATE: &str = "fakegen-workspace-features";

/// How `cargo metadata` names the default registry.
const CRATES_IO: &str = "registry+https://github.com/rust-lang/crates.io-index";

pub(super) struct Unified {
    /// The features of the package itself.
    pub own: Vec<String>,
    dependencies: Value,
}

impl Unified {
    /// `None` if there are no such features, or Cargo cannot resolve the workspace.
    pub fn of(stand_in: &StandIn) -> Option<Self> {
        let locked = stand_in.cargo.locked || stand_in.caller == Caller::BuildScript;
        let cargo = Cargo { locked, ..stand_in.cargo.clone() };
        let features = Features { no_default: false, ..stand_in.features.base.clone() };
        let build = Build::of(&cargo, stand_in.package, features);
        let graph = Graph::load(&build, &cargo.platform()?).ok()?;
        let host = graph.find(&stand_in.package.id)?;
        let needed = graph.closure([host]).into_iter().skip(1).map(|key| graph.node(key));
        let with_features = needed.filter(|node| !node.features.is_empty()).enumerate();
        let entries = with_features.map(|(number, node)| (format!("d{number}"), entry(node)));
        let dependencies = serde_json::Map::from_iter(entries);
        let own = graph.node(host).features.clone();
        (!dependencies.is_empty() || !own.is_empty())
            .then(|| Self { own, dependencies: dependencies.into() })
    }

    pub fn write(&self, stand_in: &Path) -> Result<(), Error> {
        let package = json!({ "name": CRATE, "version": "0.0.0", "edition": "2021" });
        let text =
            manifest::as_toml(&json!({ "package": package, "dependencies": self.dependencies }));
        disk::write_if_different(&stand_in.join(CRATE).join("Cargo.toml"), &text)?;
        disk::write_if_different(&stand_in.join(CRATE).join("src/lib.rs"), EMPTY_LIBRARY).map(drop)
    }
}

/// A dependency that Cargo resolves to this very package, with these features.
fn entry(Node { package, features, .. }: &Node) -> Value {
    let mut entry =
        json!({ "package": package.name, "features": features, "default-features": false });
    let Some(source) = &package.source else {
        entry["path"] = package.root().to_string_lossy().into();
        return entry;
    };
    if let Some(address) = source.strip_prefix("git+").and_then(|rest| rest.split('#').next()) {
        let (url, reference) = address.split_once('?').unwrap_or((address, ""));
        entry["git"] = url.into();
        if let Some((kind, name)) = reference.split_once('=') {
            entry[kind] = name.replace("%2F", "/").into();
        }
    } else {
        entry["version"] =
            format!("={}", package.version.split('+').next().unwrap_or_default()).into();
        if source != CRATES_IO {
            entry["registry-index"] = source.trim_start_matches("registry+").into();
        }
    }
    entry
}
