//! Recipes for the types of std that hold other types.

use super::{Build, Making, RecipeContext, Way};
use crate::model::{ItemId, Mutability, Origin, Type};
use crate::plan::{
    ARC, BOX, COW, OK, OPTION, PIN, POLL, RC, RESULT, VEC, runtime_item, std_type, unit,
};

/// Types with one part, which their `new` takes.
const WITH_NEW: [&str; 11] = [
    BOX,
    RC,
    ARC,
    "std::cell::Cell",
    "std::cell::RefCell",
    "std::cell::UnsafeCell",
    "std::sync::Mutex",
    "std::sync::RwLock",
    "std::mem::ManuallyDrop",
    "std::mem::MaybeUninit",
    "std::io::Cursor",
];

/// A type made of some number of one part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repetition {
    Option,
    Array,
    Vec,
    /// The iterator of a `Vec`.
    Iterator,
    /// The runtime's iterator.
    Items,
    /// The runtime's future.
    Reply,
    /// Any other that is `FromIterator`.
    Collection,
}

/// The kind and the part of such a type.
pub(crate) fn repeated(ty: &Type) -> Option<(Repetition, Type)> {
    if let Type::Array(item, _) = ty.peeled() {
        return Some((Repetition::Array, (**item).clone()));
    }
    let path = ty.path()?;
    let parts: Vec<Type> = path.types().cloned().collect();
    let repetition = match (path.id.origin, path.id.name()) {
        _ if path.is(OPTION) => Repetition::Option,
        _ if path.is(VEC) => Repetition::Vec,
        _ if path.is("std::vec::IntoIter") => Repetition::Iterator,
        (Origin::Runtime, "Items") => Repetition::Items,
        (Origin::Runtime, "Reply") => Repetition::Reply,
        (Origin::Std, "HashMap" | "BTreeMap") => {
            return Some((Repetition::Collection, Type::Tuple(parts.get(..2)?.to_vec())));
        }
        (Origin::Std, "HashSet" | "BTreeSet" | "VecDeque" | "LinkedList" | "BinaryHeap") => {
            Repetition::Collection
        }
        _ => return None,
    };
    Some((repetition, parts.first()?.clone()))
}

/// Nothing for a type of another kind.
pub(crate) fn as_structure(site: RecipeContext, ty: &Type) -> Option<Making> {
    if let Some((repetition, item)) = repeated(ty) {
        return Some(Making::Repeated(repetition, site.ingredient("", &item)?));
    }
    let (world, assumed) = (site.world(), &site.scope.predicates);
    let way = match ty.peeled() {
        Type::Tuple(parts) => {
            let parts =
                parts.iter().enumerate().map(|(at, it)| site.ingredient(&at.to_string(), it));
            Way { parts: parts.collect::<Option<_>>()?, build: Build::Tuple }
        }
        Type::Ref(_, mutability, target) => {
            let prefers_std = *mutability == Mutability::Shared || target.path().is_none();
            let owned = world.owned(target, assumed, prefers_std);
            let build = Build::Leak((owned != **target).then_some(*mutability));
            Way { parts: vec![site.ingredient("", &owned)?], build }
        }
        Type::Pointer(mutability, target) if world.is_sized(target, assumed) => {
            let null = if *mutability == Mutability::Shared {
                "std::ptr::null"
            } else {
                "std::ptr::null_mut"
            };
            Way { parts: Vec::new(), build: Build::Call(ItemId::std(null)) }
        }
        _ => wrapper(site, ty)?,
    };
    Some(Making::Structure(way))
}

fn wrapper(site: RecipeContext, ty: &Type) -> Option<Way> {
    let (path, arguments) = ty.in_std()?;
    let first = *arguments.first()?;
    let around = |part: &Type, build| Some(Way { parts: vec![site.ingredient("", part)?], build });
    let std = |function: &str| Build::Call(ItemId::std(function));
    let ours = |function| Build::Call(runtime_item(function));
    // The lock of a guard is leaked.
    let guard = |lock, enter| around(&std_type(lock, [first.clone()]), ours(enter));
    let alone = |build| Some(Way { parts: Vec::new(), build });
    let range = |build| {
        Some(Way {
            parts: vec![site.ingredient("start", first)?, site.ingredient("end", first)?],
            build,
        })
    };
    match (path, first.owned_in_std()) {
        (COW, Some(owned)) => {
            around(&owned, Build::Convert(ItemId::std("std::borrow::Cow::Owned")))
        }
        (BOX | RC | ARC, Some(owned)) => {
            around(&owned, Build::Convert(ItemId::std("std::convert::Into::into")))
        }
        _ if !site.world().is_sized(first, &site.scope.predicates) => None,
        _ if WITH_NEW.contains(&path) => around(first, std(&format!("{path}::new"))),
        ("std::cmp::Reverse" | "std::num::Wrapping", _) => around(first, std(path)),
        (RESULT, _) => around(first, std(OK)),
        (POLL, _) => around(first, std("std::task::Poll::Ready")),
        (COW, _) => around(first, ours("borrowed_cow")),
        (PIN, _) => around(first.inside(BOX)?, std("std::boxed::Box::pin")),
        ("std::future::Ready", _) => around(first, std("std::future::ready")),
        ("std::iter::Once", _) => around(first, std("std::iter::once")),
        ("std::ops::ControlFlow", _) => around(
            arguments.get(1).copied().unwrap_or(&unit()),
            std("std::ops::ControlFlow::Continue"),
        ),
        ("std::ops::Range", _) => range(ours("range")),
        ("std::ops::RangeInclusive", _) => range(std("std::ops::RangeInclusive::new")),
        ("std::sync::MutexGuard", _) => guard("std::sync::Mutex", "mutex_guard"),
        ("std::sync::RwLockReadGuard", _) => guard("std::sync::RwLock", "read_guard"),
        ("std::sync::RwLockWriteGuard", _) => guard("std::sync::RwLock", "write_guard"),
        ("std::cell::Ref", _) => guard("std::cell::RefCell", "cell_ref"),
        ("std::cell::RefMut", _) => guard("std::cell::RefCell", "cell_mut"),
        ("std::sync::mpsc::Sender", _) => alone(ours("sender")),
        ("std::sync::mpsc::SyncSender", _) => alone(ours("sync_sender")),
        ("std::sync::mpsc::Receiver", _) => alone(ours("receiver")),
        ("std::ops::Bound", _) => alone(ours("unbounded")),
        ("std::ptr::NonNull", _) => alone(std("std::ptr::NonNull::dangling")),
        ("std::future::Pending", _) => alone(std("std::future::pending")),
        _ => None,
    }
}
