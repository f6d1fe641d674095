//! Puts each expression and signature that the formatter broke on one line, however long.

use super::split_items;

/// A bracket that a line left open.
struct Open {
    /// Whether what is in it stays on lines of its own, as statements and match arms do.
    is_block: bool,
    /// How many columns those lines move left, as the brackets around them are joined.
    shift: usize,
    /// The index of the line that has the bracket, and the length of that line up to its contents.
    start: (usize, usize),
}

pub(crate) fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

pub(crate) fn join_lines(text: &str) -> Vec<String> {
    let (mut lines, mut open): (Vec<String>, Vec<Open>) = Default::default();
    for line in text.lines() {
        let (content, shift) = (line.trim_start(), open.last().map_or(0, |it| it.shift));
        let is_inline = open.last().is_some_and(|it| !it.is_block);
        let closed = content.starts_with([')', ']', '>', '}']).then(|| open.pop()).flatten();
        let continues = is_inline
            || content.starts_with(['.', '+'])
            || (content.starts_with("for ") && !content.contains(" in "));
        let count = lines.len();
        match lines.last_mut() {
            Some(last)
                if continues
                    && ![last.trim_start(), content].iter().any(|it| it.starts_with("//")) =>
            {
                match closed {
                    Some(Open { start: (at, length), .. }) => {
                        close(last, (at + 1 == count).then_some(length), content)
                    }
                    None if last.ends_with(['(', '[', '<']) || content.starts_with('.') => {
                        *last += content
                    }
                    None => last.extend([" ", content]),
                }
            }
            _ => lines.push(line[shift.min(indent_of(line))..].into()),
        }
        if content.ends_with(['(', '[', '<', '{']) && !content.starts_with("//") {
            let last = &lines[lines.len() - 1];
            let is_in_expression = open.last().is_some_and(|it| !it.is_block);
            let is_value = content.starts_with("use ")
                || ["=> {", "&const {", "[const {"].iter().any(|it| last.ends_with(it));
            let is_block = content.ends_with('{')
                && !is_value
                && (!is_in_expression || content.contains("match "));
            let shift = indent_of(line).saturating_sub(indent_of(last));
            open.push(Open { is_block, shift, start: (lines.len() - 1, last.len()) });
        }
    }
    lines
}

/// Adds the text that closes a bracket, whose contents begin at `start` if they are on this line.
fn close(line: &mut String, start: Option<usize>, closing: &str) {
    let (head, inner) = line.split_at(start.unwrap_or(0));
    let is_one_item = split_items(inner).len() == 1;
    let is_tuple = head
        .strip_suffix('(')
        .is_some_and(|it| !it.ends_with(|c: char| c.is_alphanumeric() || "_>)]".contains(c)));
    let inner = if is_tuple && is_one_item { inner } else { inner.trim_end_matches(',') };
    let is_expression = is_one_item && !inner.ends_with(';');
    *line = match (head.strip_suffix(" {"), closing.strip_prefix('}')) {
        // The formatter puts braces around a long match arm or closure.
        (Some(arm), Some("")) if arm.ends_with("=>") && is_expression => format!("{arm}{inner},"),
        (Some(closure), Some(rest)) if closure.ends_with('|') && is_expression => {
            format!("{closure}{inner}{rest}")
        }
        _ if head.ends_with("::{") => format!("{head}{}{closing}", inner.trim_start()),
        (_, Some(_)) => format!("{head}{inner} {closing}"),
        (_, None) => format!("{head}{inner}{closing}"),
    };
}

#[cfg(test)]
mod tests {
    use super::join_lines;

    #[test]
    fn groups_are_joined_and_a_tuple_of_one_keeps_its_comma() {
        let text = "fn f(\n    a: A<\n        (\n            u8,\n        ),\n    >,\n    b: u8,\n) {\n    g();\n}\n";
        assert_eq!(join_lines(text), ["fn f(a: A<(u8,)>, b: u8) {", "    g();", "}"]);
    }

    #[test]
    fn a_match_in_an_argument_keeps_its_arms() {
        let text = "f(\n    a,\n    |b| match b {\n        1 => {\n            g()\n        }\n    },\n)\n";
        assert_eq!(join_lines(text), ["f(a, |b| match b {", "    1 => g(),", "})"]);
    }
}
