//! An embedded database that derefs to its default tree.
//! structs = ["sled::Db", "sled::Tree", "sled::Config"]

#[cfg(test)]
use crate::fakes::doubles::sled;
use sled::{Config, Result};

pub fn restock(path: &str, item: &str) -> Result<usize> {
    let database = Config::new().path(path).temporary(true).open()?;
    let stock = database.open_tree("stock")?;
    stock.insert(item, &[1])?;
    database.insert("last", item)?;
    stock.flush()?;
    Ok(stock.scan_prefix("t").filter(Result::is_ok).count())
}
