//! Methods that can fail in each way that a sweep knows, and some that cannot.

use std::convert::Infallible;
use std::task::Poll;
use std::{error, fmt, io};

/// It has no dummy, but any error converts into it, as into `anyhow::Error`.
pub struct Report(String);

impl<E: error::Error> From<E> for Report {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// It has no dummy.
pub struct Bounce(#[allow(dead_code)] u8);

pub enum Impossible {}

pub trait Mailbox: Send + Sync {
    fn fetch(&self, id: u32) -> io::Result<u32>;
    fn store(&self, id: u32) -> io::Result<()>;
    fn undo(&self);
    fn next_letter(&self) -> Poll<Option<Result<u32, String>>>;
    fn subject(&self) -> Result<&str, Report>;
    fn forward(&self) -> Result<(), Bounce>;
    fn count(&self) -> Result<u32, Infallible>;
    fn size(&self) -> Result<u32, Impossible>;
    fn archive(&self) -> Box<dyn Mailbox>;
}

pub trait Postcode {
    fn look_up(street: &str) -> io::Result<u32>;
}

pub trait Franking<E> {
    fn stamp(&self) -> Result<u32, E>;
}

pub trait Uplink {
    fn reserve(&self) -> impl Future<Output = io::Result<()>>;
    fn send(&self, letter: u32) -> impl Future<Output = io::Result<()>>;
}
