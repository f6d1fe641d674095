//! The one boundary between rustdoc's many formats and the types that later stages see.

mod salvage;
#[cfg(test)]
mod tests;
mod upgrade;

use std::fs;
use std::path::Path;

use rustdoc_types::{Crate, FORMAT_VERSION};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub(crate) use self::salvage::{NEEDS_UPDATE, unreadable_part};
use crate::Error;

/// The format of Rust 1.85.
const OLDEST_FORMAT: u32 = 37;
/// From here to the current format, the types only gained optional fields.
const OLDEST_UNCHANGED_FORMAT: u32 = 57;
const MAX_BYTES: u64 = 1 << 30;
/// Every later stage recurses on types, so this also bounds their stacks.
const MAX_DEPTH: usize = 2048;

/// Reads the JSON of the package `name`, in whichever format it is.
pub(super) fn read(file: &Path, name: &str) -> Result<Crate, Error> {
    let unreadable = |error| Error::io("read", file, &error);
    let size = fs::metadata(file).map_err(unreadable)?.len();
    if size > MAX_BYTES {
        let (size, limit) = (size.div_ceil(1 << 20), MAX_BYTES >> 20);
        return Err(refusal(name, &format!("takes {size} MiB, and the limit is {limit} MiB"))
            .help("turn off the features that the traits do not need"));
    }
    parse(&fs::read(file).map_err(unreadable)?, name)
}

fn parse(bytes: &[u8], name: &str) -> Result<Crate, Error> {
    if is_too_deep(bytes) {
        return Err(refusal(name, &format!("nests more than {MAX_DEPTH} levels deep"))
            .help("give a part of the most deeply nested type a name, with a type alias"));
    }
    let damaged = |error: serde_json::Error| {
        let fault = if error.is_eof() { "is cut off" } else { "is malformed" };
        refusal(name, &format!("{fault}: {error}")).help("see that the disk is not full, and retry")
    };
    let format = format_version(bytes).map_err(damaged)?;
    if format < OLDEST_FORMAT {
        let fault = format!("has format {format}, and the oldest supported is {OLDEST_FORMAT}");
        return Err(refusal(name, &fault).help("use Rust 1.85 or later"));
    }
    if let Some(Ok(json)) = (format >= OLDEST_UNCHANGED_FORMAT).then(|| deserialize(bytes)) {
        return Ok(json);
    }
    let mut json: Value = deserialize(bytes).map_err(damaged)?;
    upgrade::to_current(&mut json, format);
    let error = match Crate::deserialize(&json) {
        Ok(json) => return Ok(json),
        Err(error) if format <= FORMAT_VERSION => return Err(damaged(error)),
        Err(error) => error,
    };
    salvage::readable_part(json, format).ok_or_else(|| {
        refusal(name, &format!("has {}: {error}", versions(format)))
            .help("update fakegen, or generate the fakes with an older toolchain")
    })
}

fn versions(format: u32) -> String {
    format!("format {format}, and this fakegen knows formats {OLDEST_FORMAT} to {FORMAT_VERSION}")
}

fn refusal(name: &str, fault: &str) -> Error {
    Error::new(format!("the rustdoc JSON of `{name}` {fault}"))
}

fn deserialize<T: DeserializeOwned>(bytes: &[u8]) -> serde_json::Result<T> {
    let mut deserializer = serde_json::Deserializer::from_slice(bytes);
    deserializer.disable_recursion_limit();
    let value = T::deserialize(&mut deserializer)?;
    deserializer.end().map(|()| value)
}

/// rustdoc writes the version last, so a whole pass is seldom needed.
fn format_version(bytes: &[u8]) -> serde_json::Result<u32> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: u32,
    }
    let tail = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(40)..]);
    let last = tail.rsplit_once("\"format_version\":");
    match last.and_then(|(_, rest)| rest.trim_end().strip_suffix('}')?.parse().ok()) {
        Some(version) => Ok(version),
        None => deserialize(bytes).map(|json: Versioned| json.format_version),
    }
}

fn is_too_deep(bytes: &[u8]) -> bool {
    let (mut depth, mut is_in_string) = (0_usize, false);
    // A slice pattern, as an iterator is several times slower in an unoptimized build script.
    let mut rest = bytes;
    while let [byte, after @ ..] = rest {
        rest = after;
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => rest = rest.get(1..).unwrap_or_default(),
            b'{' | b'[' if !is_in_string && depth == MAX_DEPTH => return true,
            b'{' | b'[' if !is_in_string => depth += 1,
            b'}' | b']' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    false
}
