//! What the templates `double.hbs` and `doubles.hbs` are given.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;
use serde_json::{Value, json};

use super::{
    MethodCode, Names, Place, Shared, angled, cfg, cfg_of, commas, ident, text, tokens, visibility,
};
use crate::model::{AssocConst, FakeId, ParamKind, Type};
use crate::plan::{Condition, Doubling, Fake, Part, Placed, bare};

/// The functions that every double has, unless its original has one of the name.
const OURS: [&str; 4] = ["fake", "fake_with", "wrapping", "statics"];

/// The module in a double's file that has its functions as free ones.
fn free_module(placed: &Placed) -> String {
    format!("free_{}", placed.file)
}

/// Adds what only a double has to the data of a fake's file.
pub(crate) fn add_double(
    data: &mut Value,
    names: &Names,
    placed: &Placed,
    doubling: &Doubling,
    methods: &[MethodCode],
) {
    let (fake, double) = (&*placed.fake, &doubling.double);
    let real = double.real.as_ref().map_or(quote!(rt::NoValue), |it| names.ty(it));
    let (name, arguments) = (ident(&placed.name), names.arguments(&fake.outline.arguments()));
    let given = double.given.iter().map(|(of, is_real)| {
        let (of, from) = (ident(of), ident(if *is_real { "real" } else { "fake" }));
        quote!(#of: #from)
    });
    let taken = double.original.names();
    let is_ours = |it: &str| !taken.contains(it) && (double.real.is_some() || it == "statics");
    let left_out =
        doubling.left_out.iter().map(|it| format!("`{}`: {}.", bare(&it.name), it.reason));

    // The first impl is that of the trait which stands for the original.
    let mut inherent = data["impls"].as_array_mut().map(|all| all.remove(0)).unwrap_or_default();
    inherent["items"] = double.consts.iter().map(|it| constant(names, &real, it)).collect();
    let own = || methods.iter().filter(|it| it.method.signature.member == 0);
    let functions = own().map(|code| {
        let values = code.method.signature.arguments.iter().map(|it| tokens(&it.name));
        let call = code.call_in(quote!(#name), true, values);
        let wait = code.method.signature.method.is_async.then(|| quote!(.await));
        json!({ "cfg": cfg_of(code.method.signature.cfgs()), "signature": text(code.head(|_| false)), "body": text(quote!(#call #wait)) })
    });
    let free = double.real.is_none().then(
        || json!({ "module": free_module(placed), "functions": functions.collect::<Vec<_>>() }),
    );
    let additions = json!({
        "real": text(real), "own": text([quote!(#name), angled(arguments.clone()).into_iter().collect()].into_iter().collect()),
        "angled": text(angled(arguments).into_iter().collect()), "declared": text(declared(names, fake, doubling)),
        "given": text(commas(given)), "ours": BTreeMap::from(OURS.map(|it| (it, is_ours(it)))),
        "left_out": left_out.collect::<Vec<_>>(), "inherent": inherent, "free": free,
    });
    if let (Value::Object(data), Value::Object(additions)) = (data, additions) {
        data.extend(additions);
    }
}

/// The double's parameters, with the defaults that the struct has.
fn declared(names: &Names, fake: &Fake, doubling: &Doubling) -> TokenStream {
    let originals = &doubling.double.original.generics.params;
    commas(fake.outline.params.iter().zip(originals).map(|(param, original)| {
        let code = names.params([param]);
        let ParamKind::Type { default } = &original.kind else { return code };
        let default = default.iter().filter(|it| names.world.can_name(it)).map(|it| names.ty(it));
        quote!(#code: 'static #(= #default)*)
    }))
}

fn constant(
    names: &Names,
    real: &TokenStream,
    AssocConst { name, cfgs, ty, .. }: &AssocConst,
) -> Value {
    let (name, written) = (ident(name), names.under(cfgs).ty(ty));
    let value = if *ty == Type::Implementor {
        quote!(Self::__around(<#real>::#name))
    } else {
        quote!(<#real>::#name)
    };
    json!({ "cfg": cfg_of(cfgs), "code": quote!(const #name: #written = #value;).to_string() })
}

/// The part of a double that each function or constant in its file belongs to, by name.
pub(crate) fn members(shared: &Shared, id: FakeId) -> BTreeMap<String, Part> {
    let Placed { fake, label, .. } = &shared.plan.layout.fakes[&id];
    let mut members = BTreeMap::new();
    // Backwards, so that of two with one name the struct's own is blamed first.
    for signature in fake.methods.iter().rev().map(|it| &it.signature) {
        let part = match signature.member {
            0 => Part::member(label, &signature.method.name),
            at => {
                Part::member(label, &shared.world.display(&fake.outline.family.members[at].path.id))
            }
        };
        let names = [
            signature.method.name.clone(),
            signature.alias.clone(),
            bare(&signature.alias).to_uppercase(),
        ];
        members.extend(names.map(|name| (name, part.clone())));
    }
    let consts = fake.double.iter().flat_map(|it| &it.double.consts);
    members.extend(consts.map(|it| (it.name.clone(), Part::member(label, &it.name))));
    members
}

/// One module of a crate, with what takes the place of its items.
#[derive(Default)]
struct Shadow {
    condition: Condition,
    items: Vec<Value>,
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

    fn modules(&self, shared: &Shared, path: &[String]) -> Vec<Value> {
        let module = |(name, module): (&String, &Self)| {
            let path = [path, std::slice::from_ref(name)].concat();
            json!({
                "name": if name == "crate" { shared.world.crate_name() } else { name },
                "real": text(real_module(shared, &path)), "cfg": cfg(&module.condition),
                "items": module.items, "modules": module.modules(shared, &path),
            })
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
pub(crate) fn doubles_file(shared: &Shared) -> Option<Value> {
    let mut root = Shadow::default();
    for (id, placed) in &shared.plan.layout.fakes {
        let Some(Doubling { double, .. }) = &placed.fake.double else { continue };
        let condition = &shared.plan.types.fakes[id].condition;
        let (home, own, visibility) = (
            placed.modules.iter().map(|it| ident(it)),
            ident(&placed.name),
            tokens(visibility(placed)),
        );
        let home = quote!(#(#home::)*);
        for path in &double.original.paths {
            let module = &path[..path.len() - usize::from(double.real.is_some())];
            let (up, items) = (fakes_from(module), &mut root.at(module, condition).items);
            let mut add = |cfg: Option<String>, code: TokenStream| {
                items.push(json!({ "cfg": cfg, "code": code.to_string() }))
            };
            if double.real.is_some() {
                let (name, real) = (ident(&path[module.len()]), real_module(shared, module));
                add(cfg(condition), quote!(#visibility use #up #home #own as #name;));
                for constant in double.original.neighbours.iter().map(|it| ident(it)) {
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
                .map(|it| (it.signature.method.name.as_str(), it.signature.cfgs().clone()));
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
    (!root.modules.is_empty()).then(|| json!({ "modules": root.modules(shared, &[]) }))
}
