//! What became of each trait, and why.

use std::collections::BTreeSet;

use super::planner::{Key, Planner};
use super::shapes::traits;
use crate::Error;
use crate::model::{Gate, HiddenItem, ItemId, Location, Unreachable};

pub(crate) struct Listed {
    pub path: String,
    /// The direct ones.
    pub supertraits: Vec<String>,
    pub location: Option<Location>,
    /// The path of its fake, from the fakes' module on.
    pub outcome: Result<String, Skip>,
}

/// Why a trait has no fake.
#[derive(Clone, Debug)]
pub(crate) struct Skip {
    pub reason: String,
    pub mend: String,
    /// A short label to count by.
    pub kind: &'static str,
    /// Whether no other crate could implement the trait at all.
    pub is_unimplementable: bool,
}

pub(crate) struct Warning {
    pub message: String,
    pub mend: String,
    pub location: Option<Location>,
}

impl Skip {
    /// For a trait that no crate but its own can implement.
    pub(super) fn closed(kind: &'static str, reason: String, mend: &str) -> Self {
        Self { reason, mend: mend.into(), kind, is_unimplementable: true }
    }

    /// For a trait that could be implemented by hand.
    pub(super) fn unsupported(kind: &'static str, reason: String, mend: &str) -> Self {
        Self { is_unimplementable: false, ..Self::closed(kind, reason, mend) }
    }

    pub(super) fn unnameable(item: &str, why: &Unreachable) -> Self {
        match why {
            Unreachable::Private => Self::closed(
                "sealed",
                format!("it needs `{item}`, which is not visible to the fakes"),
                "make that item visible where the fakes stand, or add the trait to `skip`",
            ),
            Unreachable::NotADependency(package) => Self::unsupported(
                "missing dependency",
                format!("it needs `{item}`, and no dependency exports that"),
                &format!("add the package of the crate `{package}` to `[dev-dependencies]`"),
            ),
            Unreachable::NotInCatalogue => Self::closed(
                "unstable",
                format!("it needs `{item}`, which stable Rust cannot name or implement"),
                "add the trait to `skip`",
            ),
            Unreachable::Undocumented(error) => Self::unsupported(
                "undocumented",
                format!("it needs `{item}`, whose crate could not be read: {error}"),
                "mend that error, or add the trait to `skip`",
            ),
        }
    }

    pub(super) fn unspeakable(what: &str) -> Self {
        let reason = format!("it uses {what}, which cannot be written again from the metadata");
        Self::unsupported(
            "unspeakable",
            reason,
            "give that type an alias, or add the trait to `skip`",
        )
    }
}

impl Planner<'_> {
    fn supertraits(&self, id: &ItemId) -> Vec<ItemId> {
        let Ok(definition) = self.world.trait_(id) else { return Vec::new() };
        traits(&definition.supertraits).map(|path| path.id.clone()).collect()
    }

    /// A trait that was named exactly and cannot be faked is an error.
    pub(super) fn listing(&self) -> Result<Vec<Listed>, Error> {
        let mut listing = Vec::new();
        for (id, is_exact) in &self.selection.traits {
            let path = self.world.display(id);
            let location = self.world.trait_(id).ok().and_then(|it| it.location.clone());
            let outcome = self.outcome(&Key::Trait(id.clone()));
            if let (Err(skip), true) = (&outcome, is_exact) {
                let place = location.map(|it| format!("\n --> {}:{}", it.file, it.line));
                let message =
                    format!("cannot fake `{path}`: {}{}", skip.reason, place.unwrap_or_default());
                return Err(Error::new(message).help(
                    skip.mend.replace("add the trait to `skip`", "take the trait out of `traits`"),
                ));
            }
            let supertraits =
                self.supertraits(id).iter().map(|it| self.world.display(it)).collect();
            listing.push(Listed { path, supertraits, location, outcome });
        }
        listing.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(listing)
    }

    /// The selected traits and all their supertraits.
    fn all_traits(&self) -> BTreeSet<ItemId> {
        let mut seen = BTreeSet::new();
        let mut open: Vec<_> = self.selection.traits.keys().cloned().collect();
        while let Some(id) = open.pop() {
            if seen.insert(id.clone()) {
                open.extend(self.supertraits(&id));
            }
        }
        seen
    }

    pub(super) fn graph(&self) -> Vec<(String, String)> {
        let edges = self.all_traits().into_iter().flat_map(|id| {
            let path = self.world.display(&id);
            self.supertraits(&id).into_iter().map(move |it| (path.clone(), self.world.display(&it)))
        });
        edges.collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        let traits = self
            .selection
            .hidden
            .iter()
            .map(|it| hidden(it, format!("the trait `{}`", it.name), "has no fake"));
        let mut warnings: Vec<_> = traits.collect();
        for definition in self.all_traits().iter().filter_map(|id| self.world.trait_(id).ok()) {
            // Of two members with one name under opposite gates, the fake has one.
            for member in &definition.hidden {
                let name = format!("`{}::{}`", self.world.display(&definition.id), member.name);
                let effect = match member.is_required {
                    true => "is missing from the fakes, which will not compile where it is on",
                    false => "is not faked",
                };
                warnings.push(hidden(member, name, effect));
            }
        }
        for slot in self.slots.iter().filter(|it| matches!(it.code, Some(Ok(_)))) {
            let (Key::Trait(id), Some(Ok(outline))) = (&slot.key, &slot.outline) else { continue };
            if outline.is_narrowed
                && self.selection.traits.contains_key(id)
                && outline.family.supplied_root.is_none()
            {
                let own = self.for_people().path(&outline.family.all[0]).unwrap_or_default();
                warnings.push(Warning {
                    message: format!(
                        "only `{own}` is faked, as a generic impl could overlap with another"
                    ),
                    mend: "choose the type arguments in the trait's `types` setting".into(),
                    location: self.world.trait_(id).ok().and_then(|it| it.location.clone()),
                });
            }
        }
        warnings
    }
}

fn hidden(item: &HiddenItem, name: String, effect: &str) -> Warning {
    let gates: Vec<_> = item.gates.iter().map(|Gate(gate)| format!("`cfg({gate})`")).collect();
    let features = item.gates.iter().filter_map(|Gate(gate)| gate.strip_prefix("feature = "));
    let features: Vec<_> = features.collect();
    let mend = if !features.is_empty() {
        format!("add `features = [{}]` to `[package.metadata.fakegen]`", features.join(", "))
    } else if item.gates.contains(&Gate("test".into())) {
        "rustdoc does not see test code: gate it with `any(test, doc)`".into()
    } else {
        "generate where that condition holds, or add `doc` to it with `any(..)`".into()
    };
    let message = format!("{name} is hidden by {}, so it {effect}", gates.join(" and "));
    Warning { message, mend, location: item.location.clone() }
}
