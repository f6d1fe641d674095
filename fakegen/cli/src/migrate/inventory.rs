//! Everything in a workspace that has to do with mockall, before anything is changed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use fakegen::{Error, command};

use super::declarations::mocks_in;
use super::mock::{Mock, MockId, Subject};
use super::sites::{Site, sites_in};
use super::swaps::{Swap, swaps_in};
use crate::cargo::{Build, Diagnostic, Metadata};
use crate::source::{Definition, FileId, Resolved, Sources, visit_lists};
use crate::stage::Stage;

pub struct Inventory<'s> {
    pub metadata: &'s Metadata,
    pub sources: &'s Sources,
    pub mocks: Vec<Mock>,
    /// In the order of the files, and of their text.
    pub sites: Vec<Site<'s>>,
    pub swaps: Vec<Swap>,
    /// The name of every function in the workspace, such as a helper called `expect_login`.
    pub functions: BTreeSet<&'s str>,
    /// The name of every struct, enum and union in the workspace.
    types: BTreeSet<&'s str>,
    /// Every identifier in the workspace, with how often it occurs.
    pub words: BTreeMap<&'s str, usize>,
    /// Each set of features with which the result must compile.
    pub builds: Vec<Build>,
    /// The packages that used fakegen before this run, which gives the others fakes as it goes.
    pub adopters: BTreeSet<usize>,
    /// The text of each package's manifest, and of the workspace's.
    manifests: Vec<String>,
    pub workspace_manifest: String,
}

impl Index<MockId> for Inventory<'_> {
    type Output = Mock;

    fn index(&self, id: MockId) -> &Mock {
        &self.mocks[id.0]
    }
}

impl<'s> Inventory<'s> {
    pub fn new(metadata: &'s Metadata, sources: &'s Sources, build: &Build) -> Result<Self, Error> {
        let (mut functions, mut words, mut sites) = (BTreeSet::new(), BTreeMap::new(), Vec::new());
        let mut types = BTreeSet::new();
        for (id, file) in sources.files() {
            for tokens in file.doctests.iter().chain([&file.tokens]) {
                visit_lists(tokens, &mut |list| {
                    let named = list.windows(2).filter(|pair| pair[0].is_word("fn"));
                    functions.extend(named.filter_map(|pair| pair[1].word()));
                    let declared = list.windows(2).filter(|pair| {
                        ["struct", "enum", "union"].iter().any(|word| pair[0].is_word(word))
                    });
                    types.extend(declared.filter_map(|pair| pair[1].word()));
                    list.iter()
                        .filter_map(|token| token.word())
                        .for_each(|word| *words.entry(word).or_default() += 1);
                });
            }
            sites.extend(sites_in(id, file));
        }
        sites.sort_by_key(Site::id);
        let (mocks, swaps, builds) = (mocks_in(sources), swaps_in(sources), vec![build.clone()]);
        let manifests =
            metadata.packages.iter().map(|package| command::read_file(&package.manifest_path));
        let (manifests, workspace_manifest) =
            (manifests.collect::<Result<_, _>>()?, command::read_file(&build.manifest)?);
        Ok(Self {
            metadata,
            sources,
            mocks,
            sites,
            swaps,
            functions,
            types,
            words,
            builds,
            adopters: BTreeSet::new(),
            manifests,
            workspace_manifest,
        })
    }

    pub fn manifest_of(&self, package: usize) -> &str {
        &self.manifests[package]
    }

    /// Whether a `cfg` of the package, or a manifest of another, names a feature.
    pub fn is_feature_named(&self, package: usize, feature: &str) -> bool {
        let (quoted, of_dependency) = (format!("\"{feature}\""), format!("/{feature}\""));
        let mut others = self
            .manifests
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != package)
            .map(|(_, text)| text);
        self.sources.files().any(|(_, file)| file.package == package && file.text.contains(&quoted))
            || others.any(|text| {
                text.contains(&of_dependency)
                    || text.lines().any(|line| line.contains("features") && line.contains(&quoted))
            })
    }

    /// Every `cfg` under which a mock exists, those of its modules too.
    pub fn cfgs_of(&self, id: MockId) -> Vec<String> {
        let around = self[id].module.map(|module| self.sources[module].cfgs.clone());
        [around.unwrap_or_default(), self[id].own_cfgs()].concat()
    }

    /// Whether any code writes `MockStore::new`.
    pub fn calls_new_on(&self, id: MockId) -> bool {
        self.sources
            .files()
            .any(|(_, file)| file.text.contains(&format!("{}::new(", self[id].name)))
    }

    pub fn ids(&self) -> impl Iterator<Item = MockId> + use<> {
        (0..self.mocks.len()).map(MockId)
    }

    pub fn package_of(&self, mock: MockId) -> usize {
        self.sources[self[mock].file].package
    }

    /// The mocks that a file could use, the nearest first.
    pub fn mocks_in_reach(&self, file: FileId) -> Vec<MockId> {
        let (package, path) = (self.sources[file].package, &self.sources[file].path);
        let mut mocks = Vec::from_iter(
            self.ids().filter(|id| self.metadata.can_use(package, self.package_of(*id))),
        );
        // Without its extension, `retry.rs` is the folder of the modules in it.
        let nearness = |id: &MockId| {
            let own = self.sources[self[*id].file].path.with_extension("");
            own.iter().zip(path).take_while(|(a, b)| a == b).count()
        };
        mocks.sort_by_key(|id| {
            (self.package_of(*id) != package, self[*id].file != file, Reverse(nearness(id)))
        });
        mocks
    }

    /// Whether a file has a `use` of the module that declares a mock, by the mock's name or by a glob.
    fn is_imported_by(&self, id: MockId, file: FileId) -> bool {
        let Some(home) = self[id].module.map(Resolved::Module) else { return false };
        let mut modules = self.sources.modules().filter(|(_, module)| module.file == file);
        modules.any(|(module, _)| {
            self.sources.imports_in(module).iter().any(|import| {
                let from = match (&import.name, import.path.split_last()) {
                    (None, _) => &import.path[..],
                    (_, Some((last, from))) if *last == self[id].name => from,
                    _ => return false,
                };
                self.sources.resolve(module, &[], from).contains(&home)
            })
        })
    }

    /// The mock that a word in a file means: by its own name, or by one that `#[double]` gives it.
    pub fn mock_named(&self, word: &str, file: FileId) -> Option<MockId> {
        let nearest = |name: &str| {
            self.mocks.iter().any(|mock| mock.name == name).then_some(())?;
            let mut all = self.mocks_in_reach(file);
            all.retain(|id| self[*id].name == name);
            let is_meant =
                |id: &&MockId| self[**id].file == file || self.is_imported_by(**id, file);
            all.iter().filter(|_| all.len() > 1).find(is_meant).or(all.first()).copied()
        };
        // Beside its declaration, a struct's name means the real one.
        let is_declared_here = || {
            let mut modules = self.sources.modules().filter(|(_, module)| module.file == file);
            modules.any(|(module, _)| {
                self.sources
                    .items_of(&Definition { module, name: word.to_owned() })
                    .next()
                    .is_some()
            })
        };
        let swapped = self
            .swaps
            .iter()
            .filter(|swap| self.sources[swap.file].package == self.sources[file].package);
        let mut names = swapped
            .flat_map(|swap| swap.names.iter().map(move |name| (swap.file, name)))
            .filter(|(_, name)| name.import.name.as_deref() == Some(word))
            .filter(|(swapped_in, _)| *swapped_in == file || !is_declared_here());
        nearest(word).or_else(|| {
            // A struct's own name is the mock only where a test build swaps it.
            names.find_map(|(_, name)| nearest(&name.mock))
        })
    }

    /// Whether the workspace also has a type of its own with a mock's name, such as a hand-written stub.
    pub fn has_namesake(&self, id: MockId) -> bool {
        self.types.contains(self[id].name.as_str())
    }

    pub fn has_adopted_fakegen(&self, id: MockId) -> bool {
        self.adopters.contains(&self.package_of(id))
    }

    /// `FakeStore` for `MockStore`. The mock keeps its name if something else has either of those.
    pub fn new_name(&self, id: MockId) -> String {
        let mock = &self[id];
        let name = match mock.subject {
            Ok(Subject::Module(_)) => mock.name.replacen("mock_", "fake_", 1),
            _ => mock.name.replacen("Mock", "Fake", 1),
        };
        if self.words.contains_key(name.as_str()) || self.has_namesake(id) {
            mock.name.clone()
        } else {
            name
        }
    }

    /// What the compiler says of the stage, with each set of features.
    pub fn check(&self, stage: &Stage) -> Result<Vec<Diagnostic>, Error> {
        let mut all = Vec::new();
        for build in &self.builds {
            all.extend(build.check(stage.root())?);
        }
        Ok(all)
    }
}
