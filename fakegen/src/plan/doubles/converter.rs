//! Finds the mapping between one type with doubles in it, and the same type with real values.

use super::converting::Lacking;
use super::sequences::{closure_in, item_of_iterator, stream_in};
use super::{Double, Holder, Others};
use crate::model::{Bound, Mutability, Path, Type};
use crate::plan::methods::{Callback, CallbackInput, CallbackPassing, Mapping, container};
use crate::plan::outlines::Outlines;
use crate::plan::{BOX, PIN, literals};

#[derive(Clone, Copy)]
pub(super) struct Converter<'a> {
    pub outlines: &'a Outlines<'a>,
    pub own: &'a Double,
    pub others: &'a Others,
    pub lacking: Lacking,
}

impl Converter<'_> {
    /// Whether it is a double in whose place the real method has the struct.
    fn is_double(self, ty: &Type) -> bool {
        let Some(fake) = ty.fake() else { return *ty.peeled() == Type::Implementor };
        self.outlines.double(fake).is_some_and(|it| match self.others {
            Others::AllBut(_) => self.others.are_converted(fake),
            others => it.original.id == self.own.original.id || others.are_converted(fake),
        })
    }

    fn has_double(self, ty: &Type) -> bool {
        ty.any(&mut |it| self.is_double(it))
    }

    /// Asks a question of the double that a type is.
    fn ask(self, ty: &Type, question: impl Fn(&Double) -> bool) -> bool {
        let other = ty.fake().and_then(|fake| self.outlines.double(fake));
        self.is_double(ty) && question(other.as_deref().unwrap_or(self.own))
    }

    /// The double in an `Arc` or an `Rc`, if it keeps its real value in that pointer.
    fn shared(self, ty: &Type) -> Option<&Type> {
        let (pointer, target) = (ty.path()?, ty.path()?.types().next()?);
        self.ask(target, |double| matches!(double.holder, Holder::Shared(own) if pointer.is(own)))
            .then_some(target)
    }

    pub fn to_real(self, ty: &Type) -> Option<Mapping> {
        let inner = |it: &Type| self.to_real(it).map(Box::new);
        let taken = |bounds: &[Bound], passing| match item_of_iterator(bounds) {
            Some(item) => Some(Mapping::EachItem {
                item: inner(item)?,
                is_boxed: passing == CallbackPassing::Boxed,
            }),
            None => self.callback(closure_in(bounds)?, passing),
        };
        Some(match (ty.peeled(), ty.inside(BOX).map(Type::peeled)) {
            _ if !self.has_double(ty) => Mapping::Same,
            _ if self.is_double(ty) => Mapping::ToReal(None),
            _ if self.shared(ty).is_some() => Mapping::ToHolder { is_cloned: true },
            (Type::Ref(_, mutability, target), _) => match target.peeled() {
                _ if self.is_double(target) => Mapping::ToReal(Some(*mutability)),
                _ if self.shared(target).is_some() && *mutability == Mutability::Shared => {
                    Mapping::ToHolder { is_cloned: false }
                }
                Type::Ref(..) => Mapping::Referenced(*mutability, inner(target)?),
                Type::Slice(item) if matches!(item.peeled(), Type::Ref(..)) => {
                    Mapping::Relisted(inner(item)?)
                }
                Type::Dyn(bounds) => {
                    self.callback(closure_in(bounds)?, CallbackPassing::Reference(*mutability))?
                }
                _ => return self.fallback(),
            },
            (Type::Impl(bounds), _) => taken(bounds, CallbackPassing::Value)?,
            (_, Some(Type::Dyn(bounds))) => taken(bounds, CallbackPassing::Boxed)?,
            (_, Some(target)) => Mapping::Reboxed(inner(target)?),
            (Type::Named(path), _) if path.is(PIN) => {
                Mapping::RecastPinned(inner(path.types().next()?)?)
            }
            (Type::Named(path), _) if container(ty).is_none() => {
                self.rebuilt(path, Self::to_real)?
            }
            _ => Mapping::inside(ty, &mut |it| self.to_real(it))?,
        })
    }

    pub fn to_double(self, ty: &Type) -> Option<Mapping> {
        let inner = |it: &Type| self.to_double(it).map(Box::new);
        Some(match (ty.peeled(), ty.inside(BOX).map(Type::peeled)) {
            _ if !self.has_double(ty) => Mapping::Same,
            _ if self.is_double(ty) => Mapping::ToDouble(ty.clone()),
            (Type::Named(path), _) if self.shared(ty).is_some() => {
                Mapping::ToSharedDouble(path.id.clone(), self.shared(ty)?.clone())
            }
            (Type::Ref(_, Mutability::Shared, target), _) if self.is_double(target) => {
                let is_copy = self.ask(target, |double| double.original.is_copy());
                Mapping::ToBorrowedDouble { double: (**target).clone(), is_copy }
            }
            (Type::Impl(bounds), _) => match stream_in(self.outlines.world, bounds) {
                Some(stream) => {
                    Mapping::EachOfStream(stream.id.clone(), inner(stream.binding("Item")?)?)
                }
                None => {
                    Mapping::EachItem { item: inner(item_of_iterator(bounds)?)?, is_boxed: false }
                }
            },
            (_, Some(Type::Dyn(bounds))) => {
                Mapping::EachItem { item: inner(item_of_iterator(bounds)?)?, is_boxed: true }
            }
            (_, Some(target)) => Mapping::Reboxed(inner(target)?),
            (Type::Named(path), _) if container(ty).is_none() => {
                self.rebuilt(path, Self::to_double)?
            }
            _ => Mapping::inside(ty, &mut |it| self.to_double(it))?,
        })
    }

    fn callback(self, closure: &Path, passing: CallbackPassing) -> Option<Mapping> {
        let Type::Tuple(inputs) = closure.types().next()? else { return None };
        let input = |ty: &Type| match ty.peeled() {
            Type::Ref(_, Mutability::Mutable, target) if self.is_double(target) => self
                .ask(target, |double| double.holder != Holder::Pinnable)
                .then(|| CallbackInput::Lent((**target).clone())),
            _ => self.to_double(ty).map(CallbackInput::Mapped),
        };
        let inputs = inputs.iter().map(input).collect::<Option<_>>()?;
        let output = self.to_real(closure.binding("Output")?)?;
        Some(Mapping::Callback(Callback { passing, inputs, output }.into()))
    }

    /// For a struct such as `Address<Self>`, whose fields are all visible.
    fn rebuilt(self, path: &Path, convert: fn(Self, &Type) -> Option<Mapping>) -> Option<Mapping> {
        if path.is("std::marker::PhantomData") {
            return Some(Mapping::Phantom);
        }
        // Its fields are not rebuilt in their turn, which ends a type that holds itself.
        let literal =
            (self.lacking == Lacking::Panics).then(|| literals(self.outlines.world, path).pop());
        let fields = literal.flatten().filter(|(literal, _)| literal.variant.is_none()).and_then(
            |(literal, types)| {
                let mappings =
                    types.iter().map(|ty| convert(Self { lacking: Lacking::Refused, ..self }, ty));
                Some(
                    literal.fields.into_iter().zip(mappings.collect::<Option<Vec<_>>>()?).collect(),
                )
            },
        );
        fields.map(|fields| Mapping::Rebuilt(path.id.clone(), fields)).or(self.fallback())
    }

    fn fallback(self) -> Option<Mapping> {
        (self.lacking == Lacking::Panics).then_some(Mapping::Inconvertible)
    }
}
