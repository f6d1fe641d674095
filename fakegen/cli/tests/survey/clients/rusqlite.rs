//! An SQLite connection, whose statements borrow from it.
//! structs = ["rusqlite::Connection"]

#[cfg(test)]
use crate::fakes::doubles::rusqlite;
use rusqlite::{Connection, Result, params};

pub fn sell(path: &str, item: &str) -> Result<Vec<String>> {
    let mut connection = Connection::open(path)?;
    let transaction = connection.transaction()?;
    transaction.execute("UPDATE stock SET count = count - 1 WHERE item = ?1", params![item])?;
    transaction.commit()?;
    let least: i64 = connection.query_row("SELECT min(count) FROM stock", [], |row| row.get(0))?;
    let mut statement = connection.prepare("SELECT item FROM stock WHERE count = ?1")?;
    statement.query_map([least], |row| row.get(0))?.collect()
}
