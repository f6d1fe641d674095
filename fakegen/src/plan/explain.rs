//! One type's distances and recipe, in words.

use std::fmt::Write;

use super::{Fallbacks, Literal, Plan, PlanWorld, Selection, held, is_pointer, std_trait};
use crate::Error;
use crate::model::{ItemId, Origin, Type, World};
use crate::plan::solve::{Solver, Truth};
use crate::plan::types::{
    Build, Making, Needed, Reference, Repetition, Row, Target, Types, ViewKey,
};
use crate::settings::Settings;

/// How many levels of parts are shown.
const DEPTH: usize = 4;

pub(crate) fn explain(model: &World, settings: &Settings, text: &str) -> Result<String, Error> {
    let world = &PlanWorld::new(model);
    let ty = world.parse_type(text)?.with_static_lifetimes();
    let selection = Selection::new(world, settings, &Fallbacks::default())?;
    let is_reached = ty.path().is_none_or(|it| it.id.origin == Origin::Std)
        || super::plan_with(model, &selection, None)?.types.recipes.contains_key(&ty.expanded());
    let Plan { world, types, .. } = &super::plan_with(model, &selection, Some(&ty))?;
    let words = Words { solver: Solver { world, fakes: Default::default() }, types };

    let mut text = format!("{}\n\nFormatted as, by distance:\n", words.name(&ty));
    let mut rows = words.rows(&ty);
    rows.sort_by_key(|(distance, _)| *distance);
    for (distance, row) in rows {
        _ = writeln!(text, "  {distance}  {row}");
    }
    if let Some(item) = held(&ty).filter(|_| !is_pointer(&ty)) {
        _ = writeln!(text, "  and part by part, as `{}`", words.name(&item));
    }
    if types.tables.get(&ty.expanded()).is_some_and(|it| it.item.drop_has_effect) {
        text += "\nAs an argument it is dropped when the call ends, and recorded as text.\n";
    }
    text += "\nDummy, where no `DummyFactory` is registered:\n";
    words.recipe("", &ty, &[], &mut text);
    let is_doubled = ty.path().is_some_and(|it| selection.doubles.contains_key(&it.id));
    text += &about_doubling(world, &ty, is_doubled);
    if !is_reached && !is_doubled {
        text += "\nNo faked signature reaches this type. For fakes and fixtures to know it, name it in `types`.\n";
    }
    Ok(text)
}

/// For a struct with methods: the settings that double it, and the import.
fn about_doubling(world: &PlanWorld, ty: &Type, is_doubled: bool) -> String {
    let path_of = |id: &ItemId| Some(world.import(id).ok()?.segments.join("::"));
    let original = |path: &String| world.structs(std::slice::from_ref(path)).ok()?.pop();
    let Some(own) = ty.path().and_then(|it| path_of(&it.id)) else { return String::new() };
    let Some(found) = original(&own).filter(|it| !it.names().is_empty()) else {
        return String::new();
    };
    let results = found.blocks.iter().flat_map(|it| &it.methods).flat_map(|it| it.output.walk());
    let is_kin = |it: &ItemId| it.origin == found.id.origin && *it != found.id;
    let kin = results.filter_map(|it| Some(it.path()?.id.clone()).filter(is_kin));
    let mut led_to: Vec<_> =
        kin.filter_map(|it| path_of(&it)).filter(|it| original(it).is_some()).collect();
    led_to.sort();
    led_to.dedup();
    let (krate, rest) = own.split_once("::").unwrap_or_default();
    let (real, import) = match krate {
        "crate" => (
            format!("  #[cfg(not(test))]\n  use {own};\n"),
            format!("{}::{rest}", world.crate_name()),
        ),
        _ => (String::new(), krate.into()),
    };
    let setting = match is_doubled {
        true => "It has a double, by this entry of",
        false => "To double it, add this to",
    };
    let more = if led_to.is_empty() {
        String::new()
    } else {
        format!("Its methods lead to these, which can be added: {led_to:?}\n")
    };
    format!(
        "\n{setting} `[package.metadata.fakegen]`:\n  structs = [{own:?}]\n{more}\
         Then, in the module under test:\n{real}  #[cfg(test)]\n  use crate::fakes::doubles::{import};\n"
    )
}

/// Puts a plan's tables and recipes into words.
struct Words<'a> {
    solver: Solver<'a>,
    types: &'a Types,
}

impl Words<'_> {
    fn name(&self, ty: &Type) -> String {
        self.solver.world.describe(ty).replace("'static ", "")
    }

    fn rows(&self, ty: &Type) -> Vec<(u8, String)> {
        let mut rows = vec![(0, self.name(ty))];
        let Some(Needed { item: table, .. }) = self.types.tables.get(&ty.expanded()) else {
            return rows;
        };
        for Row { distance, target, is_certain, .. } in &table.rows {
            let name = match target {
                Target::Standard(of)
                | Target::View(ViewKey { of, .. })
                | Target::Supertrait(of) => {
                    format!("dyn {}", self.name(&of.as_type()))
                }
                Target::Deref(chain) => chain.last().map(|it| self.name(it)).unwrap_or_default(),
            };
            rows.push((
                *distance,
                if *is_certain { name } else { name + ", if it is implemented" },
            ));
        }
        if let (true, Some(Reference::Shared(inner))) = (is_pointer(ty), &table.holds) {
            rows.extend(self.rows(inner));
        }
        rows
    }

    /// `open` has the types that this one is a part of.
    fn recipe(&self, name: &str, ty: &Type, open: &[&Type], text: &mut String) {
        let (how, parts) =
            if open.contains(&ty) { ("as above".into(), Vec::new()) } else { self.making(ty) };
        let colon = if name.is_empty() { "" } else { ": " };
        _ = writeln!(text, "{}{name}{colon}{}: {how}", "  ".repeat(open.len() + 1), self.name(ty));
        for (name, part) in parts.iter().filter(|_| open.len() + 1 < DEPTH) {
            self.recipe(name, part, &[open, &[ty]].concat(), text);
        }
    }

    fn making(&self, ty: &Type) -> (String, Vec<(&str, Type)>) {
        let (world, plain) = (self.solver.world, |how: &str| (how.to_owned(), Vec::new()));
        if !world.is_sized(ty, &[]) {
            return ("lent from its owned form".into(), vec![("", world.owned(ty, &[], true))]);
        }
        let Some(Needed { item: recipe, .. }) =
            self.types.recipes.get(&ty.with_static_lifetimes().expanded())
        else {
            return plain("none, as the fakes cannot name it");
        };
        let has_default =
            || self.solver.holds(ty, &std_trait("std::default::Default"), &[]) == Truth::Yes;
        match (&recipe.making, recipe.ways()) {
            (Making::Fake, _) => plain("a new fake"),
            (Making::Repeated(Repetition::Option, _), _) => plain("`None`"),
            (Making::Repeated(Repetition::Array | Repetition::Reply, item), _) => {
                ("its structure".into(), vec![("", item.ty.clone())])
            }
            (Making::Repeated(..), _) => plain("empty"),
            (Making::BuiltIn | Making::Data(_) | Making::Lacks(_), _) if has_default() => {
                plain("its `Default`")
            }
            (Making::Lacks(lack), _) => plain(&format!("none, as it {lack}")),
            (_, []) => plain("its `Default`, or else the runtime's built-in dummy if it has one"),
            (_, [way, others @ ..]) => {
                let others =
                    if others.is_empty() { "" } else { ", or else the first later one that ends" };
                (
                    label(&way.build) + others,
                    way.parts.iter().map(|it| (&*it.name, it.ty.clone())).collect(),
                )
            }
        }
    }
}

fn label(build: &Build) -> String {
    match build {
        Build::Literal(Literal { variant: Some(name), .. }) => format!("the variant `{name}`"),
        Build::Literal(_) => "a literal".into(),
        Build::New { .. } => "its `new`".into(),
        Build::Object(_) => "an object".into(),
        Build::Closure { pointer: None, .. } => "a function that returns a dummy".into(),
        Build::Closure { .. } => "a closure that returns a dummy".into(),
        _ => "its structure".into(),
    }
}
