//! Simulates a later Rust release, by editing the JSON that the installed rustdoc writes.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use crate::project::Project;
use crate::run::Run;

impl Project {
    /// Writes a shell script, and gives its path.
    pub fn program(&self, path: &str, body: &str) -> PathBuf {
        let file = self.write(path, &format!("#!/bin/sh\n{body}\n")).root.join(path);
        fs::set_permissions(&file, PermissionsExt::from_mode(0o755)).unwrap();
        file
    }

    /// Runs `command` with a rustdoc whose JSON has been through `sed -E` with `script`. fakegen
    /// takes rustdoc from the sysroot that rustc names, so a wrapper of rustc names another.
    pub fn with_later_rustdoc(&self, script: &str, mut command: Command) -> Run {
        let rustdoc = r#""${RUSTDOC:-rustdoc}" "$@" || exit
            until [ "$1" = -o ]; do shift; done
            for json in "$2"/*.json; do
                sed -E -f "$0.sed" "$json" >"$json.new" && mv "$json.new" "$json"
            done"#;
        self.write("later/bin/rustdoc.sed", script).program("later/bin/rustdoc", rustdoc);
        let wrapper = r#"case "$*" in
            *--print=target-libdir*) dirname "$0" && "$@" | tail -n +2 ;;
            *) exec "$@" ;;
            esac"#;
        Run::of(command.env("RUSTC_WRAPPER", self.program("later/wrapper", wrapper)))
    }
}
