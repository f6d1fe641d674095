//! The ways in which one method lets a borrow travel that the runtime must be told of.

use super::{Mapping, Signature};
use crate::model::Mutability;
use crate::plan::borrows::{Hold, Intake};
use crate::plan::{POLL, RESULT};

pub(crate) struct Hazards {
    /// The part of the result through which the caller can hand a borrow to whoever made it.
    pub result_intake: Option<ResultPart>,
    /// Whether the caller can write a borrow to a place that the fake lends.
    pub lends_a_place_for_borrows: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum ResultPart {
    Whole,
    Ok,
}

pub(crate) fn hazards(intake: Intake, signature: &Signature, returning: &Mapping) -> Hazards {
    let output = &signature.output;
    let error = output.inside(POLL).unwrap_or(output).in_std().filter(|(path, _)| *path == RESULT);
    let is_error_safe = error.is_some_and(|(_, parts)| {
        parts.iter().skip(1).all(|it| !intake.takes_any(it, Hold::Alone))
    });
    let is_place = |it: &&Mapping| match it {
        Mapping::Lend { mutability: Mutability::Shared, target, .. } => {
            intake.takes_any(target, Hold::Shared)
        }
        Mapping::Lend { target, .. } => intake.takes_any(target, Hold::Mutable),
        _ => false,
    };
    Hazards {
        result_intake: intake.takes_any(output, Hold::Alone).then_some(if is_error_safe {
            ResultPart::Ok
        } else {
            ResultPart::Whole
        }),
        lends_a_place_for_borrows: returning.leaves().iter().any(is_place),
    }
}
