//! A mail transport, whose methods are those of a trait.
//! structs = ["lettre::SmtpTransport", "lettre::transport::smtp::SmtpTransportBuilder"]

#[cfg(test)]
use crate::fakes::doubles::lettre;
use lettre::transport::smtp::Error;
use lettre::{Message, SmtpTransport, Transport};

pub fn send(host: &str, message: &Message) -> Result<bool, Error> {
    let transport = SmtpTransport::builder_dangerous(host).port(25).build();
    Ok(transport.test_connection()? && transport.send(message)?.is_positive())
}
