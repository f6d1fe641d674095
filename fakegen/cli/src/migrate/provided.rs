//! Keeps the body of a provided method that a `mock!` leaves out.
//!
//! The setting `keep` does that for every fake of the trait. Where another mock of the trait has
//! expectations for the method, each new fake gets a rule that calls the body instead.

use std::collections::BTreeMap;

use fakegen::command::FakedMethod;

use super::describing::Described;
use super::inventory::Inventory;
use super::mock::MockId;
use super::sites::{Site, SiteKind};
use crate::source::Token;

#[derive(Default)]
pub struct Provided<'d> {
    /// The methods for the setting `keep`.
    pub kept: Vec<&'d FakedMethod>,
    pub base_rules: Vec<BaseRule>,
}

/// A method whose calls go to `calls_base_method`.
pub struct BaseRule {
    /// Its name on `call_to(..)`.
    pub alias: String,
    pub parameters: usize,
}

impl<'d> Provided<'d> {
    /// `all` has the mocks that are being migrated. An error says why this one must stay.
    pub fn of(
        inventory: &Inventory,
        id: MockId,
        all: &BTreeMap<MockId, &'d Described>,
    ) -> Result<Self, String> {
        let mut provided = Self::default();
        let is_left_out = |method: &&FakedMethod| {
            method.is_provided && inventory[id].methods.iter().all(|own| own.name != method.name)
        };
        for method in all[&id].description.methods.iter().filter(is_left_out) {
            let is_expected = inventory
                .words
                .contains_key(format!("expect_{}", method.name.trim_start_matches("r#")).as_str());
            let rivals = all.iter().filter(|(other, described)| {
                is_expected
                    && inventory.package_of(**other) == inventory.package_of(id)
                    && described.description.traits.contains(&method.owner)
            });
            match { rivals }.find_map(|(other, _)| inventory[*other].method(&method.name, true)) {
                None => provided.kept.push(method),
                Some(mocked)
                    if method.type_parameters.is_empty() && can_get_rules(inventory, id) =>
                {
                    let (alias, parameters) = (method.alias.clone(), mocked.parameters.len());
                    provided.base_rules.push(BaseRule { alias, parameters });
                }
                Some(_) => {
                    return Err(format!(
                        "it keeps the provided body of `{}`, which another mock of that trait replaces",
                        method.name
                    ));
                }
            }
        }
        Ok(provided)
    }
}

/// Whether every object of the mock is made by `MockStore::new()`, and no checkpoint could clear its
/// rules. Any other use of its name might make one, as a field does under a derived `Default`.
fn can_get_rules(inventory: &Inventory, id: MockId) -> bool {
    let name = inventory[id].name.as_str();
    let constructions = |text: &str| {
        let count = |function| text.matches(&format!("{name}::{function}()")).count();
        count("new") + count("default")
    };
    let made: usize = inventory.sources.files().map(|(_, file)| constructions(&file.text)).sum();
    let may_clear_it = |site: &Site| {
        let body = site.place.function.and_then(|function| function.body.braces());
        site.kind == SiteKind::Checkpoint && body.is_none_or(|body| Token::mention(body, name))
    };
    inventory.words.get(name).is_none_or(|uses| *uses == made)
        && !inventory.has_namesake(id)
        && !inventory.sites.iter().any(may_clear_it)
}
