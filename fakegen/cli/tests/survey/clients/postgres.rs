//! A blocking PostgreSQL client.
//! structs = ["postgres::Client", "postgres::Row"]

#[cfg(test)]
use crate::fakes::doubles::postgres;
use postgres::{Client, Error, NoTls};

pub fn sell(url: &str, item: &str) -> Result<Vec<i64>, Error> {
    let mut client = Client::connect(url, NoTls)?;
    let mut transaction = client.transaction()?;
    transaction.execute("UPDATE stock SET count = count - 1 WHERE item = $1", &[&item])?;
    transaction.commit()?;
    Ok(client.query("SELECT count FROM stock", &[])?.iter().map(|row| row.get(0)).collect())
}
