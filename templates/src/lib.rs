//! The built-in templates of fakegen. The setting `templates` replaces them by file name.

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
