//! Puts the runtime in a manifest wherever mockall was, and takes mockall out.

use fakegen::Error;
use fakegen::command;
use toml_edit::{DocumentMut, InlineTable, Item, TableLike, Value};

use crate::setup::{RUNTIME, Table, with_entry};

const MOCKALL: [&str; 2] = ["mockall", "mockall_double"];

/// What a package needs after the migration.
pub struct Needs<'n> {
    /// The runtime's entry, if the package's code now names the runtime.
    pub runtime: Option<Value>,
    /// Code outside its tests does, as where a feature exports its mocks.
    pub is_for_production: bool,
    /// Whether its code still names one of mockall's crates.
    pub uses: &'n dyn Fn(&str) -> bool,
    /// Its features as Cargo reports them, with the one that an optional dependency implies.
    pub features: &'n std::collections::BTreeMap<String, Vec<String>>,
    /// Whether a `cfg` or another manifest names the feature that has this name.
    pub is_feature_used: &'n dyn Fn(&str) -> bool,
}

fn parse(manifest: &str) -> Result<DocumentMut, Error> {
    manifest.parse().map_err(|error| {
        command::error(
            format!("could not edit the manifest: {error}"),
            "fix it, and run this again",
        )
    })
}

/// Visits each table of dependencies, with whether it is of normal ones.
fn visit_tables(document: &mut DocumentMut, visit: &mut dyn FnMut(&mut dyn TableLike, bool)) {
    let mut within = |parent: &mut dyn TableLike| {
        for key in ["dependencies", "dev-dependencies", "dev_dependencies"] {
            let Some(table) = parent.get_mut(key).and_then(Item::as_table_like_mut) else {
                continue;
            };
            let had_entries = !table.is_empty();
            visit(table, key == "dependencies");
            if had_entries && table.is_empty() {
                parent.remove(key);
            }
        }
    };
    within(document.as_table_mut());
    let targets = document.get_mut("target").and_then(Item::as_table_like_mut);
    for (_, target) in targets.into_iter().flat_map(|targets| targets.iter_mut()) {
        target.as_table_like_mut().map(&mut within);
    }
}

pub fn with_dependencies(manifest: &str, needs: &Needs) -> Result<String, Error> {
    let (mut document, mut is_optional, mut has_runtime) = (parse(manifest)?, false, [false; 2]);
    visit_tables(&mut document, &mut |table, is_normal| {
        let optional = table.get("mockall").and_then(|entry| entry.get("optional")?.as_bool());
        is_optional |= is_normal && optional == Some(true);
        has_runtime[usize::from(is_normal)] |= table.contains_key(RUNTIME);
    });
    let mut text = manifest.to_owned();
    let adds_normal = needs.runtime.is_some() && needs.is_for_production && !has_runtime[1];
    if let Some(entry) = &needs.runtime {
        if adds_normal {
            let mut table = entry
                .as_inline_table()
                .cloned()
                .unwrap_or_else(|| InlineTable::from_iter([("version", entry.clone())]));
            table.extend(is_optional.then_some(("optional", true)));
            table.fmt();
            text = with_entry(&text, Table::Dependencies, RUNTIME, table.into())?;
        }
        if !has_runtime[0] && (is_optional || !(adds_normal || has_runtime[1])) {
            text = with_entry(&text, Table::DevDependencies, RUNTIME, entry.clone())?;
        }
    }
    let unused = Vec::from_iter(MOCKALL.into_iter().filter(|name| !(needs.uses)(name)));
    // `cfg(feature = "mockall")` names the feature that the optional dependency implied.
    let declared =
        |name: &str| document.get("features").is_some_and(|features| features.get(name).is_some());
    let is_implied = |name: &&str| {
        needs.features.contains_key(*name) && !declared(name) && (needs.is_feature_used)(name)
    };
    let implied = Vec::from_iter(
        MOCKALL.into_iter().filter(is_implied).filter(|name| unused.contains(name) || adds_normal),
    );
    for name in &implied {
        text = with_entry(
            &text,
            Table::Features,
            name,
            toml_edit::Array::from_iter([format!("dep:{name}")]).into(),
        )?;
    }
    let is_feature = |name: &str| declared(name) || implied.contains(&name);
    let mut edited = parse(&text)?;
    visit_tables(&mut edited, &mut |table, _| {
        unused.iter().for_each(|name| _ = table.remove(name))
    });
    let features = edited.get_mut("features").and_then(Item::as_table_like_mut);
    for (_, values) in features.into_iter().flat_map(|features| features.iter_mut()) {
        let Some(values) = values.as_array_mut() else { continue };
        let dependency = |value: &Value| {
            let value = value.as_str().filter(|value| !is_feature(value))?;
            value.trim_start_matches("dep:").split(['/', '?']).next().map(str::to_owned)
        };
        let (had, length) = (
            values.iter().any(|value| dependency(value).as_deref() == Some("mockall")),
            values.len(),
        );
        values
            .retain(|value| dependency(value).is_none_or(|name| !unused.contains(&name.as_str())));
        if had && adds_normal && is_optional {
            values.push(format!("dep:{RUNTIME}"));
        }
        if (had || values.len() != length) && !values.to_string().contains('\n') {
            values.fmt();
        }
    }
    Ok(edited.to_string())
}

/// The workspace's manifest, without the shared entries for mockall's crates that no member inherits.
pub fn without_shared_mockall(
    manifest: &str,
    is_inherited: &dyn Fn(&str) -> bool,
) -> Result<String, Error> {
    let mut document = parse(manifest)?;
    let shared = document
        .get_mut("workspace")
        .and_then(Item::as_table_like_mut)
        .and_then(|workspace| workspace.get_mut("dependencies"));
    if let Some(shared) = shared.and_then(Item::as_table_like_mut) {
        MOCKALL
            .into_iter()
            .filter(|name| !is_inherited(name))
            .for_each(|name| _ = shared.remove(name));
    }
    Ok(document.to_string())
}

/// Whether a manifest has this package among its own dependencies of any kind.
pub fn depends_on(manifest: &str, name: &str) -> bool {
    let mut is_found = false;
    if let Ok(mut document) = parse(manifest) {
        is_found =
            document.get("build-dependencies").is_some_and(|table| table.get(name).is_some());
        visit_tables(&mut document, &mut |table, _| is_found |= table.contains_key(name));
    }
    is_found
}
