//! The names that a `use` item imports, one by one.

use syn::{ItemUse, UseTree};

#[derive(Clone, PartialEq)]
pub struct Import {
    /// What is imported or, for a glob, the module that it is from.
    pub path: Vec<String>,
    /// The name that it gets. A glob has none.
    pub name: Option<String>,
}

impl Import {
    /// The import as a `use` writes it, such as `a::B as C`.
    pub fn tree(&self) -> String {
        let path = self.path.join("::");
        match &self.name {
            None => format!("{path}::*"),
            Some(name) if self.path.last() == Some(name) => path,
            Some(name) => format!("{path} as {name}"),
        }
    }
}

pub fn imports_of(item: &ItemUse) -> Vec<Import> {
    let mut found = Vec::new();
    retain(&item.tree, &mut Vec::new(), &mut |import| {
        found.push(import.clone());
        true
    });
    found
}

/// The item's tree without some of its imports, or `None` if no other is left.
pub fn without_imports(item: &ItemUse, is_removed: &dyn Fn(&Import) -> bool) -> Option<String> {
    retain(&item.tree, &mut Vec::new(), &mut |import| !is_removed(import))
}

fn retain(
    tree: &UseTree,
    prefix: &mut Vec<String>,
    keeps: &mut dyn FnMut(&Import) -> bool,
) -> Option<String> {
    let mut leaf = |last: Option<&syn::Ident>, rename: Option<&syn::Ident>, text: String| {
        let mut path = prefix.clone();
        path.extend(last.map(ToString::to_string).filter(|last| last != "self"));
        let name = rename.map(ToString::to_string).or(last.and(path.last().cloned()));
        keeps(&Import { path, name }).then_some(text)
    };
    match tree {
        UseTree::Name(name) => leaf(Some(&name.ident), None, name.ident.to_string()),
        UseTree::Rename(rename) => leaf(
            Some(&rename.ident),
            Some(&rename.rename),
            format!("{} as {}", rename.ident, rename.rename),
        ),
        UseTree::Glob(_) => leaf(None, None, "*".into()),
        UseTree::Path(path) => {
            prefix.push(path.ident.to_string());
            let rest = retain(&path.tree, prefix, keeps);
            prefix.pop();
            Some(format!("{}::{}", path.ident, rest?))
        }
        UseTree::Group(group) => {
            let items =
                Vec::from_iter(group.items.iter().filter_map(|item| retain(item, prefix, keeps)));
            match items.as_slice() {
                [] => None,
                [one] if one != "self" && !one.starts_with("self ") => Some(one.clone()),
                _ => Some(format!("{{{}}}", items.join(", "))),
            }
        }
    }
}
