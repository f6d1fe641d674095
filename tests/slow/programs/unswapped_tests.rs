
#[cfg(test)]
mod tests {
    use fakegen_runtime::prelude::*;

    use crate::fakes::*;
    use crate::{notes, prices, shop};

    #[test]
    fn the_crate_s_own_items_are_faked() {
        assert_eq!(shop::till::funds(), 4);
        let (_accounts, bank) = (FakeAccount::statics(), doubles::unswapped::shop::bank::statics());
        call_to(&bank).fee().returns(7);
        assert_eq!(shop::till::funds(), 7);
    }

    #[test]
    fn std_and_the_trait_are_faked() {
        call_to(&doubles::std::fs::statics()).read_to_string("notes").returns_ok("faked".into());
        assert_eq!(notes::read(), "faked");
        assert!(!notes::Audit::passed(&FakeAudit::new()));
    }

    #[test]
    fn each_link_of_the_chain_is_faked() {
        let (client, request, response) = (FakeClient::fake(), FakeRequest::fake(), FakeResponse::fake());
        call_to(&client).get("tea").returns(request.clone());
        call_to(&request).send().returns_ok(response.clone());
        call_to(&response).text().returns_ok("4".into());
        let mut context = std::task::Context::from_waker(std::task::Waker::noop());
        let polled = std::future::Future::poll(std::pin::pin!(prices::fetch(&client)), &mut context);
        assert!(matches!(polled, std::task::Poll::Ready(Ok(price)) if price == "4"));
    }
}
