//! Lists a module's functions, with names that tell apart the methods of different types.

use syn::visit::{self, Visit};

use crate::source::{File, Span, span_of};

/// A function that is not inside another one.
pub struct Function {
    pub name: String,
    pub span: Span,
    /// The offset of its `fn`.
    pub start: usize,
    /// `None` for a free function.
    owner: Option<Owner>,
}

/// The impl or the trait that a method is in.
#[derive(Clone)]
struct Owner {
    /// Such as `Till`.
    name: String,
    /// Such as `Till<u8>` or `<Till as Pay>`.
    in_full: String,
}

pub fn functions_in(items: &[syn::Item], file: &File) -> Vec<Function> {
    let mut lister = Lister { file, owner: None, functions: Vec::new() };
    items.iter().for_each(|item| lister.visit_item(item));
    lister.functions
}

impl Function {
    /// Such as `Till::pay`, or `<Till as Pay>::pay` if `Till` has another `pay` among `all`.
    pub fn path(&self, all: &[Self]) -> String {
        let Some(owner) = &self.owner else { return self.name.clone() };
        let is_ambiguous = self
            .namesakes(all)
            .filter_map(|other| other.owner.as_ref())
            .any(|other| other.name == owner.name && other.in_full != owner.in_full);
        format!("{}::{}", if is_ambiguous { &owner.in_full } else { &owner.name }, self.name)
    }

    /// The other functions of its name.
    pub fn namesakes<'a>(&self, all: &'a [Self]) -> impl Iterator<Item = &'a Self> {
        all.iter().filter(|other| other.name == self.name && other.start != self.start)
    }

    /// How many names of types and traits in its impl's header a symbol has, and how many it lacks.
    pub fn likeness_to(&self, symbol: &str) -> (usize, usize) {
        let header = self.owner.as_ref().map_or("", |owner| &owner.in_full);
        let (shared, missing): (Vec<_>, Vec<_>) =
            last_segments(header).filter(|word| *word != "as").partition(|word| {
                symbol.split(|letter| !is_in_a_name(letter)).any(|other| other == *word)
            });
        (shared.len(), missing.len())
    }
}

pub fn is_in_a_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// `Till` and `Error` for `shop::Till<io::Error>`.
fn last_segments(code: &str) -> impl Iterator<Item = &str> {
    code.split(|letter| !is_in_a_name(letter) && letter != ':')
        .filter_map(|path| path.rsplit("::").next())
        .filter(|word| !word.is_empty())
}

struct Lister<'f> {
    file: &'f File,
    owner: Option<Owner>,
    functions: Vec<Function>,
}

impl Lister<'_> {
    fn add(&mut self, signature: &syn::Signature, span: Span) {
        let (name, start) = (signature.ident.to_string(), span_of(&signature.fn_token).start);
        self.functions.push(Function { name, span, start, owner: self.owner.clone() });
    }

    fn on_one_line(&self, span: Span) -> String {
        Vec::from_iter(self.file.text[span].split_whitespace()).join(" ")
    }
}

impl Visit<'_> for Lister<'_> {
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_item_impl(&mut self, block: &syn::ItemImpl) {
        let ty = self.on_one_line(span_of(&block.self_ty));
        let in_full = match &block.trait_ {
            Some((path, _)) => format!("<{ty} as {}>", self.on_one_line(span_of(path))),
            None => ty.clone(),
        };
        let name = match &*block.self_ty {
            syn::Type::Path(ty) => ty.path.segments.last().map(|last| last.ident.to_string()),
            _ => None,
        };
        self.owner = Some(Owner { name: name.unwrap_or_else(|| in_full.clone()), in_full });
        visit::visit_item_impl(self, block);
        self.owner = None;
    }

    fn visit_item_trait(&mut self, declaration: &syn::ItemTrait) {
        let name = declaration.ident.to_string();
        self.owner = Some(Owner { in_full: name.clone(), name });
        visit::visit_item_trait(self, declaration);
        self.owner = None;
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.add(&function.sig, span_of(function));
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.add(&function.sig, span_of(function));
    }

    fn visit_trait_item_fn(&mut self, function: &syn::TraitItemFn) {
        if function.default.is_some() {
            self.add(&function.sig, span_of(function));
        }
    }
}
