//! Asks the compiler which paths of std are public and stable, and where their items are defined.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

use super::json;
use super::toolchain::Toolchain;
use crate::{Error, disk};

type Definitions = BTreeMap<String, Vec<String>>;

pub(super) fn std_paths(
    toolchain: &Toolchain,
    cache: &Path,
    candidates: &[String],
) -> Result<Definitions, Error> {
    let file = cache.join(format!("std-{:016x}.json", disk::digest(toolchain)));
    let kept = fs::read(&file).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    let mut answers: BTreeMap<String, Option<Vec<String>>> = kept.unwrap_or_default();
    let is_path = |text: &str| text.chars().all(|it| it.is_alphanumeric() || "_:".contains(it));
    let new: BTreeSet<&String> =
        candidates.iter().filter(|path| is_path(path) && !answers.contains_key(*path)).collect();
    if !new.is_empty() {
        let folder = disk::Scratch::new(cache)?;
        let mut found = linked(toolchain, folder.path(), &new)?;
        drop_unstable(toolchain, folder.path(), &mut found)?;
        answers.extend(new.into_iter().map(|path| (path.clone(), found.remove(path))));
        if let Ok(text) = serde_json::to_string(&answers) {
            disk::write_if_different(&file, &text)?;
        }
    }
    Ok(candidates.iter().filter_map(|path| Some((path.clone(), answers.remove(path)??))).collect())
}

/// A link in a doc comment resolves only if its path is public, and a wrong one is no error.
fn linked(
    toolchain: &Toolchain,
    folder: &Path,
    paths: &BTreeSet<&String>,
) -> Result<Definitions, Error> {
    let links: String = paths.iter().map(|path| format!("//! [type@{path}]\n//!\n")).collect();
    let output = run(toolchain.rustdoc(folder), folder, &links)?;
    if !output.status.success() {
        let cause = String::from_utf8_lossy(&output.stderr);
        return Err(Error::new(format!("could not ask rustdoc about std\n\n{cause}")));
    }
    let json = json::read(&folder.join("probe.json"), "std")?;
    let links = json.index.get(&json.root).into_iter().flat_map(|root| &root.links);
    let definitions = links.filter_map(|(link, id)| {
        Some((link.strip_prefix("type@")?.to_owned(), json.paths.get(id)?.path.clone()))
    });
    Ok(definitions.collect())
}

/// Links reach unstable items too. Importing one is an error, on the line that names it.
fn drop_unstable(
    toolchain: &Toolchain,
    folder: &Path,
    found: &mut Definitions,
) -> Result<(), Error> {
    let imports: String = found.keys().map(|path| format!("use {path} as _;\n")).collect();
    let mut rustc = toolchain.rustc();
    rustc.args(["--crate-type=lib", "--emit=metadata", "--error-format=json", "--cap-lints=allow"]);
    let output = run(rustc, folder, &imports)?;
    let refused: BTreeSet<u64> = String::from_utf8_lossy(&output.stderr)
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|message| message["code"]["code"] == "E0658")
        .filter_map(|message| message["spans"][0]["line_start"].as_u64())
        .collect();
    let mut line = 0;
    found.retain(|_, _| {
        line += 1;
        !refused.contains(&line)
    });
    Ok(())
}

/// Runs for the host, which has a std whatever the target is.
fn run(mut command: Command, folder: &Path, source: &str) -> Result<Output, Error> {
    disk::write_if_different(&folder.join("probe.rs"), source)?;
    command.current_dir(folder).args(["--edition=2021", "probe.rs"]);
    command.output().map_err(|error| Error::io("run", Path::new(command.get_program()), &error))
}
