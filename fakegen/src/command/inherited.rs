//! Refuses an entry of `[workspace.metadata.fakegen]` that means nothing in any member.
//!
//! One member may well lack a trait that the workspace names, so no member alone can tell a typo.

use super::{Features, Member};
use crate::Error;

/// Call it after the work on `members`. The others are read only while an entry is unaccounted for.
pub fn require_inherited_settings(members: &[Member]) -> Result<(), Error> {
    let Some(first) = members.first().filter(|it| it.package.chosen_binary.is_none()) else {
        return Ok(());
    };
    let Member { cargo, workspace, .. } = first;
    let is_other = |id: &String| members.iter().all(|member| member.package.id != *id);
    let others = workspace.members.iter().filter(|it| is_other(&it.id) && it.main_target().is_ok());
    let others = others.filter(|package| !package.is_crate_of_doubles()).map(|package| {
        Member::new(cargo, workspace, package, Features::default())?.unknown_settings()
    });
    let mut answers = members.iter().map(Member::unknown_settings).chain(others);
    // A member that cannot be read may be the one that has it.
    let mut unknown = answers.next().and_then(Result::ok).unwrap_or_default();
    while let Some(answer) = (!unknown.is_empty()).then(|| answers.next()).flatten() {
        unknown.retain(|entry, _| answer.as_ref().is_ok_and(|it| it.contains_key(entry)));
    }
    unknown.pop_first().map_or(Ok(()), |(entry, error)| {
        Err(error.context(&format!("no member has `{entry}` of `[workspace.metadata.fakegen]`")))
    })
}
