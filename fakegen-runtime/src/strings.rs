//! Searches and joins short strings.
//!
//! Std's versions are generic and tuned for long strings. They would be a large part of the code that
//! a user compiles for this crate.

/// `count` items as strings, with `separator` between them.
pub(crate) fn join(count: usize, separator: &str, item: &dyn Fn(usize) -> String) -> String {
    let mut text = String::new();
    for at in 0..count {
        text = text + if at > 0 { separator } else { "" } + &item(at);
    }
    text
}

pub(crate) fn commas(count: usize, item: &dyn Fn(usize) -> String) -> String {
    join(count, ", ", item)
}

/// What stands before and after the first `piece`, which is not empty.
pub(crate) fn around<'a>(text: &'a str, piece: &str) -> Option<(&'a str, &'a str)> {
    let mut at = 0;
    while at < text.len() {
        if text.as_bytes()[at..].starts_with(piece.as_bytes()) {
            return Some((&text[..at], &text[at + piece.len()..]));
        }
        at += 1;
    }
    None
}

pub(crate) fn contains(text: &str, piece: &str) -> bool {
    around(text, piece).is_some()
}

pub(crate) fn replace(mut text: &str, piece: &str, with: &str) -> String {
    let mut replaced = String::new();
    while let Some((before, after)) = around(text, piece) {
        replaced = replaced + before + with;
        text = after;
    }
    replaced + text
}

/// The last name of a path.
pub(crate) fn last_name(mut path: &str) -> &str {
    while let Some((_, rest)) = around(path, "::") {
        path = rest;
    }
    path
}

/// Gives `visit` each path in the name of a type, with the punctuation that follows it.
pub(crate) fn visit_paths(name: &str, visit: &mut dyn FnMut(&str, &str)) {
    let (mut start, mut at) = (0, 0);
    while at < name.len() {
        if b"<>,()[]; &*+=".contains(&name.as_bytes()[at]) {
            visit(&name[start..at], &name[at..at + 1]);
            start = at + 1;
        }
        at += 1;
    }
    visit(&name[start..], "");
}
