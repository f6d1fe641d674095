//! A generic pool, which queries take as an `Executor`.
//! structs = ["sqlx::Pool", "sqlx::pool::PoolOptions"]

#[cfg(test)]
use crate::fakes::doubles::sqlx;
use sqlx::pool::PoolOptions;
use sqlx::{Pool, Postgres, Result};

pub async fn connect(url: &str) -> Result<Pool<Postgres>> {
    PoolOptions::<Postgres>::new().max_connections(5).connect(url).await
}

pub async fn sell(pool: &Pool<Postgres>, item: &str) -> Result<u64> {
    let done = sqlx::query("DELETE FROM stock WHERE item = $1").bind(item).execute(pool).await?;
    pool.close().await;
    Ok(done.rows_affected())
}
