//! The forms in which a double can keep its real value.

use std::pin::Pin;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

/// An `R`, or something that keeps one.
pub trait Holder<R>: Sized {
    /// Why `get_mut` and `take` may give nothing, and what to do then.
    const OBSTACLE: &str = "";

    /// What a fake has in the place of a holder.
    const OF_A_FAKE: Option<Self> = None;

    /// False for `OF_A_FAKE`, whose value must not be asked for.
    fn is_real(&self) -> bool {
        true
    }

    /// Takes the value in.
    fn hold(real: R) -> Self;
    /// The value.
    fn get(&self) -> &R;
    /// The value, unless it is shared or pinned.
    fn get_mut(&mut self) -> Option<&mut R>;
    /// The value, unless it is shared or pinned.
    fn take(self) -> Option<R>;
}

impl<R> Holder<R> for R {
    fn hold(real: R) -> Self {
        real
    }

    fn get(&self) -> &R {
        self
    }

    fn get_mut(&mut self) -> Option<&mut R> {
        Some(self)
    }

    fn take(self) -> Option<R> {
        Some(self)
    }
}

macro_rules! shared {
    ($($pointer:ident),*) => {$(
        impl<R> Holder<R> for $pointer<R> {
            const OBSTACLE: &str =
                "one of its methods has kept a pointer to it.\nLet go of that first.";

            fn hold(real: R) -> Self {
                Self::new(real)
            }

            fn get(&self) -> &R {
                self
            }

            fn get_mut(&mut self) -> Option<&mut R> {
                Self::get_mut(self)
            }

            fn take(self) -> Option<R> {
                Self::into_inner(self)
            }
        }
    )*};
}

shared!(Arc, Rc);

/// Keeps a value that has a method on `Pin<&mut Self>`. The first such call moves it to the heap
/// for good, so the double itself is never pinned, and needs no `unsafe` to reach it.
pub struct Pinnable<R> {
    /// Exactly one of the two is set.
    free: Option<R>,
    pinned: Option<Pin<Box<R>>>,
}

impl<R> Unpin for Pinnable<R> {}

impl<R> Pinnable<R> {
    /// The value, which can no longer be moved.
    pub fn pinned(&mut self) -> Pin<&mut R> {
        let free = &mut self.free;
        self.pinned.get_or_insert_with(|| Box::pin(free.take().expect("one is set"))).as_mut()
    }

    pub(super) fn unpinned(&mut self) -> &mut R
    where
        R: Unpin,
    {
        self.free.as_mut().or(self.pinned.as_deref_mut()).expect("one is set")
    }
}

impl<R> Holder<R> for Pinnable<R> {
    const OBSTACLE: &str = "it has been pinned, and the double cannot tell that it is `Unpin`.\n\
                            Take the real value out with `into()` before it is polled.";

    fn hold(real: R) -> Self {
        Self { free: Some(real), pinned: None }
    }

    fn get(&self) -> &R {
        self.free.as_ref().or(self.pinned.as_deref()).expect("one is set")
    }

    fn get_mut(&mut self) -> Option<&mut R> {
        self.free.as_mut()
    }

    fn take(self) -> Option<R> {
        self.free
    }
}

/// Keeps a struct whose fields are all public. A fake has one too, for its fields alone.
pub enum WithFields<R> {
    /// The real value.
    Real(R),
    /// It is made when a field is first used.
    Dummies(OnceLock<R>),
}

impl<R> Holder<R> for WithFields<R> {
    #[allow(clippy::declare_interior_mutable_const, reason = "each fake is to get a new one")]
    const OF_A_FAKE: Option<Self> = Some(Self::Dummies(OnceLock::new()));

    fn is_real(&self) -> bool {
        matches!(self, Self::Real(_))
    }

    fn hold(real: R) -> Self {
        Self::Real(real)
    }

    fn get(&self) -> &R {
        let Self::Real(real) = self else { unreachable!("`is_real` is asked first") };
        real
    }

    fn get_mut(&mut self) -> Option<&mut R> {
        match self {
            Self::Real(real) => Some(real),
            Self::Dummies(fields) => fields.get_mut(),
        }
    }

    fn take(self) -> Option<R> {
        if let Self::Real(real) = self { Some(real) } else { None }
    }
}
