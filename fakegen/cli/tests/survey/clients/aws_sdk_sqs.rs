//! A cloud SDK with a fluent builder for each operation.
//! structs = ["aws_sdk_sqs::Client", "aws_sdk_sqs::operation::send_message::builders::SendMessageFluentBuilder", "aws_sdk_sqs::operation::receive_message::builders::ReceiveMessageFluentBuilder"]

#[cfg(test)]
use crate::fakes::doubles::aws_sdk_sqs;
use aws_sdk_sqs::{Client, Config, Error};

pub fn connect(config: Config) -> Client {
    Client::from_conf(config)
}

pub async fn echo(client: &Client, queue: &str) -> Result<(), Error> {
    let received = client.receive_message().queue_url(queue).max_number_of_messages(5).send().await?;
    for body in received.messages().iter().filter_map(|it| it.body()) {
        client.send_message().queue_url(queue).message_body(body).send().await?;
    }
    Ok(())
}
