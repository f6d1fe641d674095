//! Fields and impls that rustdoc does not show, and the compiler's checks of the plan.

use crate::project::{MODULE, Project};

const PRELUDE: &str = "use std::{cell::Cell, rc::Rc};
    #[cfg(test)] use {fakegen_runtime::prelude::*, fakes::*};\n";

fn project(name: &str, more: &str, library: &str) -> Project {
    Project::new(name, more, &format!("{MODULE}{PRELUDE}{library}"))
}

#[test]
fn what_the_source_has_under_cfg_test_is_planned_for() {
    let library = r#"
        #[derive(Clone)]
        pub struct Span<'a> { pub name: &'a str, #[cfg(test)] pub note: Rc<Cell<&'a str>> }
        #[derive(Clone)]
        pub struct Word<'a> { pub name: &'a str, #[cfg(test)] pub origin: Option<&'a str> }
        pub struct Quote<'a>(pub &'a str);
        pub struct Lease(pub Rc<Cell<bool>>);
        #[derive(Debug, PartialEq)]
        pub struct Key(pub u8);
        #[cfg(feature = "wipe")]
        impl Drop for Key { fn drop(&mut self) { self.0 = 0 } }
        pub trait Reader {
            fn unlock(&self, key: Key);
            fn span<'a>(&self, name: &'a str) -> Span<'a>;
            fn word<'a>(&self, name: &'a str) -> Word<'a>;
            fn quote(&self, quote: Quote<'_>);
            fn end(&self, lease: Lease);
        }
        #[cfg(test)]
        mod tests {
            use super::*;
            impl std::fmt::Debug for Quote<'static> {
                fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { std::process::abort() }
            }
            impl Drop for Lease {
                fn drop(&mut self) { self.0.set(true) }
            }
            #[test]
            #[should_panic = "A rule cannot hold the result"]
            fn a_cell_counts() {
                call_to(&FakeReader::new()).span(any()).returns(Span { name: "", note: Rc::default() });
            }
            #[test]
            fn a_plain_reference_does_not() {
                let reader = FakeReader::new();
                call_to(&reader).word(any()).returns(Word { name: "ink", origin: None });
                assert_eq!(reader.word(&String::new()).name, "ink");
            }
            #[test]
            fn an_impl_for_static_is_not_run() {
                let reader = FakeReader::new();
                reader.quote(Quote(&String::from("brief")));
                assert!(!calls(&reader)[0].to_string().contains("brief"));
            }
            #[test]
            fn a_drop_is_not_delayed() {
                let (reader, has_ended) = (FakeReader::new(), Rc::default());
                reader.end(Lease(Rc::clone(&has_ended)));
                assert!(has_ended.get());
            }
            #[test]
            fn a_drop_that_the_tests_lack_costs_nothing() {
                let reader = FakeReader::new();
                reader.unlock(Key(7));
                call_to(&reader).unlock(Key(7)).must_have_happened_once();
            }
        }"#;
    let project = project("unseen_in_source", "[features]\nwipe = []", library);
    project.fakegen("").succeeds().never_says("warning");
    project.passes(5);
}

#[test]
fn what_only_the_compiler_sees_makes_the_fake_fall_back() {
    let library = r#"
        #[cfg(not(test))] mod kinds { pub struct Note<'a>(pub &'a str); }
        #[cfg(test)] mod kinds { pub struct Note<'a>(pub std::rc::Rc<std::cell::Cell<&'a str>>); }
        pub struct Span<'a>(pub kinds::Note<'a>);
        pub struct Quote<'a>(pub &'a str);
        macro_rules! aborts {
            ($ty:ty) => {
                impl std::fmt::Debug for $ty {
                    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { std::process::abort() }
                }
            };
        }
        #[cfg(test)] aborts!(Quote<'static>);
        pub trait Reader { fn span<'a>(&self, name: &'a str) -> Span<'a>; }
        pub trait Printer { fn quote(&self, quote: Quote<'_>); }
        #[test]
        #[should_panic = "A rule cannot hold the result"]
        fn a_stored_value_is_refused() {
            call_to(&FakeReader::new()).span(any()).returns_once(Span(kinds::Note(Rc::default())));
        }
        #[test]
        fn a_closure_can_still_make_one() {
            let reader = FakeReader::new();
            call_to(&reader).span(any()).returns_lazily(|_| Span(kinds::Note(Rc::new(Cell::new("ink")))));
            assert_eq!(reader.span(&String::new()).0.0.get(), "ink");
        }
        #[test]
        fn an_impl_for_static_is_not_run() {
            let printer = FakePrinter::new();
            printer.quote(Quote(&String::from("brief")));
            assert!(!calls(&printer)[0].to_string().contains("brief"));
        }"#;
    let project = project("unseen_by_us", "", library);
    project.fakegen("").succeeds().says("`unseen_by_us::Reader`").says("Quote");
    project.passes(3);
}

#[test]
fn a_template_that_predates_typed_wrapping_still_gets_it() {
    let library = r#"
        pub trait Picker { fn pick<'a>(&self, text: &'a str) -> &'a str; }
        impl Picker for usize { fn pick<'a>(&self, text: &'a str) -> &'a str { &text[*self..] } }
        #[test]
        fn it_is_passed_on() { assert_eq!(FakePicker::wrapping(1).pick("ink"), "nk"); }"#;
    let project =
        project("older_template", "[package.metadata.fakegen]\ntemplates = 'mine'", library);
    project.write("mine/fake.hbs", include_str!("../../../templates/fake.hbs"));
    project.replace("mine/fake.hbs", "{{#if wrapping}}{{wrapping.typed}}{{/if}}", "");
    project.fakegen("").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn an_impl_that_rustdoc_does_not_list_is_found_by_the_compiler() {
    let library = "pub trait Shape { fn copy<'c>(&self) -> Box<dyn Shape + 'c> where Self: 'c; }
        impl std::fmt::Debug for Box<dyn Shape> {
            fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { panic!(\"it ran\") }
        }
        pub trait Screen { fn draw(&self, layer: (u8, Box<dyn Shape + '_>)); }
        #[cfg(test)] mod fakes;
        #[test] fn it_is_not_run() {
            let screen = fakes::FakeScreen::new();
            screen.draw((1, Box::new(fakes::FakeShape::new())));
            assert!(!fakegen_runtime::transcript(&screen).contains(\"panic\"));
        }";
    let project = Project::new("boxed-impl", "", library);
    project.fakegen("").succeeds().says("as it did not compile");
    project.passes(1);
}

#[test]
fn an_alias_whose_target_differs_in_tests_is_known_only_by_its_name() {
    let library = r#"
        pub mod real {
            #[derive(Clone, Debug)] pub struct Config { pub url: String }
            pub type Text<'a> = (u32, u32);
        }
        pub mod testing {
            #[derive(Clone, Debug)] pub struct Config { pub port: u16 }
            pub type Text<'a> = std::str::Chars<'a>;
        }
        #[cfg(not(test))] use real::{Config, Text};
        #[cfg(test)] use testing::{Config, Text};
        pub type ConfigRef<'a> = &'a Config;
        pub type Name<'a> = Text<'a>;
        pub trait Server { fn start(&self, config: ConfigRef<'_>) -> bool; }
        pub trait Namer { fn name(&self, name: Name<'_>); }
        pub type Lasting = &'static Config;
        pub trait Store<K> { fn put(&self, key: K); }
        pub trait Registry: Store<Lasting> {}
        pub type Settings = Config;
        pub struct Daemon;
        impl Daemon { pub fn start(&self, _: Settings) -> u8 { 0 } }
        #[test]
        fn a_reference_is_not_read_as_the_other_type() {
            let server = FakeServer::new();
            call_to(&server).start(any()).returns_lazily(|config| config.port == 80);
            assert!(server.start(&Config { port: 80 }));
            assert!(!transcript(&server).contains("url"));
        }
        #[test]
        fn nor_is_the_argument_of_a_supertrait() {
            let registry = FakeRegistry::new();
            registry.put(&Config { port: 80 });
            assert!(!transcript(&registry).contains("url"));
        }
        #[test]
        fn a_double_keeps_its_method() {
            let daemon = FakeDaemon::fake();
            call_to(&daemon).start(any()).returns(1);
            assert_eq!(daemon.start(Config { port: 80 }), 1);
        }
        #[test]
        fn an_argument_that_now_borrows_is_not_kept() {
            let (namer, mut text) = (FakeNamer::new(), String::from("brief"));
            namer.name(text.chars());
            text.make_ascii_uppercase();
            assert!(!transcript(&namer).contains('B'), "{}", transcript(&namer));
        }"#;
    let settings = "[package.metadata.fakegen]\nstructs = ['crate::Daemon']";
    let project = project("unseen_alias_target", settings, library);
    project.fakegen("").succeeds().never_says("warning");
    project.passes(4);
}

#[test]
fn a_default_that_the_compiler_refuses_is_not_run_inside_a_wrapper() {
    let library = r#"
        pub struct Lease<'a>(pub Rc<Cell<&'a str>>, ());
        impl Default for Lease<'static> { fn default() -> Self { std::process::abort() } }
        pub trait Lender { fn lease<'a>(&self, text: &'a str) -> std::panic::AssertUnwindSafe<Lease<'a>>; }
        #[test]
        #[should_panic = "can be made only as `'static`"]
        fn it_has_no_dummy() { FakeLender::new().lease(&String::new()); }"#;
    let project = project("refused_default", "", library);
    project.fakegen("").succeeds();
    project.passes(1);
}

#[test]
fn a_fake_does_not_compile_once_an_alias_has_another_target() {
    let library = |target: &str| {
        format!(
            "pub type Key<'a> = &'a {target}; pub trait Store {{ fn put(&self, key: Key<'_>); }}"
        )
    };
    let project = project("stale_alias", "", &library("String"));
    project.fakegen("").succeeds();
    project.write("src/lib.rs", &format!("{MODULE}{PRELUDE}{}", library("u8")));
    project.cargo("check --tests").exits(101).says("a type alias stands for").says("cargo fakegen");
}
