//! Reads a `metadata.fakegen` table, and points at the line of what is wrong in it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::layer::TraitLayer;
use super::{Layer, Provided, UnusedRules};
use crate::Error;
use crate::model::nearest;

const KEYS: [&str; 17] = [
    "out",
    "traits",
    "skip",
    "structs",
    "functions",
    "features",
    "feature-sets",
    "types",
    "cancellation-tokens",
    "templates",
    "unused-rules",
    "strict",
    "never-real",
    "everywhere",
    "combined",
    "accepted-faults",
    "trait",
];
const TRAIT_KEYS: [&str; 5] = ["name", "types", "consts", "provided", "keep"];

/// `owner` is `package` or `workspace`.
pub(super) fn read(metadata: &Value, owner: &str, manifest: &Path) -> Result<Layer, Error> {
    let mut layer = Layer::default();
    let Some(value) = metadata.get("fakegen") else { return Ok(layer) };
    let table = Entry { manifest, keys: vec![owner, "metadata", "fakegen"], value };
    for (key, entry) in table.entries()? {
        match key {
            "out" => layer.out = Some(entry.text()?.into()),
            "traits" => layer.traits = Some(entry.list()?),
            "skip" => layer.skip = Some(entry.list()?),
            "structs" => layer.structs = Some(entry.list()?),
            "functions" => layer.functions = Some(entry.list()?),
            "features" => layer.features = Some(entry.list()?),
            "feature-sets" => layer.feature_sets = Some(entry.lists()?),
            "types" => layer.types = Some(entry.list()?),
            "cancellation-tokens" => layer.cancellation_tokens = Some(entry.list()?),
            "templates" => layer.templates = Some(entry.text()?.into()),
            "unused-rules" => {
                layer.unused_rules = Some(match entry.value.as_str() {
                    Some("allow") => UnusedRules::Allow,
                    Some("deny") => UnusedRules::Deny,
                    _ => return Err(entry.mistyped(r#"`"allow"` or `"deny"`"#)),
                });
            }
            "strict" => layer.strict = Some(entry.list()?),
            "never-real" => layer.never_real = Some(entry.list()?),
            "everywhere" => layer.everywhere = Some(entry.list()?),
            "accepted-faults" => layer.accepted_faults = Some(entry.list()?),
            "combined" => {
                let each = entry
                    .entries()?
                    .into_iter()
                    .map(|(name, traits)| Ok((name.to_owned(), traits.list()?)));
                layer.combined = Some(each.collect::<Result<_, Error>>()?);
            }
            "trait" if entry.value.is_array() => return Err(entry.unknown(&["traits"])),
            "trait" => {
                for (path, entry) in entry.entries()? {
                    layer.per_trait.insert(path.to_owned(), read_trait(&entry)?);
                }
            }
            _ => return Err(entry.unknown(&KEYS)),
        }
    }
    Ok(layer)
}

fn read_trait(table: &Entry) -> Result<TraitLayer, Error> {
    let mut layer = TraitLayer::default();
    for (key, entry) in table.entries()? {
        match (key, entry.value.as_str()) {
            ("name", _) => layer.name = Some(entry.text()?),
            ("keep", _) => layer.keep = Some(entry.list()?),
            ("types", _) => layer.types = entry.code()?,
            ("consts", _) => layer.consts = entry.code()?,
            ("provided", Some("fake")) => layer.provided = Some(Provided::Fake),
            ("provided", Some("keep")) => layer.provided = Some(Provided::Keep),
            ("provided", _) => return Err(entry.mistyped(r#"`"keep"` or `"fake"`"#)),
            _ => return Err(entry.unknown(&TRAIT_KEYS)),
        }
    }
    Ok(layer)
}

/// A value with the keys that lead to it.
struct Entry<'a> {
    manifest: &'a Path,
    keys: Vec<&'a str>,
    value: &'a Value,
}

impl<'a> Entry<'a> {
    fn entries(&self) -> Result<Vec<(&'a str, Self)>, Error> {
        let table: &Map<_, _> = self.value.as_object().ok_or_else(|| self.mistyped("a table"))?;
        let entries = table.iter().map(|(key, value)| {
            let keys = [&self.keys[..], &[key.as_str()]].concat();
            (key.as_str(), Self { manifest: self.manifest, keys, value })
        });
        Ok(entries.collect())
    }

    fn text(&self) -> Result<String, Error> {
        self.value.as_str().map(str::to_owned).ok_or_else(|| self.mistyped("a string"))
    }

    fn list(&self) -> Result<Vec<String>, Error> {
        let wanted = r#"a list of strings, as in `["a", "b"]`"#;
        Vec::deserialize(self.value).map_err(|_| self.mistyped(wanted))
    }

    fn lists(&self) -> Result<Vec<Vec<String>>, Error> {
        let wanted = r#"a list of lists of strings, as in `[["a"], ["b", "c"]]`"#;
        Vec::deserialize(self.value).map_err(|_| self.mistyped(wanted))
    }

    /// A table of Rust source. TOML's numbers and booleans mean the same in Rust.
    fn code(&self) -> Result<BTreeMap<String, String>, Error> {
        let entries = self.entries()?.into_iter().map(|(key, entry)| match entry.value {
            Value::Number(_) | Value::Bool(_) => Ok((key.to_owned(), entry.value.to_string())),
            _ => Ok((key.to_owned(), entry.text()?)),
        });
        entries.collect()
    }

    fn key(&self) -> &str {
        self.keys.last().copied().unwrap_or_default()
    }

    fn unknown(&self, known: &[&str]) -> Error {
        let meant = nearest(self.key(), known.iter().copied()).unwrap_or_default();
        Error::new(format!("unknown setting `{}`\n --> {}", self.key(), self.place()))
            .help(format!("did you mean `{meant}`?"))
    }

    fn mistyped(&self, wanted: &str) -> Error {
        let (key, value, place) = (self.key(), self.value, self.place());
        Error::new(format!("the setting `{key}` cannot be {value}\n --> {place}"))
            .help(format!("write {wanted}"))
    }

    fn place(&self) -> String {
        let line = self.line().map(|line| format!(":{line}")).unwrap_or_default();
        format!("{}{line}", self.manifest.display())
    }

    fn line(&self) -> Option<usize> {
        let text = std::fs::read_to_string(self.manifest).ok()?;
        let document = toml::de::DeTable::parse(&text).ok()?;
        let (last, parents) = self.keys.split_last()?;
        let mut table = document.get_ref();
        for key in parents {
            table = table.get(*key)?.get_ref().as_table()?;
        }
        let start = table.get_key_value(*last)?.0.span().start;
        Some(text.get(..start)?.matches('\n').count() + 1)
    }
}
