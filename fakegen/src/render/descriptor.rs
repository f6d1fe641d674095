//! What the runtime is told of a method: a constant or, if it is generic, a function.

use proc_macro2::TokenStream;
use quote::quote;

use super::variables::Descriptor;
use super::{
    MethodCode, Names, call, cfg_of, commas, ident, lifetimes_in, recipe_reference, slice,
    table_reference, text, tokens, turbofish, value_of,
};
use crate::model::{GenericArg, Lifetime, Mutability, ParamKind, Type};
use crate::plan::{
    Base, Fake, FakedMethod, Mapping, MethodTypes, ResultPart, Role, Timing, bare, elided,
};

/// The expression that names the descriptor `name`.
pub(crate) fn descriptor_reference(name: &str, fake: &Fake, method: &FakedMethod) -> TokenStream {
    let params = fake.params_at(&method.signature.fixed).into_iter().chain(&method.signature.typed);
    let (name, params) = (ident(name), turbofish(commas(params.map(|it| tokens(&it.name)))));
    if method.is_generic() { quote!(#name #params()) } else { quote!(#name) }
}

pub(crate) fn descriptor(
    code: &MethodCode,
    name: &str,
    own_type: &Type,
    types: &MethodTypes,
) -> Descriptor {
    let MethodCode { names, fake, method, .. } = code;
    let FakedMethod { signature, outside, .. } = method;
    let (owner, own_name) = (owner(code), bare(&signature.method.name));
    let (result, steps) = (recipe_reference(names, &types.result), steps(code, own_type, types));
    let value = quote!(rt::method(#owner, #own_name, #result) #(.#steps)*);
    let (mut params, mut predicates) = Default::default();
    if method.is_generic() {
        let of_fake = fake.predicates_at(&signature.fixed);
        predicates = names.predicates(of_fake.iter().chain(&outside.predicates));
        let own =
            signature.method.generics.params.iter().filter(|it| it.kind == ParamKind::Lifetime);
        let lifetimes = fake.outline.lifetimes.iter().chain(own.map(|it| &it.name));
        params = lifetimes_in(lifetimes, quote!(#predicates #value));
        params.extend(
            names.params(fake.params_at(&signature.fixed).into_iter().chain(&signature.typed)),
        );
    }
    Descriptor {
        cfg: cfg_of(signature.cfgs()),
        name: name.into(),
        value: text(value),
        params: text(params),
        predicates: text(predicates),
    }
}

/// The method's trait as messages show it: with its arguments if the fake has it twice.
fn owner(code: &MethodCode) -> String {
    let (world, mut of) = (code.names.world, code.trait_().clone());
    let members = code.fake.outline.family.members.iter().filter(|it| it.path.id == of.id).count();
    of.args.retain(|it| members > 1 && !matches!(it, GenericArg::Lifetime(_)));
    if of.args.is_empty() { world.display(&of.id) } else { world.describe_path(&of) }
}

fn steps(code: &MethodCode, own_type: &Type, types: &MethodTypes) -> Vec<TokenStream> {
    let MethodCode { names, method, .. } = code;
    let FakedMethod { signature, outside, forms, hazards, .. } = method;
    let mut steps = Vec::new();
    let mut list = |step: TokenStream, items: Vec<TokenStream>| {
        steps.extend((!items.is_empty()).then(|| call(step, [slice(method.is_generic(), items)])));
    };
    let params = signature.arguments.iter().zip(&types.arguments).zip(&forms.arguments);
    let params = params.map(|((argument, table), form)| {
        let (name, table) = (bare(&argument.name), table_reference(names, table));
        match argument.ty().peeled() {
            _ if form.is_unique => quote!(rt::by_unique(#name, #table)),
            Type::Ref(_, Mutability::Shared, _) => quote!(rt::by_ref(#name, #table)),
            Type::Ref(_, Mutability::Mutable, _) => quote!(rt::by_mut(#name, #table)),
            _ => quote!(rt::by_value(#name, #table)),
        }
    });
    list(quote!(params), params.collect());
    let keys = signature.typed.iter().map(|param| match (ident(&param.name), &param.kind) {
        (name, ParamKind::Const { .. }) => {
            quote!(rt::TypeArgument::constant(&#name, #name as u128))
        }
        (name, _) if signature.scope.borrowing.contains(&param.name) => {
            quote!(rt::TypeArgument::borrowing::<#name>())
        }
        (name, _) => quote!(rt::TypeArgument::of::<#name>()),
    });
    list(quote!(type_arguments), keys.collect());

    let alias = &signature.alias;
    steps.extend((alias != bare(&signature.method.name)).then(|| quote!(alias(#alias))));
    steps.extend(match signature.timing {
        Timing::Now => None,
        Timing::AsyncFn | Timing::BoxedAsyncFn { .. } => Some(quote!(async_fn())),
        _ => Some(quote!(returns_future())),
    });
    steps.extend(matches!(method.returning, Mapping::Lend { .. }).then(|| quote!(lends())));
    let marks = [
        (matches!(hazards.result_intake, Some(ResultPart::Whole)), quote!(result_takes_borrows())),
        (matches!(hazards.result_intake, Some(ResultPart::Ok)), quote!(ok_takes_borrows())),
        (hazards.lends_a_place_for_borrows, quote!(lends_a_place_for_borrows())),
        (forms.hides_lifetime, quote!(hides_lifetime())),
        (forms.predicate_could_mix, quote!(predicate_could_mix_lifetimes())),
        (method.returning.refers_to_a_fake(), quote!(returns_this())),
    ];
    steps.extend(marks.into_iter().filter_map(|(holds, step)| holds.then_some(step)));
    steps.extend(role(names, method, own_type));
    steps.extend(method.is_cancellable.then(|| {
        let result = names.ty(&elided(&outside.result));
        quote!(cancellable(rt::probe!(#result, CANCELLED)))
    }));
    steps.extend(match method.base {
        Base::Required => None,
        Base::OutOfReach => Some(quote!(provided_out_of_reach())),
        Base::Real => Some(quote!(real())),
        Base::RealOutOfReach => Some(quote!(real_out_of_reach())),
        Base::On(_) => Some(quote!(provided())),
    });
    steps
}

fn role(names: &Names, method: &FakedMethod, own_type: &Type) -> Option<TokenStream> {
    let computed = |params: TokenStream, value| {
        let value = value_of(
            names,
            &method.outside.result.with_lifetimes(&mut |_| Lifetime::Elided),
            value,
        );
        quote!(computed(|#params| #value))
    };
    Some(match &method.role {
        Role::ReturnsDummy => return None,
        Role::WritesUnit | Role::ReadsAnything(_) => quote!(answers_itself()),
        Role::Getter(property) => quote!(getter(#property)),
        Role::Setter(property, None) => quote!(setter(#property)),
        Role::Setter(property, Some(ty)) => {
            let (ty, to_owned) =
                (names.ty(&elided(ty)), names.std("std::borrow::ToOwned::to_owned"));
            quote!(setter(#property).stores(|it| rt::value(it.get::<#ty>().map(#to_owned))))
        }
        Role::Orders { is_total } => {
            let own_type = names.ty(&own_type.with_static_lifetimes());
            let order = quote!(rt::order::<#own_type>(this, args));
            computed(quote!(this, args), if *is_total { order } else { quote!(Some(#order)) })
        }
        Role::TakesAllBytes(variants) => {
            let count = variants
                .iter()
                .fold(quote!(rt::bytes_in(args)), |inner, it| call(names.item(it), [inner]));
            computed(quote!(_, args), count)
        }
    })
}
