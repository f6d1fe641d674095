//! The catalogue converts whole, and the compiler agrees with it.

use std::io::Write;
use std::process::{Command, Stdio};

use super::*;

#[test]
fn every_declaration_converts() {
    let catalogue = Catalogue::new().unwrap();
    for id in catalogue.traits() {
        let declared = Syntax::new(&catalogue).trait_(&id, &catalogue.traits[&*id.path]).unwrap();
        for bound in declared.supertraits {
            if let Bound::Trait { path, .. } = bound {
                assert!(catalogue.has_trait(&path.id.path), "{path:?}, a supertrait of {id:?}");
            }
        }
    }
    for (path, blocks) in &catalogue.impls {
        let impls = catalogue.impls_of(&ItemId::std(path));
        assert_eq!(impls.len(), blocks.len(), "{path}");
        assert!(impls.iter().all(|found| *found.of.id.path == **path), "{path}");
    }
    for path in catalogue.aliases.keys() {
        assert!(catalogue.alias(&ItemId::std(path)).is_some(), "{path}");
    }
}

#[test]
fn every_path_can_be_imported() {
    let catalogue = Catalogue::new().unwrap();
    let paths = catalogue.paths().into_iter();
    let paths = paths.filter(|path| cfg!(unix) || !path.starts_with("std::os::"));
    let program: String = paths.map(|path| format!("use {path} as _;\n")).collect();

    let mut rustc = Command::new("rustc")
        .args(["-", "--edition=2021", "--crate-type=lib", "--emit=metadata=-", "-Awarnings"])
        .current_dir(std::env::temp_dir())
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    rustc.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let output = rustc.wait_with_output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn an_alias_stands_for_its_target() {
    assert_eq!(parse("std::io::Result<u8>").peeled(), &parse("Result<u8, std::io::Error>"));
}

#[test]
fn the_principal_trait_comes_first() {
    assert_eq!(parse("dyn Send + std::io::Read"), parse("dyn std::io::Read + Send"));
}
