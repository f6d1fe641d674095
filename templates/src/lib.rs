//! The Handlebars templates that lay out the files which fakegen generates. The crate `fakegen`
//! depends on this one, and you need not.
//!
//! To change the layout, copy a template into a folder of your own, and name that folder in the
//! setting `templates`. A file there replaces the built-in one of the same name. Keep the words
//! `Format 2.` in its first line.
//!
//! ```
//! use fakegen_templates::TEMPLATES;
//!
//! // The text of `fake.hbs`, which lays out the file of one fake.
//! let (_, text) = TEMPLATES.iter().find(|(name, _)| *name == "fake").unwrap();
//! assert!(text.starts_with("{{!-- Format 2."));
//! ```

macro_rules! templates {
    ($($name:literal),*) => {
        /// Each template's name, without `.hbs`, and its text.
        pub const TEMPLATES: &[(&str, &str)] =
            &[$(($name, include_str!(concat!("../", $name, ".hbs")))),*];
    };
}

templates!(
    "calls",
    "distances",
    "double",
    "doubles",
    "fake",
    "impl",
    "module",
    "recipes",
    "root",
    "shadow"
);
