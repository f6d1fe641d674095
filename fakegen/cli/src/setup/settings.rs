//! Edits `[package.metadata.fakegen]`, and keeps the manifest's comments and layout.

use fakegen::{Error, command};
use toml_edit::{Array, DocumentMut, Item, Table, TableLike, Value};

/// A list that would be longer than this on one line gets a line for each entry.
const WIDTH: usize = 80;

pub struct SettingsEditor(DocumentMut);

fn failure(cause: impl std::fmt::Display) -> Error {
    command::error(format!("could not edit the manifest: {cause}"), "fix it, and run this again")
}

impl SettingsEditor {
    pub fn new(manifest: &str) -> Result<Self, Error> {
        let mut document: DocumentMut = manifest.parse().map_err(failure)?;
        let metadata = document.get("package").and_then(|package| package.get("metadata"));
        // As text, so that the table comes last, and not straight after `[package]`.
        if metadata.is_none_or(|metadata| metadata.is_table() && metadata.get("fakegen").is_none())
        {
            let with_table =
                format!("{}\n\n[package.metadata.fakegen]\n", manifest.trim_end_matches('\n'));
            document = with_table.parse().unwrap_or(document);
        }
        Ok(Self(document))
    }

    /// The table at these keys under the settings, which is made if it is not there.
    fn table(&mut self, keys: &[&str]) -> Result<&mut dyn TableLike, Error> {
        let mut table: &mut dyn TableLike = self.0.as_table_mut();
        for key in ["package", "metadata", "fakegen"].iter().chain(keys) {
            let mut new = Table::new();
            new.set_implicit(true);
            table = table
                .entry(key)
                .or_insert(Item::Table(new))
                .as_table_like_mut()
                .ok_or_else(|| failure(format!("`{key}` is not a table")))?;
        }
        Ok(table)
    }

    pub fn set(&mut self, keys: &[&str], key: &str, value: Value) -> Result<(), Error> {
        self.table(keys)?.insert(key, Item::Value(value));
        Ok(())
    }

    /// Adds the entries that a list lacks. A list of `traits` that is not written yet starts with its
    /// default.
    pub fn extend_list<'e>(
        &mut self,
        keys: &[&str],
        key: &str,
        entries: impl IntoIterator<Item = &'e String>,
    ) -> Result<(), Error> {
        let entries = Vec::from_iter(entries);
        let is_in_the_default = |entry: &&String| key == "traits" && entry.starts_with("crate::");
        if entries.is_empty()
            || (self.table(keys)?.get(key).is_none() && entries.iter().all(is_in_the_default))
        {
            return Ok(());
        }
        let default = Array::from_iter((key == "traits").then_some("crate::*"));
        let list = self.table(keys)?.entry(key).or_insert(Item::Value(default.into()));
        let list = list.as_array_mut().ok_or_else(|| failure(format!("`{key}` is not a list")))?;
        let (was_on_one_line, length) = (!list.to_string().trim().contains('\n'), list.len());
        for entry in entries {
            let covers = |known: &str| {
                known == entry
                    || (key == "traits"
                        && known.strip_suffix('*').is_some_and(|prefix| entry.starts_with(prefix)))
            };
            if !list.iter().filter_map(Value::as_str).any(covers) {
                list.push(entry);
            }
        }
        if list.len() > length && (!was_on_one_line || list.to_string().len() > WIDTH) {
            let unbroken = list.iter_mut().skip(if was_on_one_line { 0 } else { length });
            unbroken.for_each(|entry| entry.decor_mut().set_prefix("\n    "));
            if was_on_one_line {
                list.set_trailing("\n");
                list.set_trailing_comma(true);
            }
        }
        Ok(())
    }

    pub fn finish(self) -> String {
        self.0.to_string()
    }
}
