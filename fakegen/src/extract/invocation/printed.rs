//! Reads the command that `cargo -vv` prints before it runs the compiler.
//!
//! The line is ``Running `NAME=value … rustc --crate-name …` ``, quoted for the platform's shell.

use std::collections::BTreeMap;

const OPENING: &str = "     Running `";

/// How Cargo quotes a word that has spaces in it.
#[derive(Clone, Copy)]
pub(super) enum Quoting {
    /// `'it'\''s'`
    Posix,
    /// `"say \"when\""`
    Windows,
}

impl Quoting {
    pub fn of_this_platform() -> Self {
        let is_posix = cfg!(unix) || std::env::var_os("MSYSTEM").is_some();
        if is_posix { Self::Posix } else { Self::Windows }
    }
}

#[derive(Debug, PartialEq)]
pub(super) struct Printed {
    pub variables: BTreeMap<String, String>,
    pub arguments: Vec<String>,
}

/// The last command in `log` that has `argument` among its arguments.
pub(super) fn find(log: &str, argument: &str, quoting: Quoting) -> Option<Printed> {
    let commands = log.rmatch_indices(OPENING).map(|(at, _)| &log[at + OPENING.len()..]);
    let mut commands = commands.filter_map(|text| command(text, quoting));
    commands.find(|command| command.arguments.iter().any(|it| it == argument))
}

fn command(mut text: &str, quoting: Quoting) -> Option<Printed> {
    let mut variables = BTreeMap::new();
    loop {
        let (assignment, end) = text.strip_prefix("set ").map_or((text, " "), |it| (it, "&& "));
        let is_name = |name: &str| !name.contains([' ', '/', '\\', '\n']);
        let Some((name, rest)) = assignment.split_once('=').filter(|(name, _)| is_name(name))
        else {
            break;
        };
        let (value, rest) = word(rest, end, quoting)?;
        variables.insert(name.to_owned(), value);
        text = rest.strip_prefix(end)?;
    }
    // The program's path is not quoted, so only its first argument shows where it ends.
    text = &text[text.find(" --crate-name ")?..];
    let mut arguments = Vec::new();
    while let Some(rest) = text.strip_prefix(' ') {
        let (argument, rest) = word(rest, " ", quoting)?;
        arguments.push(argument);
        text = rest;
    }
    Some(Printed { variables, arguments })
}

/// The word at the start of `text`, and the text from `end` or from the command's end on.
fn word<'t>(mut text: &'t str, end: &str, quoting: Quoting) -> Option<(String, &'t str)> {
    let mut word = String::new();
    while !text.starts_with(end) && !text.starts_with("`\n") {
        let mut letters = text.chars();
        text = match (letters.next()?, quoting) {
            ('\'', Quoting::Posix) => {
                let (quoted, rest) = letters.as_str().split_once('\'')?;
                word.push_str(quoted);
                rest
            }
            ('\\', Quoting::Posix) => {
                word.push(letters.next()?);
                letters.as_str()
            }
            ('"', Quoting::Windows) => double_quoted(letters.as_str(), &mut word)?,
            (letter, _) => {
                word.push(letter);
                letters.as_str()
            }
        };
    }
    Some((word, text))
}

/// Backslashes are doubled only before a quote, and an odd one out makes that quote a letter.
fn double_quoted<'t>(mut text: &'t str, word: &mut String) -> Option<&'t str> {
    loop {
        let (before, after) = text.split_once('"')?;
        let plain = before.trim_end_matches('\\');
        let backslashes = before.len() - plain.len();
        word.push_str(&before[..plain.len() + backslashes / 2]);
        if backslashes % 2 == 0 {
            return Some(after);
        }
        word.push('"');
        text = after;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expected(note: &str, folder: &str) -> Option<Printed> {
        let variables = [("EMPTY", ""), ("NOTE", note)].map(|(it, to)| (it.into(), to.into()));
        let arguments = ["--crate-name", "a", "--cfg", "feature=\"b\"", "-L", folder, "--mark"];
        Some(Printed { variables: variables.into(), arguments: arguments.map(Into::into).into() })
    }

    #[test]
    fn a_posix_command_is_read_among_others() {
        let log = "     Running `EMPTY='' NOTE='it'\\''s`\n two'\\!'' /o'brien/my rustc \
                   --crate-name a --cfg 'feature=\"b\"' -L '/my shop' --mark`\n     \
                   Running `rustc --crate-name other`\n";
        assert_eq!(find(log, "--mark", Quoting::Posix), expected("it's`\n two!", "/my shop"));
        assert_eq!(find(log, "--absent", Quoting::Posix), None);
    }

    #[test]
    fn a_windows_command_is_read() {
        let log = r#"     Running `set EMPTY=""&& set NOTE=C:\a&& C:\Program Files\rustc.exe --crate-name a --cfg "feature=\"b\"" -L "C:\my shop\\" --mark`"#;
        let found = find(&format!("{log}\n"), "--mark", Quoting::Windows);
        assert_eq!(found, expected(r"C:\a", r"C:\my shop\"));
    }
}
