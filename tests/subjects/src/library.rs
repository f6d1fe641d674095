//! A trait whose failure messages the tests read.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct Book {
    pub title: String,
    pub published: String,
}

/// Two cards of one holder print alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Card {
    pub holder: String,
    pub number: u32,
}

impl fmt::Display for Card {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.holder)
    }
}

pub trait Library {
    fn checkout(&self, book: Book);
    fn admit(&self, card: &Card);
    fn fine(&self, amount: f64);
}
