//! The checked-in lock files, which fix the version of every package that the survey builds.

use std::fs;
use std::path::{Path, PathBuf};

use crate::scratch::{Scratch, run};

/// The name of a lock file beside this source file.
pub struct Lock(pub &'static str);

impl Lock {
    fn path(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/survey").join(self.0)
    }

    /// Gives the project this lock file, and fails if it needs a package that is not in it.
    /// `--locked` would not do, since some projects use only a part of the packages.
    pub fn apply(&self, scratch: &Scratch) {
        let locked = fs::read_to_string(self.path()).expect("the lock file is checked in");
        scratch.write("Cargo.lock", &locked);
        run(&mut scratch.cargo(&["update", "--workspace"]));
        let used = fs::read_to_string(scratch.root.join("Cargo.lock")).expect("Cargo keeps it");
        let mut checksums = used.lines().filter(|line| line.starts_with("checksum"));
        assert!(
            checksums.all(|checksum| locked.contains(checksum)),
            "{} is out of date: run `cargo test -p cargo-fakegen --test survey -- lock`",
            self.0
        );
    }

    /// Locks the newest versions that the project's manifest allows.
    pub fn renew(&self, scratch: &Scratch) {
        run(&mut scratch.cargo(&["generate-lockfile"]));
        fs::copy(scratch.root.join("Cargo.lock"), self.path()).expect("can write the lock file");
    }
}
