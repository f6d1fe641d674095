//! Whether the holder of a value can put a borrow in it, where someone else will find it.
//!
//! This is variance, made exact where that matters: `Box<dyn Iterator<Item = &'a str>>` is
//! invariant, yet takes no borrow in. A type is taken to unless all of it is known not to.

use super::variance::has_unknown_field;
use crate::model::{
    BindingKind, Bound, DefinitionKind, GenericArg, Lifetime, Mutability, Origin, Path, Predicate,
    Substitution, Type,
};
use crate::plan::{CLONE, COW, PlanWorld, bound, traits, unit};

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
/// The types of std that own their type arguments and add no way to change them. So do the adapters
/// of `std::iter`.
const OWNERS: &str = "Option Result Poll Box Pin Vec VecDeque LinkedList BinaryHeap BTreeMap BTreeSet \
    HashMap HashSet IntoIter IntoKeys IntoValues Bound Range RangeInclusive RangeFrom RangeTo \
    ControlFlow Reverse ManuallyDrop MaybeUninit AssertUnwindSafe PoisonError Ready Cursor BufReader \
    BufWriter Receiver JoinHandle";
/// Those that give only shared access to what someone else may have too.
const READERS: &str = "Rc Arc Weak NonNull PhantomData Cow Ref RwLockReadGuard Iter Keys Values \
    Chunks ChunksExact Windows Drain Split";
/// How many definitions may be open at once, which ends a type that holds a larger self.
pub(super) const DEEPEST: usize = 24;

/// Answers whether a type takes borrows in.
#[derive(Clone, Copy)]
pub(crate) struct Intake<'a> {
    pub world: &'a PlanWorld<'a>,
    /// False once the compiler has refused the checks of a plan. Every type of the user's then takes
    /// borrows in, whatever its fields seem to be.
    pub trusts_definitions: bool,
}

impl<'a> Intake<'a> {
    pub fn trusting(world: &'a PlanWorld<'a>) -> Self {
        Self { world, trusts_definitions: true }
    }

    /// Whether a value of `ty`, held so, takes in borrows of this lifetime.
    pub fn takes(self, ty: &Type, lifetime: &Lifetime, hold: Hold) -> bool {
        self.search(&marked(ty, lifetime), hold)
    }

    /// Whether it takes in borrows of any of its lifetimes.
    pub fn takes_any(self, ty: &Type, hold: Hold) -> bool {
        self.search(&ty.with_lifetimes(&mut |_| mark()), hold)
    }

    fn search(self, ty: &Type, hold: Hold) -> bool {
        let is_the_users = |part: &Type| {
            let (Type::Named(path) | Type::Alias(path, _)) = part else { return false };
            path.id.origin != Origin::Std && is_marked(&path.as_type())
        };
        let mut is_distrusted = false;
        if !self.trusts_definitions {
            ty.replacing(&mut |part| {
                is_distrusted |= is_the_users(part);
                None
            });
        }
        is_distrusted || Search { world: self.world, seen: Vec::new(), depth: 0 }.ty(ty, hold)
    }
}

/// With one lifetime marked, and each other one `'static`.
pub(super) fn marked(ty: &Type, lifetime: &Lifetime) -> Type {
    ty.with_lifetimes(&mut |it| if it == lifetime { mark() } else { Lifetime::Static })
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
pub(super) fn mark() -> Lifetime {
    Lifetime::Named("'__marked".into())
}

fn marked_reference() -> Type {
    Type::Ref(mark(), Mutability::Shared, unit().into())
}

pub(super) fn is_marked(ty: &Type) -> bool {
    ty.lifetimes().contains(&mark())
}

/// Whether the type says that a lifetime of an object's method outlives the marked one, as the result
/// `&'marked &'b str` does. An object that was made as `'static` could then keep what borrows for `'b`.
fn implies_bound(ty: &Type) -> bool {
    let is_outlived = match ty {
        Type::Ref(lifetime, ..) => *lifetime == mark(),
        Type::Named(path) => path.args.contains(&GenericArg::Lifetime(mark())),
        _ => false,
    };
    is_outlived && ty.lifetimes().iter().any(|lifetime| *lifetime != mark())
}

/// The same for a bound that is written out, as in `fn keep<'b: 'marked>(&self, text: &'b str)`.
fn lets_borrows_in(predicate: &Predicate, filled: &mut dyn FnMut(&Type) -> Type) -> bool {
    let mut bounds = match predicate {
        Predicate::Type { bounds, .. } => bounds.clone(),
        Predicate::Lifetime { outlives, .. } => {
            outlives.iter().cloned().map(Bound::Outlives).collect()
        }
    };
    // `&'marked str: From<&'b str>` says the same by way of a trait.
    let is_about_marked = predicate.asks_for_trait()
        && predicate.subject().is_some_and(|subject| is_marked(&filled(subject)));
    if predicate.subject() == Some(&Type::Implementor) {
        // `where Self: 'marked` lets the method put what the object borrows in a `'marked` place.
        bounds.retain(|it| matches!(it, Bound::Outlives(_)));
        return is_marked(&filled(&Type::Impl(bounds)));
    }
    is_about_marked || is_marked(&filled(&Type::Impl(bounds)))
}

struct Search<'a> {
    world: &'a PlanWorld<'a>,
    /// Each has been answered with no, or is being looked at.
    seen: Vec<(Path, Hold)>,
    depth: usize,
}

impl Search<'_> {
    fn ty(&mut self, ty: &Type, hold: Hold) -> bool {
        match ty.peeled() {
            _ if !is_marked(ty) => false,
            ty if implies_bound(ty) => true,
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
            let is_in = |list: &str| list.split(' ').any(|listed| listed == name);
            let is_adapter = path.id.path.starts_with("std::iter::");
            let is_owner = is_in(OWNERS) || is_adapter || path.id.is_generated();
            let inner = match hold {
                _ if name == "Scope" => return true,
                _ if is_adapter && self.items_take(path, hold) => return true,
                _ if path.is(COW) && path.types().any(|it| self.has_other_owned_form(it)) => {
                    return true;
                }
                // It stands for what unsafe code holds, such as the `&mut` of a mutable iterator.
                _ if name == "PhantomData" && path.types().any(|it| self.ty(it, Hold::Moved)) => {
                    return true;
                }
                // The last owner of an `Rc` can move its value out, as can whoever has a `Drain` or a
                // reference to a `Receiver`.
                _ if (hold == Hold::Moved || name == "Receiver")
                    && path.types().any(|it| self.ty(it, Hold::Moved)) =>
                {
                    return true;
                }
                Hold::Shared if CELLS.contains(&name) => Hold::Mutable,
                _ if is_in(READERS) || (is_owner && has_lifetime) => Hold::Shared,
                _ if is_owner || CELLS.contains(&name) => hold,
                // Any other may write to a place that someone else has, as a `Sender` does.
                _ => Hold::Mutable,
            };
            return path.types().any(|it| self.ty(it, inner));
        }
        self.inside(path, hold, |this| {
            let Some(definition) = this.world.definition(&path.id) else { return true };
            let mut arguments = Substitution::new(&definition.generics, &path.args);
            let mut fields = definition.variants().iter().flat_map(|it| &it.fields);
            matches!(definition.kind, DefinitionKind::Union)
                || has_unknown_field(this.world, &path.id, &definition)
                || fields.any(|field| {
                    let ty = this.world.spelt_out(&field.ty, &definition.generics.predicates);
                    this.ty(&ty.fold(&mut arguments), hold)
                })
        })
    }

    /// An adapter such as `Peekable` holds items, and the type of a user's iterator does not show those.
    fn items_take(&mut self, adapter: &Path, hold: Hold) -> bool {
        let world = self.world;
        adapter.as_type().any(&mut |part| {
            let Some(path) = part.path().filter(|it| it.id.origin != Origin::Std) else {
                return false;
            };
            let mut impls = world.impls_for(&path.id).to_vec();
            impls.extend(world.impls_for_references(&path.id));
            impls.retain(|it| it.of.id.path.starts_with("std::iter::"));
            impls.iter().flat_map(|it| it.types.values()).any(|item| {
                let item = item.with_lifetimes(&mut |_| mark()).replacing(&mut |it| {
                    (matches!(it, Type::Param(_)) && is_marked(part)).then(marked_reference)
                });
                // The item may be an adapter of this iterator again.
                let question =
                    Path { args: vec![GenericArg::Type(item.clone())], ..adapter.clone() };
                self.inside(&question, hold, |this| this.ty(&item, hold))
            })
        })
    }

    /// Whether `ty` borrows, and its `ToOwned::Owned` may be a type that shows nothing in `ty`.
    fn has_other_owned_form(&self, ty: &Type) -> bool {
        let is_clone = |id| self.world.impls_for(id).iter().any(|it| it.of.is(CLONE));
        match ty.peeled() {
            _ if !is_marked(ty) => false,
            Type::Named(path) => path.id.origin != Origin::Std && !is_clone(&path.id),
            other => matches!(other, Type::Dyn(_)),
        }
    }

    /// An object's code was written for the lifetime that it was made with, so it can keep any
    /// borrow that one of its methods is given.
    fn object(&mut self, bounds: &[Bound]) -> bool {
        traits(bounds).filter(|it| is_marked(&it.as_type())).any(|path| {
            self.inside(path, Hold::Shared, |this| {
                let mut family = vec![path.clone()];
                if !path.is_callable() {
                    family.extend(this.world.with_supertraits(&[bound(path.clone())]));
                }
                family.iter().any(|of| this.methods_take(of, &family))
            })
        })
    }

    /// `family` has the object's trait and its supertraits, any of which may bind an associated type.
    fn methods_take(&mut self, of: &Path, family: &[Path]) -> bool {
        if of.is_callable() {
            let output = of.binding("Output");
            return of.types().any(is_marked) || output.is_some_and(|it| self.ty(it, Hold::Moved));
        }
        let Ok(declared) = self.world.trait_(&of.id) else { return true };
        let bound_in = |path: &Path, name: &str| {
            path.bindings.iter().find(|it| it.name == name).and_then(|it| match &it.kind {
                BindingKind::Equals(ty) => Some(ty.clone()),
                BindingKind::Bounded(_) => None,
            })
        };
        let mut arguments = Substitution::new(&declared.generics, &of.args);
        let world = self.world;
        let mut filled = |ty: &Type| {
            let ty = world.spelt_out(ty, &declared.generics.predicates).fold(&mut arguments);
            ty.replacing(&mut |part| {
                let name = &part.on_self()?.name;
                let all = Vec::from_iter(family.iter().filter_map(|of| bound_in(of, name)));
                match all.iter().find(|ty| is_marked(ty)).or(all.first()) {
                    Some(ty) if !ty.mentions_self() => Some(ty.clone()),
                    // What is not known could be a cell with a borrow in it.
                    _ => Some(Type::Pointer(Mutability::Mutable, marked_reference().into())),
                }
            })
        };
        !declared.hidden.is_empty()
            || declared.methods.iter().any(|method| {
                method.params.iter().any(|it| is_marked(&filled(&it.ty)))
                    || method.generics.predicates.iter().any(|it| lets_borrows_in(it, &mut filled))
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
