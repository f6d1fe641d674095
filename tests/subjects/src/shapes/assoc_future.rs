//! An associated future makes its method async, and a default may name an earlier type.

use std::{error::Error, future::Future};
pub trait Feed {
    type Item;
    fn item(&self) -> Self::Item;
}
pub trait Subject<Request> {
    type Response;
    type Fault: Into<Box<dyn Error + Send + Sync>>;
    type Future: Future<Output = Result<Self::Response, Self::Fault>> + Send;
    type Updates: Feed<Item = Self::Response>;
    fn call(&mut self, request: Request) -> Self::Future;
    fn updates(&self) -> Self::Updates;
}
