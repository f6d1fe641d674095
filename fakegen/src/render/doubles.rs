//! What the template `double.hbs` is given, beside what the file of any fake is.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::double_extras::extra_impls;
use super::passed_on::{self, passed_impl};
use super::variables::{
    Alias, DoubleHead, DoubleParts, FreeFunctions, Function, InherentBlock, Item,
};
use super::{MethodCode, Names, Shared, angled, call_method, cfg_of, commas, ident, text, tokens};
use crate::model::{AssocConst, FakeId, GenericArg, ItemId, ParamKind, Substitution, Type};
use crate::plan::{
    Double, DoubleMember, Doubling, Fake, Holder, INHERENT, Part, Placed, Receiver, Unfaked, bare,
    without_lifetimes,
};

/// The functions that every double has, unless its original has one of the name.
const OURS: [&str; 5] = ["fake", "strict", "fake_with", "wrapping", "statics"];

/// What a double's file calls the alias at an index.
pub(crate) fn alias_name(placed: &Placed, double: &Double, at: usize) -> String {
    let name = |at: usize| double.aliases[at].path.last().map_or("", |it| bare(it));
    match (0..at).filter(|earlier| name(*earlier) == name(at)).count() {
        0 => format!("{}As{}", placed.name, name(at)),
        earlier => format!("{}As{}{}", placed.name, name(at), earlier + 1),
    }
}

/// `function` gives the head and the body of the method at an index.
pub(crate) fn double_data(
    names: &Names,
    (placed, doubling): (&Placed, &Doubling),
    methods: &[MethodCode],
    function: impl Fn(usize) -> Function,
) -> DoubleParts {
    let (fake, double) = (&*placed.fake, &doubling.double);
    let real = double.real.as_ref().map_or(quote!(rt::NoValue), |it| names.ty(it));
    let given = double.given.iter().map(|it| {
        let (of, from) = (ident(it.name), ident(if it.is_real { "real" } else { "fake" }));
        quote!(#of: #from)
    });
    let taken = double.original.names();
    let is_ours = |it: &str| !taken.contains(it) && (double.real.is_some() || it == "statics");
    let notes = |is_passed_on: bool| {
        let own = doubling.unfaked.iter().filter(|it| it.is_passed_on == is_passed_on);
        let note = |it: &Unfaked| format!("`{}`: {}.", bare(&it.name), it.why.reason);
        let mut notes: Vec<_> = own.map(note).collect();
        notes.sort();
        notes.dedup();
        notes
    };

    let blocks = doubling.blocks.iter().map(|fixed| {
        let own = methods.iter().enumerate().filter(|(_, it)| it.method.signature.fixed == *fixed);
        let inherent = own.clone().filter(|(_, it)| it.method.signature.member == INHERENT);
        let calls = |are_static: bool| {
            let is_static = |it: &MethodCode| it.method.signature.receiver == Receiver::None;
            let own = own.clone().filter(|(_, it)| is_static(it) == are_static);
            own.map(|(_, it)| call_method(it)).collect::<Vec<_>>()
        };
        let consts = double.consts.iter().filter(|_| fixed.is_empty());
        InherentBlock {
            head: head(names, placed, fixed),
            consts: consts.map(|it| constant(names, &real, it)).collect(),
            functions: inherent.map(|(at, _)| function(at)).collect(),
            calls: calls(false),
            statics: calls(true),
        }
    });
    let aliases = double.aliases.iter().enumerate().map(|(at, it)| {
        let (name, params) =
            (ident(&alias_name(placed, double, at)), angled(names.params(&it.params)));
        let target = names.ty(&it.target);
        Alias { path: it.path.join("::"), code: text(quote!(#name #params = #target)) }
    });
    let holder = match double.holder {
        Holder::InPlace => None,
        Holder::Shared(pointer) => Some(names.std(pointer)),
        Holder::Pinnable => Some(quote!(rt::Pinnable)),
        Holder::WithFields => Some(quote!(rt::WithFields)),
    };
    let own_head = head(names, placed, &Substitution::default());
    let passed = doubling.passed_on.iter().map(|it| passed_impl(names, it));
    let passed = Vec::from_iter(passed.chain(extra_impls(names, double, &own_head, &real)));
    DoubleParts {
        head: own_head,
        declared: text(declared(names, fake, doubling)),
        real: text(real.clone()),
        holder: holder.map(|it| text(quote!(#it<#real>))),
        aliases: aliases.collect(),
        given: text(commas(given)),
        ours: BTreeMap::from(OURS.map(|it| (it, is_ours(it)))),
        passed_on: notes(true),
        left_out: notes(false),
        blocks: blocks.collect(),
        passed,
        free: double.real.is_none().then(|| free_functions(names, (placed, doubling), methods)),
    }
}

/// The head of an impl for the double, and for its types of calls, which have no lifetime.
fn head(names: &Names, placed: &Placed, fixed: &Substitution) -> DoubleHead {
    let (fake, name) = (&*placed.fake, ident(&placed.name));
    let lifetimes = fake.outline.held_lifetimes.iter().filter(|it| !fixed.has(it));
    let (lifetimes, params) = (lifetimes.map(|it| tokens(it)), names.params(fake.params_at(fixed)));
    let mut arguments = fake.outline.arguments();
    arguments.iter_mut().for_each(|it| *it = it.fold(&mut fixed.clone()));
    let own = angled(names.arguments(&arguments));
    arguments.retain(|it| !matches!(it, GenericArg::Lifetime(_)));
    let predicates = fake.predicates_at(fixed);
    DoubleHead {
        params: text(quote!(#(#lifetimes,)* #params)),
        own: text(quote!(#name #own)),
        predicates: text(names.predicates(&predicates)),
        calls_params: text(params),
        calls_arguments: text(angled(names.arguments(&arguments)).unwrap_or_default()),
        calls_predicates: text(names.predicates(&without_lifetimes(&predicates))),
    }
}

fn free_functions(
    names: &Names,
    (placed, doubling): (&Placed, &Doubling),
    methods: &[MethodCode],
) -> FreeFunctions {
    let name = ident(&placed.name);
    let functions = methods.iter().map(|code| {
        let signature = &code.method.signature;
        let values = signature.arguments.iter().map(|it| tokens(&it.name));
        let call = code.forwarded(quote!(#name), true).call(values);
        let wait = signature.method.is_async.then(|| quote!(.await));
        Function {
            cfg: cfg_of(signature.cfgs()),
            signature: text(code.head(|_| false)),
            body: text(quote!(#call #wait)),
        }
    });
    let guarded = doubling.guarded.iter().map(|passed| {
        let names = &names.under(&passed.method.cfgs);
        let module = names.module(&doubling.double.original.paths[0]);
        Function {
            cfg: cfg_of(&passed.method.cfgs),
            signature: text(passed_on::head(names, passed, true)),
            body: text(passed_on::guarded_call(names, passed, &quote!(#name), &module)),
        }
    });
    FreeFunctions {
        module: placed.functions.clone(),
        functions: functions.chain(guarded).collect(),
    }
}

/// The double's parameters, with the defaults that the struct has.
fn declared(names: &Names, fake: &Fake, doubling: &Doubling) -> TokenStream {
    let originals = &doubling.double.original.generics.params;
    let originals = originals.iter().filter(|it| it.kind != ParamKind::Lifetime);
    let params = fake.outline.params.iter().zip(originals).map(|(param, original)| {
        let code = names.params([param]);
        match &original.kind {
            ParamKind::Type { default } => {
                let default = default.iter().filter(|it| names.world.can_name(it));
                let default = default.map(|it| names.ty(it));
                quote!(#code: 'static #(= #default)*)
            }
            ParamKind::Const { default: Some(default), .. } => {
                [code, quote!(=), tokens(default)].into_iter().collect()
            }
            _ => code,
        }
    });
    commas(fake.outline.held_lifetimes.iter().map(|it| tokens(it)).chain(params))
}

fn constant(
    names: &Names,
    real: &TokenStream,
    AssocConst { name, cfgs, ty, .. }: &AssocConst,
) -> Item {
    let (name, written) = (ident(name), names.under(cfgs).ty(ty));
    let value = if *ty == Type::Implementor {
        quote!(Self::__around(<#real>::#name))
    } else {
        quote!(<#real>::#name)
    };
    Item { cfg: cfg_of(cfgs), code: quote!(const #name: #written = #value;).to_string() }
}

/// The part of a double behind each function and constant in its file, by name, and behind each
/// impl of a trait, by `impl` and the trait's name.
pub(crate) fn members(shared: &Shared, id: FakeId) -> BTreeMap<String, Part> {
    let Placed { fake, label, .. } = &shared.plan.layout.fakes[&id];
    let Some(Doubling { double, unfaked, .. }) = &fake.double else { return BTreeMap::new() };
    let of_trait = |id: &ItemId| Part::member(label, &shared.world.display(id));
    let mut members = BTreeMap::new();
    for id in double.original.impls.iter().map(|it| &it.of.id) {
        let exported = shared.world.import(id).ok().and_then(|mut it| it.segments.pop());
        members.insert(format!("impl {}", exported.as_deref().unwrap_or(id.name())), of_trait(id));
    }
    // Backwards, so that of two with one name the struct's own is blamed.
    for signature in fake.methods.iter().rev().map(|it| &it.signature) {
        let part = match signature.member {
            INHERENT => Part::member(label, &signature.method.name),
            at => of_trait(&fake.outline.family.members[at].path.id),
        };
        let names = [signature.alias.clone(), bare(&signature.alias).to_uppercase()];
        members.extend(names.map(|name| (name, part.clone())));
    }
    let passed_on = unfaked.iter().filter(|it| matches!(it.member, DoubleMember::Method { .. }));
    let names = passed_on.map(|it| &it.name).chain(double.consts.iter().map(|it| &it.name));
    members.extend(names.map(|name| (name.clone(), Part::member(label, name))));
    members
}
