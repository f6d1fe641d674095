//! `cargo fakegen list` and `cargo fakegen explain`.

use serde_json::{Value, json};

use crate::project::Project;

const LIBRARY: &str = "\
pub trait Shop: Till {}
pub trait Till {}
pub trait Vault: seal::Sealed {}
mod seal { pub trait Sealed {} }
#[derive(Debug)]
pub struct Invoice { pub total: u32 }
";

fn shop(name: &str) -> Project {
    let settings = "[package.metadata.fakegen]\nout = 'tests/fakes'\nskip = ['crate::seal::*']";
    Project::bare(name, settings, LIBRARY)
}

#[test]
fn text_gives_each_trait_its_fake_or_the_reason() {
    let project = shop("list_text");
    let run = project.fakegen("list").succeeds();
    run.prints("list_text::Shop: list_text::Till  (src/lib.rs:1)\n    fake: FakeShop\n")
        .prints("list_text::Vault: list_text::seal::Sealed  (src/lib.rs:3)\n    skipped: ")
        .prints("\n    help: ");
    assert!(!project.has("tests/fakes"));
}

#[test]
fn json_has_the_same_facts() {
    let run = shop("list_json").fakegen("list --format json").succeeds();
    let listing: Value = run.stdout.parse().unwrap();
    let shop = json!({
        "package": "list_json", "trait": "list_json::Shop", "supertraits": ["list_json::Till"],
        "location": "src/lib.rs:1", "fake": "FakeShop", "skipped": null,
    });
    assert_eq!(listing[0], shop);
    assert_eq!(listing[2]["fake"], Value::Null);
    assert_eq!(listing[2]["skipped"]["kind"], "sealed");
}

#[test]
fn a_search_through_blanket_impls_that_all_lead_to_each_other_ends() {
    let blanket = |at| format!("impl<T: Wide<M::Next>, M: Step> Wide<Mark<{at}, M>> for T {{}}\n");
    let library = "\
pub trait Step { type Next; }
pub trait Wide<M> {}
pub struct Mark<const AT: u8, M>(M);
pub trait Narrow {}
impl<T: Wide<<T as Step>::Next> + Step> Narrow for T {}
"
    .to_owned()
        + &(0..100).map(blanket).collect::<String>();
    let listed = Project::bare("blankets", "", &library).fakegen("list").succeeds();
    listed.prints("fake: FakeStep").prints("could overlap with a blanket impl");
}

#[test]
fn graphs_have_an_edge_to_each_supertrait() {
    let project = shop("graphs");
    let dot = project.fakegen("list --format dot").succeeds().prints("digraph traits {\n");
    dot.prints("\"graphs::Shop\" -> \"graphs::Till\";\n")
        .prints("\"graphs::Vault\" [style=dashed];");
    let mermaid = project.fakegen("list --format mermaid").succeeds().prints("graph BT\n");
    mermaid.prints("t0[\"graphs::Shop\"]\n    t1[\"graphs::Till\"]\n").prints("t0 --> t1\n");
}

#[test]
fn explain_shows_a_type_or_names_the_nearest() {
    let project = shop("explained");
    project.fakegen("explain crate::Invoice").succeeds().prints("Debug").prints("total");
    project.fakegen("explain crate::Invoise").exits(2).says("Invoice");
}
