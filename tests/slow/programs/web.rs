// A dependency with the shape of an HTTP client, which reaches no network.

use std::fmt::Display;
use std::future::Future;

mod sealed {
    pub trait Text {
        fn text(&self) -> String;
    }
}

pub trait IntoUrl: sealed::Text {}

impl IntoUrl for String {}

impl sealed::Text for String {
    fn text(&self) -> String {
        self.clone()
    }
}

#[derive(Debug)]
pub enum Error {
    Refused,
}

#[derive(Clone, Debug, Default)]
pub struct Client(());

pub struct Request(String);

pub struct Response(String);

impl Client {
    pub fn get<U: IntoUrl>(&self, url: U) -> Request {
        Request(url.text())
    }
}

impl Request {
    pub fn bearer_auth<T: Display>(self, token: T) -> Request {
        Request(format!("{} with {token}", self.0))
    }

    pub fn send(self) -> impl Future<Output = Result<Response, Error>> {
        std::future::ready(Ok(Response(self.0)))
    }
}

impl Response {
    pub async fn text(self) -> Result<String, Error> {
        Ok(self.0)
    }
}
