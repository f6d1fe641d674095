//! One program for each way in which a fake could let safe code reach freed memory, and beside many
//! of them a sound one that must go on working.

use super::trial::Outcome::{self, Clean, NotCompiled, Panicked, Unsound};

pub(super) const TRAITS: &str = "
pub trait Names {
    fn name(&self) -> &'static str;
    fn codes<'a>(&self) -> impl Iterator<Item = u8>;
    fn ids(&self) -> Box<dyn Iterator<Item = u32>>;
    fn words<'a>(&self, text: &'a str) -> Box<dyn Iterator<Item = &'a str> + 'a>;
    fn cursor<'a>(&self, text: &'a str) -> Result<Rc<Cell<&'a str>>, u8>;
    fn split<'a, 'b>(&self, left: &'a str, right: &'b str) -> (&'a str, &'b str);
    fn step<'long, 'short>(&self, state: &mut (Vec<&'long str>, &'short str));
    fn quote(&self, excerpt: Excerpt<'_>);
    fn adopt(&self, text: &'static mut String);
    fn label(&self, entry: &(String, Cell<&str>));
}
pub struct Bookmark<'a>(Rc<Cell<&'a str>>);
pub trait Marker {
    fn mark<'a>(&self, text: &'a str) -> Bookmark<'a>;
}
pub trait Visitor<'a> {
    fn name(&self) -> &str;
    fn keep(&self, text: &'a str);
}
pub trait Cloning<'a> {
    fn keep(&self, text: &'a str);
    fn copy<'c>(&self) -> Box<dyn Visitor<'a> + 'c> where Self: 'c;
}
#[derive(Clone)]
pub struct Named<'n>(pub &'n str);
impl Visitor<'static> for Named<'_> {
    fn name(&self) -> &str {
        self.0
    }
    fn keep(&self, text: &'static str) {
        stash(text);
    }
}
impl Cloning<'static> for Named<'_> {
    fn keep(&self, text: &'static str) {
        stash(text);
    }
    fn copy<'c>(&self) -> Box<dyn Visitor<'static> + 'c> where Self: 'c {
        Box::new(self.clone())
    }
}
pub trait Walker {
    fn walk<'a>(&self, visitor: Box<dyn Visitor<'a> + '_>);
    fn share<'a>(&self, visitor: Rc<dyn Visitor<'a> + '_>);
    fn lend<'a>(&self, visitor: &dyn Visitor<'a>);
    fn lend_cloning<'a>(&self, visitor: &dyn Cloning<'a>);
}
pub trait Register {
    fn slow(&self) -> Pin<Box<dyn Future<Output = ()> + '_>>;
    fn wipe(&mut self) -> Pin<Box<dyn Future<Output = ()>>>;
    fn list<'a>(&'a self, into: &mut Vec<&'a str>);
}
impl Register for String {
    fn slow(&self) -> Pin<Box<dyn Future<Output = ()> + '_>> {
        Box::pin(async {})
    }
    fn wipe(&mut self) -> Pin<Box<dyn Future<Output = ()>>> {
        *self = String::new();
        Box::pin(async {})
    }
    fn list<'a>(&'a self, into: &mut Vec<&'a str>) {
        into.push(self);
    }
}
pub trait Slots {
    fn slot<T>(&mut self, initial: T) -> &mut Option<T>;
    fn pair<T>(&self, pair: &(T, &str));
    fn fixed_pair(&self, pair: &(Quote<'static>, &str));
    fn write<F: Family + 'static>(&self, row: F::Of<'_>);
}
pub trait Lexer<'src> {
    fn tokens(&mut self) -> &mut Vec<&'src str>;
}
pub trait Parser {
    type Parsing<'a>: Future<Output = Loud<'a>>;
    fn parse<'a>(&self, text: &'a str) -> Self::Parsing<'a>;
}
pub trait Roster {
    fn names<'a>(&'a self, into: &mut Vec<&'a str>);
    fn clear(&mut self);
}
pub trait Directory {
    fn name(self: &Arc<Self>, fallback: &str) -> &str;
    fn nickname(self: &Rc<Self>, fallback: &str) -> &str;
    fn span<'a>(&self, name: &'a str) -> Span<'a>;
    fn boards<'a>(&self, name: &'a str) -> Box<dyn Fn() -> Shelf<'a> + 'a>;
    fn keeper<'a>(&self, name: &'a str) -> Rc<dyn Keeper<'a> + 'a>;
    fn greet<'a>(&self, name: &'a str) -> impl Future<Output = (Loud<'a>, &str)> + '_;
    async fn admit(&self, token: impl Into<Token> + Send);
}
pub trait Keeper<'a> {
    fn keep<'b: 'a>(&self, text: &'b str);
}
impl<'a> Keeper<'a> for Cell<&'a str> {
    fn keep<'b: 'a>(&self, text: &'b str) {
        self.set(text);
    }
}
#[derive(Clone, Default)]
pub struct Shelf<'a>(pub Rc<Cell<&'a str>>);
pub trait Relay {
    fn send(&mut self, text: &str) -> impl Future<Output = String> + 'static;
    fn fetch(&self, key: impl AsRef<str>) -> impl Future<Output = String>;
    fn add<'a>(&self, hook: impl Fn() -> String + 'a, hooks: &mut Vec<Hook<'a>>);
}
impl Relay for () {
    fn send(&mut self, text: &str) -> impl Future<Output = String> + 'static {
        std::future::ready(text.to_uppercase())
    }
    fn fetch(&self, key: impl AsRef<str>) -> impl Future<Output = String> {
        async move { key.as_ref().to_uppercase() }
    }
    fn add<'a>(&self, hook: impl Fn() -> String + 'a, hooks: &mut Vec<Hook<'a>>) {
        hooks.push(Box::new(hook));
    }
}
pub struct Class(pub Vec<String>);
impl Roster for Class {
    fn names<'a>(&'a self, into: &mut Vec<&'a str>) {
        into.extend(self.0.iter().map(String::as_str));
    }
    fn clear(&mut self) {
        self.0.clear();
    }
}
";

pub(super) const PROGRAMS: &[(&str, Outcome, &str)] = &[
    (
        "the control, which shows that a fault is seen",
        Unsound,
        "let text = local(); let address = &raw const *text; drop(text); touch(unsafe { &*address });",
    ),
    (
        "a local as a static result",
        NotCompiled,
        "let fake = FakeNames::new();
         { let text = local(); call_to(&fake).name().returns(text.as_str()); }
         touch(fake.name());",
    ),
    (
        "a boxed iterator over a local",
        NotCompiled,
        "let fake = FakeNames::new();
         { let ids = vec![1]; call_to(&fake).ids().returns_once(Box::new(ids.iter().copied())); }
         fake.ids().count();",
    ),
    (
        "a stored iterator of static texts",
        Clean,
        "let fake = FakeNames::new();
         call_to(&fake).words(any()).returns_once(Box::new([\"a\"].into_iter()));
         assert_eq!(fake.words(&local()).count(), 1);",
    ),
    (
        "a stored cell at a shorter lifetime",
        Panicked,
        "let (fake, cell) = (FakeNames::new(), Rc::new(Cell::new(\"\")));
         call_to(&fake).cursor(any()).returns(Ok(cell.clone()));
         { let text = local(); fake.cursor(&text).unwrap().set(&text); }
         touch(cell.get());",
    ),
    (
        "a cell that a stub makes, and a stored error",
        Clean,
        "let (fake, text) = (FakeNames::new(), local());
         call_to(&fake).cursor(any()).returns_lazily(|text| Ok(Rc::new(Cell::new(text))));
         call_to(&fake).cursor(any()).returns_err(4);
         assert_eq!(fake.cursor(&text).err(), Some(4));
         assert_eq!(fake.cursor(&text).unwrap().get(), text);",
    ),
    (
        "two lifetimes of a result swapped",
        NotCompiled,
        "let fake = FakeNames::new();
         call_to(&fake).split(any(), any()).returns_lazily(|left, right| (right, left));
         let left = fake.split(\"\", &local()).0;
         touch(left);",
    ),
    (
        "two lifetimes of one argument mixed",
        NotCompiled,
        "let fake = FakeNames::new();
         call_to(&fake).step(any()).invokes(|state| state.0.push(state.1));",
    ),
    (
        "two lifetimes of one argument kept apart",
        Clean,
        "let (fake, text) = (FakeNames::new(), local());
         call_to(&fake).step(any()).invokes(|state| state.0.push(\"a\"));
         let mut state = (Vec::new(), text.as_str());
         fake.step(&mut state);
         assert_eq!(state.0, [\"a\"]);",
    ),
    (
        "an impl for 'static alone",
        Clean,
        "FakeNames::new().quote(Excerpt(&local())); read_stash();",
    ),
    (
        "a static unique reference given to two closures",
        Panicked,
        "let fake = FakeNames::new();
         call_to(&fake).adopt(any()).invokes(|text| _ = stash(text)).invokes(|text| *text = local());
         fake.adopt(Box::leak(Box::new(local())));
         read_stash();",
    ),
    (
        "a predicate that points an argument into itself",
        NotCompiled,
        "call_to(&FakeNames::new()).label(any()).when(|it| { it.1.set(&it.0); true }).does_nothing();",
    ),
    (
        "a borrow in a lent type argument",
        Clean,
        "let mut fake = FakeSlots::new();
         { let text = local(); *fake.slot(Loud(\"\")) = Some(Loud(&text)); }
         drop(fake);",
    ),
    (
        "a lifetime in a projection",
        NotCompiled,
        "call_to(&FakeSlots::new()).write::<Texts>(any()).invokes(|row| _ = stash(row));",
    ),
    (
        "a projection that a stub only reads",
        Clean,
        "let fake = FakeSlots::new();
         call_to(&fake).write::<Texts>(any()).invokes(|row| assert_eq!(row.len(), 11));
         fake.write::<Texts>(&local());",
    ),
    (
        "a borrow in a lent place",
        Clean,
        "let mut fake = FakeLexer::new();
         { let text = local(); fake.tokens().push(&text); }
         fake.tokens().iter().for_each(|token| touch(token));",
    ),
    (
        "an answer that waits in a future",
        NotCompiled,
        "let fake = FakeParser::new();
         call_to(&fake).parse(any()).returns_lazily(|text| Loud(text));
         let reply; let text = local(); reply = fake.parse(&text);",
    ),
    (
        "a wrapped object changed while it is borrowed",
        Panicked,
        "let (fake, mut names) = (FakeRoster::wrapping(Class(vec![local()])), Vec::new());
         fake.names(&mut names);
         fake.clone().clear();
         touch(names[0]);",
    ),
    (
        "a wrapped object changed once it is not",
        Clean,
        "let mut fake = FakeRoster::wrapping(Class(vec![local()]));
         fake.clone().names(&mut Vec::new());
         fake.names(&mut Vec::new());
         fake.clear();
         fake.clone().clear();",
    ),
    (
        "an argument as the elided result of a method on `&Arc<Self>`",
        NotCompiled,
        "let fake = Arc::new(FakeDirectory::new());
         call_to(&fake).name(any()).returns_lazily(|fallback| fallback);
         let name = fake.name(&local());
         touch(name);",
    ),
    (
        "a static result of a method on `&Rc<Self>`",
        Clean,
        "let fake = Rc::new(FakeDirectory::new());
         call_to(&fake).nickname(any()).returns(\"Jo\");
         assert_eq!(fake.nickname(&local()), \"Jo\");",
    ),
    (
        "a stored value with a cell under cfg(test)",
        Panicked,
        "let (fake, span) = (FakeDirectory::new(), Span::default());
         call_to(&fake).span(any()).returns(span.clone());
         { let text = local(); fake.span(&text).put(&text); }
         span.read();",
    ),
    (
        "a factory's value as the result of a dummy closure",
        Clean,
        "thread_local!(static SHELF: Shelf<'static> = Shelf::default());
         struct Shelves;
         impl DummyFactory for Shelves {
             type For = Shelf<'static>;
             fn create(&self) -> Shelf<'static> { SHELF.with(Shelf::clone) }
         }
         register_dummy_factory!(Shelves);
         { let text = local(); FakeDirectory::new().boards(&text)().0.set(&text); }
         SHELF.with(|shelf| touch(shelf.0.get()));",
    ),
    (
        "a stored object that takes a borrow in by a bound",
        Panicked,
        "let (fake, cell) = (FakeDirectory::new(), Rc::new(Cell::new(\"\")));
         call_to(&fake).keeper(any()).returns(cell.clone());
         { let text = local(); fake.keeper(&text).keep(&text); }
         touch(cell.get());",
    ),
    (
        "an answer that waits in a future which is declared to outlive it",
        NotCompiled,
        "let fake = FakeDirectory::new();
         call_to(&fake).greet(any()).returns_lazily(|name| (Loud(name), String::new()));
         let greeting; let text = local(); greeting = fake.greet(&text);",
    ),
    (
        "a generic argument with the key of a type that is partly static",
        Clean,
        "FakeSlots::new().pair(&(Quote(&local()), \"\")); read_stash();",
    ),
    (
        "an expected value for a projection whose impls are unknown",
        Panicked,
        "let (fake, kept) = (FakeSlots::new(), Board::make(\"\"));
         call_to(&fake).write::<Boards>(kept.alias()).does_nothing();
         fake.write::<Boards>(Board::make(&local()));
         kept.read();",
    ),
    (
        "a converted argument that is not Send, in a future that is",
        Clean,
        "let fake = FakeDirectory::new();
         call_to(&fake).admit(any()).never_completes();
         let mut future = Box::pin(fake.admit(1_u32));
         poll_once(future.as_mut());
         std::thread::scope(|scope| drop(scope.spawn(move || drop(future))));",
    ),
    (
        "a static future beside one that is pending",
        Clean,
        "let mut fake = FakeRelay::wrapping(());
         let first = fake.clone().send(\"first\");
         let second = fake.send(&local());
         assert_eq!([wait(first), wait(second)], [\"FIRST\", \"SHORT-LIVED\"]);",
    ),
    (
        "a generic argument that the wrapped object's future holds",
        Clean,
        "assert_eq!(wait(FakeRelay::wrapping(()).fetch(local())), \"SHORT-LIVED\");",
    ),
    (
        "a closure that the wrapped object stores in another argument",
        Clean,
        "let (text, mut hooks) = (local(), Vec::new());
         FakeRelay::wrapping(()).add(move || text.to_uppercase(), &mut hooks);
         assert_eq!(hooks.remove(0)(), \"SHORT-LIVED\");",
    ),
    (
        "the advice for a result that has no dummy, and that no rule can hold",
        Clean,
        "let panic = std::panic::catch_unwind(|| drop(FakeMarker::new().mark(\"\"))).unwrap_err();
         assert!(panic.downcast_ref::<String>().unwrap().contains(\"So use `returns_lazily`\"));",
    ),
    (
        "a call that had to wait, after a later loan through the same clone",
        Panicked,
        "let mut fake = FakeRegister::wrapping(local());
         let other = fake.clone();
         let slow = other.slow();
         let mut wipe = fake.wipe();
         drop(slow);
         let mut names = Vec::new();
         fake.list(&mut names);
         poll_once(wipe.as_mut());
         touch(names[0]);",
    ),
    (
        "a closure that takes an object's bound for the lifetime that it keeps",
        NotCompiled,
        "let fake = FakeWalker::new();
         call_to(&fake).walk(any()).invokes(|it| { let it = Box::leak(it); it.keep(it.name()) });
         fake.walk(Box::new(Named(&local())));
         read_stash();",
    ),
    (
        "a closure and a predicate that only use such an object",
        Clean,
        "let fake = FakeWalker::strict();
         call_to(&fake).walk(any()).when(|it| it.name() != \"\").invokes(|it| it.keep(\"kept\"));
         call_to(&fake).lend(any()).when(|it| it.name() != \"\").does_nothing();
         fake.walk(Box::new(Named(&local())));
         fake.lend(&Named(&local()));
         read_stash();",
    ),
    (
        "a predicate that clones the pointer to such an object",
        Panicked,
        "let fake = FakeWalker::new();
         call_to(&fake).share(any())
             .when(|it| { it.keep(Box::leak(Box::new(it.clone())).name()); true }).does_nothing();
         fake.share(Rc::new(Named(&local())));
         read_stash();",
    ),
    (
        "a predicate that has such an object copy itself",
        Panicked,
        "let fake = FakeWalker::new();
         call_to(&fake).lend_cloning(any())
             .when(|it| { it.keep(Box::leak(it.copy()).name()); true }).does_nothing();
         fake.lend_cloning(&Named(&local()));
         read_stash();",
    ),
];
