//! Declares `freeze` and `freeze_at` beside the doubles of `std::time`.

use std::time::Instant;
pub use std::time::SystemTime as RealSystemTime;

use crate::fakes::FrozenClock;

/// What `Instant::now` gives under this clock.
#[inline]
pub fn instant_of(clock: &FrozenClock) -> Instant {
    clock.instant()
}

/// It takes the doubles that there are, as in `frozen_clock!(instant: FakeInstant)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_frozen_clock {
    ($($role:ident: $double:ty),*) => {
        /// Stops this test's clock at the present time.
        #[inline]
        pub fn freeze() -> $crate::FrozenClock {
            freeze_at($crate::__v2::RealSystemTime::now())
        }

        /// Stops this test's clock at the given time.
        pub fn freeze_at(
            time: impl ::core::convert::Into<$crate::__v2::RealSystemTime>,
        ) -> $crate::FrozenClock {
            let clock = $crate::FrozenClock::__at(time.into());
            $({
                let clock = ::core::clone::Clone::clone(&clock);
                let calls = $crate::call_to(&$crate::Statics::<$double>::default());
                $crate::__v2::frozen_clock!(@$role clock, calls, $double).may_go_unused();
            })*
            clock
        }
    };
    (@instant $clock:ident, $calls:ident, $double:ty) => {
        $calls.now().returns_lazily(move || <$double>::__around($crate::__v2::instant_of(&$clock)))
    };
    (@system_time $clock:ident, $calls:ident, $double:ty) => {
        $calls.now().returns_lazily(move || <$double>::__around($clock.now()))
    };
    (@sleep $clock:ident, $calls:ident, $double:ty) => {
        $calls.sleep($crate::any()).returns_lazily(move |duration| $clock.advance(duration))
    };
}
