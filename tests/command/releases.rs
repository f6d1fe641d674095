//! Later releases of Rust and Cargo, simulated: std moves, and rustdoc and Cargo change their output.

use crate::project::{CLOCK, MODULE, Project, clock_test};
use crate::run::Run;

const LATER_FORMAT: &str = "s/\"format_version\":[0-9]+/\"format_version\":99/\n";

#[test]
fn the_fakes_are_the_same_wherever_std_defines_its_items() {
    // `core::ops::range::Range` becomes `core::Xops::Xrange::Range`, and so on for every item.
    let move_everything = r#":again
        s/("path":\["(core|alloc|std)"(,"X[a-z0-9_]+")*),"([a-z][a-z0-9_]*)",/\1,"X\4",/g
        t again
        s/"path":\["alloc","Xsync","Arc"\]/"path":["core","shared","Counted"]/"#;
    let library = "use std::{collections::*, sync::*, *};
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Sale { pub at: time::Duration, pub lines: BTreeMap<String, rc::Rc<str>> }
        pub trait Till: io::Write + fmt::Debug {
            fn last(self: Arc<Self>, range: ops::Bound<u8>) -> io::Result<Sale>;
            fn drawer(&self, key: hash_map::Entry<'_, u8, u8>) -> Weak<Mutex<u8>>;
            fn updates(&self, count: &atomic::AtomicU8) -> mpsc::Receiver<num::NonZeroU8>;
            fn port(&self, name: &ffi::CStr, file: os::fd::OwnedFd) -> borrow::Cow<'_, path::Path>;
        }";
    let settings = "[package.metadata.fakegen]\ntraits = ['crate::*', 'std::*']\n\
                    structs = ['std::process::Command']\ntypes = ['std::net::Ipv4Addr']";
    let project = Project::bare("moved_std", settings, library);
    let moved = project.with_later_rustdoc(move_everything, project.fakegen_command(""));
    moved.succeeds().never_says("moved_std::Till");
    assert!(project.read("src/fakes/fake_till.rs").contains("mpsc::Receiver"));
    project.fakegen("--check").succeeds();
}

#[cfg(target_arch = "x86_64")]
#[test]
fn the_compiler_finds_an_item_in_a_module_that_fakegen_has_never_heard_of() {
    let library = "pub trait Cpu { fn leaf(&self, last: std::arch::x86_64::CpuidResult); }";
    let project = Project::new("unlisted_module", "", library);
    project.fakegen("").succeeds().says("Generated 1 fake").never_says("warning");
}

#[test]
fn what_a_later_format_adds_costs_only_the_traits_that_need_it() {
    let script = r#"s/"inner":\{"macro":/"inner":{"hologram":/
        s/"kind":"macro"/"kind":"hologram"/g
        s/\{"primitive":"i128"\}/{"quantum":[1]}/g
        s/"inner":\{"assoc_const":/"inner":{"assoc_wish":/
        s/"inner":\{"union":/"inner":{"onion":/
        s/"is_auto":false,"is_unsafe":true/"is_auto":false,"safety":"unsafe"/
        s/"provided_trait_methods":/"provided":/g
        s/"deprecation":null/"deprecation":"no"/g
        s/"links":/"novelty":[],"links":/g"#;
    let items = "#[macro_export] macro_rules! nothing { () => {} }
        pub fn wide() -> i128 { 0 }
        pub struct Ledger { pub sum: i128 }
        pub union Bits { pub raw: u8 }
        pub trait NamesTheStruct { fn post(&self, ledger: &Ledger); }
        pub trait HasTheType { fn sum(&self) -> Option<i128>; }
        pub trait HasTheMember { const LIMIT: u8; }
        pub trait NamesTheItem { fn put(&self, bits: Bits); }
        pub unsafe trait HasTheField {}
        pub trait Extends: HasTheField {}";
    let library = format!("{MODULE}{CLOCK}{items}{}", clock_test("Clock", "fakes"));
    let project = Project::new("later_format", "", &library);
    let run =
        project.with_later_rustdoc(&format!("{LATER_FORMAT}{script}"), project.fakegen_command(""));
    let run = run
        .succeeds()
        .says("Generated 2 fakes")
        .says("help: update fakegen")
        .never_says("bug in fakegen");
    for name in ["HasTheType", "HasTheMember", "NamesTheItem", "HasTheField", "Extends"] {
        let skip = run
            .stderr
            .lines()
            .find(|line| line.contains(&format!("skipped `later_format::{name}`")));
        assert!(skip.is_some_and(|line| line.contains("format 99")), "{name}:\n{}", run.stderr);
    }
    project.passes(1);
}

#[test]
fn the_wording_of_cargos_status_lines_does_not_matter() {
    let more = "[features]\ndefault = ['on']\non = []";
    let library = format!("const _: &str = env!(\"SHOP\");\n#[cfg(feature = \"on\")]\n{CLOCK}");
    let project = Project::bare("reworded", more, &library);
    project.write(".cargo/config.toml", "[env]\nSHOP = 'open'");
    let real = project.cargo_command("").get_program().to_owned();
    let reworded = format!("{{ {real:?} \"$@\" 2>&1 >&3 | sed 's/ Running .*/ Busy/' >&2; }} 3>&1");
    let run =
        Run::of(project.fakegen_command("").env("CARGO", project.program("cargo", &reworded)));
    run.succeeds().says("Generated 1 fake");
}

#[test]
fn of_several_targets_the_host_is_read() {
    let project = Project::bare("two_targets", "", &format!("#[cfg(unix)]\n{CLOCK}"));
    let host = project.host();
    project.write(
        ".cargo/config.toml",
        &format!("[build]\ntarget = ['wasm32-unknown-unknown', '{host}']"),
    );
    project.fakegen("").succeeds().says("Generated 1 fake");
    project.fakegen(&format!("--check --target wasm32-unknown-unknown --target {host}")).succeeds();
}
