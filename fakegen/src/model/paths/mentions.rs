//! The items that a crate's traits, types, impls and re-exports mention.
//!
//! `paths` lists thousands of std's items that nothing uses, too many to ask the compiler about.

use std::collections::HashSet;

use rustdoc_types::*;

/// With `in_functions`, also those that any function's signature does, as doubles need.
pub(super) fn mentioned(json: &Crate, in_functions: bool) -> HashSet<Id> {
    let mut found = Mentions { json, ids: HashSet::new(), uses: Uses::default() };
    for item in json.index.values().filter(|item| item.crate_id == 0) {
        found.item(item);
        found.members(&[item.id], |_| in_functions);
    }
    found.ids
}

/// How a crate uses traits, in any field, alias, impl or signature.
#[derive(Default)]
pub(in crate::model) struct Uses {
    /// Those that stand after a `dyn`.
    pub objects: HashSet<Id>,
    /// Each item with each named type that is one of its arguments.
    pub arguments: HashSet<(Id, Id)>,
}

pub(in crate::model) fn uses(json: &Crate) -> Uses {
    let mut found = Mentions { json, ids: HashSet::new(), uses: Uses::default() };
    for item in json.index.values().filter(|item| item.crate_id == 0) {
        match &item.inner {
            ItemEnum::Function(it) => {
                found.generics(&it.generics);
                found.signature(&it.sig);
            }
            ItemEnum::Static(it) => found.ty(&it.type_),
            _ => found.item(item),
        }
    }
    found.uses
}

struct Mentions<'a> {
    json: &'a Crate,
    ids: HashSet<Id>,
    uses: Uses,
}

impl Mentions<'_> {
    fn item(&mut self, item: &Item) {
        match &item.inner {
            ItemEnum::Use(it) => self.ids.extend(it.id),
            ItemEnum::Struct(Struct { generics, .. })
            | ItemEnum::Enum(Enum { generics, .. })
            | ItemEnum::Union(Union { generics, .. }) => self.generics(generics),
            ItemEnum::StructField(ty) => self.ty(ty),
            ItemEnum::TypeAlias(it) => {
                self.generics(&it.generics);
                self.ty(&it.type_);
            }
            ItemEnum::Trait(it) => {
                self.generics(&it.generics);
                self.bounds(&it.bounds);
                self.members(&it.items, |_| true);
            }
            ItemEnum::Impl(it) if !it.is_synthetic && it.blanket_impl.is_none() => {
                self.generics(&it.generics);
                self.ty(&it.for_);
                // Of what a derive implements, only the catalogue's traits matter. The rest are
                // unstable markers, and a search for their public paths would be in vain.
                if !item.attrs.contains(&Attribute::AutomaticallyDerived) {
                    it.trait_.iter().for_each(|of| self.path(of));
                } else if let Some(of) = &it.trait_ {
                    self.args(of.args.as_deref());
                }
                self.members(&it.items, |member| match &it.trait_ {
                    Some(_) => matches!(member.inner, ItemEnum::AssocType { .. }),
                    None => member.name.as_deref() == Some("new"),
                });
            }
            _ => {}
        }
    }

    fn members(&mut self, ids: &[Id], is_read: impl Fn(&Item) -> bool) {
        for member in ids.iter().filter_map(|id| self.json.index.get(id)).filter(|it| is_read(it)) {
            match &member.inner {
                ItemEnum::Function(it) => {
                    self.generics(&it.generics);
                    self.signature(&it.sig);
                }
                ItemEnum::AssocConst { type_, .. } => self.ty(type_),
                ItemEnum::AssocType { generics, bounds, type_, .. } => {
                    self.generics(generics);
                    self.bounds(bounds);
                    type_.iter().for_each(|ty| self.ty(ty));
                }
                _ => {}
            }
        }
    }

    fn signature(&mut self, signature: &FunctionSignature) {
        signature
            .inputs
            .iter()
            .map(|(_, ty)| ty)
            .chain(&signature.output)
            .for_each(|ty| self.ty(ty));
    }

    fn generics(&mut self, generics: &Generics) {
        for param in &generics.params {
            if let GenericParamDefKind::Type { bounds, default, .. } = &param.kind {
                self.bounds(bounds);
                default.iter().for_each(|ty| self.ty(ty));
            }
        }
        for predicate in &generics.where_predicates {
            if let WherePredicate::BoundPredicate { type_, bounds, .. } = predicate {
                self.ty(type_);
                self.bounds(bounds);
            }
        }
    }

    fn bounds(&mut self, bounds: &[GenericBound]) {
        for bound in bounds {
            if let GenericBound::TraitBound { trait_, .. } = bound {
                self.path(trait_);
            }
        }
    }

    fn ty(&mut self, ty: &Type) {
        match ty {
            Type::ResolvedPath(path) => self.path(path),
            Type::DynTrait(it) => {
                self.uses.objects.extend(it.traits.iter().map(|poly| poly.trait_.id));
                it.traits.iter().for_each(|poly| self.path(&poly.trait_));
            }
            Type::FunctionPointer(it) => self.signature(&it.sig),
            Type::Tuple(parts) => parts.iter().for_each(|part| self.ty(part)),
            Type::Slice(type_)
            | Type::Array { type_, .. }
            | Type::RawPointer { type_, .. }
            | Type::BorrowedRef { type_, .. } => self.ty(type_),
            Type::ImplTrait(bounds) => self.bounds(bounds),
            Type::QualifiedPath { args, self_type, trait_, .. } => {
                self.args(args.as_deref());
                self.ty(self_type);
                trait_.iter().for_each(|of| self.path(of));
            }
            Type::Generic(_) | Type::Primitive(_) | Type::Pat { .. } | Type::Infer => {}
        }
    }

    fn path(&mut self, path: &Path) {
        if let Some(GenericArgs::AngleBracketed { args, .. }) = path.args.as_deref() {
            self.uses.arguments.extend(args.iter().filter_map(|arg| match arg {
                GenericArg::Type(Type::ResolvedPath(argument)) => Some((path.id, argument.id)),
                _ => None,
            }));
        }
        self.ids.insert(path.id);
        self.args(path.args.as_deref());
    }

    fn args(&mut self, args: Option<&GenericArgs>) {
        match args {
            Some(GenericArgs::AngleBracketed { args, constraints }) => {
                for arg in args {
                    if let GenericArg::Type(ty) = arg {
                        self.ty(ty);
                    }
                }
                for constraint in constraints {
                    self.args(constraint.args.as_deref());
                    match &constraint.binding {
                        AssocItemConstraintKind::Equality(Term::Type(ty)) => self.ty(ty),
                        AssocItemConstraintKind::Equality(Term::Constant(_)) => {}
                        AssocItemConstraintKind::Constraint(bounds) => self.bounds(bounds),
                    }
                }
            }
            Some(GenericArgs::Parenthesized { inputs, output }) => {
                inputs.iter().chain(output).for_each(|ty| self.ty(ty));
            }
            _ => {}
        }
    }
}
