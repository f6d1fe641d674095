//! A small HTTP client.
//! structs = ["minreq::Request", "minreq::Response"]

#[cfg(test)]
use crate::fakes::doubles::minreq;
use minreq::{Error, Method, Request};

pub fn price(item: &str) -> Result<String, Error> {
    let request = Request::new(Method::Get, "prices").with_param("item", item).with_timeout(5);
    let response = request.with_header("accept", "text/plain").send()?;
    Ok(if response.status_code == 200 { response.as_str()?.into() } else { String::new() })
}
