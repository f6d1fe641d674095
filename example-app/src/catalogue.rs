//! Which books there are, and how many copies of each are in.

use std::collections::HashMap;
use std::sync::Mutex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Isbn(pub u64);

#[derive(Clone, Debug, PartialEq)]
pub struct Book {
    pub isbn: Isbn,
    pub title: String,
}

pub trait Search {
    fn find(&self, isbn: Isbn) -> Option<Book>;
}

pub trait Catalogue: Search + Send + Sync {
    /// The name of the library's branch.
    fn branch(&self) -> &str;
    /// How many copies are on the shelf.
    fn copies(&self, isbn: Isbn) -> u32;
    fn set_copies(&self, isbn: Isbn, copies: u32);
}

/// A catalogue in memory.
pub struct Shelves {
    branch: String,
    books: Vec<Book>,
    copies: Mutex<HashMap<Isbn, u32>>,
}

impl Shelves {
    /// Shelves with one copy of each book.
    pub fn new(branch: &str, books: Vec<Book>) -> Self {
        let copies = Mutex::new(books.iter().map(|book| (book.isbn, 1)).collect());
        Self { branch: branch.into(), books, copies }
    }
}

impl Search for Shelves {
    fn find(&self, isbn: Isbn) -> Option<Book> {
        self.books.iter().find(|book| book.isbn == isbn).cloned()
    }
}

impl Catalogue for Shelves {
    fn branch(&self) -> &str {
        &self.branch
    }

    fn copies(&self, isbn: Isbn) -> u32 {
        self.copies.lock().unwrap().get(&isbn).copied().unwrap_or(0)
    }

    fn set_copies(&self, isbn: Isbn, copies: u32) {
        self.copies.lock().unwrap().insert(isbn, copies);
    }
}
