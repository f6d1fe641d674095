//! Runs rustfmt on an edited file, but only if the file was formatted before.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, thread};

/// The `new` text of the file at `path`, formatted if rustfmt leaves the `old` text as it is.
pub fn formatted_like(old: &str, new: String, path: &Path, edition: &str) -> String {
    let was_formatted = rustfmt(old, path, edition).is_some_and(|formatted| formatted == old);
    was_formatted.then(|| rustfmt(&new, path, edition)).flatten().unwrap_or(new)
}

/// From standard input, rustfmt follows no `mod` line, and looks for its settings from its folder up.
fn rustfmt(text: &str, path: &Path, edition: &str) -> Option<String> {
    let mut command = Command::new(env::var_os("RUSTFMT").unwrap_or("rustfmt".into()));
    command.args(["--edition", edition]).current_dir(path.parent()?);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    let mut input = child.stdin.take()?;
    let output = thread::scope(|scope| {
        scope.spawn(move || input.write_all(text.as_bytes()));
        child.wait_with_output()
    });
    String::from_utf8(output.ok().filter(|output| output.status.success())?.stdout).ok()
}
