//! Traits whose fakes use what format 2 added, and their tests.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefMut};
use std::fmt;
use std::ops::{Bound, Range};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, SyncSender};
use std::sync::{MutexGuard, RwLockReadGuard, RwLockWriteGuard};

pub struct Excerpt<'a>(pub &'a str);

impl fmt::Debug for Excerpt<'static> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

pub struct Mark<'a>(pub Cell<&'a str>);

impl PartialEq for Mark<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.get().len() == other.0.get().len()
    }
}

/// Signatures through which a borrow can travel.
pub trait Text {
    fn cursor<'a>(&self, text: &'a str) -> Rc<Cell<&'a str>>;
    fn split<'a, 'b>(&self, left: &'a str, right: &'b str) -> (&'a str, &'b str);
    fn step(&self, state: &mut (Vec<&str>, &str));
    fn quote(&self, excerpt: Excerpt<'_>);
    fn mark(&self, mark: &Mark<'_>);
    fn adopt(&self, text: &'static mut String);
}

pub trait Lexer<'src> {
    fn tokens(&mut self) -> &mut Vec<&'src str>;
}

pub trait Roster {
    fn names<'a>(&'a self, into: &mut Vec<&'a str>);
    fn clear(&mut self);
}

impl Roster for String {
    fn names<'a>(&'a self, into: &mut Vec<&'a str>) {
        into.push(self);
    }

    fn clear(&mut self) {
        String::clear(self);
    }
}

/// Results of std that have no constructor for a recipe to name.
pub trait Wrappers {
    fn cow(&self) -> Cow<'_, u8>;
    fn span(&self) -> (Range<u8>, Bound<u8>);
    fn locked(&self) -> MutexGuard<'_, u8>;
    fn read(&self) -> RwLockReadGuard<'_, u8>;
    fn written(&self) -> RwLockWriteGuard<'_, u8>;
    fn cells(&self) -> (Ref<'_, u8>, RefMut<'_, u8>);
    fn channels(&self) -> (Sender<u8>, SyncSender<u8>, Receiver<u8>);
}

mod tests {
    use fakegen_runtime::prelude::*;

    use super::*;
    use crate::fakes::*;

    #[test]
    fn stubs_keep_lifetimes_apart() {
        let (fake, text) = (FakeText::new(), String::from("local"));
        call_to(&fake).cursor(any()).returns_lazily(|text| Rc::new(Cell::new(text)));
        call_to(&fake).split(any(), any()).returns_lazily(|left, _| (&left[1..], "fixed"));
        call_to(&fake).step(any()).invokes(|state| state.0.push("word"));
        let mut state = (Vec::new(), text.as_str());
        fake.step(&mut state);

        assert_eq!(fake.cursor(&text).get(), "local");
        assert_eq!(fake.split(&text, ""), ("ocal", "fixed"));
        assert_eq!(state.0, ["word"]);
    }

    #[test]
    fn an_impl_for_static_alone_is_not_run() {
        let fake = FakeText::new();
        fake.quote(Excerpt(&String::from("secret")));
        let printed = calls(&fake)[0].arguments().concat();
        assert!(printed.contains("Excerpt") && !printed.contains("secret"), "{printed}");
    }

    #[test]
    #[should_panic = "returns_lazily"]
    fn a_result_that_takes_borrows_in_is_not_stored() {
        let fake = FakeText::new();
        call_to(&fake).cursor(any()).returns(Rc::new(Cell::new("")));
        fake.cursor("");
    }

    #[test]
    #[should_panic = "Two parts of a rule want the argument `text`"]
    fn a_static_unique_reference_goes_to_one_closure() {
        let fake = FakeText::new();
        call_to(&fake).adopt(any()).invokes(|_| ()).invokes(|_| ());
        fake.adopt(Box::leak(Box::default()));
    }

    #[test]
    fn a_place_for_borrows_is_new_at_each_call() {
        let mut fake = FakeLexer::new();
        fake.tokens().push("word");
        assert!(fake.tokens().is_empty());
    }

    #[test]
    fn a_wrapped_object_does_not_change_while_it_is_borrowed() {
        let (fake, mut names) = (FakeRoster::wrapping(String::from("Ann")), Vec::new());
        fake.names(&mut names);
        assert!(std::panic::catch_unwind(|| fake.clone().clear()).is_err());
        assert_eq!(names, ["Ann"]);
    }

    #[test]
    fn wrappers_of_std_have_dummies() {
        let fake = FakeWrappers::new();
        assert_eq!((*fake.cow(), *fake.locked(), *fake.read(), *fake.written()), (0, 0, 0, 0));
        assert_eq!((*fake.cells().0, *fake.cells().1, fake.span().0), (0, 0, 0..0));
        assert!(fake.channels().2.recv().is_err());
    }
}
