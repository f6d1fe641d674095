//! The command line.

use std::env;
use std::path::{self, PathBuf};
use std::sync::Arc;

use clap::error::ErrorKind;
use clap::{ColorChoice, CommandFactory, Parser, Subcommand};
use fakegen::command::{Cargo, Features, Member, Selection, Verification};

use crate::cargo::Build;
use crate::list::Format;
use crate::terminal::Terminal;

const PACKAGES: &str = "Package Selection";
const FEATURES: &str = "Feature Selection";
const COMPILATION: &str = "Compilation Options";
const MANIFEST: &str = "Manifest Options";

/// Generate a fake for any trait
#[derive(Parser)]
#[command(name = "cargo-fakegen", bin_name = "cargo fakegen", version)]
#[command(after_help = "Settings go under [package.metadata.fakegen] in Cargo.toml.")]
pub struct Arguments {
    #[command(subcommand)]
    pub action: Option<Action>,

    /// Write nothing; print a diff and exit 1 if the checked-in fakes are stale
    #[arg(long)]
    pub check: bool,
    /// Do not compile new fakes before they replace the old ones
    #[arg(long, global = true)]
    no_verify: bool,
    /// Do not print status lines or warnings
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// Coloring
    #[arg(long, global = true, value_name = "WHEN")]
    pub color: Option<ColorChoice>,

    /// Package to work on, or a pattern such as `shop-*`
    #[arg(long, short, global = true, value_name = "SPEC", help_heading = PACKAGES)]
    package: Vec<String>,
    /// Work on all packages in the workspace
    #[arg(long, global = true, alias = "all", help_heading = PACKAGES)]
    workspace: bool,
    /// Package to leave out, or a pattern
    #[arg(long, global = true, value_name = "SPEC", help_heading = PACKAGES)]
    exclude: Vec<String>,
    /// Fake the traits of this binary instead of the library's
    #[arg(long, global = true, value_name = "NAME", help_heading = PACKAGES)]
    bin: Option<String>,

    /// Space or comma separated list of features to activate
    #[arg(long, short = 'F', global = true, help_heading = FEATURES)]
    features: Vec<String>,
    /// Activate all available features
    #[arg(long, global = true, help_heading = FEATURES)]
    all_features: bool,
    /// Do not activate the `default` feature
    #[arg(long, global = true, help_heading = FEATURES)]
    no_default_features: bool,

    /// Read the crate as it is for the target triple
    #[arg(long, global = true, value_name = "TRIPLE", help_heading = COMPILATION)]
    target: Vec<String>,
    /// Directory for build artifacts and caches
    #[arg(long, global = true, value_name = "DIRECTORY", help_heading = COMPILATION)]
    target_dir: Option<PathBuf>,

    /// Path to Cargo.toml
    #[arg(long, global = true, value_name = "PATH", help_heading = MANIFEST)]
    manifest_path: Option<PathBuf>,
    /// Assert that `Cargo.lock` will remain unchanged
    #[arg(long, global = true, help_heading = MANIFEST)]
    locked: bool,
    /// Run without accessing the network
    #[arg(long, global = true, help_heading = MANIFEST)]
    offline: bool,
    /// Equivalent to specifying both --locked and --offline
    #[arg(long, global = true, help_heading = MANIFEST)]
    frozen: bool,
}

#[derive(Subcommand)]
pub enum Action {
    /// Generate the fakes, and add their `mod` line and the dev-dependency
    Init {
        /// Set up a build script that generates the fakes for tests, instead of checking them in
        #[arg(long, conflicts_with = "bin")]
        build_script: bool,
        /// Folder of fakegen-runtime, if not the one that this command was installed with
        #[arg(long, value_name = "DIRECTORY")]
        runtime_path: Option<PathBuf>,
    },
    /// Fake a trait, or double a struct or a function, and make every edit that this takes
    Add {
        /// A path such as `crate::db::Pool` or `std::fs::read`, or a pattern such as 'std::fs::*'
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<String>,
    },
    /// Rewrite a workspace's mockall tests to use fakes
    Migrate(crate::migrate::Options),
    /// Run the tests again with each fallible call failed in turn, and report what goes wrong
    Faults(crate::faults::Options),
    /// Show each trait with its supertraits, and its fake or why it has none
    List {
        /// Output format
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Show a type's formatter distances and its dummy's recipe
    Explain {
        /// A type, such as `crate::Invoice`
        #[arg(value_name = "TYPE")]
        ty: String,
    },
}

impl Arguments {
    /// Exits with a message if the arguments are wrong.
    pub fn from_command_line() -> Self {
        // Cargo passes the subcommand's name on, and a direct call does not.
        let words = env::args_os().enumerate().filter(|(at, word)| *at != 1 || word != "fakegen");
        let arguments = Self::parse_from(words.map(|(_, word)| word));
        if arguments.check && arguments.action.is_some() {
            let message = "`--check` cannot be used with a subcommand";
            Self::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        arguments
    }

    pub fn selection(&self) -> Selection {
        let named = self.features.iter().flat_map(|list| list.split([',', ' ']));
        Selection {
            manifest: self.manifest_path.clone(),
            packages: self.package.clone(),
            workspace: self.workspace
                || (self.package.is_empty() && matches!(self.action, Some(Action::Migrate(_)))),
            exclude: self.exclude.clone(),
            binary: self.bin.clone(),
            features: Features {
                named: named.filter(|name| !name.is_empty()).map(str::to_owned).collect(),
                all: self.all_features,
                no_default: self.no_default_features,
            },
        }
    }

    /// Whether `-p` names this very package, rather than a pattern that it matches.
    pub fn names(&self, package: &str) -> bool {
        self.package.iter().any(|spec| spec.split('@').next() == Some(package))
    }

    /// The build of these members, with the flags that were given.
    pub fn build(&self, members: &[Member], terminal: Terminal) -> Build {
        Build {
            cargo: self.cargo(terminal),
            manifest: members[0].workspace_root().join("Cargo.toml"),
            packages: members.iter().map(|member| member.name().to_owned()).collect(),
            features: self.selection().features,
            terminal,
        }
    }

    pub fn verification(&self) -> Verification {
        if self.no_verify { Verification::Off } else { Verification::On }
    }

    pub fn cargo(&self, terminal: Terminal) -> Cargo {
        let absolute = |folder: &PathBuf| path::absolute(folder).unwrap_or_else(|_| folder.clone());
        Cargo {
            offline: self.offline || self.frozen,
            locked: self.locked || self.frozen,
            targets: self.target.clone(),
            current_dir: None,
            target_dir: self.target_dir.as_ref().map(absolute),
            color: terminal.has_color(),
            progress: Some(Arc::new(move |verb, rest| terminal.status(verb, rest))),
        }
    }
}
