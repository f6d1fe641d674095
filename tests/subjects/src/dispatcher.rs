//! Signatures that a wrapping fake passes on in typed code.

use std::future::Future;
use std::pin::Pin;

pub type Hook<'a> = Box<dyn Fn() -> String + 'a>;
pub type Sending<'a> = Pin<Box<dyn Future<Output = String> + Send + 'a>>;

pub trait Dispatcher {
    fn sent(&mut self) -> usize;
    /// Its future borrows nothing.
    fn submit(&mut self, id: u32) -> Sending<'static>;
    /// Its future borrows the dispatcher, and not the address.
    fn send(&mut self, address: &str) -> Sending<'_>;
    /// Its future borrows both.
    fn resend<'a>(&'a mut self, address: &'a str) -> Sending<'a>;
    fn locate(&self, address: impl AsRef<str>) -> impl Future<Output = String>;
    fn subscribe<'a>(&self, hook: impl Fn() -> String + 'a, hooks: &mut Vec<Hook<'a>>);
}
