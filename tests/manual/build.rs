//! Turns the pages of the manual into doctests, adding what the pages leave out for brevity.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs, io};

const PAGES: [&str; 7] = [
    "assertions",
    "coming-from",
    "default-behaviour",
    "fixtures",
    "formatters",
    "getting-started",
    "rules",
];

const IMPORTS: &str = "use {example_app::{fakes::*, *}, fakegen_runtime::prelude::*};";

fn main() -> io::Result<()> {
    let mut modules = String::new();
    for page in PAGES {
        let path = format!("../../docs/{page}.md");
        println!("cargo::rerun-if-changed={path}");
        let text = runnable(&fs::read_to_string(path)?);
        _ = writeln!(modules, "#[doc = {text:?}] mod {} {{}}", page.replace('-', "_"));
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("pages.rs"), modules)
}

/// A doctest runs `main` and no test, so an example's test becomes its `main`.
fn runnable(page: &str) -> String {
    let mut text = String::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        let main = match line {
            "#[test]" => Some("fn main() {"),
            "#[tokio::test]" => {
                Some("#[tokio::main(flavor = \"current_thread\")] async fn main() {")
            }
            _ => None,
        };
        if main.is_some() {
            lines.next();
        }
        _ = writeln!(text, "{}", main.unwrap_or(line));
        if line.starts_with("```rust") {
            _ = writeln!(text, "{IMPORTS}");
        }
    }
    text
}
