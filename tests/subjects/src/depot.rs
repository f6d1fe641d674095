//! Arguments that are hard to record, and results that are hard to lend.

use std::fmt::Debug;
use std::fs::File;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, MutexGuard};

/// Counts its drops.
#[derive(Clone, Debug)]
pub struct Lease(pub Arc<AtomicUsize>);

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.fetch_add(1, Ordering::SeqCst);
    }
}

/// Has no `Drop` of its own, and a field whose drop has an effect.
pub struct Request {
    pub reply: Sender<u8>,
}

#[derive(Debug, PartialEq)]
pub struct Parcel(pub u32);

#[derive(Debug)]
pub struct Label<'a>(pub &'a str);

/// Counts how often it is printed.
#[derive(Clone)]
pub struct Tally(pub Arc<AtomicUsize>);

impl Debug for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fetch_add(1, Ordering::SeqCst);
        f.write_str("Tally")
    }
}

pub trait Depot {
    fn notify(&self, done: Sender<u8>);
    fn notify_all(&self, all: Vec<Sender<u8>>);
    fn notify_later(&self, done: &Sender<u8>);
    fn listen(&self, orders: Receiver<u8>);
    fn serve(&self, request: Request);
    fn audit(&self, ledger: MutexGuard<'_, u32>);
    fn archive(&self, file: File);
    fn hold(&self, lease: Lease);
    fn store(&self, parcel: Parcel) -> u32;
    fn inspect(&self, parcel: &Parcel, bay: u8) -> bool;
    fn stick(&self, label: Label<'_>);
    fn tag(&self, tags: &[&str]);
    fn count(&self, tally: &Tally);
    fn share(&self, node: Rc<u8>);
    fn load(&self, bytes: Vec<u8>);
    fn top(&mut self) -> &mut Parcel;
}

pub trait Bin<T> {
    fn put(&self, item: T);
}

pub trait Journal {
    fn note<T: Debug + PartialEq>(&self, entry: T);
}
