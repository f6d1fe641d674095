//! Lets a test notice that the checked-in fakes are stale.

use std::env;
use std::path::Path;

use crate::Error;
use crate::command::{Cargo, Features, Selection, Verification, with_large_stack};

/// Does what `cargo fakegen --check` does, for the package whose test calls it.
///
/// ```no_run
/// fakegen::check().unwrap();
/// ```
///
/// # Errors
///
/// If the checked-in fakes are stale, or cannot be generated.
pub fn check() -> Result<(), Error> {
    let root = env::var_os("CARGO_MANIFEST_DIR").ok_or_else(|| {
        Error::new("`CARGO_MANIFEST_DIR` is not set").help("run the test through Cargo")
    })?;
    let selection = Selection {
        manifest: Some(Path::new(&root).join("Cargo.toml")),
        packages: env::var("CARGO_PKG_NAME").into_iter().collect(),
        workspace: false,
        exclude: Vec::new(),
        binary: None,
        features: Features::default(),
    };
    with_large_stack(|| {
        for member in selection.members(&Cargo::default())? {
            let mut changes = Vec::new();
            if !member.everywhere().is_empty() {
                changes = member.generate_shared(Verification::On)?.update.changes;
            }
            if changes.is_empty() {
                changes = member.generate(Verification::On, || true)?.changes;
            }
            if !changes.is_empty() {
                return Err(crate::output::stale(&changes).help("run `cargo fakegen`"));
            }
        }
        Ok(())
    })
}
