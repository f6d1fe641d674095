//! Writes the trait that a double is the fake of.

use std::rc::Rc;

use super::{Double, LeftOut};
use crate::model::{
    AssocConst, Binding, BindingKind, Block, Bound, GenericArg, Generics, Impl, Method, Mutability,
    Origin, Original, ParamKind, Path, Substitution, Trait, Type, World,
};
use crate::plan::methods::{container, with_parts};
use crate::plan::outlines::{Key, Outlines, argument, filled, is_given};
use crate::plan::solve::bounds_on;
use crate::plan::{BOX, COPY, DEREF, FUTURE, PIN, Part, Skip, bound, self_as, traits};

/// The traits that the runtime's `double!` writes, beside `Deref` and `DerefMut`.
const GIVEN: [&str; 7] = ["Clone", "Debug", "Default", "Display", "Eq", "Hash", "PartialEq"];

/// Has the original answer as a trait from now on, and gives the rest of its double.
pub(crate) fn declare(outlines: &Outlines, original: &Rc<Original>) -> Double {
    let Outlines { world, selection, .. } = *outlines;
    let args = original.generics.params.iter().map(argument).collect();
    let real = Path { id: original.id.clone(), args, bindings: Vec::new() }.as_type();
    let mut writer = Writer { outlines, original, real, left_out: Vec::new() };
    let (mut methods, mut consts) = (Vec::new(), Vec::new());
    for block in &original.blocks {
        for method in &block.methods {
            let written = writer.method(block, method);
            methods.extend(writer.admit(&method.name, written));
        }
        for declared in &block.consts {
            let written = writer.constant(block, declared);
            consts.extend(writer.admit(&declared.name, written));
        }
    }
    let is_plain = selection.retreats.is_plain(&Part::Fake(world.display(&original.id)));
    let supertraits = if is_plain { Vec::new() } else { writer.traits() };
    let has = |name: &str| {
        let is_it = |it: &&Impl| it.of.id.origin == Origin::Std && it.of.id.name() == name;
        let is_own = |it: &Type| {
            *it == Type::Implementor || it.path().is_some_and(|it| it.id == original.id)
        };
        original.impls.iter().filter(is_it).any(|it| it.of.types().all(is_own))
    };
    let derefs = supertraits.iter().any(|it| it.is(DEREF));
    let derefs_mutably = derefs || supertraits.iter().any(|it| follows(world, it, "DerefMut"));
    let derefs = derefs || supertraits.iter().any(|it| follows(world, it, "Deref"));
    let given = GIVEN.iter().map(|name| (*name, has(name)));
    let given = given.chain([("Deref", derefs), ("DerefMut", derefs || derefs_mutably)]).collect();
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
    let Writer { real, left_out, .. } = writer;
    Double {
        real: original.is_struct.then_some(real),
        consts,
        given,
        left_out,
        original: original.clone(),
    }
}

/// Whether a blanket impl gives the trait to pointers, so that no pointer can have its own impl.
fn follows(world: &World, of: &Path, pointer: &str) -> bool {
    world.impls_of(&of.id).iter().filter(|it| matches!(it.self_type, Type::Param(_))).any(|it| {
        let bounds = bounds_on(&it.self_type, &it.generics.predicates);
        traits(&bounds).any(|it| it.id.origin == Origin::Std && it.id.name() == pointer)
    })
}

struct Writer<'a> {
    outlines: &'a Outlines<'a>,
    original: &'a Original,
    real: Type,
    left_out: Vec<LeftOut>,
}

impl Writer<'_> {
    fn world(&self) -> &World<'_> {
        self.outlines.world
    }

    fn admit<T>(&mut self, name: &str, written: Result<T, String>) -> Option<T> {
        let part = Part::member(&self.world().display(&self.original.id), name);
        let is_refused = self.outlines.selection.retreats.0.contains_key(&part);
        let written = if is_refused { Err("its double does not compile".into()) } else { written };
        written.map_err(|reason| self.left_out.push(LeftOut { name: name.into(), reason })).ok()
    }

    /// From the parameters of an impl to the struct's own, and its `Self` to the real type.
    fn renaming(
        &self,
        generics: &Generics,
        self_type: Option<&Type>,
    ) -> Result<Substitution, String> {
        let mut renaming = self_as(&self.real);
        let Some(path) = self_type.and_then(Type::path) else { return Ok(renaming) };
        let is_new = |name: &String, known: &Substitution| {
            generics.params.iter().any(|it| it.name == *name)
                && !known.types.contains_key(name)
                && !known.consts.contains_key(name)
        };
        let args = filled(&self.original.generics, &path.args);
        for (own, given) in self.original.generics.params.iter().zip(args) {
            match given {
                GenericArg::Type(Type::Param(name)) if is_new(&name, &renaming) => {
                    renaming.types.insert(name, Type::Param(own.name.clone()));
                }
                GenericArg::Const(name) if is_new(&name, &renaming) => {
                    renaming.consts.insert(name, own.name.clone());
                }
                _ => return Err("it is for some type arguments only".into()),
            }
        }
        let is_whole = generics.params.len() == self.original.generics.params.len();
        if is_whole { Ok(renaming) } else { Err("its impl has parameters of its own".into()) }
    }

    /// The type with each doubled type as its double, wherever a value can be converted.
    fn doubled(&self, ty: &Type, is_result: bool, with_others: bool) -> Type {
        let inner = |ty: &Type| self.doubled(ty, is_result, with_others);
        let double = |ty: &Type| {
            let path = ty.path()?;
            if ty.expanded() == self.real {
                return Some(Type::Implementor);
            }
            let other = self
                .outlines
                .selection
                .doubles
                .get(&path.id)
                .filter(|it| it.is_struct && with_others)?;
            let is_possible = other.generics.params.iter().all(|it| it.kind != ParamKind::Lifetime);
            let fake = self.outlines.fake(Key::Trait(path.id.clone()));
            is_possible.then(|| self.outlines.fake_type(fake, filled(&other.generics, &path.args)))
        };
        match ty.peeled() {
            Type::Ref(lifetime, mutability, target) if !is_result => match double(target) {
                Some(target) => Type::Ref(lifetime.clone(), *mutability, target.into()),
                None => ty.clone(),
            },
            Type::Named(path) if path.is(BOX) => match path.types().next().and_then(double) {
                Some(target) => {
                    Path { args: vec![GenericArg::Type(target)], ..path.clone() }.as_type()
                }
                None => ty.clone(),
            },
            _ if container(ty).is_some() => with_parts(ty, inner),
            _ => double(ty).unwrap_or_else(|| ty.clone()),
        }
    }

    fn output(&self, method: &Method, with_others: bool) -> Type {
        let awaited = |bounds: &[Bound]| {
            let doubled = |it: &Bound| match it {
                Bound::Trait { binder, path } if path.is(FUTURE) => {
                    let output =
                        path.binding("Output").map(|it| self.doubled(it, true, with_others));
                    let path =
                        output.map_or(path.clone(), |it| path.unbound().with_binding("Output", it));
                    Bound::Trait { binder: binder.clone(), path }
                }
                other => other.clone(),
            };
            bounds.iter().map(doubled).collect()
        };
        let (output, is_own) = (&method.output, |it: &Type| it.expanded() == self.real);
        let boxed = output.inside(PIN).and_then(|it| it.inside(BOX)).map(Type::peeled);
        match (output.peeled(), method.receiver.as_ref().map(Type::peeled), boxed) {
            // A builder's `&mut Self`.
            (
                Type::Ref(lifetime, mutability, target),
                Some(Type::Ref(own, own_mutability, _)),
                _,
            ) if is_own(target)
                && own_mutability >= mutability
                && !method.is_async
                && (lifetime == own || *lifetime == crate::model::Lifetime::Elided) =>
            {
                Type::Ref(lifetime.clone(), *mutability, Type::Implementor.into())
            }
            (Type::Impl(bounds), ..) => Type::Impl(awaited(bounds)),
            (_, _, Some(object @ Type::Dyn(bounds))) => {
                let new = Type::Dyn(awaited(bounds));
                if new == *object {
                    output.clone()
                } else {
                    output
                        .expanded()
                        .replacing(&mut |it| (*it == object.expanded()).then(|| new.clone()))
                }
            }
            _ => self.doubled(output, true, with_others),
        }
    }

    fn method(&self, block: &Block, written: &Method) -> Result<Method, String> {
        let mut renaming = self.renaming(&block.generics, block.self_type.as_ref())?;
        let mut method = written.fold(&mut renaming);
        let is_own = |ty: &Type| ty.expanded() == self.real;
        method.receiver = method
            .receiver
            .map(|it| it.replacing(&mut |it| is_own(it).then_some(Type::Implementor)));
        if !method.receiver.as_ref().is_none_or(is_plain_receiver) {
            return Err("it takes `self` in a pointer that others may share".into());
        }
        let predicates = block.generics.fold(&mut renaming).predicates.into_iter();
        let further = predicates.filter(|it| !self.original.generics.predicates.contains(it));
        method.generics.predicates.extend(further);
        method.output = self.output(&method, true);
        method.params.iter_mut().for_each(|it| it.ty = self.doubled(&it.ty, false, true));
        Ok(method)
    }

    fn constant(&self, block: &Block, declared: &AssocConst) -> Result<AssocConst, String> {
        let ty = declared
            .ty
            .fold(&mut self.renaming(&block.generics, block.self_type.as_ref())?)
            .immortal();
        self.world().check(&ty).map_err(LeftOut::reason)?;
        let ty = if ty.expanded() == self.real { Type::Implementor } else { ty };
        Ok(AssocConst { ty, ..declared.clone() })
    }

    /// The traits that the double has too, each with its associated types.
    fn traits(&mut self) -> Vec<Path> {
        let mut all = Vec::new();
        for written in self.original.impls.iter().filter(|it| !it.of.is("std::ops::Drop")) {
            let is_given =
                written.of.id.origin == Origin::Std && GIVEN.contains(&written.of.id.name());
            if !is_given && !written.of.is_auto() {
                let path = self.trait_(written);
                all.extend(self.admit(&self.world().display(&written.of.id), path));
            }
        }
        // A trait goes when one of its supertraits has.
        loop {
            let has = |wanted: &Path| is_given(wanted) || all.iter().any(|it| it.id == wanted.id);
            let lacks =
                |it: &Path| !self.world().with_supertraits(&[bound(it.clone())]).iter().all(has);
            let Some(at) = all.iter().position(lacks) else { return all };
            let name = self.world().display(&all.remove(at).id);
            self.left_out.push(LeftOut { name, reason: "a supertrait of it is left out".into() });
        }
    }

    fn trait_(&self, written: &Impl) -> Result<Path, String> {
        let world = self.world();
        let mut renaming = self.renaming(&written.generics, Some(&written.self_type))?;
        let predicates = written.generics.fold(&mut renaming).predicates;
        if !written
            .cfgs
            .is_subset(&world.import(&self.original.id).map(|it| it.cfgs).unwrap_or_default())
            || !predicates.iter().all(|it| self.original.generics.predicates.contains(it))
        {
            return Err("the struct has it only under a condition".into());
        }
        let as_self = |ty: &Type| (ty.expanded() == self.real).then_some(Type::Implementor);
        let mut own = |ty: &Type| ty.fold(&mut renaming).replacing(&mut { as_self });
        let Type::Named(mut path) = own(&written.of.as_type()) else {
            return Ok(written.of.clone());
        };
        let binding = |(name, ty): (&String, _)| Binding {
            name: name.clone(),
            args: Vec::new(),
            kind: BindingKind::Equals(own(ty)),
        };
        path.bindings = written.types.iter().map(binding).collect();
        world.check_path(&path).map_err(LeftOut::reason)?;
        if path.is(COPY) {
            return Ok(path);
        }
        let name = world.display(&path.id);
        let declared =
            world.trait_(&path.id).map_err(|why| Skip::unnameable(&name, &why).reason)?;
        let is_simple = !declared.is_unsafe
            && declared.consts.is_empty()
            && declared.types.iter().all(|it| it.generics.params.is_empty())
            && path.as_type().lifetimes().is_empty();
        if !is_simple {
            return Err("it is `unsafe`, or has constants or lifetimes".into());
        }
        for method in &declared.methods {
            let method = method.fold(&mut Substitution::new(&declared.generics, &path.args));
            if method.body.is_none() && !self.can_be_passed_on(&method, &path) {
                return Err(format!(
                    "its method `{}` cannot be passed on to the real value",
                    method.name
                ));
            }
        }
        Ok(path)
    }

    /// Whether each `Self` in a method of a trait is where a value can be converted.
    fn can_be_passed_on(&self, method: &Method, of: &Path) -> bool {
        let resolved = |ty: &Type| ty.replacing(&mut |it| of.binding(&it.on_self()?.name).cloned());
        let real = |ty: &Type| resolved(ty).fold(&mut self_as(&self.real));
        let is_same = |ty: &Type, doubled: Type| resolved(ty).expanded() == doubled.expanded();
        let as_real = Method { output: real(&method.output), ..method.clone() };
        let bounds_self = method.generics.predicates.iter().any(|it| {
            it.subject() != Some(&Type::Implementor) && resolved(&it.as_type()).mentions_self()
        });
        self.world().check_method(method).is_ok()
            && !bounds_self
            && !matches!(&method.output, Type::Impl(bounds) if !traits(bounds).any(|it| it.is(FUTURE)))
            && method.receiver.as_ref().is_none_or(is_plain_receiver)
            && is_same(&method.output, self.output(&as_real, false))
            && method
                .params
                .iter()
                .all(|it| is_same(&it.ty, self.doubled(&real(&it.ty), false, false)))
    }
}

/// `self`, `&self`, `&mut self`, `Box<Self>` or `Pin<&mut Self>`.
fn is_plain_receiver(ty: &Type) -> bool {
    let is_pinned = |it: &Type| matches!(it.peeled(), Type::Ref(_, Mutability::Mutable, it) if **it == Type::Implementor);
    *ty.referent() == Type::Implementor
        || ty.inside(BOX) == Some(&Type::Implementor)
        || ty.inside(PIN).is_some_and(is_pinned)
}
