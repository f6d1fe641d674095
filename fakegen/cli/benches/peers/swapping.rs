//! The group that compares the two ways to swap std's doubles in.

use crate::Scale;
use crate::building::rebuild_costs;
use crate::scratch::run;
use crate::table::row;
use crate::workload::{Tool, project};

const SETTINGS: &str = "[package.metadata.fakegen]
functions = ['std::fs::*', 'std::env::*']
structs = ['std::fs::File', 'std::process::Command', 'std::time::Instant']
";

/// A module that uses files, a process and the clock, and its test.
const MODULE: &str = r#"
    pub fn save(path: &str) -> std::io::Result<std::time::Duration> {
        let start = std::time::Instant::now();
        std::fs::write(path, std::process::Command::new("date").output()?.stdout)?;
        Ok(start.elapsed())
    }
    #[test]
    fn saves() {
        use {crate::fakes::*, fakegen_runtime::prelude::*};
        let (fs, _commands) = (doubles::std::fs::statics(), FakeCommand::statics());
        save("date.txt").unwrap();
        call_to(&fs).write("date.txt", any()).must_have_happened_once();
    }
"#;

pub fn everywhere(scale: &Scale) {
    let modules = scale.traits.div_ceil(10);
    let create = |name: &str, setting: &str, import: &str| {
        let sections =
            format!("[dev-dependencies]\n{}{SETTINGS}{setting}", Tool::Fakegen.dependency());
        let module = |number| format!("pub mod m{number} {{\n{import}{MODULE}}}\n");
        let source = String::from_iter((0..modules).map(module));
        let scratch = project(name, "fakegen-tests", &sections, &source);
        run(&mut scratch.fakegen(&["init"]));
        scratch
    };
    let at_the_root = create("everywhere", "everywhere = ['std']\n", "");
    let imported = create("imports", "", "#[cfg(test)] use crate::fakes::doubles::std;");
    let costs = rebuild_costs(scale.short_runs, &[&at_the_root, &imported]);
    let measure = format!("A rebuild of {modules} modules with `everywhere = [\"std\"]`");
    row(&measure, "s", costs[0].seconds, &[("an import in each module", costs[1].seconds)]);
}
