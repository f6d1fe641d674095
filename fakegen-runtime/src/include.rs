//! Includes the fakes that a build script generated.

/// Includes the fakes that `fakegen::build()` or a `fakegen::Builder` generated.
///
/// ```text
/// #[cfg(test)]
/// mod fakes {
///     fakegen_runtime::include_fakes!();
/// }
/// ```
///
/// `include_fakes!("other")` includes those of the builder with `.package("other")` or
/// `.name("other")`.
#[macro_export]
macro_rules! include_fakes {
    () => {
        $crate::include_fakes!("fakes");
    };
    ($name:literal $(,)?) => {
        ::core::include!(::core::concat!(
            ::core::env!(
                "OUT_DIR",
                "`include_fakes!` needs a build.rs that calls `fakegen::build()`"
            ),
            "/fakegen/",
            $name,
            ".rs"
        ));
    };
}
