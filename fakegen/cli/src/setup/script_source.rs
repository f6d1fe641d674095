//! The call of fakegen in `build.rs`.

use syn::spanned::Spanned;
use syn::{Item, Stmt};

/// A whole script that only calls fakegen, where `feature` is on.
pub fn new_script(feature: &str) -> String {
    let call = call(feature);
    format!("fn main() {{\n    println!(\"cargo:rerun-if-changed=build.rs\");\n\n{call}}}\n")
}

/// `script` with the call as late in `main` as it can be, so that the script's own files exist by
/// then. `None` if the text does not parse, or has no `main`.
pub fn with_call(script: &str, feature: &str) -> Option<String> {
    let file = syn::parse_file(script).ok()?;
    let main = file.items.iter().find_map(|item| match item {
        Item::Fn(function) if function.sig.ident == "main" => Some(function),
        _ => None,
    })?;
    let offset = file.shebang.as_ref().map_or(0, String::len);
    let mut edited = script.to_owned();
    let mut at = offset + main.block.brace_token.span.close().byte_range().start;
    let returns_value = matches!(main.sig.output, syn::ReturnType::Type(..));
    match main.block.stmts.last() {
        Some(last) if returns_value => at = offset + last.span().byte_range().start,
        Some(
            last @ (Stmt::Expr(_, None) | Stmt::Macro(syn::StmtMacro { semi_token: None, .. })),
        ) => {
            let end = offset + last.span().byte_range().end;
            if !script[..end].ends_with('}') || !is_block(last) {
                edited.insert(end, ';');
                at += 1;
            }
        }
        _ => {}
    }
    let (before, after) = edited.split_at(at);
    let indent = if returns_value { "    " } else { "" };
    Some(format!("{}\n{}{indent}{after}", before.trim_end(), call(feature)))
}

/// Whether another statement can follow it with no semicolon between them.
fn is_block(statement: &Stmt) -> bool {
    use syn::Expr::{Block, ForLoop, If, Loop, Match, Unsafe, While};
    matches!(
        statement,
        Stmt::Expr(Block(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_), _)
    )
}

fn call(feature: &str) -> String {
    format!(
        "    // Only tests turn this feature on, so other builds do not compile the generator.\n    \
         #[cfg(feature = \"{feature}\")]\n    fakegen::build().unwrap();\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_call_comes_after_the_scripts_own_work_and_before_its_result() {
        for (script, before, after) in [
            ("fn main() {}", "fn main() {\n", "}"),
            ("fn main() {\n    work(); // é\n}\n", "fn main() {\n    work(); // é\n", "}\n"),
            ("fn main() { work() }", "fn main() { work();\n", "}"),
            ("fn main() { println!(\"\") }", "fn main() { println!(\"\");\n", "}"),
            ("fn main() { if a { b() } }", "fn main() { if a { b() }\n", "}"),
            (
                "fn main() -> R {\n    work()?;\n    Ok(())\n}",
                "fn main() -> R {\n    work()?;\n",
                "    Ok(())\n}",
            ),
        ] {
            assert_eq!(with_call(script, "f"), Some(format!("{before}{}{after}", call("f"))));
        }
        assert_eq!(with_call("include!(\"other.rs\");", "f"), None);
    }
}
