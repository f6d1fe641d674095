//! Types whose defining module is private, under renamed imports and a local `Result`.

use std::collections::{BTreeSet as Set, HashMap};
use std::sync::{Mutex, mpsc::Sender};
mod detail {
    pub struct Receipt(pub u8);
}
pub use detail::Receipt as Slip;
pub type Result<T> = std::result::Result<T, std::io::Error>;
pub trait Subject {
    fn file(
        &self,
        by: HashMap<String, Set<u8>>,
        done: Sender<Slip>,
    ) -> Result<Mutex<std::net::IpAddr>>;
}
