//! Questions about the shape of a type or a bound that need nothing but the type.

use crate::model::*;

pub(super) const OPTION: &str = "std::option::Option";
pub(super) const RESULT: &str = "std::result::Result";
pub(super) const POLL: &str = "std::task::Poll";
pub(super) const VEC: &str = "std::vec::Vec";
pub(super) const BOX: &str = "std::boxed::Box";
pub(super) const RC: &str = "std::rc::Rc";
pub(super) const ARC: &str = "std::sync::Arc";
pub(super) const PIN: &str = "std::pin::Pin";
pub(super) const COW: &str = "std::borrow::Cow";
pub(super) const STRING: &str = "std::string::String";
pub(super) const SEND: &str = "std::marker::Send";
pub(super) const SYNC: &str = "std::marker::Sync";
pub(super) const UNPIN: &str = "std::marker::Unpin";
pub(super) const SIZED: &str = "std::marker::Sized";
pub(super) const COPY: &str = "std::marker::Copy";
pub(super) const CLONE: &str = "std::clone::Clone";
pub(super) const DEREF: &str = "std::ops::Deref";
pub(super) const DEREF_MUT: &str = "std::ops::DerefMut";
pub(super) const DEBUG: &str = "std::fmt::Debug";
pub(super) const DISPLAY: &str = "std::fmt::Display";
pub(super) const ERROR: &str = "std::error::Error";
pub(super) const FUTURE: &str = "std::future::Future";
pub(super) const ITERATOR: &str = "std::iter::Iterator";

/// Each unsized type of std, with its owned form.
const OWNED: [(&str, &str); 3] = [
    ("std::path::Path", "std::path::PathBuf"),
    ("std::ffi::OsStr", "std::ffi::OsString"),
    ("std::ffi::CStr", "std::ffi::CString"),
];

pub(super) fn unit() -> Type {
    Type::Tuple(Vec::new())
}

pub(super) fn path_to(id: ItemId, arguments: impl IntoIterator<Item = Type>) -> Path {
    Path { id, args: arguments.into_iter().map(GenericArg::Type).collect(), bindings: Vec::new() }
}

pub(super) fn std_type(path: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
    Type::Named(path_to(ItemId::std(path), arguments))
}

pub(super) fn std_trait(path: &str) -> Path {
    path_to(ItemId::std(path), [])
}

/// A type of the runtime.
pub(super) fn runtime_type(name: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
    Type::Named(path_to(
        ItemId { path: format!("rt::{name}").into(), origin: Origin::Generated },
        arguments,
    ))
}

pub(super) fn bound(path: Path) -> Bound {
    Bound::Trait { binder: Vec::new(), path }
}

pub(super) fn traits(bounds: &[Bound]) -> impl Iterator<Item = &Path> {
    bounds.iter().filter_map(|bound| match bound {
        Bound::Trait { path, .. } => Some(path),
        _ => None,
    })
}

pub(super) fn is_static(bounds: &[Bound]) -> bool {
    bounds.contains(&Bound::Outlives(Lifetime::Static))
}

impl Path {
    pub(super) fn is(&self, std_path: &str) -> bool {
        self.id.std_path() == Some(std_path)
    }

    pub(super) fn types(&self) -> impl Iterator<Item = &Type> {
        self.args.iter().filter_map(|arg| match arg {
            GenericArg::Type(ty) => Some(ty),
            _ => None,
        })
    }

    pub(super) fn binding(&self, name: &str) -> Option<&Type> {
        self.bindings.iter().find_map(|binding| match &binding.kind {
            BindingKind::Equals(ty) if binding.name == name => Some(ty),
            _ => None,
        })
    }

    pub(super) fn with_binding(mut self, name: &str, ty: Type) -> Self {
        self.bindings.push(Binding {
            name: name.into(),
            args: Vec::new(),
            kind: BindingKind::Equals(ty),
        });
        self
    }

    pub(super) fn unbound(&self) -> Self {
        Self { id: self.id.clone(), args: self.args.clone(), bindings: Vec::new() }
    }

    pub(super) fn is_auto(&self) -> bool {
        let safety = ["std::panic::UnwindSafe", "std::panic::RefUnwindSafe"];
        [SEND, SYNC, UNPIN].iter().chain(&safety).any(|auto| self.is(auto))
    }

    /// `Fn`, `FnMut` or `FnOnce`.
    pub(super) fn is_closure(&self) -> bool {
        matches!(self.id.std_path(), Some("std::ops::Fn" | "std::ops::FnMut" | "std::ops::FnOnce"))
    }

    /// One of the traits that are written with parentheses.
    pub(super) fn is_callable(&self) -> bool {
        self.is_closure()
            || self.id.std_path().is_some_and(|it| it.starts_with("std::ops::AsyncFn"))
    }

    pub(super) fn as_type(&self) -> Type {
        Type::Named(self.clone())
    }
}

impl Type {
    pub(super) fn path(&self) -> Option<&Path> {
        match self.peeled() {
            Type::Named(path) => Some(path),
            _ => None,
        }
    }

    /// Its path and type arguments, if it is a type of std.
    pub(super) fn in_std(&self) -> Option<(&str, Vec<&Type>)> {
        let path = self.path()?;
        Some((path.id.std_path()?, path.types().collect()))
    }

    /// Its first type argument, if it is this type of std.
    pub(super) fn inside(&self, std_path: &str) -> Option<&Type> {
        self.path().filter(|path| path.is(std_path))?.types().next()
    }

    pub(super) fn is_primitive(&self, name: &str) -> bool {
        matches!(self.peeled(), Type::Primitive(own) if own == name)
    }

    /// The projection, if this is `Self::Name`.
    pub(super) fn on_self(&self) -> Option<&Projection> {
        match self {
            Type::Projection(projection) if projection.base == Type::Implementor => {
                Some(projection)
            }
            _ => None,
        }
    }

    pub(super) fn mentions_self(&self) -> bool {
        self.any(&mut |ty| *ty == Type::Implementor)
    }

    pub(super) fn mentions(&self, param: &str) -> bool {
        self.params().iter().any(|name| name == param)
    }

    pub(super) fn has_impl_trait(&self) -> bool {
        self.any(&mut |ty| matches!(ty, Type::Impl(_)))
    }

    /// The type and const parameters in it, with repeats.
    pub(super) fn params(&self) -> Vec<String> {
        let mut found = Mentions::default();
        self.expanded().fold(&mut found);
        found.params
    }

    /// The lifetimes in it that are neither `'static` nor higher-ranked, with repeats.
    pub(super) fn lifetimes(&self) -> Vec<Lifetime> {
        let mut found = Mentions::default();
        self.expanded().fold(&mut found);
        found.lifetimes
    }

    /// With every alias replaced by what it stands for.
    pub(super) fn expanded(&self) -> Type {
        self.replacing(&mut |ty| matches!(ty, Type::Alias(..)).then(|| ty.peeled().expanded()))
    }

    pub(super) fn replacing(&self, replace: &mut dyn FnMut(&Type) -> Option<Type>) -> Type {
        self.fold(&mut Replace(replace))
    }

    /// With each lifetime but `'static` replaced.
    pub(super) fn with_lifetimes(&self, replace: &mut dyn FnMut(&Lifetime) -> Lifetime) -> Type {
        self.fold(&mut Relife(replace))
    }

    pub(super) fn immortal(&self) -> Type {
        self.with_lifetimes(&mut |_| Lifetime::Static)
    }

    /// Whether its shape alone shows that it is not sized.
    pub(super) fn is_plainly_unsized(&self) -> bool {
        matches!(self.peeled(), Type::Slice(_) | Type::Dyn(_)) || self.owned_in_std().is_some()
    }

    /// `String` for `str`, `Vec<T>` for `[T]` and so on.
    pub(super) fn owned_in_std(&self) -> Option<Type> {
        match self.peeled() {
            Type::Slice(item) => Some(std_type(VEC, [(**item).clone()])),
            ty if ty.is_primitive("str") => Some(std_type(STRING, [])),
            ty => {
                let path = ty.path()?;
                OWNED.iter().find(|(borrowed, _)| path.is(borrowed)).map(|(_, it)| std_type(it, []))
            }
        }
    }
}

impl Predicate {
    /// The type that it is about, unless it is about a lifetime.
    pub(super) fn subject(&self) -> Option<&Type> {
        match self {
            Predicate::Type { subject, .. } => Some(subject),
            Predicate::Lifetime { .. } => None,
        }
    }

    pub(super) fn bounds(&self) -> &[Bound] {
        match self {
            Predicate::Type { bounds, .. } => bounds,
            Predicate::Lifetime { .. } => &[],
        }
    }

    pub(super) fn asks_for_trait(&self) -> bool {
        traits(self.bounds()).next().is_some()
    }

    /// Its subject and bounds as one type, to be searched.
    pub(super) fn as_type(&self) -> Type {
        match self {
            Predicate::Type { binder, subject, bounds } => {
                let whole = Type::Tuple(vec![subject.clone(), Type::Impl(bounds.clone())]);
                let is_bound =
                    |it: &Lifetime| matches!(it, Lifetime::Named(name) if binder.contains(name));
                whole.with_lifetimes(&mut |it| {
                    if is_bound(it) { Lifetime::Static } else { it.clone() }
                })
            }
            Predicate::Lifetime { subject, outlives } => {
                Type::Impl(outlives.iter().chain([subject]).cloned().map(Bound::Outlives).collect())
            }
        }
    }
}

/// A fold that replaces types.
pub(super) struct Replace<'a>(pub &'a mut dyn FnMut(&Type) -> Option<Type>);

impl Fold for Replace<'_> {
    fn ty(&mut self, ty: &Type) -> Option<Type> {
        self.0(ty)
    }
}

/// A fold that replaces each lifetime but `'static`.
pub(super) struct Relife<'a>(pub &'a mut dyn FnMut(&Lifetime) -> Lifetime);

impl Fold for Relife<'_> {
    fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
        if *lifetime == Lifetime::Static { Lifetime::Static } else { self.0(lifetime) }
    }
}

#[derive(Default)]
struct Mentions {
    params: Vec<String>,
    lifetimes: Vec<Lifetime>,
}

impl Fold for Mentions {
    fn ty(&mut self, ty: &Type) -> Option<Type> {
        if let Type::Param(name) = ty {
            self.params.push(name.clone());
        }
        None
    }

    fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
        self.lifetimes.extend((*lifetime != Lifetime::Static).then(|| lifetime.clone()));
        lifetime.clone()
    }

    fn constant(&mut self, constant: &str) -> String {
        let is_name = constant.starts_with(|c: char| c.is_alphabetic() || c == '_');
        self.params
            .extend((is_name && !matches!(constant, "true" | "false")).then(|| constant.into()));
        constant.into()
    }
}
