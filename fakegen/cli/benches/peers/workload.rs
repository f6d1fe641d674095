//! The crate that compile times are compared on: traits of eight methods, each with one test.

use crate::scratch::{Scratch, dependency};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Fakegen,
    Unimock,
    Mockall,
}

pub const METHODS_A_TRAIT: usize = 8;

const TYPES: &str = "#[derive(Debug, Clone, Default, PartialEq)]
pub struct Row@ { pub id: u64, pub name: String }
";

const TRAIT: &str = "pub trait Store@ {
    fn count(&self) -> usize;
    fn find(&self, id: u64) -> Option<Row@>;
    fn save(&self, row: Row@) -> Result<u64, String>;
    fn rename(&self, id: u64, name: &str) -> bool;
    fn page(&self, offset: usize, limit: usize) -> Vec<Row@>;
    fn merge(&self, left: &Row@, right: &Row@) -> Row@;
    fn upload(&self, key: &str, bytes: &[u8]) -> Result<(), String>;
    fn clear(&self);
}
";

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

    /// Makes `store` answer three methods any number of times, and `expecting` count 200,000 calls.
    pub fn stub(self) -> &'static str {
        match self {
            Self::Fakegen => {
                "use fakegen_runtime::prelude::*;
                let store = fakes::FakeStore0::new();
                call_to(&store).count().returns(3);
                call_to(&store).find(7).returns(None);
                call_to(&store).rename(7, \"name\").returns(true);
                let expecting = fakes::FakeStore0::new();
                call_to(&expecting).find(7).returns(None).must_happen_times(200_000);"
            }
            Self::Unimock => {
                "use unimock::*;
                let store = Unimock::new((
                    Store0Mock::count.each_call(matching!()).returns(3usize),
                    Store0Mock::find.each_call(matching!(7)).returns(None),
                    Store0Mock::rename.each_call(matching!(7, \"name\")).returns(true),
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
                let mut expecting = MockStore0::new();
                expecting.expect_find().with(eq(7)).times(200_000).return_const(None);"
            }
        }
    }

    pub fn source(self, traits: usize) -> String {
        let block = format!(
            "{TYPES}{}{TRAIT}#[test]\nfn store@() {{\n{}\n}}\n",
            self.attribute(),
            self.test()
        );
        let module = if self == Self::Fakegen { "#[cfg(test)]\nmod fakes;\n" } else { "" };
        (0..traits).map(|number| block.replace('@', &number.to_string())).collect::<String>()
            + module
    }
}

/// A project with these lines at the end of its manifest, and a target directory of its own.
pub fn project(name: &str, sections: &str, source: &str) -> Scratch {
    let scratch = Scratch::new(&format!("peers/{name}"), &format!("peers/{name}/target"));
    let head = "[package]\nname = \"workload\"\nedition = \"2021\"\n\n[workspace]\n";
    scratch.write("Cargo.toml", &format!("{head}\n{sections}"));
    scratch.write("src/lib.rs", source);
    crate::scratch::run(&mut scratch.cargo(&["fetch"]));
    scratch
}

/// The workload, with its fakes checked in if it has any.
pub fn workload(tool: Tool, traits: usize) -> Scratch {
    let sections = format!("[dev-dependencies]\n{}", tool.dependency());
    let scratch = project(&format!("{}-{traits}", tool.name()), &sections, &tool.source(traits));
    if tool == Tool::Fakegen {
        crate::scratch::run(&mut scratch.fakegen(&[]));
    }
    scratch
}
