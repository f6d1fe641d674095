//! Which types are covariant, so that the compiler can be asked to confirm it.
//!
//! A covariant type takes no borrow in. rustdoc may have shown another definition than a test build
//! has, so generated code checks each type that is taken to be covariant.

use super::intake::{DEEPEST, is_marked, mark, marked};
use crate::model::{
    Bound, Definition, DefinitionKind, ItemId, Lifetime, Mutability, Origin, Path, Substitution,
    Type,
};
use crate::plan::{COW, PlanWorld, traits};

/// The types of std that are covariant in all their parameters.
const COVARIANT: &str = "Option Result Poll Box Pin Vec VecDeque LinkedList BinaryHeap BTreeMap \
    BTreeSet HashMap HashSet Rc Arc Weak PhantomData Bound ControlFlow Reverse Chars CharIndices \
    Components Arguments IoSlice IoSliceMut BorrowedFd Location";
/// Those whose names other types of std have too.
const COVARIANT_PATHS: [&str; 4] =
    ["std::slice::Iter", "std::vec::IntoIter", "std::cell::Ref", "std::ops::Range"];
/// A field whose type is spelled with only these words and with parameters is covariant.
const PLAIN_WORDS: &str = "str u8 u16 u32 u64 usize bool char String Option Vec Box PhantomData \
    std core alloc marker 'static";

/// Whether a value of the type can be used with a shorter lifetime in the place of this one.
pub(crate) fn is_covariant_in(world: &PlanWorld, ty: &Type, lifetime: &Lifetime) -> bool {
    is_covariant(world, &marked(ty, lifetime), &mut Vec::new())
}

pub(super) fn is_wholly_covariant(world: &PlanWorld, ty: &Type) -> bool {
    is_covariant(world, &ty.with_lifetimes(&mut |_| mark()), &mut Vec::new())
}

/// The outermost types and aliases of the user's in `ty` that borrow and seem to be covariant.
pub(crate) fn covariant_parts(world: &PlanWorld, ty: &Type) -> Vec<Type> {
    let mut parts = Vec::new();
    ty.replacing(&mut |part| {
        let (Type::Named(path) | Type::Alias(path, _)) = part else { return None };
        let whole = part.with_lifetimes(&mut |_| mark());
        let is_checked = path.id.origin != Origin::Std
            && is_marked(&whole)
            && !part.has_impl_trait()
            && world.can_name(part)
            && is_covariant(world, &whole, &mut Vec::new());
        is_checked.then(|| {
            parts.push(part.clone());
            part.clone()
        })
    });
    parts
}

/// Whether a field that rustdoc did not show may hold a borrow in a way that is not covariant.
pub(super) fn has_unknown_field(world: &PlanWorld, id: &ItemId, definition: &Definition) -> bool {
    let is_parameter = |word: &String| definition.generics.params.iter().any(|it| it.name == *word);
    let is_plain = |word: &String| PLAIN_WORDS.split(' ').any(|plain| plain == word);
    world.unseen_fields(id).iter().any(|field| {
        field.words.iter().any(|word| is_parameter(word) || word == "Self")
            && !field.words.iter().all(|word| is_parameter(word) || is_plain(word))
    })
}

/// `open` has the definitions that are being looked at, each of which counts as covariant meanwhile.
fn is_covariant(world: &PlanWorld, ty: &Type, open: &mut Vec<Path>) -> bool {
    match ty.peeled() {
        _ if !is_marked(ty) => true,
        Type::Tuple(parts) => parts.iter().all(|part| is_covariant(world, part, open)),
        Type::Slice(inner)
        | Type::Array(inner, _)
        | Type::Ref(_, Mutability::Shared, inner)
        | Type::Pointer(Mutability::Shared, inner) => is_covariant(world, inner, open),
        Type::Ref(_, Mutability::Mutable, target) => {
            !is_marked(target) && !has_default_bound(target)
        }
        Type::Dyn(bounds) => traits(bounds).all(|of| !is_marked(&of.as_type())),
        Type::Named(path) => {
            !(path.has_lifetime_argument() && path.types().any(has_default_bound))
                && is_named_covariant(world, &world.undoubled(path), open)
        }
        _ => false,
    }
}

/// A `dyn Trait` with no lifetime written may have that of the type around it.
fn has_default_bound(ty: &Type) -> bool {
    let is_lifetime = |bound: &Bound| matches!(bound, Bound::Outlives(_));
    matches!(ty.peeled(), Type::Dyn(bounds) if !bounds.iter().any(is_lifetime))
}

fn is_named_covariant(world: &PlanWorld, path: &Path, open: &mut Vec<Path>) -> bool {
    if path.is(COW) {
        return !path.types().any(is_marked);
    }
    if path.id.origin == Origin::Std {
        let is_listed = COVARIANT.split(' ').any(|name| name == path.id.name())
            || COVARIANT_PATHS.iter().any(|listed| path.is(listed));
        return is_listed && path.types().all(|inner| is_covariant(world, inner, open));
    }
    if open.contains(path) {
        return true;
    }
    let Some(definition) = world.definition(&path.id).filter(|_| open.len() < DEEPEST) else {
        return false;
    };
    let mut arguments = Substitution::new(&definition.generics, &path.args);
    // The check names the type at other lifetimes, at which such a bound may not hold.
    let mut bounds = definition.generics.predicates.iter().filter(|it| it.asks_for_trait());
    if bounds.any(|predicate| is_marked(&predicate.fold(&mut arguments).as_type()))
        || matches!(definition.kind, DefinitionKind::Union)
        || has_unknown_field(world, &path.id, &definition)
    {
        return false;
    }
    open.push(path.clone());
    let mut fields = definition.variants().iter().flat_map(|variant| &variant.fields);
    let are_covariant =
        fields.all(|field| is_covariant(world, &field.ty.fold(&mut arguments), open));
    open.pop();
    are_covariant
}
