//! The imports that put a mock in the place of the real item: `#[double]`, and `use a::MockB as B`.

use syn::visit::{self, Visit};

use super::attributes;
use crate::source::{FileId, Import, Sources, Span, imports_of, span_of};

pub struct Swap {
    pub file: FileId,
    pub names: Vec<SwappedName>,
    /// Absent for an import that names the mock itself.
    pub double: Option<Double>,
}

pub struct SwappedName {
    /// The name of the mock that takes its place.
    pub mock: String,
    pub import: Import,
}

/// An item with `#[double]`.
pub struct Double {
    /// The attribute's span, with its line.
    pub attribute: Span,
    /// The condition of its `cfg_attr`.
    pub condition: Option<String>,
    /// From the item's visibility to its semicolon.
    pub item: Span,
    /// What comes before the path: `pub use `, or `type Store = `.
    pub head: String,
    /// What comes after it: the type arguments of an alias.
    pub tail: String,
    pub is_alias: bool,
}

pub fn swaps_in(sources: &Sources) -> Vec<Swap> {
    let mut swaps = Vec::new();
    let mut seen = Vec::new();
    for (_, module) in sources.modules() {
        if !seen.contains(&(module.file, module.span.start)) {
            seen.push((module.file, module.span.start));
            let mut reader = Reader { sources, file: module.file, swaps: &mut swaps };
            module.items.iter().for_each(|item| reader.visit_item(item));
        }
    }
    swaps
}

struct Reader<'s> {
    sources: &'s Sources,
    file: FileId,
    swaps: &'s mut Vec<Swap>,
}

/// mockall_double takes a capitalized name for a type, and any other for a module.
fn swapped(import: Import) -> Option<SwappedName> {
    let real = import.path.last()?;
    let prefix = if real.starts_with(char::is_uppercase) { "Mock" } else { "mock_" };
    Some(SwappedName { mock: format!("{prefix}{real}"), import })
}

impl Reader<'_> {
    /// `path` is the span of the item's path or tree.
    fn double(
        &self,
        attributes: &[syn::Attribute],
        start: usize,
        path: Span,
        end: usize,
        is_alias: bool,
    ) -> Option<Double> {
        let file = &self.sources[self.file];
        let found = attributes::find(attributes, "double", file).pop()?;
        let (head, tail) =
            (file.text[start..path.start].to_owned(), file.text[path.end..end].to_owned());
        Some(Double {
            attribute: found.span,
            condition: found.condition,
            item: start..end,
            head,
            tail,
            is_alias,
        })
    }
}

fn start_of(visibility: &syn::Visibility, keyword: &impl syn::spanned::Spanned) -> usize {
    if let syn::Visibility::Inherited = visibility {
        span_of(keyword).start
    } else {
        span_of(visibility).start
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let double = self.double(
            &item.attrs,
            start_of(&item.vis, &item.use_token),
            span_of(&item.tree),
            span_of(item).end,
            false,
        );
        let renamed = |import: Import| {
            let mock = import
                .path
                .last()
                .filter(|last| last.starts_with("Mock") || last.starts_with("mock_"))?
                .clone();
            import
                .name
                .as_ref()
                .is_some_and(|name| *name != mock)
                .then_some(SwappedName { mock, import })
        };
        let names =
            Vec::from_iter(imports_of(item).into_iter().filter_map(|import| {
                if double.is_some() { swapped(import) } else { renamed(import) }
            }));
        self.swaps.extend((!names.is_empty()).then_some(Swap { file: self.file, names, double }));
    }

    fn visit_item_type(&mut self, item: &syn::ItemType) {
        if let syn::Type::Path(syn::TypePath { path, .. }) = &*item.ty {
            let words =
                Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string()));
            let names = span_of(path).start
                ..path.segments.last().map_or(0, |last| span_of(&last.ident).end);
            let double = self.double(
                &item.attrs,
                start_of(&item.vis, &item.type_token),
                names,
                span_of(item).end,
                true,
            );
            if let (Some(_), Some(name)) =
                (&double, swapped(Import { path: words, name: Some(item.ident.to_string()) }))
            {
                self.swaps.push(Swap { file: self.file, names: vec![name], double });
            }
        }
        visit::visit_item_type(self, item);
    }
}
