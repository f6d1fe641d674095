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

#[cfg(test)]
mod tests {
    use fakegen_runtime::prelude::*;
    use futures_util::FutureExt;

    use super::latest;
    use super::reqwest::{Client, RequestBuilder, Response};

    #[test]
    fn each_link_of_a_chain_can_be_configured_and_asserted_on() {
        let (client, request, response) = (Client::fake(), RequestBuilder::fake(), Response::fake());
        call_to(&client).get(any()).returns(request.clone());
        call_to(&request).send().returns_ok(response.clone());
        call_to(&response).text().returns_ok("4.20".into());

        assert_eq!(latest(&client, "tea").now_or_never().unwrap().unwrap(), "4.20");

        call_to(&request).bearer_auth("token").must_have_happened_once();
        call_to(&client).get("prices/tea").must_have_happened_once();
    }

    #[test]
    fn a_chain_works_unconfigured() {
        assert_eq!(latest(&Client::fake(), "tea").now_or_never().unwrap().unwrap(), "");
    }
}
