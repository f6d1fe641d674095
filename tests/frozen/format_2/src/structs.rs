//! Structs and functions whose doubles use each part that the runtime has for them, and their tests.

use std::fmt;
use std::future::Future;
use std::ops::{Deref, DerefMut};
use std::pin::Pin;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Coin(pub u8);

impl Coin {
    pub const PENNY: Self = Self(1);

    pub fn worth(self) -> u8 {
        self.0
    }
}

impl fmt::Display for Coin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}p", self.0)
    }
}

pub struct Purse<T>(pub Vec<T>);

pub type Bytes = Purse<u8>;

impl<T: Clone + Send + Sync> Purse<T> {
    pub fn empty() -> Self {
        Self(Vec::new())
    }

    pub fn add(&mut self, item: T) -> &mut Self {
        self.0.push(item);
        self
    }

    pub fn items(&self) -> impl Iterator<Item = T> {
        self.0.iter().cloned()
    }

    pub fn counted(self) -> impl Future<Output = Coin> {
        std::future::ready(Coin(self.0.len() as u8))
    }
}

impl<T> Deref for Purse<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Purse<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

pub struct Label<'a>(pub &'a str);

impl<'a> Label<'a> {
    pub fn text(self: Arc<Self>) -> &'a str {
        self.0
    }
}

pub struct Meter(pub u8);

impl Meter {
    pub fn read(self: Pin<&mut Self>) -> u8 {
        self.0
    }
}

pub fn mint(worth: u8) -> Coin {
    Coin(worth)
}

mod tests {
    use std::pin::{Pin, pin};
    use std::sync::Arc;
    use std::task::{Context, Poll, Waker};

    use fakegen_runtime::prelude::*;

    use crate::fakes::doubles::frozen_fakes_2::structs::{self, Bytes, Coin, Label, Meter, mint};

    fn ready<T>(future: impl Future<Output = T>) -> Poll<T> {
        pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    }

    #[test]
    fn doubles_are_real_until_a_test_asks() {
        let mut purse = Bytes::empty();
        purse.add(4).add(5);
        assert_eq!((purse.items().sum::<u8>(), purse.len()), (9, 2));
        assert_eq!(ready(purse.counted()), Poll::Ready(mint(2)));
        assert_eq!(Coin::PENNY.to_string(), "1p");
        assert_eq!(Arc::new(Label::from(super::Label("tea"))).text(), "tea");
        assert_eq!(Pin::new(&mut Meter::wrapping(super::Meter(3))).read(), 3);
    }

    #[test]
    fn fakes_of_them_follow_rules() {
        let (purse, coin, functions) = (Bytes::fake(), Coin::strict(), structs::statics());
        call_to(&purse).items().returns(vec![7]);
        call_to(&purse).counted().returns(coin);
        call_to(&coin).worth().returns(50).must_happen_times(2);
        call_to(&functions).mint(1).returns(coin);

        assert_eq!(purse.items().collect::<Vec<_>>(), [7]);
        assert_eq!(ready(purse.counted()).map(Coin::worth), Poll::Ready(50));
        assert_eq!(mint(1).worth(), 50);
    }
}
