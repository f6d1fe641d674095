//! Matches the pattern of an impl against a type. Lifetimes play no part.

use std::collections::BTreeMap;

use crate::model::{Bound, GenericArg, Generics, ParamKind, Path, Substitution, Type};
use crate::plan::traits;

/// Finds values for an impl's parameters.
pub(crate) struct Unifier {
    variables: Vec<String>,
    pub found: Substitution,
}

impl Unifier {
    pub fn new(generics: &Generics) -> Self {
        let params = generics.params.iter().filter(|param| param.kind != ParamKind::Lifetime);
        Self {
            variables: params.map(|param| param.name.clone()).collect(),
            found: Substitution::default(),
        }
    }

    /// Whether every parameter in `pattern` has a value.
    pub fn knows(&self, pattern: &Type) -> bool {
        let is_known = |name: &String| {
            self.found.types.contains_key(name) || self.found.consts.contains_key(name)
        };
        pattern.params().iter().all(|name| !self.variables.contains(name) || is_known(name))
    }

    pub fn ty(&mut self, pattern: &Type, ty: &Type) -> bool {
        match (pattern.peeled(), ty.peeled()) {
            (Type::Param(name), _) if self.variables.contains(name) => {
                let known = self.found.types.entry(name.clone()).or_insert_with(|| ty.clone());
                known.expanded().with_static_lifetimes() == ty.expanded().with_static_lifetimes()
            }
            (Type::Named(a), Type::Named(b)) => self.path(a, b),
            (Type::Tuple(a), Type::Tuple(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.ty(a, b))
            }
            (Type::Slice(a), Type::Slice(b)) => self.ty(a, b),
            (Type::Array(a, n), Type::Array(b, m)) => self.ty(a, b) && self.constant(n, m),
            (Type::Ref(_, m, a), Type::Ref(_, n, b))
            | (Type::Pointer(m, a), Type::Pointer(n, b)) => m == n && self.ty(a, b),
            (Type::Dyn(a), Type::Dyn(b)) => {
                let (a, b) = (sorted_traits(a), sorted_traits(b));
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.path(a, b))
            }
            (a, b) => a.with_static_lifetimes() == b.with_static_lifetimes(),
        }
    }

    /// Arguments that only one side writes are defaults, and are taken to agree.
    pub fn path(&mut self, pattern: &Path, path: &Path) -> bool {
        pattern.id == path.id
            && without_lifetimes(pattern).zip(without_lifetimes(path)).all(|pair| match pair {
                (GenericArg::Type(a), GenericArg::Type(b)) => self.ty(a, b),
                (GenericArg::Const(a), GenericArg::Const(b) | GenericArg::Type(Type::Param(b))) => {
                    self.constant(a, b)
                }
                _ => false,
            })
    }

    fn constant(&mut self, pattern: &String, value: &str) -> bool {
        match self.variables.contains(pattern) {
            true => {
                self.found.consts.entry(pattern.clone()).or_insert_with(|| value.into()) == value
            }
            false => pattern == value,
        }
    }
}

fn without_lifetimes(path: &Path) -> impl Iterator<Item = &GenericArg> {
    path.args.iter().filter(|arg| !matches!(arg, GenericArg::Lifetime(_)))
}

fn sorted_traits(bounds: &[Bound]) -> Vec<&Path> {
    let mut paths: Vec<_> = traits(bounds).collect();
    paths.sort();
    paths
}

/// Whether two uses of a trait could be the same for some values of the parameters in both.
pub(crate) fn may_overlap(a: &Path, b: &Path) -> bool {
    paths_meet(a, b, &mut BTreeMap::new())
}

fn paths_meet(a: &Path, b: &Path, known: &mut BTreeMap<String, Type>) -> bool {
    let is_literal = |value: &String| value.starts_with(|c: char| c.is_ascii_digit());
    a.id == b.id
        && without_lifetimes(a).zip(without_lifetimes(b)).all(|pair| match pair {
            (GenericArg::Type(a), GenericArg::Type(b)) => meet(a, b, known),
            (GenericArg::Const(a), GenericArg::Const(b)) => {
                a == b || !is_literal(a) || !is_literal(b)
            }
            _ => true,
        })
}

fn meet(a: &Type, b: &Type, known: &mut BTreeMap<String, Type>) -> bool {
    let resolved = |ty: &Type, known: &BTreeMap<String, Type>| {
        ty.fold(&mut Substitution { types: known.clone(), ..Substitution::default() })
    };
    let (a, b) = (resolved(a, known), resolved(b, known));
    match (a.peeled(), b.peeled()) {
        (a, b) if a == b => true,
        // A parameter cannot be a type that contains it, as the fake does.
        (Type::Param(name), other) | (other, Type::Param(name)) => {
            let is_finite = !other.mentions(name) && !other.mentions_self();
            if is_finite {
                known.insert(name.clone(), other.clone());
            }
            is_finite || matches!(other, Type::Projection(_))
        }
        (Type::Projection(_), _) | (_, Type::Projection(_)) => true,
        (Type::Named(a), Type::Named(b)) => paths_meet(a, b, known),
        (Type::Tuple(a), Type::Tuple(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| meet(a, b, known))
        }
        (Type::Slice(a), Type::Slice(b)) | (Type::Array(a, _), Type::Array(b, _)) => {
            meet(a, b, known)
        }
        (Type::Ref(_, m, a), Type::Ref(_, n, b)) | (Type::Pointer(m, a), Type::Pointer(n, b)) => {
            m == n && meet(a, b, known)
        }
        (Type::Dyn(_), Type::Dyn(_)) | (Type::Function(_), Type::Function(_)) => true,
        _ => false,
    }
}
