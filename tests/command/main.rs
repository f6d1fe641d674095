//! The real command and real build scripts, in temporary projects outside the checkout.

mod build_script;
mod check;
mod dependencies;
mod environment;
mod flags;
mod init;
mod list;
mod output;
mod project;
mod project_kinds;
mod regeneration;
mod run;
mod settings;
mod workspaces;
