//! Writes the trait that a double is the fake of.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::holders::{fields, holder};
use super::swapping::{Swapper, borrows_by_type, double_of};
use super::traits::{faked_traits, given_traits};
use super::{Double, DoubleMember, Holder, Others, Refusal, Source, Unfaked, require};
use crate::model::{
    AssocConst, Block, Bound, FakeId, GenericArg, Generics, Lifetime, Method, Original, Path,
    Predicate, Rename, Substitution, Trait, Type,
};
use crate::plan::outlines::{Outlines, argument, rename_params};
use crate::plan::{Part, Taken, bound, filled};

/// Makes each selected struct and module a trait. This must come before any outline is asked for.
pub(crate) fn declare_all(outlines: &Outlines) {
    for original in outlines.selection.doubles.values() {
        outlines.add_double(declare(outlines, original));
    }
}

/// Declares the trait that stands for `original`, and returns the rest of its double.
fn declare(outlines: &Outlines, original: &Rc<Original>) -> Double {
    let Outlines { world, selection, .. } = *outlines;
    let args = original.generics.params.iter().map(argument).collect();
    let real = Path { id: original.id.clone(), args, bindings: Vec::new() }.as_type();
    let holder = holder(outlines, original);
    let mut writer = Writer {
        outlines,
        original,
        real,
        unfaked: Vec::new(),
        swapped_in_traits: BTreeSet::new(),
    };
    let (mut methods, mut sources, mut consts) = (Vec::new(), Vec::new(), Vec::new());
    for (index, block) in original.blocks.iter().enumerate() {
        for (at, method) in block.methods.iter().enumerate() {
            let member = DoubleMember::Method { block: index, at };
            let others = Others::of(method);
            let written = require(
                !stays_const(outlines, original, block, method),
                "a constant calls it, so it stays a `const fn`",
            )
            .and_then(|()| writer.method(block, method, &others));
            if let Some((method, fixed)) = writer.admit(member, &method.name, written) {
                methods.push(method);
                sources.push(Source { member, fixed, others });
            }
        }
        for declared in &block.consts {
            let written = writer.constant(block, declared, holder != Holder::InPlace);
            consts.extend(writer.admit(DoubleMember::Constant, &declared.name, written));
        }
    }
    let is_plain = selection.fallbacks.is_plain(&Part::Fake(world.display(&original.id)));
    let supertraits = if is_plain { Vec::new() } else { faked_traits(&mut writer) };
    world.declare_as_trait(Trait {
        id: original.id.clone(),
        location: original.location.clone(),
        is_unsafe: false,
        is_dyn_compatible: false,
        generics: original.generics.clone(),
        supertraits: supertraits.into_iter().map(bound).collect(),
        methods,
        types: Vec::new(),
        consts: Vec::new(),
        hidden: Vec::new(),
    });
    let Writer { real, unfaked, swapped_in_traits, .. } = writer;
    let (real, given) =
        (original.is_struct.then_some(real), given_traits(outlines, original, holder));
    let aliases = original.aliases.iter().filter_map(|it| alias(outlines, it)).collect();
    let captures_all = world.captures_more_than_the_fakes(original.id.origin);
    let is_plain_struct = original.is_struct && original.generics.params.is_empty() && !is_plain;
    let is_target = |ty: &&Type| {
        is_plain_struct
            && world.can_name(ty)
            && ty.lifetimes().is_empty()
            && double_of(outlines, ty).is_none()
    };
    let is_ordered = original.impls.iter().any(|written| {
        written.of.is("std::cmp::PartialOrd")
            && written.cfgs.is_empty()
            && written
                .of
                .types()
                .all(|other| *other == Type::Implementor || *other == written.self_type)
    });
    Double {
        fields: fields(outlines, original).filter(|_| holder == Holder::WithFields),
        converts_into: original.converts_into.iter().filter(is_target).cloned().collect(),
        compares_with_real: is_plain_struct && is_ordered,
        swapped_in_traits,
        real,
        holder,
        captures_all,
        aliases,
        consts,
        given,
        sources,
        unfaked,
        original: original.clone(),
    }
}

/// A `const fn` cannot ask whether it is faked. So it is faked unless a constant needs it.
pub(super) fn stays_const(
    outlines: &Outlines,
    original: &Original,
    block: &Block,
    method: &Method,
) -> bool {
    method.receiver.is_none()
        && block.const_functions.contains(&method.name)
        && outlines.world.is_called_in_constant(&original.id, &method.name)
        && holder(outlines, original) == Holder::InPlace
}

/// The alias with the double as its target, if the fakes can write that.
fn alias(outlines: &Outlines, written: &Rename) -> Option<Rename> {
    outlines.world.check(&written.target).ok()?;
    let target = double_of(outlines, &written.target).filter(|it| !borrows_by_type(it))?;
    Some(Rename { target, ..written.clone() })
}

pub(super) struct Writer<'a> {
    pub outlines: &'a Outlines<'a>,
    pub original: &'a Original,
    /// The struct at its own parameters.
    pub real: Type,
    pub unfaked: Vec<Unfaked>,
    pub swapped_in_traits: BTreeSet<FakeId>,
}

/// An impl of the struct, in the struct's own words.
pub(super) struct Renaming {
    /// From the impl's parameters to the struct's, and from its `Self` to the real type.
    pub names: Substitution,
    /// The struct's parameters that the impl fixes.
    pub fixed: Substitution,
}

impl Writer<'_> {
    /// Notes a member that could not be written, or whose double the compiler has refused.
    pub fn admit<T>(
        &mut self,
        member: DoubleMember,
        name: &str,
        it: Result<T, Refusal>,
    ) -> Option<T> {
        let part = Part::member(&self.outlines.world.display(&self.original.id), name);
        let is_refused = self.outlines.selection.fallbacks.parts.contains_key(&part);
        let it = require(!is_refused, "its double does not compile").and(it);
        let unfaked = |why| Unfaked { member, name: name.into(), why, is_passed_on: false };
        it.map_err(|why| self.unfaked.push(unfaked(why))).ok()
    }

    pub fn renaming(&self, of: &Generics, self_type: Option<&Type>) -> Result<Renaming, Refusal> {
        let (mut names, mut fixed) = (Substitution::default(), Substitution::default());
        let args =
            self_type.and_then(Type::path).map(|it| filled(&self.original.generics, &it.args));
        let mut open: Vec<_> = of.params.iter().map(|it| &it.name).collect();
        let mut claim = |name: &String| {
            open.iter().position(|it| *it == name).map(|at| open.remove(at)).is_some()
        };
        for (own, given) in self.original.generics.params.iter().zip(args.unwrap_or_default()) {
            let own = own.name.clone();
            match given {
                GenericArg::Lifetime(Lifetime::Elided) => {}
                GenericArg::Lifetime(Lifetime::Named(name)) if claim(&name) => {
                    names.lifetimes.insert(name, Lifetime::Named(own));
                }
                GenericArg::Lifetime(Lifetime::Static) => {
                    fixed.lifetimes.insert(own, Lifetime::Static);
                }
                GenericArg::Type(Type::Param(name)) if claim(&name) => {
                    names.types.insert(name, Type::Param(own));
                }
                GenericArg::Const(name) if claim(&name) => _ = names.consts.insert(name, own),
                GenericArg::Const(value) if of.params.iter().all(|it| it.name != value) => {
                    fixed.consts.insert(own, value);
                }
                GenericArg::Type(ty) if ty.is_concrete() => {
                    self.outlines.world.check(&ty)?;
                    fixed.types.insert(own, ty);
                }
                _ => return Err("its impl is for a pattern of type arguments".into()),
            }
        }
        require(open.is_empty(), "its impl has parameters that the struct lacks")?;
        names.self_type = Some(self.real.fold(&mut fixed));
        Ok(Renaming { names, fixed })
    }

    fn method(
        &self,
        block: &Block,
        written: &Method,
        others: &Others,
    ) -> Result<(Method, Substitution), Refusal> {
        let Renaming { mut names, mut fixed } =
            self.renaming(&block.generics, block.self_type.as_ref())?;
        // Only the impl, which declares a parameter, may say `?Sized` of it.
        let further = block.generics.fold(&mut names).predicates.into_iter().map(|mut it| {
            if let Predicate::Type { bounds, .. } = &mut it {
                bounds.retain(|it| *it != Bound::MaybeSized);
            }
            it
        });
        let further = further.filter(|it| !self.original.generics.predicates.contains(it));
        // In `impl<K> Shelf<K>`, a method may call a parameter of its own by the struct's `T`.
        let mut taken = Taken::of(self.original.generics.params.iter().map(|it| &it.name));
        let mut method = written.clone();
        rename_params(&mut method.generics, &mut names, &mut taken);
        let mut method = method.fold(&mut names);
        method.generics.predicates.extend(further);
        let (outlines, real) = (self.outlines, &self.real.fold(&mut fixed));
        Ok((Swapper { outlines, real, others }.method(method), fixed))
    }

    fn constant(
        &self,
        block: &Block,
        declared: &AssocConst,
        is_in_pointer: bool,
    ) -> Result<AssocConst, Refusal> {
        let Renaming { mut names, fixed } =
            self.renaming(&block.generics, block.self_type.as_ref())?;
        require(fixed.is_empty(), "it is for some type arguments only")?;
        let ty = declared.ty.fold(&mut names);
        self.outlines.world.check(&ty)?;
        if ty.expanded() != self.real {
            return Ok(AssocConst { ty: ty.with_static_lifetimes(), ..declared.clone() });
        }
        require(!is_in_pointer, "the double keeps its real value in a pointer")?;
        Ok(AssocConst { ty: Type::Implementor, ..declared.clone() })
    }
}
