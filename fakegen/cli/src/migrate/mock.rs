//! A mock as mockall's macros declare it.

use std::collections::BTreeMap;

use crate::source::{FileId, ModuleId, Resolved, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MockId(pub usize);

pub struct Mock {
    /// `MockStore`, or `mock_ffi` for a module.
    pub name: String,
    pub file: FileId,
    /// Absent if the declaration is in a macro or a doctest, or in a file that no `mod` line names.
    pub module: Option<ModuleId>,
    /// The attribute's item, or the whole `mock! { .. }`.
    pub span: Span,
    /// What to remove from the item. It is empty for `mock!`, which is replaced whole.
    pub attributes: Vec<Span>,
    /// The `cfg`s of the item itself.
    pub cfgs: Vec<String>,
    /// The condition of its `cfg_attr`.
    pub condition: Option<String>,
    /// As written, such as `pub(crate)`.
    pub visibility: String,
    /// The names of its type and const parameters.
    pub parameters: Vec<Parameter>,
    /// What it stands for, or why its declaration cannot be read.
    pub subject: Result<Subject, String>,
    pub methods: Vec<Method>,
}

pub struct Parameter {
    pub name: String,
    /// As a type alias declares it: `T`, or `const N: usize`.
    pub declaration: String,
}

pub enum Subject {
    Traits(Vec<Implemented>),
    /// Each thing that the struct's name may mean, the likeliest first.
    Struct(Vec<Resolved>),
    Module(ModuleId),
}

/// A trait that a mock implements.
#[derive(Clone)]
pub struct Implemented {
    /// As it is declared, even if it is imported under another name.
    pub name: String,
    /// Each thing that its path may mean, the likeliest first.
    pub meanings: Vec<Resolved>,
    /// Its type and const arguments, as source.
    pub arguments: Vec<String>,
    /// The source of the value of each associated type, and of each associated const.
    pub types: BTreeMap<String, String>,
    pub consts: BTreeMap<String, String>,
}

#[derive(Clone, PartialEq)]
pub struct Method {
    pub name: String,
    /// The name of its trait, if it has one.
    pub owner: Option<String>,
    pub has_receiver: bool,
    /// The name and the type of each parameter, as source.
    pub parameters: Vec<(String, String)>,
    pub type_parameters: Vec<String>,
    /// The source of its result, which is empty for `()`.
    pub result: String,
    /// Whether mockall saw an `async fn`, so that its closures give the output and not a future.
    pub is_async_fn: bool,
}

impl Method {
    /// Whether its result is like `Option<&str>` or `Result<&Row, E>`.
    pub fn returns_wrapped_reference(&self) -> bool {
        self.result.split_once('<').is_some_and(|(_, inside)| inside.trim_start().starts_with('&'))
    }
}

impl Mock {
    /// `expect_move` is about `r#move`, so the name may be with or without that prefix.
    pub fn method(&self, name: &str, has_receiver: bool) -> Option<&Method> {
        let is_named =
            |method: &Method| method.name.trim_start_matches("r#") == name.trim_start_matches("r#");
        self.methods.iter().find(|method| is_named(method) && method.has_receiver == has_receiver)
    }

    /// mockall gives a mock a `new` only if it has none to mock.
    pub fn has_own_new(&self) -> bool {
        self.methods.iter().any(|method| method.name == "new")
    }

    /// The `cfg`s that an item in its place needs, in order to exist just where it does.
    pub fn own_cfgs(&self) -> Vec<String> {
        self.cfgs.iter().chain(&self.condition).cloned().collect()
    }

    pub fn is_macro(&self) -> bool {
        self.attributes.is_empty()
    }
}
