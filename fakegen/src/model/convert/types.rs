//! Types, paths and their arguments.

use rustdoc_types as json;

use super::Converter;
use super::generics::binder;
use crate::extract::{NEEDS_UPDATE, unreadable_part};
use crate::model::identifier::escaped;
use crate::model::*;

impl Converter<'_> {
    pub(super) fn ty(&self, ty: &json::Type) -> Type {
        let mutability = |is: &bool| if *is { Mutability::Mutable } else { Mutability::Shared };
        match ty {
            json::Type::ResolvedPath(path) => self.named(path),
            json::Type::DynTrait(object) => self.object(object),
            json::Type::Generic(name) if name == "Self" => Type::Implementor,
            json::Type::Generic(name) => Type::Param(name.clone()),
            json::Type::Primitive(name) if name == "never" || name == "!" => Type::Never,
            json::Type::Primitive(name) => match unreadable_part(name) {
                Some(what) => Type::Unwritable(what.into()),
                None => Type::Primitive(name.clone()),
            },
            json::Type::FunctionPointer(function) => Type::Function(Box::new(FunctionPointer {
                binder: binder(&function.generic_params),
                is_unsafe: function.header.is_unsafe,
                abi: abi(&function.header.abi),
                inputs: function.sig.inputs.iter().map(|(_, ty)| self.ty(ty)).collect(),
                is_variadic: function.sig.is_c_variadic,
                output: self.output(function.sig.output.as_ref()),
            })),
            json::Type::Tuple(parts) => Type::Tuple(parts.iter().map(|ty| self.ty(ty)).collect()),
            json::Type::Slice(inner) => Type::Slice(self.ty(inner).into()),
            json::Type::Array { type_, len } => match self.length(len) {
                Some(len) => Type::Array(self.ty(type_).into(), len),
                None => Type::Unwritable(format!("an array whose length is `{len}`")),
            },
            json::Type::Pat { .. } => Type::Unwritable("a pattern type".into()),
            json::Type::ImplTrait(bounds) => Type::Impl(self.bounds(bounds)),
            json::Type::Infer => Type::Unwritable("an inferred type".into()),
            json::Type::RawPointer { is_mutable, type_ } => {
                Type::Pointer(mutability(is_mutable), self.ty(type_).into())
            }
            json::Type::BorrowedRef { lifetime, is_mutable, type_ } => Type::Ref(
                lifetime.as_deref().map_or(Lifetime::Elided, Lifetime::from_name),
                mutability(is_mutable),
                self.ty(type_).into(),
            ),
            json::Type::QualifiedPath { name, args, self_type, trait_ } => {
                let of = trait_.as_ref().map(|of| match self.path(of) {
                    path if of.path.is_empty() => Path { args: vec![], bindings: vec![], ..path },
                    path => path,
                });
                let (base, args) = (self.ty(self_type), self.args(args.as_deref()).0);
                Type::Projection(Box::new(Projection { base, of, name: escaped(name), args }))
            }
        }
    }

    pub(super) fn output(&self, ty: Option<&json::Type>) -> Type {
        ty.map_or(Type::Tuple(Vec::new()), |ty| self.ty(ty))
    }

    fn named(&self, written: &json::Path) -> Type {
        let Some((id, kind)) = self.world.identify(self.library, written.id) else {
            let cause = match self.library.document.json.format_version {
                ..=json::FORMAT_VERSION => "which rustdoc left out".into(),
                newer => format!("which {NEEDS_UPDATE} (rustdoc has format {newer})"),
            };
            return Type::Unwritable(format!("`{}`, {cause}", written.path));
        };
        let (args, bindings) = self.args(written.args.as_deref());
        let path = Path { id, args, bindings };
        let is_alias = kind == json::ItemKind::TypeAlias;
        let ty = if is_alias { self.world.expanded(path) } else { Type::Named(path) };
        let scope = self.scope.get().filter(|_| self.library.origin == Origin::Subject);
        let swapped = |id| self.world.swapped_in(self.library.item(id)?, &written.path, &ty);
        scope.and_then(swapped).unwrap_or(ty)
    }

    fn object(&self, object: &json::DynTrait) -> Type {
        let traits = object.traits.iter().map(|poly| Bound::Trait {
            binder: binder(&poly.generic_params),
            path: self.path(&poly.trait_),
        });
        let lifetime = object.lifetime.as_deref().map(Lifetime::from_name).map(Bound::Outlives);
        self.world.catalogue.object(traits.chain(lifetime).collect())
    }

    /// The path of a trait. One that rustdoc left out gets an identity that nothing can import.
    pub(super) fn path(&self, path: &json::Path) -> Path {
        let unknown = || {
            let name = path.path.rsplit("::").next().unwrap_or_default();
            let path = format!("{}::{{unknown}}::{name}", self.library.name).into();
            ItemId { path, origin: self.library.origin }
        };
        let id = self.world.identify(self.library, path.id).map_or_else(unknown, |(id, _)| id);
        let (args, bindings) = self.args(path.args.as_deref());
        Path { id, args, bindings }
    }

    fn args(&self, args: Option<&json::GenericArgs>) -> (Vec<GenericArg>, Vec<Binding>) {
        match args {
            Some(json::GenericArgs::AngleBracketed { args, constraints }) => (
                args.iter().map(|arg| self.arg(arg)).collect(),
                constraints.iter().map(|constraint| self.binding(constraint)).collect(),
            ),
            Some(json::GenericArgs::Parenthesized { inputs, output }) => {
                let inputs = Type::Tuple(inputs.iter().map(|ty| self.ty(ty)).collect());
                let kind = BindingKind::Equals(self.output(output.as_ref()));
                let output = Binding { name: "Output".into(), args: Vec::new(), kind };
                (vec![GenericArg::Type(inputs)], vec![output])
            }
            Some(json::GenericArgs::ReturnTypeNotation) => {
                let notation = Type::Unwritable("return type notation".into());
                (vec![GenericArg::Type(notation)], Vec::new())
            }
            None => Default::default(),
        }
    }

    fn arg(&self, arg: &json::GenericArg) -> GenericArg {
        match arg {
            json::GenericArg::Lifetime(name) => GenericArg::Lifetime(Lifetime::from_name(name)),
            json::GenericArg::Type(json::Type::Generic(name)) if self.consts.contains(name) => {
                GenericArg::Const(name.clone())
            }
            json::GenericArg::Type(ty) => GenericArg::Type(self.ty(ty)),
            json::GenericArg::Const(constant) => {
                let written = self.const_argument(&constant.expr);
                let value = written.or_else(|| self.constant(&constant.expr));
                match value.or_else(|| constant.value.clone()) {
                    Some(value) => GenericArg::Const(value),
                    None => GenericArg::Type(Type::Unwritable(format!(
                        "the constant `{}`, whose value rustdoc does not give",
                        constant.expr
                    ))),
                }
            }
            json::GenericArg::Infer => GenericArg::Type(self.ty(&json::Type::Infer)),
        }
    }

    fn binding(&self, constraint: &json::AssocItemConstraint) -> Binding {
        use json::AssocItemConstraintKind::{Constraint, Equality};
        let kind = match &constraint.binding {
            Equality(json::Term::Type(ty)) => BindingKind::Equals(self.ty(ty)),
            Equality(json::Term::Constant(_)) => {
                BindingKind::Equals(Type::Unwritable("a bound on an associated const".into()))
            }
            Constraint(bounds) => BindingKind::Bounded(self.bounds(bounds)),
        };
        let args = self.args(constraint.args.as_deref()).0;
        Binding { name: escaped(&constraint.name), args, kind }
    }
}

pub(super) fn abi(abi: &json::Abi) -> Option<String> {
    let (name, unwind) = match abi {
        json::Abi::Rust => return None,
        json::Abi::C { unwind } => ("C", *unwind),
        json::Abi::Cdecl { unwind } => ("cdecl", *unwind),
        json::Abi::Stdcall { unwind } => ("stdcall", *unwind),
        json::Abi::Fastcall { unwind } => ("fastcall", *unwind),
        json::Abi::Aapcs { unwind } => ("aapcs", *unwind),
        json::Abi::Win64 { unwind } => ("win64", *unwind),
        json::Abi::SysV64 { unwind } => ("sysv64", *unwind),
        json::Abi::System { unwind } => ("system", *unwind),
        json::Abi::Other(name) => (name.trim_matches('"'), false),
    };
    Some(if unwind { format!("{name}-unwind") } else { name.into() })
}
