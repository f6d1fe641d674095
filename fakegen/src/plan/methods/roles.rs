//! Default behaviour beyond a dummy: properties, writes that accept everything, and ordering.

use super::{Receiver, Signature, given_type};
use crate::model::{ItemId, Lifetime, Mutability, Origin, Path, Type};
use crate::plan::outlines::FamilyMember;
use crate::plan::{OK, OPTION, POLL, PlanWorld, RESULT, bare, std_type};

/// What an unconfigured call does.
#[derive(Clone, PartialEq)]
pub(crate) enum Role {
    ReturnsDummy,
    /// It reads the property of this name.
    Getter(String),
    /// With the type of its last argument, if that must be made owned first.
    Setter(String, Option<Type>),
    /// `cmp` or `partial_cmp`, which order fakes by age.
    Orders {
        is_total: bool,
    },
    /// A `write` that says it took every byte, inside these variants, such as `Ok`.
    TakesAllBytes(Vec<ItemId>),
    /// Serde's `serialize`, whose result only the serializer can make.
    WritesUnit,
    /// Serde's `deserialize`, which must consume one value, with this visitor that takes any.
    ReadsAnything(ItemId),
}

fn plain(ty: &Type) -> Type {
    ty.expanded().with_static_lifetimes()
}

/// The role of each method. `x()` or `get_x()` makes a property with `set_x(v)`.
pub(crate) fn roles(
    world: &PlanWorld,
    members: &[FamilyMember],
    signatures: &[Signature],
) -> Vec<Role> {
    let mut roles: Vec<_> =
        signatures.iter().map(|it| role_alone(world, &members[it.member].path, it)).collect();
    let is_plain = |it: &Signature| it.receiver != Receiver::None && it.typed.is_empty();
    for (set, setter) in signatures.iter().enumerate().filter(|(_, it)| is_plain(it)) {
        let Some(name) = setter.method.name.strip_prefix("set_") else { continue };
        let Some((value, index)) = setter.arguments.split_last() else { continue };
        let stored = match value.ty().peeled() {
            Type::Ref(Lifetime::Static, ..) => continue,
            Type::Ref(_, _, target) => world.owned(target, &setter.scope.predicates, true),
            other => other.clone(),
        };
        let optional = stored
            .inside(OPTION)
            .filter(|it| matches!(it.peeled(), Type::Ref(..)))
            .and_then(|it| it.referent().owned_in_std());
        let conversion = optional.is_some().then(|| stored.clone());
        let stored = optional.map_or(stored, |it| std_type(OPTION, [it]));
        let is_getter = |getter: &Signature| {
            let own = bare(&getter.method.name);
            let indexes = getter.arguments.iter().map(|it| plain(it.ty()));
            is_plain(getter)
                && (own == name || own.strip_prefix("get_") == Some(name))
                && indexes.eq(index.iter().map(|it| plain(it.ty())))
                && stored.lifetimes().is_empty()
                && plain(&given_type(world, getter, &getter.output)) == plain(&stored)
        };
        let mut getters: Vec<_> =
            (0..signatures.len()).filter(|at| is_getter(&signatures[*at])).collect();
        // Where two traits have such a getter, a setter goes with its own trait's.
        if getters.iter().any(|at| signatures[*at].member == setter.member) {
            getters.retain(|at| signatures[*at].member == setter.member);
        }
        let Some(property) = getters.first().map(|at| bare(&signatures[*at].alias).to_owned())
        else {
            continue;
        };
        for get in getters {
            roles[get] = Role::Getter(property.clone());
        }
        roles[set] = Role::Setter(property, conversion);
    }
    roles
}

/// The role of a method of the trait `of` that is no part of a property.
fn role_alone(world: &PlanWorld, of: &Path, signature: &Signature) -> Role {
    let name = &signature.method.name;
    let compares = of.is("std::cmp::Ord") || of.is("std::cmp::PartialOrd");
    if compares && of.types().all(|it| *it == Type::Implementor) {
        return Role::Orders { is_total: name == "cmp" };
    }
    if let Some(role) = role_in_serde(world, of, signature) {
        return role;
    }
    let is_byte =
        |it: &Type| it.is_primitive("u8") || it.path().is_some_and(|it| it.is("std::io::IoSlice"));
    let is_bytes = |ty: &Type| {
        matches!(ty.peeled(), Type::Ref(_, Mutability::Shared, _))
            && matches!(ty.referent().peeled(), Type::Slice(item) if is_byte(item))
    };
    let is_write = of.id.origin != Origin::Subject
        && name.split('_').any(|word| ["write", "send"].contains(&word))
        && signature.arguments.iter().filter(|it| is_bytes(it.ty())).count() == 1;
    let variants = is_write.then(|| around_count(&given_type(world, signature, &signature.output)));
    variants.flatten().map_or(Role::ReturnsDummy, Role::TakesAllBytes)
}

fn role_in_serde(world: &PlanWorld, of: &Path, signature: &Signature) -> Option<Role> {
    let (krate, item) = of.id.path.split_once("::")?;
    let is_whole = matches!(&signature.arguments[..], [only] if only.erasure.is_none());
    if !is_whole || !matches!(krate, "serde" | "serde_core") {
        return None;
    }
    match (item, signature.method.name.as_str()) {
        ("ser::Serialize", "serialize") => Some(Role::WritesUnit),
        ("de::Deserialize", "deserialize") => {
            let path = format!("{krate}::de::ignored_any::IgnoredAny").into();
            let visitor = ItemId { path, origin: of.id.origin };
            world.import(&visitor).is_ok().then_some(Role::ReadsAnything(visitor))
        }
        _ => None,
    }
}

/// The variants of a successful result that hold its `usize`, innermost first.
fn around_count(result: &Type) -> Option<Vec<ItemId>> {
    let (inner, variant) = match (result.inside(RESULT), result.inside(POLL)) {
        (Some(ok), _) => (ok, OK),
        (_, Some(ready)) => (ready, "std::task::Poll::Ready"),
        _ => return result.is_primitive("usize").then(Vec::new),
    };
    Some([around_count(inner)?, vec![ItemId::std(variant)]].concat())
}
