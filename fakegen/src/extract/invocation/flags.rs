//! The compiler's arguments as flags with their values, however each was spelt.

use std::fs;

/// The flags of rustc that take no value.
const SWITCHES: [&str; 5] = ["--test", "--verbose", "-O", "-g", "-v"];

/// `-Copt-level=3` and `-C opt-level=3` are the same flag.
#[derive(Clone, Debug, PartialEq, Hash)]
pub(in crate::extract) struct Flag {
    pub name: String,
    pub value: Option<String>,
}

impl Flag {
    /// Whether it is `pattern`: a name such as `--cfg`, or a name and a key, as in `-C metadata`.
    pub fn is(&self, pattern: &str) -> bool {
        let key = self.value.as_deref().and_then(|value| value.split('=').next());
        match pattern.split_once(' ') {
            Some((name, wanted)) => self.name == name && key == Some(wanted),
            None => self.name == pattern,
        }
    }

    /// The options and the crate's name, if this is an `--extern [options:]name[=file]`.
    pub fn extern_crate(&self) -> Option<(&str, &str)> {
        let key = self.value.as_deref().filter(|_| self.name == "--extern")?.split('=').next()?;
        Some(key.split_once(':').unwrap_or(("", key)))
    }
}

/// Leaves out the one argument that is no flag, which is the source file.
pub(super) fn parse(arguments: Vec<String>) -> Vec<Flag> {
    let mut words = arguments.into_iter().flat_map(expanded);
    let mut flags = Vec::new();
    while let Some(word) = words.next() {
        let joined = match word.starts_with("--") {
            true => word.split_once('='),
            false => word.split_at_checked(2).filter(|(_, value)| !value.is_empty()),
        };
        flags.push(match joined {
            _ if !word.starts_with('-') => continue,
            _ if SWITCHES.contains(&word.as_str()) => Flag { name: word, value: None },
            Some((name, value)) => Flag { name: name.into(), value: Some(value.into()) },
            None => Flag { name: word, value: words.next() },
        });
    }
    flags
}

/// `@file` stands for the lines of that file.
fn expanded(word: String) -> Vec<String> {
    match word.strip_prefix('@').and_then(|file| fs::read_to_string(file).ok()) {
        Some(text) => text.lines().map(str::to_owned).collect(),
        None => vec![word],
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_spelling_gives_a_name_and_a_value() {
        let words = "--edition=2021 --test src/lib.rs -Cpanic=abort -C lto -O --cfg a=\"b\"";
        let flags = super::parse(words.split(' ').map(Into::into).collect());
        let pairs: Vec<_> = flags.iter().map(|it| (&*it.name, it.value.as_deref())).collect();
        let expected = [
            ("--edition", Some("2021")),
            ("--test", None),
            ("-C", Some("panic=abort")),
            ("-C", Some("lto")),
            ("-O", None),
            ("--cfg", Some("a=\"b\"")),
        ];
        assert_eq!(pairs, expected);
        assert!(flags[2].is("-C panic") && flags[2].is("-C") && !flags[2].is("-C lto"));
    }
}
