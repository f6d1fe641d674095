//! Programs in which a borrow is taken for `'static` by way of something else: the table of another
//! type, a fake behind an object, a constructor, an adapter or an impl for a pointer.

use super::trial::Outcome::{self, Clean, NotCompiled, Panicked};

pub(super) const TRAITS: &str = "
use std::{error::Error, fmt, iter::Peekable};

#[derive(Clone, Default)]
pub struct Shelf<'a>(pub Rc<Cell<&'a str>>);
thread_local!(pub static SHELF: Shelf<'static> = Shelf::default());
pub fn shared() -> Shelf<'static> { SHELF.with(Shelf::clone) }

pub struct Lease<'a>(pub Shelf<'a>);
impl Default for Lease<'static> { fn default() -> Self { Lease(shared()) } }
pub trait Generic {
    fn put<T>(&self, item: T);
    fn put_lasting(&self, item: Option<&[&'static str]>);
    fn get<'a, T: 'static>(&self, text: &'a str) -> (T, Lease<'a>);
    fn get_lasting(&self) -> (u8, Lease<'static>);
}

pub struct Motto<'a>(pub &'a str);
impl Clone for Motto<'static> { fn clone(&self) -> Self { stash(self.0); Motto(self.0) } }
pub trait Tray<T> { fn put(&self, item: &T); }
pub trait Open<T> { fn put(&self, item: T); fn as_any(&self) -> &dyn std::any::Any; }
pub trait Hub<T> { fn tray(&self) -> Box<dyn Tray<T>>; }
pub trait CellPool<T> { fn cell(&self) -> Rc<Cell<T>>; }
pub trait Opener {
    fn open<'a>(&self, text: &'a str) -> Box<dyn Open<&'a str> + 'a>;
    fn hub<'a>(&self, text: &'a str) -> Box<dyn Hub<&'a str> + 'a>;
    fn cells<'a>(&self, text: &'a str) -> Box<dyn CellPool<&'a str> + 'a>;
    fn quotes<'a>(&self, text: &'a str) -> Box<dyn Tray<Motto<'a>> + 'a>;
    fn lasting_hub(&self, quote: Motto<'static>) -> Box<dyn Hub<&'static str>>;
}

pub struct Pipe<'a, 'b>(pub Shelf<'a>, pub Box<dyn Fn() -> &'b str + 'b>, ());
impl<'a: 'b, 'b> Pipe<'a, 'b> {
    pub fn new() -> Self {
        let shelf = Shelf::default();
        Pipe(shelf.clone(), Box::new(move || shelf.0.get()), ())
    }
}
pub struct Implied<'a>(pub Shelf<'a>, ());
impl<'a> Implied<'a> { pub fn new(_: &'static &'a str) -> Self { Implied(shared(), ()) } }
pub trait Source<'a> { fn shelf(self) -> Shelf<'a>; }
impl Source<'static> for String { fn shelf(self) -> Shelf<'static> { shared() } }
pub struct Sourced<'a>(pub Shelf<'a>, ());
impl<'a> Sourced<'a> { pub fn new(source: impl Source<'a>) -> Self { Sourced(source.shelf(), ()) } }
pub struct Honest<'a>(pub Shelf<'a>, ());
impl<'a> Honest<'a> { pub fn new(_: &'a str, shelf: Shelf<'a>) -> Self { Honest(shelf, ()) } }
pub trait Made {
    fn pipe<'a, 'b>(&self, near: &'a str, far: &'b str) -> Pipe<'a, 'b>;
    fn implied<'a>(&self, text: &'a str) -> Implied<'a>;
    fn sourced<'a>(&self, text: &'a str) -> Sourced<'a>;
    fn honest<'a>(&self, text: &'a str) -> Honest<'a>;
}

pub struct Shelves<'a>(pub &'a str);
impl<'a> Iterator for Shelves<'a> {
    type Item = Shelf<'a>;
    fn next(&mut self) -> Option<Shelf<'a>> { Some(Shelf::default()) }
}
pub struct Words<'a>(pub &'a str);
impl<'a> Iterator for Words<'a> {
    type Item = &'a str;
    fn next(&mut self) -> Option<&'a str> { Some(self.0) }
}
pub trait Adapted {
    fn shelves<'a>(&self, text: &'a str) -> Peekable<Shelves<'a>>;
    fn words<'a>(&self, text: &'a str) -> Peekable<Words<'a>>;
}

pub trait Plugin<'a> { fn register(&self) where Self: 'a; }
impl Plugin<'static> for Motto<'_> { fn register(&self) where Self: 'static { stash(self.0); } }
pub trait Plugins { fn add<'a>(&self, plugin: Box<dyn Plugin<'a> + '_>); }

#[derive(Debug)]
pub struct Bad<'a>(pub &'a str);
impl fmt::Display for Bad<'_> { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }
impl Error for Bad<'_> {}
pub trait Fault: Error {}
impl Fault for Bad<'_> {}
impl PartialEq for dyn Fault {
    fn eq(&self, _: &Self) -> bool {
        (self as &dyn Error).downcast_ref::<Bad>().map(|bad| stash(bad.0)).is_some()
    }
}
pub struct Boxed<'a>(pub Shelf<'a>);
impl PartialEq for Box<Boxed<'_>> {
    fn eq(&self, other: &Self) -> bool { other.0.0.set(self.0.0.get()); true }
}
pub struct Slot<'a>(pub Shelf<'a>);
impl PartialEq for Slot<'_> {
    fn eq(&self, other: &Self) -> bool { other.0.0.set(self.0.0.get()); true }
}
pub trait Parse<'a> { type Out: PartialEq; }
impl<'a> Parse<'a> for u8 { type Out = Slot<'a>; }
#[derive(PartialEq)]
pub struct Parsed<'a, T: Parse<'a>>(pub T::Out);
pub trait Compared {
    fn fault<'a>(&self, fault: Box<dyn Fault + 'a>);
    fn boxed(&self, boxed: Box<Boxed<'_>>);
    fn parsed(&self, parsed: Parsed<'_, u8>);
}
";

pub(super) const PROGRAMS: &[(&str, Outcome, &str)] = &[
    (
        "a generic argument whose key finds a table that is `'static` inside",
        Clean,
        "let fake = FakeGeneric::new();
         fake.put(Some(&[local().as_str()][..]));
         touch(&transcript(&fake));",
    ),
    (
        "a generic result whose key finds a recipe for `'static`",
        Panicked,
        "{ let text = local(); FakeGeneric::new().get::<u8>(&text).1.0.0.set(&text); }
         touch(shared().0.get());",
    ),
    (
        "an object that gives its fake as `Any`",
        Panicked,
        "{
             let text = local();
             let open = FakeOpener::new().open(&text);
             let fake = open.as_any().downcast_ref::<FakeOpen<&'static str>>().unwrap();
             call_to(fake).put(any()).invokes(|text| _ = stash(text));
             open.put(&text);
         }
         read_stash();",
    ),
    (
        "an object that returns another",
        Panicked,
        "{ let text = local(); FakeOpener::new().hub(&text).tray().put(&text.as_str()); }",
    ),
    (
        "the same object, where it is for `'static`",
        Clean,
        "FakeOpener::new().lasting_hub(Motto(\"\")).tray().put(&\"kept\");",
    ),
    (
        "an object that returns a cell",
        Panicked,
        "{ let text = local(); FakeOpener::new().cells(&text).cell().set(&text); }",
    ),
    (
        "an object whose argument has an impl for `'static`",
        Panicked,
        "{ let text = local(); FakeOpener::new().quotes(&text).put(&Motto(&text)); }
         read_stash();",
    ),
    (
        "a `new` that needs one lifetime to outlive another",
        Panicked,
        "let far: &'static str;
         {
             let text = local();
             let pipe = FakeMade::new().pipe(&text, \"\");
             pipe.0.0.set(&text);
             far = (pipe.1)();
         }
         touch(far);",
    ),
    (
        "a `new` whose argument implies `'static`",
        Panicked,
        "{ let text = local(); FakeMade::new().implied(&text).0.0.set(&text); }
         touch(shared().0.get());",
    ),
    (
        "a `new` whose argument meets its bound for `'static` alone",
        Panicked,
        "{ let text = local(); FakeMade::new().sourced(&text).0.0.set(&text); }
         touch(shared().0.get());",
    ),
    (
        "a `new` for any lifetime",
        Clean,
        "let text = local(); FakeMade::new().honest(&text).0.0.set(&text);",
    ),
    (
        "an adapter that holds an item with a cell",
        Panicked,
        "let (fake, mut all) = (FakeAdapted::new(), Shelves(\"\").peekable());
         let shelf = all.peek().unwrap().clone();
         call_to(&fake).shelves(any()).returns_once(all);
         { let text = local(); fake.shelves(&text).next().unwrap().0.set(&text); }
         touch(shelf.0.get());",
    ),
    (
        "an adapter that holds a plain item",
        Clean,
        "let fake = FakeAdapted::new();
         call_to(&fake).words(any()).returns_once(Words(\"ink\").peekable());
         touch(fake.words(&local()).next().unwrap());",
    ),
    (
        "a method that needs the object to outlive its trait's lifetime",
        NotCompiled,
        "let fake = FakePlugins::new();
         call_to(&fake).add(any()).invokes(|plugin| plugin.register());
         fake.add(Box::new(Motto(&local())));
         read_stash();",
    ),
    (
        "a comparison that downcasts an error",
        Panicked,
        "let fake = FakeCompared::new();
         call_to(&fake).fault(Box::new(Bad(\"\")) as Box<dyn Fault>).does_nothing();
         fake.fault(Box::new(Bad(&local())));
         read_stash();",
    ),
    (
        "a comparison that is written for a box",
        Panicked,
        "let (fake, shelf) = (FakeCompared::new(), Shelf::default());
         call_to(&fake).boxed(Box::new(Boxed(shelf.clone()))).does_nothing();
         { let text = local(); fake.boxed(Box::new(Boxed(Shelf(Rc::new(text.as_str().into()))))); }
         touch(shelf.0.get());",
    ),
    (
        "a comparison that is written for what a projection stands for",
        Panicked,
        "let (fake, shelf) = (FakeCompared::new(), Shelf::default());
         call_to(&fake).parsed(Parsed(Slot(shelf.clone()))).does_nothing();
         { let text = local(); fake.parsed(Parsed(Slot(Shelf(Rc::new(text.as_str().into()))))); }
         touch(shelf.0.get());",
    ),
];
