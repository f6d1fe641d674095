//! Asks the generator what the fake of each mock would be like, and widens what it cannot see.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::Error;
use fakegen::command::{Description, Member, Missing, Obstacle, Question, Request};

use super::hosts::{Host, SettingPath, host_of};
use super::inventory::Inventory;
use super::mock::{Implemented, MockId, Subject};
use super::settings::PackageSettings;
use crate::source::{Patch, Resolved, Widening};
use crate::stage::Stage;

/// The traits that every fake has, so that a mock needs no fake of them.
pub const BUILT_IN: [&str; 7] = ["Clone", "Debug", "Default", "Display", "Eq", "Hash", "PartialEq"];

/// What it takes to give a mock a fake.
pub struct Described {
    pub host: Host,
    /// What the settings must ask for.
    pub request: Request,
    /// The integration test that declares its trait, if one does.
    pub test: Option<String>,
    pub description: Description,
    pub widening: Widening,
    /// The packages that its signatures name, and that are not yet dependencies.
    pub missing: Vec<Missing>,
}

/// For each mock, what its fake takes, or why it can have none.
type Descriptions = BTreeMap<MockId, Result<Described, String>>;

/// How much is made `pub(crate)`. The least that serves is kept.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Nothing,
    TheItem,
    ItsSignatures,
}

pub fn describe(
    inventory: &Inventory,
    members: &BTreeMap<usize, Member>,
    stage: &mut Stage,
) -> Result<Descriptions, Error> {
    let (mut described, mut groups) = (BTreeMap::new(), BTreeMap::<_, Vec<MockId>>::new());
    for id in inventory.ids() {
        let Some(member) = members.get(&inventory.package_of(id)) else { continue };
        match inventory[id]
            .subject
            .as_ref()
            .map_err(String::clone)
            .and_then(|_| host_of(inventory, id, member))
        {
            Ok(host) => groups.entry((inventory.package_of(id), host)).or_default().push(id),
            Err(reason) => _ = described.insert(id, Err(reason)),
        }
    }
    for ((package, host), mocks) in groups {
        let mut group =
            Group { inventory, member: &members[&package], package, host, missing: Vec::new() };
        let mut open = mocks.clone();
        for reach in [Reach::Nothing, Reach::TheItem, Reach::ItsSignatures] {
            described.extend(group.ask(&mocks, &open, reach, stage)?);
            let is_whole = |id: &MockId, found: &Described| {
                inventory[*id].methods.iter().all(|method| {
                    method.owner.as_deref().is_some_and(|owner| BUILT_IN.contains(&owner))
                        || found.description.methods.iter().any(|faked| faked.name == method.name)
                })
            };
            open.retain(|id| !described[id].as_ref().is_ok_and(|found| is_whole(id, found)));
            if open.is_empty() {
                break;
            }
        }
    }
    stage.reset()?;
    Ok(described)
}

/// The mocks of one package whose fakes one crate compiles.
struct Group<'g> {
    inventory: &'g Inventory<'g>,
    member: &'g Member,
    package: usize,
    host: Host,
    missing: Vec<Missing>,
}

impl Group<'_> {
    fn ask(
        &mut self,
        all: &[MockId],
        open: &[MockId],
        reach: Reach,
        stage: &mut Stage,
    ) -> Result<Descriptions, Error> {
        let (sources, mut widening) = (self.inventory.sources, Widening::default());
        open.iter().for_each(|id| widening.extend(&self.widening_for(*id, reach)));
        stage.reset()?;
        for file in BTreeSet::from_iter(widening.edits().map(|(file, ..)| file)) {
            let mut patch = Patch::<()>::new(&sources[file].text);
            widening
                .edits()
                .filter(|(own, ..)| *own == file)
                .for_each(|(_, span, text)| patch.replace(span, text));
            stage.write(&sources[file].path, &patch.apply().text)?;
        }
        loop {
            let mut settings = PackageSettings::default();
            all.iter().for_each(|id| settings.add_host(self.inventory, *id, &self.host));
            settings.missing = self.missing.clone();
            stage.write(
                self.member.manifest(),
                &settings.added_to(self.inventory.manifest_of(self.package), self.member)?,
            )?;
            let member = super::member_for(self.member, &self.host)?;
            let mut answers = Vec::new();
            for test in BTreeSet::from_iter(open.iter().map(|id| self.test_of(*id))) {
                let own = open.iter().filter(|id| self.test_of(**id) == test);
                let asked = member.inspect(test.as_deref(), |question| {
                    Vec::from_iter(own.clone().map(|id| (*id, self.answer(*id, question))))
                });
                answers.extend(asked.unwrap_or_else(|error| {
                    own.map(|id| (*id, Err(Obstacle::from(error.to_string())))).collect()
                }));
            }
            let known = self.missing.len();
            for (_, answer) in &answers {
                let missing = answer.as_ref().map_or_else(
                    |obstacle| &obstacle.missing,
                    |(_, description)| &description.missing,
                );
                for package in
                    missing.iter().filter(|package| !self.member.depends_on(&package.name))
                {
                    self.missing.extend(
                        self.missing
                            .iter()
                            .all(|known| known.name != package.name)
                            .then(|| package.clone()),
                    );
                }
            }
            if self.missing.len() == known {
                let finish = |(id, answer): (MockId, Result<_, Obstacle>)| {
                    let described = answer
                        .map_err(|obstacle| stage.unstaged(&obstacle.reason))
                        .map(|(request, description)| {
                            let (host, missing) = (self.host.clone(), self.missing.clone());
                            Described {
                                host,
                                request,
                                test: self.test_of(id),
                                description,
                                widening: self.widening_for(id, reach),
                                missing,
                            }
                        });
                    (id, described)
                };
                return Ok(answers.into_iter().map(finish).collect());
            }
        }
    }

    /// The likeliest meaning of each name in the mock's declaration.
    fn meanings(&self, id: MockId) -> Vec<Resolved> {
        match &self.inventory[id].subject {
            Ok(Subject::Traits(traits)) => traits
                .iter()
                .filter_map(|implemented| implemented.meanings.first().cloned())
                .collect(),
            Ok(Subject::Struct(meanings)) => meanings.first().cloned().into_iter().collect(),
            Ok(Subject::Module(module)) => vec![Resolved::Module(*module)],
            Err(_) => Vec::new(),
        }
    }

    fn path(&self, id: MockId, meaning: &Resolved) -> SettingPath {
        SettingPath::of(self.inventory, id, &self.host, meaning)
    }

    fn test_of(&self, id: MockId) -> Option<String> {
        self.meanings(id).iter().find_map(|meaning| self.path(id, meaning).test)
    }

    fn widening_for(&self, id: MockId, reach: Reach) -> Widening {
        let (sources, mock, mut widening) =
            (self.inventory.sources, &self.inventory[id], Widening::default());
        // A `#[double] pub use` shows the real item now, and will show the double to the fakes.
        let mut swapped = self.inventory.swaps.iter().flat_map(|swap| &swap.names);
        let is_needed = reach != Reach::Nothing || swapped.any(|name| name.mock == mock.name);
        for meaning in self.meanings(id).into_iter().filter(|_| is_needed) {
            let definitions = match meaning {
                Resolved::Item(definition) => vec![definition],
                Resolved::Module(module) => {
                    widening.add_module(sources, module);
                    mock.methods
                        .iter()
                        .map(|method| crate::source::Definition {
                            module,
                            name: method.name.clone(),
                        })
                        .collect()
                }
                Resolved::External(_) => continue,
            };
            for definition in &definitions {
                widening.add_item(sources, definition);
                widening.add_methods(sources, definition, &|name| {
                    mock.methods.iter().any(|method| method.name == name)
                });
                if reach == Reach::ItsSignatures {
                    Widening::named_by(sources, definition)
                        .iter()
                        .for_each(|named| widening.add_item(sources, named));
                }
            }
        }
        widening
    }

    fn answer(&self, id: MockId, question: &Question) -> Result<(Request, Description), Obstacle> {
        let mock = &self.inventory[id];
        // The first meaning that the generator knows is the right one.
        let first_of = |meanings: &[Resolved], request: fn(String) -> Request| {
            let mut answers = meanings.iter().map(|meaning| {
                let request = request(self.path(id, meaning).path);
                question(&request).map(|description| (request, description))
            });
            let first = answers.next().ok_or_else(|| "its path leads nowhere".to_owned())?;
            first.or_else(|obstacle| answers.find_map(Result::ok).ok_or(obstacle))
        };
        match &mock.subject {
            Ok(Subject::Traits(traits)) => {
                if traits.iter().any(|implemented| implemented.name == "Drop") {
                    return Err("it mocks `drop`, and the drop of a fake cannot be expected"
                        .to_owned()
                        .into());
                }
                let own = Vec::from_iter(
                    traits
                        .iter()
                        .filter(|implemented| !BUILT_IN.contains(&implemented.name.as_str())),
                );
                let each =
                    own.iter().map(|implemented| first_of(&implemented.meanings, Request::Trait));
                self.combine(id, &own, each.collect::<Result<_, _>>()?, question)
            }
            Ok(Subject::Struct(meanings)) => {
                let is_declared = |meaning: &Resolved| matches!(meaning, Resolved::Item(_));
                first_of(meanings, Request::Struct).map_err(|obstacle| {
                    if !mock.is_macro() || meanings.iter().any(is_declared) {
                        return obstacle;
                    }
                    "`mock!` gives it methods of its own, and no struct has them. Declare a trait \
                     with those methods, and have `mock!` implement that"
                        .to_owned()
                        .into()
                })
            }
            Ok(Subject::Module(module)) => {
                first_of(&[Resolved::Module(*module)], Request::Functions)
            }
            Err(reason) => Err(reason.clone().into()),
        }
    }

    /// One fake for all the traits: that of the trait which has the others as supertraits, or else a
    /// combined one.
    fn combine(
        &self,
        id: MockId,
        traits: &[&Implemented],
        mut each: Vec<(Request, Description)>,
        question: &Question,
    ) -> Result<(Request, Description), Obstacle> {
        let is_supertrait = |at: usize| {
            each.iter().any(|(_, other)| other.traits[1..].contains(&each[at].1.traits[0]))
        };
        let roots = Vec::from_iter((0..each.len()).filter(|at| !is_supertrait(*at)));
        let bound = |at: &usize| {
            let Request::Trait(path) = &each[*at].0 else {
                unreachable!("only traits were asked for")
            };
            let arguments = Vec::from_iter(
                traits[*at].arguments.iter().map(|argument| self.type_in_settings(id, argument)),
            );
            if arguments.is_empty() {
                path.clone()
            } else {
                format!("{path}<{}>", arguments.join(", "))
            }
        };
        match roots.as_slice() {
            [] => Err("it implements no trait that has a fake".to_owned().into()),
            [only] => Ok(each.swap_remove(*only)),
            _ => {
                let name = self.inventory[id].name.replacen("Mock", "Fake", 1);
                let request = Request::Combined { name, traits: roots.iter().map(bound).collect() };
                question(&request).map(|description| (request, description))
            }
        }
    }

    /// A type argument with its path from the crate's root, if it is a plain path to a type of the workspace.
    fn type_in_settings(&self, id: MockId, source: &str) -> String {
        let words = Vec::from_iter(source.split("::").map(|word| word.trim().to_owned()));
        let meanings = self.inventory[id]
            .module
            .map(|module| self.inventory.sources.resolve(module, &[], &words))
            .unwrap_or_default();
        // A name that only a glob of another crate could explain is more likely a primitive type.
        let is_guess = meanings.len() > 1
            && meanings.iter().all(|meaning| matches!(meaning, Resolved::External(_)));
        let is_imported =
            !(source.contains('<') || is_guess && source.starts_with(char::is_lowercase));
        meanings
            .first()
            .filter(|_| is_imported)
            .map_or(source.to_owned(), |meaning| self.path(id, meaning).path)
    }
}
