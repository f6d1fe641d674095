//! A blocking HTTP client.
//! structs = ["ureq::Agent", "ureq::AgentBuilder", "ureq::Request", "ureq::Response"]

#[cfg(test)]
use crate::fakes::doubles::ureq;
use std::io::Read;
use ureq::AgentBuilder;

pub fn price(item: &str) -> Result<String, Box<dyn std::error::Error>> {
    let agent = AgentBuilder::new().user_agent("shop").redirects(0).build();
    let response = agent.get("prices").query("item", item).set("accept", "text/plain").call()?;
    let mut text = format!("{} ", response.status());
    response.into_reader().read_to_string(&mut text)?;
    Ok(text)
}
