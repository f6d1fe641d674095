//! Pins what the compiler says of common mistakes. Its wording varies by version, so run it on the
//! current stable Rust. `TRYBUILD=overwrite` writes the `.stderr` files anew, for review.

#[test]
fn each_mistake_says_what_to_write() {
    trybuild::TestCases::new().compile_fail("tests/diagnostics/mistakes/*.rs");
}
