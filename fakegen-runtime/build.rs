//! Tells the runtime whether the compiler can upcast trait objects, which Rust 1.85 cannot.

use std::{env, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(no_upcasting)");
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = Command::new(rustc).arg("--version").output();
    if version.is_ok_and(|version| version.stdout.starts_with(b"rustc 1.85.")) {
        println!("cargo::rustc-cfg=no_upcasting");
    }
}
