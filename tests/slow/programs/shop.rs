// The crate of `doubles.rs`, to which it adds each recipe of the manual as a module.

#[cfg(test)]
mod fakes;
#[cfg(test)]
mod tests;

pub mod db {
    use std::future::Future;
    use std::pin::Pin;
    use std::sync::Arc;
    use std::task::{Context, Poll};

    pub struct Database {
        pub rows: Vec<String>,
    }

    impl Database {
        pub const PORT: u16 = 5432;

        pub fn open(url: &str) -> std::io::Result<Self> {
            Ok(Self { rows: vec![url.into()] })
        }

        pub fn row(&self, at: usize) -> Option<&str> {
            self.rows.get(at).map(String::as_str)
        }

        pub async fn insert(&mut self, row: impl Into<String>) -> usize {
            self.rows.push(row.into());
            self.rows.len()
        }

        pub fn absorb(&mut self, other: Database) -> &mut Self {
            self.rows.extend(other.rows);
            self
        }

        pub fn lengths(&self) -> impl Iterator<Item = usize> + '_ {
            self.rows.iter().map(String::len)
        }

        pub fn summary(&self) -> impl std::fmt::Display {
            self.rows.len()
        }

        pub fn share(self: Arc<Self>) -> usize {
            self.rows.len()
        }

        pub fn cursor(&self) -> Cursor<'_> {
            Cursor(&self.rows[0])
        }

        pub fn longest(&self, cursors: &[&Cursor<'_>]) -> usize {
            cursors.iter().map(|it| it.0.len()).max().unwrap_or(0)
        }

        pub fn into_counter(self) -> impl Fn() -> usize {
            move || self.rows.len()
        }
    }

    impl<'a> IntoIterator for &'a Database {
        type Item = &'a String;
        type IntoIter = std::slice::Iter<'a, String>;

        fn into_iter(self) -> Self::IntoIter {
            self.rows.iter()
        }
    }

    impl From<&str> for Database {
        fn from(row: &str) -> Self {
            Self { rows: vec![row.into()] }
        }
    }

    /// No other type can have this trait with the same `Driver`.
    pub trait Link {
        type Driver: Driver<Link = Self>;
    }

    pub trait Driver {
        type Link;
    }

    impl Link for Database {
        type Driver = ();
    }

    impl Driver for () {
        type Link = Database;
    }

    /// Only pointers may have this trait, unless they are no `DerefMut`.
    pub trait Session {
        fn id(&self) -> u8;
    }

    impl<P: std::ops::DerefMut<Target: Session>> Session for P {
        fn id(&self) -> u8 {
            (**self).id()
        }
    }

    impl Session for Database {
        fn id(&self) -> u8 {
            4
        }
    }

    /// What it can do depends on its type argument.
    pub struct Query<Stage>(pub Stage);

    impl Query<()> {
        pub fn bind<V: ToString>(self, value: V) -> Query<Vec<V>> {
            Query(vec![value])
        }

        pub fn run(&self) -> String {
            "unbound".into()
        }
    }

    impl Query<u8> {
        pub fn run(&self) -> u8 {
            self.0
        }
    }

    impl<V: ToString> Query<Vec<V>> {
        pub fn first(&self) -> String {
            self.0[0].to_string()
        }
    }

    impl<S: std::io::Read> std::io::Read for Query<S> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(buffer)
        }
    }

    #[derive(Clone, Debug, PartialEq)]
    pub struct Shelf<T: Ord>(pub Vec<T>);

    impl<K: Ord + Clone> Shelf<K> {
        pub fn top(&self) -> Option<K> {
            self.0.iter().max().cloned()
        }

        pub fn convert<T: From<K>>(&self) -> Option<T> {
            self.top().map(T::from)
        }
    }

    impl<T: Ord> Iterator for Shelf<T> {
        type Item = T;

        fn next(&mut self) -> Option<T> {
            self.0.pop()
        }
    }

    #[derive(Clone)]
    pub struct Cursor<'a>(pub &'a str);

    impl<'text> Cursor<'text> {
        pub fn rest(&self) -> &'text str {
            self.0
        }

        pub fn skip(&mut self, count: usize) -> &mut Self {
            self.0 = &self.0[count..];
            self
        }

        pub fn fork(&self) -> Self {
            self.clone()
        }
    }

    impl Cursor<'_> {
        pub fn starts_with<'a>(&self, start: &'a str) -> bool {
            self.0.starts_with(start)
        }
    }

    /// Whoever holds it can put a borrow where its clones will find it.
    #[derive(Clone, Default)]
    pub struct Slot<'a>(pub std::rc::Rc<std::cell::Cell<&'a str>>);

    impl<'a> Slot<'a> {
        pub fn of(_: &'a str) -> Self {
            Self::default()
        }
    }

    /// Ready at its second poll, and only if it has not moved since its first.
    #[derive(Default)]
    pub struct Timer(std::cell::Cell<usize>, std::marker::PhantomPinned);

    impl Timer {
        pub fn rewind(&mut self) {}
    }

    impl Future for Timer {
        type Output = bool;

        fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<bool> {
            let here = std::ptr::from_ref(&*self).addr();
            context.waker().wake_by_ref();
            match self.0.replace(here) {
                0 => Poll::Pending,
                before => Poll::Ready(before == here),
            }
        }
    }

    pub struct Ticks(pub u8);

    impl Ticks {
        pub fn tick(mut self: Pin<&mut Self>) {
            self.0 += 1;
        }

        pub fn total(self) -> u8 {
            self.0
        }
    }

    impl std::borrow::Borrow<u8> for &Ticks {
        fn borrow(&self) -> &u8 {
            &self.0
        }
    }

    pub trait Tally: Sized {
        fn tally<'a, I: Iterator<Item = &'a Self>>(all: I) -> usize
        where
            Self: 'a,
        {
            all.count()
        }
    }

    impl Tally for Ticks {}

    pub type Numbers = Shelf<u8>;

    /// A time in a zone. It compares with those of every zone.
    #[derive(Clone, Copy)]
    pub struct Time<Zone>(pub u8, pub Zone);

    impl<A, B> PartialEq<Time<B>> for Time<A> {
        fn eq(&self, other: &Time<B>) -> bool {
            self.0 == other.0
        }
    }

    impl<A, B> PartialOrd<Time<B>> for Time<A> {
        fn partial_cmp(&self, other: &Time<B>) -> Option<std::cmp::Ordering> {
            self.0.partial_cmp(&other.0)
        }
    }

    impl From<Time<()>> for Time<bool> {
        fn from(time: Time<()>) -> Self {
            Self(time.0, true)
        }
    }

    pub struct Key<'a, Q: ?Sized>(pub &'a Q);

    impl<'a, Q: ToOwned + ?Sized> Key<'a, Q> {
        pub fn of(key: &'a Q) -> Self {
            Self(key)
        }

        pub fn order<K: Ord>(&self, rank: impl Fn(&Q) -> K + 'static) -> bool {
            rank(self.0) == rank(self.0)
        }
    }

    pub fn version(major: u8) -> String {
        format!("{major}.0")
    }
}
