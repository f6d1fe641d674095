//! A closure's future needs no name. A test can keep the closure if both are `'static`.

use std::future::Future;
pub trait Subject {
    fn on_job<F, Fut>(&self, handler: F)
    where
        F: Fn(u8) -> Fut + Send + 'static,
        Fut: Future<Output = u8> + Send + 'static;
    fn retry<Fut: Future<Output = ()>>(&self, attempt: impl FnMut() -> Fut) -> u8;
}
