//! Finds the `fakegen-runtime` that belongs with this command, however the command was installed.

use std::path::{self, Path, PathBuf};
use std::{env, fs};

use fakegen::{Error, command};
use toml_edit::DocumentMut;

use super::{GENERATOR, RUNTIME};

/// Where this command's sources were when it was compiled.
const SOURCES: &str = env!("CARGO_MANIFEST_DIR");

pub enum Runtime {
    Path(PathBuf),
    /// A folder that the user gave from the current one, so that it moves with the project.
    Relative(PathBuf),
    Git {
        url: String,
        commit: String,
    },
    Registry,
    /// The command was built from sources that are gone.
    Lost,
}

impl Runtime {
    pub fn locate(given: Option<&Path>) -> Result<Self, Error> {
        let Some(given) = given else { return Ok(Self::installed_with()) };
        match path::absolute(given) {
            Ok(folder) if holds(&folder, RUNTIME) => {
                Ok(if given.is_relative() { Self::Relative(folder) } else { Self::Path(folder) })
            }
            _ => Err(command::error(
                format!("`{}` does not hold the package {RUNTIME}", given.display()),
                "give `--runtime-path` the folder with its Cargo.toml",
            )),
        }
    }

    fn installed_with() -> Self {
        let sources = Path::new(SOURCES);
        let downloads = command::cargo_home().map(|home| home.join("registry"));
        if downloads.is_some_and(|folder| sources.starts_with(folder)) {
            return Self::Registry;
        }
        // In a checkout it is two folders up. Unpacked or vendored, it is beside this package.
        let names = [RUNTIME.to_owned(), format!("{RUNTIME}-{}", env!("CARGO_PKG_VERSION"))];
        let parents = sources.ancestors().skip(1).take(2);
        let mut folders =
            parents.flat_map(|parent| names.iter().map(move |name| parent.join(name)));
        let nearby = || folders.find(|folder| holds(folder, RUNTIME)).map(Self::Path);
        git_source().or_else(nearby).unwrap_or(Self::Lost)
    }
}

/// `cargo install` notes each source in `.crates.toml`, as `name version (git+URL?branch=b#COMMIT)`.
fn git_source() -> Option<Runtime> {
    let program = env::current_exe().ok()?;
    let record = read_toml(&program.parent()?.parent()?.join(".crates.toml"))?;
    let mut installed = record.get("v1")?.as_table_like()?.iter();
    let source =
        installed.find_map(|(id, _)| id.strip_prefix(concat!(env!("CARGO_PKG_NAME"), " ")))?;
    let (address, commit) = source.split_once("(git+")?.1.strip_suffix(')')?.rsplit_once('#')?;
    Some(Runtime::Git { url: address.split('?').next()?.to_owned(), commit: commit.to_owned() })
}

/// The folder of the generator that belongs with the runtime in `runtime`.
pub fn generator_beside(runtime: &Path) -> Result<PathBuf, Error> {
    let names = [GENERATOR.to_owned(), format!("{GENERATOR}-{}", env!("CARGO_PKG_VERSION"))];
    let mut folders = names.into_iter().map(|name| runtime.with_file_name(name));
    folders.find(|folder| holds(folder, GENERATOR)).ok_or_else(|| {
        command::error(
            format!("the package {GENERATOR} is not beside `{}`", runtime.display()),
            "give `--runtime-path` the runtime's folder in a whole checkout of fakegen",
        )
    })
}

fn holds(folder: &Path, package: &str) -> bool {
    read_toml(&folder.join("Cargo.toml")).is_some_and(|manifest| {
        manifest.get("package").and_then(|it| it.get("name")?.as_str()) == Some(package)
    })
}

fn read_toml(path: &Path) -> Option<DocumentMut> {
    fs::read_to_string(path).ok()?.parse().ok()
}
