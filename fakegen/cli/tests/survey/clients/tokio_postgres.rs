//! An async PostgreSQL client.
//! structs = ["tokio_postgres::Client", "tokio_postgres::Row"]

#[cfg(test)]
use crate::fakes::doubles::tokio_postgres;
use tokio_postgres::{Client, Error};

pub async fn stock(client: &Client, item: &str) -> Result<Option<i64>, Error> {
    let statement = client.prepare("SELECT count FROM stock WHERE item = $1").await?;
    client.execute("INSERT INTO asked VALUES ($1)", &[&item]).await?;
    client.query_opt(&statement, &[&item]).await?.map(|row| row.try_get("count")).transpose()
}
