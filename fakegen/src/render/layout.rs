//! Checks that rendered text is Rust, and formats it.

/// Marks a stand-in for a macro's arguments. No user's item has a name that starts so.
const STAND_IN: &str = "ǀ";

/// The text formatted, or why it does not parse and where.
pub(super) fn lay_out(text: &str) -> Result<String, String> {
    let (masked, arguments) = mask_macros(text);
    let file = syn::parse_file(&masked).map_err(|error| {
        let line =
            masked.lines().nth(error.span().start().line.saturating_sub(1)).unwrap_or_default();
        format!("{error}\n  | {}", unmask(line.trim(), &arguments))
    })?;
    Ok(space_items(&super::widen::widen(&unmask(&prettyplease::unparse(&file), &arguments))))
}

/// The formatter does not know that the runtime's macros take types, and would put spaces all
/// through them. So it is shown a name of about the same length instead.
fn mask_macros(text: &str) -> (String, Vec<&str>) {
    let (mut masked, mut arguments) = (String::with_capacity(text.len()), Vec::new());
    let mut rest = text;
    while let Some(start) = rest.find("!(").map(|at| at + 2) {
        let name = rest[..start - 2].trim_end_matches(|c: char| c.is_ascii_lowercase() || c == '_');
        let end = name.ends_with("rt::").then(|| closing(&rest[start..])).flatten().unwrap_or(0);
        masked += &rest[..start];
        if end > 0 {
            let stand_in = format!("{STAND_IN}{}", arguments.len());
            masked += &format!("{stand_in:_<width$}", width = end.min(60));
            arguments.push(&rest[start..start + end]);
        }
        rest = &rest[start + end..];
    }
    (masked + rest, arguments)
}

/// Where the parenthesis that was opened before `text` closes.
fn closing(text: &str) -> Option<usize> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0_usize, false, false);
    text.find(|c| {
        match c {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '"' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted && depth == 0 => return true,
            ')' if !is_quoted => depth -= 1,
            _ => {}
        }
        false
    })
}

fn unmask(text: &str, arguments: &[&str]) -> String {
    let mut pieces = text.split(STAND_IN);
    let mut whole = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let digits = piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len());
        match piece[..digits].parse().ok().and_then(|at: usize| arguments.get(at)) {
            Some(argument) => {
                // The formatter may have put the stand-in on a line of its own.
                whole.truncate(whole.trim_end().len());
                whole.extend([argument, piece[digits..].trim_start_matches('_').trim_start()]);
            }
            None => whole.extend([STAND_IN, piece]),
        }
    }
    whole
}

/// Puts back the blank lines between top-level items, which the formatter drops.
fn space_items(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len() + text.len() / 16);
    let mut previous = "";
    for line in text.lines() {
        let starts_item =
            !line.starts_with([' ', '{', '}', ')', ']']) && !line.starts_with("where");
        let ends_item = previous.ends_with([';', '}'])
            || previous.starts_with("#![")
            || previous.starts_with("//!");
        let is_short = |line: &str| {
            ["const ", "mod ", "use ", "pub use ", "pub(crate) use ", "#![", "//!"]
                .iter()
                .any(|it| line.starts_with(it))
        };
        let is_alike = is_short(line)
            && is_short(previous)
            && previous.starts_with("#!") == line.starts_with("#!");
        let continues_list = is_alike || (line.starts_with("const ") && previous.starts_with(' '));
        if starts_item && ends_item && !previous.starts_with("///") && !continues_list {
            spaced.push('\n');
        }
        spaced.extend([line, "\n"]);
        previous = line;
    }
    spaced
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_in_the_runtimes_macros_keep_their_spelling() {
        let text = lay_out("const A : u8 = rt::table!(Option<fn(&str) -> u8>) . holds ( B ) ;");
        assert_eq!(text.unwrap(), "const A: u8 = rt::table!(Option<fn(&str) -> u8>).holds(B);\n");
    }

    #[test]
    fn text_that_is_not_rust_is_shown() {
        let error = lay_out("struct A;\nstruct 7;").unwrap_err();
        assert_eq!(error, "expected identifier\n  | struct 7;");
    }
}
