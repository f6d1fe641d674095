//! Breaks a line that is too long, from its outermost brackets in.

use super::indent_of;

pub(super) const WIDTH: usize = 100;

fn fits(indent: usize, text: &str) -> bool {
    indent + text.chars().count() <= WIDTH
}

/// What is outside all brackets and literals of a string.
#[derive(Default)]
struct Outermost {
    /// Where each pair of brackets opens and closes.
    groups: Vec<(usize, usize)>,
    /// Where the other characters are, except for the parameters of a closure.
    loose: Vec<usize>,
}

fn outermost(text: &str) -> Outermost {
    let (bytes, mut found, mut open, mut at) =
        (text.as_bytes(), Outermost::default(), Vec::new(), 0);
    while let Some(&byte) = bytes.get(at) {
        let (before, after) = (bytes[..at].last().copied(), bytes.get(at + 1).copied());
        let until = |end: &str, from: usize| {
            text.get(from..).and_then(|it| it.find(end)).map_or(at, |it| from + it + end.len() - 1)
        };
        match byte {
            b'"' if before == Some(b'#') => at = until("\"#", at + 1),
            b'"' if before == Some(b'r') => at = until("\"", at + 1),
            b'"' => {
                at += 1;
                while bytes.get(at).is_some_and(|it| *it != b'"') {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
            }
            b'\'' if after == Some(b'\\') => at = until("'", at + 3),
            b'\'' if bytes.get(at + 2) == Some(&b'\'') => at += 2,
            b'|' if !matches!(after, Some(b' ' | b'=')) => at = until("|", at + 1),
            b'(' | b'[' | b'{' => open.push(at),
            b'<' if !matches!(after, Some(b' ' | b'=')) => open.push(at),
            b')' | b']' | b'}' | b'>'
                if byte != b'>' || !matches!(before, Some(b'-' | b'=' | b' ')) =>
            {
                let is_pair = |start: &usize| (bytes[*start] == b'<') == (byte == b'>');
                if let Some(start) = open.last().copied().filter(is_pair) {
                    open.pop();
                    found.groups.truncate(found.groups.partition_point(|it| it.0 < start));
                    found.loose.truncate(found.loose.partition_point(|it| *it < start));
                    found.groups.push((start, at));
                }
            }
            _ => found.loose.extend(byte.is_ascii().then_some(at)),
        }
        at += 1;
    }
    found
}

/// The text cut after each outermost comma or semicolon.
pub(crate) fn split_items(text: &str) -> Vec<&str> {
    let ends = outermost(text).loose.into_iter().filter(|at| text[*at..].starts_with([',', ';']));
    cut(text, ends.map(|at| at + 1))
}

fn cut(text: &str, places: impl IntoIterator<Item = usize>) -> Vec<&str> {
    let mut start = 0;
    let pieces = places
        .into_iter()
        .chain([text.len()])
        .map(|end| text[std::mem::replace(&mut start, end)..end].trim());
    pieces.filter(|it| !it.is_empty()).collect()
}

pub(crate) fn wrap_line(line: &str, out: &mut String) {
    let (indent, text) = (indent_of(line), line.trim_start());
    match text.split_once(' ').filter(|_| text.starts_with("//") && !fits(indent, text)) {
        Some((slashes, words)) => fill(indent, &format!("{slashes} "), words.split(' '), out),
        None => code(indent, text, false, out),
    }
}

/// As many words on each line as fit.
fn fill<'a>(indent: usize, prefix: &str, words: impl Iterator<Item = &'a str>, out: &mut String) {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|it| fits(indent + 1 + word.chars().count(), it)) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!("{prefix}{word}")),
        }
    }
    lines.iter().for_each(|line| out.extend([&" ".repeat(indent), line, "\n"]));
}

/// A macro may take no comma after its last argument, so none is added where `in_macro`.
fn code(indent: usize, text: &str, in_macro: bool, out: &mut String) {
    if fits(indent, text) {
        return out.extend([&" ".repeat(indent), text, "\n"]);
    }
    let Outermost { groups, loose } = outermost(text);
    let at = |pattern: &'static str| {
        loose.iter().copied().filter(move |at| text[*at..].starts_with(pattern))
    };
    let links: Vec<_> = at(".").filter(|at| text[..*at].ends_with(')')).collect();
    let values = at(" = ").chain(at(" => ")).map(|at| at + 3);
    let halves_fit =
        |at: &usize| fits(indent, text[..*at].trim()) && fits(indent + 4, text[*at..].trim());
    let is_function = at("fn ").next().is_some();
    let params = groups.iter().find(|(start, end)| {
        is_function
            && text[*start..].starts_with('(')
            && end - start > 8
            && fits(indent, &text[..=*start])
    });
    let widest = params.or(groups
        .iter()
        .max_by_key(|(start, end)| end - start)
        .filter(|(start, end)| end - start > 16));

    let mut places = links.first().copied().into_iter().chain(at(" -> ")).chain(values.clone());
    let places = match (places.find(halves_fit), widest) {
        (Some(place), _) => vec![place],
        _ if links.first().is_some_and(|at| fits(indent, &text[..*at])) => links,
        (_, Some(&group)) if fits(indent, &text[..=group.0]) => {
            return spread(indent, text, group, in_macro, out);
        }
        _ => values.chain(at(" ").rfind(|at| fits(indent, &text[..*at]))).take(1).collect(),
    };
    match (cut(text, places).as_slice(), groups.first().filter(|(start, end)| end - start > 1)) {
        ([_], Some(&group)) => spread(indent, text, group, in_macro, out),
        ([whole], None) => unbreakable(indent, whole, out),
        (pieces, _) => {
            // The links of a chain that is already being broken stay under each other.
            let deeper = if text.starts_with(['.', ')', ']']) { indent } else { indent + 4 };
            pieces.iter().enumerate().for_each(|(at, it)| {
                code(if at == 0 { indent } else { deeper }, it, in_macro, out)
            });
        }
    }
}

/// A path stays too long. A string literal goes on after a `\`, which skips the indentation.
fn unbreakable(indent: usize, text: &str, out: &mut String) {
    let is_string = text.starts_with('"') && text.trim_end_matches(',').ends_with('"');
    let ends =
        text.match_indices(' ').map(|(at, _)| at + 1).filter(|at| !text[*at..].starts_with(' '));
    match ends
        .take_while(|at| fits(indent + 2, &text[..*at]))
        .last()
        .filter(|_| is_string && !fits(indent, text))
    {
        Some(at) => {
            out.extend([&" ".repeat(indent), &text[..at], "\\\n"]);
            let mut rest = String::new();
            unbreakable(indent, &format!("\"{}", &text[at..]), &mut rest);
            *out += &rest.replacen('"', " ", 1);
        }
        None => out.extend([&" ".repeat(indent), text, "\n"]),
    }
}

/// Gives each item between two brackets a line of its own.
fn spread(
    indent: usize,
    text: &str,
    (start, end): (usize, usize),
    in_macro: bool,
    out: &mut String,
) {
    let in_macro = in_macro || text[..start].ends_with('!');
    let inner = &text[start + 1..end];
    let all = split_items(inner);
    // A list that ends the arguments starts on their line, as in `.params(&[`.
    if let Some(&(from, to)) = outermost(inner).groups.last() {
        let is_list = inner[from..].starts_with(['[', '{']) && inner[to + 1..].trim().is_empty();
        let is_last = all.len() == 1 || to - from > WIDTH / 2 && !inner[..from].contains('[');
        if is_list && is_last && to > from + 1 && fits(indent, &text[..=start + 1 + from]) {
            return spread(indent, text, (start + 1 + from, start + 1 + to), in_macro, out);
        }
    }
    out.extend([&" ".repeat(indent), &text[..=start], "\n"]);
    let is_list = !in_macro && all.len() > 1 && all[0].ends_with(',');
    let all: Vec<_> = all
        .iter()
        .map(|it| if is_list && !it.ends_with(',') { format!("{it},") } else { (*it).into() })
        .collect();
    match text.starts_with("use ") {
        true => fill(indent + 4, "", all.iter().map(String::as_str), out),
        false => {
            for run in all.chunk_by(|a, b| family(a).is_some() && family(a) == family(b)) {
                match run {
                    [item] => code(indent + 4, item, in_macro, out),
                    _ => fill(indent + 4, "", run.iter().map(String::as_str), out),
                }
            }
        }
    }
    code(indent, &text[end..], in_macro, out);
}

/// The first word of an item such as `&ARC_DYN_CLOCK,`. Only items of one family share lines, so
/// that a new one moves few others.
fn family(item: &str) -> Option<&str> {
    let name = item.strip_prefix('&')?.strip_suffix(',')?;
    let is_static = name.chars().all(|it| matches!(it, 'A'..='Z' | '0'..='9' | '_'));
    name.split(|it: char| !it.is_ascii_uppercase()).next().filter(|_| is_static)
}

#[cfg(test)]
mod tests {
    use super::{WIDTH, wrap_line};

    /// With each `@` half a line long.
    fn wrapped(line: &str) -> String {
        let (long, mut out) = ("x".repeat(WIDTH / 2), String::new());
        wrap_line(&line.replace('@', &long), &mut out);
        out.replace(&long, "@")
    }

    #[test]
    fn a_list_breaks_inside_its_call() {
        assert_eq!(wrapped("f(&[@, g(@, 1)]);"), "f(&[\n    @,\n    g(@, 1),\n]);\n");
    }

    #[test]
    fn a_macro_gains_no_comma() {
        assert_eq!(wrapped("rt::m!(A<@, u8>, @)"), "rt::m!(\n    A<@, u8>,\n    @\n)\n");
    }

    #[test]
    fn literals_and_the_parameters_of_a_closure_stay_whole() {
        assert_eq!(
            wrapped("f(\"@, (\", ',', |a, b| @)"),
            "f(\n    \"@, (\",\n    ',',\n    |a, b| @,\n)\n"
        );
    }

    #[test]
    fn a_long_string_goes_on_after_a_backslash() {
        assert_eq!(
            wrapped("f(\"@  @ a @\", 1)"),
            "f(\n    \"@  \\\n     @ a \\\n     @\",\n    1,\n)\n"
        );
    }

    #[test]
    fn a_comment_breaks_between_words() {
        assert_eq!(wrapped("    /// @ (a, @"), "    /// @ (a,\n    /// @\n");
    }
}
