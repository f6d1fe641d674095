//! One type's distances and recipe, in words.

use std::fmt::Write;

use super::planner::Planner;
use super::selection::Selection;
use super::shapes::std_trait;
use super::solve::Truth;
use super::types::{Distance, Scope, Target, held, is_pointer};
use crate::Error;
use crate::model::{Origin, Type, World};
use crate::settings::Settings;

/// How many levels of parts are shown.
const DEPTH: usize = 4;

pub(crate) fn explain(world: &World, settings: &Settings, text: &str) -> Result<String, Error> {
    let ty = world.parse_type(text)?.immortal();
    let selection = Selection::new(world, settings)?;
    let mut planner = Planner::run(world, &selection, &selection.types)?;
    let is_reached =
        planner.types.has_recipe(&ty) || ty.path().is_none_or(|it| it.id.origin == Origin::Std);
    let mut text = format!("{}\n\nFormatted as, by distance:\n", planner.name(&ty));
    let mut rows = Vec::new();
    planner.rows_in_words(&ty, &mut rows);
    rows.sort_by_key(|(distance, _)| *distance);
    for (distance, row) in rows {
        _ = writeln!(text, "  {distance}  {row}");
    }
    if let Some(item) = held(&ty).filter(|_| !is_pointer(&ty)) {
        _ = writeln!(text, "  and part by part, as `{}`", planner.name(&item));
    }
    if planner.drop_has_effect(&ty) {
        text += "\nAs an argument it is dropped when the call ends, and recorded as text.\n";
    }
    text += "\nDummy, where no `DummyFactory` is registered:\n";
    planner.recipe_in_words("", &ty, &mut Vec::new(), &mut text);
    if !is_reached {
        text += "\nNo faked signature reaches this type. For fakes and fixtures to know it, name it in `types`.\n";
    }
    Ok(text)
}

impl Planner<'_> {
    fn name(&self, ty: &Type) -> String {
        self.for_people().ty(ty).unwrap_or_default().replace("'static ", "")
    }

    fn rows_in_words(&mut self, ty: &Type, rows: &mut Vec<(u8, String)>) {
        rows.push((0, self.name(ty)));
        for Distance { distance, target, is_certain } in self.distances(ty, &Scope::default()) {
            let name = match &target {
                Target::Trait(path) | Target::Supertrait(path) => {
                    format!("dyn {}", self.name(&path.as_type()))
                }
                Target::Deref(chain) => chain.last().map(|it| self.name(it)).unwrap_or_default(),
            };
            rows.push((distance, if is_certain { name } else { name + ", if it is implemented" }));
        }
        if let Some(inner) = held(ty).filter(|_| is_pointer(ty)) {
            self.rows_in_words(&inner, rows);
        }
    }

    fn recipe_in_words(&mut self, name: &str, ty: &Type, open: &mut Vec<Type>, text: &mut String) {
        let (how, parts) = match open.contains(ty) {
            true => ("as above".into(), Vec::new()),
            false => self.making(ty),
        };
        let colon = if name.is_empty() { "" } else { ": " };
        _ = writeln!(text, "{}{name}{colon}{}: {how}", "  ".repeat(open.len() + 1), self.name(ty));
        open.push(ty.clone());
        for (name, part) in parts.iter().filter(|_| open.len() < DEPTH).collect::<Vec<_>>() {
            self.recipe_in_words(name, part, open, text);
        }
        open.pop();
    }

    fn making(&mut self, ty: &Type) -> (String, Vec<(String, Type)>) {
        let scope = Scope::default();
        let plain = |how: &str| (how.to_owned(), Vec::new());
        if !self.is_sized(ty, &[]) {
            return (
                "lent from its owned form".into(),
                vec![(String::new(), self.owned(ty, &[], true))],
            );
        }
        if ty.path().is_some_and(|it| self.fake_named(&it.id).is_some()) {
            return plain("a new fake");
        }
        match self.repeated(ty) {
            Some(("option", _)) => return plain("`None`"),
            Some(("array" | "ready", item)) => {
                return ("its structure".into(), vec![(String::new(), item)]);
            }
            Some(_) => return plain("empty"),
            None => {}
        }
        let ways = match self.object_way(ty, &scope) {
            Some(found) => found.map(|(_, way)| vec![way]),
            None => match (
                self.wrapper_way(ty, &scope),
                self.holds(ty, &std_trait("std::default::Default"), &[]),
            ) {
                (Some(way), _) => Ok(vec![way]),
                (None, Truth::Yes) => return plain("its `Default`"),
                (None, _) => self.ways(ty, &scope),
            },
        };
        match ways {
            Ok(ways) => {
                let others =
                    if ways.len() > 1 { ", or else the first later one that ends" } else { "" };
                ways.into_iter()
                    .next()
                    .map_or_else(|| plain("none"), |way| (way.label + others, way.parts))
            }
            Err("") => plain("its `Default`, or else the runtime's built-in dummy if it has one"),
            Err(lack) => plain(&format!("none, as it {lack}")),
        }
    }
}
