//! A serial port, whose methods are those of traits.
//! structs = ["serialport::TTYPort", "serialport::SerialPortBuilder"]

#[cfg(test)]
use crate::fakes::doubles::serialport;
use serialport::{Parity, Result, SerialPort, SerialPortBuilder, TTYPort};
use std::io::{Read, Write};

pub fn ask(builder: SerialPortBuilder) -> Result<Vec<u8>> {
    let mut port: TTYPort = builder.parity(Parity::None).baud_rate(9600).open_native()?;
    port.set_timeout(std::time::Duration::from_secs(1))?;
    port.write_all(b"AT\r")?;
    let mut answer = vec![0; port.bytes_to_read()? as usize];
    port.read_exact(&mut answer)?;
    Ok(answer)
}

pub fn boxed(port: TTYPort) -> Box<dyn SerialPort> {
    Box::new(port)
}
