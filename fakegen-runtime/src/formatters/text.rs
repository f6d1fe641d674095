//! Turns a value into one short, clean line.

use std::fmt::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::choice;
use crate::erased::{Peek, Printer};
use crate::process::quietly;
use crate::types::{HolderKind, Holding, Table};

/// How many bytes of a value are shown.
const SHOWN: usize = 200;
/// How many bytes past those are counted before printing is stopped.
const COUNTED: usize = 10_000;

/// The value as failure messages show it.
pub(crate) fn describe(table: &'static Table, value: Peek<'_>) -> String {
    quietly(|| text(table.best(), value))
}

/// Describes a value that is of the table's type, or of the type of its parts.
pub(crate) fn describe_part(table: &'static Table, value: Peek<'_>) -> String {
    match table.of_part(value.key()) {
        Some(table) => describe(table, value),
        None => quoted(value).unwrap_or_else(|| value.key().name()),
    }
}

/// All that a printer writes of a value, unless it fails.
pub(crate) fn print_whole(printer: Printer, value: Peek<'_>) -> Option<String> {
    quietly(|| print(printer, value, usize::MAX)).map(|text| text.shown)
}

/// Up to `limit` bytes of the value's `Debug` text, to tell apart two that are described alike.
pub(crate) fn debug(table: &'static Table, value: Peek<'_>, limit: usize) -> Option<String> {
    let printer = table.best().debug?;
    quietly(|| print(printer, value, limit)).map(|text| text.shown)
}

fn text(table: &'static Table, value: Peek<'_>) -> String {
    let holding = table.holding.filter(|holding| holding.kind != HolderKind::Keyed);
    if holding.is_some_and(|it| it.kind == HolderKind::Optional && it.first(value).is_none()) {
        return "None".into();
    }
    match choice::format(table, value) {
        Some(text) => Cut::of(&text).finish(),
        None => unformatted(table, value),
    }
}

fn unformatted(table: &'static Table, value: Peek<'_>) -> String {
    if let Some(text) = quoted(value) {
        return text;
    }
    if let Some(holding) = &table.holding {
        let inner = holding.inner.best();
        match (holding.kind, holding.first(value)) {
            (HolderKind::Pointer, Some(target)) => {
                let opens = inner.holding.is_some_and(|it| it.kind == HolderKind::Optional);
                return if opens { text(inner, target) } else { unformatted(inner, target) };
            }
            (HolderKind::Optional, Some(part)) => return format!("Some({})", text(inner, part)),
            (HolderKind::List, _) => return list(holding, value),
            _ => {}
        }
    }
    let by = |printer: Option<Printer>| print(printer?, value, SHOWN);
    let printed = by(table.display).or_else(|| by(table.debug));
    printed.map_or_else(|| table.key.name(), Cut::finish)
}

fn quoted(value: Peek<'_>) -> Option<String> {
    let cut = Cut::of(value.as_str()?);
    Some(format!("{:?}{}", cut.shown, cut.rest()))
}

fn list(holding: &Holding, value: Peek<'_>) -> String {
    let mut shown = String::from("[");
    for index in 0.. {
        let (count, Some(item)) = holding.part(value, index) else { break };
        if index > 0 {
            shown.push_str(", ");
        }
        if shown.len() > SHOWN {
            _ = write!(shown, "... {} more", count - index);
            break;
        }
        shown.push_str(&text(holding.inner.best(), item));
    }
    shown + "]"
}

fn print(printer: Printer, value: Peek<'_>, limit: usize) -> Option<Cut> {
    struct Printed<'a>(Printer, Peek<'a>);

    impl fmt::Display for Printed<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0.run(self.1, f)
        }
    }

    let mut cut = Cut::new(limit);
    let result = catch_unwind(AssertUnwindSafe(|| write!(cut, "{}", Printed(printer, value))));
    (result.ok()?.is_ok() || cut.is_stopped).then_some(cut)
}

/// The start of a string, and a count of the rest.
struct Cut {
    shown: String,
    limit: usize,
    left_out: usize,
    is_stopped: bool,
}

impl Cut {
    fn new(limit: usize) -> Self {
        Self { shown: String::new(), limit, left_out: 0, is_stopped: false }
    }

    fn of(text: &str) -> Self {
        let mut cut = Self::new(SHOWN);
        _ = cut.write_str(text);
        cut
    }

    fn rest(&self) -> String {
        match (self.left_out, self.is_stopped) {
            (0, _) => String::new(),
            (bytes, false) => format!("... ({bytes} more bytes)"),
            (bytes, true) => format!("... (over {bytes} more bytes)"),
        }
    }

    fn finish(self) -> String {
        escape(&self.shown) + &self.rest()
    }
}

impl Write for Cut {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.left_out > COUNTED {
            self.is_stopped = true;
            return Err(fmt::Error);
        }
        let room = if self.left_out == 0 { self.limit - self.shown.len() } else { 0 };
        let mut end = room.min(text.len());
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        self.shown.push_str(&text[..end]);
        self.left_out += text.len() - end;
        Ok(())
    }
}

/// Spells out the characters that would move a terminal's cursor or reorder its text.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            _ = write!(escaped, "{}", c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}
