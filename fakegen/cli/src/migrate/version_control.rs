//! Refuses to edit files that could not be got back, as `cargo fix` does.

use std::process::{Command, Stdio};

use fakegen::{Error, command};

use crate::cargo::Metadata;

pub fn require_clean(
    metadata: &Metadata,
    allows_dirty: bool,
    allows_no_vcs: bool,
) -> Result<(), Error> {
    let root = &metadata.workspace_root;
    let git = |arguments: &[&str]| {
        let output = Command::new("git")
            .args(arguments)
            .current_dir(root)
            .stdin(Stdio::null())
            .output()
            .ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    };
    let is_ignored = git(&["check-ignore", "Cargo.toml"]).is_some();
    let Some(status) = git(&["status", "--porcelain", "--", "."]).filter(|_| !is_ignored) else {
        let has_another = root
            .ancestors()
            .any(|folder| [".hg", ".jj", ".pijul"].iter().any(|name| folder.join(name).is_dir()));
        return match allows_no_vcs || has_another {
            true => Ok(()),
            false => Err(command::error(
                "no version control was found for this workspace, and `migrate` rewrites its source files",
                "commit them to a repository first, or pass `--allow-no-vcs`",
            )),
        };
    };
    // Running Cargo makes these, in a repository that does not ignore them.
    let is_made_by_cargo = |line: &&str| {
        line.starts_with("??") && (line.ends_with("target/") || line.ends_with("Cargo.lock"))
    };
    let files = String::from_iter(
        status.lines().filter(|line| !is_made_by_cargo(line)).map(|line| format!("\n  {line}")),
    );
    match allows_dirty || files.is_empty() {
        true => Ok(()),
        false => Err(command::error(
            format!(
                "the working directory has uncommitted changes, and `migrate` rewrites its source files:{files}"
            ),
            "commit or stash them first, or pass `--allow-dirty`",
        )),
    }
}
