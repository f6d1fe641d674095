//! Output in Cargo's manner: results on standard output, and all else on standard error.

use std::env;
use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use clap::ValueEnum;
use fakegen::{Error, command};

#[derive(Clone, Copy)]
pub struct Terminal {
    is_quiet: bool,
    color: ColorChoice,
}

impl Terminal {
    pub fn new(is_quiet: bool, color: Option<clap::ColorChoice>) -> Self {
        let configured = || ValueEnum::from_str(&env::var("CARGO_TERM_COLOR").ok()?, true).ok();
        let color = match color.or_else(configured).unwrap_or_default() {
            clap::ColorChoice::Auto => ColorChoice::Auto,
            clap::ColorChoice::Always => ColorChoice::Always,
            clap::ColorChoice::Never => ColorChoice::Never,
        };
        Self { is_quiet, color }
    }

    pub fn has_color(self) -> bool {
        AutoStream::new(io::stderr(), self.color).current_choice() != ColorChoice::Never
    }

    pub fn status(self, verb: &str, rest: &str) {
        let style = bold(AnsiColor::Green);
        if !self.is_quiet {
            self.tell(&format!("{style}{verb:>12}{style:#} {rest}"));
        }
    }

    pub fn warning(self, message: &dyn Display) {
        if !self.is_quiet {
            self.labelled("warning", AnsiColor::Yellow, message);
        }
    }

    pub fn note(self, message: &dyn Display) {
        if !self.is_quiet {
            self.labelled("note", AnsiColor::Cyan, message);
        }
    }

    pub fn error(self, message: &dyn Display) {
        self.labelled("error", AnsiColor::Red, message);
    }

    /// A reader that has had enough, such as `head`, is no error.
    pub fn print(self, text: &str) -> Result<(), Error> {
        match AutoStream::new(io::stdout(), self.color).write_all(text.as_bytes()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(command::error(
                format!("could not write to standard output: {error}"),
                "check where it is redirected",
            )),
            _ => Ok(()),
        }
    }

    fn labelled(self, label: &str, color: AnsiColor, message: &dyn Display) {
        let (style, help) = (bold(color), bold(AnsiColor::Cyan));
        let message = message.to_string().replace("\nhelp:", &format!("\n{help}help{help:#}:"));
        self.tell(&format!("{style}{label}{style:#}: {message}"));
    }

    /// With standard error closed, there is nowhere to report that it is.
    fn tell(self, line: &str) {
        let _ = AutoStream::new(io::stderr(), self.color).write_all(format!("{line}\n").as_bytes());
    }
}

fn bold(color: AnsiColor) -> Style {
    color.on_default().bold()
}

/// A path from the current folder, if it lies under it.
pub fn short(path: &Path) -> String {
    let here = env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).display().to_string()
}

/// `1 fake`, `2 fakes`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
