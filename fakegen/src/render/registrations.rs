//! The end of `mod.rs`, which registers settings with the runtime. No template has a part in it, so a
//! setting also works with a template that was copied before the setting existed.

use super::{cfg, formatted};
use crate::plan::{Plan, Registration};

pub(super) fn registrations(plan: &Plan) -> Result<String, String> {
    let rt = format!("self::{}::rt", plan.layout.support);
    let mut code = String::new();
    for registration in &plan.registrations {
        let (comment, item) = match registration {
            Registration::DenyUnusedRules => {
                ("From the setting `unused-rules`.", format!("{rt}::deny_unused_rules!();"))
            }
            Registration::AlwaysStrict(labels) => {
                let labels = Vec::from_iter(labels.iter().map(|label| format!("{label:?}")));
                (
                    "From the setting `strict`.",
                    format!("{rt}::always_strict!({});", labels.join(", ")),
                )
            }
            Registration::DetectTokioTasks { name, condition } => {
                let gate = cfg(condition).map(|cfg| format!("#[cfg({cfg})]")).unwrap_or_default();
                (
                    "tokio catches the panic of a task, so a failure in one is kept and reported later.",
                    format!("{gate} {rt}::detect_tokio_tasks!({name});"),
                )
            }
        };
        code += &format!("\n// {comment}\n{}", formatted(&item)?);
    }
    Ok(code)
}
