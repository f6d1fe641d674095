//! Where the checked-in fakes go if the setting `out` does not say.

use std::fs;
use std::path::{Path, PathBuf};

use crate::extract::{Package, TargetKind};

const FAKES: &str = "fakes";

/// A folder beside the crate's root file, from the package's folder on.
pub(super) fn default(package: &Package) -> PathBuf {
    let Ok(target) = package.main_target() else { return Path::new("src").join(FAKES) };
    let folder = target.src_path.parent().and_then(|it| it.strip_prefix(package.root()).ok());
    if package.chosen_binary.is_none() {
        // A file directly in `src/bin` has its modules where Cargo looks for more binaries.
        return folder.filter(|it| !it.ends_with("bin")).unwrap_or("src".as_ref()).join(FAKES);
    }
    let main = Package { chosen_binary: None, ..package.clone() };
    let folder = folder.unwrap_or("src".as_ref());
    let mut neighbours = package.targets.iter().filter(|other| {
        other.is(TargetKind::Bin)
            && other.src_path != target.src_path
            && other.src_path.parent() == target.src_path.parent()
    });
    let declares = |file: &Path| fs::read_to_string(file).is_ok_and(|it| it.contains("mod fakes;"));
    let is_taken =
        default(&main) == folder.join(FAKES) || neighbours.any(|it| declares(&it.src_path));
    folder.join(if is_taken { format!("{}_{FAKES}", target.crate_name()) } else { FAKES.into() })
}
