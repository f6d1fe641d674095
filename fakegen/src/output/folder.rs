//! The folder of the checked-in fakes, and the places where it may not be.

use std::path::{Path, PathBuf};

use crate::extract::{Package, Workspace};
use crate::settings::Layer;
use crate::{Error, disk};

/// The folders of a package whose files are crates of their own.
const OUTSIDE: [&str; 3] = ["tests", "benches", "examples"];

pub(crate) struct Folder {
    path: PathBuf,
    /// The workspace's root, with links resolved.
    boundary: PathBuf,
    is_inside: bool,
}

impl Folder {
    pub fn new(workspace: &Workspace, package: &Package, out: &Path) -> Result<Self, Error> {
        let path = disk::normalize(&package.root().join(out));
        let target = package.main_target()?;
        let is_among_tests = OUTSIDE.iter().any(|it| path.starts_with(package.root().join(it)));
        let is_among_modules = path.starts_with(package.root().join("src"))
            || target.src_path.parent().is_some_and(|folder| path.starts_with(folder));
        let is_inside = is_among_modules && !is_among_tests;
        let folder = Self { path, boundary: resolve(&workspace.root), is_inside };
        folder.confine(&folder.path)?;

        let mut roots = workspace.members.iter().flat_map(|member| &member.targets);
        let is_shared = OUTSIDE.iter().any(|it| folder.path == package.root().join(it))
            || roots.any(|target| target.src_path.starts_with(&folder.path));
        if is_shared {
            let message = format!("`out` is `{}`, where Cargo looks for crates", out.display());
            return Err(Error::new(message).help(
                "give the fakes a folder of their own, such as `src/fakes` or `tests/fakes`",
            ));
        }
        Ok(folder)
    }

    /// Refuses a folder that is, holds or lies in the `out` of another member, since each run
    /// removes the generated files under its folder that it did not write itself.
    pub fn require_unshared(
        workspace: &Workspace,
        folders: &[(&Package, &Self)],
    ) -> Result<(), Error> {
        let outs = workspace.members.iter().filter_map(|member| {
            member.main_target().ok()?;
            let out = Layer::of_manifests(workspace, member).ok()?.settle(member).ok()?.out;
            Some((member, resolve(&disk::normalize(&member.root().join(out)))))
        });
        let outs = Vec::from_iter(outs);
        for (package, folder) in folders {
            let own = resolve(&folder.path);
            let mut others = outs.iter().filter(|(other, _)| other.id != package.id);
            if let Some((other, out)) =
                others.find(|(_, out)| own.starts_with(out) || out.starts_with(&own))
            {
                let (name, other, shared) = (&package.name, &other.name, out.min(&own).display());
                let message =
                    format!("`{name}` and `{other}` would both keep their fakes in `{shared}`");
                return Err(Error::new(message).help(
                    "give each an `out` of its own; it starts from the member's folder, as in `src/fakes`",
                ));
            }
        }
        Ok(())
    }

    /// Another folder of generated files in the same workspace, outside the package's crate.
    pub fn moved_to(&self, path: PathBuf) -> Self {
        Self { path, boundary: self.boundary.clone(), is_inside: false }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the fakes are a module of the package's own crate.
    pub fn is_inside(&self) -> bool {
        self.is_inside
    }

    /// Where the file at `relative` goes.
    pub(super) fn locate(&self, relative: &Path) -> Result<PathBuf, Error> {
        let path = disk::normalize(&self.path.join(relative));
        self.confine(path.parent().unwrap_or(&path))?;
        Ok(path)
    }

    fn confine(&self, folder: &Path) -> Result<(), Error> {
        let real = resolve(folder);
        if real.starts_with(&self.boundary) {
            return Ok(());
        }
        Err(Error::new(format!("`out` leads outside the workspace, to `{}`", real.display()))
            .help(format!("choose a folder under `{}`", self.boundary.display())))
    }
}

/// Follows the links in the part of `path` that exists.
fn resolve(path: &Path) -> PathBuf {
    let resolved = path.ancestors().find_map(|existing| {
        let mut real = existing.canonicalize().ok()?;
        real.extend(path.strip_prefix(existing).ok()?);
        Some(real)
    });
    resolved.unwrap_or_else(|| path.to_owned())
}
