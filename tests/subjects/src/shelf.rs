//! Types and traits at known distances from each other, for the tests of formatters.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

pub trait Titled {
    fn title(&self) -> String;
}
pub trait Bound: Titled {}
pub trait Signed: Bound {}
/// Reaches `Titled` in one step and in three.
pub trait Rare: Signed + Titled {}

/// Implemented for a trait object.
pub trait Insured {}
impl Insured for dyn Signed {}

pub trait Priced {}
/// Supplied by a blanket impl.
pub trait Taxed {}
impl<T: Priced> Taxed for T {}

/// Derefs to `Chapter`, which derefs to `Page`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Novel(pub Chapter);
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chapter(pub Page);
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Page(pub u32);

impl Deref for Novel {
    type Target = Chapter;

    fn deref(&self) -> &Chapter {
        &self.0
    }
}

impl Deref for Chapter {
    type Target = Page;

    fn deref(&self) -> &Page {
        &self.0
    }
}

impl Titled for Novel {
    fn title(&self) -> String {
        "Emma".into()
    }
}
impl Bound for Novel {}
impl Signed for Novel {}
impl Rare for Novel {}
impl Priced for Novel {}

impl fmt::Display for Novel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a novel")
    }
}

/// `Titled` by a generic impl, and only where its content is.
#[derive(Clone)]
pub struct Slipcase<T>(pub T);

impl<T: Titled> Titled for Slipcase<T> {
    fn title(&self) -> String {
        format!("{}, cased", self.0.title())
    }
}

impl Titled for std::time::Duration {
    fn title(&self) -> String {
        "A While".into()
    }
}

impl Titled for tokio_util::bytes::Bytes {
    fn title(&self) -> String {
        "Some Bytes".into()
    }
}

/// Neither `Display` nor `Debug`.
pub struct Bookend;

pub trait Shelf {
    fn novel(&self, novel: Novel);
    fn pointers(&self, a: &Novel, b: &mut Novel, c: Box<Novel>, d: Rc<Novel>, e: Arc<Novel>);
    fn maybe(&self, novel: Option<Novel>);
    fn many(&self, slice: &[Novel], list: Vec<Novel>);
    fn signed(&self, book: &dyn Signed);
    fn rare(&self, book: Box<dyn Rare>);
    fn cased(&self, novel: Slipcase<Novel>, page: Slipcase<Page>);
    fn texts(&self, borrowed: &str, owned: String);
    fn foreign(&self, time: std::time::Duration, bytes: tokio_util::bytes::Bytes);
    fn fault(&self, error: std::io::Error);
    fn plain(&self, page: Page, end: Bookend);
}

impl std::fmt::Display for dyn Rare {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a rarity")
    }
}
