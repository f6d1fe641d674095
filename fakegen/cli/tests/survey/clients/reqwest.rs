//! An async HTTP client.
//! structs = ["reqwest::Client", "reqwest::ClientBuilder", "reqwest::RequestBuilder", "reqwest::Response"]

#[cfg(test)]
use crate::fakes::doubles::reqwest;
use reqwest::{Client, Result};


pub fn client() -> Result<Client> {
    Client::builder().user_agent("shop").timeout(std::time::Duration::from_secs(5)).build()
}

pub async fn order(client: &Client, items: &[String]) -> Result<Vec<u32>> {
    let request = client.post("orders").header("accept", "application/json").query(&[("at", 1)]);
    let response = request.json(items).send().await?;
    if response.status().is_success() { response.json().await } else { Ok(Vec::new()) }
}

pub async fn latest(client: &Client, item: &str) -> Result<String> {
    let response = client.get(format!("prices/{item}")).bearer_auth("token").send().await?;
    response.error_for_status()?.text().await
}
