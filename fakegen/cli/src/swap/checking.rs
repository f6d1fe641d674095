//! Compiles the package with its doubles, and leaves real each type that cannot be swapped everywhere.

use fakegen::Error;
use fakegen::command::{self, Doubled};

use super::session::Session;
use crate::cargo::{Diagnostic, Severity};
use crate::setup::SettingsEditor;
use crate::terminal::count;

/// The most errors that are shown in full.
const SHOWN: usize = 5;

/// The errors that the package had before any edit, as it does when a test awaits its fake.
pub struct Baseline(Vec<Diagnostic>);

fn errors_in(session: &Session) -> Result<Vec<Diagnostic>, Error> {
    let mut errors = Vec::<Diagnostic>::new();
    for found in session.stage.build.check(session.stage.root())? {
        if found.severity == Severity::Error
            && errors.iter().all(|known| known.rendered != found.rendered)
        {
            errors.push(found);
        }
    }
    Ok(errors)
}

impl Baseline {
    pub fn of(session: &Session) -> Result<Self, Error> {
        errors_in(session).map(Self)
    }

    /// False if a type has been left real, so that the fakes must be generated again. That is an
    /// error for one of the `requested` paths.
    pub fn accepts(
        &self,
        session: &mut Session,
        doubled: &[Doubled],
        requested: &[String],
    ) -> Result<bool, Error> {
        session
            .stage
            .build
            .terminal
            .status("Checking", &format!("{} with its fakes", session.member.name()));
        let mut errors = errors_in(session)?;
        errors.retain(|error| {
            self.0.iter().all(|old| old.message != error.message || old.target != error.target)
        });
        if errors.is_empty() {
            return Ok(true);
        }
        let (sources, _) = session.sources()?;
        let (everywhere, skipped) = (session.member.everywhere(), session.member.entries().skip);
        let swapped = Vec::from_iter(doubled.iter().filter(|item| {
            let path = item.paths[0].join("::");
            item.paths.iter().any(|path| everywhere.contains(&path[0]))
                && !skipped.contains(&path)
                && !requested.contains(&path)
        }));
        // A test that was written ahead of its fakes may well have errors that were hidden till now.
        let is_in_unfinished_test = |error: &Diagnostic| {
            let place = error
                .places
                .first()
                .and_then(|(path, span)| Some((sources.file_at(path)?, span.start)));
            self.0.iter().any(|old| old.target == error.target)
                && place.is_some_and(|(file, offset)| sources.is_test_code(file, offset))
        };
        let mut has_skipped = false;
        for item in &swapped {
            let is_about_it = |error: &&Diagnostic| {
                !is_in_unfinished_test(error)
                    && culprit(error, &swapped).is_some_and(|found| found.paths == item.paths)
            };
            let own = Vec::from_iter(errors.iter().filter(is_about_it));
            if !own.is_empty() {
                leave_real(session, &item.paths[0].join("::"), &own)?;
                has_skipped = true;
            }
        }
        if has_skipped {
            return Ok(false);
        }
        let shown = rendered(&Vec::from_iter(&errors));
        if errors.iter().all(is_in_unfinished_test) {
            session
                .warnings
                .push(format!("the tests did not compile before, and still do not\n{shown}"));
            return Ok(true);
        }
        Err(command::error(
            format!("`{}` does not compile with its fakes\n{shown}", session.member.name()),
            "where real and doubled values meet, convert one with `.into()`, and run this again",
        ))
    }
}

/// The struct that the compiler names first, as in "expected `File`, found `FakeFile`". It may also
/// call a double by the path under which that is re-exported, such as `std::fs::File`.
fn culprit<'d>(error: &Diagnostic, doubled: &[&'d Doubled]) -> Option<&'d Doubled> {
    // A quoted line of source starts with its number, and may name types that are not at fault.
    let is_source =
        |line: &&str| line.trim_start().starts_with(|first: char| first.is_ascii_digit());
    let text = Vec::from_iter(error.rendered.lines().filter(|line| !is_source(line))).join("\n");
    let position = |name: &String| {
        let is_in_a_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let mut found = text.match_indices(name).map(|(at, _)| at);
        found.find(|at| !text[at + name.len()..].starts_with(is_in_a_word))
    };
    let first_mention = |item: &Doubled| {
        let paths = item
            .paths
            .iter()
            .flat_map(|path| [path.join("::"), format!("`{}", path[path.len() - 1])]);
        paths.chain([item.fake.clone()?]).filter_map(|name| position(&name)).min()
    };
    let mentioned = doubled.iter().filter_map(|item| Some((first_mention(item)?, *item)));
    mentioned.min_by_key(|(at, _)| *at).map(|(_, item)| item)
}

fn leave_real(session: &mut Session, path: &str, errors: &[&Diagnostic]) -> Result<(), Error> {
    let skip = [session.member.entries().skip, vec![path.to_owned()]].concat();
    session.edit_manifest(&format!("`{path}` in `skip`"), |text| {
        let mut editor = SettingsEditor::new(text)?;
        editor.extend_list(&[], "skip", &skip)?;
        Ok(editor.finish())
    })?;
    let warning = command::error(
        format!(
            "`{path}` stays real, since this code does not compile with its double\n{}",
            rendered(errors)
        ),
        "to double it, convert it there with `.into()`, take it out of `skip` and run `cargo fakegen init`",
    );
    session.warnings.push(warning.to_string());
    Ok(())
}

/// Indented, so that they are not taken for errors of this command.
fn rendered(errors: &[&Diagnostic]) -> String {
    let lines = errors
        .iter()
        .take(SHOWN)
        .flat_map(|error| [""].into_iter().chain(error.rendered.trim_end().lines()));
    let mut text =
        String::from_iter(lines.map(|line| format!("    {line}").trim_end().to_owned() + "\n"));
    if errors.len() > SHOWN {
        text += &format!("\n    and {}\n", count(errors.len() - SHOWN, "more error"));
    }
    text
}
