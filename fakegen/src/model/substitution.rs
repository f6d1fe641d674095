//! Putting arguments in place of generic parameters.

use std::collections::BTreeMap;

use super::{Bound, Fold, GenericArg, Generics, Lifetime, ParamKind, Path, Type};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Substitution {
    pub self_type: Option<Type>,
    pub types: BTreeMap<String, Type>,
    /// By name, with the apostrophe.
    pub lifetimes: BTreeMap<String, Lifetime>,
    pub consts: BTreeMap<String, String>,
}

impl Substitution {
    /// Pairs parameters with arguments. One that is left out takes its default, or is elided.
    pub fn new(params: &Generics, args: &[GenericArg]) -> Self {
        let mut this = Self::default();
        let mut lifetimes = args.iter().filter_map(|arg| match arg {
            GenericArg::Lifetime(lifetime) => Some(lifetime.clone()),
            _ => None,
        });
        let mut others = args.iter().filter(|arg| !matches!(arg, GenericArg::Lifetime(_)));
        for param in &params.params {
            let name = param.name.clone();
            match &param.kind {
                ParamKind::Lifetime => {
                    this.lifetimes.insert(name, lifetimes.next().unwrap_or(Lifetime::Elided));
                }
                ParamKind::Type { default } => {
                    let ty = match others.next() {
                        Some(GenericArg::Type(ty)) => Some(ty.clone()),
                        _ => default.as_ref().map(|ty| ty.fold(&mut this)),
                    };
                    this.types.extend(ty.map(|ty| (name, ty)));
                }
                ParamKind::Const { default, .. } => {
                    let value = match others.next() {
                        Some(GenericArg::Const(value) | GenericArg::Type(Type::Param(value))) => {
                            Some(value.clone())
                        }
                        _ => default.as_ref().map(|value| this.constant(value)),
                    };
                    this.consts.extend(value.map(|value| (name, value)));
                }
            }
        }
        this
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it has an argument for the parameter of this name.
    pub fn has(&self, name: &str) -> bool {
        self.types.contains_key(name)
            || self.lifetimes.contains_key(name)
            || self.consts.contains_key(name)
    }
}

impl Fold for Substitution {
    fn ty(&mut self, ty: &Type) -> Option<Type> {
        match ty {
            Type::Implementor => self.self_type.clone(),
            Type::Param(name) => self.types.get(name).cloned(),
            _ => None,
        }
    }

    fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
        match lifetime {
            Lifetime::Named(name) => self.lifetimes.get(name).unwrap_or(lifetime).clone(),
            _ => lifetime.clone(),
        }
    }

    fn constant(&mut self, constant: &str) -> String {
        self.consts.get(constant).map_or(constant, String::as_str).into()
    }
}

/// The declaration of a type alias.
pub(super) struct Alias {
    pub generics: Generics,
    pub target: Type,
}

impl Alias {
    /// The alias as `path` uses it.
    pub fn applied(&self, path: Path) -> Type {
        // A binder in the target must not capture a lifetime of the arguments. In
        // `Callback<&str>`, which stands for `Box<dyn Fn(T)>`, the lifetime is not higher-ranked.
        let mut outer = OuterLifetimes(Vec::new());
        let arguments = Vec::from_iter(path.args.iter().map(|it| it.fold(&mut outer)));
        let target = self.target.fold(&mut RenameBinders(&outer.0));
        let target = target.fold(&mut Substitution::new(&self.generics, &arguments));
        let lifetimes = [(OUTER_ELIDED.into(), Lifetime::Elided)].into();
        let target = target.fold(&mut Substitution { lifetimes, ..Substitution::default() });
        Type::Alias(path, target.into())
    }
}

/// Stands for an elided lifetime in the arguments of an alias, until those are in their places.
const OUTER_ELIDED: &str = "'__elided";

/// A fold that gathers the names of lifetimes, and gives the elided ones a name.
struct OuterLifetimes(Vec<String>);

impl Fold for OuterLifetimes {
    fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
        match lifetime {
            Lifetime::Elided => return Lifetime::Named(OUTER_ELIDED.into()),
            Lifetime::Named(name) => self.0.push(name.clone()),
            Lifetime::Static | Lifetime::Erased => {}
        }
        lifetime.clone()
    }
}

/// A fold that renames each lifetime of a `for<..>` that has one of these names.
struct RenameBinders<'a>(&'a [String]);

impl RenameBinders<'_> {
    /// Renames them in `binder`, and returns what does the same to their uses.
    fn rename(&self, binder: &mut [String]) -> Substitution {
        let mut uses = Substitution::default();
        for name in binder.iter_mut().filter(|name| self.0.contains(name)) {
            let new = format!("'__bound_{}", &name[1..]);
            uses.lifetimes.insert(std::mem::replace(name, new.clone()), Lifetime::Named(new));
        }
        uses
    }
}

impl Fold for RenameBinders<'_> {
    fn ty(&mut self, ty: &Type) -> Option<Type> {
        let mut renamed = ty.clone();
        match &mut renamed {
            Type::Function(function) => {
                let mut uses = self.rename(&mut function.binder);
                for part in function.inputs.iter_mut().chain([&mut function.output]) {
                    *part = part.fold(&mut uses).fold(self);
                }
            }
            Type::Dyn(bounds) => {
                for bound in bounds {
                    if let Bound::Trait { binder, path } = bound {
                        *path = path.fold(&mut self.rename(binder)).fold(self);
                    }
                }
            }
            _ => return None,
        }
        Some(renamed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::GenericParam;
    use crate::model::catalogue::parse;

    #[test]
    fn a_default_may_mention_an_earlier_parameter() {
        let param = |name: &str, kind| GenericParam { name: name.into(), kind };
        let slice = Type::Slice(Type::Param("A".into()).into());
        let params = vec![
            param("'a", ParamKind::Lifetime),
            param("A", ParamKind::Type { default: None }),
            param("B", ParamKind::Type { default: Some(slice) }),
        ];
        let generics = Generics { params, predicates: Vec::new() };
        let filled = Substitution::new(&generics, &[GenericArg::Type(parse("u8"))]);
        assert_eq!(filled.types["B"], parse("[u8]"));
        assert_eq!(filled.lifetimes["'a"], Lifetime::Elided);
    }
}
