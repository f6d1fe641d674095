//! Traits for the tests of expectations, of constraints by likeness, and of very many calls.

use std::future::Future;
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, io};

/// Not `Clone`.
#[derive(Debug, PartialEq)]
pub struct Job(pub u32);

pub trait Vault: Send + Sync {
    fn load(&self, id: u32) -> u32;
    fn save(&self, id: u32) -> io::Result<()>;
    fn submit(&self, job: Job) -> u32;
    fn share(&self, value: Arc<u32>);
    fn send(&self, to: &str, size: u32);
    fn fetch(&self, id: u32) -> impl Future<Output = u32> + Send;
}

pub trait Settings {
    fn port() -> u16;
}

pub trait Locale {
    fn language() -> String;
}

/// Not `PartialEq`.
#[derive(Clone, Debug)]
pub enum Event {
    Sold { price: u32 },
    Closed,
}

/// Neither `PartialEq` nor `Debug`.
#[derive(Clone)]
pub struct Email(pub String);

#[derive(Clone)]
pub struct Token(pub u8);

/// All print alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Pin(pub u16);

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("****")
    }
}

#[derive(Debug)]
pub struct Quote<'a>(pub &'a str);

pub trait Bus {
    fn publish(&self, event: Event);
    fn publish_all(&self, events: &[Event]);
    fn mail(&self, to: &Email);
    fn admit(&self, token: Token);
    fn unlock(&self, pin: Pin);
    fn weigh(&self, grams: f32);
    fn wait(&self, time: Duration);
    fn note(&self, text: Option<String>);
    fn cite(&self, quote: Quote<'_>);
}

pub trait Builder {
    fn header(&mut self, name: &str) -> &mut dyn Builder;
    fn boxed(&self) -> Box<dyn Builder>;
    fn shared(&self) -> Option<Arc<dyn Builder>>;
    fn checked(&self) -> io::Result<Box<dyn Builder>>;
    fn next(&self) -> &dyn Builder;
    fn status(&self) -> u16;
}

pub trait Sheet {
    fn cell(&self, at: u32) -> u32;
    fn set_cell(&self, at: u32, value: u32);
    fn is_ready(&self, channel: u8, name: &str) -> bool;
}

pub trait Counter {
    fn bump(&mut self, by: u32) -> impl Future<Output = u32> + Send;
}

pub trait Gauge {
    fn read(&self) -> u32;
    fn peak(&self) -> u32;
}

pub trait Panel {
    fn gauge(&self) -> Box<dyn Gauge>;
}

pub struct Row {
    pub id: u32,
    pub name: String,
}

macro_rules! dense {
    ($($name:ident)*) => {$(
        pub struct $name {
            pub accounts: Vec<Account>,
            pub branches: Vec<Branch>,
            pub cards: Vec<Card>,
            pub deposits: Vec<Deposit>,
            pub funds: Vec<Fund>,
            pub grants: Vec<Grant>,
            pub holdings: Vec<Holding>,
            pub loans: Vec<Loan>,
            pub pledges: Vec<Pledge>,
            pub wires: Vec<Wire>,
        }
    )*};
}

dense!(Account Branch Card Deposit Fund Grant Holding Loan Pledge Wire);

pub trait Bank {
    fn account(&self) -> Account;
    fn row(&self) -> Row;
}

pub trait Folder {
    fn parent(&self) -> Option<&Self>;
    fn child(&mut self, name: &str) -> &mut Self;
    fn depth(&self) -> u32;
    fn run(&self, arguments: &[&str]);

    fn deeper(self: &Arc<Self>) -> u32 {
        self.depth() + 1
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Square(pub u32, pub u32);

pub trait Grid {
    fn piece(&self, at: Square) -> u32;
    fn set_piece(&self, at: Square, piece: u32);
}
