//! A WebSocket that is generic over its stream.
//! structs = ["tungstenite::WebSocket"]

#[cfg(test)]
use crate::fakes::doubles::tungstenite;
use std::io::{Read, Write};
use tungstenite::protocol::Role;
use tungstenite::{Message, Result, WebSocket};

pub fn greet<S: Read + Write + 'static>(stream: S) -> Result<Message> {
    let mut socket = WebSocket::from_raw_socket(stream, Role::Client, None);
    socket.send(Message::text("hello"))?;
    let answer = socket.read()?;
    socket.close(None).map(|()| answer)
}
