//! The `mod` line that makes the fakes part of a crate.

use std::fs;
use std::path::Path;

use fakegen::Error;
use fakegen::command::{self, Member};

use crate::terminal::short;

pub fn is_declared(member: &Member) -> bool {
    let by_name = format!("mod {};", module_name(member));
    let by_path = format!("{}/mod.rs\"", folder_name(member));
    let folder = member.out().parent().unwrap_or(member.out());
    let is_beside = |file: &Path| {
        file.parent() == Some(folder) || file.with_extension("") == folder || !member.is_inside()
    };
    member.neighbours().iter().any(|file| {
        let text = fs::read_to_string(file).unwrap_or_default();
        (is_beside(file) && has_code(&text, &by_name)) || has_code(&text, &by_path)
    })
}

/// The lines to add, unless they are there.
pub fn missing(member: &Member) -> Option<String> {
    if is_declared(member) {
        return None;
    }
    let name = module_name(member);
    let folder = if member.is_inside() { member.crate_root() } else { member.out() }.parent()?;
    let relative = member.out().strip_prefix(folder).unwrap_or(member.out());
    let mut lines = format!("mod {name};");
    if relative != Path::new(&name) {
        let path = relative.join("mod.rs").display().to_string().replace('\\', "/");
        lines = format!("#[path = {path:?}]\n{lines}");
    }
    if !member.is_inside() {
        return Some(lines);
    }
    Some(for_tests(member, &lines))
}

/// The `lines` of a module under `cfg(test)`, after the import of std that a `no_std` crate needs.
pub fn for_tests(member: &Member, lines: &str) -> String {
    under_cfg(&fs::read_to_string(member.crate_root()).unwrap_or_default(), "test", lines)
}

/// The same under any `cfg`, for a crate whose root file has this text.
pub fn under_cfg(root: &str, cfg: &str, lines: &str) -> String {
    let lacks_std = has_code(root, "#![no_std]")
        && !has_code(root, "extern crate std;")
        && !has_code(root, "as std;");
    let std = if lacks_std { format!("#[cfg({cfg})]\nextern crate std;\n") } else { String::new() };
    format!("{std}#[cfg({cfg})]\n{lines}")
}

/// Where the lines go, in words.
pub fn place(member: &Member) -> String {
    match member.out().parent() {
        Some(folder) if !member.is_inside() => {
            format!("each file in {} that uses them", short(folder))
        }
        _ => short(member.crate_root()),
    }
}

/// `root` with the `lines` that declare the module `name`.
pub fn appended(member: &Member, name: &str, root: &str, lines: &str) -> Result<String, Error> {
    if root
        .lines()
        .any(|line| !line.starts_with([' ', '\t']) && has_code(line, &format!("mod {name} {{")))
    {
        return Err(command::error(
            format!("{} already has a module `{name}`", short(member.crate_root())),
            "rename it, or set `out` under `[package.metadata.fakegen]` to another folder",
        ));
    }
    let (offset, text) = module_insertion(root, lines);
    Ok(format!("{}{text}{}", &root[..offset], &root[offset..]))
}

/// Where in a crate's root file the `lines` of a module go, and the text to insert there.
pub fn module_insertion(root: &str, lines: &str) -> (usize, String) {
    // Clippy wants the module of tests to be the last item of a file.
    let tests = root.find("\n#[cfg(test)]\nmod tests {").filter(|&at| {
        let above = root[..at].lines().next_back().unwrap_or_default();
        root[..at].ends_with('\n') && !above.starts_with("#[") && !above.starts_with("///")
    });
    let before = &root[..tests.unwrap_or(root.len())];
    let gap = match before {
        "" => "",
        _ if before.ends_with('\n') => "\n",
        _ => "\n\n",
    };
    (before.len(), format!("{gap}{lines}\n"))
}

fn folder_name(member: &Member) -> String {
    member.out().file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn module_name(member: &Member) -> String {
    let name = folder_name(member).replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    if name.starts_with(|it: char| it.is_ascii_alphabetic()) { name } else { "fakes".to_owned() }
}

/// Whether `code` stands outside a line comment, however it is spaced.
pub fn has_code(text: &str, code: &str) -> bool {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let code = squeezed(code);
    text.lines().any(|line| squeezed(line.split("//").next().unwrap_or_default()).contains(&code))
}
