//! Array lengths and const arguments, where the number that rustdoc gives will not do.
//!
//! rustdoc turns `[u8; LEN]` into `[u8; 4]`, which is wrong under a feature that changes `LEN`, and
//! `Buffer<{ LEN + 1 }>` into `Buffer<{ _ }>`. In both cases the expression comes from the source.

use std::collections::HashMap;

use proc_macro2::{Group, TokenStream, TokenTree};
use rustdoc_types::{Id, Item, ItemEnum};

use super::Converter;
use crate::model::identifier::escaped;
use crate::model::written::{Expressions, Standing};

/// What an expression may hold beside constants and literals, and mean the same in the fakes.
const UNIVERSAL: [&str; 18] = [
    "as", "else", "false", "if", "true", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
    "u32", "u64", "u128", "usize", "bool",
];

/// Ends a chain of constants that are defined by one another.
const DEEPEST: usize = 16;

/// An expression that the fakes can write.
struct Spelt {
    tokens: TokenStream,
    /// Whether a `cfg` can change its value.
    varies: bool,
}

impl Converter<'_> {
    /// The types that are converted next are those of this member, field or alias.
    pub(super) fn enter(&self, item: &Item) {
        self.read_beside(item);
        self.within.replace(Some((item.id, None)));
    }

    /// The length of the next array, given the one that rustdoc found.
    pub(super) fn length(&self, found: &str) -> Option<String> {
        let written = self.next_written(|all| all.lengths.pop_front());
        let varying = written.filter(|it| it.varies).map(|it| it.tokens.to_string());
        varying.or_else(|| self.constant(found))
    }

    /// A const argument, given what rustdoc shows of its expression.
    pub(super) fn const_argument(&self, shown: &str) -> Option<String> {
        let spelt = match shown {
            "{ _ }" => self.next_written(|all| all.blocks.pop_front()),
            name => self.spell(name.parse().ok()?, self.item_within()?, 0).filter(|it| it.varies),
        };
        spelt.map(|it| format!("{{ {} }}", it.tokens))
    }

    /// The expression as a literal or a const parameter, if it can be had as one.
    pub(super) fn constant(&self, expression: &str) -> Option<String> {
        let text = expression.trim_matches(['{', '}', ' ']);
        if is_literal(text) || self.consts.iter().any(|name| name == text) {
            return Some(text.into());
        }
        let [only] = self.constants_named(text)[..] else { return None };
        value(only)
    }

    fn item_within(&self) -> Option<&Item> {
        self.library.item(self.within.borrow().as_ref()?.0)
    }

    fn next_written(&self, take: fn(&mut Expressions) -> Option<TokenStream>) -> Option<Spelt> {
        let item = self.item_within()?;
        let mut within = self.within.borrow_mut();
        let written =
            take(within.as_mut()?.1.get_or_insert_with(|| self.library.expressions(item)));
        self.spell(written?, item, 0)
    }

    /// With each constant as its path if it varies, and as its value if not.
    fn spell(&self, written: TokenStream, user: &Item, depth: usize) -> Option<Spelt> {
        let mut spelt = Spelt { tokens: TokenStream::new(), varies: false };
        let mut tokens = written.into_iter().peekable();
        let is_colon = |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == ':');
        while let Some(token) = tokens.next() {
            let part = match &token {
                TokenTree::Group(group) => {
                    let inner = self.spell(group.stream(), user, depth)?;
                    let group = Group::new(group.delimiter(), inner.tokens);
                    Spelt { tokens: TokenTree::from(group).into(), ..inner }
                }
                TokenTree::Ident(word) if word == "cfg" => {
                    let tokens = [token].into_iter().chain(tokens.by_ref().take(2)).collect();
                    (self.library.standing != Standing::Foreign).then_some(())?;
                    Spelt { tokens, varies: true }
                }
                // A free constant is found by its name, so the modules before that can go.
                TokenTree::Ident(word) if tokens.peek().is_some_and(is_colon) => {
                    let is_module = |it: &&Id| {
                        self.library.item(**it).is_some_and(|module| {
                            module.name.as_ref().is_some_and(|name| word == name)
                        })
                    };
                    let is_relative = word == "crate" || word == "self" || word == "super";
                    (is_relative || self.library.modules.iter().any(|it| is_module(&it)))
                        .then_some(())?;
                    tokens.nth(1);
                    continue;
                }
                TokenTree::Ident(word) if UNIVERSAL.iter().all(|it| word != it) => {
                    self.spell_constant(&word.to_string(), user, depth)?
                }
                _ => Spelt { tokens: token.into(), varies: false },
            };
            spelt.tokens.extend(part.tokens);
            spelt.varies |= part.varies;
        }
        Some(spelt)
    }

    fn spell_constant(&self, name: &str, user: &Item, depth: usize) -> Option<Spelt> {
        let library = self.library;
        let mut named = self.constants_named(name);
        if named.len() > 1 {
            named.retain(|constant| library.file(constant) == library.file(user));
        }
        let is_parameter = self.consts.iter().any(|it| it == name);
        let (&[constant], false, ..DEEPEST) = (&named[..], is_parameter, depth) else {
            return None;
        };
        let definition = library.initializer(constant);
        let asks_cfg = definition.as_ref().is_some_and(|it| it.to_string().contains("cfg !"));
        let definition = definition.and_then(|it| self.spell(it, constant, depth + 1));
        let has_namesake = library.has_namesake(constant);
        if !has_namesake && !asks_cfg && definition.as_ref().is_none_or(|it| !it.varies) {
            return Some(Spelt { tokens: value(constant)?.parse().ok()?, varies: false });
        }
        let inlined = || Some(format!("({})", definition.filter(|_| !has_namesake)?.tokens));
        Some(Spelt { tokens: self.path_of(constant).or_else(inlined)?.parse().ok()?, varies: true })
    }

    /// Where it is defined or a module re-exports it, if the fakes can see that place.
    fn path_of(&self, constant: &Item) -> Option<String> {
        let library = self.library;
        let viewpoint = self.world.source.viewpoint();
        let start = match library.standing {
            Standing::SameCrate => "crate",
            _ => viewpoint.externs.iter().find(|(_, key)| **key == library.key)?.0,
        };
        let imports = library.document.json.index.values().filter_map(|item| match &item.inner {
            ItemEnum::Use(import) if import.id == Some(constant.id) => Some((item, &import.name)),
            _ => None,
        });
        let places = imports.chain([(constant, constant.name.as_ref()?)]);
        let paths = places.filter_map(|(mut item, name)| {
            let mut path = escaped(name);
            loop {
                let module = library.parents.get(&item.id).filter(|_| library.is_visible(item))?;
                if *module == library.document.json.root {
                    return Some(format!("{}::{path}", escaped(start)));
                }
                item = library.item(*module)?;
                path = format!("{}::{path}", escaped(item.name.as_ref()?));
            }
        });
        paths.min_by_key(|path| (path.len(), path.clone()))
    }

    fn constants_named(&self, name: &str) -> Vec<&Item> {
        let by_name = self.library.constants.get_or_init(|| {
            let mut by_name = HashMap::<_, Vec<_>>::new();
            for item in self.library.document.json.index.values() {
                if let (ItemEnum::Constant { .. }, Some(name)) = (&item.inner, &item.name) {
                    by_name.entry(name.clone()).or_default().push(item.id);
                }
            }
            by_name
        });
        by_name.get(name).into_iter().flatten().filter_map(|id| self.library.item(*id)).collect()
    }
}

fn value(constant: &Item) -> Option<String> {
    let ItemEnum::Constant { const_, .. } = &constant.inner else { return None };
    let value = if const_.is_literal { Some(&const_.expr) } else { const_.value.as_ref() };
    value.filter(|value| is_literal(value)).cloned()
}

fn is_literal(text: &str) -> bool {
    syn::parse_str::<syn::Lit>(text).is_ok()
}
