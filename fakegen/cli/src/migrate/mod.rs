//! `cargo fakegen migrate`: rewrites a workspace's mockall tests to use fakes.
//!
//! | Step | Where |
//! | --- | --- |
//! | Find the mocks and their uses | `declarations`, `sites`, `swaps`, gathered in `inventory` |
//! | Work out which mock each use is about | `receivers` |
//! | Ask the generator about each fake | `describing` |
//! | Decide what takes each mock's place | `plan`, `settings` |
//! | Edit the source and the manifests | `rewrite` and its parts, `dependencies` |
//! | Compile, and try another way for each error | `attempt`, `blame` |
//! | Find expectations that a fake would serve in another order | `counts`, `overlaps` |
//!
//! All of it happens in a [`Stage`], so the user's files change only at the very end.

mod actions;
mod attempt;
mod attributes;
mod blame;
mod closures;
mod contexts;
mod counts;
mod declarations;
mod dependencies;
mod describing;
mod error_factories;
mod expectation;
mod hosts;
mod inventory;
mod items;
mod mock;
mod mock_macro;
mod module_line;
mod names;
mod overlaps;
mod plan;
mod predicates;
mod provided;
mod receivers;
mod renaming;
mod report;
mod rewrite;
mod settings;
mod sites;
mod swaps;
mod tidying;
mod type_arguments;
mod version_control;

use std::collections::BTreeMap;

use fakegen::Error;
use fakegen::command::{self, Features, Member};

use self::attempt::Migration;
use self::hosts::Host;
use self::inventory::Inventory;
use self::tidying::Baseline;
use crate::Status;
use crate::cargo::{Build, Metadata, Severity, TestResults};
use crate::setup::{self, Runtime};
use crate::source::Sources;
use crate::stage::Stage;

#[derive(clap::Args)]
pub struct Options {
    /// Print the changes as a diff, and make none
    #[arg(long)]
    dry_run: bool,
    /// Do not run the tests before and after
    #[arg(long)]
    no_test: bool,
    /// Migrate even if the working directory has uncommitted changes
    #[arg(long)]
    allow_dirty: bool,
    /// Migrate even if the package is not under version control
    #[arg(long)]
    allow_no_vcs: bool,
}

/// `all` has every member of the workspace, and `build` names those whose mocks are to be migrated.
pub fn migrate(
    build: &Build,
    all: &[Member],
    runtime: &Runtime,
    options: &Options,
) -> Result<Status, Error> {
    let (terminal, original) = (build.terminal, build.metadata()?);
    if !original
        .packages
        .iter()
        .flat_map(|package| &package.dependencies)
        .any(|dependency| dependency.name == "mockall")
    {
        terminal.status("Finished", "with nothing to do, as no package depends on mockall");
        return Ok(Status::Success);
    }
    if !options.dry_run {
        version_control::require_clean(&original, options.allow_dirty, options.allow_no_vcs)?;
    }
    let mut stage = Stage::new(build, &original)?;
    let metadata = stage.build.metadata()?;
    let (mut members, mut runtime_entries) = (BTreeMap::<usize, Member>::new(), Vec::new());
    for (index, package) in metadata.packages.iter().enumerate() {
        let member = all.iter().find(|member| member.name() == package.name);
        runtime_entries.push(setup::runtime_entry(member.unwrap_or(&all[0]), runtime));
        if let Some(member) = member.filter(|_| build.packages.contains(&package.name)) {
            members.insert(index, member.copied_to(&package.manifest_path, &stage.build.cargo)?);
        }
    }
    // A package that depends on a selected one may use its mocks.
    let affected = Vec::from_iter(
        (0..metadata.packages.len())
            .filter(|user| members.keys().any(|used| metadata.can_use(*user, *used))),
    );
    stage.build.packages =
        affected.iter().map(|index| metadata.packages[*index].name.clone()).collect();

    let sources = Sources::read(&metadata);
    let mut inventory = Inventory::new(&metadata, &sources, &stage.build)?;
    let adopters = members.iter().filter(|(_, member)| member.has_adopted_fakegen());
    inventory.adopters = adopters.map(|(index, _)| *index).collect();
    terminal.status("Checking", "the workspace as it is");
    let baseline = check_as_it_is(&mut inventory, &affected, &stage)?;
    let flags = test_flags(&metadata, &affected, &baseline);
    let runs_tests = !options.no_test && !options.dry_run;
    let before = if runs_tests { stage.build.test(&flags)? } else { TestResults::default() };

    let receivers = receivers::find_receivers(&inventory, &mut stage)?;
    let described = describing::describe(&inventory, &members, &mut stage)?;
    let (staying, refusals) = (BTreeMap::new(), BTreeMap::new());
    let mut migration = Migration {
        inventory: &inventory,
        members: &members,
        runtime_entries: &runtime_entries,
        receivers: &receivers,
        described: &described,
        baseline: &baseline,
        terminal,
        staying,
        refusals,
    };
    let plan = migration.run(&mut stage)?;
    let changes = stage.changes();
    let after =
        (runs_tests && !changes.is_empty()).then(|| stage.build.test(&flags)).transpose()?;
    match options.dry_run {
        true => changes.iter().try_for_each(|change| {
            terminal.print(&crate::diff::render(change, &original.workspace_root))
        })?,
        false => stage.apply(&changes)?,
    }
    migration.report(&plan, &stage);
    let have_changed = after.is_some_and(|after| report::report_changes(&before, &after, terminal));
    Ok(if have_changed { Status::NeedsAttention } else { Status::Success })
}

/// Also has later checks use every feature, if the workspace has any and compiles that way.
fn check_as_it_is(
    inventory: &mut Inventory,
    affected: &[usize],
    stage: &Stage,
) -> Result<Baseline, Error> {
    let (diagnostics, mut baseline) = (inventory.check(stage)?, Baseline::default());
    baseline.add(inventory.sources, &diagnostics);
    // Without a library or one of its dependencies, nothing can be read.
    let is_fatal = |target: &crate::cargo::Target| {
        let own = inventory.sources.crates.iter().find(|krate| krate.target == *target);
        own.map_or(!target.src_path.starts_with(stage.root()), |krate| {
            krate.kind == crate::source::CrateKind::Main
        })
    };
    if let Some(error) = diagnostics
        .iter()
        .find(|error| error.severity == Severity::Error && is_fatal(&error.target))
    {
        let message = format!(
            "`{}` does not compile as it is\n{}",
            error.target.name,
            stage.unstaged(&error.rendered)
        );
        return Err(command::error(
            message,
            "fix that, or pass the features with which its tests compile",
        ));
    }
    for target in &baseline.broken {
        stage.build.terminal.warning(&format!(
            "`{}` does not compile as it is, so its migration cannot be checked",
            target.name
        ));
    }
    let has_features = |index: &usize| {
        inventory.metadata.packages[*index].features.keys().any(|name| name != "default")
    };
    if affected.iter().any(has_features) && !stage.build.features.all {
        let build = Build {
            features: Features { all: true, ..Features::default() },
            ..stage.build.clone()
        };
        if let Some(diagnostics) = build
            .check(stage.root())
            .ok()
            .filter(|all| !all.iter().any(|error| baseline.is_new_error(error)))
        {
            baseline.add(inventory.sources, &diagnostics);
            inventory.builds.push(build);
        }
    }
    Ok(baseline)
}

/// The flags of `cargo test` that together run every test which compiles.
fn test_flags(metadata: &Metadata, affected: &[usize], baseline: &Baseline) -> Vec<String> {
    let targets = || affected.iter().flat_map(|index| &metadata.packages[*index].targets);
    let mut flags: Vec<_> = match baseline.broken.iter().any(|target| target.is_tested()) {
        true => targets()
            .filter(|target| target.is_tested() && !baseline.broken.contains(target))
            .map(|target| target.flag())
            .collect(),
        false => vec!["--tests".to_owned()],
    };
    flags.extend(targets().any(|target| target.is_library()).then(|| "--doc".to_owned()));
    flags.sort();
    flags.dedup();
    flags
}

/// The member as the stage has it now, set to be read for the crate that compiles the fakes.
fn member_for(member: &Member, host: &Host) -> Result<Member, Error> {
    match host {
        Host::Binary(name) => member.for_binary(name),
        Host::Main | Host::Tests => member.reloaded(),
    }
}

/// A package's exported fakes must exist before a package that depends on it can be read.
fn in_dependency_order(metadata: &Metadata, mut packages: Vec<usize>) -> Vec<usize> {
    let all = packages.clone();
    packages.sort_by_key(|user| all.iter().filter(|used| metadata.can_use(*user, **used)).count());
    packages
}
