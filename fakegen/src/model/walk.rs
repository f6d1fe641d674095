//! Searching and rewriting types, wherever they stand.

use super::*;

/// A rewriting of types, lifetimes and constants.
pub(crate) trait Fold {
    /// `Some` replaces the type, without descending into it.
    fn ty(&mut self, _ty: &Type) -> Option<Type> {
        None
    }

    /// Not called for a higher-ranked lifetime.
    fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
        lifetime.clone()
    }

    fn constant(&mut self, constant: &str) -> String {
        constant.into()
    }

    /// Is told the lifetimes of each `for<..>`, which it cannot replace.
    fn binder(&mut self, _lifetimes: &[String]) {}
}

impl Type {
    /// What it stands for, through any aliases.
    pub fn peeled(&self) -> &Type {
        match self {
            Type::Alias(_, target) => target.peeled(),
            other => other,
        }
    }

    pub fn is_unit(&self) -> bool {
        matches!(self.peeled(), Type::Tuple(parts) if parts.is_empty())
    }

    /// Whether it or any type inside it passes. Of an alias, only the target is tried.
    pub fn any(&self, test: &mut dyn FnMut(&Type) -> bool) -> bool {
        let ty = self.peeled();
        test(ty)
            || match ty {
                Type::Named(path) => in_path(path, test),
                Type::Tuple(parts) => parts.iter().any(|part| part.any(test)),
                Type::Slice(inner)
                | Type::Array(inner, _)
                | Type::Ref(_, _, inner)
                | Type::Pointer(_, inner) => inner.any(test),
                Type::Function(f) => f.inputs.iter().chain([&f.output]).any(|ty| ty.any(test)),
                Type::Dyn(bounds) | Type::Impl(bounds) => in_bounds(bounds, test),
                Type::Projection(projection) => {
                    projection.base.any(test)
                        || projection.of.as_ref().is_some_and(|of| in_path(of, test))
                        || in_args(&projection.args, test)
                }
                _ => false,
            }
    }
}

fn in_path(path: &Path, test: &mut dyn FnMut(&Type) -> bool) -> bool {
    in_args(&path.args, test)
        || path.bindings.iter().any(|binding| {
            in_args(&binding.args, test)
                || match &binding.kind {
                    BindingKind::Equals(ty) => ty.any(test),
                    BindingKind::Bounded(bounds) => in_bounds(bounds, test),
                }
        })
}

fn in_args(args: &[GenericArg], test: &mut dyn FnMut(&Type) -> bool) -> bool {
    args.iter().any(|arg| matches!(arg, GenericArg::Type(ty) if ty.any(test)))
}

fn in_bounds(bounds: &[Bound], test: &mut dyn FnMut(&Type) -> bool) -> bool {
    bounds.iter().any(|bound| matches!(bound, Bound::Trait { path, .. } if in_path(path, test)))
}

/// Keeps the lifetimes that a binder owns from the fold around it.
struct Under<'a> {
    outer: &'a mut dyn Fold,
    binder: &'a [String],
    binds_elided: bool,
}

impl<'a> Under<'a> {
    fn new(outer: &'a mut dyn Fold, binder: &'a [String], binds_elided: bool) -> Self {
        outer.binder(binder);
        Self { outer, binder, binds_elided }
    }
}

impl Fold for Under<'_> {
    fn ty(&mut self, ty: &Type) -> Option<Type> {
        self.outer.ty(ty)
    }

    fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
        match lifetime {
            Lifetime::Elided if self.binds_elided => Lifetime::Elided,
            Lifetime::Named(name) if self.binder.contains(name) => lifetime.clone(),
            _ => match self.outer.lifetime(lifetime) {
                // Here a lifetime that is left out is not inferred: the binder would take it.
                Lifetime::Elided if self.binds_elided => Lifetime::Erased,
                folded => folded,
            },
        }
    }

    fn constant(&mut self, constant: &str) -> String {
        self.outer.constant(constant)
    }

    fn binder(&mut self, lifetimes: &[String]) {
        self.outer.binder(lifetimes);
    }
}

fn each<T>(parts: &[T], f: &mut dyn Fold, fold: fn(&T, &mut dyn Fold) -> T) -> Vec<T> {
    parts.iter().map(|part| fold(part, f)).collect()
}

impl Type {
    pub fn fold(&self, f: &mut dyn Fold) -> Self {
        if let Some(replacement) = f.ty(self) {
            return replacement;
        }
        match self {
            Type::Named(path) => Type::Named(path.fold(f)),
            Type::Alias(path, target) => Type::Alias(path.fold(f), target.fold(f).into()),
            Type::Tuple(parts) => Type::Tuple(each(parts, f, Type::fold)),
            Type::Slice(inner) => Type::Slice(inner.fold(f).into()),
            Type::Array(inner, len) => Type::Array(inner.fold(f).into(), f.constant(len)),
            Type::Ref(lifetime, mutability, inner) => {
                Type::Ref(f.lifetime(lifetime), *mutability, inner.fold(f).into())
            }
            Type::Pointer(mutability, inner) => Type::Pointer(*mutability, inner.fold(f).into()),
            Type::Function(function) => {
                let f = &mut Under::new(f, &function.binder, true);
                Type::Function(Box::new(FunctionPointer {
                    inputs: each(&function.inputs, f, Type::fold),
                    output: function.output.fold(f),
                    binder: function.binder.clone(),
                    abi: function.abi.clone(),
                    ..**function
                }))
            }
            Type::Dyn(bounds) => Type::Dyn(each(bounds, f, Bound::fold)),
            Type::Impl(bounds) => Type::Impl(each(bounds, f, Bound::fold)),
            Type::Projection(projection) => Type::Projection(Box::new(Projection {
                base: projection.base.fold(f),
                of: projection.of.as_ref().map(|of| of.fold(f)),
                name: projection.name.clone(),
                args: each(&projection.args, f, GenericArg::fold),
            })),
            Type::Primitive(_)
            | Type::Never
            | Type::Implementor
            | Type::Param(_)
            | Type::Unwritable(_) => self.clone(),
        }
    }
}

impl Path {
    pub fn fold(&self, f: &mut dyn Fold) -> Self {
        let name = self.id.std_path().and_then(|path| path.strip_prefix("std::ops::"));
        let name = name.map(|name| name.trim_start_matches("Async"));
        let binds_elided = matches!(name, Some("Fn" | "FnMut" | "FnOnce"));
        let f = &mut Under::new(f, &[], binds_elided);
        Path {
            id: self.id.clone(),
            args: each(&self.args, f, GenericArg::fold),
            bindings: each(&self.bindings, f, |binding, f| Binding {
                name: binding.name.clone(),
                args: each(&binding.args, f, GenericArg::fold),
                kind: match &binding.kind {
                    BindingKind::Equals(ty) => BindingKind::Equals(ty.fold(f)),
                    BindingKind::Bounded(all) => BindingKind::Bounded(each(all, f, Bound::fold)),
                },
            }),
        }
    }
}

impl GenericArg {
    pub fn fold(&self, f: &mut dyn Fold) -> Self {
        match self {
            GenericArg::Lifetime(lifetime) => GenericArg::Lifetime(f.lifetime(lifetime)),
            GenericArg::Type(ty) => GenericArg::Type(ty.fold(f)),
            GenericArg::Const(constant) => GenericArg::Const(f.constant(constant)),
        }
    }
}

impl Bound {
    pub fn fold(&self, f: &mut dyn Fold) -> Self {
        match self {
            Bound::Trait { binder, path } => Bound::Trait {
                binder: binder.clone(),
                path: path.fold(&mut Under::new(f, binder, false)),
            },
            Bound::MaybeSized => Bound::MaybeSized,
            Bound::Outlives(lifetime) => Bound::Outlives(f.lifetime(lifetime)),
            Bound::Captures(names) => {
                Bound::Captures(names.iter().filter_map(|name| captured(name, f)).collect())
            }
        }
    }
}

/// `use<..>` lists only parameters, so one that becomes anything else drops out.
fn captured(name: &str, f: &mut dyn Fold) -> Option<String> {
    if name.starts_with('\'') {
        return match f.lifetime(&Lifetime::from_name(name)) {
            Lifetime::Named(name) => Some(name),
            Lifetime::Elided => Some("'_".into()),
            Lifetime::Static | Lifetime::Erased => None,
        };
    }
    match f.ty(&if name == "Self" { Type::Implementor } else { Type::Param(name.into()) }) {
        None => Some(name.into()),
        Some(Type::Param(name)) => Some(name),
        Some(Type::Implementor) => Some("Self".into()),
        Some(_) => None,
    }
}

impl Lifetime {
    pub(super) fn from_name(name: &str) -> Self {
        match name {
            "'static" => Lifetime::Static,
            "'_" => Lifetime::Elided,
            _ => Lifetime::Named(name.into()),
        }
    }
}

impl Predicate {
    pub fn fold(&self, f: &mut dyn Fold) -> Self {
        match self {
            Predicate::Type { binder, subject, bounds } => {
                let f = &mut Under::new(f, binder, false);
                Predicate::Type {
                    binder: binder.clone(),
                    subject: subject.fold(f),
                    bounds: each(bounds, f, Bound::fold),
                }
            }
            Predicate::Lifetime { subject, outlives } => Predicate::Lifetime {
                subject: f.lifetime(subject),
                outlives: outlives.iter().map(|lifetime| f.lifetime(lifetime)).collect(),
            },
        }
    }
}

impl Generics {
    /// Folds defaults and predicates. The parameters keep their names.
    pub fn fold(&self, f: &mut dyn Fold) -> Self {
        let params = each(&self.params, f, |param, f| GenericParam {
            name: param.name.clone(),
            kind: match &param.kind {
                ParamKind::Lifetime => ParamKind::Lifetime,
                ParamKind::Type { default } => {
                    ParamKind::Type { default: default.as_ref().map(|ty| ty.fold(f)) }
                }
                ParamKind::Const { ty, default } => ParamKind::Const {
                    ty: ty.fold(f),
                    default: default.as_ref().map(|constant| f.constant(constant)),
                },
            },
        });
        Generics { params, predicates: each(&self.predicates, f, Predicate::fold) }
    }
}

impl Method {
    pub fn fold(&self, f: &mut dyn Fold) -> Self {
        Method {
            generics: self.generics.fold(f),
            receiver: self.receiver.as_ref().map(|ty| ty.fold(f)),
            params: each(&self.params, f, |p, f| Param { name: p.name.clone(), ty: p.ty.fold(f) }),
            output: self.output.fold(f),
            name: self.name.clone(),
            cfgs: self.cfgs.clone(),
            abi: self.abi.clone(),
            body: self.body.clone(),
            docs: self.docs.clone(),
            ..*self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::catalogue::parse;

    struct MakeStatic;

    impl Fold for MakeStatic {
        fn lifetime(&mut self, _: &Lifetime) -> Lifetime {
            Lifetime::Static
        }
    }

    #[test]
    fn higher_ranked_lifetimes_are_not_folded() {
        let before = parse("(&u8, fn(&u8, &'a u8), &dyn for<'b> Fn(&'b u8, &'a u8) -> &u8)");
        let after = "(&'static u8, fn(&u8, &'static u8), \
            &'static dyn for<'b> Fn(&'b u8, &'static u8) -> &u8)";
        assert_eq!(before.fold(&mut MakeStatic), parse(after));
    }

    #[test]
    fn a_search_reaches_bindings_and_alias_targets() {
        let ty = parse("Box<dyn Iterator<Item = std::io::Result<u8>>>");
        assert!(ty.any(&mut |inner| *inner == parse("std::io::Error")));
        assert!(!ty.any(&mut |inner| matches!(inner, Type::Alias(..))));
    }
}
