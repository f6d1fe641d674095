//! Results of every kind, for the tests of what an unconfigured fake does.

use std::any::Any;
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::future::Future;
use std::io;
use std::net::SocketAddr;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};
use std::task::Poll;
use std::time::Instant;

#[derive(Clone, Debug, PartialEq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

/// Nothing outside this module may make one: its field is private, and it has no `new`.
pub struct Secret(u8);

impl Secret {
    pub fn generate() -> Self {
        Self(7)
    }

    pub fn reveal(&self) -> u8 {
        self.0
    }
}

pub struct Vault {
    pub secret: Secret,
}

/// Its `Default` differs from its literal.
#[derive(Debug, PartialEq)]
pub struct Volume(pub u8);

impl Default for Volume {
    fn default() -> Self {
        Self(11)
    }
}

/// The tests register factories for it.
#[derive(Debug, Default, PartialEq)]
pub struct Isbn(pub String);

pub struct Ticket {
    row: u8,
    is_stamped: bool,
}

impl Ticket {
    pub fn new(row: u8) -> Self {
        Self { row, is_stamped: true }
    }

    pub fn parts(&self) -> (u8, bool) {
        (self.row, self.is_stamped)
    }
}

#[derive(Debug, PartialEq)]
pub enum Formula {
    Negated(Box<Formula>),
    Number(i32),
}

pub trait Gadget {
    fn serial(&self) -> u32;
    fn maker(&self) -> Box<dyn Workshop>;
    fn as_any(&self) -> &dyn Any;
}

pub trait Workshop {
    fn is_open(&self) -> bool;
    fn staff(&self) -> i32;
    fn set_staff(&self, staff: i32);
    fn motto(&self) -> String;
    fn build(&self) -> Box<dyn Gadget>;
    fn secret(&self) -> Option<Secret>;
    fn size(&self) -> Size;
}

pub type Cells = (Cell<u8>, RefCell<u8>, Mutex<u8>, RwLock<u8>);

pub trait Structures {
    fn result(&self) -> Result<Size, Secret>;
    fn poll(&self) -> Poll<Size>;
    fn future(&self) -> Pin<Box<dyn Future<Output = Size> + Send>>;
    fn pointers(&self) -> (Box<Size>, Rc<Size>, Arc<Size>, Cow<'static, str>);
    fn cells(&self) -> Cells;
    fn array(&self) -> [Size; 2];
    fn reference(&self) -> &Size;
    fn iterator(&self) -> Box<dyn Iterator<Item = Size>>;
    fn stream(&self) -> Pin<Box<dyn futures_core::Stream<Item = Size> + Send>>;
    fn collections(&self) -> (Vec<Secret>, HashMap<String, Size>);
    fn of_std(&self) -> (Instant, SocketAddr, io::Error);
}

pub trait Recipes {
    fn volume(&self) -> Volume;
    fn isbn(&self) -> Isbn;
    fn isbns(&self) -> (Box<Isbn>, Option<Isbn>);
    fn ticket(&self) -> Ticket;
    fn formula(&self) -> Formula;
    fn vault(&self, floor: u8) -> Result<Vault, String>;
    fn gadget(&self) -> impl Gadget;
    fn of_dependency(&self) -> tokio_util::bytes::TryGetError;
    fn make<T: 'static>(&self) -> T;
}

pub trait Socket: tokio::io::AsyncRead + tokio::io::AsyncWrite + Unpin {}

pub trait Source<T> {
    fn draw(&self) -> T;
}

pub trait Thermostat {
    fn target(&self) -> i32;
    fn set_target(&mut self, target: i32);
    fn get_room(&self, floor: u8, name: &str) -> i32;
    fn set_room(&self, floor: u8, name: &str, degrees: i32);
    fn owner(&self) -> Option<&str>;
    fn set_owner(&self, owner: Option<String>);
    fn sensor(&self) -> Arc<dyn Gadget>;
    fn set_sensor(&self, sensor: Arc<dyn Gadget>);
    /// No property: the types differ.
    fn mode(&self) -> u8;
    fn set_mode(&self, mode: &str);
}
