#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod arguments;
mod cargo;
mod diff;
mod faults;
mod generate;
mod list;
mod migrate;
mod setup;
mod source;
mod stage;
mod swap;
mod terminal;

use std::process::ExitCode;

use fakegen::Error;
use fakegen::command::{self, Member};

use crate::arguments::{Action, Arguments};
use crate::generate::Generator;
use crate::terminal::Terminal;

/// How a command has ended, if not with an error.
#[derive(Clone, Copy)]
pub enum Status {
    Success,
    /// The fakes are stale, a test's result has changed, or there are findings.
    NeedsAttention,
}

fn main() -> ExitCode {
    if faults::describe_if_run_by_cargo() {
        return ExitCode::SUCCESS;
    }
    let arguments = Arguments::from_command_line();
    let terminal = Terminal::new(arguments.quiet, arguments.color);
    match command::with_large_stack(|| run(&arguments, terminal)) {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::NeedsAttention) => ExitCode::from(1),
        Err(error) => {
            terminal.error(&error);
            ExitCode::from(2)
        }
    }
}

fn run(arguments: &Arguments, terminal: Terminal) -> Result<Status, Error> {
    let mut members = arguments.selection().members(&arguments.cargo(terminal))?;
    let selected = members.len();
    if arguments.action.is_none() {
        pass_over_non_users(&mut members, arguments, terminal);
    }
    let has_passed_over = members.len() < selected;
    let generator =
        Generator { arguments, verification: arguments.verification(), terminal, has_passed_over };
    let mut status = Status::Success;
    match &arguments.action {
        None if arguments.check => status = generator.check(&members)?,
        None => generator.write(&members)?,
        Some(Action::Init { build_script, runtime_path }) => {
            let runtime = setup::Runtime::locate(runtime_path.as_deref())?;
            if runtime_path.is_some() {
                members.iter().for_each(|it| setup::warn_if_runtime_is_set(it, terminal));
            }
            match build_script {
                true => generator.init_build_script(&members, &runtime)?,
                false => generator.init(&members, &runtime)?,
            }
        }
        Some(Action::Add { paths }) => {
            let (member, runtime) = (only(&members, "add")?, setup::Runtime::locate(None)?);
            let build = arguments.build(&members, terminal);
            swap::add(&build, member, paths, &runtime, arguments.verification())?;
        }
        Some(Action::Migrate(options)) => {
            let everything = command::Selection {
                workspace: true,
                packages: Vec::new(),
                exclude: Vec::new(),
                ..arguments.selection()
            };
            let all = everything.members(&arguments.cargo(terminal))?;
            return migrate::migrate(
                &arguments.build(&members, terminal),
                &all,
                &setup::Runtime::locate(None)?,
                options,
            );
        }
        Some(Action::Faults(options)) => {
            return faults::find_faults(&arguments.build(&members, terminal), &members, options);
        }
        Some(Action::List { format }) => {
            terminal.print(&list::render(&members, *format, terminal)?)?
        }
        Some(Action::Explain { ty }) => {
            terminal.print(&format!("{}\n", only(&members, "explain")?.explain(ty)?.trim_end()))?;
        }
    }
    command::require_inherited_settings(&members)?;
    Ok(status)
}

/// Where some of the selected members use fakegen, leaves out those that never took it up, unless
/// `-p` names them. The workspace's settings ask for fakes in every member, but only fakes that have
/// been written can be stale.
fn pass_over_non_users(members: &mut Vec<Member>, arguments: &Arguments, terminal: Terminal) {
    let is_user = |member: &Member| member.has_adopted_fakegen() || setup::is_declared(member);
    if members.len() < 2 || !members.iter().any(is_user) {
        return;
    }
    members.retain(|member| {
        let is_asked_for =
            arguments.names(member.name()) || (member.inherits_settings() && !arguments.check);
        let is_kept = is_asked_for || is_user(member);
        if !is_kept {
            terminal.status("Skipping", &format!("{}, which does not use fakegen", member.name()));
        }
        is_kept
    });
}

fn only<'m>(members: &'m [Member], action: &str) -> Result<&'m Member, Error> {
    let [member] = members else {
        let names: Vec<_> = members.iter().map(Member::name).collect();
        let help = format!("choose one with `--package`: {}", names.join(", "));
        return Err(command::error(format!("`{action}` works on one package at a time"), help));
    };
    Ok(member)
}
