//! A stand-in with the package's real library, through which a build script reads one of the tests.
//!
//! A test depends on the library, and the library on the running script. So this stand-in has a
//! script of its own, which only repeats what the running one tells the compiler.

use serde_json::{Value, json};

use super::{Extent, StandIn, manifest};
use crate::extract::{Package, Project, ScriptOutput, Target};
use crate::{Error, disk};

impl StandIn<'_> {
    /// Opens the package with `test` as the crate to read.
    pub fn open_test(mut self, test: &Target, script: &ScriptOutput) -> Result<Project, Error> {
        self.folder.set_file_name("stand-in-with-library");
        let lock = self.lock();
        let (extra_features, lock) = (self.extra_features, lock.as_deref());
        let extent = Extent { has_dev_dependencies: true, extra_features, lock, unified: None };

        let mut manifest = manifest::of(&self, extent)?;
        // Stand-ins share a target directory, in which Cargo tells them apart by name.
        manifest["package"]["name"] =
            format!("stand-in-{:016x}", disk::digest(&self.folder)).into();
        manifest["lints"] = Value::Null;
        manifest["test"] = json!([{ "name": test.name, "path": test.src_path }]);
        if let Some(library) = self.package.library() {
            let is_macro = self.package.is_proc_macro();
            manifest["lib"] =
                json!({ "name": library.name, "path": library.src_path, "proc-macro": is_macro });
        }
        disable_build_dependencies(&mut manifest);
        disk::write_if_different(&self.folder.join("build.rs"), &repeating(self.package, script))?;

        let mut build = self.prepare(&manifest, extent)?;
        build.package.chosen_test =
            build.package.targets.iter().find(|it| it.src_path == test.src_path).cloned();
        build.features.named.extend_from_slice(&test.required_features);
        build.is_stand_in = false;
        let package = Package { chosen_test: Some(test.clone()), ..self.package.clone() };
        Project::check(
            &build,
            &self.features,
            self.workspace,
            &package,
            self.target_dir.join("fakegen"),
        )
    }
}

/// Moves them, the generator among them, to a platform that does not exist. Features may name them.
fn disable_build_dependencies(manifest: &mut Value) {
    let mut disabled = serde_json::Map::new();
    let mut take = |tables: &mut Value| {
        for name in ["build-dependencies", "build_dependencies"] {
            if let Some(Value::Object(entries)) = tables.get_mut(name).map(Value::take) {
                disabled.extend(entries);
            }
        }
    };
    take(manifest);
    manifest["target"].as_object_mut().into_iter().flatten().for_each(|(_, tables)| take(tables));
    manifest["target"]["cfg(any())"]["build-dependencies"] = disabled.into();
}

/// The source of a script that gives the crates the variables and `cfg`s of the real package.
fn repeating(package: &Package, script: &ScriptOutput) -> String {
    let of_package =
        package.variables().map(|(name, value)| (name.to_owned(), value.replace('\n', " ")));
    let out_dir = ("OUT_DIR".to_owned(), script.out_dir.display().to_string());
    let variables = of_package.chain([out_dir]).chain(script.env.iter().cloned());
    let variables = variables.map(|(name, value)| format!("cargo:rustc-env={name}={value}\n"));
    let cfgs = script.cfgs.iter().map(|cfg| format!("cargo:rustc-cfg={cfg}\n"));
    let directives = String::from_iter(variables.chain(cfgs));
    format!("fn main() {{ println!(\"{{}}cargo:rerun-if-changed=build.rs\", {directives:?}); }}\n")
}
