//! Generates the fakes that `tests/behaviour` uses, from outside the crate of their traits.

fn main() -> Result<(), fakegen::Error> {
    // `cargo package --workspace` builds a copy of this package without `subjects`.
    if std::path::Path::new("Cargo.toml.orig").exists() {
        return Ok(());
    }
    fakegen::Builder::new()
        .package("subjects")
        .traits(["crate::*", "std::io::Write"])
        .skip(["crate::shapes::super_conditional::Small"])
        .features(["stats"])
        .types(["crate::orders::Invoice", "crate::orders::Ouroboros"])
        .associated_type("crate::shapes::generic_overlap::Subject", "A", "u8")
        .associated_type("crate::shapes::generic_overlap::Subject", "B", "bool")
        .cancellation_tokens(["crate::jobs::Stop"])
        // A fake that does not compile must fail these tests, and not be replaced by a plainer one.
        .no_verify()
        .build()
}
