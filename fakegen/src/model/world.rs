//! Everything that later stages may ask about the subject, its dependencies and std.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustdoc_types::Item;

use super::catalogue::Catalogue;
use super::convert::Converter;
use super::library::Library;
use super::memo::Memo;
use super::paths::PathTables;
use super::paths::mentions;
use super::substitution::Alias;
use super::{Definition, HiddenItem, Impl, ItemId, Origin, Path, Trait, Type, Unreachable, Uses};
use crate::Error;
use crate::extract::{PackageKey, Source};
use crate::settings::Settings;

/// Reads a dependency only when asked about it. No answer depends on an earlier question.
pub(crate) struct World<'s> {
    pub(super) source: &'s dyn Source,
    pub(super) subject: Rc<Library>,
    pub(super) catalogue: Catalogue,
    pub(super) tables: PathTables,
    dependencies: Memo<PackageKey, Result<Rc<Library>, Unreachable>>,
    traits: Memo<ItemId, Result<Rc<Trait>, Unreachable>>,
    definitions: Memo<ItemId, Option<Rc<Definition>>>,
    aliases: Memo<ItemId, Option<Rc<Alias>>>,
    impls_for: Memo<ItemId, Rc<[Impl]>>,
    impls_of: Memo<ItemId, Rc<[Impl]>>,
}

impl<'s> World<'s> {
    pub fn new(source: &'s dyn Source, _settings: &Settings) -> Result<Self, Error> {
        let world = World {
            source,
            subject: Library::read(source, source.viewpoint().subject)?.into(),
            catalogue: Catalogue::new()?,
            tables: PathTables::default(),
            dependencies: Memo::default(),
            traits: Memo::default(),
            definitions: Memo::default(),
            aliases: Memo::default(),
            impls_for: Memo::default(),
            impls_of: Memo::default(),
        };
        // Without the paths of std no signature can be written, so this failure is everyone's.
        world.std_ids(&world.subject).as_ref().map_err(Error::clone)?;
        Ok(world)
    }

    pub fn crate_name(&self) -> &str {
        &self.subject.name
    }

    pub fn is_inside(&self) -> bool {
        self.source.viewpoint().inside
    }

    /// Every trait that the subject defines, sorted.
    pub fn subject_traits(&self) -> Vec<ItemId> {
        self.subject.traits()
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
        self.subject.hidden_traits()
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

    /// The impls for a named type or for `dyn` a trait, in its own crate and in the subject.
    pub fn impls_for(&self, ty: &ItemId) -> Rc<[Impl]> {
        self.impls_for.get(ty, || {
            self.homes(ty)
                .flat_map(|home| self.impls_in(&home, |all| all.by_type.get(ty)))
                .collect()
        })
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

    fn homes(&self, id: &ItemId) -> impl Iterator<Item = Rc<Library>> {
        let own = self.library(id.origin).ok().filter(|_| id.origin != Origin::Subject);
        own.into_iter().chain([self.subject.clone()])
    }

    pub(super) fn library(&self, origin: Origin) -> Result<Rc<Library>, Unreachable> {
        match origin {
            Origin::Std | Origin::Generated => Err(Unreachable::NotInCatalogue),
            Origin::Subject => Ok(self.subject.clone()),
            Origin::Dependency(key) => self.dependencies.get(&key, || {
                let library = Library::read(self.source, key).map(Rc::new);
                library.map_err(|error| Unreachable::Undocumented(error.to_string()))
            }),
        }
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
        read(&mut Converter::new(self, &library), library.find(id)?)
    }
}
