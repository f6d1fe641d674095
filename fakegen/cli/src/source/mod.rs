//! Reads the user's Rust source and edits it by span, so that comments and layout survive.

mod file;
mod formatting;
mod imports;
mod modules;
mod patch;
mod resolve;
mod tokens;
mod visibility;

pub use file::{File, FileId, Span, span_of};
pub use formatting::formatted_like;
pub use imports::{Import, imports_of, without_imports};
pub use modules::{Crate, CrateKind, Module, ModuleId, Sources, cfgs_of, is_test_only};
pub use patch::{Patch, Patched};
pub use resolve::{Definition, Resolved, name_of};
pub use tokens::{Kind, Token, path_start, split_at_commas, visit_lists};
pub use visibility::Widening;
