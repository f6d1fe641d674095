//! Types for fixtures to populate.

use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Open,
    Paid,
    Shipped,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Customer {
    pub name: String,
    pub email: String,
    pub age: u8,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Order {
    pub number: u64,
    pub customer: Customer,
    pub quantities: Vec<u32>,
    pub extras: HashMap<String, u32>,
    pub note: Option<String>,
    pub status: Status,
    pub is_gift: bool,
}

/// No faked signature reaches it. The setting `types` does.
#[derive(Debug, PartialEq)]
pub struct Invoice {
    pub reference: String,
    pub order: Order,
}

#[derive(Debug, PartialEq)]
pub struct Category {
    pub name: String,
    pub parent: Option<Box<Category>>,
    pub children: Vec<Category>,
}

/// Contains itself, with no way to end.
pub struct Ouroboros {
    pub tail: Box<Ouroboros>,
}

pub trait Payments {
    fn balance(&self) -> u32;
}

pub struct Checkout {
    pub payments: Box<dyn Payments>,
    pub till: u8,
}

pub trait Orders {
    fn find(&self, number: u64) -> Option<Order>;
    fn customers(&self) -> Vec<Customer>;
    fn category(&self) -> Category;
    fn checkout(&self) -> Checkout;
}
