//! Asks Cargo for the few values of its configuration that no other command of its reveals.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{Cargo, Workspace};

impl Cargo {
    /// The same Cargo with at most one target, since a crate is read for one target at a time.
    /// Of several, that is the host if it is among them, as tests run there, or else the first.
    pub(super) fn for_one_target(&self) -> Self {
        let all =
            if self.targets.is_empty() { self.configured_targets() } else { self.targets.clone() };
        if all.len() < 2 {
            return self.clone();
        }
        let host = self.host();
        let is_host = |target: &&String| Some(*target) == host.as_ref() || *target == "host-tuple";
        Self { targets: vec![all.iter().find(is_host).unwrap_or(&all[0]).clone()], ..self.clone() }
    }

    /// The target that this Cargo compiles for.
    pub(super) fn platform(&self) -> Option<String> {
        let stated = self.targets.first().cloned();
        stated.or_else(|| self.configured_targets().into_iter().next()).or_else(|| self.host())
    }

    /// `build.target`, which is one target or a list of them.
    pub(super) fn configured_targets(&self) -> Vec<String> {
        let value = self.config("build.target", "--format=json-value");
        match value.and_then(|value| value.parse().ok()) {
            Some(Value::String(target)) => vec![target],
            Some(list) => serde_json::from_value(list).unwrap_or_default(),
            None => Vec::new(),
        }
    }

    /// The workspace's `Cargo.lock`, which `resolver.lockfile-path` can move.
    pub(crate) fn lock_file(&self, workspace: &Workspace) -> PathBuf {
        let configured = || {
            // Such as `resolver.lockfile-path = "locks/Cargo.lock" # /shop/.cargo/config.toml`.
            let line = self.config("resolver.lockfile-path", "--show-origin")?;
            let table = line.parse::<toml::Table>().ok()?;
            let path = table.get("resolver")?.get("lockfile-path")?.as_str()?;
            // A relative path starts beside the `.cargo` folder or, from a variable, where Cargo runs.
            let origin = Path::new(line.rsplit_once(" # ")?.1.trim_end());
            let base = origin.ancestors().nth(2).or(self.current_dir.as_deref());
            Some(base.unwrap_or(Path::new("")).join(path))
        };
        // A Cargo before 1.97 ignores the setting.
        configured()
            .filter(|file| file.exists())
            .unwrap_or_else(|| workspace.root.join("Cargo.lock"))
    }

    /// `cargo config` is unstable. It compiles nothing, so unlocking it leaves no trace in a build.
    fn config(&self, key: &str, format: &str) -> Option<String> {
        let mut command = self.program();
        command.env("RUSTC_BOOTSTRAP", "1");
        stdout_of(command.args(["-Zunstable-options", "config", "get", key, format]))
    }

    /// The 85 of `cargo 1.85.0`.
    pub(super) fn release(&self) -> Option<u32> {
        stdout_of(self.program().arg("--version"))?.split('.').nth(1)?.parse().ok()
    }

    fn host(&self) -> Option<String> {
        let version = stdout_of(self.program().arg("-vV"))?;
        version.lines().find_map(|line| line.strip_prefix("host: ")).map(String::from)
    }

    pub(super) fn program(&self) -> Command {
        let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        if let Some(folder) = &self.current_dir {
            command.current_dir(folder);
        }
        command
    }
}

fn stdout_of(command: &mut Command) -> Option<String> {
    let output =
        command.stdin(Stdio::null()).output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}
