//! What is certain about std's own impls and about auto traits, neither of which is in the JSON.

use super::{Effort, Solver, Truth};
use crate::model::{
    Bound, DefinitionKind, Mutability, Origin, Path, Predicate, Substitution, Type,
};
use crate::plan::{
    BOX, DEBUG, DISPLAY, ERROR, OPTION, RESULT, SEND, STRING, SYNC, UNPIN, VEC, std_trait, traits,
};

/// Containers that have one of the derivable or auto traits just when their items do.
const TRANSPARENT: [&str; 5] = [OPTION, RESULT, VEC, BOX, "std::collections::VecDeque"];
const DERIVABLE: [&str; 7] = ["Clone", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

pub(crate) fn known_of_std(
    solver: &Solver,
    ty: &Type,
    of: &Path,
    assumed: &[Predicate],
    effort: Effort,
) -> Option<Truth> {
    let name = of.id.std_path().map(|_| of.id.name())?;
    if of.is_callable() {
        return Some(
            if matches!(ty, Type::Named(_) | Type::Primitive(_)) && ty.inside(BOX).is_none() {
                Truth::No
            } else {
                Truth::Maybe
            },
        );
    }
    let is_plain = of.types().all(|it| *it == Type::Implementor) && of.bindings.is_empty();
    let is_derivable = is_plain && DERIVABLE.contains(&name);
    let all = |parts: &mut dyn Iterator<Item = &Type>| {
        Truth::all(parts.map(|it| solver.prove(it, of, assumed, effort)))
    };
    match ty {
        Type::Primitive(own)
            if is_derivable
                || of.is_auto()
                || ["Display", "Copy", "Default", "FromStr", "Error"].contains(&name) =>
        {
            let is_float = own.starts_with('f') && ["Eq", "Ord", "Hash"].contains(&name);
            let is_unsized =
                own == "str" && ["Clone", "Copy", "Default", "FromStr"].contains(&name);
            Some(Truth::of(!is_float && !is_unsized && name != "Error").min(if is_plain {
                Truth::Yes
            } else {
                Truth::Maybe
            }))
        }
        Type::Tuple(parts)
            if is_derivable || of.is_auto() || ["Copy", "Default"].contains(&name) =>
        {
            Some(all(&mut parts.iter()))
        }
        Type::Array(item, _) if is_derivable || of.is_auto() || name == "Copy" => {
            Some(all(&mut [&**item].into_iter()))
        }
        Type::Slice(item) if (is_derivable && name != "Clone") || of.is_auto() => {
            Some(all(&mut [&**item].into_iter()))
        }
        Type::Tuple(_)
        | Type::Array(..)
        | Type::Slice(_)
        | Type::Pointer(..)
        | Type::Function(_)
            if ["Display", "Error"].contains(&name) =>
        {
            Some(Truth::No)
        }
        Type::Ref(..) if of.is(UNPIN) => Some(Truth::Yes),
        Type::Ref(_, Mutability::Shared, target) if of.is(SEND) => {
            Some(solver.prove(target, &std_trait(SYNC), assumed, effort))
        }
        Type::Ref(_, _, target) if of.is(SEND) || of.is(SYNC) || of.is(DEBUG) || of.is(DISPLAY) => {
            Some(all(&mut [&**target].into_iter()))
        }
        Type::Dyn(_) if of.is_auto() => Some(Truth::No),
        Type::Named(path) if path.is(STRING) || path.is("std::path::PathBuf") => {
            let is_text = path.is(STRING)
                && (["Display", "FromStr", "ToString"].contains(&name) && is_plain
                    || converts_text(of));
            (is_derivable || of.is_auto() || name == "Default" || is_text)
                .then_some(Truth::Yes)
                .or((name == "Error").then_some(Truth::No))
        }
        Type::Named(path) if path.is("std::io::Error") => {
            let is_known = ["Error", "Debug", "Display", "Send", "Sync", "Unpin"].contains(&name);
            (is_known || boxes_as_error(of)).then_some(Truth::Yes)
        }
        Type::Named(path) if TRANSPARENT.iter().any(|it| path.is(it)) => match name {
            "Default" if path.is(OPTION) || path.is(VEC) => Some(Truth::Yes),
            "Display" | "Error" if !path.is(BOX) => Some(Truth::No),
            "Clone" if path.types().any(Type::is_plainly_unsized) => Some(Truth::Maybe),
            _ => (is_derivable || of.is_auto()).then(|| all(&mut path.types())),
        },
        Type::Named(path) if path.is("std::vec::IntoIter") => match name {
            "Iterator" | "IntoIterator" => Some(Truth::Maybe),
            "DoubleEndedIterator" | "ExactSizeIterator" | "FusedIterator" | "Default" => {
                Some(Truth::Yes)
            }
            _ => {
                (of.is_auto() || ["Clone", "Debug"].contains(&name)).then(|| all(&mut path.types()))
            }
        },
        Type::Named(path) if of.is_auto() && path.id.origin == Origin::Subject => {
            let definition = solver.world.definition(&path.id)?;
            if matches!(definition.kind, DefinitionKind::Union) {
                return Some(Truth::Maybe);
            }
            let mut substitution = Substitution::new(&definition.generics, &path.args);
            let fields: Vec<_> = definition
                .variants()
                .iter()
                .flat_map(|it| &it.fields)
                .map(|it| it.ty.fold(&mut substitution))
                .collect();
            Some(all(&mut fields.iter()).max(Truth::Maybe))
        }
        _ => of.is_auto().then_some(Truth::Maybe),
    }
}

/// Whether this is `Into<Box<dyn Error>>`, perhaps with `Send + Sync`.
fn boxes_as_error(of: &Path) -> bool {
    let boxed = of.types().next().and_then(|it| it.inside(BOX)).map(Type::peeled);
    let is_error =
        |all: &[Bound]| traits(all).any(|it| it.is(ERROR)) && [1, 3].contains(&traits(all).count());
    of.is("std::convert::Into") && matches!(boxed, Some(Type::Dyn(all)) if is_error(all))
}

/// The conversions that a `String` has with other kinds of string.
fn converts_text(of: &Path) -> bool {
    let Some(other) = of.types().next() else { return false };
    let is_string = other.path().is_some_and(|it| it.is(STRING));
    let is_bytes = matches!(other.peeled(), Type::Slice(item) if item.is_primitive("u8"));
    let is_os = other.path().is_some_and(|it| it.is("std::path::Path") || it.is("std::ffi::OsStr"));
    match of.id.name() {
        "AsRef" => other.is_primitive("str") || is_bytes || is_os,
        "Borrow" => other.is_primitive("str"),
        "Into" | "From" => is_string,
        _ => false,
    }
}
