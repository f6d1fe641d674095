//! The profile of the build around a build script, as far as a `cfg` can tell it from another.

use std::env;
use std::path::PathBuf;

use serde_json::{Value, json};

use crate::extract::Cargo;

/// The first Cargo that sets `CARGO_CFG_DEBUG_ASSERTIONS` from the profile is 1.93.
const FIRST_TO_TELL: u32 = 93;

/// A `[profile.dev]` under which the inner Cargo has `debug_assertions` where the outer one does.
/// `profiles` is the workspace's `[profile]`.
pub(super) fn as_dev(profiles: &Value) -> Value {
    let chain = chain(profiles);
    let stated = chain.iter().find_map(|profile| profile["debug-assertions"].as_bool());
    let is_on = match Cargo::default().release() {
        Some(FIRST_TO_TELL..) => env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some(),
        _ => stated.unwrap_or(env::var("PROFILE").as_deref() != Ok("release")),
    };
    let mut dev = json!({ "debug-assertions": is_on });
    let overrides = chain.iter().rev().filter_map(|profile| profile["package"].as_object());
    for (spec, settings) in overrides.flatten() {
        if let Some(is_on) = settings["debug-assertions"].as_bool() {
            dev["package"][spec] = json!({ "debug-assertions": is_on });
        }
    }
    dev
}

/// Whether the outer Cargo was given a target, which then has a folder around the profile's.
pub(super) fn has_target_folder(triple: &str) -> bool {
    folder().is_some_and(|folder| folder.parent().is_some_and(|it| it.ends_with(triple)))
}

/// Such as `target/release`.
fn folder() -> Option<PathBuf> {
    let out_dir = PathBuf::from(env::var_os("OUT_DIR")?);
    Some(out_dir.ancestors().take(4).find(|it| it.ends_with("build"))?.parent()?.to_owned())
}

/// The table of the profile in use, then of those that it inherits from.
fn chain(profiles: &Value) -> Vec<&Value> {
    let folder = folder().unwrap_or_default();
    let name = folder.file_name().and_then(|name| name.to_str()).filter(|&name| name != "debug");
    let first = profiles.get(name.unwrap_or("dev"));
    std::iter::successors(first, |it| profiles.get(it["inherits"].as_str()?)).take(32).collect()
}
