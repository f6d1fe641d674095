//! `[package.metadata.fakegen]`: what each setting does, and what a wrong one says.

use crate::project::{CLOCK, MODULE, Project};

#[test]
fn a_wrong_setting_names_its_line_and_the_fix() {
    let project = Project::bare("wrong_settings", "[package.metadata.fakegen]\nSETTING", CLOCK);
    let manifest = project.read("Cargo.toml");
    let of_clock = |setting: &str| format!("trait.'crate::Clock'.{setting}");
    for (setting, cause, fix) in [
        ("skips = []", "unknown setting `skips`", "Cargo.toml:7\nhelp: did you mean `skip`?"),
        ("cancellation_tokens = []", "unknown setting", "did you mean `cancellation-tokens`?"),
        ("trait = ['crate::*']", "unknown setting `trait`", "did you mean `traits`?"),
        ("traits = 'crate::*'", "`traits` cannot be \"crate::*\"", "write a list of strings"),
        ("out = 3", "`out` cannot be 3", "Cargo.toml:7\nhelp: write a string"),
        ("features = ['stats']", "`stats` is not a feature", "declare it under `[features]`"),
        ("templates = 'none'", "`templates` names no folder", "create it"),
        ("types = ['Vec<']", "`Vec<`", "is not a Rust type"),
        ("traits = ['crate::Clok']", "crate::Clok", "crate::Clock"),
        ("trait.'crate::Clok'.name = 'A'", "crate::Clok", "crate::Clock"),
        (&of_clock("nam = 'A'"), "unknown setting `nam`", "did you mean `name`?"),
        (&of_clock("name = 'A; fn'"), "is not an identifier", "write a name"),
        (&of_clock("consts.N = '1'"), "no associated const `N`", "take it out of `consts`"),
        (&of_clock("provided = 'real'"), "`provided` cannot be", "`\"keep\"` or `\"fake\"`"),
    ] {
        project.write("Cargo.toml", &manifest.replace("SETTING", setting));
        project.fakegen("").exits(2).says(cause).says(fix);
    }
    assert!(!project.has("src/fakes"));
}

#[test]
fn every_setting_takes_effect() {
    let settings = r#"[features]
        default = ["stats"]
        stats = []
        extra = []
        [package.metadata.fakegen]
        traits = ["crate::*", "std::io::Write"]
        skip = ["crate::internal::*"]
        features = ["extra"]
        types = ["crate::Invoice"]
        cancellation-tokens = ["crate::Stop"]
        [package.metadata.fakegen.trait."crate::Codec"]
        name = "FakeZip"
        types = { Fault = "std::io::Error" }
        consts = { MAGIC = '*b"PK"', LEVEL = '9 // Best.', TAG = '"{{name}} <&>"' }
        provided = "keep""#;
    let library = r#"
        pub mod internal { pub trait Cog {} }
        #[cfg(all(feature = "stats", feature = "extra"))]
        pub trait Tally {}
        pub struct Invoice { pub total: u32 }
        pub struct Stop;
        impl Stop { pub fn is_cancelled(&self) -> bool { true } }
        pub trait Codec {
            type Fault;
            const MAGIC: [u8; 2];
            const LEVEL: u8;
            const TAG: &'static str;
            fn fault(&self) -> Option<Self::Fault>;
            fn pack(&self, stop: &Stop) -> std::io::Result<()>;
            fn ratio(&self) -> u8 { 3 }
        }
        #[test]
        fn the_fake_follows_its_settings() {
            fn consts<C: Codec>(_: &C) -> ([u8; 2], u8, &'static str) { (C::MAGIC, C::LEVEL, C::TAG) }
            let zip = fakes::FakeZip::new();
            let _: Option<std::io::Error> = zip.fault();
            assert_eq!(consts(&zip), (*b"PK", 9, "{{name}} <&>"));
            assert_eq!(zip.ratio(), 3);
            assert!(zip.pack(&Stop).is_err());
            std::io::Write::write_all(&mut fakes::FakeWrite::new(), b"x").unwrap();
            let _: Invoice = fakegen_runtime::Fixture::new().create();
        }"#;
    let project = Project::new("all_settings", settings, &format!("{MODULE}{library}"));
    project.fakegen("").succeeds().says("Generated 3 fakes");
    assert!(project.has("src/fakes/fake_tally.rs") && !project.has("src/fakes/internal"));
    project.passes(1);
}

#[test]
fn a_trait_that_cannot_be_faked_is_an_error_only_when_named() {
    let library = format!("{CLOCK}pub trait Any {{}}\nimpl<T> Any for T {{}}");
    let project =
        Project::bare("named", "[package.metadata.fakegen]\ntraits = ['crate::*']", &library);
    let run = project.fakegen("").succeeds().says("warning: skipped `named::Any`");
    run.says(" --> src/lib.rs:4\nhelp: ").says("Generated 1 fake");
    project.replace("Cargo.toml", "crate::*", "crate::Any").fakegen("").exits(2).says("named::Any");
    assert!(project.has("src/fakes/fake_clock.rs"));
}

#[test]
fn a_template_replaces_the_built_in_one_and_a_bad_one_loses_nothing() {
    let project =
        Project::bare("templated", "[package.metadata.fakegen]\ntemplates = 'mine'", CLOCK);
    let built_in = include_str!("../../templates/fake.hbs");
    project.write("mine/fake.hbs", &format!("{built_in}\npub const OURS: u8 = 1;\n"));
    project.fakegen("").succeeds();
    let written = project.read("src/fakes/fake_clock.rs");
    assert!(written.contains("pub const OURS: u8 = 1;"), "{written}");

    project.write("mine/fake.hbs", "pub fn").fakegen("").exits(2).says("Clock").says("fake.hbs");
    project.write("mine/fake.hbs", "{{nothing}}").fakegen("").exits(2).says("nothing");
    project.write("mine/fake.hbs", built_in).write("mine/fakes.hbs", "");
    project.fakegen("").exits(2).says("fakes.hbs").says("did you mean `fake.hbs`?");
    assert_eq!(project.read("src/fakes/fake_clock.rs"), written);
}
