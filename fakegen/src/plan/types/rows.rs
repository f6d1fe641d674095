//! Writes the rows of a distance table.

use super::Scope;
use super::distances::{Distance, Target};
use crate::model::*;
use crate::plan::needs::{Gates, cfg};
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::spell::list;
use crate::plan::{Code, Skip};

impl Planner<'_> {
    /// The code of each row.
    pub(super) fn rows(&mut self, ty: &Type, scope: &Scope) -> Result<Vec<Code>, Skip> {
        let text = self.speller().ty(ty)?;
        let mut rows = Vec::new();
        for Distance { distance, target, .. } in self.distances(ty, scope) {
            let (path, is_above) = match target {
                Target::Deref(chain) => {
                    let mut view = Code::new();
                    for step in &chain {
                        view = format!(
                            "rt::Target<{}{}{view}>",
                            self.speller().ty(step)?,
                            if view.is_empty() { "" } else { ", " }
                        );
                    }
                    rows.push(format!("rt::row!({distance}, {text}, {view})"));
                    continue;
                }
                Target::Trait(path) => (path, false),
                Target::Supertrait(path) => (path, true),
            };
            let gates: Gates = self.world.import(&path.id).map(|it| it.gates).unwrap_or_default();
            let is_sized = self.is_sized(ty, &scope.predicates);
            let row = match [DISPLAY, DEBUG, ERROR].iter().find(|it| path.is(it)) {
                Some(_) => format!("rt::row!({distance}, {text}, rt::As{})", path.id.name()),
                None if is_above => {
                    let cast = if distance == 0 { "coerce" } else { "upcast" };
                    format!(
                        "rt::{cast}!({distance}, {text}, dyn {} + '_)",
                        self.speller().path(&path)?
                    )
                }
                None => match self.under(&gates, |this| this.view(&path, is_sized)) {
                    Some(view) => format!("rt::row!({distance}, {text}, {view})"),
                    None => continue,
                },
            };
            let above = self
                .with_supertraits(&[bound(path.clone())])
                .into_iter()
                .skip(1)
                .filter(|it| !it.is_auto() && !path.is(ERROR) && self.is_target(it));
            let keys = list(above, ", ", |it| {
                Ok(format!("rt::TypeKey::of::<dyn {}>()", self.speller().path(&it)?))
            })?;
            let over = match (keys.is_empty(), ty.params().is_empty()) {
                (true, _) => keys,
                (false, true) => format!(".over(&[{keys}])"),
                (false, false) => format!(".over(&const {{ [{keys}] }})"),
            };
            rows.push(format!(
                "{}{row}{over}",
                cfg(&gates).map(|it| format!("#[cfg({it})] ")).unwrap_or_default()
            ));
        }
        Ok(rows)
    }
}
