//! Formats that the installed toolchain does not write, and input that must be refused.

use rustdoc_types::{Attribute, GenericBound, Id, ItemEnum, PreciseCapturingArg, Type};
use serde_json::{Value, json};

use super::*;

/// A crate with one field, laid out as Rust 1.85 does it.
fn old_crate(format: u32, attribute: Value, ty: Value) -> Vec<u8> {
    let field = json!({
        "id": 1, "crate_id": 0, "name": "field", "visibility": "public", "links": {},
        "span": { "filename": "lib.rs", "begin": [3, 0], "end": [3, 9] },
        "attrs": [attribute], "inner": { "struct_field": ty },
    });
    let json = json!({
        "root": 0, "includes_private": true, "index": { "1": field }, "paths": {},
        "external_crates": { "1": { "name": "std" } }, "format_version": format,
    });
    json.to_string().into_bytes()
}

fn plain_crate(format: u32) -> Vec<u8> {
    old_crate(format, json!("non_exhaustive"), json!({ "primitive": "u8" }))
}

fn refusal_of(bytes: &[u8]) -> String {
    parse(bytes, "shop").expect_err("it should be refused").to_string()
}

#[test]
fn the_oldest_format_is_upgraded() {
    let no_arguments = json!({ "angle_bracketed": { "args": [], "constraints": [] } });
    let ty = json!({ "tuple": [
        { "resolved_path": { "name": "io::Error", "id": 7, "args": no_arguments } },
        { "impl_trait": [{ "use": ["'a", "T"] }] },
    ]});
    let json = parse(&old_crate(37, json!("#[non_exhaustive]"), ty), "shop").unwrap();

    let field = &json.index[&Id(1)];
    assert_eq!(field.attrs, [Attribute::NonExhaustive]);
    assert_eq!(field.span.as_ref().unwrap().begin, (3, 1));
    let path = rustdoc_types::Path { path: "io::Error".into(), id: Id(7), args: None };
    let captured =
        vec![PreciseCapturingArg::Lifetime("'a".into()), PreciseCapturingArg::Param("T".into())];
    let types = vec![Type::ResolvedPath(path), Type::ImplTrait(vec![GenericBound::Use(captured)])];
    assert_eq!(field.inner, ItemEnum::StructField(Type::Tuple(types)));
}

#[test]
fn every_format_in_the_range_is_read() {
    for format in OLDEST_FORMAT..=FORMAT_VERSION {
        assert_eq!(parse(&plain_crate(format), "shop").unwrap().index.len(), 1);
    }
}

#[test]
fn a_newer_format_with_a_new_attribute_is_read() {
    let json = old_crate(99, json!({ "shiny": 1 }), json!({ "primitive": "u8" }));
    let attributes = &parse(&json, "shop").unwrap().index[&Id(1)].attrs;
    assert_eq!(attributes, &[Attribute::Other(r#"{"shiny":1}"#.into())]);
}

#[test]
fn a_newer_format_that_does_not_parse_names_both_versions() {
    let message = refusal_of(&old_crate(99, json!("no_mangle"), json!({ "hologram": 1 })));
    assert!(
        message.contains("has format 99, and this fakegen knows formats 37 to 61"),
        "{message}"
    );
}

#[test]
fn a_format_that_is_too_old_names_the_toolchain() {
    assert_eq!(
        refusal_of(&plain_crate(36)),
        "the rustdoc JSON of `shop` has format 36, and the oldest supported is 37\n\
         help: use Rust 1.85 or later"
    );
}

#[test]
fn json_that_is_cut_off_anywhere_is_refused() {
    let whole = plain_crate(57);
    for length in 0..whole.len() {
        assert!(refusal_of(&whole[..length]).contains("is cut off"), "at {length}");
    }
}

#[test]
fn json_of_another_shape_is_refused() {
    for text in
        ["<html>", "[]", "[57]", r#"{"format_version":57}"#, r#"{"index":3,"format_version":37}"#]
    {
        assert!(refusal_of(text.as_bytes()).contains("is malformed"), "{text}");
    }
}

#[test]
fn nesting_past_the_limit_is_refused_but_brackets_in_strings_are_text() {
    assert!(refusal_of(&[b'['; MAX_DEPTH + 1]).contains("nests more than 2048 levels"));
    let text = format!("\"{}", "[".repeat(MAX_DEPTH * 2));
    assert!(parse(&old_crate(57, json!(text), json!("infer")), "shop").is_ok());
}

#[test]
fn a_file_past_the_size_limit_is_refused_unread() {
    let folder = crate::disk::Scratch::new(&std::env::temp_dir()).unwrap();
    let file = folder.path().join("shop.json");
    fs::File::create(&file).unwrap().set_len(MAX_BYTES + 1).unwrap();
    let message = read(&file, "shop").expect_err("it should be refused").to_string();
    assert!(message.contains("takes 1025 MiB, and the limit is 1024 MiB"), "{message}");
}
