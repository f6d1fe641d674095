//! Why a value could not be made, with the path down to the type at fault.

use std::{error, fmt};

use crate::erased::TypeKey;

/// One request on the way down: a type, and the field or parameter that it is for.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) name: &'static str,
    pub(crate) key: TypeKey,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Lacks(&'static str),
    Unknown,
    Recursive,
    TooLarge,
    /// The test's own code keeps calling back into the fixture.
    Loops,
    Refused,
    Panicked,
    Object {
        is_sequence: bool,
    },
}

/// A request that could not be met. It prints the path to the type at fault, and the fix.
#[derive(Clone)]
pub struct CreateError {
    pub(crate) path: Vec<Step>,
    pub(crate) cause: Cause,
}

impl CreateError {
    pub(super) fn culprit(&self) -> String {
        self.path.last().map(|step| step.key.name()).unwrap_or_default()
    }

    /// A line for each step, the last with the cause.
    pub(super) fn trail(&self) -> String {
        const SHOWN: usize = 12;
        let mut trail = String::new();
        for (depth, Step { name, key }) in self.path.iter().enumerate() {
            if depth < SHOWN || depth + 1 == self.path.len() {
                let arrow = if depth == 0 { "" } else { "-> " };
                let colon = if name.is_empty() { "" } else { ": " };
                trail += &format!("\n  {arrow}{name}{colon}{}", key.name());
            } else if depth == SHOWN {
                trail += "\n  -> ...";
            }
        }
        trail
            + ", which "
            + match self.cause {
                Cause::Lacks(lack) => lack,
                Cause::Unknown => "has no recipe, as no faked signature reaches it",
                Cause::Recursive => "contains itself with no way to end",
                Cause::TooLarge => "lies too deep, or in too large a value",
                Cause::Loops => "a `register` or a customization asks for again while it answers",
                Cause::Refused => "has a `new` that refused the arguments",
                Cause::Panicked => "has a `new` that panicked",
                Cause::Object { .. } => "is a trait object",
            }
    }

    /// How to give an unknown type a recipe.
    pub(super) fn naming(&self) -> &'static str {
        match self.cause {
            Cause::Unknown => "\nOr name the type in the setting `types`, or in `register_type!`.",
            _ => "",
        }
    }
}

impl fmt::Display for CreateError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "The fixture cannot make this:{}", self.trail())?;
        match self.cause {
            Cause::Object { is_sequence: true } => f.write_str(
                "Add `.customize(Multiple)` for three items, or `.customize(AutoFake)` for a fake.",
            ),
            Cause::Object { is_sequence: false } => {
                f.write_str("Add `.customize(AutoFake)` for a fake.")
            }
            Cause::Loops => f.write_str("Have it ask the fixture for other types only."),
            _ => write!(
                f,
                "Say how to make it:\n  fixture.register::<{}>(|fixture| ..);{}",
                self.culprit(),
                self.naming()
            ),
        }
    }
}

impl fmt::Debug for CreateError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl error::Error for CreateError {}
