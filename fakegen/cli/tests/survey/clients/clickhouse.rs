//! An SQL client over HTTP.
//! structs = ["clickhouse::Client", "clickhouse::query::Query"]

#[cfg(test)]
use crate::fakes::doubles::clickhouse;
use clickhouse::{Client, error::Result};

pub async fn stock(item: &str) -> Result<u64> {
    let client = Client::default().with_url("localhost").with_database("shop");
    client.query("OPTIMIZE TABLE stock").execute().await?;
    client.query("SELECT count() FROM stock WHERE item = ?").bind(item).fetch_one::<u64>().await
}
