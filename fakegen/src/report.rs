//! What became of each trait, for the user to read.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use crate::extract::Project;
use crate::model::{Location, Origin};
use crate::plan::{DoubleMember, ListedDouble, Plan, bare};

/// What planning found out about a package's traits.
pub struct Report {
    /// Each trait that the settings pick, in order of path.
    pub traits: Vec<Entry>,
    /// Each trait with each of its direct supertraits, and so on upwards.
    pub graph: Vec<(String, String)>,
    /// Problems other than a skipped trait.
    pub warnings: Vec<Notice>,
    /// Each struct and function that has a double.
    pub doubled: Vec<Doubled>,
}

/// A struct or a function that has a double.
#[derive(Clone)]
pub struct Doubled {
    /// The name of a struct's double, such as `FakeFile`. A function has none.
    pub fake: Option<String>,
    /// Each path of the real item that is also a path under `doubles`, the best first.
    pub paths: Vec<Vec<String>>,
}

/// One trait, and what became of it.
pub struct Entry {
    /// From its crate's name on.
    pub path: String,
    /// The direct ones.
    pub supertraits: Vec<String>,
    /// `file:line`.
    pub location: Option<String>,
    /// The path of its fake, from the fakes' module on.
    pub outcome: Result<String, Skip>,
    /// Present if it is no trait, but a doubled struct or module.
    pub double: Option<Double>,
}

/// What became of the members of a doubled struct or module.
pub struct Double {
    /// How many of its own methods or functions are faked.
    pub faked: usize,
    /// Its methods, constants and traits that are not.
    pub unfaked: Vec<Unfaked>,
}

/// A member of a doubled struct or module that no rule can be about.
pub struct Unfaked {
    /// Of the method or the constant, or the path of the trait.
    pub name: String,
    /// Whether it is a method or a function.
    pub is_method: bool,
    /// Whether the double has it all the same, and passes it on to the real value.
    pub is_passed_on: bool,
    /// In a sentence.
    pub reason: String,
    /// The package that a method names, and that is only an indirect dependency.
    pub missing: Option<Missing>,
}

/// Why a trait has no fake.
pub struct Skip {
    /// In a sentence.
    pub reason: String,
    /// What the user can do.
    pub fix: String,
    /// A short label to count by, such as `sealed`.
    pub kind: &'static str,
    /// Whether no other crate could implement it at all.
    pub is_unimplementable: bool,
    /// The package that its signatures name, and that is only an indirect dependency.
    pub missing: Option<Missing>,
}

/// A package as the lock file has it.
#[derive(Clone, PartialEq)]
pub struct Missing {
    /// Its name.
    pub name: String,
    /// Its exact version.
    pub version: String,
    /// Such as `git+URL#COMMIT`. A package that is read from a path has none.
    pub source: Option<String>,
    /// The folder of its manifest.
    pub root: PathBuf,
}

/// Something the user should know of, which does not stop the other fakes.
#[derive(Clone)]
pub struct Notice {
    pub(crate) message: String,
    pub(crate) fix: String,
    pub(crate) location: Option<String>,
}

impl Report {
    pub(crate) fn of(plan: &Plan, project: &Project) -> Self {
        let place =
            |it: &Option<Location>| it.as_ref().map(|it| format!("{}:{}", it.file, it.line));
        let traits = plan.listing.iter().map(|listed| Entry {
            path: listed.path.clone(),
            supertraits: listed.supertraits.clone(),
            location: place(&listed.location),
            outcome: listed.outcome.as_ref().cloned().map_err(|skip| Skip {
                reason: skip.reason.clone(),
                fix: skip.fix.clone(),
                kind: skip.kind,
                is_unimplementable: skip.is_unimplementable,
                missing: skip.missing.and_then(|origin| Missing::of(origin, project)),
            }),
            double: listed.double.as_ref().map(|it| Double::of(it, project)),
        });
        let warnings = plan.warnings.iter().map(|warning| Notice {
            message: warning.message.clone(),
            fix: warning.fix.clone(),
            location: place(&warning.location),
        });
        Self {
            traits: traits.collect(),
            graph: plan.graph.clone(),
            warnings: warnings.collect(),
            doubled: Doubled::all_in(plan),
        }
    }

    pub(crate) fn empty() -> Self {
        Self { traits: Vec::new(), graph: Vec::new(), warnings: Vec::new(), doubled: Vec::new() }
    }

    /// Adds the report on another crate of the package.
    pub(crate) fn append(&mut self, other: Self) {
        self.traits.extend(other.traits);
        self.graph.extend(other.graph);
        self.warnings.extend(other.warnings);
    }

    /// How many traits have a fake.
    pub fn fake_count(&self) -> usize {
        self.traits.iter().filter(|entry| entry.outcome.is_ok()).count()
    }

    /// The skipped traits, then the warnings.
    pub fn notices(&self) -> Vec<Notice> {
        let skipped = self.traits.iter().filter_map(|entry| {
            let skip = entry.outcome.as_ref().err()?;
            Some(Notice {
                message: format!("skipped `{}`: {}", entry.path, skip.reason),
                fix: skip.fix.clone(),
                location: entry.location.clone(),
            })
        });
        skipped.chain(self.lacking_packages()).chain(self.warnings.iter().cloned()).collect()
    }

    /// One notice for each package that a double's methods name and the fakes cannot.
    fn lacking_packages(&self) -> Vec<Notice> {
        let mut lost: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for entry in &self.traits {
            let owner = entry.path.rsplit("::").next().unwrap_or_default();
            for Unfaked { name, missing, .. } in entry.double.iter().flat_map(|it| &it.unfaked) {
                if let Some(Missing { name: package, version, .. }) = missing {
                    lost.entry((package, version)).or_default().push(format!("`{owner}::{name}`"));
                }
            }
        }
        let notice = |((package, version), methods): (_, Vec<String>)| Notice {
            message: format!(
                "the doubles lack what names `{package}`, which is no dependency: {}",
                methods.join(", ")
            ),
            fix: format!(
                "run `cargo fakegen init`, or add `{package}` {version} to `[dev-dependencies]`"
            ),
            location: None,
        };
        lost.into_iter().map(notice).collect()
    }

    /// The packages that would bring back a skipped trait, or a method of a double.
    pub fn missing(&self) -> impl Iterator<Item = &Missing> {
        let skips = self.traits.iter().filter_map(|entry| entry.outcome.as_ref().err());
        let unfaked = self.traits.iter().flat_map(|it| &it.double).flat_map(|it| &it.unfaked);
        skips.map(|it| &it.missing).chain(unfaked.map(|it| &it.missing)).flatten()
    }
}

impl Doubled {
    fn all_in(plan: &Plan) -> Vec<Self> {
        let mut all = Vec::new();
        for placed in plan.layout.fakes.values() {
            let Some(doubling) = &placed.fake.double else { continue };
            let original = &doubling.double.original;
            if original.is_struct {
                let aliases = original.aliases.iter().map(|alias| &alias.path);
                let paths = original.paths.iter().chain(aliases).cloned().collect();
                all.push(Self { fake: Some(placed.name.clone()), paths });
                continue;
            }
            for method in &placed.fake.methods {
                let name = std::slice::from_ref(&method.signature.method.name);
                let paths = original.paths.iter().map(|module| [module, name].concat());
                let others = original.reexports.iter().filter(|other| other.function == name[0]);
                let paths = paths.chain(others.map(|other| other.path.clone()));
                all.push(Self { fake: None, paths: paths.collect() });
            }
        }
        all
    }
}

impl Double {
    fn of(listed: &ListedDouble, project: &Project) -> Self {
        let unfaked = listed.unfaked.iter().map(|it| {
            let is_method = matches!(it.member, DoubleMember::Method { .. });
            Unfaked {
                name: bare(&it.name).into(),
                is_method,
                is_passed_on: it.is_passed_on,
                reason: it.why.reason.clone(),
                missing: it
                    .why
                    .missing
                    .filter(|_| is_method)
                    .and_then(|it| Missing::of(it, project)),
            }
        });
        Self { faked: listed.faked, unfaked: unfaked.collect() }
    }
}

impl Missing {
    fn of(origin: Origin, project: &Project) -> Option<Self> {
        let Origin::Dependency(key) = origin else { return None };
        let package = project.resolved(key);
        Some(Self {
            name: package.name.clone(),
            version: package.version.clone(),
            source: package.source.clone(),
            root: package.root().to_owned(),
        })
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(location) = &self.location {
            write!(f, "\n --> {location}")?;
        }
        if self.fix.is_empty() { Ok(()) } else { write!(f, "\nhelp: {}", self.fix) }
    }
}
