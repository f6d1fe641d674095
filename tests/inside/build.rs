//! Generates the fakes that this crate's unit tests use from inside.

fn main() -> Result<(), fakegen::Error> {
    // `cargo package --workspace` builds a copy of this package without its modules.
    if std::path::Path::new("Cargo.toml.orig").exists() {
        return Ok(());
    }
    // A fake that does not compile must fail these tests, and not be replaced by a plainer one.
    fakegen::Builder::new().no_verify().build()
}
