//! Generates the fakes that `tests/behaviour` uses, from outside the crate of their traits.

fn main() -> Result<(), fakegen::Error> {
    fakegen::Builder::new()
        .package("subjects")
        .traits(["crate::*", "std::io::Write"])
        .features(["stats"])
        .types(["crate::orders::Invoice", "crate::orders::Ouroboros"])
        .cancellation_tokens(["crate::jobs::Stop"])
        .build()
}
