//! Tables as expressions, and what the template `distances.hbs` is given.

use proc_macro2::TokenStream;
use quote::quote;

use super::checks::checked;
use super::variables::{DistancesFile, Function, Impl, ImplHead, TraitView, TypeStatic};
use super::{Names, Place, Shared, call, cfg, cfg_of, ident, openness, slice, text, tokens};
use crate::model::{Method, Path, Type};
use crate::plan::{
    Needed, Openness, Reference, Row, Table, Target, Types, VIEWED, View, ViewKey, runtime_type,
};

pub(crate) fn distances_file(shared: &Shared) -> DistancesFile {
    let Types { tables, views, has_generics, .. } = &shared.plan.types;
    let wrapper = |view: &str| format!("{view}Wrapper");
    let declared = shared.views.by_name().flat_map(|(_, name)| [name.into(), wrapper(name)]);
    let wrapped = views
        .values()
        .flat_map(|it| if let View::Wrapper(impls) = &it.item { &impls[..] } else { &[] });
    let params =
        wrapped.flat_map(|it| &it.1).flat_map(|it| &it.0.generics.params).map(|it| it.name.clone());
    let names = Names::new(shared, Place::Tables, declared.chain(params));
    let tables = shared.tables.by_name().map(|(ty, name)| {
        let Needed { item, condition } = &tables[ty];
        let value = text(table(&names.when(condition), item));
        TypeStatic {
            cfg: cfg(condition),
            name: name.into(),
            r#type: shared.world.describe(&item.ty),
            value,
        }
    });
    let views = shared.views.by_name().map(|(key, name)| {
        let Needed { item, condition } = &views[key];
        let names = names.when(condition);
        let (wrapper, impls) = match item {
            View::Value => (None, Vec::new()),
            View::Reference => (Some("rt::itself".into()), Vec::new()),
            View::Wrapper(impls) => (
                Some(wrapper(name)),
                impls.iter().map(|(of, all)| wrapper_impl(&names, key, of, all)).collect(),
            ),
        };
        TraitView {
            cfg: cfg(condition),
            name: name.into(),
            r#trait: text(names.bound(&key.of)),
            wrapper,
            impls,
        }
    });
    let (tables, views): (Vec<_>, Vec<_>) = (tables.collect(), views.collect());
    DistancesFile {
        support: shared.plan.layout.support.clone(),
        tables,
        views,
        is_registered: *has_generics,
        imports: names.imports(),
    }
}

/// An impl that passes each call on to the value in a view's wrapper.
fn wrapper_impl(names: &Names, view: &ViewKey, of: &Path, methods: &[(Method, bool)]) -> Impl {
    let (viewed, bound, of) = (ident(VIEWED), names.bound(&view.of), names.bound(of));
    let functions = methods.iter().map(|(method, is_callable)| {
        let (name, values) = (ident(&method.name), method.params.iter().map(|it| ident(&it.name)));
        let body = match is_callable {
            true => quote!(<#viewed as #of>::#name(self.0 #(, #values)*)),
            false => quote!(::core::unreachable!("a formatter has only a shared reference")),
        };
        let signature = names.under(&method.cfgs).signature(method, |_| false);
        Function { cfg: cfg_of(&method.cfgs), signature: text(signature), body: text(body) }
    });
    Impl {
        attribute: None,
        is_unsafe: false,
        items: Vec::new(),
        reference: String::new(),
        functions: functions.collect(),
        r#trait: text(of),
        head: ImplHead {
            params: text(quote!(#viewed: ?Sized + #bound)),
            arguments: text(quote!('_, #viewed)),
            predicates: String::new(),
        },
    }
}

/// An item of `distances.rs`.
fn in_distances(names: &Names, name: Option<&str>) -> TokenStream {
    let name = name.map(ident);
    if names.place == Place::Tables { quote!(#name) } else { quote!(distances::#name) }
}

/// An expression of the type `&'static rt::Table`.
pub(crate) fn table_reference(names: &Names, reference: &Reference<Table>) -> TokenStream {
    match reference {
        Reference::Shared(ty) => in_distances(names, names.shared.tables.name(&ty.expanded())),
        Reference::Inline(it) if matches!(it.ty, Type::Param(_)) => {
            let (ty, openness) = (names.ty(&it.ty), openness(it.openness));
            quote!(rt::table_of!(#ty #openness))
        }
        Reference::Inline(it) => {
            let table = table(names, it);
            quote!(&const { #table })
        }
    }
}

fn table(names: &Names, table: &Table) -> TokenStream {
    let (ty, is_generic) = (names.ty(&table.ty), table.openness != Openness::Known);
    let steps = [
        openness(table.openness),
        (!table.ty.lifetimes().is_empty()).then(|| quote!(.borrows())),
        table.relies_on_static.then(|| quote!(.has_impl_for_static_alone())),
        table.is_incomparable.then(|| quote!(.incomparable())),
        table.is_token.then(|| quote!(.token(|it| it.get::<#ty>().is_cancelled()))),
        table.drop_has_effect.then(|| quote!(.drop_has_effect())),
        table.is_compared.then(|| quote!(.equality(rt::probe!(#ty, EQUALITY)))),
        table.holds.as_ref().map(|it| call(quote!(.holds), [table_reference(names, it)])),
    ];
    let rows = slice(
        is_generic,
        table.rows.iter().map(|it| row(&names.under(&it.cfgs), &ty, is_generic, it)),
    );
    let plain = table.is_plain.then(|| quote!(, plain));
    checked(names, &table.checks, quote!(rt::table!(#ty #plain) #(#steps)*.distances(#rows)))
}

fn row(names: &Names, ty: &TokenStream, is_generic: bool, row: &Row) -> TokenStream {
    let distance = tokens(&row.distance.to_string());
    let by_view = |view: TokenStream| quote!(rt::row!(#distance, #ty, #view));
    let value = match &row.target {
        Target::Standard(of) => by_view(names.runtime(&format!("As{}", of.id.name()))),
        Target::View(key) => by_view(in_distances(names, names.shared.views.name(key))),
        Target::Deref(chain) => {
            let last = chain.iter().fold(None, |from, to| {
                Some(runtime_type("Target", [to.clone()].into_iter().chain(from)))
            });
            by_view(last.iter().map(|it| names.ty(it)).collect())
        }
        Target::Supertrait(of) => match names.bound(of) {
            of if row.distance == 0 => quote!(rt::coerce!(#distance, #ty, dyn #of + '_)),
            of => quote!(rt::upcast!(#distance, #ty, dyn #of + '_)),
        },
    };
    let keys =
        row.over.iter().map(|it| names.bound(it)).map(|of| quote!(rt::TypeKey::of::<dyn #of>()));
    let over = (!row.over.is_empty()).then(|| call(quote!(.over), [slice(is_generic, keys)]));
    let cfg = cfg_of(&row.cfgs).into_iter().map(|it| tokens(&it));
    quote!(#(#[cfg(#cfg)])* #value #over)
}
