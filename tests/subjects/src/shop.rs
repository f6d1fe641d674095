//! Everyday traits, for the tests of rules and assertions.

use std::io;
use std::path::Path;

/// Not `Clone`, `Debug` or `PartialEq`.
pub struct Voucher(pub u32);

pub trait CandyShop: Send + Sync {
    fn price(&self, name: &str) -> u32;
    fn buy(&self, name: &str, count: u32) -> bool;
    fn rename(&self, name: String);
    fn stock(&self, names: Vec<String>);
    fn weigh(&self, grams: &[u32]);
    fn discount(&self, percent: Option<u8>);
    fn export(&self, path: &Path);
    fn receipt(&self, number: u32) -> io::Result<String>;
    fn voucher(&self) -> Voucher;
    fn redeem(&self, voucher: Voucher) -> u32;
    fn count_into(&self, total: &mut u32) -> bool;

    fn price_of_two(&self, name: &str) -> u32 {
        self.price(name) * 2
    }
}

pub trait Till {
    fn ring(&mut self, pence: u32) -> u32;
    fn label(&self) -> &str;
    fn relabel(&mut self, label: &str);
}

#[async_trait::async_trait]
pub trait Courier: Send + Sync {
    async fn deliver(&self, street: &str) -> u32;
}
