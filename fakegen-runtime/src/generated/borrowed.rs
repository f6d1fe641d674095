//! Gives a double for a real value that is only borrowed.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::sync::Mutex;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{process, ptr};

use crate::erased::TypeKey;
use crate::process::lock;

/// Where the real value of a double is, if someone else owns it.
pub struct BorrowedReal<R>(&'static AtomicPtr<()>, PhantomData<fn() -> R>);

impl<R> Clone for BorrowedReal<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for BorrowedReal<R> {}

impl<R> BorrowedReal<R> {
    pub(crate) fn get(&self) -> &R {
        // SAFETY: by promise 7, `self` is in a double that can be reached only through a reference
        // from `borrowed_double`, which lasts no longer than a shared borrow of an `R` at this address.
        unsafe { &*self.0.load(Relaxed).cast() }
    }
}

/// A double that has been leaked for the values at one address.
struct Leaked {
    double_type: TypeKey,
    double: AtomicPtr<()>,
    real: &'static AtomicPtr<()>,
}

/// A reference must point at something that outlasts it, so each double is leaked. It is used again
/// for each value of its type at that address, so a method that is called in a loop leaks only one.
///
/// Without `ManuallyDrop`, rustc would compile the map's drop into every build of the runtime.
static LEAKED: Mutex<ManuallyDrop<BTreeMap<usize, Vec<Leaked>>>> =
    Mutex::new(ManuallyDrop::new(BTreeMap::new()));

/// The double of `real`. `make` must put its argument in a double that has nothing else in it.
pub fn borrowed_double<R, D>(real: &R, make: fn(BorrowedReal<R>) -> D) -> &D {
    let (address, double_type) = (ptr::from_ref(real).cast::<()>().cast_mut(), TypeKey::of::<D>());
    let mut leaked = lock(&LEAKED);
    let here = leaked.entry(address.addr()).or_default();
    let at =
        here.iter().position(|leaked| leaked.double_type.is(double_type)).unwrap_or_else(|| {
            let real = &*Box::leak(Box::new(AtomicPtr::new(address)));
            let double = Box::into_raw(Box::new(make(BorrowedReal(real, PhantomData))));
            here.push(Leaked { double_type, double: AtomicPtr::new(double.cast()), real });
            here.len() - 1
        });
    // The pointer that an earlier value left has the same address, but no right to this one.
    here[at].real.store(address, Relaxed);
    // SAFETY: it is a leaked `D`, which is never changed. It holds nothing with a lifetime, so it
    // does not matter that the key ignores those.
    unsafe { &*here[at].double.load(Relaxed).cast() }
}

struct AbortsOnUnwind;

impl Drop for AbortsOnUnwind {
    #[inline]
    fn drop(&mut self) {
        eprintln!(
            "A closure has replaced or kept a double that it was only lent, so the real value is lost."
        );
        process::abort();
    }
}

/// Puts the real value back where it was taken from.
struct Loan<'r, R, D> {
    home: &'r mut R,
    double: ManuallyDrop<D>,
    unwrap: fn(D) -> R,
}

impl<R, D> Drop for Loan<'_, R, D> {
    fn drop(&mut self) {
        let guard = AbortsOnUnwind;
        // SAFETY: `double` is not used again. The old value at `home` was moved out, so it is not dropped.
        unsafe { ptr::write(self.home, (self.unwrap)(ManuallyDrop::take(&mut self.double))) };
        mem::forget(guard);
    }
}

/// Moves a real value into a double for as long as `work` runs.
pub fn as_double<R, D, T>(
    real: &mut R,
    wrap: fn(R) -> D,
    unwrap: fn(D) -> R,
    work: impl FnOnce(&mut D) -> T,
) -> T {
    let guard = AbortsOnUnwind;
    // SAFETY: nothing can read `real` until `Loan` has written a value to it, or else the process ends.
    let double = ManuallyDrop::new(wrap(unsafe { ptr::read(real) }));
    let mut loan = Loan { home: real, double, unwrap };
    mem::forget(guard);
    work(&mut loan.double)
}
