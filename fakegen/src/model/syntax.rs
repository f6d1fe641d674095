//! From types written as Rust source to ours: those of the settings and of the catalogue.

use quote::ToTokens;
use syn::{GenericArgument, PathArguments, PointerMutability, ReturnType, TypeParamBound};

use super::catalogue::Catalogue;
use super::identifier::bare;
use super::*;
use crate::Error;

const PRIMITIVES: &str =
    "bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// What the paths in a piece of source mean.
pub(super) trait Names {
    fn catalogue(&self) -> &Catalogue;

    fn id(&self, segments: &[String]) -> Result<ItemId, Error>;

    /// The type that a path names, expanded if it is an alias.
    fn named(&self, path: Path) -> Result<Type, Error>;
}

pub(super) struct Syntax<'a> {
    pub names: &'a dyn Names,
    /// The type parameters in scope.
    pub params: Vec<String>,
    /// The trait that declares the `Name` of a `Self::Name`.
    pub within: Option<ItemId>,
}

impl<'a> Syntax<'a> {
    pub fn new(names: &'a dyn Names) -> Self {
        Self { names, params: Vec::new(), within: None }
    }

    pub fn parse(&self, text: &str) -> Result<Type, Error> {
        self.ty(&syn::parse_str(text).map_err(|_| {
            Error::new(format!("`{text}` is not a Rust type"))
                .help("write it as in a signature, such as `Vec<crate::Invoice>`")
        })?)
    }

    pub fn ty(&self, ty: &syn::Type) -> Result<Type, Error> {
        let mutability = |is| if is { Mutability::Mutable } else { Mutability::Shared };
        Ok(match ty {
            syn::Type::Path(path) => self.path_type(path)?,
            syn::Type::Paren(inner) => self.ty(&inner.elem)?,
            syn::Type::Never(_) => Type::Never,
            syn::Type::Tuple(tuple) => Type::Tuple(self.types(tuple.elems.iter())?),
            syn::Type::Slice(slice) => Type::Slice(self.ty(&slice.elem)?.into()),
            syn::Type::Array(it) => Type::Array(self.ty(&it.elem)?.into(), literal(&it.len)?),
            syn::Type::Reference(it) => Type::Ref(
                it.lifetime.as_ref().map_or(Lifetime::Elided, lifetime),
                mutability(it.mutability.is_some()),
                self.ty(&it.elem)?.into(),
            ),
            syn::Type::Ptr(it) => Type::Pointer(
                mutability(matches!(it.mutability, PointerMutability::Mut(_))),
                self.ty(&it.elem)?.into(),
            ),
            syn::Type::FnPtr(it) => Type::Function(Box::new(FunctionPointer {
                binder: binder(it.lifetimes.as_ref()),
                is_unsafe: it.unsafety.is_some(),
                abi: it.abi.as_ref().map(|abi| abi.name.as_ref().map_or("C".into(), |n| n.value())),
                inputs: self.types(it.inputs.iter().map(|input| &input.ty))?,
                is_variadic: it.variadic.is_some(),
                output: self.output(&it.output)?,
            })),
            syn::Type::TraitObject(it) => self.names.catalogue().object(self.bounds(&it.bounds)?),
            other => return Err(unsupported(other, "write the type out in full")),
        })
    }

    fn types<'t>(&self, types: impl Iterator<Item = &'t syn::Type>) -> Result<Vec<Type>, Error> {
        types.map(|ty| self.ty(ty)).collect()
    }

    pub fn output(&self, output: &ReturnType) -> Result<Type, Error> {
        match output {
            ReturnType::Default => Ok(Type::Tuple(Vec::new())),
            ReturnType::Type(_, ty) => self.ty(ty),
        }
    }

    fn path_type(&self, written: &syn::TypePath) -> Result<Type, Error> {
        let segments: Vec<&syn::PathSegment> = written.path.segments.iter().collect();
        let words = words(&segments);
        let projection = |base, of, name: &String| {
            let projection = Projection { base, of, name: name.clone(), args: Vec::new() };
            Ok(Type::Projection(projection.into()))
        };
        match (&written.qself, words.as_slice()) {
            (Some(qself), [of @ .., name]) if !of.is_empty() && qself.position == of.len() => {
                projection(self.ty(&qself.ty)?, Some(self.segments(&segments[..of.len()])?), name)
            }
            (Some(_), _) => Err(unsupported(written, "write it as `<Type as Trait>::Name`")),
            (None, [word]) if word == "Self" => Ok(Type::Implementor),
            (None, [word, name]) if word == "Self" => {
                let of = self.within.clone().map(|id| Path { id, args: vec![], bindings: vec![] });
                projection(Type::Implementor, of, name)
            }
            (None, [word]) if self.params.contains(word) => Ok(Type::Param(word.clone())),
            (None, [word]) if PRIMITIVES.split(' ').any(|primitive| primitive == word) => {
                Ok(Type::Primitive(word.clone()))
            }
            (None, _) => self.names.named(self.segments(&segments)?),
        }
    }

    pub fn path(&self, path: &syn::Path) -> Result<Path, Error> {
        self.segments(&Vec::from_iter(&path.segments))
    }

    fn segments(&self, segments: &[&syn::PathSegment]) -> Result<Path, Error> {
        let (mut args, mut bindings) = (Vec::new(), Vec::new());
        let equals = |name, ty| Binding { name, args: Vec::new(), kind: BindingKind::Equals(ty) };
        match segments.last().map(|last| &last.arguments) {
            Some(PathArguments::Parenthesized(call)) => {
                let inputs = self.types(call.inputs.iter().map(|input| &input.ty))?;
                args.push(GenericArg::Type(Type::Tuple(inputs)));
                bindings.push(equals("Output".into(), self.output(&call.output)?));
            }
            Some(PathArguments::AngleBracketed(list)) => {
                for arg in &list.args {
                    match arg {
                        GenericArgument::Lifetime(it) => {
                            args.push(GenericArg::Lifetime(lifetime(it)))
                        }
                        GenericArgument::Type(it) => args.push(GenericArg::Type(self.ty(it)?)),
                        GenericArgument::Const(it) => args.push(GenericArg::Const(literal(it)?)),
                        GenericArgument::AssocType(it) => {
                            bindings.push(equals(it.ident.to_string(), self.ty(&it.ty)?));
                        }
                        other => return Err(unsupported(other, "write it as `Name = Type`")),
                    }
                }
            }
            _ => {}
        }
        Ok(Path { id: self.names.id(&words(segments))?, args, bindings })
    }

    pub fn bounds<'b>(
        &self,
        bounds: impl IntoIterator<Item = &'b TypeParamBound>,
    ) -> Result<Vec<Bound>, Error> {
        let bounds = bounds.into_iter().map(|bound| match bound {
            TypeParamBound::Trait(it) if it.maybe.is_some() => Ok(Bound::MaybeSized),
            TypeParamBound::Trait(it) => Ok(Bound::Trait {
                binder: binder(it.lifetimes.as_ref()),
                path: self.path(&it.path)?,
            }),
            TypeParamBound::Lifetime(it) => Ok(Bound::Outlives(lifetime(it))),
            other => Err(unsupported(other, "name a trait or a lifetime")),
        });
        bounds.collect()
    }
}

fn words(segments: &[&syn::PathSegment]) -> Vec<String> {
    segments.iter().map(|segment| bare(&segment.ident.to_string()).into()).collect()
}

fn lifetime(written: &syn::Lifetime) -> Lifetime {
    Lifetime::from_name(&written.to_string())
}

fn binder(written: Option<&syn::BoundLifetimes>) -> Vec<String> {
    let params = written.into_iter().flat_map(|binder| &binder.lifetimes);
    params.map(|param| param.to_token_stream().to_string()).collect()
}

fn literal(expression: &syn::Expr) -> Result<String, Error> {
    match expression {
        syn::Expr::Lit(it) => Ok(it.to_token_stream().to_string()),
        other => Err(unsupported(other, "write its value as a literal")),
    }
}

fn unsupported(tokens: &dyn ToTokens, fix: &str) -> Error {
    Error::new(format!("`{}` cannot be used in a type here", tokens.to_token_stream())).help(fix)
}
