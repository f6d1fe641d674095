//! Rewrites the values inside the containers of std that a signature may wrap them in.

use crate::model::*;
use crate::plan::Code;
use crate::plan::shapes::*;

const MAPPED: [&str; 3] = [OPTION, POLL, "std::ops::Bound"];

/// The types inside a container whose parts can be rewritten.
pub(super) fn parts(ty: &Type) -> Option<Vec<&Type>> {
    match ty.peeled() {
        Type::Tuple(parts) => Some(parts.iter().collect()),
        _ => ty
            .in_std()
            .filter(|(path, _)| MAPPED.contains(path) || [RESULT, VEC].contains(path))
            .map(|(_, parts)| parts),
    }
}

/// The container with other parts. It keeps its alias if they are the same.
pub(super) fn with_parts(ty: &Type, mut part: impl FnMut(&Type) -> Type) -> Type {
    let old = parts(ty).unwrap_or_default();
    let new: Vec<_> = old.iter().map(|it| part(it)).collect();
    match ty.peeled() {
        _ if old.into_iter().eq(&new) => ty.clone(),
        Type::Named(path) => path_to(path.id.clone(), new).as_type(),
        _ => Type::Tuple(new),
    }
}

/// An expression that applies `part` inside the container `value`. It is `value` itself if `part`
/// changes nothing, and none if `ty` is no such container or `part` fails.
pub(in crate::plan) fn through(
    ty: &Type,
    value: &str,
    part: &mut dyn FnMut(&Type, &str) -> Option<Code>,
) -> Option<Code> {
    let parts = parts(ty)?;
    if let Type::Tuple(_) = ty.peeled() {
        let fields: Vec<_> = (0..parts.len()).map(|at| format!("it.{at}")).collect();
        let new = parts
            .iter()
            .zip(&fields)
            .map(|(ty, field)| part(ty, field))
            .collect::<Option<Vec<_>>>()?;
        return Some(if new == fields {
            value.into()
        } else {
            format!("({{ let it = {value}; ({},) }})", new.join(", "))
        });
    }
    let mut code = Code::from(value);
    for (inner, method) in parts.into_iter().zip(["map", "map_err"]) {
        match part(inner, "it")? {
            same if same == "it" => {}
            new if ty.inside(VEC).is_some() => {
                code = format!("{code}.into_iter().map(|it| {new}).collect::<Vec<_>>()")
            }
            new => code = format!("{code}.{method}(|it| {new})"),
        }
    }
    Some(code)
}

/// Turns each `Self` in a value from a fake into its twin, or back.
pub(in crate::plan) fn recast(ty: &Type, value: &str) -> Option<Code> {
    let is_self = |it: &Type| *it.peeled() == Type::Implementor;
    let points_to_self = |pointer| ty.inside(pointer).is_some_and(is_self);
    Some(match ty.peeled() {
        _ if !ty.mentions_self() => value.into(),
        Type::Implementor => format!("rt::twin(&{value})"),
        Type::Ref(_, Mutability::Shared, target) if is_self(target) => {
            format!("rt::twin_ref({value})")
        }
        Type::Ref(_, Mutability::Mutable, target) if is_self(target) => {
            format!("rt::twin_mut({value})")
        }
        Type::Named(path) if [BOX, RC, ARC].into_iter().any(points_to_self) => {
            format!("{}::new(rt::twin(&*{value}))", path.id.path)
        }
        Type::Named(path) if path.is(PIN) => {
            format!(
                "{PIN}::new({})",
                recast(path.types().next()?, &format!("{PIN}::into_inner({value})"))?
            )
        }
        _ => through(ty, value, &mut recast)?,
    })
}
