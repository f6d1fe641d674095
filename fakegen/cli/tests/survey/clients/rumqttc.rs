//! An MQTT client and its event loop.
//! structs = ["rumqttc::AsyncClient", "rumqttc::Client", "rumqttc::EventLoop"]

#[cfg(test)]
use crate::fakes::doubles::rumqttc;
use rumqttc::{AsyncClient, Event, MqttOptions, Packet, QoS};

pub async fn relay(host: &str) -> Result<(), Box<dyn std::error::Error>> {
    let (client, mut events) = AsyncClient::new(MqttOptions::new("shop", host, 1883), 10);
    client.subscribe("orders", QoS::AtMostOnce).await?;
    while let Event::Incoming(Packet::Publish(order)) = events.poll().await? {
        client.publish("seen", QoS::AtLeastOnce, false, order.payload).await?;
    }
    Ok(client.disconnect().await?)
}
