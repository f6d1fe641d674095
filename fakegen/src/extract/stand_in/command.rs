//! The command's use of a stand-in, for a package that needs features which others turn on.

use super::{Caller, StandIn};
use crate::disk;
use crate::extract::{Cargo, FeatureChoice, Package, Project, Workspace};

impl Project {
    /// Whether the workspace turns on a feature, of the package or of a dependency, that is off here.
    pub fn lacks_workspace_features(&self) -> bool {
        let own = Vec::from_iter(self.base.options.features());
        let mut libraries = self.base.artifacts.libraries.iter();
        self.graph.node(self.host).features.iter().any(|feature| !own.contains(&feature.as_str()))
            || libraries.any(|(id, library)| {
                self.graph
                    .find(id)
                    .is_some_and(|key| self.graph.node(key).features != library.features)
            })
    }

    /// The command's second try, for a package that could not be read on its own.
    pub fn open_unified(
        cargo: &Cargo,
        workspace: &Workspace,
        package: &Package,
        features: &FeatureChoice,
    ) -> Option<Self> {
        // These depend on the package's library, which a stand-in does not have.
        if package.chosen_binary.is_some() || package.chosen_test.is_some() {
            return None;
        }
        let target_dir = workspace.target_directory.clone();
        let stand_in = StandIn {
            caller: Caller::Command,
            cargo: &cargo.for_one_target(),
            workspace,
            package,
            folder: target_dir.join(format!("fakegen/stand-in-{:016x}", disk::digest(&package.id))),
            target_dir,
            subject: None,
            features: features.clone(),
            extra_features: &[],
        };
        stand_in.open_unified()
    }
}
