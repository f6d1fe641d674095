//! Writes a real signature with each doubled type as its double.

use std::collections::BTreeSet;

use crate::model::{Bound, FakeId, GenericArg, Lifetime, Method, Mutability, Path, Type};
use crate::plan::methods::{container, with_parts};
use crate::plan::outlines::{Key, Outlines, filled};
use crate::plan::solve::all_static;
use crate::plan::{BOX, FUTURE, PIN};

#[derive(Clone, Copy)]
pub(super) struct Swapper<'a> {
    pub outlines: &'a Outlines<'a>,
    /// The type that `Self` stands for.
    pub real: &'a Type,
    pub others: &'a Others,
}

/// Which doubles of other structs stand for a real value in a method, and are converted when the
/// real method is called.
pub(super) enum Others {
    /// A trait's signatures leave no such choice.
    None,
    /// The real method has these doubles itself, as its module imports them.
    AllBut(BTreeSet<FakeId>),
}

impl Others {
    /// For a method that a struct or a module declares itself.
    pub fn of(real: &Method) -> Self {
        let types = real.params.iter().map(|it| &it.ty).chain([&real.output]);
        Self::AllBut(types.flat_map(Type::fakes).collect())
    }

    pub fn are_converted(&self, double: FakeId) -> bool {
        matches!(self, Self::AllBut(own) if !own.contains(&double))
    }
}

/// The double of a struct, at the struct's arguments.
pub(super) fn double_of(outlines: &Outlines, ty: &Type) -> Option<Type> {
    let path = ty.path()?;
    let original = outlines.selection.doubles.get(&path.id).filter(|it| it.is_struct)?;
    let fake = outlines.fake(Key::Trait(path.id.clone()));
    Some(outlines.fake_type(fake, filled(&original.generics, &path.args)))
}

/// Whether a type argument of a double has a lifetime, as none may.
pub(super) fn borrows_by_type(double: &Type) -> bool {
    double.path().is_some_and(|it| it.types().any(|it| !it.lifetimes().is_empty()))
}

impl Swapper<'_> {
    fn is_own(self, ty: &Type) -> bool {
        ty.expanded() == self.real.expanded()
    }

    fn double(self, ty: &Type) -> Option<Type> {
        match self.is_own(ty) {
            true => Some(Type::Implementor),
            false => double_of(self.outlines, ty).filter(|it| {
                it.fake().is_some_and(|it| self.others.are_converted(it)) && !borrows_by_type(it)
            }),
        }
    }

    pub fn method(self, mut method: Method) -> Method {
        let as_self =
            |ty: Type| ty.replacing(&mut |it| self.is_own(it).then_some(Type::Implementor));
        method.receiver = method.receiver.map(as_self);
        method.output = self.output(&method);
        method.params.iter_mut().for_each(|it| it.ty = self.argument(&it.ty));
        // As in `fn body<B>(self, body: B) -> Request<B>`.
        let types = method.params.iter().map(|it| &it.ty).chain([&method.output]);
        let doubles =
            Type::Tuple(types.flat_map(Type::walk).filter(|it| it.fake().is_some()).collect());
        let asked = all_static(&method.generics.params)
            .filter(|it| it.as_type().params().iter().all(|name| doubles.mentions(name)));
        method.generics.predicates.extend(asked.collect::<Vec<_>>());
        method
    }

    pub fn argument(self, ty: &Type) -> Type {
        match ty.peeled() {
            Type::Ref(lifetime, mutability, target) => {
                let swapped = match target.peeled() {
                    Type::Slice(item) if self.double(item.referent()).is_some() => {
                        self.list(*mutability, item)
                    }
                    _ => self.double(target),
                };
                swapped.map_or(ty.clone(), |it| Type::Ref(lifetime.clone(), *mutability, it.into()))
            }
            _ => self.value(ty, Self::argument),
        }
    }

    /// Only shared references to doubles can be gathered into a list of the real ones.
    fn list(self, mutability: Mutability, item: &Type) -> Option<Type> {
        let is_shared = |it| it == Mutability::Shared;
        let has_references = matches!(item.peeled(), Type::Ref(_, own, _) if is_shared(*own));
        (is_shared(mutability) && has_references).then(|| Type::Slice(self.argument(item).into()))
    }

    /// A reference in a result stays to the real type, as there is no double for it to point at.
    fn result(self, ty: &Type) -> Type {
        self.value(ty, Self::result)
    }

    fn value(self, ty: &Type, part: fn(Self, &Type) -> Type) -> Type {
        match (ty.peeled(), ty.inside(BOX).and_then(|it| self.double(it))) {
            (Type::Named(path), Some(boxed)) => {
                Path { args: vec![GenericArg::Type(boxed)], ..path.clone() }.as_type()
            }
            _ if container(ty).is_some() => with_parts(ty, |it| part(self, it)),
            _ => self.double(ty).unwrap_or_else(|| ty.clone()),
        }
    }

    pub fn output(self, method: &Method) -> Type {
        let output = &method.output;
        let boxed = output.inside(PIN).and_then(|it| it.inside(BOX)).map(Type::peeled);
        match (output.peeled(), method.receiver.as_ref().map(Type::peeled), boxed) {
            // A builder's `&mut Self`.
            (Type::Ref(lifetime, mutability, target), Some(Type::Ref(own, held, _)), _)
                if self.is_own(target)
                    && held >= mutability
                    && !method.is_async
                    && (lifetime == own || *lifetime == Lifetime::Elided) =>
            {
                Type::Ref(lifetime.clone(), *mutability, Type::Implementor.into())
            }
            (Type::Impl(bounds), ..) => Type::Impl(self.awaited(bounds)),
            (_, _, Some(object @ Type::Dyn(bounds))) => match Type::Dyn(self.awaited(bounds)) {
                new if new == *object => output.clone(),
                new => output
                    .expanded()
                    .replacing(&mut |it| (*it == object.expanded()).then(|| new.clone())),
            },
            _ => self.result(output),
        }
    }

    /// The bounds, with a future's output swapped.
    fn awaited(self, bounds: &[Bound]) -> Vec<Bound> {
        let swapped = |it: &Bound| match it {
            Bound::Trait { binder, path } if path.is(FUTURE) => {
                let output = path.binding("Output").map(|it| self.result(it));
                let path =
                    output.map_or(path.clone(), |it| path.unbound().with_binding("Output", it));
                Bound::Trait { binder: binder.clone(), path }
            }
            other => other.clone(),
        };
        bounds.iter().map(swapped).collect()
    }
}
