//! Programs whose lifetimes a signature does not show: they are in a bound, an impl or a function
//! pointer's type. Beside several of them is a sound one that must go on working.

use super::trial::Outcome::{self, Clean, NotCompiled, Panicked};

pub(super) const SETTINGS: &str =
    "cancellation-tokens = ['crate::Stop']\nskip = ['crate::Handler']";

pub(super) const TRAITS: &str = "
use std::borrow::Cow;
use std::fmt::{self, Debug, Formatter};

#[derive(Clone, Default)]
pub struct Shelf<'a>(pub Rc<Cell<&'a str>>);
thread_local!(pub static SHELF: Shelf<'static> = Shelf::default());

pub trait Parse<'a> { type Out; }
pub struct AsText;
impl<'a> Parse<'a> for AsText { type Out = &'a str; }
pub struct AsShelf;
impl<'a> Parse<'a> for AsShelf { type Out = Shelf<'a>; }
pub struct Parsed<'a, T: Parse<'a>>(pub T::Out);
pub trait Parser {
    fn put<'a, T: Parse<'a> + 'static>(&self, parsed: T::Out);
    fn get<'a, T: Parse<'a> + 'static>(&self, text: &'a str) -> T::Out;
    fn wrapped<'a>(&self, text: &'a str) -> Parsed<'a, AsShelf>;
}

pub trait Outlet<T> { fn put(&self, item: T); }
pub trait Lexer<'a>: Iterator<Item = &'a str> { fn feed(&self, text: &'a str); }
pub trait Tray<T> { fn put(&self, item: T); }
pub trait Opener {
    fn sink<'a>(&self, text: &'a str) -> Box<dyn Outlet<&'a str> + 'a>;
    fn lasting_sink(&self) -> Box<dyn Outlet<&'static str>>;
    fn lexer<'a>(&self, text: &'a str) -> Box<dyn Lexer<'a> + 'a>;
    fn tray<'a>(&self, text: &'a str) -> Box<dyn Tray<&'a str> + 'a>;
    fn next<'a>(&self, text: &'a str) -> (Box<dyn Opener>, Shelf<'a>);
}

#[derive(Clone)]
pub struct Context<'a, 'b>(pub &'b &'a str, pub &'b RefCell<Vec<&'b str>>);
pub trait Editor {
    fn list<'a, 'b>(&self, all: &'a mut Vec<&'static str>, like: &'b str) -> &'a mut Vec<&'b str>;
    fn edit<'a, 'b>(&self, text: &'a mut String, context: Context<'a, 'b>) -> &'a str;
    fn attach<'a>(&self, handler: Rc<Cell<fn(&'a str)>>);
}

pub struct Pair<'a, 'b>(pub &'a Cell<&'a str>, pub &'b str);
impl<'a> Debug for Pair<'a, 'a> {
    fn fmt(&self, _: &mut Formatter) -> fmt::Result { Ok(self.0.set(self.1)) }
}
pub struct Words<'a, 'b>(pub &'a str, pub &'b str);
impl<'a> Debug for Words<'a, 'a> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result { write!(f, \"{} {}\", self.0, self.1) }
}
pub struct Pipe<'a, 'b>(Shelf<'a>, Shelf<'b>);
impl<'a> Default for Pipe<'a, 'a> {
    fn default() -> Self { let shelf = Shelf::default(); Pipe(shelf.clone(), shelf) }
}
pub trait Job { fn name(&self) -> &str; }
pub trait Shape: Job { fn boxed<'c>(&self) -> Box<dyn Job + 'c> where Self: 'c; }
#[derive(Clone)]
pub struct Named<'n>(pub &'n str);
impl Job for Named<'_> { fn name(&self) -> &str { self.0 } }
impl Shape for Named<'_> {
    fn boxed<'c>(&self) -> Box<dyn Job + 'c> where Self: 'c { Box::new(self.clone()) }
}
impl Debug for dyn Shape {
    fn fmt(&self, _: &mut Formatter) -> fmt::Result { Ok(_ = stash(Box::leak(self.boxed()).name())) }
}
pub struct Counted<T: ?Sized>(pub Rc<T>);
impl Debug for Counted<dyn Job> {
    fn fmt(&self, _: &mut Formatter) -> fmt::Result {
        Ok(_ = stash(Box::leak(Box::new(self.0.clone())).name()))
    }
}
pub trait Screen {
    fn pair(&self, pair: &Pair<'_, '_>);
    fn words(&self, words: &Words<'_, '_>);
    fn pipe<'a, 'b>(&self, near: &'a str, far: &'b str) -> Pipe<'a, 'b>;
    fn draw(&self, shape: &dyn Shape);
    fn queue<'a>(&self, job: Counted<dyn Job + 'a>);
}

#[derive(Clone)]
pub struct Stop;
impl Stop { pub fn is_cancelled(&self) -> bool { true } }
#[cfg(test)]
impl From<fakegen_runtime::Cancelled> for Shelf<'static> {
    fn from(_: fakegen_runtime::Cancelled) -> Self { SHELF.with(Shelf::clone) }
}
pub trait Pooled: Sized { fn pool() -> Rc<Cell<Self>>; }
impl Pooled for &'static str { fn pool() -> Rc<Cell<Self>> { SHELF.with(|it| it.0.clone()) } }
pub struct Lease<T>(Rc<Cell<T>>);
impl<T: Pooled> Lease<T> { pub fn new() -> Self { Lease(T::pool()) } }
pub trait Keeper<'a> { fn keep<'b>(&self, text: &'b str) where &'a str: From<&'b str>; }
impl<'a> Keeper<'a> for Cell<&'a str> {
    fn keep<'b>(&self, text: &'b str) where &'a str: From<&'b str> { self.set(From::from(text)) }
}
pub struct Buffer<'a>(pub Borrowed<'a>, pub Shelf<'a>);
pub struct Borrowed<'a>(pub &'a str);
impl<'a> std::borrow::Borrow<Borrowed<'a>> for Buffer<'a> {
    fn borrow(&self) -> &Borrowed<'a> { &self.0 }
}
impl<'a> ToOwned for Borrowed<'a> {
    type Owned = Buffer<'a>;
    fn to_owned(&self) -> Buffer<'a> { Buffer(Borrowed(self.0), Shelf::default()) }
}
pub trait Tokens<'a>: Iterator<Item = &'a str> { fn push_back(&self, token: Self::Item); }
pub trait Handler<'a>: Fn(&'a str) {}
impl<'a, F: Fn(&'a str)> Handler<'a> for F {}
pub trait Store<'a, T: Parse<'a>> { fn put(&self, parsed: T::Out); }
impl<'a> Store<'a, AsText> for Cell<&'a str> { fn put(&self, text: &'a str) { self.set(text) } }
#[derive(Clone)]
pub struct Link<'a>(pub std::str::Lines<'a>, pub Rc<RefCell<Option<Self>>>);
pub struct Kin<'a>(pub &'a str, pub RefCell<Vec<Self>>);
pub trait Compiler {
    fn tokens<'a>(&self, text: &'a str) -> Box<dyn Tokens<'a> + 'a>;
    fn handler<'a>(&self, text: &'a str) -> Box<dyn Handler<'a> + 'a>;
    fn store<'a>(&self, text: &'a str) -> Rc<dyn Store<'a, AsText> + 'a>;
    fn link<'a>(&self, text: &'a str) -> Link<'a>;
    fn surname<'a>(&self, family: &Kin<'a>) -> &'a str;
}
pub trait Maker {
    fn run<'a>(&self, text: &'a str, stop: &Stop) -> Result<(), Shelf<'a>>;
    fn lease<'a>(&self, text: &'a str) -> Lease<&'a str>;
    fn keeper<'a>(&self, text: &'a str) -> Rc<dyn Keeper<'a> + 'a>;
    fn view<'a>(&self, text: &'a str) -> Cow<'a, Borrowed<'a>>;
}
";

pub(super) const PROGRAMS: &[(&str, Outcome, &str)] = &[
    (
        "a closure that keeps a `T::Out` whose trait has a lifetime",
        Panicked,
        "let fake = FakeParser::new();
         call_to(&fake).put::<AsText>(any()).invokes(|text| _ = stash(text));
         fake.put::<AsText>(&local());
         read_stash();",
    ),
    (
        "the record of such an argument",
        Clean,
        "let fake = FakeParser::new();
         fake.put::<AsText>(&local());
         touch(&transcript(&fake));",
    ),
    (
        "a rule that holds such a result",
        Panicked,
        "let (fake, shelf) = (FakeParser::new(), Shelf::default());
         call_to(&fake).get::<AsShelf>(any()).returns(shelf.clone());
         fake.get::<AsShelf>(&local()).0.set(&local());
         touch(shelf.0.get());",
    ),
    (
        "a rule that holds a struct with such a field",
        Panicked,
        "let (fake, shelf) = (FakeParser::new(), Shelf::default());
         call_to(&fake).wrapped(any()).returns_once(Parsed(shelf.clone()));
         fake.wrapped(&local()).0.0.set(&local());
         touch(shelf.0.get());",
    ),
    (
        "a fake for `'static` as an object that is given borrows",
        Panicked,
        "let (fake, sink) = (FakeOpener::new(), FakeOutlet::<&'static str>::default());
         call_to(&sink).put(any()).invokes(|text| _ = stash(text));
         call_to(&fake).sink(any()).returns_fake(&sink);
         { let text = local(); fake.sink(&text).put(&text); }
         read_stash();",
    ),
    (
        "the same, where the fake has no type argument",
        Panicked,
        "let (fake, lexer) = (FakeOpener::new(), FakeLexer::new());
         call_to(&lexer).feed(any()).invokes(|text| _ = stash(text));
         call_to(&fake).lexer(any()).returns_fake(&lexer);
         { let text = local(); fake.lexer(&text).feed(&text); }
         read_stash();",
    ),
    (
        "the same, where a builder sets up the dummy",
        Panicked,
        "struct Keeping;
         impl fakegen_runtime::OptionsBuilder for Keeping {
             type For = FakeTray<&'static str>;
             fn configure(&self, tray: &Self::For) {
                 call_to(tray).put(any()).invokes(|text| _ = stash(text));
             }
         }
         register_options_builder!(Keeping);
         { let text = local(); FakeOpener::new().tray(&text).put(&text); }
         read_stash();",
    ),
    (
        "the dummy of such an object, and a fake as one that is for `'static`",
        Clean,
        "let (fake, sink) = (FakeOpener::new(), FakeOutlet::<&'static str>::default());
         { let text = local(); fake.sink(&text).put(&text); }
         call_to(&fake).lasting_sink().returns_fake(&sink);
         fake.lasting_sink().put(\"kept\");
         call_to(&sink).put(\"kept\").must_have_happened_once();",
    ),
    (
        "a factory's value beside the fake of `returns_self`",
        Clean,
        "struct Shelves;
         impl DummyFactory for Shelves {
             type For = Shelf<'static>;
             fn create(&self) -> Shelf<'static> { SHELF.with(Shelf::clone) }
         }
         register_dummy_factory!(Shelves);
         let fake = FakeOpener::new();
         call_to(&fake).next(any()).returns_self();
         fake.next(&local()).1.0.set(&local());
         SHELF.with(|shelf| touch(shelf.0.get()));",
    ),
    (
        "a `&mut` into an argument, returned with a shorter lifetime inside",
        NotCompiled,
        "let (fake, mut all) = (FakeEditor::new(), Vec::new());
         call_to(&fake).list(any(), any()).returns_lazily(|all, _| all);
         fake.list(&mut all, &local()).push(&local());
         touch(all[0]);",
    ),
    (
        "a `&mut` that one closure stores by an implied bound, and another changes",
        Panicked,
        "let (fake, mut text, kept) = (FakeEditor::new(), local(), RefCell::new(Vec::new()));
         call_to(&fake).edit(any(), any())
             .invokes(|text, context| context.1.borrow_mut().push(text))
             .returns_lazily(|text, _| { *text = String::new(); \"\" });
         fake.edit(&mut text, Context(&\"\", &kept));
         touch(kept.borrow()[0]);",
    ),
    (
        "a recorded argument whose only lifetime is in a function pointer",
        Panicked,
        "let (fake, text) = (FakeEditor::new(), local());
         let handler: Rc<Cell<fn(_)>> = Rc::new(Cell::new(|_| ()));
         fake.attach(handler.clone());
         calls(&fake)[0].argument::<Rc<Cell<fn(&'static str)>>>(0).unwrap().set(|it| _ = stash(it));
         handler.get()(&*text);
         drop(text);
         read_stash();",
    ),
    (
        "an impl that needs two lifetimes to be equal",
        Clean,
        "let last = Cell::new(\"\");
         FakeScreen::new().pair(&Pair(&last, &local()));
         touch(last.get());",
    ),
    (
        "the same for a covariant type, which is printed",
        Clean,
        "let fake = FakeScreen::new();
         fake.words(&Words(\"a\", &local()));
         assert!(transcript(&fake).contains(\"a short-lived\"));",
    ),
    (
        "the same for `Default`",
        Panicked,
        "let far: &'static str = {
             let text = local();
             let pipe = FakeScreen::new().pipe(&text, \"\");
             pipe.0.0.set(&text);
             pipe.1.0.get()
         };
         touch(far);",
    ),
    (
        "an impl for an object that can copy itself for any lifetime",
        Clean,
        "FakeScreen::new().draw(&Named(&local()));
         read_stash();",
    ),
    (
        "an impl for a type around a `'static` object",
        Clean,
        "FakeScreen::new().queue(Counted(Rc::new(Named(&local()))));
         read_stash();",
    ),
    (
        "an error that a cancellation makes as `'static`",
        Panicked,
        "FakeMaker::new().run(&local(), &Stop).err().unwrap().0.set(&local());
         SHELF.with(|shelf| touch(shelf.0.get()));",
    ),
    (
        "a `new` whose bound holds for `'static` alone",
        Panicked,
        "FakeMaker::new().lease(&local()).0.set(&local());
         SHELF.with(|shelf| touch(shelf.0.get()));",
    ),
    (
        "an object that takes a borrow in by a conversion",
        Panicked,
        "let (fake, cell) = (FakeMaker::new(), Rc::new(Cell::new(\"\")));
         call_to(&fake).keeper(any()).returns(cell.clone());
         { let text = local(); fake.keeper(&text).keep(&text); }
         touch(cell.get());",
    ),
    (
        "a `Cow` whose owned form takes a borrow in",
        Panicked,
        "let (fake, shelf) = (FakeMaker::new(), Shelf::default());
         let owned = std::borrow::Cow::Owned(Buffer(Borrowed(\"\"), shelf.clone()));
         call_to(&fake).view(any()).returns_once(owned);
         fake.view(&local()).into_owned().1.0.set(&local());
         touch(shelf.0.get());",
    ),
    (
        "an object that takes an associated type which a supertrait binds",
        Panicked,
        "let (fake, tokens) = (FakeCompiler::new(), FakeTokens::new());
         call_to(&tokens).push_back(any()).invokes(|text| _ = stash(text));
         call_to(&fake).tokens(any()).returns_once(Box::new(tokens));
         { let text = local(); fake.tokens(&text).push_back(&text); }
         read_stash();",
    ),
    (
        "an object whose supertrait is a closure trait",
        Panicked,
        "let fake = FakeCompiler::new();
         call_to(&fake).handler(any()).returns_once(Box::new(|text| _ = stash(text)));
         { let text = local(); fake.handler(&text)(&text); }
         read_stash();",
    ),
    (
        "an object that takes a `T::Out`",
        Panicked,
        "let (fake, cell) = (FakeCompiler::new(), Rc::new(Cell::new(\"\")));
         call_to(&fake).store(any()).returns(cell.clone());
         { let text = local(); fake.store(&text).put(&text); }
         touch(cell.get());",
    ),
    (
        "a struct that has `Self` in a cell",
        Panicked,
        "let (fake, link) = (FakeCompiler::new(), Link(\"\".lines(), Rc::default()));
         call_to(&fake).link(any()).returns(link.clone());
         { let text = local(); fake.link(&text).1.replace(Some(Link(text.lines(), Rc::default()))); }
         link.1.take().unwrap().0.for_each(touch);",
    ),
    (
        "a closure that returns a borrow from such a struct",
        Clean,
        "let fake = FakeCompiler::new();
         call_to(&fake).surname(any()).returns_lazily(|family| family.0);
         touch(fake.surname(&Kin(&local(), RefCell::default())));",
    ),
];
