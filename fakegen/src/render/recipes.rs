//! Recipes as expressions, and what the template `recipes.hbs` is given.

use proc_macro2::TokenStream;
use quote::quote;

use super::checks::checked;
use super::variables::{BuiltInRecipe, RecipesFile, TypeStatic};
use super::{
    Names, Place, Shared, call, cfg, cfg_of, commas, ident, literal, mutable, slice, text, tokens,
    tuple, value_of,
};
use crate::model::Type;
use crate::plan::{
    Build, Ingredient, Literal, Making, Needed, Openness, Outcome, Recipe, Reference, Repetition,
    StaticFake, Way, bare,
};

pub(crate) fn recipes_file(shared: &Shared) -> RecipesFile {
    let names = Names::new(shared, Place::Recipes, []);
    let all = &shared.plan.types.recipes;
    let own = shared.recipes.by_name().map(|(ty, name)| {
        let Needed { item, condition } = &all[ty];
        let value = text(recipe(&names.when(condition), item));
        TypeStatic {
            cfg: cfg(condition),
            name: name.into(),
            r#type: shared.world.describe(&item.ty),
            value,
        }
    });
    let built_in = all.values().filter(|it| matches!(it.item.making, Making::BuiltIn)).map(|it| {
        let value =
            recipe_reference(&names.when(&it.condition), &Reference::Shared(it.item.ty.clone()));
        BuiltInRecipe { cfg: cfg(&it.condition), value: text(value) }
    });
    let (own, built_in): (Vec<_>, Vec<_>) = (own.collect(), built_in.collect());
    RecipesFile {
        support: shared.plan.layout.support.clone(),
        recipes: own,
        built_in,
        imports: names.imports(),
    }
}

/// An expression of the type `&'static rt::Recipe`.
pub(crate) fn recipe_reference(names: &Names, reference: &Reference<Recipe>) -> TokenStream {
    match reference {
        Reference::Shared(ty) => match names.shared.recipes.name(&ty.expanded()).map(ident) {
            Some(name) if names.place == Place::Recipes => quote!(&#name),
            Some(name) => quote!(&recipes::#name),
            None => built_in(names.ty(ty)),
        },
        Reference::Inline(it) => match (&it.ty, &it.making) {
            (Type::Param(name), Making::Parameter(None)) => {
                let (name, openness) = (ident(name), openness(it.openness));
                quote!(rt::recipe_of!(#name #openness))
            }
            _ => {
                let recipe = recipe(names, it);
                quote!(&const { #recipe })
            }
        },
    }
}

/// The runtime has a constant for each of the commonest types, which costs less than a macro.
fn built_in(ty: TokenStream) -> TokenStream {
    let constant = match ty.to_string().as_str() {
        "()" => ident("UNIT"),
        name @ ("bool" | "u32" | "u64" | "usize" | "String") => ident(&name.to_uppercase()),
        _ => return quote!(rt::built_in!(#ty)),
    };
    quote!(rt::#constant)
}

/// The step that marks a table or a recipe as one to be looked up when its type is known.
pub(crate) fn openness(openness: Openness) -> Option<TokenStream> {
    match openness {
        Openness::Known => None,
        Openness::Generic => Some(quote!(.generic())),
        Openness::GenericBorrowing => Some(quote!(.generic_borrowing())),
    }
}

fn recipe(names: &Names, recipe: &Recipe) -> TokenStream {
    checked(names, &recipe.checks, unchecked_recipe(names, recipe))
}

fn unchecked_recipe(names: &Names, recipe: &Recipe) -> TokenStream {
    if let Some(container) = container(names, recipe) {
        return container;
    }
    let (ty, openness) = (names.ty(&recipe.ty), openness(recipe.openness));
    let cloning = (!recipe.may_be_cloned).then(|| quote!(.never_cloned()));
    let default = (!recipe.may_use_default).then(|| quote!(.without_default()));
    let fake = recipe.static_fake.map(|fake| match fake {
        StaticFake::Unseen => quote!(.fake_for_static_alone()),
        StaticFake::Refused => quote!(.exposed_fake_for_static_alone()),
    });
    let cloning = quote!(#cloning #default #fake);
    if let Some(short) = short_form(names, recipe, &ty) {
        return quote!(#short #cloning);
    }
    let is_generic = recipe.openness != Openness::Known;
    let ways = slice(
        is_generic,
        recipe.ways().iter().map(|it| {
            let predicate = cfg_of(&it.cfgs()).into_iter().map(|it| tokens(&it));
            let way = way(&names.under(&it.cfgs()), recipe, it);
            quote!(#(#[cfg(#predicate)])* #way)
        }),
    );
    let ending = match &recipe.making {
        Making::BuiltIn | Making::Data(_) => quote!(data(#ways)),
        Making::Structure(_) => quote!(structure(#ways)),
        Making::Object(_) => quote!(object(#ways)),
        Making::Sequence(_) => quote!(sequence(#ways)),
        Making::Parameter(None) => quote!(parameter()),
        Making::Parameter(Some(likely)) => {
            call(quote!(parameter_like), [recipe_reference(names, likely)])
        }
        Making::Lacks(lack) => quote!(lacks(#lack)),
        Making::Refused => quote!(made_for_static_alone()),
        Making::Fake => quote!(fake()),
        Making::Repeated(repetition, item) => {
            match (repetition, recipe_reference(names, &item.recipe)) {
                (Repetition::Option, it) => quote!(option(#it)),
                (Repetition::Array, it) => quote!(array(#it)),
                (Repetition::Vec, it) => quote!(list(#it)),
                (Repetition::Iterator, it) => quote!(iterator(#it)),
                (Repetition::Items, it) => quote!(items(#it)),
                (Repetition::Reply, it) => quote!(ready(#it)),
                (Repetition::Collection, it) => {
                    let item = names.ty(&item.ty);
                    quote!(collection(#it, rt::probe!((#ty, #item), COLLECT)))
                }
            }
        }
    };
    let start = ident(if recipe.is_result() { "result" } else { "recipe" });
    quote!(rt::#start!(#ty) #openness.#ending #cloning)
}

/// An `Option` or a `Vec` that is never cloned takes all it needs from the recipe of its item. An
/// alias is left out, as it may hide an item that cannot be named.
fn container(names: &Names, recipe: &Recipe) -> Option<TokenStream> {
    let (function, item) = match &recipe.making {
        Making::Repeated(Repetition::Option, item) => (quote!(option), item),
        Making::Repeated(Repetition::Vec, item) => (quote!(list), item),
        _ => return None,
    };
    let is_simple = recipe.openness == Openness::Known && !recipe.may_be_cloned;
    (is_simple && matches!(recipe.ty, Type::Named(_))).then(|| {
        let (ty, item) = (names.ty(&item.ty), recipe_reference(names, &item.recipe));
        quote!(rt::#function::<#ty>(#item))
    })
}

/// The runtime has a macro for each of the commonest recipes.
fn short_form(names: &Names, recipe: &Recipe, ty: &TokenStream) -> Option<TokenStream> {
    let (Openness::Known, [Way { parts, build }]) = (recipe.openness, recipe.ways()) else {
        return None;
    };
    let recipes = parts.iter().map(|it| recipe_reference(names, &it.recipe));
    match (&recipe.making, build, parts.as_slice()) {
        (_, Build::Literal(Literal { variant: None, fields, cfgs, .. }), _)
            if cfgs.is_empty()
                && matches!(&recipe.ty, Type::Named(it) if it.args.is_empty())
                && fields.iter().all(|it| it == bare(it)) =>
        {
            let fields = fields.iter().map(|it| tokens(it));
            Some(quote!(rt::literal!(#ty { #(#fields: #recipes),* })))
        }
        (Making::Object(_), Build::Object(pointer), [inner]) => {
            let (pointer, inner) = (names.item(pointer), names.ty(&inner.ty));
            Some(quote!(rt::object!(#ty, #pointer, #inner, #(#recipes)*)))
        }
        (Making::Structure(_), Build::Call(wrap), [_]) => {
            let wrap = names.item(wrap);
            Some(quote!(rt::around!(#ty, #wrap, #(#recipes)*)))
        }
        _ => None,
    }
}

fn way(
    names: &Names,
    Recipe { ty, openness, .. }: &Recipe,
    Way { parts, build }: &Way,
) -> TokenStream {
    let taken = parts.iter().map(|_| quote!(parts.take()));
    let typed = |part: &Ingredient| {
        let ty = names.ty(&part.ty);
        quote!(parts.take::<#ty>())
    };
    let value = |value| value_of(names, ty, value);
    let built = match build {
        Build::Literal(own)
            if names.world.definition(&own.of).is_some_and(|it| it.generics.params.is_empty()) =>
        {
            call(quote!(rt::value), [literal(names, own, taken)])
        }
        Build::Literal(own) => value(literal(names, own, taken)),
        Build::New { outcome, is_generic, .. } => {
            let values = parts
                .iter()
                .zip(is_generic)
                .map(|(it, is_generic)| if *is_generic { typed(it) } else { quote!(parts.take()) });
            let (ty, values) = (names.ty(ty), commas(values));
            match outcome {
                Outcome::Value => quote!(rt::value(<#ty>::new(#values))),
                Outcome::Result => quote!(rt::if_ok(<#ty>::new(#values))),
                Outcome::Option => quote!(rt::if_some(<#ty>::new(#values))),
            }
        }
        Build::Tuple => value(tuple(taken)),
        Build::Call(function) => value(call(names.item(function), taken)),
        Build::Convert(function) | Build::Object(function) => {
            value(call(names.item(function), parts.iter().map(typed)))
        }
        Build::Leak(derefs) => {
            let (reborrow, owned) =
                (derefs.map(mutable).into_iter(), parts.iter().map(|it| names.ty(&it.ty)));
            value(quote!(#(&#reborrow **)* parts.leak::<#(#owned)*>()))
        }
        Build::Closure { pointer, inputs, result, result_takes_borrows } => {
            let dummy = ident(if *result_takes_borrows { "fresh_dummy_of" } else { "dummy_of" });
            let result = result
                .as_ref()
                .map_or(quote!(()), |it| call(quote!(rt::#dummy), [recipe_reference(names, it)]));
            let inputs = (0..*inputs).map(|_| quote!(_));
            let closure = quote!(|#(#inputs),*| #result);
            value(pointer.iter().fold(closure, |closure, it| call(names.item(it), [closure])))
        }
    };
    let binding = if parts.is_empty() { quote!(_) } else { quote!(parts) };
    let parts = parts.iter().map(|Ingredient { name, recipe, .. }| {
        tuple([quote!(#name), recipe_reference(names, recipe)])
    });
    let parts = slice(*openness != Openness::Known, parts);
    quote!(rt::way(#parts, |#binding| #built))
}
