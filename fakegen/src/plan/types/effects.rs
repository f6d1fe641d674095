//! Whether dropping a value does something that keeping it would delay.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Impl, ItemId, Origin, Path, Type, Variant};
use crate::plan::{DISPLAY, ERROR, PlanWorld, Selection, bound, traits};

/// How the names of channel ends, guards and handles end. This is all there is to go by in std,
/// and in a crate that is reached only through another's private fields. The runtime has the same
/// list, for type arguments, and a test holds the two together.
const ENDINGS: [&str; 20] = [
    "Sender",
    "Receiver",
    "Guard",
    "Permit",
    "File",
    "Socket",
    "Stream",
    "Listener",
    "Datagram",
    "Fd",
    "Handle",
    "Writer",
    "Reader",
    "Child",
    "ChildStdin",
    "ChildStdout",
    "ChildStderr",
    "ReadDir",
    "Waker",
    "Runtime",
];

fn sounds_effectful(id: &ItemId) -> bool {
    let is_borrow = matches!(id.std_path(), Some("std::cell::Ref" | "std::cell::RefMut"));
    let is_lock =
        id.std_path().is_some_and(|it| it.starts_with("std::io::Std") && it.ends_with("Lock"));
    let is_lent = id.std_path().is_some() && id.name() == "BorrowedFd";
    is_borrow || is_lock || (!is_lent && has_ending(id.name()))
}

fn has_ending(name: &str) -> bool {
    ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// Whether a `Drop` impl or a field that the tests have, and that rustdoc did not show, may give the
/// type's drop an effect.
fn has_unseen_effect(world: &PlanWorld, id: &ItemId) -> bool {
    let drop = ItemId::std("std::ops::Drop");
    let has_unseen_drop = |id: &ItemId| {
        id.origin == Origin::Subject
            && world.unseen_impls(id, &drop).iter().any(|it| it.is_in_tests)
    };
    let has_effect = |name: &String| {
        let is_named = |it: &Impl| it.self_type.path().is_some_and(|ty| ty.id.name() == name);
        has_ending(name)
            || world.impls_of(&drop).iter().any(is_named)
            || has_unseen_drop(&ItemId { path: name.as_str().into(), origin: id.origin })
    };
    let mut fields = world.unseen_fields(id).into_iter().filter(|field| field.is_in_tests);
    has_unseen_drop(id) || fields.any(|field| field.words.iter().any(has_effect))
}

pub(crate) struct Effects<'a> {
    pub world: &'a PlanWorld<'a>,
    pub selection: &'a Selection,
    /// The answer for each struct and enum so far.
    pub known: BTreeMap<ItemId, bool>,
    /// The types that the current search has been through, and whose "no" rests on one that is still
    /// open. Each is searched once, or a cycle of many types would take exponential time.
    pub unsettled: BTreeSet<ItemId>,
}

impl Effects<'_> {
    pub(crate) fn drop_has_effect(&mut self, ty: &Type) -> bool {
        self.has_effect(ty, Origin::Subject, &mut Vec::new())
    }

    fn has_effect(&mut self, ty: &Type, seen_from: Origin, open: &mut Vec<ItemId>) -> bool {
        match ty.peeled() {
            Type::Tuple(parts) => parts.iter().any(|it| self.has_effect(it, seen_from, open)),
            Type::Slice(item) | Type::Array(item, _) => self.has_effect(item, seen_from, open),
            // Keeping the argument would keep a copy of what it points to.
            Type::Ref(_, _, target) => open.is_empty() && self.has_effect(target, seen_from, open),
            Type::Dyn(bounds) => traits(bounds)
                .filter(|it| !it.is_auto())
                .any(|it| self.object_has_effect(it, seen_from, open)),
            Type::Named(path) if path.id.is_generated() || self.selection.is_token(ty) => false,
            Type::Named(path) if ["PhantomData", "Weak", "NonNull"].contains(&path.id.name()) => {
                false
            }
            Type::Named(path) => {
                self.item_has_effect(&path.id, seen_from, open)
                    || path.types().any(|it| self.has_effect(it, seen_from, open))
            }
            _ => false,
        }
    }

    /// Closures, futures, streams and the like can own anything, and have nothing to compare.
    fn object_has_effect(
        &mut self,
        path: &Path,
        seen_from: Origin,
        open: &mut Vec<ItemId>,
    ) -> bool {
        let is_active = |it: &Path| {
            it.is_closure()
                || [
                    "Future",
                    "Iterator",
                    "Stream",
                    "Sink",
                    "Read",
                    "Write",
                    "AsyncRead",
                    "AsyncWrite",
                ]
                .contains(&it.id.name())
        };
        if is_active(path) || path.id.origin != Origin::Subject {
            return is_active(path);
        }
        let impls = self.world.impls_of(&path.id);
        let implementors = impls.iter().filter_map(|it| it.self_type.path());
        self.world.with_supertraits(&[bound(path.clone())]).iter().any(is_active)
            || implementors
                .filter(|it| it.id.origin == Origin::Subject)
                .any(|it| self.item_has_effect(&it.id, seen_from, open))
    }

    fn item_has_effect(&mut self, id: &ItemId, seen_from: Origin, open: &mut Vec<ItemId>) -> bool {
        if id.origin == Origin::Std || ![Origin::Subject, id.origin].contains(&seen_from) {
            return sounds_effectful(id);
        }
        if let Some(known) = self.known.get(id) {
            return *known;
        }
        if open.contains(id) || self.unsettled.contains(id) {
            return false;
        }
        let Some(definition) = self.world.definition(id) else { return sounds_effectful(id) };
        let impls = self.world.impls_for(id);
        let has = |of: &str| impls.iter().any(|it| it.of.is(of));
        // Another crate's `Drop` on a value or an error only frees memory, as that of `Bytes` does.
        let is_value = has("std::cmp::PartialEq")
            || has(ERROR)
            || (has(DISPLAY) && id.name().ends_with("Error"));
        let variants = definition.variants();
        open.push(id.clone());
        let has_effect = (id.origin == Origin::Subject || !is_value || sounds_effectful(id))
            && (has("std::ops::Drop")
                || has_unseen_effect(self.world, id)
                || variants
                    .iter()
                    .flat_map(|it| &it.fields)
                    .any(|it| self.has_effect(&it.ty, id.origin, open)));
        open.pop();
        // Inside a cycle, a "no" may rest on a type that is still open.
        if has_effect || open.is_empty() || !self.is_recursive(variants, open) {
            self.known.insert(id.clone(), has_effect);
        } else {
            self.unsettled.insert(id.clone());
        }
        if open.is_empty() {
            // The search is over. If it found no effect, none of the types that it passed has one.
            let passed = std::mem::take(&mut self.unsettled).into_iter().filter(|_| !has_effect);
            self.known.extend(passed.map(|id| (id, false)));
        }
        has_effect
    }

    /// Whether the answer for these fields may have passed over a type that is still open.
    fn is_recursive(&self, variants: &[Variant], open: &[ItemId]) -> bool {
        let is_unsettled = |id: &ItemId| {
            (open.contains(id) || self.unsettled.contains(id)) && id.origin == Origin::Subject
        };
        variants
            .iter()
            .flat_map(|it| &it.fields)
            .any(|field| field.ty.any(&mut |it| it.path().is_some_and(|it| is_unsettled(&it.id))))
    }
}
