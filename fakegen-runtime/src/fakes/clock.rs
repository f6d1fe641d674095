//! One clock behind the doubles of `Instant`, `SystemTime` and `thread::sleep`.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant, SystemTime};

use crate::process::lock;

/// A clock that moves only when it is told to, or when the code calls a doubled `thread::sleep`.
///
/// `doubles::std::time::freeze()` and `freeze_at(time)` give one. It answers through the test's
/// statics, so it lasts as long as they do, and serves the threads that they serve.
#[derive(Clone, Debug)]
pub struct FrozenClock(Arc<Mutex<(Instant, SystemTime)>>);

impl FrozenClock {
    #[doc(hidden)]
    #[inline]
    pub fn __at(time: SystemTime) -> Self {
        Self(Arc::new(Mutex::new((Instant::now(), time))))
    }

    /// Moves the clock forward.
    #[inline]
    pub fn advance(&self, duration: Duration) {
        let (instant, time) = &mut *lock(&self.0);
        (*instant, *time) = (*instant + duration, *time + duration);
    }

    /// Moves the clock to this time. An `Instant` never goes back, so it follows only a move forward.
    #[inline]
    pub fn set(&self, time: impl Into<SystemTime>) {
        let new = time.into();
        let (instant, time) = &mut *lock(&self.0);
        (*instant, *time) = (*instant + new.duration_since(*time).unwrap_or_default(), new);
    }

    /// The time that it shows.
    #[inline]
    pub fn now(&self) -> SystemTime {
        lock(&self.0).1
    }

    #[inline]
    pub(crate) fn instant(&self) -> Instant {
        lock(&self.0).0
    }
}
