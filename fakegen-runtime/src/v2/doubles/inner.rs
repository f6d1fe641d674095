//! The real value in a double.

use std::any::type_name;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;

use super::{Holder, Pinnable};

/// The real value in a double, if it has one. `H` is the form that it is kept in.
#[derive(Clone, Copy)]
pub struct Inner<R, H = R>(Option<H>, PhantomData<R>);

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
        Self(Some(real), PhantomData)
    }
}

impl<R, H: Holder<R>> Inner<R, H> {
    /// What a fake has.
    pub const NONE: Self = Self(None, PhantomData);

    /// What the real thing has.
    pub fn of(real: R) -> Self {
        Self(Some(H::hold(real)), PhantomData)
    }

    /// None for a fake.
    pub fn real(&self) -> Option<&R> {
        self.0.as_ref().map(H::get)
    }

    /// Panics on a fake, as do the other ways to the value.
    #[track_caller]
    pub fn holder(&self) -> &H {
        let Some(holder) = &self.0 else { is_not_real(type_name::<R>()) };
        holder
    }

    /// As `holder`.
    #[track_caller]
    pub fn get(&self) -> &R {
        H::get(self.holder())
    }

    /// As `holder`.
    #[track_caller]
    pub fn get_mut(&mut self) -> &mut R {
        let Some(holder) = &mut self.0 else { is_not_real(type_name::<R>()) };
        let Some(real) = H::get_mut(holder) else { is_fixed(type_name::<R>(), H::OBSTACLE) };
        real
    }

    /// As `holder`.
    #[track_caller]
    pub fn take(self) -> R {
        let Some(holder) = self.0 else { is_not_real(type_name::<R>()) };
        let Some(real) = H::take(holder) else { is_fixed(type_name::<R>(), H::OBSTACLE) };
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
            self.0.is_none(),
            "This double holds a real `{}`, which is not `Clone`.\nOnly a fake of it can be cloned.",
            type_name::<R>()
        );
        Self::NONE
    }

    /// Checks that a reference which a real method returned is to this very value.
    #[track_caller]
    pub fn expect_is(&self, returned: *const R) {
        assert!(
            std::ptr::eq(self.get(), returned),
            "A method of `{}` returned a reference to another value, which has no double.\n\
             Call it on the real value: `(*double).method()`.",
            type_name::<R>()
        );
    }
}

/// What a double of a module's functions holds in place of a real value.
pub enum NoValue {}
