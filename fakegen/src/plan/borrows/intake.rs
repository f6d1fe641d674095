//! Whether the holder of a value can put a borrow in it, where someone else will find it.
//!
//! This is variance, made exact where that matters: `Box<dyn Iterator<Item = &'a str>>` is
//! invariant, yet takes no borrow in. What cannot be seen is taken to.

use crate::model::{
    BindingKind, Bound, DefinitionKind, Lifetime, Mutability, Origin, Path, Substitution, Type,
    World,
};
use crate::plan::{bound, traits};

/// How a value is held.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hold {
    /// Nobody else will see it, or anything that it has a `&mut` to. So it is with a result.
    Alone,
    /// Nobody else will see it, but what it refers to is someone's. So it is with an argument.
    Moved,
    /// Someone else has it too, so it can be changed only through a cell.
    Shared,
    /// The holder can change it, and someone else will see that.
    Mutable,
}

/// The types of std that can be changed through a shared reference.
const CELLS: [&str; 9] = [
    "Cell",
    "RefCell",
    "UnsafeCell",
    "OnceCell",
    "LazyCell",
    "Mutex",
    "RwLock",
    "OnceLock",
    "LazyLock",
];
/// How the names end of those that write to a place which someone else has.
const WRITERS: [&str; 7] =
    ["Mut", "MutexGuard", "WriteGuard", "Sender", "Entry", "Splice", "AtomicPtr"];
/// Those that point to what they may not own alone, beside each that has a lifetime.
const POINTERS: [&str; 5] = ["Rc", "Arc", "Weak", "NonNull", "PhantomData"];
/// How many definitions may be open at once, which ends a type that holds a larger self.
const DEEPEST: usize = 24;

/// Whether a value of `ty`, held so, takes in borrows of this lifetime.
pub(crate) fn takes(world: &World, ty: &Type, lifetime: &Lifetime, hold: Hold) -> bool {
    let marked =
        ty.with_lifetimes(&mut |it| if it == lifetime { mark() } else { Lifetime::Static });
    Search { world, seen: Vec::new(), depth: 0 }.ty(&marked, hold)
}

/// Whether it takes in borrows of any of its lifetimes.
pub(crate) fn takes_any(world: &World, ty: &Type, hold: Hold) -> bool {
    Search { world, seen: Vec::new(), depth: 0 }.ty(&ty.with_lifetimes(&mut |_| mark()), hold)
}

/// With a name of its own for each elided lifetime, as those of an argument are all different.
pub(crate) fn each_lifetime_named(ty: &Type, but: Option<&Lifetime>) -> Type {
    let mut count = 0;
    ty.with_lifetimes(&mut |it| {
        count += 1;
        let is_new = *it == Lifetime::Elided && Some(it) != but;
        if is_new { Lifetime::Named(format!("'__{count}")) } else { it.clone() }
    })
}

/// The lifetime that is asked about, under a name that no definition has.
fn mark() -> Lifetime {
    Lifetime::Named("'__marked".into())
}

fn is_marked(ty: &Type) -> bool {
    ty.lifetimes().contains(&mark())
}

struct Search<'a> {
    world: &'a World<'a>,
    /// Each has been answered with no, or is being looked at.
    seen: Vec<(Path, Hold)>,
    depth: usize,
}

impl Search<'_> {
    fn ty(&mut self, ty: &Type, hold: Hold) -> bool {
        match ty.peeled() {
            _ if !is_marked(ty) => false,
            // An object cannot be overwritten, as it has no size.
            Type::Dyn(bounds) => self.object(bounds),
            _ if hold == Hold::Mutable => true,
            Type::Tuple(parts) => parts.iter().any(|it| self.ty(it, hold)),
            Type::Slice(item) | Type::Array(item, _) => self.ty(item, hold),
            Type::Ref(_, Mutability::Mutable, target) if hold == Hold::Moved => {
                self.ty(target, Hold::Mutable)
            }
            Type::Ref(_, Mutability::Mutable, target) => self.ty(target, hold),
            Type::Pointer(Mutability::Mutable, target) => self.ty(target, Hold::Mutable),
            Type::Ref(_, _, target) | Type::Pointer(_, target) => self.ty(target, Hold::Shared),
            Type::Function(it) => {
                it.inputs.iter().any(is_marked) || self.ty(&it.output, Hold::Moved)
            }
            // By now, this stands only for the iterator of a list.
            Type::Impl(own) => traits(own).any(|it| self.named(it, hold)),
            Type::Named(path) => self.named(path, hold),
            _ => true,
        }
    }

    fn named(&mut self, path: &Path, hold: Hold) -> bool {
        let path = &self.world.undoubled(path);
        if path.id.origin == Origin::Std || path.id.is_generated() {
            let (name, has_lifetime) = (path.id.name(), path.types().count() < path.args.len());
            let inner = match hold {
                _ if name == "Scope" => return true,
                _ if WRITERS.iter().any(|it| name.ends_with(it)) => Hold::Mutable,
                Hold::Shared if CELLS.contains(&name) => Hold::Mutable,
                _ if has_lifetime || POINTERS.contains(&name) => Hold::Shared,
                _ => hold,
            };
            return path.types().any(|it| self.ty(it, inner));
        }
        self.inside(path, hold, |this| {
            let Some(definition) = this.world.definition(&path.id) else { return true };
            let mut arguments = Substitution::new(&definition.generics, &path.args);
            let mut fields = definition.variants().iter().flat_map(|it| &it.fields);
            matches!(definition.kind, DefinitionKind::Union)
                || fields.any(|it| this.ty(&it.ty.fold(&mut arguments), hold))
        })
    }

    /// An object's code was written for the lifetime that it was made with, so it can keep any
    /// borrow that one of its methods is given.
    fn object(&mut self, bounds: &[Bound]) -> bool {
        traits(bounds).filter(|it| is_marked(&it.as_type())).any(|path| {
            if path.is_callable() {
                let output = path.binding("Output");
                return path.types().any(is_marked)
                    || output.is_some_and(|it| self.ty(it, Hold::Moved));
            }
            self.inside(path, Hold::Shared, |this| {
                let all = this.world.with_supertraits(&[bound(path.clone())]);
                all.iter().any(|of| this.methods_take(of, path))
            })
        })
    }

    fn methods_take(&mut self, of: &Path, object: &Path) -> bool {
        let Ok(declared) = self.world.trait_(&of.id) else { return true };
        let bound_in = |path: &Path, name: &str| {
            path.bindings.iter().find(|it| it.name == name).and_then(|it| match &it.kind {
                BindingKind::Equals(ty) => Some(ty.clone()),
                BindingKind::Bounded(_) => None,
            })
        };
        let mut arguments = Substitution::new(&declared.generics, &of.args);
        let mut filled = |ty: &Type| {
            ty.fold(&mut arguments).replacing(&mut |it| {
                let name = &it.on_self()?.name;
                bound_in(object, name).or_else(|| bound_in(of, name))
            })
        };
        declared.methods.iter().any(|method| {
            method.params.iter().any(|it| is_marked(&filled(&it.ty)))
                || method.receiver.as_ref().is_some_and(|it| is_marked(&filled(it)))
                || self.ty(&filled(&method.output), Hold::Moved)
        })
    }

    fn inside(&mut self, path: &Path, hold: Hold, look: impl FnOnce(&mut Self) -> bool) -> bool {
        if self.seen.iter().any(|(seen, how)| seen == path && *how == hold) {
            return false;
        }
        self.seen.push((path.clone(), hold));
        self.depth += 1;
        let takes = self.depth > DEEPEST || look(self);
        self.depth -= 1;
        takes
    }
}
