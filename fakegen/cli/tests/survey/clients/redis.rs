//! A Redis client, whose commands a blanket impl gives to its connections.
//! structs = ["redis::Client", "redis::Connection", "redis::aio::MultiplexedConnection"]

#[cfg(test)]
use crate::fakes::doubles::redis;
use redis::{AsyncCommands, Client, Commands, RedisResult};

pub fn visit(url: &str, page: &str) -> RedisResult<u64> {
    let mut connection = Client::open(url)?.get_connection()?;
    redis::cmd("PING").exec(&mut connection)?;
    connection.incr(page, 1)
}

pub async fn visits(client: &Client, page: &str) -> RedisResult<Option<u64>> {
    client.get_multiplexed_async_connection().await?.get(page).await
}
