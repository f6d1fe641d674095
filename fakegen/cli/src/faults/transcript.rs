//! Reads the calls and the panics in a test's standard error.
//!
//! The runtime's `injection/command.rs` prints the lines that start with `fakegen-fault: `.

use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Transcript {
    pub calls: Vec<Call>,
    pub panics: Vec<Panic>,
    /// A rule of the test's own has made some call return `Err`.
    pub has_errors: bool,
    /// The runtime has ended the process, as the failed call was retried too often.
    pub is_endless: bool,
}

pub struct Call {
    pub handling: Handling,
    /// Such as `0:load:2`: the third call of `load` on the test's first fake.
    pub id: String,
    /// The method's path.
    pub method: String,
    /// The call with its arguments.
    pub text: String,
    /// Innermost first. It is empty unless a trace was asked for.
    pub frames: Vec<Frame>,
}

#[derive(PartialEq)]
pub enum Handling {
    Answered,
    /// It can be failed. Its rule may allow the code to carry on.
    Candidate {
        may_go_unnoticed: bool,
    },
    NotTried(String),
    Faulted,
}

#[derive(Clone)]
pub struct Panic {
    pub location: Location,
    pub message: String,
    /// How many calls came before it.
    pub after_calls: usize,
    pub is_in_fake: bool,
    pub frames: Vec<Frame>,
}

#[derive(Clone)]
pub struct Frame {
    pub function: String,
    /// Absent in a build with no debug information.
    pub location: Option<Location>,
}

#[derive(Clone)]
pub struct Location {
    pub file: PathBuf,
    pub line: usize,
    pub column: usize,
}

impl Location {
    fn parse(text: &str) -> Option<Self> {
        let mut parts = text.trim_end_matches(':').rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        Some(Self { file: parts.next()?.into(), line, column })
    }
}

impl Call {
    /// The fake and the method, and how many of their calls came before this one.
    pub fn series(&self) -> (&str, usize) {
        let (series, earlier) = self.id.rsplit_once(':').unwrap_or_default();
        (series, earlier.parse().unwrap_or_default())
    }

    fn parse(line: &str) -> Option<Self> {
        let [handling, id, method, text, reason] =
            Vec::from_iter(line.split('\t')).try_into().ok()?;
        let handling = match handling {
            "candidate" => Handling::Candidate { may_go_unnoticed: false },
            "may-go-unnoticed" => Handling::Candidate { may_go_unnoticed: true },
            "not-tried" => Handling::NotTried(reason.into()),
            "faulted" => Handling::Faulted,
            _ => Handling::Answered,
        };
        Some(Self {
            handling,
            id: id.into(),
            method: method.into(),
            text: text.into(),
            frames: Vec::new(),
        })
    }
}

impl Transcript {
    /// `folder` is where the test ran. The paths in a backtrace start from there.
    pub fn read(output: &str, folder: &Path) -> Self {
        let (mut transcript, mut lines) = (Self::default(), output.lines().peekable());
        let panic_in = |line: &str| {
            Location::parse(line.strip_prefix("thread '")?.split_once(" panicked at ")?.1)
        };
        while let Some(line) = lines.next() {
            let is_its_own =
                |next: &&str| !next.starts_with("fakegen-fault: ") && panic_in(next).is_none();
            let rest = Vec::from_iter(std::iter::from_fn(|| lines.next_if(is_its_own)));
            match (line.strip_prefix("fakegen-fault: "), panic_in(line)) {
                (Some("error"), _) => transcript.has_errors = true,
                (Some("endless"), _) => transcript.is_endless = true,
                (Some("panic-in-fake"), _) => transcript
                    .panics
                    .last_mut()
                    .into_iter()
                    .for_each(|panic| panic.is_in_fake = true),
                (Some(call), _) => transcript.calls.extend(
                    Call::parse(call).map(|call| Call { frames: frames_in(&rest, folder), ..call }),
                ),
                (None, Some(location)) => {
                    let (message, after_calls) =
                        (rest.first().map_or("", |first| first).to_owned(), transcript.calls.len());
                    transcript.panics.push(Panic {
                        location,
                        message,
                        after_calls,
                        is_in_fake: false,
                        frames: frames_in(&rest, folder),
                    });
                }
                (None, None) => {}
            }
        }
        transcript
    }
}

/// A backtrace has a line such as `12: shop::greet`, and then one such as `at ./src/lib.rs:6:5`.
fn frames_in(lines: &[&str], folder: &Path) -> Vec<Frame> {
    let mut frames = Vec::<Frame>::new();
    for line in lines.iter().map(|line| line.trim()) {
        match (line.split_once(": "), line.strip_prefix("at "), frames.last_mut()) {
            (_, Some(location), Some(frame)) => {
                frame.location = Location::parse(location)
                    .map(|location| Location { file: folder.join(&location.file), ..location });
            }
            (Some((number, function)), ..) if number.parse::<usize>().is_ok() => {
                frames.push(Frame { function: function.into(), location: None })
            }
            _ => {}
        }
    }
    frames
}
