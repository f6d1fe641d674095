//! Gives a dummy to the `type Error` of a mock, so that `cargo fakegen faults` can fail its calls.
//!
//! Such a type is usually declared beside the mock, where the generator writes no recipe for it.

use syn::{Fields, Item};

use super::inventory::Inventory;
use super::mock::{Implemented, MockId};
use crate::source::{Definition, Resolved, span_of};

/// A `DummyFactory` to write beside a mock.
pub struct ErrorFactory {
    /// The error's type.
    pub definition: Definition,
    /// The path of that type, and an expression of it, as the mock's module writes them.
    path: String,
    value: String,
}

impl ErrorFactory {
    /// One for each associated error type that has a value with no fields, and derives no `Default`.
    pub fn all_for(inventory: &Inventory, id: MockId, traits: &[Implemented]) -> Vec<Self> {
        let types = traits.iter().flat_map(|implemented| &implemented.types);
        let errors = types.filter(|(name, _)| name.contains("Err"));
        errors.filter_map(|(_, path)| Self::new(inventory, id, path)).collect()
    }

    fn new(inventory: &Inventory, id: MockId, path: &str) -> Option<Self> {
        let sources = inventory.sources;
        let words = Vec::from_iter(path.split("::").map(str::to_owned));
        let meanings = sources.resolve(inventory[id].module?, &[], &words);
        let Resolved::Item(definition) = meanings.into_iter().next()? else { return None };
        let item = sources.items_of(&definition).next()?;
        let value = match item {
            Item::Struct(item) if matches!(item.fields, Fields::Unit) => path.to_owned(),
            Item::Enum(item) => {
                let is_plain = |variant: &&syn::Variant| {
                    matches!(variant.fields, Fields::Unit)
                        && !variant.attrs.iter().any(|attribute| attribute.path().is_ident("cfg"))
                };
                format!("{path}::{}", item.variants.iter().find(is_plain)?.ident)
            }
            _ => return None,
        };
        let source = &sources[sources[definition.module].file].text[span_of(item)];
        let is_needed = !source.contains("Default")
            && !inventory.words.contains_key("DummyFactory")
            && !inventory.words.contains_key(format!("Dummy{}", definition.name).as_str());
        is_needed.then(|| Self { definition, path: path.to_owned(), value })
    }

    /// The items to write. Their lines are separated by `\n`.
    pub fn items(&self) -> [String; 3] {
        let (name, Self { path, value, .. }) = (format!("Dummy{}", self.definition.name), self);
        [
            format!(
                "/// The error with which `cargo fakegen faults` fails a call.\nstruct {name};"
            ),
            format!(
                "impl fakegen_runtime::DummyFactory for {name} {{\n    type For = {path};\n\n    \
                 fn create(&self) -> {path} {{\n        {value}\n    }}\n}}"
            ),
            format!("fakegen_runtime::register_dummy_factory!({name});"),
        ]
    }
}
