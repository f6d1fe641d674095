//! The real command, in temporary projects outside the checkout.

mod check;
mod checks;
mod configurations;
mod dependencies;
mod environment;
mod flags;
mod format;
mod habits;
mod init;
mod init_script;
#[cfg(unix)]
mod later_rustdoc;
mod limits;
mod list;
mod members;
mod output;
mod pages;
mod places;
#[allow(dead_code)] // The slow suite uses the rest.
mod project;
mod project_kinds;
mod regeneration;
#[cfg(unix)]
mod releases;
mod run;
mod settings;
mod stale;
#[allow(dead_code)] // The slow suite uses the rest.
mod toolchain;
mod unusual_traits;
mod verification;
mod workspaces;
