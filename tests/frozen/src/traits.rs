//! The traits that every format has frozen fakes of.

use std::collections::BTreeSet;
use std::fmt::{self, Debug, Display};
use std::future::Future;
use std::io;
use std::ops::Deref;

pub trait Named {
    fn name(&self) -> String;
}

pub trait Shelved: Named + Debug {}

impl Named for str {
    fn name(&self) -> String {
        self.to_uppercase()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Title(pub(crate) String);

impl Title {
    pub fn new(text: &str) -> Result<Self, fmt::Error> {
        Ok(Self(text.into()))
    }
}

impl Deref for Title {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl Named for Title {
    fn name(&self) -> String {
        self.0.clone()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Book {
    pub title: Title,
    pub tags: BTreeSet<u8>,
    pub code: [u8; 2],
}

#[derive(Clone)]
pub struct Stop(pub bool);

impl Stop {
    pub fn is_cancelled(&self) -> bool {
        self.0
    }
}

pub trait Library: Named + io::Write {
    fn find(&self, title: &Title, tag: Option<&str>) -> Option<Book>;
    fn first(&self) -> Book;
    fn shelve(&self, item: &(dyn Shelved + Sync), done: std::sync::mpsc::Sender<u8>);
    fn note(&self) -> Option<&str>;
    fn set_note(&mut self, note: Option<&str>);
    fn motto(&self) -> &str;
    fn visits(&mut self) -> &mut u32;
    fn head<'t>(&self, text: &'t str) -> &'t str;
    fn owner(&self) -> Box<dyn Named>;
    fn staff(&self) -> impl Iterator<Item = Box<dyn Named>> + Send;
    fn numbers(&self) -> Box<dyn Iterator<Item = u8>>;
    fn on_loan(&self) -> Box<dyn Fn(u8) -> bool>;
    fn log(&self, line: impl Display, extra: impl Copy);
    fn count(&self, stop: &Stop) -> io::Result<u32>;
    async fn fetch(&self, id: u32) -> u32;
    fn later(&self) -> impl Future<Output = u8> + Send;
    fn greeting(&self, mut each: impl FnMut(&str)) -> String {
        each("hello");
        format!("hello from {}", self.name())
    }
}

pub trait Feed {
    type Item;
    fn item(&self) -> Self::Item;
}

pub trait Store<K: Clone> {
    type Value;
    type Updates: Feed<Item = Self::Value>;
    type Saving: Future<Output = bool>;
    fn get(&self, key: &K) -> Option<Self::Value>;
    fn updates(&self) -> Self::Updates;
    fn save(&self) -> Self::Saving;
    fn parse<T: Default>(&self, text: &str) -> T;
    fn size<T: 'static>(&self) -> usize;
    fn version() -> u8;
}

pub trait Rank: Copy + Ord {
    fn best(self, other: Self) -> Self {
        if self < other { other } else { self }
    }
}
