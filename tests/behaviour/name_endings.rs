//! The generator and the runtime go by the same names to tell that a value's drop has an effect.
//!
//! Neither crate depends on the other, so each has a list of its own.

use std::fs;

fn endings(file: &str) -> Vec<String> {
    let source = fs::read_to_string(format!("{}/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let (_, rest) = source.split_once("const ENDINGS").unwrap();
    let (list, _) = rest.split_once("];").unwrap();
    list.split('"').skip(1).step_by(2).map(String::from).collect()
}

#[test]
fn both_crates_list_the_same_endings() {
    let of_generator = endings("fakegen/src/plan/types/effects.rs");
    assert!(of_generator.iter().any(|it| it == "Sender"), "{of_generator:?}");
    assert_eq!(of_generator, endings("fakegen-runtime/src/types/copies.rs"));
}
