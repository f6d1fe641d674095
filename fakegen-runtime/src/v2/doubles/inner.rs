//! The real value in a double.

use std::any::type_name;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;

use super::{Holder, Pinnable, WithFields};
use crate::generated::BorrowedReal;

/// The real value in a double, if it has one. `H` is the form that it is kept in.
#[derive(Clone, Copy)]
pub struct Inner<R, H = R>(Option<H>, Option<BorrowedReal<R>>, PhantomData<R>);

#[cold]
#[track_caller]
fn is_not_real(name: &str) -> ! {
    panic!(
        "The real `{name}` is needed here, and this double is a fake: only its doubled methods \
         work.\nTo give it a real value, make it with `wrapping(real)`. If a method is newer than \
         the fakes, run `cargo fakegen`."
    )
}

#[cold]
#[track_caller]
fn is_fixed(name: &str, obstacle: &str) -> ! {
    panic!("The real `{name}` in this double cannot be changed or moved: {obstacle}")
}

impl<R, H: Unpin> Unpin for Inner<R, H> {}

/// A call of `pinned` finds this where the value is known to be `Unpin`, and it then stays free to
/// move. Elsewhere the call goes on through `DerefMut`, to [`Pinnable::pinned`].
impl<R: Unpin> Inner<R, Pinnable<R>> {
    /// The value, for a method on `Pin<&mut Self>`.
    #[track_caller]
    pub fn pinned(&mut self) -> Pin<&mut R> {
        Pin::new(DerefMut::deref_mut(self).unpinned())
    }
}

impl<R> Deref for Inner<R, Pinnable<R>> {
    type Target = Pinnable<R>;

    #[track_caller]
    fn deref(&self) -> &Pinnable<R> {
        self.holder()
    }
}

impl<R> DerefMut for Inner<R, Pinnable<R>> {
    #[track_caller]
    fn deref_mut(&mut self) -> &mut Pinnable<R> {
        let Some(holder) = &mut self.0 else { is_not_real(type_name::<R>()) };
        holder
    }
}

impl<R> Inner<R> {
    /// As `of`, in a constant.
    pub const fn in_place(real: R) -> Self {
        Self(Some(real), None, PhantomData)
    }
}

impl<R, H: Holder<R>> Inner<R, H> {
    /// What a fake has.
    pub const NONE: Self = Self(H::OF_A_FAKE, None, PhantomData);

    /// What the real thing has.
    pub fn of(real: R) -> Self {
        Self::held(H::hold(real))
    }

    /// For a real value that is in its holder already, such as an `Arc`.
    pub fn held(holder: H) -> Self {
        Self(Some(holder), None, PhantomData)
    }

    /// For a real value that a method has returned a reference to.
    pub fn borrowed(real: BorrowedReal<R>) -> Self {
        Self(None, Some(real), PhantomData)
    }

    /// None for a fake.
    pub fn real(&self) -> Option<&R> {
        match (&self.0, &self.1) {
            (Some(holder), _) if holder.is_real() => Some(holder.get()),
            (_, borrowed) => borrowed.as_ref().map(BorrowedReal::get),
        }
    }

    /// Panics on a fake, as do the other ways to the value.
    #[track_caller]
    pub fn holder(&self) -> &H {
        match &self.0 {
            Some(holder) if holder.is_real() => holder,
            _ if self.1.is_some() => is_fixed(type_name::<R>(), "a method has only lent it."),
            _ => is_not_real(type_name::<R>()),
        }
    }

    /// As `holder`.
    #[track_caller]
    pub fn get(&self) -> &R {
        let Some(real) = self.real() else { is_not_real(type_name::<R>()) };
        real
    }

    /// As `holder`.
    #[track_caller]
    pub fn get_mut(&mut self) -> &mut R {
        self.holder();
        let Some(real) = self.0.as_mut().and_then(H::get_mut) else {
            is_fixed(type_name::<R>(), H::OBSTACLE)
        };
        real
    }

    /// As `holder`.
    #[track_caller]
    pub fn take(self) -> R {
        self.holder();
        let Some(real) = self.0.and_then(H::take) else { is_fixed(type_name::<R>(), H::OBSTACLE) };
        real
    }

    /// With a clone of the value itself, and not of a pointer to it.
    pub fn clone_of_the_real(&self) -> Self
    where
        R: Clone,
    {
        self.real().map_or(Self::NONE, |real| Self::of(real.clone()))
    }

    /// The clone of what a double holds, where `R` is not `Clone`.
    #[track_caller]
    pub fn clone_of_a_fake(&self) -> Self {
        assert!(
            self.real().is_none(),
            "This double holds a real `{}`, which is not `Clone`.\nOnly a fake of it can be cloned.",
            type_name::<R>()
        );
        Self::NONE
    }

    /// Whether a reference which a real method returned is to this very value.
    pub fn is(&self, returned: *const R) -> bool {
        std::ptr::eq(self.get(), returned)
    }

    /// Checks that a reference which a real method returned is to this very value.
    #[track_caller]
    pub fn expect_is(&self, returned: *const R) {
        assert!(
            self.is(returned),
            "A method of `{}` returned a reference to another value, which has no double.\n\
             Call it on the real value: `(*double).method()`.",
            type_name::<R>()
        );
    }
}

impl<R> Inner<R, WithFields<R>> {
    /// The real value or, on a fake, one whose fields `make` fills with dummies.
    pub fn fields(&self, make: fn() -> R) -> &R {
        match &self.0 {
            Some(WithFields::Dummies(fields)) => fields.get_or_init(make),
            _ => self.get(),
        }
    }

    /// As `fields`.
    pub fn fields_mut(&mut self, make: fn() -> R) -> &mut R {
        self.fields(make);
        self.0.as_mut().and_then(Holder::get_mut).expect("a borrowed double is never mutable")
    }
}

/// What a double of a module's functions holds in place of a real value.
pub enum NoValue {}
