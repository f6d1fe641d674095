//! Futures that must be `Sync` too.

use std::pin::Pin;

pub type Shared<'a, T> = Pin<Box<dyn Future<Output = T> + Send + Sync + 'a>>;

pub trait Subject: Sync {
    fn count(&self) -> impl Future<Output = u8> + Send + Sync;
    fn name(&self) -> Shared<'_, &str>;
    fn double(&self, number: u8) -> impl Future<Output = u8> + Send + Sync {
        async move { number * 2 }
    }
}
