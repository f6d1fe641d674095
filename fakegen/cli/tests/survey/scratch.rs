//! Scratch projects that the survey and the benchmark run the real command on.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Scratch {
    pub root: PathBuf,
    pub target: PathBuf,
}

/// The line for a manifest that depends on a package of this repository.
pub fn dependency(package: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(package);
    format!("{package} = {{ path = {:?} }}\n", path.canonicalize().expect("the package exists"))
}

impl Scratch {
    /// A folder with no sources. Its lock file and its target directory stay from run to run.
    pub fn new(name: &str, target: &str) -> Self {
        let base = Path::new(env!("CARGO_TARGET_TMPDIR"));
        let root = base.join(name);
        _ = fs::remove_dir_all(root.join("src"));
        Self { root, target: base.join(target) }
    }

    pub fn write(&self, path: &str, text: &str) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().expect("a file has a folder")).expect("can make a folder");
        fs::write(path, text).expect("can write a file");
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.root).env("CARGO_TARGET_DIR", &self.target);
        command
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        self.command(env!("CARGO"), arguments)
    }

    pub fn fakegen(&self, arguments: &[&str]) -> Command {
        self.command(env!("CARGO_BIN_EXE_cargo-fakegen"), &[&["fakegen"], arguments].concat())
    }
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> Output {
    let output = command.output().expect("the command starts");
    let (out, err) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?} failed:\n{out}\n{err}");
    output
}
