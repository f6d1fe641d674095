//! The package as a whole: its checked-in fakes, and its program with no fake in it.

use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn the_checked_in_fakes_are_fresh() -> Result<(), fakegen::Error> {
    fakegen::check()
}

#[test]
fn the_program_lends_and_takes_back() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lending-desk"));
    let mut desk = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let commands = b"lend 102 reader\nlend 102 other\nremind\nreturn 102 reader\n";
    desk.stdin.take().unwrap().write_all(commands).unwrap();

    let output = desk.wait_with_output().unwrap();

    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "Lent Emma to reader.\nRefused: every copy is out.\nSent 0 reminders.\nReturned.\n"
    );
}
