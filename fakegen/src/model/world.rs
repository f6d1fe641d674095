//! Everything that later stages may ask about the subject, its dependencies and std.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustdoc_types::{Item, ItemEnum};

use super::catalogue::Catalogue;
use super::convert::Converter;
use super::library::Library;
use super::memo::Memo;
use super::paths::PathTables;
use super::paths::mentions;
use super::substitution::Alias;
use super::{
    CfgPredicate, Definition, HiddenItem, Impl, ItemId, Origin, Path, Trait, Type, Unreachable,
    Uses,
};
use crate::Error;
use crate::extract::{PackageKey, Source};
use crate::settings::Settings;

/// Reads a dependency only when asked about it. No answer depends on an earlier question, and no
/// later stage can change one.
pub(crate) struct World<'s> {
    pub(super) source: &'s dyn Source,
    pub(super) subject: Rc<Library>,
    pub(super) catalogue: Catalogue,
    pub(super) tables: PathTables,
    dependencies: Memo<PackageKey, Result<Rc<Library>, Unreachable>>,
    pub(super) has_doubles: bool,
    /// Empty while they are being looked for.
    pub(super) doubled_structs: OnceCell<Vec<ItemId>>,
    traits: Memo<ItemId, Result<Rc<Trait>, Unreachable>>,
    definitions: Memo<ItemId, Option<Rc<Definition>>>,
    aliases: Memo<ItemId, Option<Rc<Alias>>>,
    impls_for: Memo<ItemId, Rc<[Impl]>>,
    impls_of: Memo<ItemId, Rc<[Impl]>>,
}

impl<'s> World<'s> {
    pub fn new(source: &'s dyn Source, settings: &Settings) -> Result<Self, Error> {
        let world = World {
            source,
            subject: Library::read(source, source.viewpoint().subject)?.into(),
            catalogue: Catalogue::new()?,
            tables: PathTables::default(),
            dependencies: Memo::default(),
            has_doubles: settings.awaits_doubles
                || !settings.structs.is_empty()
                || !settings.functions.is_empty(),
            doubled_structs: OnceCell::new(),
            traits: Memo::default(),
            definitions: Memo::default(),
            aliases: Memo::default(),
            impls_for: Memo::default(),
            impls_of: Memo::default(),
        };
        // Without the paths of std no signature can be written, so this failure is everyone's.
        world.std_ids(&world.subject).as_ref().map_err(Error::clone)?;
        // A path that names no struct is reported as the fakes are planned.
        let entries = world.structs_to_double(settings);
        let named = entries.iter().filter_map(|it| world.structs_at(it).ok());
        let ids =
            &BTreeSet::from_iter(named.flat_map(|it| it.ids)) - &world.skipped_structs(settings);
        world.doubled_structs.get_or_init(|| Vec::from_iter(ids));
        Ok(world)
    }

    pub fn crate_name(&self) -> &str {
        &self.subject.name
    }

    pub fn is_inside(&self) -> bool {
        self.source.viewpoint().inside
    }

    /// Whether the crate that compiles the fakes is on edition 2015, which has no `async` and
    /// where a path that starts with `::` or follows `use` starts at the crate's own root.
    pub fn is_edition_2015(&self) -> bool {
        self.source.viewpoint().is_edition_2015
    }

    /// Whether the crate around the fakes may call another crate `std`, as `extern crate core as std`
    /// does. A `use std::..` in the fakes is then ambiguous.
    pub fn renames_to_std(&self) -> bool {
        self.is_inside() && self.subject.root_source_has(" as std;")
    }

    /// Whether std's prelude is sure to be in scope where the fakes are.
    pub fn has_prelude(&self) -> bool {
        self.source.viewpoint().has_prelude
    }

    /// The name by which the fakes can use the crate `async-trait`, if they can.
    pub fn async_trait(&self) -> Option<&str> {
        self.source.viewpoint().async_trait.as_deref()
    }

    /// Each name by which the fakes can use tokio, with the `cfg`s of which one must hold for that.
    pub fn tokio(&self) -> BTreeMap<&str, BTreeSet<BTreeSet<CfgPredicate>>> {
        let mut names = BTreeMap::<_, BTreeSet<_>>::new();
        for entry in &self.source.viewpoint().tokio {
            let test = entry.is_for_tests_only.then(|| "test".to_owned());
            let always: Vec<_> = test.into_iter().chain(entry.target.clone()).collect();
            let features = entry.features.iter().map(|name| Some(format!("feature = {name:?}")));
            let all_of = |feature: Option<String>| {
                always.iter().cloned().chain(feature).map(CfgPredicate).collect()
            };
            let conditions = features.chain(entry.features.is_empty().then_some(None)).map(all_of);
            names.entry(entry.name.as_str()).or_default().extend(conditions);
        }
        names
    }

    /// Every trait that the subject defines, sorted.
    pub fn subject_traits(&self) -> Vec<ItemId> {
        let is_for_tests = |id: &ItemId| {
            let cfgs = self.subject.find(id).map(|item| self.subject.cfgs(item));
            cfgs.is_some_and(|cfgs| cfgs.contains(&CfgPredicate("test".into())))
        };
        let mut traits = self.subject.traits();
        // A trait that a test keeps to itself is not worth a warning that it has no fake.
        if self.subject.document.readings.iter().any(|options| options.has("test")) {
            traits.retain(|id| !is_for_tests(id) || self.import(id).is_ok());
        }
        traits
    }

    /// How the subject uses its own traits and types.
    pub fn uses(&self) -> Uses {
        let found = mentions::uses(&self.subject.document.json);
        let own = |id| {
            self.subject
                .item(id)
                .filter(|item| item.crate_id == 0)
                .and_then(|_| self.subject.own_id(id))
        };
        let mut arguments: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (of, argument) in
            found.arguments.into_iter().filter_map(|(of, it)| own(of).zip(own(it)))
        {
            arguments.entry(of).or_default().insert(argument);
        }
        Uses { objects: found.objects.into_iter().filter_map(own).collect(), arguments }
    }

    /// Every trait in the catalogue of std, sorted.
    pub fn std_traits(&self) -> Vec<ItemId> {
        self.catalogue.traits().collect()
    }

    /// The subject's traits that a false `cfg` hid from rustdoc.
    pub fn hidden_traits(&self) -> Vec<HiddenItem> {
        let mut hidden = self.subject.hidden_traits();
        // Fakes outside the crate could not name it under any setting.
        hidden.retain(|item| self.is_inside() || !item.cfgs.contains(&CfgPredicate("test".into())));
        hidden
    }

    /// Whether reading the subject under `cfg(test)` could show more that needs faking.
    pub fn hides_test_items(&self) -> bool {
        self.is_inside() && self.subject.hides_test_items()
    }

    pub fn trait_(&self, id: &ItemId) -> Result<Rc<Trait>, Unreachable> {
        self.traits.get(id, || {
            if id.origin == Origin::Std {
                return self.catalogue.trait_(id).map(Rc::new).ok_or(Unreachable::NotInCatalogue);
            }
            self.library(id.origin)?;
            let found = self.convert(id, |converter, item| converter.trait_(id, item));
            found.map(Rc::new).ok_or(Unreachable::Private)
        })
    }

    /// A struct, enum or union. Those of std have none.
    pub fn definition(&self, id: &ItemId) -> Option<Rc<Definition>> {
        let read = || self.convert(id, |converter, item| converter.definition(item)).map(Rc::new);
        self.definitions.get(id, read)
    }

    /// Whether a struct or an enum has a method of this name that needs no trait in scope.
    pub fn has_inherent_method(&self, ty: &ItemId, name: &str) -> bool {
        let Ok(library) = self.library(ty.origin) else { return false };
        let blocks = match library.find(ty).map(|item| &item.inner) {
            Some(ItemEnum::Struct(it)) => &it.impls,
            Some(ItemEnum::Enum(it)) => &it.impls,
            _ => return false,
        };
        let members = blocks.iter().filter_map(|id| match &library.item(*id)?.inner {
            ItemEnum::Impl(block) if block.trait_.is_none() => Some(&block.items),
            _ => None,
        });
        let mut members = members.flatten().filter_map(|id| library.item(*id));
        members.any(|member| member.name.as_deref() == Some(name) && library.is_visible(member))
    }

    /// The impls for a named type or for `dyn` a trait, in its own crate and in the subject.
    pub fn impls_for(&self, ty: &ItemId) -> Rc<[Impl]> {
        self.impls_for.get(ty, || {
            self.homes(ty)
                .flat_map(|home| self.impls_in(&home, |all| all.by_type.get(ty)))
                .collect()
        })
    }

    /// The impls for `&T` and `&mut T`, where `T` is a named type.
    pub fn impls_for_references(&self, ty: &ItemId) -> Vec<Impl> {
        self.homes(ty)
            .flat_map(|home| self.impls_in(&home, |all| all.by_referent.get(ty)))
            .collect()
    }

    /// The impls of a trait, in its own crate and in the subject. Of std's own, only the blanket
    /// and forwarding ones are known.
    pub fn impls_of(&self, of: &ItemId) -> Rc<[Impl]> {
        self.impls_of.get(of, || {
            let written =
                self.homes(of).flat_map(|home| self.impls_in(&home, |all| all.by_trait.get(of)));
            self.catalogue.impls_of(of).into_iter().chain(written).collect()
        })
    }

    /// The impls of a trait in the crate of a type, and in the subject.
    pub fn impls_near(&self, ty: &ItemId, of: &ItemId) -> Vec<Impl> {
        self.homes(ty).flat_map(|home| self.impls_in(&home, |all| all.by_trait.get(of))).collect()
    }

    pub(super) fn traits_implemented_by_subject(&self) -> Vec<ItemId> {
        let traits = RefCell::new(BTreeSet::new());
        self.impls_in(&self.subject, |all| {
            traits.borrow_mut().extend(all.by_trait.keys().cloned());
            None
        });
        Vec::from_iter(traits.into_inner())
    }

    fn homes(&self, id: &ItemId) -> impl Iterator<Item = Rc<Library>> {
        let own = self.library(id.origin).ok().filter(|_| id.origin != Origin::Subject);
        own.into_iter().chain([self.subject.clone()])
    }

    pub(super) fn library(&self, origin: Origin) -> Result<Rc<Library>, Unreachable> {
        match origin {
            Origin::Std | Origin::Fake(_) | Origin::Runner | Origin::Runtime => {
                Err(Unreachable::NotInCatalogue)
            }
            Origin::Subject => Ok(self.subject.clone()),
            Origin::Dependency(key) => self.dependencies.get(&key, || {
                let library = Library::read(self.source, key).map(Rc::new);
                library.map_err(|error| Unreachable::Undocumented(error.to_string()))
            }),
        }
    }

    /// Whether a crate's `impl Trait` results borrow from every argument, and the fakes' do not.
    pub fn captures_more_than_the_fakes(&self, origin: Origin) -> bool {
        let is_newer = |key| !self.source.package(key).is_before_edition_2024;
        self.source.viewpoint().is_before_edition_2024
            && matches!(origin, Origin::Dependency(key) if is_newer(key))
    }

    pub(super) fn origin(&self, key: PackageKey) -> Origin {
        if key == self.subject.key { Origin::Subject } else { Origin::Dependency(key) }
    }

    /// The type that a path names, expanded if it is an alias.
    pub(super) fn expanded(&self, path: Path) -> Type {
        let alias = self.aliases.get_acyclic(&path.id, None, || match path.id.origin {
            Origin::Std => self.catalogue.alias(&path.id).map(Rc::new),
            _ => self.convert(&path.id, |converter, item| converter.alias(item)).map(Rc::new),
        });
        match alias {
            Some(alias) => alias.applied(path),
            None => Type::Named(path),
        }
    }

    /// Reads an item from the JSON of the crate that defines it.
    pub(super) fn convert<T>(
        &self,
        id: &ItemId,
        read: impl FnOnce(&mut Converter, &Item) -> Option<T>,
    ) -> Option<T> {
        let library = self.library(id.origin).ok()?;
        let (mut converter, item) = (Converter::new(self, &library), library.find(id)?);
        converter.read_beside(item);
        read(&mut converter, item)
    }
}
