//! The pointers and containers of std that the runtime sees through.

use super::{ARC, BOX, COW, OPTION, PIN, RC, STRING, VEC};
use crate::model::Type;

/// The types that the runtime sees through, each to its first type argument.
const HOLDERS: [&str; 12] = [
    BOX,
    RC,
    ARC,
    COW,
    OPTION,
    VEC,
    PIN,
    "std::collections::VecDeque",
    "std::collections::BTreeSet",
    "std::collections::HashSet",
    "std::collections::BTreeMap",
    "std::collections::HashMap",
];

/// What a pointer or a container holds.
pub(crate) fn held(ty: &Type) -> Option<Type> {
    match ty.peeled() {
        Type::Ref(_, _, inner) | Type::Slice(inner) | Type::Array(inner, _) => {
            Some((**inner).clone())
        }
        _ => match ty.in_std()? {
            (STRING, _) => Some(Type::Primitive("str".into())),
            (PIN, pointer) => pointer
                .first()
                .filter(|it| is_pointer(it) && it.inside(PIN).is_none())
                .and_then(|it| held(it)),
            (path, parts) => {
                parts.first().filter(|_| HOLDERS.contains(&path)).map(|it| (*it).clone())
            }
        },
    }
}

/// Whether a type adds no distance to what it holds.
pub(crate) fn is_pointer(ty: &Type) -> bool {
    matches!(ty.peeled(), Type::Ref(..))
        || ty.in_std().is_some_and(|(path, _)| [BOX, RC, ARC, COW, PIN, STRING].contains(&path))
}
