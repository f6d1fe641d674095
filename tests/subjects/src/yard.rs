//! Numbers, texts and containers, for each of which the runtime has a short cut.

use std::rc::Rc;

#[derive(Debug, PartialEq)]
pub struct Nothing;

/// Too strictly aligned to be held without an allocation.
#[repr(align(64))]
pub struct Aligned(pub u8);

/// Too large to be held without an allocation.
pub struct Wide(pub String, pub String);

pub trait Yard: Send + Sync {
    fn mark(&self, row: u8, sign: char, name: &str, owner: String, weight: &i64) -> u32;
    fn nothings(&self, row: u8) -> Vec<Nothing>;
    fn aligned(&self, row: u8) -> Vec<Aligned>;
    fn wide(&self, row: u8) -> Vec<Wide>;
    fn names(&self, row: u8) -> Vec<Option<Box<str>>>;
    fn counted(&self, row: u8) -> Vec<Option<Rc<u8>>>;
}
