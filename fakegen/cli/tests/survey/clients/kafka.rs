//! A Kafka client, producer and consumer.
//! structs = ["kafka::client::KafkaClient", "kafka::producer::Producer", "kafka::consumer::Consumer", "kafka::consumer::Builder"]

#[cfg(test)]
use crate::fakes::doubles::kafka;
use kafka::client::KafkaClient;
use kafka::consumer::Consumer;
use kafka::producer::{Producer, Record};

pub fn relay(hosts: Vec<String>, producer: &mut Producer) -> kafka::Result<()> {
    let mut client = KafkaClient::new(hosts);
    client.load_metadata_all()?;
    let mut consumer = Consumer::from_client(client).with_topic("orders".into()).create()?;
    for set in consumer.poll()?.iter() {
        for message in set.messages() {
            producer.send(&Record::from_value("seen", message.value))?;
        }
        consumer.consume_messageset(set)?;
    }
    consumer.commit_consumed()
}
