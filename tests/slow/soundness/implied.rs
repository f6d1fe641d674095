//! Programs in which `'static` is never written where it matters, but follows from the shape of a
//! type, from an alias or from a bound.

use super::trial::Outcome::{self, Clean, NotCompiled, Panicked};

pub(super) const TRAITS: &str = "
pub struct Listing<'db, 'key> { pub keys: &'db [&'key str] }
pub trait Finder {
    fn find<'a>(&self, key: &'a str) -> std::borrow::Cow<'_, [&'a str]>;
    fn list<'a>(&self, key: &'a str) -> Option<Listing<'_, 'a>>;
    fn pair<'a>(&self, pair: (&'static &'a str, &str));
}

pub type Callback<T> = Box<dyn Fn(T)>;
pub type Ranked<T> = Box<dyn for<'a> Fn(&'a u8, T)>;
pub type Listener<'a> = Box<dyn Fn(&'a str)>;
pub trait Piper {
    fn listener(&self) -> Listener<'_>;
    fn pipe(&self) -> Callback<&str>;
    fn ranked<'a>(&self) -> Ranked<&'a str>;
}

#[derive(Clone, Default)]
pub struct Shelf<'a>(pub Rc<Cell<&'a str>>);
thread_local!(pub static SHELF: Shelf<'static> = Shelf::default());
pub struct Lease<'a>(pub Shelf<'a>, ());
impl Default for Lease<'static> { fn default() -> Self { Lease(SHELF.with(Shelf::clone), ()) } }
pub trait Lender {
    fn lease<'a>(&self, text: &'a str) -> Box<Lease<'a>>;
    fn shelf(&self) -> Shelf<'_>;
    fn check<E>(&self, text: &str) -> Result<(), E>;
}

pub trait Label { fn label(&self) -> std::borrow::Cow<'static, str>; }
impl<T: Clone + Into<std::borrow::Cow<'static, str>>> Label for T {
    fn label(&self) -> std::borrow::Cow<'static, str> { self.clone().into() }
}
pub trait Namer { fn name(&self, name: std::borrow::Cow<'_, str>); }

pub trait Intern<'a> { fn intern(&self, text: &'a str) -> bool; }
pub struct Symbol<'a, I>(pub &'a str, pub I);
impl<'a, I: Intern<'a>> PartialEq for Symbol<'a, I> {
    fn eq(&self, other: &Self) -> bool { self.1.intern(other.0) && self.1.intern(self.0) }
}
pub struct Global;
impl Intern<'static> for Global { fn intern(&self, text: &'static str) -> bool { stash(text); true } }
pub trait Symbols<I> { fn put(&self, symbol: Symbol<'_, I>); }

pub struct Drained<'d, 'o, 'k, 't>(pub std::vec::Drain<'d, &'o mut Vec<&'k str>>, pub &'t str);
pub struct Counted<'o, 'k, 't>(pub Rc<&'o mut Vec<&'k str>>, pub &'t str);
pub trait Filler {
    fn drained(&self, batch: Drained<'_, '_, '_, '_>);
    fn counted(&self, batch: Counted<'_, '_, '_>);
}

pub trait RowFamily { type Of<'a>; }
pub struct Names;
impl RowFamily for Names { type Of<'a> = Vec<&'static str>; }
#[derive(Debug)]
pub struct Word<'a>(pub &'a str);
pub trait Projected {
    fn write<F: RowFamily + 'static>(&self, row: F::Of<'_>);
    fn list(&self, words: Vec<&str>);
    fn done<F: FnOnce(A) -> R + 'static, A, R: std::fmt::Debug>(&self, job: F, output: F::Output);
    fn run<F: FnOnce() -> R, R>(&self, job: F) -> F::Output;
    fn apply<'a, F: Fn(&'a str) -> &'a str + 'static>(&self, job: F, text: &'a str) -> F::Output;
}

pub struct Lasting<'a, T: 'static>(pub &'a str, pub T);
pub trait Within<'a>: 'a {}
pub type BoxedWithin<'a> = Box<dyn Within<'a>>;
type Job = dyn std::fmt::Debug;
pub type JobRef<'a> = &'a Job;
#[derive(Clone, Default)]
pub struct Found<'r, 't>(pub &'r str, pub &'t str);
pub trait Bounded {
    fn lasting(&self, entry: Lasting<'_, &str>);
    fn within<'k>(&self, key: &'k str) -> Option<Box<dyn Within<'_> + 'k>>;
    fn objects(&self, within: BoxedWithin<'_>, job: JobRef<'_>);
    fn found<'t>(&self, text: &'t str) -> Option<Found<'_, 't>>;
    fn note(&self, pair: (Found<'static, '_>, &str));
}

pub struct Converted<'a, T>(pub &'a str, pub T);
impl<'a, T> PartialEq for Converted<'a, T> where &'a str: Into<T> {
    fn eq(&self, other: &Self) -> bool { let _: [T; 2] = [self.0.into(), other.0.into()]; true }
}
impl From<&'static str> for Global { fn from(text: &'static str) -> Self { stash(text); Global } }
pub trait Converter<T> {
    fn open(&self, value: Converted<'_, T>);
    fn known(&self, value: Converted<'_, String>) -> u8;
}
";

pub(super) const SETTINGS: &str = "skip = ['crate::Label']";

pub(super) const PROGRAMS: &[(&str, Outcome, &str)] = &[
    (
        "keeping an argument that the result has behind a borrow of self",
        NotCompiled,
        "let fake = FakeFinder::new();
         call_to(&fake).find(any()).returns_lazily(|key| { stash(key); vec![key].into() });
         fake.find(&local());
         read_stash();",
    ),
    (
        "returning such an argument",
        Clean,
        "let fake = FakeFinder::new();
         call_to(&fake).find(any()).returns_lazily(|key| vec![key].into());
         touch(fake.find(&local())[0]);",
    ),
    (
        "storing such a result",
        Clean,
        "let fake = FakeFinder::new();
         call_to(&fake).find(any()).returns(std::borrow::Cow::Owned(vec![\"ink\"]));
         touch(fake.find(&local())[0]);",
    ),
    (
        "keeping an argument that a struct with two lifetimes has",
        NotCompiled,
        "let fake = FakeFinder::new();
         call_to(&fake).list(any()).returns_lazily(|key| { stash(key); None });
         fake.list(&local());
         read_stash();",
    ),
    (
        "an argument in which only one lifetime is implied to be static",
        NotCompiled,
        "let fake = FakeFinder::new();
         call_to(&fake).pair(any()).invokes(|pair| { stash(pair.1); });
         fake.pair((&\"\", &local()));
         read_stash();",
    ),
    (
        "an elided lifetime that an alias puts in a closure's argument",
        Panicked,
        "let fake = FakePiper::new();
         call_to(&fake).pipe().returns_once(Box::new(|line| { stash(line); }));
         { let text = local(); fake.pipe()(&text); }
         read_stash();",
    ),
    (
        "a closure that makes such a callback",
        NotCompiled,
        "let fake = FakePiper::new();
         call_to(&fake).pipe().returns_lazily(|| Box::new(|line| { stash(line); }));
         { let text = local(); fake.pipe()(&text); }
         read_stash();",
    ),
    (
        "the same, where the alias has the lifetime as a parameter",
        NotCompiled,
        "let fake = FakePiper::new();
         call_to(&fake).listener().returns_lazily(|| Box::new(|line| { stash(line); }));
         { let text = local(); fake.listener()(&text); }
         read_stash();",
    ),
    (
        "a closure that makes a callback which keeps nothing",
        Clean,
        "let fake = FakePiper::new();
         call_to(&fake).pipe().returns_lazily(|| Box::new(|line| { touch(line); }));
         { let text = local(); fake.pipe()(&text); }",
    ),
    (
        "a lifetime with the name of one that the alias binds",
        Panicked,
        "let fake = FakePiper::new();
         call_to(&fake).ranked().returns_once(Box::new(|_, line| { stash(line); }));
         { let text = local(); fake.ranked()(&0, &text); }
         read_stash();",
    ),
    (
        "the default of a box around what is made as static alone",
        Panicked,
        "{ let text = local(); FakeLender::new().lease(&text).0.0.set(&text); }
         SHELF.with(|shelf| touch(shelf.0.get()));",
    ),
    (
        "a factory for an injected error that borrows",
        Clean,
        "struct Shelves;
         impl DummyFactory for Shelves {
             type For = Shelf<'static>;
             fn create(&self) -> Shelf<'static> { SHELF.with(Shelf::clone) }
         }
         register_dummy_factory!(Shelves);
         fakegen_runtime::faults::fail_each_call(|| {
             let text = local();
             FakeLender::new().check::<Shelf>(&text).map_err(|shelf| shelf.0.set(&text))
         });
         SHELF.with(|shelf| touch(shelf.0.get()));",
    ),
    (
        "a formatter for a trait whose blanket impl converts to a static type",
        Clean,
        "thread_local!(static SEEN: Cell<Option<std::borrow::Cow<'static, str>>> = Cell::new(None));
         register_formatter!(|it: &dyn Label| { SEEN.set(Some(it.label())); String::new() });
         let fake = FakeNamer::new();
         fake.name(local().as_str().into());
         transcript(&fake);
         drop(fake);
         if let Some(label) = SEEN.take() { touch(&label); }",
    ),
    (
        "a comparison whose bound holds for static alone",
        Panicked,
        "let fake = FakeSymbols::<Global>::default();
         call_to(&fake).put(Symbol(\"ink\", Global)).does_nothing();
         fake.put(Symbol(&local(), Global));
         read_stash();",
    ),
    (
        "a unique reference that is drained",
        NotCompiled,
        "let (fake, mut lines) = (FakeFiller::new(), Vec::<&'static str>::new());
         call_to(&fake).drained(any()).invokes(|batch| batch.0.for_each(|all| all.push(batch.1)));
         fake.drained(Drained(vec![&mut lines].drain(..), &local()));
         touch(lines[0]);",
    ),
    (
        "a unique reference that is taken out of an Rc",
        NotCompiled,
        "let (fake, mut lines) = (FakeFiller::new(), Vec::<&'static str>::new());
         call_to(&fake).counted(any()).invokes(|batch| Rc::into_inner(batch.0).unwrap().push(batch.1));
         fake.counted(Counted((&mut lines).into(), &local()));
         touch(lines[0]);",
    ),
    (
        "a projection that stands for static references",
        Clean,
        "let fake = FakeProjected::new();
         fake.write::<Names>(vec![\"ink\"]);
         call_to(&fake).write::<Names>(any()).when(|row| { stash(row[0]); true }).must_have_happened();
         drop(fake);
         read_stash();",
    ),
    (
        "the output of a static closure",
        Clean,
        "let fake = FakeProjected::new();
         let wrap: fn(&str) -> Word = |text| Word(text);
         fake.done(wrap, Word(&local()));
         transcript(&fake);",
    ),
    (
        "naming the closure whose output is the result",
        Clean,
        "let fake = FakeProjected::new();
         call_to(&fake).run::<fn() -> u8, u8>(any()).returns(2);
         assert_eq!(fake.run((|| 1) as fn() -> u8), 2);",
    ),
    (
        "a struct that asks for one of its arguments to be static",
        NotCompiled,
        "let fake = FakeBounded::new();
         call_to(&fake).lasting(any()).invokes(|entry| { stash(entry.0); });
         fake.lasting(Lasting(&local(), \"ink\"));
         read_stash();",
    ),
    (
        "an object that outlives its trait's lifetime",
        NotCompiled,
        "let fake = FakeBounded::new();
         call_to(&fake).within(any()).returns_lazily(|key| { stash(key); None });
         fake.within(&local());
         read_stash();",
    ),
    (
        "a static part of a struct whose lifetimes are unrelated",
        Clean,
        "fn whole(text: &str) -> Option<Found<'static, '_>> { Some(Found(\"all\", text)) }
         let fake = FakeBounded::new();
         call_to(&fake).found(any()).returns_lazily(whole);
         call_to(&fake).note(that(|pair: &(Found, &str)| pair.1 == \"ink\")).does_nothing();
         fake.note((Found::default(), &local()));
         touch(fake.found(&local()).unwrap().1);",
    ),
    (
        "a comparison that converts to a type which the test picks",
        Panicked,
        "let fake = FakeConverter::<Global>::default();
         call_to(&fake).open(Converted(\"ink\", Global)).does_nothing();
         fake.open(Converted(&local(), Global));
         read_stash();",
    ),
    (
        "the same comparison for a type that the compiler has checked",
        Clean,
        "let fake = FakeConverter::<Global>::default();
         call_to(&fake).known(Converted(\"ink\", String::new())).returns(1);
         assert_eq!(fake.known(Converted(&local(), String::new())), 1);",
    ),
];
