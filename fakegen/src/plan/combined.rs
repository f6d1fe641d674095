//! The fakes of several traits at once, which the setting `combined` asks for.

use std::collections::BTreeMap;

use super::outlines::Key;
use super::selection::is_identifier;
use super::{Cfgs, Fakes, Layout, Listed, PlanWorld, Skip, traits};
use crate::Error;
use crate::model::{Bound, FakeId, Type};
use crate::settings::Settings;

/// The name of each combined fake, by its traits.
pub(super) fn select(
    world: &PlanWorld,
    settings: &Settings,
) -> Result<BTreeMap<Vec<Bound>, String>, Error> {
    let mut selected = BTreeMap::new();
    for (name, paths) in &settings.combined {
        let wrong = |fault: String| {
            Error::new(format!("the combined fake `{name}` {fault}"))
                .help(r#"write its name and its traits, as in `FakeRoom = ["crate::Lock", "crate::Lamp"]`"#)
        };
        if !is_identifier(name) || paths.is_empty() {
            return Err(wrong("needs a name that is an identifier, and at least one trait".into()));
        }
        let mut bounds = Vec::new();
        for path in paths {
            world.matching(path.split('<').next().unwrap_or(path))?;
            let Type::Dyn(own) = world.parse_type(&format!("dyn {path}"))? else {
                return Err(wrong(format!("cannot have `{path}`")));
            };
            bounds.extend(own);
        }
        if let Some(other) = selected.insert(bounds, name.clone()) {
            return Err(wrong(format!("has the same traits as `{other}`")));
        }
    }
    Ok(selected)
}

/// Plans each, and adds those that can be made to `selected`.
pub(super) fn plan(
    fakes: &Fakes,
    selected: &mut Vec<(FakeId, Cfgs)>,
) -> Result<Vec<(FakeId, Option<Skip>)>, Error> {
    let (outlines, mut planned) = (fakes.outlines, Vec::new());
    for (bounds, name) in &outlines.selection.combined {
        let fake = outlines.fake(Key::Bounds(bounds.clone()));
        let skip = fakes.get(fake).err();
        match &skip {
            None => {
                let imports =
                    traits(bounds).filter_map(|path| outlines.world.import(&path.id).ok());
                selected.push((fake, imports.flat_map(|import| import.cfgs).collect()));
            }
            Some(skip)
                if skip.kind == Skip::FAULT
                    || (skip.missing.is_some() && outlines.selection.awaits_dependencies) => {}
            Some(skip) => {
                return Err(Error::new(format!(
                    "cannot make the combined fake `{name}`: {}",
                    skip.reason
                ))
                .help("take it out of `combined`"));
            }
        }
        planned.push((fake, skip));
    }
    Ok(planned)
}

pub(super) fn listing(
    fakes: &Fakes,
    planned: Vec<(FakeId, Option<Skip>)>,
    layout: &Layout,
) -> Vec<Listed> {
    let listed = |(fake, skip): (FakeId, Option<Skip>)| Listed {
        path: fakes.outlines.label(fake),
        supertraits: Vec::new(),
        location: None,
        outcome: skip.map_or_else(|| Ok(layout.fakes[&fake].path()), Err),
        double: None,
    };
    planned.into_iter().map(listed).collect()
}
