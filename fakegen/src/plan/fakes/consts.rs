//! Values for a fake's associated consts.

use crate::model::{ItemId, Mutability, Origin, Type};
use crate::plan::{Literal, OK, OPTION, PlanWorld, RESULT, STRING, VEC, literals};

/// A value that can be written in a `const`.
pub(crate) enum Constant {
    /// As the trait's `consts` setting has it.
    Set(Box<syn::Expr>),
    /// `0`, `false` or the like, of this primitive type or `str`.
    Zero(String),
    EmptySlice,
    Tuple(Vec<Constant>),
    /// With its length.
    Array(Box<Constant>, String),
    Ref(Box<Constant>),
    /// A constant or a unit variant of std.
    Item(ItemId),
    Call(ItemId, Vec<Constant>),
    /// The 1 of this `NonZero` type.
    One(Type),
    Literal(Literal, Vec<Constant>),
}

/// The zero or empty value of a type, if it has one within `depth` levels.
pub(crate) fn zero(world: &PlanWorld, ty: &Type, depth: usize) -> Option<Constant> {
    let inner = |ty: &Type| zero(world, ty, depth.checked_sub(1)?);
    let item = |path| Constant::Item(ItemId::std(path));
    Some(match ty.peeled() {
        Type::Primitive(name) => Constant::Zero(name.clone()),
        Type::Tuple(parts) => Constant::Tuple(parts.iter().map(inner).collect::<Option<_>>()?),
        Type::Array(item, length) => Constant::Array(inner(item)?.into(), length.clone()),
        Type::Ref(_, Mutability::Shared, target) => match target.peeled() {
            Type::Slice(_) => Constant::EmptySlice,
            text if text.is_primitive("str") => inner(text)?,
            Type::Primitive(_) | Type::Array(..) => Constant::Ref(inner(target)?.into()),
            _ => return None,
        },
        Type::Named(path) if path.id.origin == Origin::Std => match &*path.id.path {
            OPTION => item("std::option::Option::None"),
            STRING => Constant::Call(ItemId::std("std::string::String::new"), Vec::new()),
            VEC => Constant::Call(ItemId::std("std::vec::Vec::new"), Vec::new()),
            RESULT => Constant::Call(ItemId::std(OK), vec![inner(path.types().next()?)?]),
            "std::time::Duration" => item("std::time::Duration::ZERO"),
            "std::marker::PhantomData" => item("std::marker::PhantomData"),
            "std::num::NonZero" if world.can_name(ty) => Constant::One(ty.clone()),
            _ => return None,
        },
        Type::Named(path) => literals(world, path)
            .into_iter()
            .filter(|(it, _)| it.cfgs.is_empty())
            .find_map(|(literal, fields)| {
                Some(Constant::Literal(literal, fields.iter().map(inner).collect::<Option<_>>()?))
            })?,
        _ => return None,
    })
}
