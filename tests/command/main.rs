//! The real command, in temporary projects outside the checkout.

mod check;
mod dependencies;
mod environment;
mod flags;
mod init;
mod list;
mod output;
#[allow(dead_code)] // The slow suite uses the rest.
mod project;
mod project_kinds;
mod regeneration;
mod run;
mod settings;
mod workspaces;
