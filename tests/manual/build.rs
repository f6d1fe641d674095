//! Turns the pages of the manual into doctests, adding what the pages leave out for brevity.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs, io};

const PAGES: &[&str] = &[
    "README",
    "docs/assertions",
    "docs/coming-from",
    "docs/default-behaviour",
    "docs/expectations",
    "docs/failures",
    "docs/faults",
    "docs/fixtures",
    "docs/formatters",
    "docs/getting-started",
    "docs/rules",
    "docs/signatures",
    "fakegen-runtime/README",
];

const IMPORTS: &str = "use {example_app::{fakes::*, *}, fakegen_runtime::prelude::*};";

fn main() -> io::Result<()> {
    // `cargo package --workspace` builds a copy of this package without the pages.
    if Path::new("Cargo.toml.orig").exists() {
        return Ok(());
    }
    let mut modules = String::new();
    for page in PAGES {
        let path = format!("../../{page}.md");
        println!("cargo::rerun-if-changed={path}");
        let text = runnable(&fs::read_to_string(path)?.replace('\r', ""));
        _ = writeln!(
            modules,
            "#[doc = {text:?}] mod {} {{}}",
            page.replace(['-', '/'], "_").to_lowercase()
        );
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("pages.rs"), modules)
}

fn runnable(page: &str) -> String {
    let blocks: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    let mut doctests = String::new();
    for (at, block) in blocks.iter().enumerate() {
        let code = match block.split_once('\n') {
            Some(("rust", code)) => test_as_main(code),
            Some(("rust,should_panic", code)) => {
                let message = blocks.get(at + 1).and_then(|next| next.strip_prefix("text\n"));
                failing_with(code, message.expect("an example that fails shows its message"))
            }
            _ => continue,
        };
        // What an example registers would reach every other in the same binary.
        let kind = if code.contains("register_") { "standalone_crate" } else { "" };
        _ = writeln!(doctests, "```{kind}\n{IMPORTS}\n{code}\n```");
    }
    doctests
}

/// A doctest runs `main`, and no test.
fn test_as_main(code: &str) -> String {
    let asynchronous = "#[tokio::main(flavor = \"current_thread\")] async";
    for (attribute, start) in [("#[test]", ""), ("#[tokio::test]", asynchronous)] {
        if let Some((before, test)) = code.split_once(attribute) {
            let body = test.split_once('{').expect("a test has a body").1;
            return format!("{before}{start} fn main() {{{body}");
        }
    }
    code.into()
}

fn failing_with(code: &str, message: &str) -> String {
    format!(
        "let payload = std::panic::catch_unwind(|| {{ {code} }}).unwrap_err();\n\
         assert_eq!(payload.downcast_ref::<String>().unwrap(), {:?});",
        message.trim_end()
    )
}
