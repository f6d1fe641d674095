//! The stock file: a number and a title on each line.

#[cfg(test)]
use crate::fakes::doubles::std;
use std::{fs, io};

use crate::{Book, Isbn};

pub fn read_stock(path: &str) -> io::Result<Vec<Book>> {
    let book = |line: &str| {
        let (isbn, title) = line.split_once(' ')?;
        Some(Book { isbn: Isbn(isbn.parse().ok()?), title: title.into() })
    };
    let refusal = |line: &str| io::Error::other(format!("{path}: `{line}` is not `NUMBER TITLE`"));
    fs::read_to_string(path)?.lines().map(|line| book(line).ok_or_else(|| refusal(line))).collect()
}

#[cfg(test)]
mod tests {
    use fakegen_runtime::prelude::*;

    use super::*;

    #[test]
    fn each_line_is_a_book() {
        let files = fs::statics();
        let text = "7 Emma\n8 Little Women\n".into();
        call_to(&files).read_to_string("stock.txt").returns_ok(text).must_happen_once();

        let books = read_stock("stock.txt").unwrap();

        let found: Vec<_> = books.iter().map(|book| (book.isbn.0, &*book.title)).collect();
        assert_eq!(found, [(7, "Emma"), (8, "Little Women")]);
    }

    #[test]
    fn a_line_with_no_number_is_refused() {
        let files = fs::statics();
        call_to(&files).read_to_string(any()).returns_ok("Little Women".into());

        let refusal = read_stock("stock.txt").unwrap_err();

        assert_eq!(refusal.to_string(), "stock.txt: `Little Women` is not `NUMBER TITLE`");
    }
}
