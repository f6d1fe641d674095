//! A blocking HTTP client whose builder has its body in its type.
//! structs = ["attohttpc::Session", "attohttpc::RequestBuilder", "attohttpc::Response"]

#[cfg(test)]
use crate::fakes::doubles::attohttpc;
use attohttpc::Session;

pub fn price(item: &str) -> attohttpc::Result<String> {
    let mut session = Session::new();
    session.header("accept", "text/plain");
    let request = session.post("prices").param("item", item).bearer_auth("token").text("now");
    let response = request.send()?.error_for_status()?;
    if response.is_success() { response.text() } else { Ok(String::new()) }
}
