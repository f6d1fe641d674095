//! What a double stands for: a struct with its methods, or some functions of one module.

use std::collections::{BTreeMap, BTreeSet};

use rustdoc_types::{ItemKind, Visibility};

use super::functions::Reexport;
use super::identifier::{bare, escaped};
use super::renames::RenamesByModule;
use super::{
    AssocConst, Generics, Impl, Import, ItemId, Location, Method, Origin, Rename, Substitution,
    Type, World, nearest,
};
use crate::Error;

pub(crate) struct Original {
    /// Of the struct or of the module.
    pub id: ItemId,
    pub is_struct: bool,
    /// Whether the settings name it, or one of its functions, and not by a pattern.
    pub is_exact: bool,
    pub location: Option<Location>,
    pub generics: Generics,
    pub blocks: Vec<Block>,
    /// The impls of traits for it, and for references to it.
    pub impls: Vec<Impl>,
    /// Each path by which the fakes can name it.
    pub paths: Vec<Vec<String>>,
    /// The constants of this type in its module, such as `UNIX_EPOCH`.
    pub neighbours: Vec<String>,
    pub aliases: Vec<Rename>,
    pub reexports: Vec<Reexport>,
    /// Each type that has a `From` of it.
    pub converts_into: Vec<Type>,
}

/// The visible members of an inherent `impl`, or the functions of a module.
#[derive(Default)]
pub(crate) struct Block {
    pub generics: Generics,
    /// None where it is simply the struct.
    pub self_type: Option<Type>,
    pub methods: Vec<Method>,
    pub consts: Vec<AssocConst>,
    /// The names of the methods that are `const fn`.
    pub const_functions: BTreeSet<String>,
    /// By the name of each method that is not simply the struct's own.
    pub callees: BTreeMap<String, Callee>,
}

/// What a double of std runs as the real method.
#[derive(Clone)]
pub(crate) enum Callee {
    /// The method of the trait with this path.
    OfTrait(String),
    /// This expression, as `elapsed` must ask the double's `now`.
    Instead(String),
}

/// What one entry of the setting `structs` stands for.
pub(super) struct NamedStructs {
    pub ids: Vec<ItemId>,
    is_exact: bool,
    /// If the entry is an alias.
    module_of_alias: Option<Vec<String>>,
}

/// A path from the settings, and whether it ended in `::*`.
fn words(pattern: &str) -> Result<(Vec<String>, bool), Error> {
    let words = pattern.trim().trim_start_matches("::").split("::");
    let mut words: Vec<String> = words.map(|word| bare(word.trim()).into()).collect();
    let is_pattern = words.last().is_some_and(|it| it == "*");
    words.truncate(words.len() - usize::from(is_pattern));
    let is_word =
        |it: &String| !it.is_empty() && it.chars().all(|c| c.is_alphanumeric() || c == '_');
    if words.len() + usize::from(is_pattern) < 2 || !words.iter().all(is_word) {
        return Err(Error::new(format!("`{pattern}` is neither a path nor a pattern"))
            .help("write a whole path, such as `crate::db::Pool`, or a module's with `::*`"));
    }
    Ok((words, is_pattern))
}

fn not_found(kind: &str, module: &[String], name: &str, known: Vec<&str>) -> Error {
    let module = module.join("::");
    let error = Error::new(format!("`{module}::{name}` is no {kind} that the fakes can see"));
    match nearest(name, known.iter().copied()).or(known.first().copied()) {
        Some(other) => error.help(format!("the nearest is `{module}::{other}`")),
        None => error
            .help(format!("`{module}` has none; one of your own must be `pub(crate)` at least")),
    }
}

/// Narrows `impl<A, B> PartialEq<Time<B>> for Time<A>` to where `B` is `A`. A double has the
/// traits that compare only with its own type.
fn between_equals(written: &Impl, id: &ItemId) -> Impl {
    let is_comparison =
        written.of.is("std::cmp::PartialEq") || written.of.is("std::cmp::PartialOrd");
    let other = written.of.types().next().and_then(Type::path).filter(|it| it.id == *id);
    let (Some(own), Some(other), true) = (written.self_type.path(), other, is_comparison) else {
        return written.clone();
    };
    let mut equal = Substitution::default();
    for (own, other) in own.types().zip(other.types()) {
        match other {
            Type::Param(name) if !written.self_type.mentions(name) => {
                equal.types.insert(name.clone(), own.clone());
            }
            _ if own == other => {}
            _ => return written.clone(),
        }
    }
    let mut generics = written.generics.clone();
    generics.params.retain(|it| !equal.has(&it.name));
    let (generics, of) = (generics.fold(&mut equal), written.of.fold(&mut equal));
    Impl { generics, of, ..written.clone() }
}

impl World<'_> {
    /// The structs at some paths, or directly in some modules.
    pub fn structs(&self, patterns: &[String]) -> Result<Vec<Original>, Error> {
        let (mut found, mut with_aliases) = (BTreeMap::<ItemId, bool>::new(), BTreeSet::new());
        for named in Error::gather(patterns.iter().map(|it| self.structs_at(it)))? {
            named.ids.into_iter().for_each(|id| *found.entry(id).or_default() |= named.is_exact);
            with_aliases.extend(named.module_of_alias);
        }
        let mut by_module = RenamesByModule::new();
        let read = |(id, is_exact)| {
            let original = self.original(id)?;
            let aliases = self.renames_of(&original, &with_aliases, &mut by_module);
            Some(Original { is_exact, aliases, ..original })
        };
        Ok(found.into_iter().filter_map(read).collect())
    }

    pub(super) fn structs_at(&self, pattern: &str) -> Result<NamedStructs, Error> {
        let (mut module, is_pattern) = words(pattern)?;
        let name = if is_pattern { None } else { module.pop() };
        let (mut all, mut module_of_alias) = (self.structs_in(&self.module_at(&module)?), None);
        if let Some(name) = name.as_ref().filter(|it| !all.contains_key(*it)) {
            all.extend(self.struct_renamed(&module, name).map(|id| (name.clone(), id)));
            module_of_alias = Some(module.clone());
        }
        // One that is re-exported can be named, whatever path the setting takes to it.
        if name.as_ref().map_or(all.is_empty(), |it| !all.contains_key(it)) {
            self.require_visible(&module)?;
        }
        let ids = match name {
            None if module[0] == "std" => {
                Vec::from_iter(&BTreeSet::from_iter(all.into_values()) - &self.catalogue.results())
            }
            None => all.into_values().collect(),
            Some(name)
                if !all.contains_key(&name)
                    && self.enums_in(&self.module_at(&module)?).contains_key(&name) =>
            {
                return Err(Error::new(format!("`{pattern}` is no struct: it is an enum, and an enum can have no double"))
                    .help("use the real value in tests, or move what it does into a trait or a function and fake that"));
            }
            Some(name) => {
                let known = || all.keys().map(String::as_str).collect();
                let id = all.get(&name).ok_or_else(|| not_found("struct", &module, &name, known()));
                vec![id?.clone()]
            }
        };
        Ok(NamedStructs { ids, is_exact: !is_pattern, module_of_alias })
    }

    /// The functions at some paths, or directly in some modules, by their modules.
    pub fn functions(&self, patterns: &[String]) -> Result<Vec<Original>, Error> {
        let mut found = BTreeMap::<ItemId, (Original, BTreeMap<String, Method>)>::new();
        for pattern in patterns {
            let (mut words, is_pattern) = words(pattern)?;
            let name = if is_pattern { None } else { words.pop() };
            let module = self.module_at(&words)?;
            self.require_visible(&words)?;
            let mut all = self.functions_in(&module);
            if let Some(name) = &name {
                if !all.contains_key(name) {
                    return Err(not_found(
                        "function",
                        &words,
                        name,
                        all.keys().map(String::as_str).collect(),
                    ));
                }
                all.retain(|own, _| own == name);
            }
            let path = self.path_of_module(&module, words);
            let (original, functions) = found.entry(module.clone()).or_insert_with(|| {
                (Original::of(module, false, Generics::default(), Vec::new()), BTreeMap::new())
            });
            original.is_exact |= name.is_some();
            original.paths.extend((!original.paths.contains(&path)).then_some(path));
            functions.extend(all);
        }
        let whole = |(original, functions): (Original, BTreeMap<_, _>)| {
            let block = Block { methods: functions.into_values().collect(), ..Block::default() };
            let original = Original { blocks: vec![block], ..original };
            Original { reexports: self.reexports_of(&original), ..original }
        };
        Ok(found.into_values().filter(|(_, all)| !all.is_empty()).map(whole).collect())
    }

    fn module_at(&self, words: &[String]) -> Result<ItemId, Error> {
        let path = words.join("::");
        if words[0] == "std" {
            let known = self.catalogue.modules_with_doubles();
            return known.contains(&path).then(|| ItemId::std(&path)).ok_or_else(|| {
                Error::new(format!("nothing in `{path}` can be doubled"))
                    .help(format!("of std, these have items that can: `{}`", known.join("`, `")))
            });
        }
        let (id, kind) = self.item_at(words)?;
        if kind != ItemKind::Module {
            return Err(Error::new(format!("`{path}` is not a module"))
                .help("to double the functions of a struct, name the struct in `structs`"));
        }
        Ok(id)
    }

    /// Whether an item of the subject is written `pub`, though no other crate may reach it.
    pub fn is_written_pub(&self, id: &ItemId) -> bool {
        let item = self.subject.find(id).filter(|_| id.origin == Origin::Subject);
        item.is_some_and(|it| it.visibility == Visibility::Public)
    }

    /// Fails if a module of the subject, on the way to this one, is closed to the fakes.
    fn require_visible(&self, module: &[String]) -> Result<(), Error> {
        let steps = (2..=module.len()).map(|end| &module[..end]).map(|path| {
            let id = self.item_at(path).ok().map(|it| it.0);
            // A module that is reached under another path is as visible as its `use`.
            let is_own = |it: &ItemId| {
                it.origin == Origin::Subject && it.path.split("::").skip(1).eq(&path[1..])
            };
            let item = id.filter(is_own).and_then(|it| self.subject.find(&it));
            if item.is_some_and(|it| !self.subject.is_visible(it)) {
                let (name, path) = (&path[path.len() - 1], path.join("::"));
                let visibility = if self.is_inside() { "pub(crate)" } else { "pub" };
                return Err(Error::new(format!(
                    "the module `{path}` is private, so the fakes cannot name what is in it"
                ))
                .help(format!(
                    "write `{visibility} mod {name}`, or re-export the item and name it by that path"
                )));
            }
            Ok(())
        });
        Error::gather(steps).map(drop)
    }

    /// A path from the settings, as the fakes must write it.
    pub(super) fn path_from_the_fakes(&self, mut words: Vec<String>) -> Vec<String> {
        if words[0] == "crate" || words[0] == self.crate_name() {
            words[0] = if self.is_inside() { "crate" } else { self.crate_name() }.into();
        }
        words.iter().map(|it| if it == "crate" { it.clone() } else { escaped(it) }).collect()
    }

    /// Also lets the fakes name the module by that path.
    fn path_of_module(&self, module: &ItemId, words: Vec<String>) -> Vec<String> {
        let segments = self.path_from_the_fakes(words);
        let cfgs = self.convert(module, |converter, item| Some(converter.cfgs_of(item)));
        let is_public = module.origin != Origin::Subject || !self.is_inside();
        self.name_as(
            module,
            Import { segments: segments.clone(), cfgs: cfgs.unwrap_or_default(), is_public },
        );
        segments
    }

    fn enums_in(&self, module: &ItemId) -> BTreeMap<String, ItemId> {
        if module.origin == Origin::Std {
            BTreeMap::new()
        } else {
            self.items_in(module, ItemKind::Enum)
        }
    }

    fn structs_in(&self, module: &ItemId) -> BTreeMap<String, ItemId> {
        match module.std_path() {
            Some(path) => self.catalogue.structs_in(path),
            None => {
                let mut all = self.items_in(module, ItemKind::Struct);
                all.retain(|_, id| self.import(id).is_ok());
                all
            }
        }
    }

    pub(super) fn original(&self, id: ItemId) -> Option<Original> {
        let mut original = match id.origin {
            Origin::Std => self.catalogue.original(&id)?,
            _ => Original {
                impls: [self.impls_for(&id).to_vec(), self.impls_for_references(&id)].concat(),
                ..self.convert(&id, |converter, item| converter.original(&id, item))?
            },
        };
        original.impls.extend(self.impls_from_other_crates(&original));
        original.converts_into.extend(self.conversions_from(&id));
        // Where the double is imported, a test build has the impl for that and not for the struct.
        original
            .impls
            .retain(|it| !matches!(it.self_type.referent().path(), Some(it) if it.id != id));
        original.impls = original.impls.iter().map(|it| between_equals(it, &id)).collect();
        original.paths = self.paths_to(&id);
        Some(original)
    }
}

impl Original {
    pub(super) fn of(id: ItemId, is_struct: bool, generics: Generics, blocks: Vec<Block>) -> Self {
        let (location, impls, paths, neighbours, aliases, converts_into) = Default::default();
        Self {
            id,
            is_struct,
            is_exact: false,
            location,
            generics,
            blocks,
            impls,
            paths,
            neighbours,
            aliases,
            reexports: Vec::new(),
            converts_into,
        }
    }

    pub fn is_copy(&self) -> bool {
        self.impls.iter().any(|written| written.of.id.std_path() == Some("std::marker::Copy"))
    }

    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        self.blocks.iter().flat_map(|block| &block.methods)
    }

    /// The names of its methods or functions.
    pub fn names(&self) -> BTreeSet<&str> {
        self.blocks.iter().flat_map(|it| &it.methods).map(|it| bare(&it.name)).collect()
    }
}
