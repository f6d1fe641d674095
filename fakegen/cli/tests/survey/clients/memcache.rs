//! A memcached client.
//! structs = ["memcache::Client"]

#[cfg(test)]
use crate::fakes::doubles::memcache;
use memcache::{Client, MemcacheError};

pub fn visit(url: &str, page: &str) -> Result<u64, MemcacheError> {
    let client = Client::connect(url)?;
    if client.get::<String>(page)?.is_none() {
        client.set(page, 0, 60)?;
    }
    client.increment(page, 1)
}
