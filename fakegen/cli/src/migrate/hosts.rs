//! Decides which crate compiles the fake of each mock, and how that crate's settings name an item.

use fakegen::command::Member;

use super::inventory::Inventory;
use super::mock::MockId;
use crate::source::{CrateKind, Resolved};

/// The crate whose fakes serve a mock.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Host {
    /// The library, or the only binary. The fakes are in `src/fakes`.
    Main,
    /// A binary beside the library, whose fakes are beside its root file.
    Binary(String),
    /// The integration tests, which share `tests/fakes`.
    Tests,
}

/// An error says why a mock in that place can have no fake.
pub fn host_of(inventory: &Inventory, id: MockId, member: &Member) -> Result<Host, String> {
    let module = inventory[id].module.ok_or_else(String::new)?;
    let is_in_main = |other: MockId| {
        inventory[other]
            .module
            .is_some_and(|module| inventory.sources.crate_of(module).kind == CrateKind::Main)
    };
    let main_has_mocks = inventory
        .ids()
        .any(|other| inventory.package_of(other) == inventory.package_of(id) && is_in_main(other));
    let krate = inventory.sources.crate_of(module);
    match krate.kind {
        _ if member.builds_with("fakegen") => Err("the package's build script generates its fakes".into()),
        CrateKind::Main if member.has_adopted_fakegen() && !member.is_inside() => {
            Err("the package's fakes are outside its own crate, which cannot name them".into())
        }
        CrateKind::Main => Ok(Host::Main),
        CrateKind::OtherBinary => Ok(Host::Binary(krate.target.name.clone())),
        CrateKind::IntegrationTest if main_has_mocks || (member.has_adopted_fakegen() && member.is_inside()) => {
            Err("it is in `tests/`, and the package's fakes are in `src/`, where only unit tests can name them".into())
        }
        CrateKind::IntegrationTest => Ok(Host::Tests),
        CrateKind::Other => Err("it is declared in an example, a benchmark or a build script".into()),
    }
}

/// A path as the settings write it, with the integration test that declares the item, if one does.
#[derive(Clone)]
pub struct SettingPath {
    pub path: String,
    pub test: Option<String>,
}

impl SettingPath {
    /// In the settings, `crate` means the library even for its integration tests.
    pub fn of(inventory: &Inventory, id: MockId, host: &Host, meaning: &Resolved) -> Self {
        let path = inventory.sources.path_of(meaning);
        let library = inventory.metadata.packages[inventory.package_of(id)]
            .library()
            .map(|library| library.crate_name());
        match (host, meaning, inventory[id].module) {
            (Host::Tests, Resolved::External(words), _) if words.first() == library.as_ref() => {
                Self { path: path.replacen(&words[0], "crate", 1), test: None }
            }
            (Host::Tests, Resolved::Item(_) | Resolved::Module(_), Some(module)) => {
                Self { path, test: Some(inventory.sources.crate_of(module).target.crate_name()) }
            }
            _ => Self { path, test: None },
        }
    }

    /// The entry for the manifest.
    pub fn entry(&self) -> String {
        self.test.as_ref().map_or(self.path.clone(), |test| self.path.replacen("crate", test, 1))
    }
}
