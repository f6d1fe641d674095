//! Functions that build the types of std which have no constructor that a recipe could name.

use std::borrow::Cow;
use std::cell::{Ref, RefCell, RefMut};
use std::ops::{Bound, Range};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

fn leak<'a, T>(value: T) -> &'a T {
    Box::leak(Box::new(value))
}

/// Borrows a leaked value.
pub fn borrowed_cow<'a, T: ToOwned>(value: T) -> Cow<'a, T> {
    Cow::Borrowed(leak(value))
}

/// `start..end`.
pub fn range<T>(start: T, end: T) -> Range<T> {
    start..end
}

/// The bound that has no value.
pub fn unbounded<T>() -> Bound<T> {
    Bound::Unbounded
}

/// Leaks a mutex and locks it.
pub fn mutex_guard<'a, T>(lock: Mutex<T>) -> MutexGuard<'a, T> {
    leak(lock).lock().unwrap_or_else(PoisonError::into_inner)
}

/// Leaks a lock and reads it.
pub fn read_guard<'a, T>(lock: RwLock<T>) -> RwLockReadGuard<'a, T> {
    leak(lock).read().unwrap_or_else(PoisonError::into_inner)
}

/// Leaks a lock and writes it.
pub fn write_guard<'a, T>(lock: RwLock<T>) -> RwLockWriteGuard<'a, T> {
    leak(lock).write().unwrap_or_else(PoisonError::into_inner)
}

/// Leaks a cell and borrows it.
pub fn cell_ref<'a, T>(cell: RefCell<T>) -> Ref<'a, T> {
    leak(cell).borrow()
}

/// Leaks a cell and borrows it mutably.
pub fn cell_mut<'a, T>(cell: RefCell<T>) -> RefMut<'a, T> {
    leak(cell).borrow_mut()
}

/// The sender of a channel whose receiver is gone.
pub fn sender<T>() -> Sender<T> {
    mpsc::channel().0
}

/// The sender of a bounded channel whose receiver is gone.
pub fn sync_sender<T>() -> SyncSender<T> {
    mpsc::sync_channel(0).0
}

/// The receiver of a channel whose sender is gone.
pub fn receiver<T>() -> Receiver<T> {
    mpsc::channel().1
}
