//! One set of checked-in fakes compiles under every configuration of the crate.

use crate::project::{MODULE, Project};

const WIDE: &str = "[features]\nwide = []\n";
const BOTH_WIDTHS: &str = "[package.metadata.fakegen]\nfeature-sets = [['wide']]\n";

/// A library with one test, whose statements are `test`.
fn library(items: &str, test: &str) -> String {
    format!("{MODULE}{items}\n#[test]\nfn has_a_fake() {{ {test} }}")
}

#[track_caller]
fn passes_with(project: &Project, features: &[&str]) {
    for features in features {
        project.cargo(&format!("test --lib {features}")).succeeds().prints("1 passed");
    }
}

#[track_caller]
fn serves_both_widths(name: &str, more: &str, items: &str, test: &str) {
    let project = Project::new(name, &format!("{WIDE}{more}"), &library(items, test));
    project.fakegen("").succeeds().never_says("warning");
    passes_with(&project, &["", "--features wide"]);
    project.fakegen("--check").succeeds();
}

#[test]
fn features_that_exclude_each_other() {
    let more = "[features]\ndefault = ['cash']\ncash = []\ncard = []\n\
                [package.metadata.fakegen]\nfeature-sets = [['cash'], ['card']]";
    let items = r#"#[cfg(all(feature = "cash", feature = "card"))]
        compile_error!("choose one way to pay");
        #[cfg(feature = "cash")]
        pub trait Drawer { fn count(&self) -> u32; }
        #[cfg(feature = "card")]
        pub trait Reader { fn charge(&self, amount: u32) -> bool; }"#;
    let test = r#"#[cfg(feature = "cash")] assert_eq!(fakes::FakeDrawer::new().count(), 0);
        #[cfg(feature = "card")] assert!(!fakes::FakeReader::new().charge(1));"#;
    let project = Project::new("exclusive", more, &library(items, test));
    project.fakegen("").succeeds().says("2 fakes").never_says("warning");
    passes_with(&project, &["", "--no-default-features --features card"]);
    project.fakegen("--check --all-features").succeeds();

    let run = project.replace("Cargo.toml", "['card']]", "['card', 'cash']]").fakegen("").exits(2);
    run.says(r#"with the features ["card", "cash"] of `feature-sets`"#).says("choose one way");
    project.replace("Cargo.toml", "'card',", "'crad',").fakegen("").exits(2).says("mean `card`?");
}

#[test]
fn methods_and_traits_that_are_declared_twice() {
    let items = r#"pub trait Till {
            #[cfg(feature = "wide")] fn total(&self) -> u64;
            #[cfg(not(feature = "wide"))] fn total(&self) -> u32;
        }
        #[cfg(feature = "wide")] pub trait Safe: Send { fn level(&self) -> u64; fn lock(&self); }
        #[cfg(not(feature = "wide"))] pub trait Safe { fn level(&self) -> u32; }"#;
    let test = "assert_eq!(fakes::FakeTill::new().total() + fakes::FakeSafe::new().level(), 0);";
    serves_both_widths("declared_twice", BOTH_WIDTHS, items, test);
}

#[test]
fn a_cfg_inside_a_macro_is_found_by_reading_both_ways() {
    let items = r#"macro_rules! if_wide { ($($it:tt)*) => { #[cfg(feature = "wide")] $($it)* } }
        if_wide! { pub trait Safe { fn lock(&self); } }
        pub trait Till { if_wide! { fn refund(&self); } fn total(&self) -> u32; }"#;
    let test = r#"#[cfg(feature = "wide")] fakes::FakeSafe::new().lock();
        assert_eq!(fakes::FakeTill::new().total(), 0);"#;
    serves_both_widths("macro_cfg", BOTH_WIDTHS, items, test);
}

#[test]
fn the_branches_of_cfg_if_keep_their_conditions() {
    let items = r#"cfg_if::cfg_if! {
            if #[cfg(feature = "wide")] { pub struct Safe; } else { pub trait Safe {} }
        }
        pub trait Till {
            cfg_if::cfg_if! { if #[cfg(feature = "wide")] {} else { fn round(&self); } }
            fn total(&self) -> u32;
        }"#;
    let test = "assert_eq!(fakes::FakeTill::new().total(), 0);";
    serves_both_widths("cfg_if_branches", "[dependencies]\ncfg-if = '1'", items, test);
}

#[test]
fn a_feature_that_is_passed_on_to_a_dependency() {
    let more = format!(
        "[features]\nwide = ['passed_part/wide']\n\
         [dependencies]\npassed_part = {{ path = 'passed_part' }}\n{BOTH_WIDTHS}"
    );
    let items = "pub trait Till: passed_part::Drawer {}";
    let project = Project::new("passed_on", &more, &library(items, "fakes::FakeTill::new();"));
    let drawer = "pub trait Drawer { #[cfg(feature = \"wide\")] fn audit(&self); }";
    project.add("passed_part", WIDE, drawer).fakegen("").succeeds();
    passes_with(&project, &["", "--features wide"]);
}

#[test]
fn constants_that_differ_by_feature() {
    let items = r#"pub const LEN: usize = if cfg!(feature = "wide") { 8 } else { 4 };
        mod sizes {
            #[cfg(feature = "wide")] pub const ROWS: usize = 3;
            #[cfg(not(feature = "wide"))] pub const ROWS: usize = 2;
        }
        #[derive(Default)]
        pub struct Buffer<const N: usize>;
        pub struct Key { pub bytes: [u8; LEN] }
        pub trait Till {
            fn unlock(&self, key: [u8; LEN]) -> bool;
            fn serial(&self) -> [[u8; LEN * 2]; sizes::ROWS];
            fn buffers(&self) -> (Buffer<LEN>, Buffer<{ LEN + 1 }>);
            fn key(&self) -> Key;
        }"#;
    let test = "let till = fakes::FakeTill::new();
        assert!(!till.unlock(till.key().bytes));
        assert_eq!(till.serial(), [[0; LEN * 2]; sizes::ROWS]);
        till.buffers();";
    serves_both_widths("constants", "", items, test);
}

#[test]
fn types_and_aliases_of_one_name() {
    let items = r#"#[cfg(not(feature = "wide"))] pub struct Amount { pub cents: u32 }
        #[cfg(feature = "wide")] pub struct Amount { pub units: u64, pub fraction: u64 }
        #[cfg(not(feature = "wide"))] pub type Count = u32;
        #[cfg(feature = "wide")] pub type Count = u64;
        #[cfg(not(feature = "wide"))] pub type Label = &'static str;
        #[cfg(feature = "wide")] pub type Label = String;
        #[cfg(not(feature = "wide"))] mod small { pub enum Coin { Penny } }
        #[cfg(feature = "wide")] mod large { pub enum Coin { Pound } }
        #[cfg(not(feature = "wide"))] pub use small::Coin;
        #[cfg(feature = "wide")] pub use large::Coin;
        pub trait Till {
            fn total(&self) -> Amount;
            fn count(&self, label: Label) -> Count;
            fn labels(&self) -> Vec<Label>;
            fn coin(&self) -> Coin;
        }"#;
    let test = r#"let till = fakes::FakeTill::new();
        assert_eq!((till.count("day".into()), till.labels().len()), (0, 0));
        #[cfg(not(feature = "wide"))]
        assert!(matches!((till.total().cents, till.coin()), (0, Coin::Penny)));"#;
    serves_both_widths("one_name_types", "", items, test);
}

#[test]
fn what_cannot_be_known_is_a_warning_that_names_the_setting() {
    let items = r#"pub trait Till { #[cfg(feature = "wide")] fn refund(&self); }
        #[cfg(not(feature = "wide"))] pub trait Safe {}
        #[cfg(feature = "wide")] pub trait Safe { fn lock(&self); }
        #[cfg(not(feature = "wide"))] use std::{num::NonZeroU32 as Count, vec::Vec as List};
        #[cfg(feature = "wide")] use {alloc::vec::Vec as List, std::num::NonZeroU64 as Count};
        pub trait Drawer { fn count(&self) -> Count; fn coins(&self) -> List<u8>; }"#;
    let run = Project::bare("unknowable", WIDE, items).fakegen("").succeeds();
    let run = run.says("`unknowable::Till::refund` is hidden").says("`crate::Safe` is hidden");
    let run = run.says("`unknowable::Drawer::count` is hidden").never_says("coins");
    run.says(r#"`feature-sets = [["wide"]]`"#);
}

#[test]
fn a_feature_that_another_member_turns_on() {
    let project = Project::empty("turned_on");
    project.write("Cargo.toml", "[workspace]\nmembers = ['turned_*']\nresolver = '2'");
    let items = "pub trait Till { #[cfg(feature = \"wide\")] fn refund(&self); }";
    let shop = format!("{WIDE}[dev-dependencies]\nfakegen-runtime = {{ $RUNTIME }}");
    let office = "[dependencies]\nturned_shop = { path = '../turned_shop', features = ['wide'] }";
    project.add("turned_shop", &shop, &library(items, "fakes::FakeTill::new();"));
    project
        .add("turned_office", office, "")
        .fakegen("--workspace")
        .succeeds()
        .never_says("warning");
    passes_with(&project, &["-p turned_shop", "--workspace"]);
    project.fakegen("--check -p turned_shop").succeeds();
}

#[test]
fn the_methods_are_those_that_the_compiler_sees_though_rustdoc_sets_cfg_doc() {
    let items = r#"pub trait Till: doc_part::Drawer {
            #[cfg(not(doc))] fn total(&self) -> u32;
            #[cfg(any(feature = "wide", doc))] fn handle(&self) -> usize;
        }"#;
    let more = format!("{WIDE}[dependencies]\ndoc_part = {{ path = 'doc_part' }}");
    let test = "assert_eq!(fakes::FakeTill::new().total(), 0);";
    let project = Project::new("cfg_doc", &more, &library(items, test));
    let drawer = "pub trait Drawer { #[cfg(any(feature = \"wide\", doc))] fn audit(&self); }";
    project.add("doc_part", WIDE, drawer).fakegen("").succeeds().never_says("warning");
    passes_with(&project, &["", "--features wide"]);
}

#[test]
fn the_profile_and_codegen_flags_decide_what_is_read() {
    let items = r#"pub trait Till {
            #[cfg(not(debug_assertions))] fn total(&self) -> u32;
            #[cfg(any(target_feature = "sse3", target_feature = "crc"))] fn fast(&self);
        }"#;
    let project = Project::bare("codegen_flags", "[profile.dev]\ndebug-assertions = false", items);
    let flags = |arch: &str, feature: &str| {
        format!(
            "[target.'cfg(target_arch = \"{arch}\")']\nrustflags = ['-Ctarget-feature=+{feature}']\n"
        )
    };
    project.write(".cargo/config.toml", &(flags("x86_64", "sse3") + &flags("aarch64", "crc")));
    project.fakegen("").succeeds().never_says("warning");
    let fake = project.read("src/fakes/fake_till.rs");
    assert!(fake.contains("fn total") && fake.contains("fn fast"), "{fake}");
}
