//! The `mod fakes;` of a crate that has mocks, under a `cfg` that holds wherever any of them exists.

use std::collections::BTreeSet;
use std::path::Path;

use fakegen::command::{self, Member};

use super::hosts::Host;
use super::inventory::Inventory;
use super::mock::MockId;
use crate::setup;
use crate::source::{Crate, FileId, Span, is_test_only};

/// `None` if the crate declares its fakes already.
pub fn edit(
    inventory: &Inventory,
    krate: &Crate,
    mocks: &[MockId],
    host: &Host,
    member: &Member,
) -> Option<(FileId, Span, String)> {
    let id = inventory.sources[krate.root].file;
    let (root, folder) = (&inventory.sources[id], krate.target.src_path.parent()?);
    let out = match host {
        Host::Tests if !inventory.adopters.contains(&krate.package) => {
            member.manifest().with_file_name("tests").join("fakes")
        }
        Host::Binary(name) => member.for_binary(name).ok()?.out().to_owned(),
        _ => member.out().to_owned(),
    };
    let name = if matches!(host, Host::Binary(_)) || !inventory.adopters.contains(&krate.package) {
        "fakes".into()
    } else {
        setup::module_name(member)
    };
    if root.tokens.windows(2).any(|pair| pair[0].is_word("mod") && pair[1].is_word(&name)) {
        return None;
    }
    let mut lines = format!("mod {name};");
    let relative = command::relative(folder, &out);
    if relative != Path::new(&name) {
        lines = format!(
            "#[path = {:?}]\n{lines}",
            relative.join("mod.rs").display().to_string().replace('\\', "/")
        );
    }
    // Beside `feature = "mock"`, `all(feature = "mock", unix)` adds nothing.
    let weakest = |id: &MockId| {
        let own = inventory.cfgs_of(*id);
        let others = mocks.iter().map(|other| inventory.cfgs_of(*other));
        let implied = others.filter(|other| other.iter().all(|cfg| own.contains(cfg)));
        implied.min_by_key(Vec::len).unwrap_or_default()
    };
    let condition = |id: &MockId| match weakest(id).as_slice() {
        all if is_test_only(all) => Some("test".to_owned()),
        [] => None,
        [only] => Some(only.clone()),
        all => Some(format!("all({})", all.join(", "))),
    };
    let conditions = mocks
        .iter()
        .map(condition)
        .collect::<Option<BTreeSet<_>>>()
        .filter(|_| *host != Host::Tests);
    if let Some(conditions) = conditions.map(Vec::from_iter) {
        let cfg = if let [only] = conditions.as_slice() {
            only.clone()
        } else {
            format!("any({})", conditions.join(", "))
        };
        lines = setup::under_cfg(&root.text, &cfg, &lines);
    }
    let (offset, text) = setup::module_insertion(&root.text, &lines);
    Some((id, offset..offset, text))
}
