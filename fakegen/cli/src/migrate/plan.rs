//! Which mocks are migrated in one attempt, and what takes the place of each.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::command::{Description, FakedMethod, Member, Request};
use syn::{ImplItem, Item};

use super::describing::{BUILT_IN, Described};
use super::error_factories::ErrorFactory;
use super::hosts::Host;
use super::inventory::Inventory;
use super::mock::{Implemented, Method, MockId, Subject};
use super::provided::{BaseRule, Provided};
use super::settings::PackageSettings;
use super::sites::Site;
use crate::source::{FileId, ModuleId, Resolved, Span, Widening, is_test_only, span_of};

/// What takes the place of a mock.
pub struct Fake {
    /// From the root of the mock's crate, as in `crate::fakes::shop::FakeTill`.
    pub path: String,
    /// Its type arguments, unless they are just the mock's own parameters.
    pub arguments: Option<Vec<String>>,
    /// The arguments that the fake can use across threads only once they are registered.
    pub registered_types: Vec<String>,
    pub error_factories: Vec<ErrorFactory>,
    pub is_generic: bool,
    pub is_double: bool,
    /// Other crates can use it.
    pub is_exported: bool,
    /// The provided methods that keep their bodies through a rule on each new fake.
    pub base_rules: Vec<BaseRule>,
    pub description: Description,
}

#[derive(Default)]
pub struct Plan {
    fakes: BTreeMap<MockId, Fake>,
    pub settings: BTreeMap<usize, PackageSettings>,
    edits: Vec<(FileId, Span, String)>,
}

impl Fake {
    pub fn method(&self, method: &Method) -> Option<&FakedMethod> {
        let named = || self.description.methods.iter().filter(|faked| faked.name == method.name);
        named()
            .find(|faked| Some(last_word(&faked.owner)) == method.owner.as_deref())
            .or(named().next())
    }
}

/// `Write` for `std::io::Write`.
fn last_word(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

/// Whether a path leads to a struct or an enum in the source, and so not to a mock of the same name.
fn is_a_struct(inventory: &Inventory, module: ModuleId, path: &syn::Path) -> bool {
    let words = Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string()));
    let meanings = inventory.sources.resolve(module, &[], &words);
    let Some(Resolved::Item(definition)) = meanings.first() else { return false };
    definition.name == words[words.len() - 1]
        && inventory.sources.items_of(definition).any(|item| !matches!(item, Item::Type(_)))
}

impl Plan {
    /// `candidates` are the mocks that nothing has ruled out. An error rules out one more.
    pub fn new(
        inventory: &Inventory,
        members: &BTreeMap<usize, Member>,
        candidates: &BTreeMap<MockId, &Described>,
    ) -> Result<Self, (MockId, String)> {
        let (mut plan, mut widening) = (Self::default(), Widening::default());
        let mut with_factory = BTreeSet::new();
        for (&id, described) in candidates {
            let package = inventory.package_of(id);
            let traits =
                plan.absorb_impls(inventory, id, described).map_err(|reason| (id, reason))?;
            let mut fake = fake_for(inventory, id, described, &traits, &members[&package])
                .map_err(|reason| (id, reason))?;
            let Provided { kept, base_rules } =
                Provided::of(inventory, id, candidates).map_err(|reason| (id, reason))?;
            fake.base_rules = base_rules;
            // A factory serves the whole test binary, so a type gets one, and other crates get none.
            for factory in ErrorFactory::all_for(inventory, id, &traits) {
                if !fake.is_exported && with_factory.insert(factory.definition.clone()) {
                    fake.error_factories.push(factory);
                }
            }
            plan.settings
                .entry(package)
                .or_default()
                .add_fake(inventory, id, described, &traits, &kept)?;
            plan.fakes.insert(id, fake);
            widening.extend(&described.widening);
        }
        plan.edits.extend(widening.edits().map(|(file, span, text)| (file, span, text.to_owned())));
        for (index, krate) in inventory.sources.crates.iter().enumerate() {
            let has_it = |id: &&MockId| {
                inventory
                    .sources
                    .modules()
                    .any(|(_, module)| module.krate == index && module.file == inventory[**id].file)
            };
            let own = Vec::from_iter(candidates.keys().filter(has_it).copied());
            if let Some(first) = own.first() {
                let edit = super::module_line::edit(
                    inventory,
                    krate,
                    &own,
                    &candidates[first].host,
                    &members[&krate.package],
                );
                plan.edits.extend(edit);
            }
        }
        Ok(plan)
    }

    pub fn fake_of(&self, mock: MockId) -> Option<&Fake> {
        self.fakes.get(&mock)
    }

    pub fn mocks(&self) -> impl Iterator<Item = MockId> {
        self.fakes.keys().copied()
    }

    /// The edits that need no knowledge of the file's other edits.
    pub fn edits_in(&self, file: FileId) -> impl Iterator<Item = (Span, String)> {
        self.edits
            .iter()
            .filter(move |(own, ..)| *own == file)
            .map(|(_, span, text)| (span.clone(), text.clone()))
    }

    /// Removes each impl for the mock that its fake has too. Gives the mock's traits with those.
    fn absorb_impls(
        &mut self,
        inventory: &Inventory,
        id: MockId,
        described: &Described,
    ) -> Result<Vec<Implemented>, String> {
        let mut traits = if let Ok(Subject::Traits(traits)) = &inventory[id].subject {
            traits.clone()
        } else {
            Vec::new()
        };
        for (module_id, module) in inventory.sources.modules() {
            let file = &inventory.sources[module.file];
            for block in module
                .items
                .iter()
                .filter_map(|item| if let Item::Impl(block) = item { Some(block) } else { None })
            {
                let (syn::Type::Path(self_type), Some((path, _))) =
                    (&*block.self_ty, &block.trait_)
                else {
                    continue;
                };
                let name =
                    path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
                let is_for_it = self_type
                    .path
                    .segments
                    .last()
                    .is_some_and(|last| last.ident == inventory[id].name)
                    && inventory.mock_named(&inventory[id].name, module.file) == Some(id)
                    && !is_a_struct(inventory, module_id, &self_type.path);
                let is_built_in = BUILT_IN.contains(&name.as_str());
                if !is_for_it
                    || !(is_built_in
                        || described.description.traits.iter().any(|own| last_word(own) == name))
                {
                    continue;
                }
                let is_inside = |site: &Site| {
                    site.file == module.file
                        && !site.links.is_empty()
                        && span_of(block).contains(&site.name.span.start)
                };
                if inventory.sites.iter().any(is_inside) {
                    return Err(format!(
                        "its impl of `{name}` sets expectations, and its fake has an impl of its own"
                    ));
                }
                let mut types = BTreeMap::new();
                for member in &block.items {
                    match member {
                        ImplItem::Type(ty) => {
                            _ = types
                                .insert(ty.ident.to_string(), file.text[span_of(&ty.ty)].to_owned())
                        }
                        _ if is_built_in => {}
                        // A strict fake fails such a call too.
                        ImplItem::Fn(method) if only_panics(&method.block) => {}
                        _ => {
                            return Err(format!(
                                "its impl of `{name}` is written by hand, and its fake has one of its own"
                            ));
                        }
                    }
                }
                traits.push(Implemented {
                    name,
                    meanings: Vec::new(),
                    arguments: Vec::new(),
                    types,
                    consts: BTreeMap::new(),
                });
                self.edits.push((module.file, file.whole_lines(&span_of(block)), String::new()));
            }
        }
        Ok(traits)
    }
}

fn fake_for(
    inventory: &Inventory,
    id: MockId,
    described: &Described,
    traits: &[Implemented],
    member: &Member,
) -> Result<Fake, String> {
    let (mock, description) = (&inventory[id], described.description.clone());
    let is_double = matches!(described.request, Request::Struct(_) | Request::Functions(_));
    if !is_double && mock.has_own_new() && inventory.calls_new_on(id) {
        return Err(
            "a test calls its trait's own `new`, and on a fake that name makes a fake".into()
        );
    }
    let argument = |parameter: &fakegen::command::FakeParameter| {
        let owner =
            traits.iter().find(|implemented| implemented.name == last_word(&parameter.owner))?;
        match parameter.position {
            Some(position) => owner.arguments.get(position).cloned(),
            None => owner.types.get(&parameter.name).cloned(),
        }
    };
    let mut arguments = Vec::from_iter(description.parameters.iter().map(argument));
    // A trait's parameter that the mock leaves out has a default.
    while arguments.last().is_some_and(Option::is_none) {
        arguments.pop();
    }
    let defaults = description.parameters.iter().map(|parameter| parameter.default.clone());
    let arguments = arguments.into_iter().zip(defaults).map(|(given, default)| given.or(default));
    let arguments = arguments
        .collect::<Option<Vec<_>>>()
        .ok_or("it does not give each of its fake's type arguments")?;
    let own = Vec::from_iter(mock.parameters.iter().map(|parameter| parameter.name.clone()));
    let is_own_type = |source: &&String| {
        let words = Vec::from_iter(source.split("::").map(str::to_owned));
        let meanings = mock
            .module
            .map(|module| inventory.sources.resolve(module, &[], &words))
            .unwrap_or_default();
        matches!(meanings.first(), Some(crate::source::Resolved::Item(_))) && !own.contains(source)
    };
    let mut registered_types = Vec::from_iter(arguments.iter().filter(is_own_type).cloned());
    registered_types.dedup();
    let module = match (&described.host, inventory.has_adopted_fakegen(id)) {
        (Host::Main | Host::Tests, true) => crate::setup::module_name(member),
        _ => "fakes".to_owned(),
    };
    Ok(Fake {
        path: format!("crate::{module}::{}", description.path),
        is_generic: !description.parameters.is_empty() && !is_double,
        arguments: (!is_double && arguments != own).then_some(arguments),
        registered_types,
        base_rules: Vec::new(),
        error_factories: Vec::new(),
        is_double,
        is_exported: described.host == Host::Main
            && !is_test_only(&inventory.cfgs_of(id))
            && mock.visibility == "pub",
        description,
    })
}

fn only_panics(body: &syn::Block) -> bool {
    let call = match body.stmts.as_slice() {
        [syn::Stmt::Macro(statement)] => &statement.mac,
        [syn::Stmt::Expr(syn::Expr::Macro(expression), _)] => &expression.mac,
        _ => return false,
    };
    ["panic", "todo", "unimplemented", "unreachable"].iter().any(|name| call.path.is_ident(name))
}
