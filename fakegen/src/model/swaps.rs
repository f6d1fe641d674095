//! Finds the places where a test build has a double in a signature, and rustdoc saw the real struct.
//!
//! Under `#[cfg(test)] use crate::fakes::doubles::web::Client`, the `Client` in each of that
//! module's traits, methods and fields is the double, so the fakes must write the double too.

use std::collections::HashSet;
use std::iter::successors;

use rustdoc_types::{Id, Item, ItemEnum, ItemKind};

use super::identifier::bare;
use super::library::Library;
use super::{DoubleId, FakeId, ItemId, Origin, Path, Type, World};

impl World<'_> {
    fn doubled_structs(&self) -> &[ItemId] {
        self.doubled_structs.get().map_or(&[], Vec::as_slice)
    }

    /// The double of a struct, if the settings ask for one.
    pub fn double_of(&self, real: &ItemId) -> Option<DoubleId> {
        self.doubled_structs().binary_search(real).ok().map(DoubleId)
    }

    /// The struct that a double stands for.
    pub fn struct_of(&self, double: DoubleId) -> &ItemId {
        &self.doubled_structs()[double.0]
    }

    /// The struct if `path` names a double, and otherwise `path` itself. A double may hold its
    /// struct, so it can do with a borrow whatever that can.
    pub fn undoubled(&self, path: &Path) -> Path {
        let Origin::Fake(FakeId::Double(double)) = path.id.origin else { return path.clone() };
        Path { id: self.struct_of(double).clone(), ..path.clone() }
    }

    /// The crates whose doubles every module around the fakes has, by the setting `everywhere`.
    pub fn everywhere(&self) -> &[String] {
        &self.source.viewpoint().everywhere
    }

    /// What the fake of a trait or a struct is called, unless a setting or a clash changes that.
    pub fn default_fake_name(&self, id: &ItemId) -> String {
        let exported = self.import(id).ok().and_then(|mut it| it.segments.pop());
        format!("Fake{}", bare(exported.as_deref().unwrap_or(id.name())))
    }

    /// The double that a test build has in place of `ty`, which rustdoc gives as `written` in
    /// `item` of the subject.
    pub(super) fn swapped_in(&self, item: &Item, written: &str, ty: &Type) -> Option<Type> {
        let real = ty.peeled().path().filter(|_| self.is_inside())?;
        let double = self.double_of(&real.id)?;
        let (name, shadowed) = (self.default_fake_name(&real.id), self.shadowed_paths(ty, real));
        let is_the_double = |path: &Vec<String>| match path.iter().position(|it| it == "doubles") {
            Some(at) => shadowed.iter().any(|it| *it == path[at + 1..]),
            None => path.len() > 1 && path.last() == Some(&name),
        };
        // Under `everywhere` the search is for the exception: a path through `fakes::real`.
        let is_everywhere = shadowed.iter().any(|path| self.everywhere().contains(&path[0]));
        let is_sought = |path: &Vec<String>| match is_everywhere {
            true => path
                .windows(2)
                .any(|pair| pair[0] == "real" && self.everywhere().contains(&pair[1])),
            false => is_the_double(path),
        };
        let leads_to_it = |author: &Item, path: &str| {
            let path = Vec::from_iter(path.split("::").map(|it| bare(it).to_owned()));
            let module = self.subject.module_around(author);
            module.is_some_and(|it| Search::of(&self.subject, it, &path).iter().any(is_sought))
        };
        let is_swapped =
            self.is_spelt_as(item, written, &leads_to_it, &mut HashSet::new()) != is_everywhere;
        let id = ItemId { path: name.into(), origin: Origin::Fake(FakeId::Double(double)) };
        is_swapped.then(|| Type::Named(Path { id, ..real.clone() }))
    }

    /// Whether the path that rustdoc gives as `written` passes `test`, as the source has it.
    ///
    /// In a field, an alias or a free function, rustdoc puts the target of a private import in
    /// place of its name. It also writes out an alias that the crate does not export.
    fn is_spelt_as(
        &self,
        item: &Item,
        written: &str,
        test: &dyn Fn(&Item, &str) -> bool,
        seen: &mut HashSet<Id>,
    ) -> bool {
        let library = &*self.subject;
        if !seen.insert(item.id) {
            return false;
        }
        let paths = library.paths_in_head(item);
        let is_from_a_macro = !matches!(item.inner, ItemEnum::StructField(_))
            && item.name.as_ref().is_some_and(|name| !paths.iter().any(|it| bare(it) == name));
        if is_from_a_macro || paths.contains(written) {
            return test(item, written);
        }
        if paths.iter().any(|path| test(item, path)) {
            return true;
        }
        let is_mentioned =
            |id: &ItemId| paths.iter().any(|it| it.rsplit("::").next() == Some(id.name()));
        let aliases =
            library.defined().filter(|(id, kind)| *kind == ItemKind::TypeAlias && is_mentioned(id));
        let mut aliases = Vec::from_iter(aliases.filter_map(|(id, _)| library.find(&id)));
        // Of several with one name, that of the item's own module is the one that it means.
        let module = |it| library.module_around(it).map(|module| module.id);
        let own = Vec::from_iter(aliases.iter().copied().filter(|it| module(it) == module(item)));
        aliases.retain(|alias| own.iter().all(|it| it.name != alias.name || it.id == alias.id));
        aliases.into_iter().any(|alias| self.is_spelt_as(alias, written, test, seen))
    }

    /// The paths under `doubles` at which a struct, or an alias of it, is the double.
    fn shadowed_paths(&self, ty: &Type, real: &Path) -> Vec<Vec<String>> {
        let mut paths = self.paths_to(&real.id);
        if let Type::Alias(alias, _) = ty {
            let is_swapped = |it: &Vec<String>| {
                let module = &it[..it.len() - 1];
                module.len() == 1 || paths.iter().any(|own| own[..own.len() - 1] == *module)
            };
            paths = self.paths_to(&alias.id).into_iter().filter(is_swapped).collect();
        }
        let word = |it: &String| if it == "crate" { self.crate_name() } else { bare(it) }.into();
        paths.iter().map(|path| path.iter().map(word).collect()).collect()
    }

    /// Whether a test build may find a double at this path from the crate's root, as it does where a
    /// module re-exports one. The fakes cannot name the real item by it.
    pub(super) fn may_lead_to_a_double(&self, path: &[String]) -> bool {
        let root = self.subject.item(self.subject.document.json.root).filter(|_| self.has_doubles);
        let mut ends = root.into_iter().flat_map(|root| Search::of(&self.subject, root, path));
        let is_renamed_fake = |it: &String| it.starts_with("Fake") && Some(it) != path.last();
        ends.any(|end| {
            end.iter().any(|it| it == "doubles") || end.last().is_some_and(is_renamed_fake)
        })
    }
}

/// Follows a path through the imports of the source, whatever their `cfg`.
struct Search<'a> {
    library: &'a Library,
    /// The names that have been looked up, each with its module, so that a cycle ends.
    seen: HashSet<(Id, String)>,
    ends: Vec<Vec<String>>,
}

impl<'a> Search<'a> {
    /// What is left of the path wherever it comes to a name that rustdoc does not know, as that of
    /// the fakes' module.
    fn of(library: &'a Library, module: &Item, path: &[String]) -> Vec<Vec<String>> {
        let mut search = Self { library, seen: HashSet::new(), ends: Vec::new() };
        search.follow(module, module, path);
        search.ends
    }

    /// `path` is what is left, in `module`, of one that `author` has written.
    fn follow(&mut self, author: &Item, module: &Item, path: &[String]) {
        let library = self.library;
        let Some((name, rest)) = path.split_first() else { return };
        let parent = |it: &Item| library.item(*library.parents.get(&it.id)?);
        let next = match name.as_str() {
            "self" => Some(module),
            "crate" => library.item(library.document.json.root),
            "super" => parent(module),
            _ => {
                library.own_id(module.id).and_then(|it| library.at(&format!("{}::{name}", it.path)))
            }
        };
        match next {
            Some(next) if matches!(next.inner, ItemEnum::Module(_)) => {
                return self.follow(author, next, rest);
            }
            Some(_) => return,
            None if !self.seen.insert((module.id, name.clone())) => return,
            None => {}
        }
        let is_within = successors(Some(author), |it| parent(it)).any(|it| it.id == module.id);
        let imports = library.imports(module, is_within);
        let is_imported = imports.iter().any(|it| it.name.as_ref() == Some(name));
        self.ends.extend((!is_imported).then(|| path.to_vec()));
        for import in imports.iter().filter(|it| !it.is_absolute) {
            let rest = match &import.name {
                Some(own) if own == name => rest,
                None if !is_imported => path,
                _ => continue,
            };
            self.follow(module, module, &[&import.path, rest].concat());
        }
    }
}
