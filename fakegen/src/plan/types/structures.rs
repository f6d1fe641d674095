//! Recipes for the types of std that hold other types.

use super::Scope;
use super::recipes::Way;
use crate::model::*;
use crate::plan::Code;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;

/// Types with one part, and the function that wraps it.
const WRAPPERS: [(&str, &str); 17] = [
    (RESULT, "Ok"),
    (POLL, "std::task::Poll::Ready"),
    (BOX, "Box::new"),
    (RC, "std::rc::Rc::new"),
    (ARC, "std::sync::Arc::new"),
    ("std::cell::Cell", "std::cell::Cell::new"),
    ("std::cell::RefCell", "std::cell::RefCell::new"),
    ("std::cell::UnsafeCell", "std::cell::UnsafeCell::new"),
    ("std::sync::Mutex", "std::sync::Mutex::new"),
    ("std::sync::RwLock", "std::sync::RwLock::new"),
    ("std::cmp::Reverse", "std::cmp::Reverse"),
    ("std::num::Wrapping", "std::num::Wrapping"),
    ("std::mem::ManuallyDrop", "std::mem::ManuallyDrop::new"),
    ("std::mem::MaybeUninit", "std::mem::MaybeUninit::new"),
    ("std::future::Ready", "std::future::ready"),
    ("std::io::Cursor", "std::io::Cursor::new"),
    ("std::iter::Once", "std::iter::once"),
];

/// Guards, with what they guard and how that is entered. The lock itself is leaked.
const GUARDS: [(&str, &str, &str); 5] = [
    ("std::sync::MutexGuard", "std::sync::Mutex", "lock().unwrap()"),
    ("std::sync::RwLockReadGuard", "std::sync::RwLock", "read().unwrap()"),
    ("std::sync::RwLockWriteGuard", "std::sync::RwLock", "write().unwrap()"),
    ("std::cell::Ref", "std::cell::RefCell", "borrow()"),
    ("std::cell::RefMut", "std::cell::RefCell", "borrow_mut()"),
];

/// Types whose dummy needs no part.
const BARE: [(&str, &str); 6] = [
    ("std::sync::mpsc::Sender", "std::sync::mpsc::channel().0"),
    ("std::sync::mpsc::SyncSender", "std::sync::mpsc::sync_channel(0).0"),
    ("std::sync::mpsc::Receiver", "std::sync::mpsc::channel().1"),
    ("std::ops::Bound", "std::ops::Bound::Unbounded"),
    ("std::ptr::NonNull", "std::ptr::NonNull::dangling()"),
    ("std::future::Pending", "std::future::pending()"),
];

impl Planner<'_> {
    /// The last step of the recipe for a type that is neither a struct nor an enum of a crate.
    pub(super) fn structure(&mut self, ty: &Type, scope: &Scope, open: &[Type]) -> Option<Code> {
        if let Some((step, item)) = self.repeated(ty) {
            let recipe = self
                .can_be_part(&item, scope)
                .then(|| self.recipe_within(&item, scope, open).ok())??;
            let speller = self.speller();
            return Some(match step {
                "collection" => format!(
                    "collection({recipe}, rt::probe!(({}, {}), COLLECT))",
                    speller.ty(ty).ok()?,
                    speller.ty(&item).ok()?
                ),
                _ => format!("{step}({recipe})"),
            });
        }
        if ty.path().is_some_and(|it| self.fake_named(&it.id).is_some()) {
            return Some("fake()".into());
        }
        let (step, way) = match self.object_way(ty, scope) {
            Some(Ok(found)) => found,
            Some(Err(lack)) => return Some(format!("lacks({lack:?})")),
            None => ("structure", self.wrapper_way(ty, scope)?),
        };
        if !way.parts.iter().all(|(_, part)| self.can_be_part(part, scope)) {
            return None;
        }
        let (parts, build) = self.way_code(&way, scope, open)?;
        let inline = if ty.params().is_empty() { "" } else { "const " };
        Some(format!("{step}(rt::made!({inline}[{}], {build}))", parts.join(", ")))
    }

    /// The step and the item for a type made of some number of one part.
    pub(in crate::plan) fn repeated(&self, ty: &Type) -> Option<(&'static str, Type)> {
        if let Type::Array(item, _) = ty.peeled() {
            return Some(("array", (**item).clone()));
        }
        let path = ty.path()?;
        let parts: Vec<Type> = path.types().cloned().collect();
        let first = parts.first()?.clone();
        Some(match (&*path.id.path, path.id.name()) {
            (OPTION, _) => ("option", first),
            (VEC, _) => ("list", first),
            ("std::vec::IntoIter", _) => ("iterator", first),
            ("rt::Items", _) => ("items", first),
            ("rt::Reply", _) => ("ready", first),
            (_, "HashMap" | "BTreeMap") if path.id.origin == Origin::Std => {
                ("collection", Type::Tuple(parts.get(..2)?.to_vec()))
            }
            (_, "HashSet" | "BTreeSet" | "VecDeque" | "LinkedList" | "BinaryHeap")
                if path.id.origin == Origin::Std =>
            {
                ("collection", first)
            }
            _ => return None,
        })
    }

    pub(in crate::plan) fn wrapper_way(&self, ty: &Type, scope: &Scope) -> Option<Way> {
        let speller = self.speller();
        let is_sized = |it: &Type| self.is_sized(it, &scope.predicates);
        let named = |names: &[&str], parts: &[&Type]| {
            names.iter().zip(parts).map(|(name, ty)| ((*name).to_owned(), (*ty).clone())).collect()
        };
        let one = |part: &Type| named(&[""], &[part]);
        let take = |part: &Type| Some(format!("parts.take::<{}>()", speller.ty(part).ok()?));
        let (parts, value): (Vec<(String, Type)>, Code) = match ty.peeled() {
            Type::Tuple(parts) if !parts.is_empty() => (
                parts.iter().enumerate().map(|(at, it)| (at.to_string(), it.clone())).collect(),
                format!("({},)", vec!["parts.take()"; parts.len()].join(", ")),
            ),
            Type::Ref(_, Mutability::Shared, target) if target.is_primitive("str") => return None,
            Type::Ref(_, mutability, target) => {
                let owned = self.owned(
                    target,
                    &scope.predicates,
                    *mutability == Mutability::Shared || target.path().is_none(),
                );
                let inside = if owned == **target {
                    ""
                } else if *mutability == Mutability::Shared {
                    "&**"
                } else {
                    "&mut **"
                };
                (one(&owned), format!("{inside}parts.leak::<{}>()", speller.ty(&owned).ok()?))
            }
            Type::Pointer(Mutability::Shared, target) if is_sized(target) => {
                (Vec::new(), "std::ptr::null()".into())
            }
            Type::Pointer(Mutability::Mutable, target) if is_sized(target) => {
                (Vec::new(), "std::ptr::null_mut()".into())
            }
            _ => {
                let (path, arguments) = ty.in_std()?;
                let first = *arguments.first()?;
                if let (BOX | RC | ARC | COW, Some(owned)) = (path, first.owned_in_std()) {
                    let value = if path == COW {
                        format!("{COW}::Owned({})", take(&owned)?)
                    } else {
                        format!("{}.into()", take(&owned)?)
                    };
                    (one(&owned), value)
                } else if !is_sized(first) {
                    return None;
                } else if let Some((_, wrap)) = WRAPPERS.iter().find(|(it, _)| *it == path) {
                    (one(first), format!("{wrap}(parts.take())"))
                } else if let Some((_, lock, enter)) = GUARDS.iter().find(|(it, ..)| *it == path) {
                    let lock = std_type(lock, [first.clone()]);
                    (
                        one(&lock),
                        format!(
                            "{}::{}",
                            speller.item(&lock.path()?.id).ok()?,
                            enter.replacen('(', "(parts.leak()", 1)
                        ),
                    )
                } else if let Some((_, value)) = BARE.iter().find(|(it, _)| *it == path) {
                    (Vec::new(), (*value).into())
                } else {
                    match path {
                        COW => (
                            one(first),
                            format!("{COW}::Borrowed(parts.leak::<{}>())", speller.ty(first).ok()?),
                        ),
                        PIN => (
                            one(first.inside(BOX).filter(|it| is_sized(it))?),
                            "Box::pin(parts.take())".into(),
                        ),
                        "std::ops::Range" => (
                            named(&["start", "end"], &[first, first]),
                            "parts.take()..parts.take()".into(),
                        ),
                        "std::ops::RangeInclusive" => (
                            named(&["start", "end"], &[first, first]),
                            "parts.take()..=parts.take()".into(),
                        ),
                        "std::ops::ControlFlow" => (
                            one(arguments.get(1).copied().unwrap_or(&unit())),
                            "std::ops::ControlFlow::Continue(parts.take())".into(),
                        ),
                        _ => return None,
                    }
                }
            }
        };
        Some(Way {
            label: "its structure".into(),
            parts,
            build: format!("rt::value::<{}>({value})", speller.ty(ty).ok()?),
        })
    }
}
