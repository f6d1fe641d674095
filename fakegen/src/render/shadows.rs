//! What the template `doubles.hbs` is given: each crate, with doubles in the place of its items.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat;

use proc_macro2::TokenStream;
use quote::quote;

use super::doubles::alias_name;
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
                items: [&[import_of_the_fakes()], &module.items[..]].concat(),
                modules: module.modules(shared, &path),
            }
        };
        self.modules.iter().map(module).collect()
    }
}

/// The last item of `doubles.rs`. Each module there imports it from its parent, and so reaches the
/// fakes by the same short path at any depth. No real crate is likely to have an item of this name.
pub(super) const WAY_TO_THE_FAKES: &str = "\nmod __fakes {\n    pub use super::super::*;\n}\n";

fn import_of_the_fakes() -> Item {
    Item { cfg: None, code: "use super::__fakes;".into() }
}

/// The start of a path to the fakes' own module, from any module of `doubles`.
fn fakes() -> TokenStream {
    quote!(self::__fakes::)
}

fn real_module(shared: &Shared, path: &[String]) -> TokenStream {
    // A crate without std has no `::std`.
    if path[0] == "std" {
        let (fakes, support, path) =
            (fakes(), ident(&shared.plan.layout.support), path.iter().map(|it| ident(it)));
        return quote!(#fakes #support #(::#path)*);
    }
    Names::new(shared, Place::Recipes, []).module(path)
}

/// Nothing if there is no double.
pub(crate) fn doubles_file(shared: &Shared) -> Option<DoublesFile> {
    let (mut root, fakes) = (Shadow::default(), fakes());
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
            let (own, name) = (ident(&alias_name(placed, double, at)), ident(name));
            let code = quote!(#visibility use #fakes #home #own as #name;).to_string();
            root.at(module, condition).items.push(Item { cfg: cfg(condition), code });
        }
        for path in &double.original.paths {
            let module = &path[..path.len() - usize::from(double.real.is_some())];
            let items = &mut root.at(module, condition).items;
            let mut add = |cfg: Option<String>, code: TokenStream| {
                items.push(Item { cfg, code: code.to_string() })
            };
            if double.real.is_some() {
                let (name, real) = (ident(&path[module.len()]), real_module(shared, module));
                add(cfg(condition), quote!(#visibility use #fakes #home #own as #name;));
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
            let free = ident(&placed.functions);
            for (name, cfgs) in functions.chain(statics) {
                let (name, ways) = (ident(name), condition.0.iter().map(|way| way | &cfgs));
                add(
                    cfg(&Condition(ways.collect())),
                    quote!(#visibility use #fakes #home #free::#name;),
                );
            }
        }
    }
    add_reexports(shared, &mut root);
    add_clock(shared, &mut root);
    (!root.modules.is_empty()).then(|| DoublesFile { modules: root.modules(shared, &[]) })
}

/// Puts the double of each function at the other paths of the real one, unless they have their own.
fn add_reexports(shared: &Shared, root: &mut Shadow) {
    let placed = shared.plan.layout.fakes.iter();
    let doubles =
        Vec::from_iter(placed.filter_map(|(id, it)| Some((id, it, it.fake.double.as_ref()?))));
    let mut taken = BTreeSet::new();
    for (_, _, Doubling { double, .. }) in doubles.iter().filter(|it| it.2.double.real.is_none()) {
        for (module, function) in double
            .original
            .paths
            .iter()
            .flat_map(|path| repeat(path).zip(double.original.methods()))
        {
            taken.insert([&module[..], std::slice::from_ref(&function.name)].concat());
        }
    }
    for (id, placed, Doubling { double, guarded, .. }) in doubles {
        let condition = &shared.plan.types.fakes[id].condition;
        for reexport in &double.original.reexports {
            let faked = placed.fake.methods.iter().map(|it| &it.signature.method);
            let mut functions = faked.chain(guarded.iter().map(|it| &it.method));
            let function = functions.find(|it| it.name == reexport.function);
            let (Some(function), Some((name, module))) = (function, reexport.path.split_last())
            else {
                continue;
            };
            if taken.insert(reexport.path.clone()) {
                let (fakes, visibility) = (fakes(), tokens(visibility(placed)));
                let home = placed.modules.iter().chain([&placed.functions]).map(|it| ident(it));
                let (own, name) = (ident(&function.name), ident(name));
                let code = quote!(#visibility use #fakes #(#home::)* #own as #name;).to_string();
                let ways = condition.0.iter().map(|way| way | &function.cfgs);
                let item = Item { cfg: cfg(&Condition(ways.collect())), code };
                root.at(module, condition).items.push(item);
            }
        }
    }
}

/// Adds `freeze` and `freeze_at` to `std::time`, if that has a double.
fn add_clock(shared: &Shared, root: &mut Shadow) {
    let Some(time) = root.modules.get_mut("std").and_then(|std| std.modules.get_mut("time")) else {
        return;
    };
    let (fakes, support) = (fakes(), ident(&shared.plan.layout.support));
    let doubles = shared.plan.layout.fakes.values().filter_map(|placed| {
        let role = match placed.fake.double.as_ref()?.double.original.id.std_path()? {
            "std::time::Instant" => quote!(instant),
            "std::time::SystemTime" => quote!(system_time),
            "std::thread" => quote!(sleep),
            _ => return None,
        };
        let path = tokens(&placed.path());
        Some(quote!(#role: #fakes #path))
    });
    let code = quote!(#fakes #support::rt::frozen_clock!(#(#doubles),*););
    time.items.push(Item { cfg: None, code: code.to_string() });
}
