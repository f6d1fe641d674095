//! Writes a real signature with each doubled type as its double.

use super::holders::holder;
use super::sequences::{closure_in, item_of_iterator, stream_in};
use super::{Holder, Others};
use crate::model::{
    Bound, GenericArg, Lifetime, Method, Mutability, Original, Path, Predicate, Type,
};
use crate::plan::methods::{container, with_parts};
use crate::plan::outlines::{Key, Outlines};
use crate::plan::solve::{all_static, bounds_on};
use crate::plan::{ARC, BOX, FUTURE, PIN, RC, filled, std_type, unit};

#[derive(Clone, Copy)]
pub(super) struct Swapper<'a> {
    pub outlines: &'a Outlines<'a>,
    /// The type that `Self` stands for.
    pub real: &'a Type,
    pub others: &'a Others,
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

/// Keeps the alias of a type in which nothing was swapped.
fn unless_same(old: &Type, new: Type) -> Type {
    if old.expanded() == new.expanded() { old.clone() } else { new }
}

fn with_traits(bounds: &[Bound], replace: &dyn Fn(&Path) -> Option<Path>) -> Vec<Bound> {
    let replaced = |bound: &Bound| match bound {
        Bound::Trait { binder, path } => Bound::Trait {
            binder: binder.clone(),
            path: replace(path).unwrap_or_else(|| path.clone()),
        },
        other => other.clone(),
    };
    bounds.iter().map(replaced).collect()
}

fn with_item(bounds: &[Bound], item: &Type) -> Vec<Bound> {
    with_traits(bounds, &|path| {
        path.binding("Item").map(|_| path.unbound().with_binding("Item", item.clone()))
    })
}

impl<'a> Swapper<'a> {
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
        self.swap_in_bounds(&mut method);
        // As in `fn body<B>(self, body: B) -> Request<B>`.
        let types = method.params.iter().map(|it| &it.ty).chain([&method.output]);
        let doubles =
            Type::Tuple(types.flat_map(Type::walk).filter(|it| it.fake().is_some()).collect());
        let asked = all_static(&method.generics.params)
            .filter(|it| it.as_type().params().iter().all(|name| doubles.mentions(name)));
        method.generics.predicates.extend(asked.collect::<Vec<_>>());
        method
    }

    /// Treats `F` in `fn each<F: Fn(&Row)>(f: F)` as it would `impl Fn(&Row)`.
    fn swap_in_bounds(self, method: &mut Method) {
        for param in &method.params {
            let Type::Param(name) = &param.ty else { continue };
            let others = method.params.iter().map(|other| &other.ty).chain([&method.output]);
            let is_lone = others.filter(|ty| ty.mentions(name)).count() == 1
                && method.generics.params.iter().any(|own| own.name == *name);
            let old = bounds_on(&param.ty, &method.generics.predicates);
            let new = self.taken_bounds(&old);
            for predicate in method.generics.predicates.iter_mut().filter(|_| is_lone) {
                match predicate {
                    Predicate::Type { subject, bounds, .. } if *subject == param.ty => {
                        for bound in bounds {
                            *bound = old
                                .iter()
                                .position(|own| own == bound)
                                .map_or(bound.clone(), |at| new[at].clone());
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    fn original_of(self, ty: &Type) -> Option<&'a Original> {
        self.outlines.selection.doubles.get(&ty.path()?.id).map(|original| &**original)
    }

    /// For an `Arc` or an `Rc` of a struct, if its double keeps its real value in that pointer.
    fn shared(self, ty: &Type) -> Option<Type> {
        let (pointer, target) = (ty.path()?, ty.path()?.types().next()?);
        let double = self.double(target).filter(|_| pointer.is(ARC) || pointer.is(RC))?;
        let is_held = matches!(holder(self.outlines, self.original_of(target)?), Holder::Shared(own) if pointer.is(own));
        is_held.then(|| Path { args: vec![GenericArg::Type(double)], ..pointer.clone() }.as_type())
    }

    pub fn argument(self, ty: &Type) -> Type {
        let swapped = match (ty.peeled(), ty.inside(BOX).map(Type::peeled)) {
            (Type::Ref(lifetime, mutability, target), _) => {
                let swapped = match target.peeled() {
                    Type::Slice(item) if self.double(item.referent()).is_some() => {
                        self.list(*mutability, item)
                    }
                    Type::Dyn(bounds) if closure_in(bounds).is_some() => {
                        Some(Type::Dyn(self.taken_bounds(bounds)))
                    }
                    _ => self.double(target).or_else(|| {
                        self.shared(target).filter(|_| *mutability == Mutability::Shared)
                    }),
                };
                swapped.map_or(ty.clone(), |it| Type::Ref(lifetime.clone(), *mutability, it.into()))
            }
            (Type::Impl(bounds), _) => Type::Impl(self.taken_bounds(bounds)),
            (_, Some(Type::Dyn(bounds))) => std_type(BOX, [Type::Dyn(self.taken_bounds(bounds))]),
            _ => self.value(ty, Self::argument),
        };
        unless_same(ty, swapped)
    }

    /// The bounds of a closure or an iterator that a method takes.
    fn taken_bounds(self, bounds: &[Bound]) -> Vec<Bound> {
        let owned =
            |ty: &Type| self.value(ty, |swapper, part| swapper.value(part, |_, part| part.clone()));
        match (closure_in(bounds), item_of_iterator(bounds)) {
            (Some(closure), _) => {
                let Some(Type::Tuple(inputs)) = closure.types().next() else {
                    return bounds.to_vec();
                };
                let inputs =
                    Type::Tuple(inputs.iter().map(|input| self.lent_to_closure(input)).collect());
                let new = Path { args: vec![GenericArg::Type(inputs)], ..closure.unbound() };
                let new =
                    new.with_binding("Output", closure.binding("Output").map_or_else(unit, owned));
                with_traits(bounds, &|path| (path == closure).then(|| new.clone()))
            }
            (_, Some(item)) => with_item(bounds, &self.argument(item)),
            _ => bounds.to_vec(),
        }
    }

    fn lent_to_closure(self, ty: &Type) -> Type {
        let Type::Ref(lifetime, Mutability::Mutable, target) = ty.peeled() else {
            return self.result(ty);
        };
        let can_move = self
            .original_of(target)
            .is_some_and(|original| holder(self.outlines, original) != Holder::Pinnable);
        let double = self.double(target).filter(|_| can_move);
        double.map_or(ty.clone(), |double| {
            Type::Ref(lifetime.clone(), Mutability::Mutable, double.into())
        })
    }

    /// Only shared references to doubles can be gathered into a list of the real ones.
    fn list(self, mutability: Mutability, item: &Type) -> Option<Type> {
        let is_shared = |it| it == Mutability::Shared;
        let has_references = matches!(item.peeled(), Type::Ref(_, own, _) if is_shared(*own));
        (is_shared(mutability) && has_references).then(|| Type::Slice(self.argument(item).into()))
    }

    /// A `&mut` in a result stays to the real type, as its caller could move a double out of it.
    pub fn result(self, ty: &Type) -> Type {
        let items = |bounds: &[Bound], is_boxed: bool| {
            let of_stream = stream_in(self.outlines.world, bounds)
                .filter(|_| !is_boxed)
                .and_then(|stream| stream.binding("Item"));
            item_of_iterator(bounds)
                .or(of_stream)
                .map_or(bounds.to_vec(), |item| with_item(bounds, &self.result(item)))
        };
        let swapped = match (ty.peeled(), ty.inside(BOX).map(Type::peeled)) {
            (Type::Ref(lifetime, Mutability::Shared, target), _) => {
                // Whether a generic struct is `Copy` is known only to the compiler.
                let is_known = self
                    .original_of(target)
                    .is_some_and(|it| !it.is_copy() || it.generics.params.is_empty());
                let double = self.double(target).filter(|_| is_known);
                double.map_or(ty.clone(), |double| {
                    Type::Ref(lifetime.clone(), Mutability::Shared, double.into())
                })
            }
            (Type::Impl(bounds), _) => Type::Impl(items(bounds, false)),
            (_, Some(Type::Dyn(bounds))) => std_type(BOX, [Type::Dyn(items(bounds, true))]),
            _ => self.value(ty, Self::result),
        };
        unless_same(ty, swapped)
    }

    fn value(self, ty: &Type, part: fn(Self, &Type) -> Type) -> Type {
        match (ty.peeled(), ty.inside(BOX).and_then(|it| self.double(it))) {
            (Type::Named(path), Some(boxed)) => {
                Path { args: vec![GenericArg::Type(boxed)], ..path.clone() }.as_type()
            }
            _ if container(ty).is_some() => with_parts(ty, |it| part(self, it)),
            _ => self.double(ty).or_else(|| self.shared(ty)).unwrap_or_else(|| ty.clone()),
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
            (Type::Impl(bounds), ..) => self.result(&Type::Impl(self.awaited(bounds))),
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
