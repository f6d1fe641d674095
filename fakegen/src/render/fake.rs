//! What the template `fake.hbs` is given: the file of one fake.

use proc_macro2::TokenStream;
use quote::quote;

use super::variables::{FakeFile, FakeGenerics, Function, Impl, ImplHead, Item, Runner};
use super::{
    MethodCode, Names, Place, RealCall, Shared, angled, call_method, cfg_of, commas, constant,
    descriptor, descriptor_reference, double_data, ident, lifetimes_in, mutable, text, tokens,
    visibility, wrapping,
};
use crate::model::{
    AssocConst, AssocType, FakeId, ItemId, Origin, ParamKind, Path, Predicate, Substitution, Type,
};
use crate::plan::{
    AsyncTrait, Fake, INHERENT, Outline, Receiver, TraitImpl, bare, without_lifetimes,
};

pub(crate) fn fake_file(shared: &Shared, id: FakeId) -> FakeFile {
    let placed = &shared.plan.layout.fakes[&id];
    let fake = &*placed.fake;
    let outline = &fake.outline;
    let own_type = |name: &str, origin| {
        let id = ItemId { path: name.into(), origin };
        Type::Named(Path { id, args: outline.arguments(), bindings: Vec::new() })
    };

    let params = fake.methods.iter().flat_map(|it| &it.signature.method.generics.params);
    let params = params
        .chain(fake.impls.iter().flat_map(|it| &it.types).flat_map(|it| &it.0.generics.params));
    let arguments = fake.methods.iter().flat_map(|it| &it.signature.arguments).map(|it| &it.name);
    let own = [&placed.name, &placed.calls, &placed.statics].into_iter().chain(&placed.alias);
    let mut taken = outline.taken.clone();
    let real = fake.wrapping.iter().flat_map(|it| [&it.real, &it.typed_trait]);
    let passed = fake.passed_on().iter().flat_map(|it| {
        let own = it.methods.iter().flat_map(|it| &it.method.generics.params);
        it.generics.params.iter().chain(own)
    });
    params
        .chain(passed)
        .map(|it| &it.name)
        .chain(arguments)
        .chain(own)
        .chain(real)
        .for_each(|it| taken.reserve(it));
    let runners: Vec<_> =
        fake.runners.groups.iter().map(|_| taken.take("ProvidedBodies")).collect();
    let constants =
        fake.methods.iter().map(|it| taken.take(&bare(&it.signature.alias).to_uppercase()));
    let constants: Vec<_> = constants.collect();
    let names = Names::new(shared, Place::Fake(id), taken.into_names());

    let methods = fake.methods.iter().zip(&constants).enumerate();
    let methods = methods.map(|(at, (method, constant))| MethodCode {
        forward: fake.wrapping.iter().flat_map(|it| &it.forwards).find(|it| it.method == at),
        names: in_impl(&names, fake, method.signature.member).under(method.signature.cfgs()),
        descriptor: descriptor_reference(constant, fake, method),
        is_unexpanded: method.as_async_fn.is_some()
            && async_trait(shared, fake, method.signature.member).is_some(),
        method,
        fake,
    });
    let methods: Vec<_> = methods.collect();
    let crossing = |at: usize| fake.runners.crossings.get(at)?.as_ref();
    let runner_types: Vec<_> = runners.iter().map(|it| own_type(it, Origin::Runner)).collect();
    let own_type = own_type(&placed.name, Origin::Fake(id));

    // The user's types are all named here, and so have first pick of the short names.
    let function = |at: usize, code: &MethodCode| {
        let arguments = &code.method.signature.arguments;
        let is_mut = |at: usize| {
            arguments[at].erasure.as_ref().is_some_and(|it| it.needs_mut(&arguments[at].declared))
        };
        let real = fake.double.as_ref().map(|doubling| RealCall {
            code,
            double: &doubling.double,
            way: &doubling.ways[at],
        });
        let is_never_real = real.as_ref().is_some_and(|real| real.way.is_never_real);
        let name = bare(&code.method.signature.method.name);
        let guard = is_never_real.then(|| quote!(rt::require_statics::<Self>(#name);));
        // The real function is then not named, so the library that has it need not be linked.
        let real = real.filter(|real| !is_never_real || real.way.either.is_some());
        let body = code.body(crossing(at), &runner_types, real);
        function_data(code, code.head(is_mut), quote!(#guard #body))
    };
    let double = fake.double.as_ref().map(|doubling| {
        double_data(&names, (placed, doubling), &methods, |at| function(at, &methods[at]))
    });
    let own_impls = impls(&names, fake, &methods, |at, code| Some(function(at, code)));
    let runners = runners.iter().zip(&fake.runners.groups).map(|(name, group)| {
        let impls = impls(&names, fake, &methods, |at, code| {
            let crossing = crossing(at).filter(|_| !group.contains(&at))?;
            Some(function_data(code, code.head(|_| false), code.passing_back(&own_type, crossing)))
        });
        let shown = group
            .iter()
            .take(4)
            .map(|at| format!("`{}`", bare(&fake.methods[*at].signature.alias)));
        let more =
            if group.len() > 4 { format!(" and {} more", group.len() - 4) } else { String::new() };
        Runner { name: name.clone(), keeps: shown.collect::<Vec<_>>().join(", ") + &more, impls }
    });
    let runners: Vec<_> = runners.collect();
    let (generics, defaults) = generics(&names, fake);
    let descriptors = methods.iter().zip(&constants).zip(&shared.plan.types.fakes[&id].item);
    let descriptors: Vec<_> =
        descriptors.map(|((code, name), types)| descriptor(code, name, &own_type, types)).collect();
    let calls = |are_static: bool| -> Vec<_> {
        let own = methods
            .iter()
            .filter(|_| fake.double.is_none())
            .filter(|it| (it.method.signature.receiver == Receiver::None) == are_static);
        own.map(call_method).collect()
    };
    let levels = if shared.has_old_templates { placed.modules.len() + 1 } else { 1 };
    FakeFile {
        support: "super::".repeat(levels) + &shared.plan.layout.support,
        label: placed.label.clone(),
        name: placed.name.clone(),
        alias: placed.alias.clone(),
        calls_name: placed.calls.clone(),
        statics_name: placed.statics.clone(),
        visibility: visibility(placed),
        is_copy: outline.family.is_copy,
        has_unsafe: fake.impls.iter().any(|it| it.is_unsafe) || has_unsafe_method(fake),
        generics,
        defaults,
        bounded: head(&names, outline, &without_lifetimes(&fake.predicates), &quote!()),
        wrapping: fake.wrapping.as_ref().map(|it| wrapping(&names, fake, it, &methods)),
        impls: own_impls,
        methods: descriptors,
        twins: runners.clone(),
        runners,
        calls: calls(false),
        statics: calls(true),
        double,
        // This is last, because writing any of the code above may add an import.
        imports: names.imports(),
    }
}

fn function_data(code: &MethodCode, head: TokenStream, body: TokenStream) -> Function {
    let cfg = cfg_of(code.method.signature.cfgs());
    Function { cfg, signature: text(head), body: text(body) }
}

fn has_unsafe_method(fake: &Fake) -> bool {
    let guarded = fake.double.iter().flat_map(|doubling| &doubling.guarded);
    let passed = fake.passed_on().iter().flat_map(|it| &it.methods).chain(guarded);
    let faked = fake.methods.iter().map(|it| &it.signature.method);
    faked.chain(passed.map(|it| &it.method)).any(|it| it.is_unsafe)
}

/// In an impl for `&Fake`, `Self` is the reference, so the fake goes by its name.
fn in_impl<'a>(names: &Names<'a>, fake: &Fake, member: usize) -> Names<'a> {
    let mut names = names.clone();
    if let (Some(_), Place::Fake(id)) =
        (&fake.outline.family.members[member].reference, names.place)
    {
        let path = names.shared.plan.layout.fakes[&id].name.as_str().into();
        let id = ItemId { path, origin: Origin::Fake(id) };
        let args = fake.outline.arguments();
        names.implementor = Some(Type::Named(Path { id, args, bindings: Vec::new() }));
    }
    names
}

/// The `#[async_trait]` of a member's impl. A template of format 1 has no place for it.
fn async_trait<'a>(shared: &Shared, fake: &'a Fake, member: usize) -> Option<&'a AsyncTrait> {
    fake.impls[member].async_trait.as_ref().filter(|_| !shared.has_old_templates)
}

/// The head of an impl of the trait `of`, which declares the lifetimes that it uses.
fn head(names: &Names, outline: &Outline, predicates: &[Predicate], of: &TokenStream) -> ImplHead {
    let predicates = names.predicates(predicates);
    let (params, arguments) =
        (names.params(&outline.params), names.arguments(&outline.arguments()));
    let lifetimes = lifetimes_in(&outline.lifetimes, quote!(#of #predicates #arguments));
    ImplHead {
        params: text(quote!(#lifetimes #params)),
        arguments: text(arguments),
        predicates: text(predicates),
    }
}

/// The impls of a fake or of a runner. `function` gives the code of those methods that it has.
fn impls(
    names: &Names,
    fake: &Fake,
    methods: &[MethodCode],
    function: impl Fn(usize, &MethodCode) -> Option<Function>,
) -> Vec<Impl> {
    // The trait that stands for a doubled struct is not written as one.
    let written =
        fake.impls.iter().enumerate().filter(|it| fake.double.is_none() || it.0 != INHERENT);
    let impls = written.map(|(member, it)| {
        let names = &in_impl(names, fake, member);
        let of = names.bound(&it.of);
        let reference = match &fake.outline.family.members[member].reference {
            Some(Type::Ref(lifetime, mutability, _)) => {
                let (lifetime, mutability) = (tokens(lifetime.name()), mutable(*mutability));
                quote!(&#lifetime #mutability)
            }
            _ => quote!(),
        };
        let own = methods.iter().enumerate().filter(|(_, it)| it.method.signature.member == member);
        let functions = own.filter_map(|(at, code)| function(at, code));
        let attribute =
            async_trait(names.shared, fake, member).map(|AsyncTrait { home, is_send }| {
                let name = names.import("async_trait", &[home.clone(), "async_trait".into()]);
                text(if *is_send { name } else { quote!(#name(?Send)) })
            });
        Impl {
            attribute,
            is_unsafe: it.is_unsafe,
            head: head(names, &fake.outline, &fake.predicates, &quote!(#of #reference)),
            reference: text(reference),
            r#trait: text(of),
            items: items(names, it),
            functions: functions.collect(),
        }
    });
    impls.collect()
}

/// Associated types and consts.
fn items(names: &Names, it: &TraitImpl) -> Vec<Item> {
    let types = it.types.iter().map(|(AssocType { name, cfgs, generics, .. }, value)| {
        let names = names.under(cfgs);
        let (name, params) = (ident(name), angled(names.params(&generics.params)));
        let (value, clause) = (names.ty(value), names.where_clause(generics));
        (cfgs, quote!(type #name #params = #value #clause;))
    });
    let consts = it.consts.iter().map(|(AssocConst { name, cfgs, ty, .. }, value)| {
        let names = names.under(cfgs);
        // The compiler evaluates this only where the constant is used.
        let missing =
            format!("fakegen has no value for `{name}`: give one in the trait's `consts` setting");
        let value =
            value.as_ref().map_or(quote!(::core::panic!(#missing)), |it| constant(&names, it));
        let (name, ty) = (ident(name), names.ty(ty));
        (cfgs, quote!(const #name: #ty = #value;))
    });
    types
        .chain(consts)
        .map(|(cfgs, code)| Item { cfg: cfg_of(cfgs), code: code.to_string() })
        .collect()
}

/// The fake's parameters, and the head of the impl in which they have their defaults.
fn generics(names: &Names, fake: &Fake) -> (FakeGenerics, ImplHead) {
    let (mut declared, mut params, mut open, mut markers, mut chosen) =
        (vec![], vec![], vec![], vec![], vec![]);
    let mut known = Substitution::default();
    for (param, default) in fake.outline.params.iter().zip(&fake.defaults) {
        let (mut code, itself) = (names.params([param]), Type::Param(param.name.clone()));
        if let ParamKind::Type { .. } = param.kind {
            markers.push(quote!(*const #code));
            let is_sized = names.world.is_sized(&itself, &fake.predicates);
            code.extend(if is_sized { quote!(: 'static) } else { quote!(: ?Sized + 'static) });
        }
        let written = default.iter().map(|it| names.ty(it));
        declared.push(quote!(#code #(= #written)*));
        let value = default.as_ref().unwrap_or(&itself).fold(&mut known);
        chosen.push(names.ty(&value));
        known.types.insert(param.name.clone(), value);
        open.extend(default.is_none().then(|| code.clone()));
        params.push(code);
    }
    let generics = FakeGenerics {
        declared: text(commas(declared)),
        params: text(commas(params)),
        arguments: text(names.arguments(&fake.outline.arguments())),
        marker: text(quote!(fn(#(#markers),*))),
    };
    (
        generics,
        ImplHead {
            params: text(commas(open)),
            arguments: text(commas(chosen)),
            predicates: String::new(),
        },
    )
}
