//! Joins again what the formatter broke, where it fits a wider line.
//!
//! prettyplease stops at 89 columns, which spreads a full path or two over five lines.

const WIDTH: usize = 120;
/// What can come before a `const` block, as against a name such as `generic_const`.
const BEFORE_BLOCK: [char; 4] = [' ', '&', '(', '['];

/// A bracket that a line left open.
struct Group {
    /// The index of that line.
    start: usize,
    /// Whether it holds a group that stays broken, and so must stay broken too.
    is_broken: bool,
}

pub(super) fn widen(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    let mut open: Vec<Group> = Vec::new();
    for line in text.lines() {
        let content = line.trim_start();
        let is_comment = content.starts_with("//");
        let closed = if content.starts_with([')', ']', '>', '}']) { open.pop() } else { None };
        match closed
            .as_ref()
            .filter(|it| !it.is_broken)
            .and_then(|it| Some((it.start, joined(&lines[it.start..], content)?)))
        {
            Some((start, whole)) => {
                lines.truncate(start);
                lines.push(whole);
            }
            None => {
                if let Some(outer) = open.last_mut().filter(|_| closed.is_some() || is_comment) {
                    outer.is_broken = true;
                }
                lines.push(line.into());
            }
        }
        if !is_comment && content.ends_with(['(', '[', '<', '{']) {
            open.push(Group { start: lines.len() - 1, is_broken: false });
        } else if let [.., before, last] = lines.as_mut_slice() {
            // Only a chain of one step is joined, so that none is joined by half.
            let ends_chain = last.trim_start().starts_with('.') && last.ends_with([',', ';']);
            if ends_chain
                && !before.trim_start().starts_with(['.', ')', ']', '}', '/'])
                && fits(before, last.trim_start())
            {
                *before += last.trim_start();
                lines.pop();
            }
        }
    }
    lines.join("\n") + "\n"
}

fn fits(line: &str, more: &str) -> bool {
    line.chars().count() + more.chars().count() <= WIDTH
}

/// The lines from an opening bracket on, and the closing line, as one.
fn joined(lines: &[String], closing: &str) -> Option<String> {
    let (first, inner) = lines.split_first()?;
    let mut items = String::new();
    for line in inner.iter().map(|line| line.trim_start()) {
        items += if items.is_empty() || line.starts_with('.') { "" } else { " " };
        items += line;
    }
    let (head, rest) = match first.strip_suffix('{') {
        // Of blocks, only a match arm that is one expression loses its braces.
        Some(head) if head.ends_with("=> ") && closing == "}" && !items.contains(';') => {
            (head, items + ",")
        }
        Some(head) if head.strip_suffix("const ").is_some_and(|it| it.ends_with(BEFORE_BLOCK)) => {
            (first.as_str(), format!(" {items} {closing}"))
        }
        Some(_) => return None,
        None => {
            let is_call = first
                .strip_suffix('(')
                .is_none_or(|it| it.ends_with(|c: char| c.is_alphanumeric() || "_>".contains(c)));
            let is_one_tuple =
                !is_call && inner.iter().filter(|line| line.ends_with(',')).count() == 1;
            let items = if is_one_tuple { &items } else { items.trim_end_matches(',') };
            (first.as_str(), format!("{items}{closing}"))
        }
    };
    fits(head, &rest).then(|| format!("{head}{rest}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_that_fit_are_joined_and_a_tuple_of_one_keeps_its_comma() {
        let text = "fn f(\n    a: A<\n        (\n            u8,\n        ),\n    >,\n    b: u8,\n) {\n    g();\n}\n";
        assert_eq!(widen(text), "fn f(a: A<(u8,)>, b: u8) {\n    g();\n}\n");
    }

    #[test]
    fn a_group_that_does_not_fit_keeps_its_lines() {
        let text = format!("f(\n    {},\n    g(\n        1,\n    ),\n);\n", "x".repeat(WIDTH - 8));
        assert_eq!(widen(&text), format!("f(\n    {},\n    g(1),\n);\n", "x".repeat(WIDTH - 8)));
    }
}
