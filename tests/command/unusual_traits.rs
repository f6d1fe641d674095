//! Traits whose bounds take more than one plain impl, and settings that the planner must refuse.

use crate::project::{MODULE, Project};

/// Every trait of `library` gets a fake with no warning, and its tests pass.
#[track_caller]
fn works(name: &str, library: &str) {
    let library =
        format!("{MODULE}#[cfg(test)]\nuse {{fakegen_runtime::prelude::*, fakes::*}};\n{library}");
    let project = Project::new(name, "", &library);
    project.fakegen("").succeeds().never_says("warning");
    project.passes(library.matches("#[test]").count());
}

#[test]
fn a_clause_about_a_reference_to_self() {
    let library = "use std::{io::Read, ops::Add};
        pub trait Bag where for<'a> &'a Self: IntoIterator<Item = &'a u8> {
            fn first<'a>(&'a self) -> Option<<&'a Self as IntoIterator>::Item>;
        }
        pub trait List<T>: IntoIterator<Item = T> where for<'a> &'a Self: IntoIterator<Item = u8> {}
        pub trait Number: Sized + Add<Output = Self>
        where for<'a, 'b> &'a Self: Add<&'b Self, Output = Self> + std::fmt::Debug {}
        pub trait Socket where for<'a> &'a Self: Read {}
        #[test]
        fn calls_through_a_reference_are_faked_and_recorded() {
            let socket = FakeSocket::new();
            call_to(&socket).read(any()).returns_once(Ok(3));
            assert_eq!((&socket).read(&mut [0; 4]).unwrap(), 3);

            let bag = FakeBag::new();
            assert_eq!(((&bag).into_iter().count(), bag.first()), (0, None));
            call_to(&bag).into_iter().must_have_happened_once();
            assert_eq!((&FakeList::<String>::new()).into_iter().sum::<u8>(), 0);
            let _: FakeNumber = &FakeNumber::new() + &FakeNumber::new();
        }";
    works("self_references", library);
}

#[test]
fn into_beside_a_blanket_from() {
    let library = "use std::error::Error;
        pub struct Money(pub u8);
        impl<T: Price> From<T> for Money { fn from(price: T) -> Self { Self(price.cents()) } }
        pub trait Price: Into<Money> { fn cents(&self) -> u8; }
        pub trait Body: Into<Vec<u8>> + Into<Option<u8>> {}
        pub trait Cause: Into<Box<dyn Error + Send + Sync>> {}
        pub trait Fault: Error + Into<Box<dyn Error + Send + Sync>> {}
        #[test]
        fn the_blanket_impl_is_used_where_it_applies() {
            let price = FakePrice::new();
            call_to(&price).cents().returns(7);
            assert_eq!(Into::<Money>::into(price).0, 7);
            assert!(Into::<Vec<u8>>::into(FakeBody::new()).is_empty());
        }";
    works("blanket_from", library);
}

#[test]
fn names_constants_and_objects_that_ask_for_care() {
    let library = "pub trait Named<FakeNamed> { fn name(&self, it: FakeNamed); }
        const N: usize = 3;
        pub struct Buffer<const N: usize>;
        pub trait Framed { fn frame(&self) -> Buffer<{ N + 1 }>; }
        pub trait Store { type Key: From<u8>; fn key(&self) -> Self::Key; }
        pub struct Odd;
        pub trait Stores {
            fn fitting(&self) -> Box<dyn Store<Key = u32>>;
            fn odd(&self) -> Box<dyn Store<Key = Odd>>;
            fn any<K: 'static>(&self) -> Box<dyn Store<Key = K>>;
        }
        pub type Boxed<'a, T> = std::pin::Pin<Box<dyn std::future::Future<Output = T> + Send + 'a>>;
        pub trait Runs { fn run<'a, R: Send>(&'a mut self) -> Boxed<'a, R>; }
        pub struct Each<I>(I);
        pub trait Adapts { fn each<T>(self) -> Each<Self> where Self: Iterator<Item = T> + Sized; }
        #[test]
        fn each_is_faked() {
            FakeNamed::<u8>::new().name(1);
            let _: Buffer<4> = FakeFramed::new().frame();
            assert_eq!(FakeStores::new().fitting().key(), 0);
        }";
    works("careful", library);
}

#[test]
fn a_cyclic_family_is_faked_once_init_has_added_what_a_distant_member_needs() {
    let family = "pub trait Database { type Connection: Connection<Database = Self>; }
        pub trait Connection {
            type Database: Database<Connection = Self>;
            type Options: Options<Connection = Self>;
        }
        pub trait Options {
            type Connection: Connection<Options = Self>;
            fn digits(&self) -> itoa::Buffer;
        }";
    let more = "[dependencies]\ncyclic_db = { path = 'cyclic_db' }\n\
                [package.metadata.fakegen]\ntraits = ['cyclic_db::Database']";
    let test = "#[test] fn made() { fn of(_: impl cyclic_db::Database) {} of(fakes::FakeDatabase::new()) }";
    let project = Project::new("cyclic_family", more, test);
    project.add("cyclic_db", "[dependencies]\nitoa = '1'", family);
    project.fakegen("").exits(2).says("add the package of the crate `itoa`");
    project.fakegen("init").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn a_cancellation_type_must_have_is_cancelled() {
    let settings = "[package.metadata.fakegen]\ncancellation-tokens = ['crate::Stop']";
    let run = Project::bare("no_token", settings, "pub struct Stop;").fakegen("").exits(2);
    run.says("`crate::Stop` in `cancellation-tokens` has no method `is_cancelled`");
}

#[test]
fn an_async_trait_s_parameter_is_send_where_its_futures_hold_it() {
    let library = "#[cfg(test)] mod fakes;
        #[async_trait::async_trait]
        pub trait Handler<Owned, Lent> { async fn handle(&self, owned: Owned, lent: &Lent) -> u8; }
        #[test]
        fn its_future_is_send() {
            fn sent(_: impl Send) {}
            sent(fakes::FakeHandler::<u8, String>::new().handle(1, &String::new()));
        }";
    let project = Project::new("sent_parameters", "[dependencies]\nasync-trait = '0.1'", library);
    project.fakegen("").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn a_constructor_serves_a_type_whose_default_argument_is_left_out() {
    let library = "pub struct Reply<B = u8>(pub(self) B, pub(self) Hidden);
        struct Hidden;
        impl<B> Reply<B> { pub fn new(body: B) -> Reply<B> { Reply(body, Hidden) } }
        pub trait Server { fn reply(&self) -> Reply; }
        #[test]
        fn it_has_a_dummy() { assert_eq!(FakeServer::new().reply().0, 0); }";
    works("default_argument", library);
}

/// The runtime has a function of its own for each count up to four.
#[test]
fn arguments_keep_their_order_whatever_their_number() {
    let (mut declared, mut real, mut checks) = (String::new(), String::new(), String::new());
    for (count, receiver) in (0..=5).flat_map(|it| [(it, "&self"), (it, "&mut self")]) {
        let name = format!("take{count}_{}", receiver.len());
        let list = |item: &dyn Fn(u8) -> String| String::from_iter((0..count).map(item));
        let (params, names) = (list(&|at| format!("a{at}: u8,")), list(&|at| format!("a{at},")));
        let values = list(&|at| format!("{at}_u8,"));
        let signature = format!("fn {name}({receiver}, {params}) -> Vec<u8>");
        declared += &format!("{signature};\n");
        real += &format!("{signature} {{ vec![{names}] }}\n");
        checks += &format!(
            "assert_eq!(fake.{name}({values}), [{values}] as [u8; {count}]);
            call_to(&fake).{name}({values}).must_have_happened_once();\n"
        );
    }
    let library = format!(
        "pub trait Counted {{ {declared} }}
        pub struct Echo;
        impl Counted for Echo {{ {real} }}
        #[test]
        fn in_order() {{
            let mut fake = FakeCounted::wrapping(Echo);
            {checks}
        }}"
    );
    works("counted_arguments", &library);
}

#[test]
fn an_alias_of_a_type_that_a_trait_gives_at_a_lifetime() {
    let library = "pub trait At<'a> { type Is; }
        pub type Feed<'a, T> = <T as At<'a>>::Is;
        pub struct Text;
        impl<'a> At<'a> for Text { type Is = &'a str; }
        pub trait Lender {
            type Item: for<'a> At<'a>;
            fn next(&mut self) -> Option<Feed<'_, Self::Item>>;
            fn put(&mut self, item: Feed<'_, Self::Item>);
        }
        #[test]
        fn it_works() {
            let mut lender = FakeLender::<Text>::default();
            assert_eq!(lender.next(), None);
            lender.put(&String::from(\"short\"));
            call_to(&lender).put(any()).must_have_happened_once();
        }";
    works("alias_at_a_lifetime", library);
}

#[test]
fn an_associated_type_of_a_parameter_whose_trait_has_arguments() {
    let library = "pub trait Holds<A> { type Part; }
        pub trait Keeps<A>: Holds<A> {}
        pub struct Crate;
        impl Holds<u8> for Crate { type Part = u32; }
        impl Keeps<u8> for Crate {}
        pub struct Open<T: Keeps<u8>> { pub part: T::Part }
        pub struct Closed<T: Holds<u8>> { part: T::Part }
        impl<T: Holds<u8>> Closed<T> { pub fn new(part: T::Part) -> Self { Self { part } } }
        pub trait Source<T: Holds<u8>> { fn part(&self) -> T::Part; }
        pub trait Depot: Source<Crate> {
            fn open(&self) -> Open<Crate>;
            fn closed(&self) -> Closed<Crate>;
        }
        #[test]
        fn it_works() {
            let depot = FakeDepot::new();
            assert_eq!((depot.open().part, depot.closed().part, depot.part()), (0, 0, 0));
        }";
    works("parameter_with_arguments", library);
}
