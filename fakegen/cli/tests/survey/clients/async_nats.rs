//! A NATS client.
//! structs = ["async_nats::Client", "async_nats::ConnectOptions", "async_nats::Subscriber"]

#[cfg(test)]
use crate::fakes::doubles::async_nats;
use async_nats::{Client, ConnectOptions};
use futures_util::StreamExt;

pub async fn connect(url: &str) -> Result<Client, async_nats::ConnectError> {
    ConnectOptions::new().name("shop").token("secret".into()).connect(url).await
}

pub async fn relay(client: &Client) -> Result<(), async_nats::Error> {
    let mut orders = client.subscribe("orders").await?;
    while let Some(order) = orders.next().await {
        client.publish("seen", order.payload).await?;
    }
    client.request("done", "now".into()).await?;
    Ok(client.clone().flush().await?)
}
