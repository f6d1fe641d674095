//! Tells the runtime which of two later additions to Rust the compiler has.

use std::{env, process::Command};

/// The 85 of `rustc 1.85.0`.
fn minor_version() -> Option<u32> {
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let text = Command::new(rustc).arg("--version").output().ok()?.stdout;
    String::from_utf8(text).ok()?.split('.').nth(1)?.parse().ok()
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(no_upcasting, const_type_id)");
    match minor_version() {
        Some(85) => println!("cargo::rustc-cfg=no_upcasting"),
        // It came in 1.91, whose first nightlies lack it.
        Some(92..) => println!("cargo::rustc-cfg=const_type_id"),
        _ => {}
    }
}
