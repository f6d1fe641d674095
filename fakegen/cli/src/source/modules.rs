//! Every source file of a workspace, and the tree of modules of each crate.

use std::fs;
use std::ops::Index;
use std::path::{Path, PathBuf};

use fakegen::command;
use syn::{Attribute, Item, Meta};

use super::{File, FileId, Token, span_of, visit_lists};
use crate::cargo::{Metadata, Target};

pub struct Sources {
    files: Vec<File>,
    modules: Vec<Module>,
    pub crates: Vec<Crate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModuleId(usize);

pub struct Crate {
    /// The index of its package among the workspace's members.
    pub package: usize,
    pub kind: CrateKind,
    pub target: Target,
    pub root: ModuleId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CrateKind {
    /// The library or, in a package with none, the main binary.
    Main,
    OtherBinary,
    IntegrationTest,
    /// An example, a benchmark or a build script.
    Other,
}

pub struct Module {
    /// The index of its crate in [`Sources::crates`].
    pub krate: usize,
    pub parent: Option<ModuleId>,
    /// From the crate's root on.
    pub path: Vec<String>,
    pub file: FileId,
    /// The part of the file that is the module.
    pub span: super::Span,
    pub items: Vec<Item>,
    /// The predicate of each `cfg` on it and on the modules around it.
    pub cfgs: Vec<String>,
}

impl Index<FileId> for Sources {
    type Output = File;

    fn index(&self, id: FileId) -> &File {
        &self.files[id.0]
    }
}

impl Index<ModuleId> for Sources {
    type Output = Module;

    fn index(&self, id: ModuleId) -> &Module {
        &self.modules[id.0]
    }
}

/// The predicate of each `#[cfg(..)]` among the attributes, as the file has it.
pub fn cfgs_of(attributes: &[Attribute], file: &File) -> Vec<String> {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    let predicates = lists.filter(|list| list.path.is_ident("cfg") && !list.tokens.is_empty());
    predicates.map(|list| file.text[span_of(&list.tokens)].to_owned()).collect()
}

/// Whether these predicates hold only in a test build.
pub fn is_test_only(cfgs: &[String]) -> bool {
    fn needs_test(predicate: &Meta) -> bool {
        let Meta::List(list) = predicate else { return predicate.path().is_ident("test") };
        let parts = list
            .parse_args_with(syn::punctuated::Punctuated::<Meta, syn::Token![,]>::parse_terminated);
        let parts = parts.unwrap_or_default();
        (list.path.is_ident("all") && parts.iter().any(needs_test))
            || (list.path.is_ident("any") && parts.iter().all(needs_test))
    }
    cfgs.iter().any(|cfg| syn::parse_str(cfg).is_ok_and(|predicate| needs_test(&predicate)))
}

/// Whether an offset is in a statement or a method that starts with `#[cfg(test)]`.
fn is_in_test_statement(file: &File, offset: usize) -> bool {
    let mut is_found = false;
    visit_lists(&file.tokens, &mut |list| {
        let Some(at) = list.iter().position(|token| token.span.contains(&offset)) else { return };
        let is_end = |token: &Token| token.is(';') || token.is(',') || token.braces().is_some();
        let start = list[..at].iter().rposition(is_end).map_or(0, |end| end + 1);
        is_found |= list[start..at].iter().filter_map(Token::brackets).any(|attribute| {
            matches!(attribute, [name, predicate] if name.is_word("cfg") && file.code(&predicate.span) == "(test)")
        });
    });
    is_found
}

impl Sources {
    /// A file that cannot be read or parsed has no modules, and is left as it is.
    pub fn read(metadata: &Metadata) -> Self {
        let mut sources = Self { files: Vec::new(), modules: Vec::new(), crates: Vec::new() };
        for (index, package) in metadata.packages.iter().enumerate() {
            for target in &package.targets {
                let folder = target.src_path.parent().unwrap_or(Path::new(""));
                let krate = sources.crates.len();
                if let Some(root) = sources.add_file_module(
                    &target.src_path,
                    folder,
                    index,
                    (krate, None),
                    Vec::new(),
                    Vec::new(),
                ) {
                    let kind = package.kind_of(target);
                    sources.crates.push(Crate {
                        package: index,
                        kind,
                        target: target.clone(),
                        root,
                    });
                }
            }
        }
        // A macro such as `cfg_if!` may declare further modules.
        for (index, package) in metadata.packages.iter().enumerate() {
            for folder in ["src", "tests", "examples", "benches"] {
                for path in rust_files_under(&package.root().join(folder)) {
                    sources.add_file(&path, index);
                }
            }
        }
        sources
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &File)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId(index), file))
    }

    pub fn modules(&self) -> impl Iterator<Item = (ModuleId, &Module)> {
        self.modules.iter().enumerate().map(|(index, module)| (ModuleId(index), module))
    }

    pub fn file_at(&self, path: &Path) -> Option<FileId> {
        let path = command::normalize(path);
        self.files().find(|(_, file)| file.path == path).map(|(id, _)| id)
    }

    pub fn crate_of(&self, module: ModuleId) -> &Crate {
        &self.crates[self[module].krate]
    }

    /// The innermost module that has this offset of a file.
    pub fn module_at(&self, file: FileId, offset: usize) -> Option<ModuleId> {
        let around = self
            .modules()
            .filter(|(_, module)| module.file == file && module.span.contains(&offset));
        around.min_by_key(|(_, module)| module.span.len()).map(|(id, _)| id)
    }

    /// Whether the code at an offset is compiled only with the dev-dependencies: in a test, a test's
    /// module, an example or a doctest.
    pub fn is_test_code(&self, file: FileId, offset: usize) -> bool {
        let is_in_doctest = self[file]
            .doctests
            .iter()
            .any(|tokens| Token::span_of(tokens).is_some_and(|span| span.contains(&offset)));
        let Some(id) = self.module_at(file, offset).filter(|_| !is_in_doctest) else { return true };
        let is_for_tests = |attributes: &[Attribute]| {
            let is_test = |attribute: &Attribute| {
                attribute
                    .path()
                    .segments
                    .last()
                    .is_some_and(|last| last.ident.to_string().contains("test"))
            };
            attributes.iter().any(is_test) || is_test_only(&cfgs_of(attributes, &self[file]))
        };
        !matches!(self.crate_of(id).kind, CrateKind::Main | CrateKind::OtherBinary)
            || is_test_only(&self[id].cfgs)
            || is_in_test_statement(&self[file], offset)
            || self[id].items.iter().filter(|item| span_of(item).contains(&offset)).any(|item| {
                match item {
                    Item::Fn(item) => is_for_tests(&item.attrs),
                    Item::Impl(item) => is_for_tests(&item.attrs),
                    _ => false,
                }
            })
    }

    pub fn child(&self, parent: ModuleId, name: &str) -> Option<ModuleId> {
        let is_it = |module: &Module| {
            module.parent == Some(parent) && module.path.last().is_some_and(|own| own == name)
        };
        self.modules().find(|(_, module)| is_it(module)).map(|(id, _)| id)
    }

    fn add_file(&mut self, path: &Path, package: usize) -> Option<FileId> {
        self.file_at(path).or_else(|| {
            let text = fs::read_to_string(path).ok().filter(|text| !command::is_generated(text))?;
            self.files.push(File::new(command::normalize(path), text, package));
            Some(FileId(self.files.len() - 1))
        })
    }

    /// `folder` is where the files of the module's children are.
    fn add_file_module(
        &mut self,
        file: &Path,
        folder: &Path,
        package: usize,
        (krate, parent): (usize, Option<ModuleId>),
        path: Vec<String>,
        mut cfgs: Vec<String>,
    ) -> Option<ModuleId> {
        let file = self.add_file(file, package)?;
        let mut ancestors = std::iter::successors(parent, |module| self[*module].parent);
        if ancestors.any(|module| self[module].file == file) {
            return None;
        }
        let syntax: syn::File = syn::parse2(self[file].lex()?).ok()?;
        cfgs.extend(cfgs_of(&syntax.attrs, &self[file]));
        let span = 0..self[file].text.len();
        let beside = self[file].path.parent()?.to_owned();
        Some(self.add_module(
            Module { krate, parent, path, file, span, items: syntax.items, cfgs },
            folder,
            &beside,
        ))
    }

    /// A `#[path]` in the module starts from `beside`.
    fn add_module(&mut self, module: Module, folder: &Path, beside: &Path) -> ModuleId {
        let (id, file, krate) = (ModuleId(self.modules.len()), module.file, module.krate);
        let children = module.items.iter().filter_map(|item| {
            if let Item::Mod(child) = item { Some(child.clone()) } else { None }
        });
        let children = Vec::from_iter(children);
        self.modules.push(module);
        for child in children {
            let name = child.ident.to_string();
            let stem = name.trim_start_matches("r#");
            let path = [&self[id].path[..], std::slice::from_ref(&name)].concat();
            let cfgs = [self[id].cfgs.clone(), cfgs_of(&child.attrs, &self[file])].concat();
            let given = path_attribute(&child.attrs).map(|given| beside.join(given));
            if let Some((braces, items)) = child.content {
                let (span, folder) =
                    (braces.span.join().byte_range(), given.unwrap_or(folder.join(stem)));
                self.add_module(
                    Module { krate, parent: Some(id), path, file, span, items, cfgs },
                    &folder,
                    &folder,
                );
                continue;
            }
            let own_folder =
                given.as_deref().and_then(Path::parent).map_or(folder.join(stem), Path::to_owned);
            let flat = Some(folder.join(format!("{stem}.rs"))).filter(|flat| flat.exists());
            let own_file = given.or(flat).unwrap_or(own_folder.join("mod.rs"));
            self.add_file_module(
                &own_file,
                &own_folder,
                self[file].package,
                (krate, Some(id)),
                path,
                cfgs,
            );
        }
        id
    }
}

fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    match &attribute.meta.require_name_value().ok()?.value {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(path), .. }) => Some(path.value()),
        _ => None,
    }
}

/// A folder with a manifest is another package, such as a fixture of a test.
fn rust_files_under(folder: &Path) -> Vec<PathBuf> {
    let mut entries = Vec::from_iter(fs::read_dir(folder).into_iter().flatten().flatten());
    entries.sort_by_key(fs::DirEntry::path);
    let files = entries.into_iter().flat_map(|entry| match (entry.path(), entry.file_type()) {
        (path, Ok(kind)) if kind.is_dir() && !path.join("Cargo.toml").exists() => {
            rust_files_under(&path)
        }
        (path, _) => {
            Vec::from_iter(path.extension().is_some_and(|end| end == "rs").then(|| path.clone()))
        }
    });
    files.collect()
}
