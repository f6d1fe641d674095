//! Where formatters apply, and what is printed without one.

use fakegen_runtime::prelude::*;
use subjects::library::{Book, Library};
use subjects::shelf::{Bookend, Novel, Page, Shelf};

use super::failure::assert_fails;
use super::switched::shown;
use crate::fakes::FakeLibrary;

struct BookFormatter;

impl ArgumentValueFormatter for BookFormatter {
    type For = Book;

    fn format(&self, book: &Book) -> String {
        assert!(!book.title.is_empty(), "a book has a title");
        format!("'{}', published on {}", book.title, book.published)
    }
}

register_formatter!(BookFormatter);

fn book(title: &str, published: &str) -> Book {
    Book { title: title.into(), published: published.into() }
}

#[test]
fn a_formatter_needs_no_set_up() {
    let library = FakeLibrary::new();
    library.checkout(book("Moby-Dick", "1851-10-18"));
    assert_fails(
        || call_to(&library).checkout(any()).must_not_have_happened(),
        &[
            "Assertion failed for the following call:",
            "  subjects::library::Library::checkout(book: <Ignored>)",
            "Expected to find it never but found it once among the calls:",
            "  1: subjects::library::Library::checkout(book: 'Moby-Dick', published on 1851-10-18)",
        ],
    );
}

#[test]
fn a_formatter_prints_expected_values_too() {
    let library = FakeLibrary::new();
    assert_fails(
        || call_to(&library).checkout(book("Emma", "1815-12-23")).must_have_happened(),
        &[
            "Assertion failed for the following call:",
            "  subjects::library::Library::checkout(book: 'Emma', published on 1815-12-23)",
            "Expected to find it at least once but no calls were made to the fake.",
        ],
    );
}

#[test]
fn a_formatter_that_panics_is_passed_over_and_serves_the_next_value() {
    let library = FakeLibrary::new();
    library.checkout(book("", "never"));
    library.checkout(book("Emma", "1815-12-23"));
    let texts: Vec<_> = calls(&library).iter().flat_map(|call| call.arguments()).collect();
    assert_eq!(
        texts,
        [r#"Book { title: "", published: "never" }"#, "'Emma', published on 1815-12-23"]
    );
}

#[test]
fn a_formatter_applies_inside_options_slices_and_vectors() {
    let new = Novel::default;
    assert_eq!(shown(&["NovelA"], |shelf| shelf.maybe(Some(new()))), ["Some(NovelA)"]);
    assert_eq!(
        shown(&["NovelA"], |shelf| shelf.many(&[new(), new()], vec![new()])),
        ["[NovelA, NovelA]", "[NovelA]"]
    );
}

#[test]
fn no_formatter_changes_none() {
    assert_eq!(shown(&["AsOption"], |shelf| shelf.maybe(Some(Novel::default()))), ["AsOption"]);
    assert_eq!(shown(&["AsOption", "AsDebug"], |shelf| shelf.maybe(None)), ["None"]);
}

#[test]
fn strings_stand_in_quotes() {
    assert_eq!(shown(&[], |shelf| shelf.texts("", "a \"b\"".into())), [r#""""#, r#""a \"b\"""#]);
}

#[test]
fn anything_else_uses_display_then_debug_then_its_types_name() {
    assert_eq!(shown(&[], |shelf| shelf.novel(Novel::default())), ["a novel"]);
    assert_eq!(
        shown(&[], |shelf| shelf.plain(Page(3), Bookend)),
        ["Page(3)", "subjects::shelf::Bookend"]
    );
}
