//! Questions about the shape of a type or a bound that need nothing but the type.

use crate::model::{
    Binding, BindingKind, Bound, FakeId, Fold, GenericArg, Generics, ItemId, Lifetime, Mutability,
    Origin, ParamKind, Path, Predicate, Projection, Substitution, Type,
};

pub(crate) const OPTION: &str = "std::option::Option";
pub(crate) const RESULT: &str = "std::result::Result";
pub(crate) const OK: &str = "std::result::Result::Ok";
pub(crate) const POLL: &str = "std::task::Poll";
pub(crate) const VEC: &str = "std::vec::Vec";
pub(crate) const BOX: &str = "std::boxed::Box";
pub(crate) const RC: &str = "std::rc::Rc";
pub(crate) const ARC: &str = "std::sync::Arc";
pub(crate) const PIN: &str = "std::pin::Pin";
pub(crate) const COW: &str = "std::borrow::Cow";
pub(crate) const STRING: &str = "std::string::String";
pub(crate) const SEND: &str = "std::marker::Send";
pub(crate) const SYNC: &str = "std::marker::Sync";
pub(crate) const UNPIN: &str = "std::marker::Unpin";
pub(crate) const SIZED: &str = "std::marker::Sized";
pub(crate) const COPY: &str = "std::marker::Copy";
pub(crate) const CLONE: &str = "std::clone::Clone";
pub(crate) const DEREF: &str = "std::ops::Deref";
pub(crate) const DEREF_MUT: &str = "std::ops::DerefMut";
pub(crate) const DEBUG: &str = "std::fmt::Debug";
pub(crate) const DISPLAY: &str = "std::fmt::Display";
pub(crate) const ERROR: &str = "std::error::Error";
pub(crate) const FUTURE: &str = "std::future::Future";
pub(crate) const ITERATOR: &str = "std::iter::Iterator";

/// The traits that show a value as another type, each with the method that does so.
const VIEWS: [(&str, &str, Mutability); 6] = [
    ("std::convert::AsRef", "as_ref", Mutability::Shared),
    ("std::convert::AsMut", "as_mut", Mutability::Mutable),
    ("std::borrow::Borrow", "borrow", Mutability::Shared),
    ("std::borrow::BorrowMut", "borrow_mut", Mutability::Mutable),
    (DEREF, "deref", Mutability::Shared),
    (DEREF_MUT, "deref_mut", Mutability::Mutable),
];

/// Each unsized type of std, with its owned form.
const OWNED: [(&str, &str); 3] = [
    ("std::path::Path", "std::path::PathBuf"),
    ("std::ffi::OsStr", "std::ffi::OsString"),
    ("std::ffi::CStr", "std::ffi::CString"),
];

pub(crate) fn unit() -> Type {
    Type::Tuple(Vec::new())
}

pub(crate) fn path_to(id: ItemId, arguments: impl IntoIterator<Item = Type>) -> Path {
    Path { id, args: arguments.into_iter().map(GenericArg::Type).collect(), bindings: Vec::new() }
}

pub(crate) fn std_type(path: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
    Type::Named(path_to(ItemId::std(path), arguments))
}

pub(crate) fn std_trait(path: &str) -> Path {
    path_to(ItemId::std(path), [])
}

pub(crate) fn runtime_item(name: &str) -> ItemId {
    ItemId { path: name.into(), origin: Origin::Runtime }
}

pub(crate) fn runtime_type(name: &str, arguments: impl IntoIterator<Item = Type>) -> Type {
    Type::Named(path_to(runtime_item(name), arguments))
}

/// `subject: bounds`, as in a where clause.
pub(crate) fn predicate(subject: Type, bounds: Vec<Bound>) -> Predicate {
    Predicate::Type { binder: Vec::new(), subject, bounds }
}

pub(crate) fn bound(path: Path) -> Bound {
    Bound::Trait { binder: Vec::new(), path }
}

pub(crate) fn traits(bounds: &[Bound]) -> impl Iterator<Item = &Path> {
    bounds.iter().filter_map(|bound| match bound {
        Bound::Trait { path, .. } => Some(path),
        _ => None,
    })
}

/// The lifetimes among some bounds.
pub(crate) fn outlives(bounds: &[Bound]) -> impl Iterator<Item = &Lifetime> {
    bounds.iter().filter_map(|bound| match bound {
        Bound::Outlives(lifetime) => Some(lifetime),
        _ => None,
    })
}

pub(crate) fn is_static(bounds: &[Bound]) -> bool {
    bounds.contains(&Bound::Outlives(Lifetime::Static))
}

impl ItemId {
    /// Whether it is a fake or of the runtime, and so in no crate's metadata.
    pub(crate) fn is_generated(&self) -> bool {
        matches!(self.origin, Origin::Fake(_) | Origin::Runner | Origin::Runtime)
    }
}

impl Path {
    /// For `AsRef<str>` and the like: the type that it shows, by which method, and how.
    pub(crate) fn view(&self) -> Option<(&Type, &'static str, Mutability)> {
        let (_, method, mutability) = VIEWS.iter().find(|(view, ..)| self.is(view))?;
        Some((self.types().next().or(self.binding("Target"))?, method, *mutability))
    }

    pub(crate) fn is(&self, std_path: &str) -> bool {
        self.id.std_path() == Some(std_path)
    }

    pub(crate) fn types(&self) -> impl Iterator<Item = &Type> {
        self.args.iter().filter_map(|arg| match arg {
            GenericArg::Type(ty) => Some(ty),
            _ => None,
        })
    }

    pub(crate) fn has_lifetime_argument(&self) -> bool {
        self.args.iter().any(|argument| matches!(argument, GenericArg::Lifetime(_)))
    }

    pub(crate) fn binding(&self, name: &str) -> Option<&Type> {
        self.bindings.iter().find_map(|binding| match &binding.kind {
            BindingKind::Equals(ty) if binding.name == name => Some(ty),
            _ => None,
        })
    }

    pub(crate) fn with_binding(mut self, name: &str, ty: Type) -> Self {
        self.bindings.push(Binding {
            name: name.into(),
            args: Vec::new(),
            kind: BindingKind::Equals(ty),
        });
        self
    }

    pub(crate) fn unbound(&self) -> Self {
        Self { id: self.id.clone(), args: self.args.clone(), bindings: Vec::new() }
    }

    pub(crate) fn is_auto(&self) -> bool {
        let safety = ["std::panic::UnwindSafe", "std::panic::RefUnwindSafe"];
        [SEND, SYNC, UNPIN].iter().chain(&safety).any(|auto| self.is(auto))
    }

    /// `Fn`, `FnMut` or `FnOnce`.
    pub(crate) fn is_closure(&self) -> bool {
        matches!(self.id.std_path(), Some("std::ops::Fn" | "std::ops::FnMut" | "std::ops::FnOnce"))
    }

    /// One of the traits that are written with parentheses.
    pub(crate) fn is_callable(&self) -> bool {
        self.is_closure()
            || self.id.std_path().is_some_and(|it| it.starts_with("std::ops::AsyncFn"))
    }

    pub(crate) fn as_type(&self) -> Type {
        Type::Named(self.clone())
    }
}

impl Type {
    /// Writes each `T::Name` as `<T as Trait<Arguments>>::Name`. `traits_of` gives the traits of a
    /// `T`, with their arguments.
    pub(crate) fn qualified(&self, traits_of: impl Fn(&Type) -> Vec<Path>) -> Type {
        self.replacing(&mut |part| {
            let Type::Projection(short) = part else { return None };
            let declarer = short.of.as_ref().filter(|of| of.args.is_empty())?;
            let of = traits_of(&short.base).iter().find(|of| of.id == declarer.id)?.unbound();
            Some(Type::Projection(Projection { of: Some(of), ..(**short).clone() }.into()))
        })
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match self.peeled() {
            Type::Named(path) => Some(path),
            _ => None,
        }
    }

    /// The fake that it is.
    pub(crate) fn fake(&self) -> Option<FakeId> {
        match self.path()?.id.origin {
            Origin::Fake(fake) => Some(fake),
            _ => None,
        }
    }

    /// It and every type inside it, outermost first.
    pub(crate) fn walk(&self) -> impl Iterator<Item = Type> + use<> {
        let mut all = Vec::new();
        self.any(&mut |it| {
            all.push(it.clone());
            false
        });
        all.into_iter()
    }

    /// The fakes anywhere in it.
    pub(crate) fn fakes(&self) -> impl Iterator<Item = FakeId> + use<> {
        self.walk().filter_map(|it| it.fake())
    }

    /// The `T` of a `&T` or a `&mut T`, and otherwise the type itself.
    pub(crate) fn referent(&self) -> &Type {
        match self.peeled() {
            Type::Ref(_, _, target) => target,
            _ => self,
        }
    }

    /// Whether it has no type parameter and no lifetime but `'static`.
    pub(crate) fn is_concrete(&self) -> bool {
        self.params().is_empty() && self.lifetimes().is_empty()
    }

    /// Its path and type arguments, if it is a type of std.
    pub(crate) fn in_std(&self) -> Option<(&str, Vec<&Type>)> {
        let path = self.path()?;
        Some((path.id.std_path()?, path.types().collect()))
    }

    /// Its first type argument, if it is this type of std.
    pub(crate) fn inside(&self, std_path: &str) -> Option<&Type> {
        self.path().filter(|path| path.is(std_path))?.types().next()
    }

    pub(crate) fn is_primitive(&self, name: &str) -> bool {
        matches!(self.peeled(), Type::Primitive(own) if own == name)
    }

    /// The projection, if this is `Self::Name`.
    pub(crate) fn on_self(&self) -> Option<&Projection> {
        match self {
            Type::Projection(projection) if projection.base == Type::Implementor => {
                Some(projection)
            }
            _ => None,
        }
    }

    pub(crate) fn mentions_self(&self) -> bool {
        self.any(&mut |ty| *ty == Type::Implementor)
    }

    pub(crate) fn mentions(&self, param: &str) -> bool {
        self.params().iter().any(|name| name == param)
    }

    pub(crate) fn has_impl_trait(&self) -> bool {
        self.any(&mut |ty| matches!(ty, Type::Impl(_)))
    }

    /// The type and const parameters in it, with repeats.
    pub(crate) fn params(&self) -> Vec<String> {
        let mut found = Mentions::default();
        self.expanded().fold(&mut found);
        found.params
    }

    /// The lifetimes in it that are neither `'static` nor higher-ranked, with repeats.
    pub(crate) fn lifetimes(&self) -> Vec<Lifetime> {
        let mut found = Mentions::default();
        self.expanded().fold(&mut found);
        found.lifetimes
    }

    /// With every alias replaced by what it stands for.
    pub(crate) fn expanded(&self) -> Type {
        self.replacing(&mut |ty| matches!(ty, Type::Alias(..)).then(|| ty.peeled().expanded()))
    }

    pub(crate) fn replacing(&self, replace: &mut dyn FnMut(&Type) -> Option<Type>) -> Type {
        self.fold(&mut Replace(replace))
    }

    /// With each lifetime but `'static` replaced.
    pub(crate) fn with_lifetimes(&self, replace: &mut dyn FnMut(&Lifetime) -> Lifetime) -> Type {
        self.fold(&mut Relife(replace))
    }

    /// With every lifetime `'static`.
    pub(crate) fn with_static_lifetimes(&self) -> Type {
        self.with_lifetimes(&mut |_| Lifetime::Static)
    }

    /// Whether its shape alone shows that it is not sized.
    pub(crate) fn is_plainly_unsized(&self) -> bool {
        matches!(self.peeled(), Type::Slice(_) | Type::Dyn(_)) || self.owned_in_std().is_some()
    }

    /// `String` for `str`, `Vec<T>` for `[T]` and so on.
    pub(crate) fn owned_in_std(&self) -> Option<Type> {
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
    pub(crate) fn subject(&self) -> Option<&Type> {
        match self {
            Predicate::Type { subject, .. } => Some(subject),
            Predicate::Lifetime { .. } => None,
        }
    }

    pub(crate) fn bounds(&self) -> &[Bound] {
        match self {
            Predicate::Type { bounds, .. } => bounds,
            Predicate::Lifetime { .. } => &[],
        }
    }

    pub(crate) fn asks_for_trait(&self) -> bool {
        traits(self.bounds()).next().is_some()
    }

    /// As in `F: Fn(&Self)`: an argument that suits one implementor does not suit another.
    pub(crate) fn ties_param_to_implementor(&self) -> bool {
        let Predicate::Type { subject: Type::Param(_), bounds, .. } = self else { return false };
        Type::Impl(bounds.clone()).replacing(&mut |it| it.on_self().map(|_| unit())).mentions_self()
    }

    /// Its subject and bounds as one type, to be searched.
    pub(crate) fn as_type(&self) -> Type {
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

/// A fold that puts `ty` in place of `Self`.
pub(crate) fn self_as(ty: &Type) -> Substitution {
    Substitution { self_type: Some(ty.clone()), ..Substitution::default() }
}

/// A fold that replaces types.
pub(crate) struct Replace<'a>(pub &'a mut dyn FnMut(&Type) -> Option<Type>);

impl Fold for Replace<'_> {
    fn ty(&mut self, ty: &Type) -> Option<Type> {
        self.0(ty)
    }
}

/// A fold that replaces each lifetime but `'static`. It takes an erased one for elided, since an alias
/// such as `Callback<&str>` has the same lifetime elided in its arguments and erased in its target.
pub(crate) struct Relife<'a>(pub &'a mut dyn FnMut(&Lifetime) -> Lifetime);

impl Fold for Relife<'_> {
    fn lifetime(&mut self, lifetime: &Lifetime) -> Lifetime {
        match lifetime {
            Lifetime::Static => Lifetime::Static,
            Lifetime::Erased => match self.0(&Lifetime::Elided) {
                Lifetime::Elided => Lifetime::Erased,
                replaced => replaced,
            },
            Lifetime::Elided | Lifetime::Named(_) => self.0(lifetime),
        }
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
        Relife(&mut |found| {
            self.lifetimes.push(found.clone());
            found.clone()
        })
        .lifetime(lifetime)
    }

    fn constant(&mut self, constant: &str) -> String {
        let is_name = constant.starts_with(|c: char| !c.is_ascii_digit())
            && constant.chars().all(|c| c.is_alphanumeric() || c == '_');
        self.params
            .extend((is_name && !matches!(constant, "true" | "false")).then(|| constant.into()));
        constant.into()
    }
}

/// Whether every fake has this trait, from the runtime or from the compiler.
pub(crate) fn is_given(of: &Path) -> bool {
    const PLAIN: [&str; 10] = [
        "Sized", "Clone", "Default", "Debug", "Display", "Eq", "Hash", "Any", "ToString", "ToOwned",
    ];
    const REFLEXIVE: [&str; 5] = ["PartialEq", "From", "Into", "Borrow", "BorrowMut"];
    let is_reflexive =
        REFLEXIVE.contains(&of.id.name()) && of.types().all(|ty| *ty == Type::Implementor);
    of.is_auto() || (of.id.origin == Origin::Std && (PLAIN.contains(&of.id.name()) || is_reflexive))
}

/// A trait's arguments, with the defaults of those left out.
pub(crate) fn filled(generics: &Generics, args: &[GenericArg]) -> Vec<GenericArg> {
    let known = Substitution::new(generics, args);
    let filled = generics.params.iter().filter_map(|param| match param.kind {
        ParamKind::Lifetime => known.lifetimes.get(&param.name).cloned().map(GenericArg::Lifetime),
        ParamKind::Type { .. } => known.types.get(&param.name).cloned().map(GenericArg::Type),
        ParamKind::Const { .. } => known.consts.get(&param.name).cloned().map(GenericArg::Const),
    });
    filled.collect()
}
