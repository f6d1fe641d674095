//! Rewrites JSON of another format into the shape of the current one.

use rustdoc_types::{Attribute, ItemKind};
use serde::Deserialize;
use serde_json::{Map, Value, json};

type Object = Map<String, Value>;

pub(super) fn to_current(json: &mut Value, format: u32) {
    let Some(root) = json.as_object_mut() else {
        return;
    };
    root.insert("target".into(), json!({ "triple": "", "target_features": [] }));
    for external in entries(root, "external_crates") {
        external.entry("path").or_insert("".into());
    }
    // A later format may bring a kind of item that has nothing to do with traits.
    if let Some(Value::Object(paths)) = root.get_mut("paths") {
        paths.retain(|_, summary| ItemKind::deserialize(&summary["kind"]).is_ok());
    }
    for item in entries(root, "index") {
        // Only std has these, and their shape is still moving.
        item.remove("stability");
        item.remove("const_stability");
        if let Some(Value::Array(attributes)) = item.get_mut("attrs") {
            attributes.iter_mut().for_each(attribute);
        }
        if let Some(span) = item.get_mut("span").filter(|_| format < 45) {
            count_columns_from_one(span);
        }
        if let Some(inner) = item.get_mut("inner").filter(|_| format < 51) {
            types(inner);
        }
    }
}

fn entries<'a>(root: &'a mut Object, key: &str) -> impl Iterator<Item = &'a mut Object> + use<'a> {
    let table = root.get_mut(key).and_then(Value::as_object_mut);
    table.into_iter().flat_map(Map::values_mut).filter_map(Value::as_object_mut)
}

/// Before format 54 an attribute was its text. After the current one it may be of a new kind.
fn attribute(attribute: &mut Value) {
    *attribute = match attribute.as_str() {
        Some("#[non_exhaustive]" | "#[attr = NonExhaustive]") => json!("non_exhaustive"),
        Some("#[automatically_derived]") => json!("automatically_derived"),
        Some("#[macro_export]") => json!("macro_export"),
        _ if Attribute::deserialize(&*attribute).is_ok() => return,
        Some(text) => json!({ "other": text }),
        None => json!({ "other": attribute.to_string() }),
    };
}

fn count_columns_from_one(span: &mut Value) {
    for pointer in ["/begin/1", "/end/1"] {
        if let Some(column) = span.pointer_mut(pointer) {
            *column = column.as_u64().unwrap_or_default().saturating_add(1).into();
        }
    }
}

fn types(value: &mut Value) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(types),
        Value::Object(object) => {
            object.values_mut().for_each(types);
            // Before format 39 a path's spelling was its `name`.
            if object.contains_key("id") && object.contains_key("args") {
                if let Some(name) = object.remove("name") {
                    object.insert("path".into(), name);
                }
            }
            // Before 41, `use<..>` listed bare names.
            if let Some(Value::Array(captured)) = object.get_mut("use") {
                captured.iter_mut().for_each(capture);
            }
            // Before 51, no arguments were an empty list of them.
            if let Some(arguments) = object.get_mut("args").filter(|it| is_empty_list(it)) {
                *arguments = Value::Null;
            }
        }
        _ => {}
    }
}

fn capture(captured: &mut Value) {
    *captured = match captured.as_str() {
        Some(name) if name.starts_with('\'') => json!({ "lifetime": name }),
        Some(name) => json!({ "param": name }),
        None => return,
    };
}

fn is_empty_list(arguments: &Value) -> bool {
    let is_empty = |key| arguments["angle_bracketed"][key].as_array().is_some_and(Vec::is_empty);
    is_empty("args") && is_empty("constraints")
}
