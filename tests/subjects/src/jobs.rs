//! Calls that take a cancellation token.

use std::error::Error;
use std::future::Future;
use std::io;

use tokio_util::sync::CancellationToken;

/// A token of the crate's own, named in the setting `cancellation-tokens`.
#[derive(Clone)]
pub struct Stop(pub bool);

impl Stop {
    pub fn is_cancelled(&self) -> bool {
        self.0
    }
}

pub trait Worker {
    fn read(&self, token: &CancellationToken) -> io::Result<u32>;
    fn parse(&self, token: CancellationToken) -> Result<u32, Box<dyn Error + Send + Sync>>;
    fn check(&self, token: &CancellationToken) -> Result<u32, String>;
    fn count(&self, token: CancellationToken) -> u32;
    fn sweep(&self, stop: &Stop) -> io::Result<()>;
    fn later(&self, token: CancellationToken) -> impl Future<Output = io::Result<u32>> + Send;
}

#[async_trait::async_trait]
pub trait Downloader: Send + Sync {
    async fn fetch(&self, token: &CancellationToken) -> io::Result<u32>;
    async fn size(&self, token: CancellationToken) -> u32;
}
