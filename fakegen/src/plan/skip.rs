//! Why a trait has no fake, and what the user can do about it.

use crate::model::{Origin, Unreachable};

#[derive(Clone, Debug)]
pub(crate) struct Skip {
    pub reason: String,
    pub fix: String,
    /// A short label to count by.
    pub kind: &'static str,
    /// Whether no other crate could implement the trait at all.
    pub is_unimplementable: bool,
    /// The crate that it needs and that is no direct dependency.
    pub missing: Option<Origin>,
}

impl Skip {
    /// The kind of one that needs an item which the fakes cannot see.
    pub(crate) const SEALED: &str = "sealed";

    /// For a trait that no crate but its own can implement.
    pub(crate) fn closed(kind: &'static str, reason: String, fix: &str) -> Self {
        Self { reason, fix: fix.into(), kind, is_unimplementable: true, missing: None }
    }

    /// For a trait that could be implemented by hand.
    pub(crate) fn unsupported(kind: &'static str, reason: String, fix: &str) -> Self {
        Self { is_unimplementable: false, ..Self::closed(kind, reason, fix) }
    }

    pub(crate) fn unnameable(item: &str, why: &Unreachable) -> Self {
        match why {
            Unreachable::Private => Self::closed(
                Self::SEALED,
                format!("it needs `{item}`, which is not visible to the fakes"),
                "make that item visible where the fakes stand, or add the trait to `skip`",
            ),
            Unreachable::NotADependency(package, origin) => Self {
                missing: Some(*origin),
                ..Self::unsupported(
                    "missing dependency",
                    format!("it needs `{item}`, and no dependency exports that"),
                    &format!("add the package of the crate `{package}` to `[dev-dependencies]`"),
                )
            },
            Unreachable::NotInCatalogue => Self::closed(
                "unstable",
                format!("it needs `{item}`, which stable Rust cannot name or implement"),
                "add the trait to `skip`",
            ),
            Unreachable::Undocumented(error) => Self::unsupported(
                "undocumented",
                format!("it needs `{item}`, whose crate could not be read: {error}"),
                "fix that error, or add the trait to `skip`",
            ),
        }
    }

    pub(crate) fn unwritable(what: &str) -> Self {
        if what.contains(crate::extract::NEEDS_UPDATE) {
            let help = "update fakegen, or generate the fakes with an older toolchain";
            return Self::unsupported("newer format", format!("it uses {what}"), help);
        }
        let reason = format!("it uses {what}, which cannot be written again from the metadata");
        Self::unsupported(
            "unspeakable",
            reason,
            "give that type an alias, or add the trait to `skip`",
        )
    }
}
