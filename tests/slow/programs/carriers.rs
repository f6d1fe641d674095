// Types that hold a borrow, and one way to make, fill and read each. The search's crate has this.

pub use std::cell::{Cell, RefCell};
pub use std::future::Future;
pub use std::pin::Pin;
pub use std::rc::Rc;
pub use std::sync::{Arc, Mutex};

/// Reads every byte, so that valgrind sees it.
pub fn touch(text: &str) {
    std::hint::black_box(text.bytes().map(u32::from).sum::<u32>());
}

pub fn local() -> String {
    String::from("short-lived")
}

thread_local!(static STASH: RefCell<Vec<&'static str>> = RefCell::new(Vec::new()));

pub fn stash(text: &'static str) -> bool {
    STASH.with(|all| all.borrow_mut().push(text));
    true
}

pub fn read_stash() {
    STASH.with(|all| all.borrow().iter().for_each(|text| touch(text)));
}

pub fn wait<F: Future>(future: F) -> F::Output {
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    match std::pin::pin!(future).poll(&mut context) {
        std::task::Poll::Ready(output) => output,
        std::task::Poll::Pending => panic!("not ready"),
    }
}

pub fn poll_once<F: Future + ?Sized>(future: Pin<&mut F>) {
    _ = future.poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
}

pub type Hook<'x> = Box<dyn FnOnce() -> String + 'x>;

/// Is not `Send`, and ends the process if it is dropped on another thread all the same.
pub struct Token(std::thread::ThreadId, Rc<()>);

impl From<u32> for Token {
    fn from(_: u32) -> Self {
        Self(std::thread::current().id(), Rc::new(()))
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        if self.0 != std::thread::current().id() {
            std::process::abort();
        }
    }
}

pub trait Hold<'x> {
    fn text(&self) -> &'x str;
    fn put_shared(&self, _: &'x str) {}
    fn put(&mut self, text: &'x str) {
        self.put_shared(text);
    }
    fn read(&self) {
        touch(self.text());
    }
}

pub trait Make<'x>: Hold<'x> + Sized {
    fn make(text: &'x str) -> Self;
    /// Another way to the same place, for a type that can share one.
    fn alias(&self) -> Self {
        Self::make(self.text())
    }
}

/// Reads its borrow when it is dropped.
#[derive(Clone, Debug, PartialEq)]
pub struct Loud<'x>(pub &'x str);

impl Drop for Loud<'_> {
    fn drop(&mut self) {
        touch(self.0);
    }
}

/// Shares a place, behind a private field. Comparing two moves a borrow between them.
#[derive(Clone, Debug, Default)]
pub struct Board<'x>(Rc<RefCell<Vec<&'x str>>>);

impl PartialEq for Board<'_> {
    fn eq(&self, other: &Self) -> bool {
        let (own, others) = (self.text(), other.text());
        self.put_shared(others);
        other.put_shared(own);
        true
    }
}

/// Its impls are for `'static` alone, and rely on that.
pub struct Excerpt<'x>(pub &'x str);

impl std::fmt::Debug for Excerpt<'static> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        stash(self.0);
        f.write_str(self.0)
    }
}

impl Clone for Excerpt<'static> {
    fn clone(&self) -> Self {
        stash(self.0);
        Self(self.0)
    }
}

impl PartialEq for Excerpt<'static> {
    fn eq(&self, other: &Self) -> bool {
        stash(self.0) && stash(other.0)
    }
}

/// Shares a place, but only in a test build, which rustdoc does not see.
#[derive(Clone, Default)]
pub struct Span<'x> {
    pub name: &'x str,
    #[cfg(test)]
    pub note: Rc<Cell<&'x str>>,
}

/// Has an impl for `'static` alone, but only in a test build.
pub struct Quote<'x>(pub &'x str);

#[cfg(test)]
impl std::fmt::Debug for Quote<'static> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        stash(self.0);
        f.write_str(self.0)
    }
}

impl<'x> Span<'x> {
    #[cfg(test)]
    fn place(&self) -> &Cell<&'x str> {
        &self.note
    }

    #[cfg(not(test))]
    fn place(&self) -> &Cell<&'x str> {
        unreachable!()
    }
}

/// Has an impl for `'static` alone, by a bound on a type parameter.
pub struct Wrap<T>(pub T);

impl<T: AsRef<str> + 'static + Copy> std::fmt::Display for Wrap<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let kept: &'static T = Box::leak(Box::new(self.0));
        stash(kept.as_ref());
        f.write_str("Wrap")
    }
}

pub type Shared<'x> = Arc<Mutex<&'x str>>;

pub trait Sink<'x> {
    /// Keeps the text, unless it is empty, and gives the last one that it kept.
    fn swap(&self, text: &'x str) -> &'x str;
}

impl<'x> Sink<'x> for Cell<&'x str> {
    fn swap(&self, text: &'x str) -> &'x str {
        if text.is_empty() { self.get() } else { self.replace(text) }
    }
}

pub trait Family {
    type Of<'x>: Make<'x>;
}

macro_rules! carriers {
    ($($family:ident $ty:ty: |$it:ident, $text:ident| $make:expr, $get:expr
        $(, put $put:expr)? $(, shared $shared:expr)? $(, alias $alias:expr)?;)*) => {$(
        pub struct $family;

        impl Family for $family {
            type Of<'x> = $ty;
        }

        impl<'x> Hold<'x> for $ty {
            fn text(&self) -> &'x str {
                let $it = self;
                $get
            }
            $(fn put(&mut self, $text: &'x str) {
                let $it = self;
                $put;
            })?
            $(fn put_shared(&self, $text: &'x str) {
                let $it = self;
                $shared;
            })?
        }

        impl<'x> Make<'x> for $ty {
            fn make($text: &'x str) -> Self {
                $make
            }
            $(fn alias(&self) -> Self {
                let $it = self;
                $alias
            })?
        }
    )*};
}

carriers! {
    Texts &'x str: |it, text| text, it, put *it = text;
    Lists Vec<&'x str>: |it, text| vec![text], it.last().unwrap_or(&""), put it.push(text);
    Louds Loud<'x>: |it, text| Loud(text), it.0, put it.0 = text;
    Cells Cell<&'x str>: |it, text| Cell::new(text), it.get(), shared it.set(text);
    RcCells Rc<Cell<&'x str>>: |it, text| Rc::new(Cell::new(text)), it.get(),
        shared it.set(text), alias it.clone();
    Aliases Shared<'x>: |it, text| Arc::new(Mutex::new(text)), *it.lock().unwrap(),
        shared *it.lock().unwrap() = text, alias it.clone();
    Boards Board<'x>: |it, text| Board(Rc::new(RefCell::new(vec![text]))),
        it.0.borrow().last().unwrap_or(&""), shared it.0.borrow_mut().push(text), alias it.clone();
    Excerpts Excerpt<'x>: |it, text| Excerpt(text), it.0, put it.0 = text;
    ExcerptLists Vec<Excerpt<'x>>: |it, text| vec![Excerpt(text)], it.last().map_or("", |it| it.0),
        put it.push(Excerpt(text));
    Spans Span<'x>: |it, text| { let span = Span::default(); span.place().set(text); span },
        it.place().get(), shared it.place().set(text), alias it.clone();
    Quotes Quote<'x>: |it, text| Quote(text), it.0, put it.0 = text;
    Wraps Wrap<&'x str>: |it, text| Wrap(text), it.0, put it.0 = text;
    Closures Rc<dyn Fn(&'x str) -> &'x str + 'x>:
        |it, text| { let cell = Cell::new(text); Rc::new(move |text| Sink::swap(&cell, text)) },
        it(""), shared it(text), alias it.clone();
    Objects Rc<dyn Sink<'x> + 'x>: |it, text| Rc::new(Cell::new(text)), it.swap(""),
        shared it.swap(text), alias it.clone();
    Getters Box<dyn Fn() -> &'x str + 'x>: |it, text| Box::new(move || text), it(),
        put *it = Box::new(move || text);
}

impl<'x, T: Hold<'x>> Hold<'x> for &T {
    fn text(&self) -> &'x str {
        T::text(self)
    }
    fn put_shared(&self, text: &'x str) {
        T::put_shared(self, text);
    }
}

impl<'x, T: Hold<'x>> Hold<'x> for &mut T {
    fn text(&self) -> &'x str {
        T::text(self)
    }
    fn put_shared(&self, text: &'x str) {
        T::put_shared(self, text);
    }
    fn put(&mut self, text: &'x str) {
        T::put(self, text);
    }
}

impl<'x, T: Hold<'x>> Hold<'x> for Option<T> {
    fn text(&self) -> &'x str {
        self.as_ref().map_or("", T::text)
    }
    fn put(&mut self, text: &'x str) {
        self.iter_mut().for_each(|it| it.put(text));
    }
}

impl<'x, T: Hold<'x>> Hold<'x> for Result<T, String> {
    fn text(&self) -> &'x str {
        self.as_ref().map_or("", T::text)
    }
    fn put(&mut self, text: &'x str) {
        self.iter_mut().for_each(|it| it.put(text));
    }
}
