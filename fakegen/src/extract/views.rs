//! Where the fakes will be compiled, which decides the crates that they can name.

use super::{Project, TargetKind, Viewpoint};
use crate::Error;

impl Project {
    /// The fakes are a module of the package's own crate.
    pub(super) fn view_from_inside(&mut self) {
        let node = self.graph.node(self.host);
        // A library may be its own dev-dependency, to turn a feature on.
        let dev = self.graph.nameable(&node.dev);
        let dev = dev.filter(|(_, key)| self.packages[key.0].root != node.package.root());
        let dev = dev.filter(|(_, key)| !self.graph.node(*key).package.is_crate_of_doubles());
        let is_async_trait = |key: usize| self.graph.nodes[key].package.name == "async-trait";
        let async_trait = node
            .normal
            .iter()
            .find(|(name, key)| is_async_trait(**key) && self.base.invocation.has_extern(name));
        self.viewpoint = Viewpoint {
            async_trait: async_trait.map(|(name, _)| name.clone()),
            subject: self.host,
            inside: true,
            is_own_package: true,
            externs: dev.chain(self.packages[self.host.0].dependencies.clone()).collect(),
            ..self.viewpoint.clone()
        };
    }

    /// The fakes are in one of the package's tests, examples or benchmarks.
    pub fn view_from_outside(&mut self) -> Result<(), Error> {
        let package = &self.graph.node(self.host).package;
        let library = package.main_target()?;
        if library.is(TargetKind::Bin) {
            let message = format!("`{}` has no library for fakes outside it to name", package.name);
            return Err(
                Error::new(message).help("keep the fakes under `src/`, or add `src/lib.rs`")
            );
        }
        let name = library.crate_name();
        self.view_from_inside();
        self.viewpoint.inside = false;
        self.is_folder_inside = false;
        self.viewpoint.externs.insert(name, self.host);
        Ok(())
    }

    /// The crate's root replaces these crates with their crates of doubles.
    pub fn swap_everywhere(&mut self, entries: &[String]) {
        self.viewpoint.everywhere = entries.to_vec();
    }

    /// The fakes are the shared crate of doubles, which has the package's dependencies and cannot
    /// name the package itself.
    pub fn view_from_shared_doubles(&mut self) {
        let own = self.graph.node(self.host).package.root();
        self.viewpoint.externs.retain(|_, key| self.packages[key.0].root != own);
        self.viewpoint.tokio.clear();
        (self.viewpoint.inside, self.viewpoint.is_own_package) = (false, false);
        (self.viewpoint.async_trait, self.viewpoint.has_prelude) = (None, true);
        self.fakes = None;
    }

    /// The fakes are of the dependency that has this package name or is imported by this name.
    pub fn view_dependency(&mut self, name: &str) -> Result<(), Error> {
        self.view_from_inside();
        let externs = &self.viewpoint.externs;
        let by_package =
            || externs.values().find(|key| self.graph.node(**key).package.name == name);
        let subject =
            *externs.get(&name.replace('-', "_")).or_else(by_package).ok_or_else(|| {
                let host = &self.graph.node(self.host).package.name;
                Error::new(format!("`{name}` is not a dependency of `{host}`"))
                    .help("add it to `[dependencies]` or `[dev-dependencies]`")
            })?;
        self.viewpoint.subject = subject;
        self.viewpoint.is_own_package = false;
        self.viewpoint.inside = false;
        Ok(())
    }
}
