//! Runs one test in a process of its own, and stops it if it hangs.

use std::io::{self, Read};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use fakegen::Error;

use super::programs::Program;
use super::transcript::Transcript;

/// The runtime reads this variable. Its values are `none`, `trace`, or the call to fail.
pub const VARIABLE: &str = "FAKEGEN_FAULT";

/// A loop that prints for ever must not fill the memory.
const MOST_BYTES: usize = 64 << 20;

pub struct Test<'p> {
    pub program: &'p Program,
    pub name: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Passed,
    Failed,
    /// By a signal, as after a stack overflow.
    Killed,
    TimedOut,
}

pub struct Run {
    pub exit: Exit,
    pub time: Duration,
    pub transcript: Transcript,
}

impl Test<'_> {
    /// With `has_backtraces`, each panic prints one.
    pub fn run(&self, value: &str, limit: Duration, has_backtraces: bool) -> Result<Run, Error> {
        let (mut command, start) = (self.program.command(), Instant::now());
        command.args(["--exact", "--nocapture", &self.name]).env(VARIABLE, value);
        command.env("RUST_BACKTRACE", if has_backtraces { "1" } else { "0" });
        let failed = |error: io::Error| self.program.failure(&error);
        let mut child =
            command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().map_err(failed)?;
        let (mut errors, (sender, pieces)) =
            (child.stderr.take().expect("it is piped"), mpsc::sync_channel(16));
        // It is not joined, as a process that the test has started may keep the pipe open.
        thread::spawn(move || {
            let mut buffer = [0; 1 << 14];
            while errors
                .read(&mut buffer)
                .is_ok_and(|read| read > 0 && sender.send(buffer[..read].to_vec()).is_ok())
            {
            }
        });
        let mut output = Vec::new();
        let is_late = loop {
            match limit.checked_sub(start.elapsed()).map(|left| pieces.recv_timeout(left)) {
                Some(Ok(piece)) if output.len() < MOST_BYTES => output.extend(piece),
                Some(Ok(_)) => {}
                Some(Err(mpsc::RecvTimeoutError::Disconnected)) => break false,
                Some(Err(mpsc::RecvTimeoutError::Timeout)) | None => break true,
            }
        };
        let hangs = is_late && child.try_wait().map_err(failed)?.is_none();
        if hangs {
            _ = child.kill();
        }
        let exit = match child.wait().map_err(failed)?.code() {
            _ if hangs => Exit::TimedOut,
            Some(0) => Exit::Passed,
            Some(_) => Exit::Failed,
            None => Exit::Killed,
        };
        Ok(Run {
            exit,
            time: start.elapsed(),
            transcript: Transcript::read(&String::from_utf8_lossy(&output), self.program.folder()),
        })
    }

    /// The command that repeats one run.
    pub fn command_line(&self, fault: &str) -> String {
        format!("{VARIABLE}={fault} cargo test {} -- --exact {}", self.program.flags, self.name)
    }
}
