//! Asks rustdoc and rustc about paths of std, through crates that hold nothing but the question.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

use crate::extract::json;
use crate::extract::toolchain::Toolchain;
use crate::{Error, disk};

pub(super) struct Questions<'a> {
    pub toolchain: &'a Toolchain,
    pub folder: disk::Scratch,
}

impl Questions<'_> {
    /// The definition behind each of `paths` that is public and stable.
    pub fn definitions(&self, paths: &[String]) -> Result<BTreeMap<String, String>, Error> {
        let mut found = self.linked(paths)?;
        // Links reach unstable items too. Importing one is an error, on the line that names it.
        let imports: String = found.keys().map(|path| format!("use {path} as _;\n")).collect();
        let errors = self.errors(&imports)?;
        let unstable = errors.iter().filter(|error| error["code"]["code"] == "E0658");
        let lines = unstable.filter_map(|error| error["spans"][0]["line_start"].as_u64());
        let (refused, mut line) = (BTreeSet::from_iter(lines), 0);
        found.retain(|_, _| {
            line += 1;
            !refused.contains(&line)
        });
        Ok(found)
    }

    /// The paths that the compiler offers to import for these names, shortest first.
    pub fn suggestions(&self, names: &BTreeSet<&str>) -> Result<Vec<String>, Error> {
        let names = names.iter().filter(|name| syn::parse_str::<syn::Ident>(name).is_ok());
        let uses: String = names.map(|name| format!("const _: fn({name}) = |_| ();\n")).collect();
        let errors = self.errors(&uses)?;
        let each = |list: &'_ Value| list.as_array().cloned().unwrap_or_default();
        let helps = errors.iter().flat_map(|error| each(&error["children"]));
        let paths = helps.flat_map(|help| each(&help["spans"])).filter_map(|span| {
            let import = span["suggested_replacement"].as_str()?.trim().strip_prefix("use ")?;
            let (_crate, path) = import.strip_suffix(';')?.split_once("::")?;
            Some(format!("std::{path}"))
        });
        let mut paths = Vec::from_iter(paths);
        paths.sort_by_key(|path| (path.matches("::").count(), path.clone()));
        Ok(paths)
    }

    /// A link in a doc comment resolves only if its path is public, and a wrong one is no error.
    fn linked(&self, paths: &[String]) -> Result<BTreeMap<String, String>, Error> {
        let is_path =
            |path: &&String| path.chars().all(|c| c.is_alphanumeric() || "_:".contains(c));
        let links = paths.iter().filter(is_path).map(|path| format!("//! [type@{path}]\n//!\n"));
        let links = String::from_iter(links);
        if links.is_empty() {
            return Ok(BTreeMap::new());
        }
        let output = self.run(self.toolchain.rustdoc(self.folder.path()), &links)?;
        if !output.status.success() {
            let cause = String::from_utf8_lossy(&output.stderr);
            return Err(Error::new(format!("could not ask rustdoc about std\n\n{cause}")));
        }
        let json = json::read(&self.folder.path().join("probe.json"), "std")?;
        let links = json.index.get(&json.root).into_iter().flat_map(|root| &root.links);
        let definitions = links.filter_map(|(link, id)| {
            Some((link.strip_prefix("type@")?.to_owned(), json.paths.get(id)?.path.join("::")))
        });
        Ok(definitions.collect())
    }

    /// What the compiler says of `source`.
    fn errors(&self, source: &str) -> Result<Vec<Value>, Error> {
        if source.is_empty() {
            return Ok(Vec::new());
        }
        let mut rustc = self.toolchain.rustc();
        rustc.args(["--crate-type=lib", "--emit=metadata", "--error-format=json"]);
        rustc.arg("--cap-lints=allow");
        let stderr = self.run(rustc, source)?.stderr;
        let lines = stderr.split(|&byte| byte == b'\n');
        Ok(lines.filter_map(|line| serde_json::from_slice(line).ok()).collect())
    }

    /// Runs for the target if that has a std, and otherwise for the host, which always has one.
    fn run(&self, mut command: Command, source: &str) -> Result<Output, Error> {
        disk::write_if_different(&self.folder.path().join("probe.rs"), source)?;
        command.current_dir(self.folder.path()).args(["--edition=2021", "probe.rs"]);
        if self.toolchain.has_std() {
            command.args(["--target", &self.toolchain.triple]);
        }
        command.output().map_err(|error| Error::io("run", Path::new(command.get_program()), &error))
    }
}
