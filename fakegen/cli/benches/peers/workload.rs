//! The crates that the tools are compared on: stores of eight methods, each with one test.

use crate::scratch::{Scratch, dependency, run};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Fakegen,
    Unimock,
    Mockall,
}

/// What each store is, and what its test does.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Shape {
    /// A trait. Two methods are stubbed, and one call is verified.
    Stubs,
    /// A trait. Four calls are expected before they are made.
    Expectations,
    /// A struct, tested as `Stubs` is. unimock cannot mock one.
    Structs,
}

/// A crate of this many stores, for one tool.
#[derive(Clone, Copy)]
pub struct Workload {
    pub tool: Tool,
    pub shape: Shape,
    pub stores: usize,
}

// In each of these texts, `@` stands for the number of the store.
const TYPES: &str = "#[derive(Debug, Clone, Default, PartialEq)]
pub struct Row@ { pub id: u64, pub name: String }
";

pub const METHODS: [&str; 8] = [
    "fn count(&self) -> usize",
    "fn find(&self, id: u64) -> Option<Row@>",
    "fn save(&self, row: Row@) -> Result<u64, String>",
    "fn rename(&self, id: u64, name: &str) -> bool",
    "fn page(&self, offset: usize, limit: usize) -> Vec<Row@>",
    "fn merge(&self, left: &Row@, right: &Row@) -> Row@",
    "fn upload(&self, key: &str, bytes: &[u8]) -> Result<(), String>",
    "fn clear(&self)",
];

const EXPECTED_CALLS: &str = "
                assert_eq!(Store@::count(&store), 3);
                assert!(Store@::find(&store, 7).is_some());
                assert!(Store@::rename(&store, 7, \"name\"));
                assert_eq!(Store@::save(&store, Row@::default()), Ok(7));";

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fakegen => "fakegen",
            Self::Unimock => "unimock",
            Self::Mockall => "mockall",
        }
    }

    pub fn dependency(self) -> String {
        match self {
            Self::Fakegen => dependency("fakegen-runtime"),
            Self::Unimock => "unimock = \"0.6\"\n".into(),
            Self::Mockall => "mockall = \"0.15\"\n".into(),
        }
    }

    fn attribute(self) -> &'static str {
        match self {
            Self::Fakegen => "",
            Self::Unimock => "#[cfg_attr(test, unimock::unimock(api = Store@Mock))]\n",
            Self::Mockall => "#[cfg_attr(test, mockall::automock)]\n",
        }
    }

    /// Stubs two methods, calls them, and verifies one call.
    fn test(self) -> &'static str {
        match self {
            Self::Fakegen => {
                "use fakegen_runtime::prelude::*;
                let store = fakes::FakeStore@::new();
                call_to(&store).count().returns(3);
                call_to(&store).find(7).returns(Some(Row@::default()));
                assert_eq!(store.count(), 3);
                assert!(store.find(7).is_some());
                call_to(&store).find(7).must_have_happened_once();"
            }
            Self::Unimock => {
                "use unimock::*;
                let store = Unimock::new((
                    Store@Mock::count.each_call(matching!()).returns(3usize),
                    Store@Mock::find.some_call(matching!(7)).returns(Some(Row@::default())).once(),
                ));
                assert_eq!(Store@::count(&store), 3);
                assert!(Store@::find(&store, 7).is_some());"
            }
            Self::Mockall => {
                "use mockall::predicate::eq;
                let mut store = MockStore@::new();
                store.expect_count().return_const(3usize);
                store.expect_find().with(eq(7)).times(1).return_const(Some(Row@::default()));
                assert_eq!(store.count(), 3);
                assert!(store.find(7).is_some());"
            }
        }
    }

    /// Sets up the expectations that `EXPECTED_CALLS` meets.
    fn expectations(self) -> &'static str {
        match self {
            Self::Fakegen => {
                "use fakegen_runtime::prelude::*;
                let store = fakes::FakeStore@::new();
                call_to(&store).count().returns(3).must_happen_once();
                call_to(&store).find(7).returns(Some(Row@::default())).must_happen_once();
                call_to(&store).rename(7, \"name\").returns(true).must_happen_once();
                call_to(&store).save(any()).returns(Ok(7)).must_happen_once();"
            }
            Self::Unimock => {
                "use unimock::*;
                let store = Unimock::new((
                    Store@Mock::count.some_call(matching!()).returns(3usize).once(),
                    Store@Mock::find.some_call(matching!(7)).returns(Some(Row@::default())).once(),
                    Store@Mock::rename.some_call(matching!(7, \"name\")).returns(true).once(),
                    Store@Mock::save.some_call(matching!(_)).returns(Ok(7)).once(),
                ));"
            }
            Self::Mockall => {
                "use mockall::predicate::eq;
                let mut store = MockStore@::new();
                store.expect_count().once().return_const(3usize);
                store.expect_find().with(eq(7)).once().return_const(Some(Row@::default()));
                store.expect_rename().with(eq(7), eq(\"name\")).once().return_const(true);
                store.expect_save().once().return_const(Ok(7));"
            }
        }
    }

    /// Makes `store` answer four methods any number of times, and `expecting` count 200,000 calls.
    pub fn stub(self) -> &'static str {
        match self {
            Self::Fakegen => {
                "use fakegen_runtime::prelude::*;
                let store = fakes::FakeStore0::new();
                call_to(&store).count().returns(3);
                call_to(&store).find(7).returns(None);
                call_to(&store).rename(7, \"name\").returns(true);
                call_to(&store).page(any(), 10).returns(Vec::new());
                let expecting = fakes::FakeStore0::new();
                call_to(&expecting).find(7).returns(None).must_happen_times(200_000);"
            }
            Self::Unimock => {
                "use unimock::*;
                let store = Unimock::new((
                    Store0Mock::count.each_call(matching!()).returns(3usize),
                    Store0Mock::find.each_call(matching!(7)).returns(None),
                    Store0Mock::rename.each_call(matching!(7, \"name\")).returns(true),
                    Store0Mock::page.each_call(matching!(_, 10)).returns(Vec::<Row0>::new()),
                ));
                let expecting = Unimock::new(
                    Store0Mock::find.each_call(matching!(7)).returns(None).n_times(200_000),
                );"
            }
            Self::Mockall => {
                "use mockall::predicate::*;
                let mut store = MockStore0::new();
                store.expect_count().return_const(3usize);
                store.expect_find().with(eq(7)).return_const(None);
                store.expect_rename().with(eq(7), eq(\"name\")).return_const(true);
                store.expect_page().with(always(), eq(10)).return_const(Vec::new());
                let mut expecting = MockStore0::new();
                expecting.expect_find().with(eq(7)).times(200_000).return_const(None);"
            }
        }
    }
}

impl Tool {
    /// Makes `alone` answer `rename`, and no other method.
    pub fn stub_alone(self) -> &'static str {
        match self {
            Self::Fakegen => {
                "let alone = fakes::FakeStore0::new();
                call_to(&alone).rename(7, \"name\").returns(true);"
            }
            Self::Unimock => {
                "let alone = Unimock::new(Store0Mock::rename.each_call(matching!(7, \"name\")).returns(true));"
            }
            Self::Mockall => {
                "let mut alone = MockStore0::new();
                alone.expect_rename().with(eq(7), eq(\"name\")).return_const(true);"
            }
        }
    }
}

impl Workload {
    pub fn source(self) -> String {
        let module = if self.tool == Tool::Fakegen { "#[cfg(test)]\nmod fakes;\n" } else { "" };
        self.source_with_tests(self.stores) + module
    }

    /// Every store, and a test for each of the first `tested`.
    pub fn source_with_tests(self, tested: usize) -> String {
        let Self { tool, shape, stores } = self;
        let attribute = tool.attribute();
        let store = if shape == Shape::Structs {
            let methods = METHODS.map(|it| format!("    pub {it} {{ unimplemented!() }}\n"));
            let head = format!("pub struct Store@;\n{attribute}#[allow(unused_variables)]");
            format!("{head}\nimpl Store@ {{\n{}}}\n", methods.concat())
        } else {
            let methods = METHODS.map(|it| format!("    {it};\n"));
            format!("{attribute}pub trait Store@ {{\n{}}}\n", methods.concat())
        };
        let test = match (shape, tool) {
            (Shape::Expectations, _) => format!("{}{EXPECTED_CALLS}", tool.expectations()),
            (Shape::Structs, Tool::Fakegen) => tool.test().replace("::new()", "::fake()"),
            _ => tool.test().into(),
        };
        let test = format!("#[test]\nfn store@() {{\n{test}\n}}\n");
        let block = |number: usize| {
            let test = if number < tested { &test } else { "" };
            format!("{TYPES}{store}{test}").replace('@', &number.to_string())
        };
        (0..stores).map(block).collect()
    }

    /// Writes the crate, with its fakes checked in if it has any. Crates of one tool and `purpose`
    /// share a target directory, so that their dependencies are compiled once.
    pub fn create(self, purpose: &str) -> Scratch {
        let Self { tool, shape, stores } = self;
        let mut sections = format!("[dev-dependencies]\n{}", tool.dependency());
        if tool == Tool::Fakegen {
            // As a user has it. Cargo compiles a path dependency incrementally, and one from a
            // registry, such as the peers, not.
            sections += "\n[profile.dev.package.fakegen-runtime]\nincremental = false\n";
        }
        if (shape, tool) == (Shape::Structs, Tool::Fakegen) {
            let structs: Vec<_> = (0..stores).map(|it| format!("crate::Store{it}")).collect();
            sections += &format!("\n[package.metadata.fakegen]\nstructs = {structs:?}\n");
        }
        let target = format!("{}-{purpose}", tool.name());
        let name = format!("{target}-{shape:?}-{stores}").to_lowercase();
        let scratch = project(&name, &target, &sections, &self.source());
        if tool == Tool::Fakegen {
            run(&mut scratch.fakegen(&[]));
        }
        scratch
    }
}

/// A project with these lines at the end of its manifest, and its dependencies downloaded.
pub fn project(name: &str, target: &str, sections: &str, source: &str) -> Scratch {
    let scratch = Scratch::new(&format!("peers/{name}"), &format!("peers/targets/{target}"));
    let head = format!("[package]\nname = \"{name}\"\nedition = \"2021\"\n\n[workspace]\n");
    // The crate's name is in the generated code, so it is the same in every project.
    let head = head + "\n[lib]\nname = \"workload\"\n";
    scratch.write("Cargo.toml", &format!("{head}\n{sections}"));
    scratch.write("src/lib.rs", source);
    run(&mut scratch.cargo(&["fetch"]));
    scratch
}
