//! A stale file, as a unified diff.

use std::path::Path;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use fakegen::command::Change;
use similar::TextDiff;

/// Paths start from `root`, so that `git apply` takes the result.
pub fn render(change: &Change, root: &Path) -> String {
    let relative = change.path.strip_prefix(root).unwrap_or(&change.path);
    let path = relative.display().to_string().replace('\\', "/");
    let name = |side, text: &Option<String>| match text {
        Some(_) => format!("{side}/{path}"),
        None => "/dev/null".to_owned(),
    };
    let (old, new) = (change.old.as_deref().unwrap_or(""), change.new.as_deref().unwrap_or(""));
    // Past the deadline the diff is still right, only longer than it need be.
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(old, new);
    let text =
        diff.unified_diff().header(&name("a", &change.old), &name("b", &change.new)).to_string();

    let mut colored = String::new();
    for (number, line) in text.lines().enumerate() {
        let style = match line.chars().next() {
            _ if number < 2 => Style::new().bold(),
            Some('+') => AnsiColor::Green.on_default(),
            Some('-') => AnsiColor::Red.on_default(),
            Some('@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        colored.push_str(&format!("{style}{line}{style:#}\n"));
    }
    colored
}
