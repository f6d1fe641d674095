//! Keeps what can be read of JSON in a newer format, so that the rest costs only what needs it.
//!
//! Nothing that a fake depends on may vanish silently. An unreadable type becomes a placeholder
//! that no fake can name, and so does the signature of an unreadable member. An unreadable trait
//! keeps its name and gets such a member. Each of these makes the planner skip a trait with the
//! reason. Any other unreadable item is dropped, which skips the traits that name it.

use std::collections::{HashMap, HashSet};

use rustdoc_types::{
    Crate, Deprecation, ExternalCrate, Id, Item, ItemSummary, Span, Type, Visibility,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// Starts the name of the primitive type that serves as the placeholder.
const PLACEHOLDER: &str = "unreadable: ";

/// Stands in the description of whatever could not be read because its format is too new.
pub(crate) const NEEDS_UPDATE: &str = "needs a newer fakegen";

/// The fields whose values are types.
const TYPE_FIELDS: [&str; 6] =
    ["blanket_impl", "for", "output", "self_type", "struct_field", "type"];

/// What could not be read, if the name of a primitive type is really a placeholder.
pub(crate) fn unreadable_part(primitive: &str) -> Option<&str> {
    primitive.strip_prefix(PLACEHOLDER)
}

/// `None` if not even the crate's root module can be read.
pub(super) fn readable_part(mut json: Value, format: u32) -> Option<Crate> {
    let versions = super::versions(format);
    let what = format!("{PLACEHOLDER}something that {NEEDS_UPDATE} (rustdoc has {versions})");
    let placeholder = json!({ "primitive": what });

    json.get_mut("paths")?.as_object_mut()?.retain(|_, summary| is::<ItemSummary>(summary));
    json.get_mut("external_crates")?.as_object_mut()?.retain(|_, other| is::<ExternalCrate>(other));
    json["includes_private"] = true.into();
    let index = json.get_mut("index")?.as_object_mut()?;
    let owners = index.values().flat_map(|item| ["trait", "impl"].map(|kind| &item["inner"][kind]));
    let members = owners.filter_map(|owner| owner["items"].as_array()).flatten();
    let members: HashSet<String> = members.map(Value::to_string).collect();
    let mut added = Vec::new();
    index.retain(|id, item| {
        if !is::<Item>(item) && item["inner"].is_object() {
            reset_dispensable_fields(item);
            replace_types(&mut item["inner"], &placeholder);
        }
        if !is::<Item>(item) {
            let inner = match &item["inner"] {
                inner if inner.get("trait").is_some() => {
                    let member = u32::MAX - added.len() as u32;
                    let head = json!({ "id": member, "crate_id": 0, "name": "unreadable" });
                    let function = with_inner(&head, unreadable_function(&placeholder));
                    added.push((member.to_string(), function));
                    trait_with_member(member)
                }
                inner if inner.get("struct_field").is_some() => {
                    json!({ "struct_field": placeholder })
                }
                _ if members.contains(id) => unreadable_function(&placeholder),
                _ => return false,
            };
            *item = with_inner(item, inner);
        }
        is::<Item>(item)
    });
    index.extend(added);
    serde_json::from_value(json).ok().filter(|json: &Crate| json.index.contains_key(&json.root))
}

fn is<T: DeserializeOwned>(value: &Value) -> bool {
    T::deserialize(value).is_ok()
}

/// Gives a harmless value to each field that a fake can do without, in case it has changed or gone.
fn reset_dispensable_fields(item: &mut Value) {
    if !is::<HashMap<String, Id>>(&item["links"]) {
        item["links"] = json!({});
    }
    if !is::<Deprecation>(&item["deprecation"]) {
        item["deprecation"] = Value::Null;
    }
    if !item["docs"].is_string() {
        item["docs"] = Value::Null;
    }
    for (kind, field, value) in [
        ("impl", "provided_trait_methods", json!([])),
        ("module", "is_stripped", json!(false)),
        ("trait", "implementations", json!([])),
        ("trait", "is_auto", json!(false)),
    ] {
        if let Some(Value::Object(fields)) = item["inner"].get_mut(kind) {
            fields.insert(field.into(), value);
        }
    }
}

/// Replaces each outermost type that does not parse.
fn replace_types(value: &mut Value, placeholder: &Value) {
    let replace = |ty: &mut Value| {
        if !ty.is_null() && !is::<Type>(ty) {
            ty.clone_from(placeholder);
        }
    };
    match value {
        Value::Array(values) => values.iter_mut().for_each(|it| replace_types(it, placeholder)),
        Value::Object(fields) => {
            for (name, field) in fields {
                // A generic parameter's kind is also called `type`.
                if TYPE_FIELDS.contains(&name.as_str()) && field.get("bounds").is_none() {
                    replace(field);
                } else if let ("inputs", Value::Array(inputs)) = (name.as_str(), &mut *field) {
                    // A function's inputs are pairs of a name and a type.
                    inputs.iter_mut().filter_map(|input| input.get_mut(1)).for_each(replace);
                } else {
                    replace_types(field, placeholder);
                }
            }
        }
        _ => {}
    }
}

/// An item with the name and the place of `item`, as far as those can be read.
fn with_inner(item: &Value, inner: Value) -> Value {
    let public = json!("public");
    let visibility = Some(&item["visibility"]).filter(|it| is::<Visibility>(it)).unwrap_or(&public);
    json!({
        "id": item["id"], "crate_id": item["crate_id"], "name": item["name"],
        "span": Some(&item["span"]).filter(|span| is::<Span>(span)),
        "visibility": visibility, "links": {}, "attrs": [], "inner": inner,
    })
}

fn trait_with_member(member: u32) -> Value {
    json!({ "trait": {
        "is_auto": false, "is_unsafe": false, "is_dyn_compatible": false,
        "items": [member], "bounds": [], "implementations": [],
        "generics": { "params": [], "where_predicates": [] },
    }})
}

fn unreadable_function(placeholder: &Value) -> Value {
    json!({ "function": {
        "sig": { "inputs": [], "output": placeholder, "is_c_variadic": false },
        "generics": { "params": [], "where_predicates": [] },
        "header": { "is_const": false, "is_unsafe": false, "is_async": false, "abi": "Rust" },
        "has_body": false,
    }})
}
