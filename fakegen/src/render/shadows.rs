//! What the template `doubles.hbs` is given: each crate, with doubles in the place of its items.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::doubles::{alias_name, free_module};
use super::variables::{DoublesFile, Item, ShadowModule};
use super::{Names, Place, Shared, cfg, ident, text, tokens, visibility};
use crate::plan::{Condition, Doubling, Holder};

/// One module of a crate, with what takes the place of its items.
#[derive(Default)]
struct Shadow {
    condition: Condition,
    items: Vec<Item>,
    modules: BTreeMap<String, Shadow>,
}

impl Shadow {
    fn at(&mut self, path: &[String], condition: &Condition) -> &mut Self {
        condition.0.iter().for_each(|way| _ = self.condition.widen(way));
        match path.split_first() {
            Some((first, rest)) => {
                self.modules.entry(first.clone()).or_default().at(rest, condition)
            }
            None => self,
        }
    }

    fn modules(&self, shared: &Shared, path: &[String]) -> Vec<ShadowModule> {
        let module = |(name, module): (&String, &Self)| {
            let path = [path, std::slice::from_ref(name)].concat();
            ShadowModule {
                name: if name == "crate" { shared.world.crate_name().into() } else { name.clone() },
                real: text(real_module(shared, &path)),
                cfg: cfg(&module.condition),
                items: module.items.clone(),
                modules: module.modules(shared, &path),
            }
        };
        self.modules.iter().map(module).collect()
    }
}

/// The fakes' own module, from a module of `doubles` with this path.
fn fakes_from(path: &[String]) -> TokenStream {
    tokens(&"super::".repeat(path.len() + 1))
}

fn real_module(shared: &Shared, path: &[String]) -> TokenStream {
    // A crate without std has no `::std`.
    if path[0] == "std" {
        let (up, support, path) =
            (fakes_from(path), ident(&shared.plan.layout.support), path.iter().map(|it| ident(it)));
        return quote!(#up #support #(::#path)*);
    }
    Names::new(shared, Place::Recipes, []).module(path)
}

/// Nothing if there is no double.
pub(crate) fn doubles_file(shared: &Shared) -> Option<DoublesFile> {
    let mut root = Shadow::default();
    for (id, placed) in &shared.plan.layout.fakes {
        let Some(Doubling { double, guarded, .. }) = &placed.fake.double else { continue };
        let condition = &shared.plan.types.fakes[id].condition;
        let (home, own, visibility) = (
            placed.modules.iter().map(|it| ident(it)),
            ident(&placed.name),
            tokens(visibility(placed)),
        );
        let home = quote!(#(#home::)*);
        for (at, alias) in double.aliases.iter().enumerate() {
            let Some((name, module)) = alias.path.split_last() else { continue };
            let up = fakes_from(module);
            let (own, name) = (ident(&alias_name(placed, double, at)), ident(name));
            let code = quote!(#visibility use #up #home #own as #name;).to_string();
            root.at(module, condition).items.push(Item { cfg: cfg(condition), code });
        }
        for path in &double.original.paths {
            let module = &path[..path.len() - usize::from(double.real.is_some())];
            let (up, items) = (fakes_from(module), &mut root.at(module, condition).items);
            let mut add = |cfg: Option<String>, code: TokenStream| {
                items.push(Item { cfg, code: code.to_string() })
            };
            if double.real.is_some() {
                let (name, real) = (ident(&path[module.len()]), real_module(shared, module));
                add(cfg(condition), quote!(#visibility use #up #home #own as #name;));
                // A constant cannot make a pointer, so with one it stays the real type's.
                let constants = double.original.neighbours.iter();
                for constant in
                    constants.filter(|_| double.holder == Holder::InPlace).map(|it| ident(it))
                {
                    add(
                        cfg(condition),
                        quote!(pub const #constant: #name = #name::__around(#real::#constant);),
                    );
                }
                continue;
            }
            let functions = placed
                .fake
                .methods
                .iter()
                .map(|it| (it.signature.method.name.as_str(), it.signature.cfgs().clone()))
                .chain(guarded.iter().map(|it| (it.method.name.as_str(), it.method.cfgs.clone())));
            let statics =
                (!double.original.names().contains("statics")).then(|| ("statics", [].into()));
            let free = ident(&free_module(placed));
            for (name, cfgs) in functions.chain(statics) {
                let (name, ways) = (ident(name), condition.0.iter().map(|way| way | &cfgs));
                add(
                    cfg(&Condition(ways.collect())),
                    quote!(#visibility use #up #home #free::#name;),
                );
            }
        }
    }
    add_clock(shared, &mut root);
    (!root.modules.is_empty()).then(|| DoublesFile { modules: root.modules(shared, &[]) })
}

/// Adds `freeze` and `freeze_at` to `std::time`, if that has a double.
fn add_clock(shared: &Shared, root: &mut Shadow) {
    let module = ["std".to_owned(), "time".to_owned()];
    let Some(time) = root.modules.get_mut("std").and_then(|std| std.modules.get_mut("time")) else {
        return;
    };
    let (up, support) = (fakes_from(&module), ident(&shared.plan.layout.support));
    let doubles = shared.plan.layout.fakes.values().filter_map(|placed| {
        let role = match placed.fake.double.as_ref()?.double.original.id.std_path()? {
            "std::time::Instant" => quote!(instant),
            "std::time::SystemTime" => quote!(system_time),
            "std::thread" => quote!(sleep),
            _ => return None,
        };
        let path = tokens(&placed.path());
        Some(quote!(#role: #up #path))
    });
    let code = quote!(#up #support::rt::frozen_clock!(#(#doubles),*););
    time.items.push(Item { cfg: None, code: code.to_string() });
}
