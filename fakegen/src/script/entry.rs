//! The files that `include_fakes!` names. Each is a line that leads on to the generated text.

use std::sync::{Mutex, PoisonError};

use super::ScriptContext;
use crate::{Error, disk};

/// What `include_fakes!()` means.
pub(super) const DEFAULT_NAME: &str = "fakes";

/// The names that this run of the build script has used.
static CLAIMED: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub(super) fn claim(name: &str) -> Result<(), Error> {
    let mut claimed = CLAIMED.lock().unwrap_or_else(PoisonError::into_inner);
    if claimed.iter().any(|other| as_imported(other) == as_imported(name)) {
        return Err(Error::new(format!("the build script generates the fakes `{name}` twice"))
            .help("give one builder `.name(\"more\")`, and use `include_fakes!(\"more\")`"));
    }
    claimed.push(name.to_owned());
    Ok(())
}

pub(super) fn write(site: &ScriptContext, text: &str) -> Result<(), Error> {
    let put = |name: &str, text: &str| {
        disk::write_if_different(&site.out_dir.join(format!("fakegen/{name}.rs")), text).map(drop)
    };
    put(&site.name, text)?;
    put(&as_imported(&site.name), text)?;
    match &CLAIMED.lock().unwrap_or_else(PoisonError::into_inner)[..] {
        names if names.iter().any(|name| name == DEFAULT_NAME) => Ok(()),
        [_] => put(DEFAULT_NAME, text),
        names => {
            let calls: Vec<_> =
                names.iter().map(|it| format!("`include_fakes!({it:?})`")).collect();
            put(DEFAULT_NAME, &failure(&format!("say which fakes: {}", calls.join(" or "))))
        }
    }
}

/// Code that includes a file of the site's folder. `stem` is the source of a string.
pub(super) fn include(site: &ScriptContext, stem: &str) -> String {
    let folder = format!("/fakegen/{}/", site.name);
    format!(
        "::core::include!(::core::concat!(::core::env!(\"OUT_DIR\"), {folder:?}, {stem}, \".rs\"));\n"
    )
}

/// Code that shows `message` to whoever compiles it.
pub(super) fn failure(message: &str) -> String {
    format!("::core::compile_error!({message:?});\n")
}

fn as_imported(name: &str) -> String {
    name.replace('-', "_")
}
