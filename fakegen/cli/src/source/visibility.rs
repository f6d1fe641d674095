//! Makes items `pub(crate)`, so that the fakes at the crate's root can name them.

use std::collections::BTreeSet;

use syn::visit::{self, Visit};
use syn::{ImplItem, Item, Visibility};

use super::{Definition, FileId, ModuleId, Resolved, Sources, Span, span_of};

/// The visibilities to replace with `pub(crate)`.
#[derive(Clone, Default, PartialEq)]
pub struct Widening {
    /// The file, and the start and end of the old visibility, which is empty for a private item.
    places: BTreeSet<(FileId, usize, usize)>,
}

impl Widening {
    /// Each replacement to make.
    pub fn edits(&self) -> impl Iterator<Item = (FileId, Span, &'static str)> {
        let text = |is_private| if is_private { "pub(crate) " } else { "pub(crate)" };
        self.places.iter().map(move |&(file, start, end)| (file, start..end, text(start == end)))
    }

    pub fn extend(&mut self, other: &Self) {
        self.places.extend(&other.places);
    }

    /// Widens a module and those around it.
    pub fn add_module(&mut self, sources: &Sources, module: ModuleId) {
        let (Some(parent), Some(name)) = (sources[module].parent, sources[module].path.last())
        else {
            return;
        };
        for item in &sources[parent].items {
            if let Item::Mod(declaration) = item {
                if declaration.ident == name {
                    self.add(
                        sources,
                        parent,
                        &declaration.vis,
                        span_of(&declaration.mod_token).start,
                    );
                }
            }
        }
        self.add_module(sources, parent);
    }

    /// Widens an item and the modules around it.
    pub fn add_item(&mut self, sources: &Sources, definition: &Definition) {
        for item in sources.items_of(definition) {
            let (visibility, start) = match item {
                Item::Struct(item) => (&item.vis, span_of(&item.struct_token)),
                Item::Enum(item) => (&item.vis, span_of(&item.enum_token)),
                Item::Union(item) => (&item.vis, span_of(&item.union_token)),
                Item::Type(item) => (&item.vis, span_of(&item.type_token)),
                Item::Fn(item) => (&item.vis, span_of(&item.sig)),
                Item::Trait(item) => {
                    (&item.vis, item.unsafety.as_ref().map_or(span_of(&item.trait_token), span_of))
                }
                _ => continue,
            };
            self.add(sources, definition.module, visibility, start.start);
        }
        self.add_module(sources, definition.module);
    }

    /// Widens the private methods of a struct that `is_wanted` picks.
    pub fn add_methods(
        &mut self,
        sources: &Sources,
        definition: &Definition,
        is_wanted: &dyn Fn(&str) -> bool,
    ) {
        for (module, block) in
            impls_of(sources, definition).into_iter().filter(|(_, block)| block.trait_.is_none())
        {
            for member in &block.items {
                if let ImplItem::Fn(method) = member {
                    if is_wanted(&method.sig.ident.to_string()) {
                        self.add(sources, module, &method.vis, span_of(&method.sig).start);
                    }
                }
            }
        }
    }

    /// The types and traits of the crate that an item's signatures name, and those that theirs do.
    pub fn named_by(sources: &Sources, definition: &Definition) -> BTreeSet<Definition> {
        let (mut found, mut open) = (BTreeSet::new(), vec![definition.clone()]);
        while let Some(next) = open.pop() {
            let mut paths = Paths { sources, module: next.module, found: Vec::new() };
            for item in sources.items_of(&next) {
                if matches!(item, Item::Trait(_) | Item::Type(_) | Item::Fn(_)) {
                    paths.visit_item(item);
                }
            }
            if next == *definition {
                for (module, block) in impls_of(sources, definition) {
                    paths.module = module;
                    paths.visit_item_impl(block);
                }
            }
            open.extend(paths.found.into_iter().filter(|named| found.insert(named.clone())));
        }
        found
    }

    /// `start` is where the item goes on after its visibility.
    fn add(&mut self, sources: &Sources, module: ModuleId, visibility: &Visibility, start: usize) {
        let span = match visibility {
            // All that is at the root is visible to the fakes, which are a module of it.
            _ if sources[module].parent.is_none() => return,
            Visibility::Public(_) => return,
            Visibility::Restricted(limit) if limit.path.is_ident("crate") => return,
            Visibility::Restricted(limit)
                if limit.path.is_ident("super") && sources[module].path.len() == 1 =>
            {
                return;
            }
            Visibility::Restricted(limit) => span_of(limit),
            Visibility::Inherited => start..start,
        };
        self.places.insert((sources[module].file, span.start, span.end));
    }
}

/// The `impl` blocks for a type, anywhere in its crate.
fn impls_of<'s>(
    sources: &'s Sources,
    definition: &Definition,
) -> Vec<(ModuleId, &'s syn::ItemImpl)> {
    let mut found = Vec::new();
    for (id, module) in
        sources.modules().filter(|(_, module)| module.krate == sources[definition.module].krate)
    {
        for item in &module.items {
            let Item::Impl(block) = item else { continue };
            let syn::Type::Path(self_type) = &*block.self_ty else { continue };
            let words = words_of(&self_type.path);
            if words.last() == Some(&definition.name)
                && sources.resolve(id, &[], &words).contains(&Resolved::Item(definition.clone()))
            {
                found.push((id, block));
            }
        }
    }
    found
}

fn words_of(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect()
}

/// Collects the crate's own items among the paths in signatures.
struct Paths<'s> {
    sources: &'s Sources,
    module: ModuleId,
    found: Vec<Definition>,
}

impl Visit<'_> for Paths<'_> {
    fn visit_path(&mut self, path: &syn::Path) {
        if let Some(Resolved::Item(definition)) =
            self.sources.resolve(self.module, &[], &words_of(path)).into_iter().next()
        {
            self.found.push(definition);
        }
        visit::visit_path(self, path);
    }

    fn visit_block(&mut self, _: &syn::Block) {}

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
