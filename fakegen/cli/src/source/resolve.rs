//! Follows a path through a crate's imports to the type, trait or module that it names.
//!
//! This reads the source, so it works on test code that rustdoc does not see. It does not expand
//! macros, and it stops at the edge of the crate.

use syn::Item;

use super::{Import, ModuleId, Sources, cfgs_of, imports_of};

/// An item of the crate: the module that defines it, and its name.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Definition {
    pub module: ModuleId,
    pub name: String,
}

#[derive(Clone, PartialEq)]
pub enum Resolved {
    Module(ModuleId),
    Item(Definition),
    /// A path that starts with the name of another crate.
    External(Vec<String>),
}

/// The modules and names that are being looked up, since globs can form cycles.
type Open = Vec<(ModuleId, String)>;

/// The name of a type, a trait or a function.
pub fn name_of(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Struct(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Union(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        _ => None,
    }
}

impl Sources {
    /// What a path may mean in a module, the likeliest first. There are several meanings where it
    /// could come from a glob import of another crate. `local` has the imports of the function
    /// that the path is in.
    pub fn resolve(&self, module: ModuleId, local: &[Import], path: &[String]) -> Vec<Resolved> {
        let Some((first, rest)) = path.split_first() else { return Vec::new() };
        let mut found = Vec::new();
        for import in
            local.iter().filter(|import| import.name.as_ref().is_none_or(|name| name == first))
        {
            let whole =
                [&import.path[..], if import.name.is_some() { rest } else { path }].concat();
            found.extend(self.follow(module, &whole, &mut Open::new()));
        }
        found.extend(self.follow(module, path, &mut Open::new()));
        found.sort_by_key(|meaning| matches!(meaning, Resolved::External(_)));
        found
    }

    /// The items of a definition. There are several if they have opposite `cfg`s.
    pub fn items_of<'s>(&'s self, definition: &'s Definition) -> impl Iterator<Item = &'s Item> {
        let items = self[definition.module].items.iter();
        items.filter(|item| name_of(item).is_some_and(|name| name == &definition.name))
    }

    /// The path as the settings write it, such as `crate::bank::Account`.
    pub fn path_of(&self, resolved: &Resolved) -> String {
        let own = |module: ModuleId| {
            self[module]
                .path
                .iter()
                .fold("crate".to_owned(), |path, name| format!("{path}::{name}"))
        };
        match resolved {
            Resolved::Module(module) => own(*module),
            Resolved::Item(Definition { module, name }) => format!("{}::{name}", own(*module)),
            Resolved::External(path) => path.join("::"),
        }
    }

    fn follow(&self, module: ModuleId, path: &[String], open: &mut Open) -> Vec<Resolved> {
        let Some((first, rest)) = path.split_first() else { return Vec::new() };
        let mut found = match first.as_str() {
            "crate" => vec![Resolved::Module(self.crate_of(module).root)],
            _ => self.look_up(module, first, open),
        };
        if found.iter().all(|meaning| matches!(meaning, Resolved::External(_))) {
            // Behind a glob of another crate, a longer path more likely starts with a crate's name.
            let is_imported =
                self.imports_in(module).iter().any(|import| import.name.as_ref() == Some(first));
            let at = if rest.is_empty() || is_imported { found.len() } else { 0 };
            found.insert(at, Resolved::External(vec![first.clone()]));
        }
        for name in rest {
            let step = |meaning: Resolved| match meaning {
                Resolved::Module(module) => self.look_up(module, name, open),
                Resolved::External(path) => {
                    vec![Resolved::External([path, vec![name.clone()]].concat())]
                }
                Resolved::Item(_) => Vec::new(),
            };
            found = found.into_iter().flat_map(step).collect();
        }
        found
    }

    /// A module's imports, with those that a production build has too first.
    pub fn imports_in(&self, module: ModuleId) -> Vec<Import> {
        let file = &self[self[module].file];
        let mut items = Vec::from_iter(
            self[module]
                .items
                .iter()
                .filter_map(|item| if let Item::Use(item) = item { Some(item) } else { None }),
        );
        items.sort_by_key(|item| super::is_test_only(&cfgs_of(&item.attrs, file)));
        items.into_iter().flat_map(imports_of).collect()
    }

    fn look_up(&self, module: ModuleId, name: &str, open: &mut Open) -> Vec<Resolved> {
        let definition = Definition { module, name: name.to_owned() };
        let child = match name {
            "self" => Some(module),
            "super" => self[module].parent,
            _ => self.child(module, name),
        };
        if let Some(child) = child {
            return vec![Resolved::Module(child)];
        } else if self.items_of(&definition).next().is_some() {
            return vec![Resolved::Item(definition)];
        } else if open.contains(&(module, definition.name.clone())) {
            return Vec::new();
        }
        open.push((module, definition.name));
        let imports = self.imports_in(module);
        let found = match imports.iter().find(|import| import.name.as_deref() == Some(name)) {
            Some(import) => self.follow(module, &import.path, open),
            None => {
                let mut found = Vec::new();
                for glob in imports.iter().filter(|import| {
                    import.name.is_none() && import.path.first().is_some_and(|first| first != name)
                }) {
                    found.extend(self.follow(
                        module,
                        &[&glob.path[..], &[name.to_owned()]].concat(),
                        open,
                    ));
                }
                found.sort_by_key(|meaning| matches!(meaning, Resolved::External(_)));
                found
            }
        };
        open.pop();
        found
    }
}
