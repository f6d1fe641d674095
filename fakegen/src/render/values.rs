//! Small expressions: a value mapped, an argument erased, a constant.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Names, commas, ident, mutable, table_reference, tokens, tuple};
use crate::model::{Mutability, Type};
use crate::plan::{
    Argument, Constant, Container, EachItem, Literal, Mapping, PIN, Reference, Step, bare, elided,
};

/// What lends the parts of a result: a fake's handle, and the descriptor of its method.
pub(crate) type Lender<'a> = Option<(&'a TokenStream, &'a TokenStream)>;

pub(crate) fn mapped(
    names: &Names,
    mapping: &Mapping,
    value: TokenStream,
    lender: Lender,
) -> TokenStream {
    let inner = |mapping, value| mapped(names, mapping, value, lender);
    let (handle, descriptor) = lender.unzip();
    match mapping {
        Mapping::Same => value,
        Mapping::Inside(Container::Tuple, parts) => {
            let fields = (0..).map(syn::Index::from);
            let parts =
                tuple(parts.iter().zip(fields).map(|(part, at)| inner(part, quote!(it.#at))));
            quote!({ let it = #value; #parts })
        }
        Mapping::Inside(container, parts) => {
            let changed =
                parts.iter().zip(["map", "map_err"]).filter(|(it, _)| **it != Mapping::Same);
            changed.fold(value, |value, (part, map)| match (inner(part, quote!(it)), ident(map)) {
                (it, _) if *container == Container::Vec => {
                    quote!(#value.into_iter().map(|it| #it).collect::<Vec<_>>())
                }
                (it, map) => quote!(#value.#map(|it| #it)),
            })
        }
        Mapping::Lend { mutability, target, .. } => {
            let lend = if *mutability == Mutability::Shared {
                quote!(lend_part)
            } else {
                quote!(lend_part_mut)
            };
            let target = lent_target(names, target).map(|it| quote!(::<_, #it>));
            quote!(#handle.#lend #target(#descriptor, #value))
        }
        Mapping::ReturnSelf(reference) => {
            let this = match reference {
                Some(Mutability::Shared) => quote!(other.or(self)),
                Some(Mutability::Mutable) => quote!(other.or_mut(self)),
                None => quote!(self),
            };
            quote!({ let () = #value; #this })
        }
        Mapping::Unchecked => quote!(rt::unreached_from(#value)),
        Mapping::Unreachable => quote!(match #value {}),
        Mapping::Iterate { list, is_std } => match inner(list, value) {
            list if *is_std => quote!(#list.into_iter()),
            list => quote!(rt::items(#descriptor, #list)),
        },
        Mapping::Copy { owned, target } => {
            let (owned, table) = (
                names.ty(&elided(owned)),
                table_reference(names, &Reference::Shared(elided(target))),
            );
            quote!(rt::copy::<#owned, _>(#table, #value))
        }
        Mapping::Discard => quote!({ let _ = #value; }),
        Mapping::Infallible => quote!(std::convert::identity::<std::convert::Infallible>(#value)),
        Mapping::Collect(list) => {
            let iterate = names.std("std::iter::IntoIterator::into_iter");
            inner(list, quote!(#iterate(#value).collect::<Vec<_>>()))
        }
        Mapping::Recast(None) => quote!(rt::recast(&#value)),
        Mapping::Recast(Some(Mutability::Shared)) => quote!(rt::recast_ref(#value)),
        Mapping::Recast(Some(Mutability::Mutable)) => quote!(rt::recast_mut(#value)),
        Mapping::RecastPointer(pointer) => {
            let pointer = names.item(pointer);
            quote!(#pointer::new(rt::recast(&*#value)))
        }
        Mapping::ToReal(None) => quote!(#value.__into_real()),
        Mapping::ToReal(Some(Mutability::Shared)) => quote!(#value.__real()),
        Mapping::ToReal(Some(Mutability::Mutable)) => quote!(#value.__real_mut()),
        Mapping::ToDouble(double) => {
            let double = names.ty(double);
            quote!(<#double>::__around(#value))
        }
        Mapping::BackToSelf => quote!({ let it: *const _ = #value; self.1.expect_is(it); self }),
        Mapping::BackToSelfOr(other) => {
            let other = inner(other, quote!(it));
            quote!({ let it = #value; if self.1.is(it) { self } else { #other } })
        }
        Mapping::Reboxed(target) => call(quote!(Box::new), [inner(target, quote!((*#value)))]),
        Mapping::ToHolder { is_cloned: false } => quote!(#value.__holder()),
        Mapping::ToHolder { is_cloned: true } => quote!(Clone::clone(#value.__holder())),
        Mapping::ToSharedDouble(pointer, double) => {
            let (pointer, double) = (names.item(pointer), names.ty(double));
            quote!(#pointer::new(<#double>::__shared(#value)))
        }
        Mapping::ToBorrowedDouble { double, is_copy } => match names.ty(double) {
            double if *is_copy => quote!(&*Box::leak(Box::new(<#double>::__around(*#value)))),
            double => quote!(<#double>::__borrowed(#value)),
        },
        Mapping::Callback(callback) => super::callbacks::for_real_values(names, callback, value),
        Mapping::EachItem { item, is_boxed } => {
            let item = inner(item, quote!(it));
            let items = quote!(rt::map_items(#value, |it| #item));
            if *is_boxed { quote!(Box::new(#items) as _) } else { items }
        }
        Mapping::EachOfStream(_, item) => {
            let item = inner(item, quote!(it));
            quote!(MappedStream(Box::pin(#value), |it| #item))
        }
        Mapping::EitherStream { is_real: true } => quote!(EitherStream::Real(Box::pin(#value))),
        Mapping::EitherStream { is_real: false } => quote!(EitherStream::Fake(Box::new(#value))),
        Mapping::Rebuilt(of, fields) => {
            let values = fields.iter().map(|(field, mapping)| {
                let field = tokens(field);
                let value = inner(mapping, quote!(it.#field));
                quote!(#field: #value)
            });
            let of = names.item(of);
            quote!({ let it = #value; #of { #(#values),* } })
        }
        Mapping::Phantom => quote!(std::marker::PhantomData),
        Mapping::Inconvertible => quote!(rt::inconvertible(#value)),
        Mapping::ToPinned => {
            let pin = names.std(PIN);
            quote!(#pin::into_inner(#value).1.pinned())
        }
        Mapping::Referenced(mutability, target) => {
            let (mutability, target) = (mutable(*mutability), inner(target, quote!((*#value))));
            quote!(&#mutability #target)
        }
        Mapping::Relisted(item) => {
            let item = inner(item, quote!((*it)));
            quote!(&#value.iter().map(|it| #item).collect::<Vec<_>>())
        }
        Mapping::Either { is_real: true } => quote!(rt::Either::Real(#value)),
        Mapping::Either { is_real: false } => quote!(rt::Either::Fake(#value)),
        Mapping::RecastBehindReference(pointer) => {
            [quote!(&), inner(pointer, quote!(*#value))].into_iter().collect()
        }
        Mapping::RecastPinned(pointer) => {
            let pin = names.std(PIN);
            let pointer = inner(pointer, quote!(#pin::into_inner(#value)));
            quote!(#pin::new(#pointer))
        }
    }
}

/// A reference's target, if inference could go wrong: under `K: Borrow<Q>`, a `K` lends a `Q`.
pub(crate) fn lent_target(names: &Names, target: &Type) -> Option<TokenStream> {
    matches!(target, Type::Param(_) | Type::Projection(_)).then(|| names.ty(target))
}

/// An argument as an `rt::Value`.
pub(crate) fn erased(names: &Names, argument: &Argument) -> TokenStream {
    let value = converted_argument(names, argument, tokens(&argument.name));
    match &argument.erasure {
        Some(erasure)
            if !matches!(erasure.step, Step::Opaque { .. } | Step::TextOrType | Step::Text) =>
        {
            value_of(names, &erasure.ty, value)
        }
        _ => quote!(rt::value(#value)),
    }
}

/// What rules get for an argument, which is at the place `name`.
pub(crate) fn converted_argument(
    names: &Names,
    argument: &Argument,
    name: TokenStream,
) -> TokenStream {
    let Some(erasure) = &argument.erasure else { return name };
    match &erasure.step {
        Step::Opaque { is_debug: true } => quote!(rt::Opaque::debug(&#name)),
        Step::Opaque { is_debug: false } => quote!(rt::Opaque::of(&#name)),
        Step::TextOrType => quote!(rt::Opaque::text_or_type(&#name)),
        Step::Text => quote!(std::string::ToString::to_string(&#name)),
        Step::Borrow => quote!(&#name),
        Step::BorrowMut => quote!(&mut #name),
        Step::Reborrow(Mutability::Shared) => quote!(#name),
        Step::Reborrow(Mutability::Mutable) => quote!(&mut *#name),
        Step::View(of, method, mutability) => {
            let star = matches!(argument.declared.peeled(), Type::Ref(..)).then(|| quote!(*));
            let (of, method, mutability) = (names.trait_(of), ident(method), mutable(*mutability));
            quote!(#of::#method(&#mutability #star #name))
        }
        Step::Boxed => quote!(Box::new(#name)),
        Step::Pinned => quote!(Box::pin(#name)),
        Step::Awaiting(count) => {
            let values =
                commas((0..*count).map(|at| tokens(&format!("{}_{at}", bare(&argument.name)))));
            quote!(Box::new(move |#values| Box::pin(#name(#values))))
        }
        Step::Into => call(names.std("std::convert::Into::into"), [quote!(#name)]),
        step @ (Step::Iterate(each) | Step::Collect(each)) => {
            let iterate = names.std("std::iter::IntoIterator::into_iter");
            let each = match each {
                EachItem::AsItIs => None,
                EachItem::Into => Some(names.std("std::convert::Into::into")),
                EachItem::ToOwned => Some(quote!(|it| std::borrow::ToOwned::to_owned(it.as_ref()))),
            };
            let each = each.iter();
            let items = quote!(#iterate(#name) #(.map(#each))*);
            if let Step::Iterate(_) = step {
                quote!(Box::new(#items))
            } else {
                quote!(#items.collect::<Vec<_>>())
            }
        }
    }
}

pub(crate) fn call(
    function: TokenStream,
    arguments: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let arguments = commas(arguments);
    quote!(#function(#arguments))
}

/// `value` as an `rt::Value` of this type.
pub(crate) fn value_of(names: &Names, ty: &Type, value: TokenStream) -> TokenStream {
    let ty = names.ty(ty);
    quote!(rt::value::<#ty>(#value))
}

/// `&[..]`, as a `'static` even where its items have type parameters in them.
pub(crate) fn slice(is_generic: bool, items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let items = commas(items);
    if is_generic && !items.is_empty() { quote!(&const { [#items] }) } else { quote!(&[#items]) }
}

pub(crate) fn literal(
    names: &Names,
    literal: &Literal,
    values: impl IntoIterator<Item = TokenStream>,
) -> TokenStream {
    let (of, variant) = (names.item(&literal.of), literal.variant.iter().map(|it| ident(it)));
    let (head, values) = (quote!(#of #(::#variant)*), values.into_iter());
    if literal.fields.first().is_some_and(|it| it == "0") {
        return call(head, values);
    }
    let fields = literal.fields.iter().map(|it| ident(it));
    quote!(#head { #(#fields: #values),* })
}

pub(crate) fn constant(names: &Names, value: &Constant) -> TokenStream {
    let all = |values: &[Constant]| values.iter().map(|it| constant(names, it)).collect::<Vec<_>>();
    match value {
        Constant::Set(expression) => quote!(#expression),
        Constant::Zero(ty) => match ty.as_str() {
            "bool" => quote!(false),
            "char" => quote!('\0'),
            "str" => quote!(""),
            "f32" | "f64" => quote!(0.0),
            _ => quote!(0),
        },
        Constant::EmptySlice => quote!(&[]),
        Constant::Tuple(parts) => tuple(all(parts)),
        Constant::Array(item, length) => match (constant(names, item), tokens(length)) {
            (zero, length) if matches!(**item, Constant::Zero(_)) => quote!([#zero; #length]),
            (item, length) => quote!([const { #item }; #length]),
        },
        Constant::Ref(target) => [quote!(&), constant(names, target)].into_iter().collect(),
        Constant::Item(id) => names.item(id),
        Constant::Call(function, arguments) => call(names.item(function), all(arguments)),
        Constant::One(ty) => {
            let ty = names.ty(ty);
            quote!(<#ty>::new(1).unwrap())
        }
        Constant::Literal(own, fields) => literal(names, own, all(fields)),
    }
}
