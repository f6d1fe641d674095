//! Traits get fakes wherever they are declared: in tests, in binaries, and on edition 2015.

use crate::project::{CLOCK, MODULE, Project, clock_test};

fn with_clock() -> String {
    format!("{CLOCK}{}", clock_test("Clock", "fakes"))
}

#[test]
fn traits_and_methods_under_cfg_test() {
    let library = "#[cfg(test)] pub(crate) trait Probe { fn level(&self) -> kit::Level; }
        pub trait Till { #[cfg(test)] fn reset(&self); }
        #[cfg(test)]
        mod kit;
        #[cfg(test)]
        mod tests {
            use crate::fakes::{FakeProbe, FakeTill, kit::FakeGauge};
            use crate::{Probe, Till, kit::Gauge};
            trait OfThisModule {}
            fn gauge() -> FakeGauge { FakeGauge::new() }
            #[test]
            fn each_has_a_fake() {
                FakeTill::new().reset();
                assert_eq!(FakeProbe::new().level().0 + gauge().read(), 0);
            }
        }";
    let project = Project::new("under_test", "", &format!("{MODULE}{library}"));
    project
        .write("src/kit.rs", "pub struct Level(pub u8); pub trait Gauge { fn read(&self) -> u8; }");
    project.fakegen("").succeeds().says("3 fakes").never_says("warning");
    project.passes(1);
    project.fakegen("--check").succeeds();
}

#[test]
fn a_trait_in_a_test_module_alone() {
    let library = format!("{MODULE}#[cfg(test)]\nmod kit;\n{}", clock_test("kit::Clock", "fakes"));
    let project = Project::new("test_module", "", &library);
    project.write("src/kit.rs", CLOCK).fakegen("").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn each_binary_has_fakes_of_its_own() {
    let settings = "[package.metadata.fakegen]\ntraits = ['crate::Clock']";
    let project = Project::new("binaries", settings, &with_clock());
    let binary = |module: &str| {
        let test = clock_test("binaries::Clock", module).replace("FakeClock", "FakeAlarm");
        format!("trait Alarm: binaries::Clock {{}}\nfn main() {{}}\n{test}")
    };
    project.write("src/bin/report/main.rs", &binary("fakes"));
    project.write("src/bin/first.rs", &binary("fakes"));
    project.write("src/bin/second.rs", &binary("second_fakes"));
    project.write("src/main.rs", &binary("binaries_fakes"));
    project.fakegen("init").succeeds();
    let of_library = project.files("src/fakes");
    for name in ["report", "first", "second", "binaries"] {
        project.fakegen(&format!("init --bin {name}")).succeeds().never_says("warning");
    }
    assert!(project.has("src/bin/report/fakes/mod.rs"));
    assert_eq!(project.files("src/fakes"), of_library);
    project.passes(5);
    project.fakegen("--check --bin first").succeeds();
    project.fakegen("--bin reprot").exits(2).says("no selected package").says("mean `report`?");
}

#[test]
fn a_crate_on_edition_2015() {
    let library = "extern crate itoa;
        pub trait Till { fn total(&self, label: &str, digits: &mut itoa::Buffer) -> u32; }
        #[test]
        fn has_a_fake() {
            assert_eq!(fakes::FakeTill::new().total(\"day\", &mut itoa::Buffer::new()), 0);
        }";
    let project = Project::bare("edition_2015", "[dependencies]\nitoa = '1'", library);
    project.replace("Cargo.toml", "\"2021\"", "\"2015\"");
    project.fakegen("init").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn a_crate_that_calls_core_std() {
    let library = "#![no_std]\nextern crate core as std;
        pub trait Gauge { fn span(&self) -> std::time::Duration; }";
    let project = Project::new("core_as_std", "", library);
    project.fakegen("init").succeeds().never_says("warning");
    project.cargo("check --tests").succeeds();
}
