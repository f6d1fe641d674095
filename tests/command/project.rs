//! A temporary Cargo project, and the commands that a user runs in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

use crate::run::Run;
use crate::toolchain::Toolchain;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// The declaration of checked-in fakes.
pub const MODULE: &str = "#[cfg(test)]\nmod fakes;\n";

/// The inclusion of a build script's fakes.
pub const INCLUDED: &str = "#[cfg(test)]\nmod fakes {\n    fakegen_runtime::include_fakes!();\n}\n";

pub const CLOCK: &str = "pub trait Clock {\n    fn hour(&self, zone: &str) -> u8;\n}\n";

/// A test that stubs a call to the fake of [`CLOCK`], makes it and asserts on it.
pub fn clock_test(clock: &str, fakes: &str) -> String {
    format!(
        "#[test]
        fn the_fake_works() {{
            use fakegen_runtime::prelude::*;
            let clock = {fakes}::FakeClock::new();
            call_to(&clock).hour(\"UTC\").returns(7);
            assert_eq!({clock}::hour(&clock, \"UTC\"), 7);
            call_to(&clock).hour(\"UTC\").must_have_happened_once();
        }}\n"
    )
}

/// A manifest that ends with `more`, in which `$RUNTIME` and `$FAKEGEN` stand for path entries.
pub fn manifest(name: &str, more: &str) -> String {
    let more = more
        .replace("$RUNTIME", &format!("path = {:?}", format!("{CHECKOUT}/fakegen-runtime")))
        .replace("$FAKEGEN", &format!("path = {:?}", format!("{CHECKOUT}/fakegen")));
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2021\"\n\n{more}\n")
}

/// The code blocks of a page that are marked with this language.
pub fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let all = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    all.filter(|(mark, _)| mark.trim_end() == language).map(|(_, code)| code).collect()
}

pub struct Project {
    pub root: PathBuf,
    toolchain: Option<Toolchain>,
}

impl Project {
    /// An empty folder. All projects share a target directory, so package names must be unique.
    pub fn empty(name: &str) -> Self {
        let root = env::temp_dir().join(format!("fakegen-test-{}-{name}", std::process::id()));
        let project = Self { root, toolchain: Toolchain::from_environment() };
        // Cargo keeps the versions that are in a lock file, and so needs no download.
        project.write("Cargo.lock", &fs::read_to_string(format!("{CHECKOUT}/Cargo.lock")).unwrap());
        project
    }

    /// A library with no dependency but those in `more`.
    pub fn bare(name: &str, more: &str, library: &str) -> Self {
        let project = Self::empty(name);
        project.write("Cargo.toml", &manifest(name, more)).write("src/lib.rs", library);
        project
    }

    /// A library whose manifest has `[dev-dependencies]` with the runtime, and then `more`.
    pub fn new(name: &str, more: &str, library: &str) -> Self {
        let more = format!("[dev-dependencies]\nfakegen-runtime = {{ $RUNTIME }}\n{more}");
        Self::bare(name, &more, library)
    }

    /// As [`Self::new`], with a build script whose `main` has this `body`.
    pub fn scripted(name: &str, more: &str, library: &str, body: &str) -> Self {
        let more = format!("{more}\n[build-dependencies]\nfakegen = {{ $FAKEGEN }}");
        let project = Self::new(name, &more, library);
        project.write("build.rs", &format!("fn main() -> Result<(), fakegen::Error> {{ {body} }}"));
        project
    }

    /// Runs every command of this project on `toolchain`.
    pub fn using(mut self, toolchain: Toolchain) -> Self {
        self.toolchain = Some(toolchain);
        self
    }

    /// Adds a library in the folder `name`.
    pub fn add(&self, name: &str, more: &str, library: &str) -> &Self {
        self.write(&format!("{name}/Cargo.toml"), &manifest(name, more))
            .write(&format!("{name}/src/lib.rs"), library)
    }

    pub fn write(&self, path: &str, text: &str) -> &Self {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.root.join(path)).unwrap()
    }

    #[track_caller]
    pub fn replace(&self, path: &str, old: &str, new: &str) -> &Self {
        let text = self.read(path);
        assert!(text.contains(old), "{path} lacks {old:?}");
        self.write(path, &text.replace(old, new))
    }

    pub fn has(&self, path: &str) -> bool {
        self.root.join(path).exists()
    }

    /// The path and text of each file under `folder`, in order.
    pub fn files(&self, folder: &str) -> Vec<(String, String)> {
        let mut files = Vec::new();
        for entry in fs::read_dir(self.root.join(folder)).unwrap() {
            let path = format!("{folder}/{}", entry.unwrap().file_name().to_str().unwrap());
            match self.root.join(&path).is_dir() {
                true => files.extend(self.files(&path)),
                false => files.push((path.clone(), self.read(&path))),
            }
        }
        files.sort();
        files
    }

    /// `cargo fakegen` with these space-separated arguments.
    pub fn fakegen(&self, arguments: &str) -> Run {
        Run::of(&mut self.fakegen_command(arguments))
    }

    pub fn fakegen_command(&self, arguments: &str) -> Command {
        self.command(executable(), &format!("fakegen {arguments}"))
    }

    pub fn cargo(&self, arguments: &str) -> Run {
        Run::of(&mut self.cargo_command(arguments))
    }

    pub fn cargo_command(&self, arguments: &str) -> Command {
        let cargo = self.toolchain.as_ref().map(|toolchain| toolchain.tool("cargo"));
        self.command(&cargo.unwrap_or(env!("CARGO").into()), arguments)
    }

    /// The triple of this machine.
    pub fn host(&self) -> String {
        let version = self.cargo("-vV").stdout;
        version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap().into()
    }

    /// Runs `cargo test`, in which this many tests must pass.
    #[track_caller]
    pub fn passes(&self, tests: usize) {
        let run = self.cargo("test --workspace --tests").succeeds();
        let passed = run.stdout.lines().filter(|line| line.ends_with("... ok")).count();
        assert_eq!(passed, tests, "{}", run.stdout);
    }

    fn command(&self, program: &Path, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(&self.root).stdin(Stdio::null());
        command.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/projects"));
        command.env("CARGO_NET_OFFLINE", "true").env("CARGO_PROFILE_DEV_DEBUG", "false");
        for inherited in ["CARGO_TERM_COLOR", "CARGO_BUILD_BUILD_DIR", "RUSTFLAGS", "OUT_DIR"] {
            command.env_remove(inherited);
        }
        if let Some(toolchain) = &self.toolchain {
            toolchain.apply(&mut command);
        }
        command
    }
}

impl Drop for Project {
    /// A project that failed is left to be looked at.
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the project is in {}", self.root.display());
        } else {
            fs::remove_dir_all(&self.root).unwrap();
        }
    }
}

/// Cargo tells a test only of its own package's binaries, so we ask for this one.
fn executable() -> &'static Path {
    static PATH: OnceLock<PathBuf> = OnceLock::new();
    PATH.get_or_init(|| {
        // `--examples` resolves features as `cargo test --workspace` does, so that little is rebuilt.
        let arguments = "build --workspace --bin cargo-fakegen --examples --message-format=json";
        let mut cargo = Command::new(env!("CARGO"));
        let run = Run::of(cargo.args(arguments.split(' ')).current_dir(CHECKOUT)).succeeds();
        let mut messages = run.stdout.lines().map(|it| it.parse::<serde_json::Value>().unwrap());
        let built = messages.find(|message| message["target"]["name"] == "cargo-fakegen").unwrap();
        built["executable"].as_str().unwrap().into()
    })
}
