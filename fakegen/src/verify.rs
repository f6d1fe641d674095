//! Compiles new fakes before they replace the checked-in ones.
//!
//! What the compiler refuses is planned again in a plainer form, and then left out. Each step
//! follows from the compiler's errors alone, so every run arrives at the same bytes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use quote::ToTokens;
use syn::spanned::Spanned;

use crate::extract::{Project, Refusal, Verdict};
use crate::plan::{Fallback, Fallbacks, Part, Skip};
use crate::render::{Contents, File};
use crate::report::Notice;
use crate::{Error, disk};

const OUR_BUG: &str = "this is a bug in fakegen: please report it";

/// Whether new fakes are compiled before they are written.
#[derive(Clone, Copy, PartialEq)]
pub enum Verification {
    /// They are, if they differ from the checked-in ones.
    On,
    /// `--no-verify`.
    Off,
    /// As `On`, with no warning where the compiler cannot get as far as the fakes. For a build
    /// script, which also runs in builds whose target cannot compile tests.
    WherePossible,
}

pub(crate) struct Verifier<'a> {
    project: &'a Project,
    folder: &'a Path,
    verification: Verification,
    fix: String,
    pub fallbacks: Fallbacks,
    /// The compiler's message for each part that it has refused.
    refused: BTreeMap<Part, String>,
    /// The lints that the crate forbids, and that the fakes therefore may not allow.
    forbidden: BTreeSet<String>,
    /// Why the fakes could not be compiled.
    obstacle: Option<Error>,
}

impl<'a> Verifier<'a> {
    pub fn new(
        project: &'a Project,
        folder: &'a Path,
        verification: Verification,
        has_own_templates: bool,
    ) -> Self {
        let unless = if has_own_templates { "unless your `templates` cause it, " } else { "" };
        let (fallbacks, refused, forbidden, obstacle) = Default::default();
        let fix = format!("{unless}{OUR_BUG}");
        Self { project, folder, verification, fix, fallbacks, refused, forbidden, obstacle }
    }

    /// Takes the forbidden lints out of each `#![allow(..)]`.
    pub fn adapt(&self, files: &mut [File]) {
        let without_forbidden = |line: &str| {
            let lints = line.strip_prefix("#![allow(")?.strip_suffix(")]")?.split(", ");
            let allowed = Vec::from_iter(lints.filter(|lint| !self.forbidden.contains(*lint)));
            Some(format!("#![allow({})]", allowed.join(", ")))
        };
        for file in files.iter_mut().filter(|_| !self.forbidden.is_empty()) {
            let lines = file.text.lines().map(|it| without_forbidden(it).unwrap_or(it.into()));
            file.text = lines.filter(|line| line != "#![allow()]").map(|it| it + "\n").collect();
        }
    }

    /// Whether `files` may be written. If not, something has been given up and it is time to plan again.
    pub fn admits(&mut self, files: &[File], have_changed: bool) -> Result<bool, Error> {
        let reminder = self.reminder(files);
        if files.is_empty() || (!have_changed && !reminder.exists()) {
            return Ok(true);
        }
        let texts = Vec::from_iter(files.iter().map(|it| (it.path.as_path(), it.text.as_str())));
        let is_on = self.verification != Verification::Off;
        match is_on.then(|| self.project.compile(self.folder, &texts)) {
            Some(Ok(Verdict::Accepted)) => return disk::remove(&reminder).map(|()| true),
            Some(Ok(Verdict::Refused(refusals))) => {
                return self.fallback(files, &refusals).map(|()| false);
            }
            Some(Err(obstacle)) if self.verification == Verification::On => {
                self.obstacle = Some(obstacle);
            }
            Some(Err(_) | Ok(Verdict::LacksRuntime)) | None => {}
        }
        disk::write_if_different(&reminder, "").map(|_| true)
    }

    /// A file that says that these fakes were let through uncompiled, so that a later run compiles
    /// them though they have not changed.
    fn reminder(&self, files: &[File]) -> PathBuf {
        let texts = Vec::from_iter(files.iter().map(|file| &file.text));
        let digest = disk::digest(&(self.folder, texts));
        self.project.cache().join(format!("unverified-{digest:016x}"))
    }

    fn fallback(&mut self, files: &[File], refusals: &[Refusal]) -> Result<(), Error> {
        let lints = refusals.iter().filter_map(|refusal| {
            Some(refusal.message.strip_prefix("error[E0453]: allow(")?.split_once(')')?.0)
        });
        let known = self.forbidden.len();
        self.forbidden.extend(lints.map(str::to_owned));
        if self.forbidden.len() > known {
            return Ok(());
        }
        let aliases = refusals.iter().filter_map(|refusal| {
            alias_checked_at(
                &files.iter().find(|file| file.path == refusal.file)?.text,
                refusal.line,
            )
        });
        let known = self.fallbacks.refused_aliases.len();
        self.fallbacks.refused_aliases.extend(aliases);
        if self.fallbacks.refused_aliases.len() > known {
            return Ok(());
        }
        let mut blamed = BTreeMap::new();
        for refusal in refusals {
            let file = files.iter().find(|file| file.path == refusal.file);
            for part in file.into_iter().flat_map(|file| culprits(file, refusal)) {
                blamed.entry(part.clone()).or_insert(&refusal.message);
            }
        }
        blamed.retain(|part, _| {
            !matches!(self.fallbacks.parts.get(part), Some(Fallback::LeftOut(_)))
        });
        if blamed.is_empty() {
            let lines = refusals.iter().map(|Refusal { file, line, message }| {
                format!("\n{}:{line}: {message}", file.display())
            });
            let message = "the new fakes do not compile, so the old ones are kept";
            return Err(Error::new(format!("{message}\n{}\n", String::from_iter(lines)))
                .help(format!("{}; `--no-verify` writes them anyway", self.fix)));
        }
        for (part, message) in blamed {
            let fallback = match self.refused.insert(part.clone(), message.clone()) {
                None => Fallback::Plain,
                Some(_) => Fallback::LeftOut(Skip {
                    reason: format!("its fake does not compile: {message}"),
                    fix: self.fix.clone(),
                    kind: Skip::FAULT,
                    is_unimplementable: false,
                    missing: None,
                }),
            };
            self.fallbacks.parts.insert(part, fallback);
        }
        Ok(())
    }

    /// What was given up, bar the listed traits that lost their fakes, which are reported as skips.
    /// `listed` gives the line of a listed trait, if it has one.
    pub fn notices(&self, listed: impl Fn(&str) -> Option<Option<String>>) -> Vec<Notice> {
        let given_up = self.refused.iter().filter_map(|(part, cause)| {
            let is_plain = self.fallbacks.is_plain(part);
            let (piece, name, plainly) = match part {
                Part::Fake(name) if !is_plain && listed(name).is_some() => return None,
                Part::Fake(name) => ("fake", name, "cannot wrap an object or call a provided body, and assumes nothing about lifetimes"),
                Part::Member(name) => ("double", name, "is not faked"),
                Part::Recipe(name) => ("recipe", name, "builds no dummy"),
                Part::Table(name) => ("distance table", name, "is empty"),
            };
            let effect = if is_plain { plainly } else { "is left out" };
            Some(Notice {
                message: format!(
                    "the {piece} of `{name}` {effect}, as it did not compile: {cause}"
                ),
                fix: self.fix.clone(),
                location: listed(name).flatten(),
            })
        });
        let unverified = self.obstacle.iter().map(|obstacle| Notice {
            message: format!("could not check that the fakes compile: {obstacle}"),
            fix: "fix that and run `cargo fakegen` again, or pass `--no-verify`".into(),
            location: None,
        });
        given_up.chain(unverified).collect()
    }
}

/// The parts that an error is about. One in an import is about each part that uses the name.
fn culprits<'a>(file: &'a File, refusal: &Refusal) -> Vec<&'a Part> {
    let parts = match &file.contents {
        Contents::Whole(part) => return vec![part],
        Contents::Members(whole, members) => {
            return vec![
                member_at(&file.text, refusal.line)
                    .and_then(|it| members.get(&it))
                    .unwrap_or(whole),
            ];
        }
        Contents::Items(parts) => parts,
    };
    let part_of = |item: &syn::Item| match item {
        syn::Item::Static(it) => parts.get(&it.ident.to_string()),
        syn::Item::Const(it) => parts.get(&it.ident.to_string()),
        _ => None,
    };
    let items = syn::parse_file(&file.text).map(|it| it.items).unwrap_or_default();
    match items.iter().find(|item| refusal.line <= item.span().end().line) {
        Some(import @ syn::Item::Use(_)) => {
            let (imported, quoted) =
                (type_names(import.to_token_stream()), type_names(&refusal.message));
            // A message that names none of them is about their module.
            let names = if imported.is_disjoint(&quoted) { imported } else { &imported & &quoted };
            let users =
                items.iter().filter(|it| !type_names(it.to_token_stream()).is_disjoint(&names));
            users.filter_map(part_of).collect()
        }
        item => Vec::from_iter(item.and_then(part_of)),
    }
}

/// The name of the alias, if this line is part of a `check_alias!`.
fn alias_checked_at(text: &str, line: usize) -> Option<String> {
    let lines = Vec::from_iter(text.lines().take(line));
    let earlier = &lines[..lines.len().checked_sub(1)?];
    let start = earlier.iter().rposition(|it| it.ends_with([';', '{', '}'])).map_or(0, |at| at + 1);
    let statement = lines[start..].concat();
    let path = statement.split_once("check_alias!(")?.1.split(['<', ',']).next()?;
    Some(path.rsplit("::").next()?.trim().into())
}

/// The name of the function or constant that has this line or, in an impl of a trait, `impl Trait`.
fn member_at(text: &str, line: usize) -> Option<String> {
    fn among(items: &[syn::Item], line: usize) -> Option<String> {
        let name = match items.iter().find(|item| line <= item.span().end().line)? {
            syn::Item::Const(it) => &it.ident,
            syn::Item::Fn(it) => &it.sig.ident,
            syn::Item::Mod(it) => return among(&it.content.as_ref()?.1, line),
            syn::Item::Impl(syn::ItemImpl { trait_: Some(of), .. }) => {
                return Some(format!("impl {}", of.0.segments.last()?.ident));
            }
            // An error in the head of an impl is blamed on its first member.
            syn::Item::Impl(it) => {
                let mut members =
                    it.items.iter().filter(|it| !matches!(it, syn::ImplItem::Type(_)));
                match members.find(|it| line <= it.span().end().line)? {
                    syn::ImplItem::Const(it) => &it.ident,
                    syn::ImplItem::Fn(it) => &it.sig.ident,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(name.to_string())
    }
    among(&syn::parse_file(text).ok()?.items, line)
}

fn type_names(text: impl ToString) -> BTreeSet<String> {
    let text = text.to_string();
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|it| it.starts_with(char::is_uppercase)).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_in_an_import_blames_the_parts_that_use_the_name() {
        let part = |name: &str| Part::Recipe(name.into());
        let text =
            "use crate::{Coin, Note};\nstatic A: R = r!(Coin);\nstatic B: R = r!(Vec<Note>);";
        let contents = Contents::Items(["A", "B"].map(|it| (it.into(), part(it))).into());
        let file = File { path: PathBuf::new(), text: text.into(), contents };
        let blamed = |line, message: &str| {
            culprits(&file, &Refusal { file: PathBuf::new(), line, message: message.into() })
        };
        assert_eq!(blamed(1, "error[E0432]: unresolved import `crate::Note`"), [&part("B")]);
        assert_eq!(blamed(1, "error[E0603]: module `till` is private"), [&part("A"), &part("B")]);
        assert_eq!(blamed(2, "error[E0308]: mismatched types"), [&part("A")]);
    }
}
