//! Messages to members.

use std::io::{self, Write};

use tokio_util::sync::CancellationToken;

use crate::Member;

#[derive(Clone, Debug)]
pub struct Notice {
    pub to: Member,
    pub text: String,
}

#[async_trait::async_trait]
pub trait Notifier: Send + Sync {
    async fn send(&self, notice: Notice, stop: &CancellationToken) -> io::Result<()>;
}

/// Prints each notice.
pub struct Console;

#[async_trait::async_trait]
impl Notifier for Console {
    async fn send(&self, notice: Notice, stop: &CancellationToken) -> io::Result<()> {
        if stop.is_cancelled() {
            return Err(io::Error::other("stopped"));
        }
        writeln!(io::stdout(), "To {}: {}", notice.to.name, notice.text)
    }
}
