//! Whether the fakes can name a type from where they stand.

use std::rc::Rc;

use super::solve::bounds_on;
use super::{PRELUDE, PlanWorld, RESULT, Skip, traits};
use crate::model::{
    BindingKind, GenericArg, GenericParam, ItemId, Method, ParamKind, Path, Predicate, Projection,
    Trait, Type,
};

/// Fails with the reason for which a trait that needs the type gets no fake.
type Checked = Result<(), Skip>;

impl PlanWorld<'_> {
    pub(crate) fn can_name(&self, ty: &Type) -> bool {
        self.check(ty).is_ok()
    }

    pub(crate) fn check(&self, ty: &Type) -> Checked {
        match ty {
            Type::Named(path) => self.check_path(path),
            Type::Alias(path, target) => self.check_path(path).or_else(|_| self.check(target)),
            Type::Tuple(parts) => parts.iter().try_for_each(|it| self.check(it)),
            Type::Slice(it) | Type::Array(it, _) | Type::Ref(_, _, it) | Type::Pointer(_, it) => {
                self.check(it)
            }
            Type::Function(it) => {
                it.inputs.iter().chain([&it.output]).try_for_each(|it| self.check(it))
            }
            Type::Dyn(all) | Type::Impl(all) => traits(all).try_for_each(|it| self.check_path(it)),
            Type::Projection(it) => {
                self.check(&it.base)?;
                self.check_arguments(&it.args)?;
                self.qualifier(it).map(drop)
            }
            Type::Unwritable(what) => Err(Skip::unwritable(what)),
            Type::Primitive(_) | Type::Param(_) | Type::Never | Type::Implementor => Ok(()),
        }
    }

    pub(crate) fn check_path(&self, path: &Path) -> Checked {
        if let Some(real) = self.struct_without_double(&path.id) {
            let reason = format!("it names `{}`, which has no double", self.display(real));
            return Err(Skip::unsupported(
                "double",
                reason,
                "fix what keeps that struct from having one",
            ));
        }
        if !path.id.is_generated() && !is_in_prelude(&path.id) {
            self.import(&path.id).map_err(|why| Skip::unnameable(&self.display(&path.id), &why))?;
        }
        self.check_arguments(self.written_arguments(path))?;
        path.bindings.iter().try_for_each(|binding| {
            self.check_arguments(&binding.args)?;
            match &binding.kind {
                BindingKind::Equals(ty) => self.check(ty),
                BindingKind::Bounded(all) => traits(all).try_for_each(|it| self.check_path(it)),
            }
        })
    }

    fn check_arguments(&self, args: &[GenericArg]) -> Checked {
        args.iter()
            .try_for_each(|it| if let GenericArg::Type(ty) = it { self.check(ty) } else { Ok(()) })
    }

    pub(crate) fn check_predicates(&self, predicates: &[Predicate]) -> Checked {
        let mut written = predicates.iter().filter(|it| !it.bounds().is_empty());
        written.try_for_each(|it| self.check(&it.as_type()))
    }

    pub(crate) fn check_method(&self, method: &Method) -> Checked {
        let params = method.params.iter().map(|it| &it.ty);
        let mut types = [&method.output].into_iter().chain(params).chain(&method.receiver);
        types.try_for_each(|it| self.check(it))?;
        self.check_predicates(&method.generics.predicates)
    }

    /// The `Trait` of `<T as Trait>::Name`, or nothing where `T::Name` has to do.
    pub(crate) fn qualifier(&self, projection: &Projection) -> Result<Option<Path>, Skip> {
        let Projection { base, of, name, .. } = projection;
        // For `T::Name`, the metadata does not say at which arguments `T` has the trait.
        let lacks_arguments =
            |of: &Path| self.trait_(&of.id).is_ok_and(|it| !it.generics.params.is_empty());
        let unnamed = || {
            Skip::unwritable(&format!("the associated type `{name}` of `{}`", self.describe(base)))
        };
        let qualified = match of {
            Some(of) if of.is_callable() => Err(Skip::unwritable("a closure's `Output`")),
            Some(of) => self.check_path(&of.unbound()).map(|()| of.unbound()),
            None => Err(unnamed()),
        };
        match base {
            Type::Implementor => Ok(qualified.ok().filter(|of| !of.args.is_empty())),
            Type::Param(_) => {
                Ok(qualified.ok().filter(|of| !of.args.is_empty() || !lacks_arguments(of)))
            }
            _ => match qualified? {
                of if of.args.is_empty() && self.needs_arguments(&of.id) => Err(unnamed()),
                of => Ok(Some(of)),
            },
        }
    }

    fn needs_arguments(&self, of: &ItemId) -> bool {
        let is_required = |it: &GenericParam| {
            matches!(
                it.kind,
                ParamKind::Type { default: None } | ParamKind::Const { default: None, .. }
            )
        };
        self.trait_(of).is_ok_and(|it| it.generics.params.iter().any(is_required))
    }

    /// Spells each `T::Name` with the arguments at which `known` gives `T` its trait. Once a type
    /// has taken the place of `T`, it can be written in no other way.
    pub(crate) fn spelt_out(&self, ty: &Type, known: &[Predicate]) -> Type {
        ty.qualified(|base| self.with_supertraits(&bounds_on(base, known)))
    }

    /// The same, only where that shows something that may borrow: `T::Out` borrows for `'a` if it
    /// stands for `<T as Parse<'a>>::Out`.
    pub(crate) fn with_borrows_spelt_out(&self, ty: &Type, known: &[Predicate]) -> Type {
        let may_borrow = |of: &Path| {
            let arguments = of.unbound().as_type();
            let is_generic = !arguments.lifetimes().is_empty() || !arguments.params().is_empty();
            is_generic && !of.is_callable()
        };
        ty.qualified(|base| {
            let mut all = self.with_supertraits(&bounds_on(base, known));
            all.retain(may_borrow);
            all
        })
    }

    /// A trait's arguments, without a last one that has no path and is its default.
    pub(crate) fn written_arguments<'p>(&self, path: &'p Path) -> &'p [GenericArg] {
        let Some((GenericArg::Type(last @ Type::Named(own)), rest)) = path.args.split_last() else {
            return &path.args;
        };
        let is_hidden = !own.id.is_generated() && self.import(&own.id).is_err();
        let is_default = |it: Rc<Trait>| {
            let default = ParamKind::Type { default: Some(last.clone()) };
            it.generics.params.last().is_some_and(|it| it.kind == default)
        };
        if is_hidden && self.trait_(&path.id).is_ok_and(is_default) { rest } else { &path.args }
    }
}

/// Whether generated code can name an item with no path and no import.
pub(crate) fn is_in_prelude(id: &ItemId) -> bool {
    // Other modules of std have a `Result` of their own.
    PRELUDE.contains(&id.name())
        && id.std_path().is_some_and(|it| id.name() != "Result" || it == RESULT)
}
