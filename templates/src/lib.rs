//! The built-in templates of fakegen.
