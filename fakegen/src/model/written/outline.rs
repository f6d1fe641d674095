//! A source file as a tree of its items, with the `cfg` on each.

use proc_macro2::extra::DelimSpan;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Fields, ImplItem, Item, TraitItem, UseTree, Visibility};

use super::body::Words;
use super::branches::{self, Branch};
use super::cfg::Cfg;
use crate::model::identifier::bare;

/// A line and a column.
pub(super) type Position = (usize, usize);

#[derive(Default)]
pub(super) struct Node {
    pub kind: Kind,
    pub name: String,
    /// The line of its name.
    pub line: usize,
    pub cfgs: Vec<Cfg>,
    pub children: Vec<Node>,
    /// Its `cfg_attr`s, in which the span of a conditional derive lies.
    conditionals: Vec<(Position, Position, Vec<Cfg>)>,
    /// Where its children begin.
    open: Position,
    end: Position,
}

#[derive(Default)]
pub(super) enum Kind {
    InlineModule,
    /// `mod name;`, with the value of its `#[path]`.
    FileModule(Option<String>),
    Trait {
        /// Whether it has any kind of `pub`.
        is_shared: bool,
    },
    Member {
        is_required: bool,
        words: Option<Words>,
    },
    /// With its type.
    Field(TokenStream),
    Macro,
    Use {
        reach: Reach,
        reexports: Vec<Reexport>,
    },
    #[default]
    Other,
}

/// How far a `use` is visible. rustdoc shows only those that are public.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    Module,
    /// `pub(super)` or `pub(in ..)`.
    Ancestor,
    Crate,
    Public,
}

#[derive(Clone)]
pub(in crate::model) struct Reexport {
    /// A glob has none.
    pub name: Option<String>,
    pub path: Vec<String>,
    /// Whether it starts with `::`.
    pub is_absolute: bool,
}

impl Node {
    pub fn parse(text: &str) -> Node {
        let Ok(file) = syn::parse_file(text) else { return Node::default() };
        let children = file.items.iter().map(item).collect();
        Node { cfgs: Cfg::on(&file.attrs), children, ..Node::default() }
    }

    /// This node and each below it that holds the position, outermost first.
    pub fn around(&self, at: Position) -> impl Iterator<Item = &Node> {
        std::iter::successors(Some(self), move |node| {
            let first = node.children.partition_point(|child| child.end < at);
            node.children.get(first).filter(|_| node.open < at)
        })
    }

    /// Whether the position is on a line of this item.
    pub fn holds(&self, (line, _): Position) -> bool {
        (self.line..=self.end.0).contains(&line)
    }

    /// Every condition under which the code at this position is compiled.
    pub fn cfgs_at(&self, at: Position) -> impl Iterator<Item = &Cfg> {
        self.around(at).flat_map(move |node| {
            let holding = node.conditionals.iter().filter(move |(a, b, _)| (*a..=*b).contains(&at));
            node.cfgs.iter().chain(holding.flat_map(|(_, _, cfgs)| cfgs))
        })
    }

    /// Its children, with those that are handed to a macro in the macro's place.
    pub fn items(&self) -> Vec<&Node> {
        let nested = self.children.iter().map(|child| match child.kind {
            Kind::Macro => child.items(),
            _ => vec![child],
        });
        nested.flatten().collect()
    }

    /// The names that it declares in its module, bar functions. A glob's is `*`.
    pub fn names(&self) -> Vec<&str> {
        match &self.kind {
            Kind::Use { reexports, .. } => {
                reexports.iter().map(|it| it.name.as_deref().unwrap_or("*")).collect()
            }
            _ => Some(self.name.as_str()).filter(|name| !name.is_empty()).into_iter().collect(),
        }
    }

    /// A macro's call, with the items or members that it is handed as its children.
    fn call<T: Parse>(attributes: &[Attribute], call: &syn::Macro, node: fn(&T) -> Node) -> Node {
        let whole = || vec![Branch { cfgs: Vec::new(), body: call.tokens.clone() }];
        let outer = Cfg::on(attributes);
        let children = branches::of(call).unwrap_or_else(whole).into_iter().flat_map(|branch| {
            let parsed = all_of::<T>.parse2(branch.body).unwrap_or_default();
            let mut children = Vec::from_iter(parsed.iter().map(node));
            let around = [&outer[..], &branch.cfgs].concat();
            children.iter_mut().for_each(|child| child.inherit(&around));
            children
        });
        Node { kind: Kind::Macro, ..Node::block(attributes, *call.delimiter.span(), children) }
    }

    /// [`Self::items`] passes over a macro's node, so its conditions are on those inside it too.
    fn inherit(&mut self, cfgs: &[Cfg]) {
        self.cfgs.extend_from_slice(cfgs);
        if let Kind::Macro = self.kind {
            self.children.iter_mut().for_each(|child| child.inherit(cfgs));
        }
    }

    fn new(attributes: &[Attribute], last: Span) -> Node {
        let conditional = attributes.iter().filter(|a| a.path().is_ident("cfg_attr"));
        let conditionals = conditional
            .map(|a| {
                (start(a.pound_token.span), end(a.bracket_token.span.close()), Cfg::leading(a))
            })
            .collect();
        Node { cfgs: Cfg::on(attributes), conditionals, end: end(last), ..Node::default() }
    }

    fn named(self, kind: Kind, name: &syn::Ident) -> Node {
        Node { kind, name: bare(&name.to_string()).into(), line: name.span().start().line, ..self }
    }

    fn holding(self, braces: DelimSpan, children: impl Iterator<Item = Node>) -> Node {
        Node { open: start(braces.open()), children: children.collect(), ..self }
    }

    fn block(attributes: &[Attribute], braces: DelimSpan, all: impl Iterator<Item = Node>) -> Node {
        Node::new(attributes, braces.close()).holding(braces, all)
    }

    fn with_fields(self, fields: &Fields) -> Node {
        let children = fields.iter().map(|field| Node {
            kind: Kind::Field(field.ty.to_token_stream()),
            ..Node::new(&field.attrs, field.ty.span())
        });
        match fields {
            Fields::Named(named) => self.holding(named.brace_token.span, children),
            Fields::Unnamed(unnamed) => self.holding(unnamed.paren_token.span, children),
            Fields::Unit => self,
        }
    }
}

fn all_of<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    input.call(Attribute::parse_inner)?;
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}

fn start(span: Span) -> Position {
    (span.start().line, span.start().column)
}

fn end(span: Span) -> Position {
    (span.end().line, span.end().column)
}

fn item(written: &Item) -> Node {
    match written {
        Item::Mod(it) => match &it.content {
            Some((braces, items)) => Node::block(&it.attrs, braces.span, items.iter().map(item))
                .named(Kind::InlineModule, &it.ident),
            None => Node::new(&it.attrs, it.ident.span())
                .named(Kind::FileModule(path_attribute(&it.attrs)), &it.ident),
        },
        Item::Trait(it) => Node::block(&it.attrs, it.brace_token.span, it.items.iter().map(member))
            .named(Kind::Trait { is_shared: !matches!(it.vis, Visibility::Inherited) }, &it.ident),
        Item::Impl(it) => {
            let members = it.items.iter().map(|member| match member {
                ImplItem::Fn(it) => Node::new(&it.attrs, it.block.brace_token.span.close()),
                other => Node::new(&[], other.span()),
            });
            Node::block(&it.attrs, it.brace_token.span, members)
        }
        Item::Struct(it) => {
            let last = it.semi_token.as_ref().map_or_else(|| it.fields.span(), |semi| semi.span);
            Node::new(&it.attrs, last).with_fields(&it.fields).named(Kind::Other, &it.ident)
        }
        Item::Enum(it) => {
            let variants = it
                .variants
                .iter()
                .map(|it| Node::new(&it.attrs, it.span()).with_fields(&it.fields));
            Node::block(&it.attrs, it.brace_token.span, variants).named(Kind::Other, &it.ident)
        }
        Item::Macro(it) => Node::call(&it.attrs, &it.mac, item),
        Item::Use(it) => {
            let reach = match &it.vis {
                Visibility::Public(_) => Reach::Public,
                Visibility::Restricted(to) if to.path.is_ident("crate") => Reach::Crate,
                Visibility::Restricted(to) if !to.path.is_ident("self") => Reach::Ancestor,
                _ => Reach::Module,
            };
            let mut reexports = Vec::new();
            flatten(&it.tree, Vec::new(), &mut reexports);
            reexports.iter_mut().for_each(|each| each.is_absolute = it.leading_colon.is_some());
            Node {
                kind: Kind::Use { reach, reexports },
                ..Node::new(&it.attrs, it.semi_token.span)
            }
        }
        Item::Fn(it) => Node::new(&it.attrs, it.block.brace_token.span.close()),
        Item::Const(it) => Node::new(&it.attrs, it.semi_token.span).named(Kind::Other, &it.ident),
        Item::ExternCrate(it) => Node::new(&it.attrs, it.semi_token.span),
        Item::Type(it) => Node::new(&it.attrs, it.semi_token.span).named(Kind::Other, &it.ident),
        Item::Union(it) => {
            Node::new(&it.attrs, it.fields.brace_token.span.close()).named(Kind::Other, &it.ident)
        }
        other => Node::new(&[], other.span()),
    }
}

fn member(written: &TraitItem) -> Node {
    let kind = |is_required| Kind::Member { is_required, words: None };
    match written {
        TraitItem::Fn(it) => {
            let semi = it.semi_token.as_ref().map(|semi| semi.span);
            let last = it.default.as_ref().map(|body| body.brace_token.span.close()).or(semi);
            let words = it.default.as_ref().map(|body| Words::of(body.to_token_stream()));
            Node::new(&it.attrs, last.unwrap_or(it.sig.ident.span()))
                .named(Kind::Member { is_required: words.is_none(), words }, &it.sig.ident)
        }
        TraitItem::Const(it) => {
            Node::new(&it.attrs, it.semi_token.span).named(kind(it.default.is_none()), &it.ident)
        }
        TraitItem::Type(it) => {
            Node::new(&it.attrs, it.semi_token.span).named(kind(it.default.is_none()), &it.ident)
        }
        TraitItem::Macro(it) => Node::call(&it.attrs, &it.mac, member),
        other => Node::new(&[], other.span()),
    }
}

fn path_attribute(attributes: &[Attribute]) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident("path"))?;
    let value = attribute.meta.require_name_value().ok()?.value.to_token_stream();
    Some(syn::parse2::<syn::LitStr>(value).ok()?.value())
}

fn flatten(tree: &UseTree, mut path: Vec<String>, found: &mut Vec<Reexport>) {
    let word = |ident: &syn::Ident| bare(&ident.to_string()).to_owned();
    let (last, rename) = match tree {
        UseTree::Path(step) => {
            path.push(word(&step.ident));
            return flatten(&step.tree, path, found);
        }
        UseTree::Group(group) => {
            return group.items.iter().for_each(|tree| flatten(tree, path.clone(), found));
        }
        UseTree::Glob(_) => return found.push(Reexport { name: None, path, is_absolute: false }),
        UseTree::Name(it) => (&it.ident, None),
        UseTree::Rename(it) => (&it.ident, Some(word(&it.rename))),
    };
    if last != "self" {
        path.push(word(last));
    }
    if let Some(name) = rename.or(path.last().cloned()).filter(|name| name != "_") {
        found.push(Reexport { name: Some(name), path, is_absolute: false });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_has_the_conditions_around_it() {
        let lines = [
            "\u{feff}#![cfg(a)]",
            "#[cfg(b)] mod m {",
            "    #[cfg(c)] trait T {}",
            "    #[cfg_attr(d, derive(Debug))]",
            "    struct S;",
            "}",
            "struct Free;",
        ];
        let file = Node::parse(&lines.join("\r\n"));
        let at = |position| file.cfgs_at(position).map(Cfg::to_string).collect::<String>();
        let found = [(2, 11), (3, 15), (4, 26), (5, 5), (7, 1)].map(at);
        assert_eq!(found, ["ab", "abc", "abd", "ab", "a"]);
    }

    #[test]
    fn a_file_that_does_not_parse_is_empty() {
        assert_eq!(Node::parse("#[cfg(a)] trait {").cfgs_at((1, 11)).count(), 0);
    }
}
