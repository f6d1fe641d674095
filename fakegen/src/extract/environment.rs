//! The variables that Cargo would give the compiler, for a crate's `env!` calls and its macros.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::Package;

/// The `CARGO_…` variables of a package.
pub(super) fn of_package(package: &Package) -> Vec<(&'static str, OsString)> {
    let release = package.version.split('+').next().unwrap_or_default();
    let (numbers, pre) = release.split_once('-').unwrap_or((release, ""));
    let number = |index| numbers.split('.').nth(index).unwrap_or_default().into();
    let text = |field: &Option<String>| field.clone().unwrap_or_default().into();
    vec![
        ("CARGO", env::var_os("CARGO").unwrap_or_else(|| "cargo".into())),
        ("CARGO_MANIFEST_DIR", package.root().into()),
        ("CARGO_MANIFEST_PATH", package.manifest_path.clone().into()),
        ("CARGO_PKG_NAME", package.name.clone().into()),
        ("CARGO_PKG_VERSION", package.version.clone().into()),
        ("CARGO_PKG_VERSION_MAJOR", number(0)),
        ("CARGO_PKG_VERSION_MINOR", number(1)),
        ("CARGO_PKG_VERSION_PATCH", number(2)),
        ("CARGO_PKG_VERSION_PRE", pre.into()),
        ("CARGO_PKG_AUTHORS", package.authors.join(":").into()),
        ("CARGO_PKG_DESCRIPTION", text(&package.description)),
        ("CARGO_PKG_HOMEPAGE", text(&package.homepage)),
        ("CARGO_PKG_REPOSITORY", text(&package.repository)),
        ("CARGO_PKG_LICENSE", text(&package.license)),
        ("CARGO_PKG_LICENSE_FILE", text(&package.license_file)),
        ("CARGO_PKG_README", text(&package.readme)),
        ("CARGO_PKG_RUST_VERSION", text(&package.rust_version)),
    ]
}

pub(crate) fn cargo_home() -> Option<PathBuf> {
    let home = env::var_os("HOME").or_else(|| env::var_os("USERPROFILE"));
    env::var_os("CARGO_HOME").map(PathBuf::from).or(home.map(|it| Path::new(&it).join(".cargo")))
}

/// The `[env]` tables of Cargo's configuration. Cargo has refused a malformed file by now.
pub(super) fn configured() -> BTreeMap<String, OsString> {
    let here = env::current_dir().unwrap_or_default();
    let folders: Vec<_> =
        here.ancestors().map(|it| it.join(".cargo")).chain(cargo_home()).collect();
    let mut variables = BTreeMap::new();
    for folder in folders.iter().rev() {
        let read = |name| std::fs::read_to_string(folder.join(name)).ok();
        let config = read("config").or_else(|| read("config.toml"));
        let config = config.and_then(|text| text.parse::<Table>().ok()).unwrap_or_default();
        for (name, entry) in config.get("env").and_then(Value::as_table).into_iter().flatten() {
            let is = |flag| entry.get(flag).and_then(Value::as_bool) == Some(true);
            let Some(value) = entry.get("value").unwrap_or(entry).as_str() else {
                continue;
            };
            if is("force") || env::var_os(name).is_none() {
                let base = folder.parent().filter(|_| is("relative"));
                let value = base.map_or(value.into(), |base| base.join(value).into());
                variables.insert(name.clone(), value);
            }
        }
    }
    variables
}
