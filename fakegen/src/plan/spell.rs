//! Writes types, bounds and generics as Rust that the fakes can compile.

use std::rc::Rc;

use super::names::PRELUDE;
use super::needs::Node;
use super::planner::{FakeId, Planner};
use super::shapes::RESULT;
use super::{Code, Skip};
use crate::model::*;

pub(super) type Spelled = Result<Code, Skip>;

#[derive(Clone, Copy)]
pub(super) struct Speller<'a> {
    pub planner: &'a Planner<'a>,
    /// How many modules below the fakes' root the code stands. With none, the text is for people.
    pub depth: Option<usize>,
}

pub(super) fn list<T>(
    parts: impl IntoIterator<Item = T>,
    separator: &str,
    spell: impl FnMut(T) -> Spelled,
) -> Spelled {
    Ok(parts.into_iter().map(spell).collect::<Result<Vec<_>, _>>()?.join(separator))
}

pub(super) fn lifetime(lifetime: &Lifetime) -> &str {
    match lifetime {
        Lifetime::Static => "'static",
        Lifetime::Elided => "'_",
        Lifetime::Named(name) => name,
    }
}

/// `<..>` around a list, or nothing around none.
pub(super) fn angled(list: &str) -> Code {
    if list.is_empty() { Code::new() } else { format!("<{list}>") }
}

pub(super) fn turbofish(list: &str) -> Code {
    if list.is_empty() { Code::new() } else { format!("::<{list}>") }
}

fn binder(lifetimes: &[String]) -> Code {
    if lifetimes.is_empty() { Code::new() } else { format!("for<{}> ", lifetimes.join(", ")) }
}

impl Speller<'_> {
    pub fn item(self, id: &ItemId) -> Spelled {
        if id.origin == Origin::Generated {
            return Ok(match self.planner.fake_named(id) {
                Some(fake) => self.fake(fake),
                None => id.path.to_string(),
            });
        }
        // Other modules of std have a `Result` of their own.
        let is_in_prelude = |path: &str| id.name() != "Result" || path == RESULT;
        if PRELUDE.contains(&id.name()) && id.std_path().is_some_and(is_in_prelude) {
            return Ok(id.name().into());
        }
        let world = self.planner.world;
        if self.depth.is_none() {
            return Ok(world.display(id));
        }
        let import = world.import(id).map_err(|why| Skip::unnameable(&world.display(id), &why))?;
        let is_extern = !matches!(import.segments[0].as_str(), "crate" | "std");
        Ok(format!("{}{}", if is_extern { "::" } else { "" }, import.segments.join("::")))
    }

    /// Whatever code names a fake needs it.
    fn fake(self, fake: FakeId) -> Code {
        let slot = self.planner.slot(fake);
        let Some(depth) = self.depth else { return slot.name.clone() };
        if self.planner.user.node == Node::Fake(fake) {
            return slot.name.clone();
        }
        self.planner.need(Node::Fake(fake));
        "super::".repeat(depth) + &slot.path()
    }

    pub fn ty(self, ty: &Type) -> Spelled {
        Ok(match ty {
            Type::Named(path) => self.path(path)?,
            Type::Alias(path, target) => self.path(path).or_else(|_| self.ty(target))?,
            Type::Primitive(name) | Type::Param(name) => name.clone(),
            Type::Never => "!".into(),
            Type::Implementor => "Self".into(),
            Type::Tuple(parts) if parts.len() == 1 => format!("({},)", self.ty(&parts[0])?),
            Type::Tuple(parts) => format!("({})", self.types(parts)?),
            Type::Slice(item) => format!("[{}]", self.ty(item)?),
            Type::Array(item, length) => format!("[{}; {length}]", self.ty(item)?),
            Type::Ref(own, mutability, target) => {
                let own = if *own == Lifetime::Elided {
                    Code::new()
                } else {
                    format!("{} ", lifetime(own))
                };
                let mutability = if *mutability == Mutability::Mutable { "mut " } else { "" };
                format!("&{own}{mutability}{}", self.tight(target)?)
            }
            Type::Pointer(Mutability::Mutable, target) => format!("*mut {}", self.tight(target)?),
            Type::Pointer(Mutability::Shared, target) => format!("*const {}", self.tight(target)?),
            Type::Function(function) => self.function(function)?,
            Type::Dyn(bounds) => format!("dyn {}", self.bounds(bounds)?),
            Type::Impl(bounds) => format!("impl {}", self.bounds(bounds)?),
            Type::Projection(projection) => self.projection(projection)?,
            Type::Unspeakable(what) => return Err(Skip::unspeakable(what)),
        })
    }

    pub fn types<'t>(self, types: impl IntoIterator<Item = &'t Type>) -> Spelled {
        list(types, ", ", |ty| self.ty(ty))
    }

    /// A type that a `+` may follow.
    fn tight(self, ty: &Type) -> Spelled {
        let text = self.ty(ty)?;
        let is_loose =
            (text.starts_with("dyn ") || text.starts_with("impl ")) && text.contains(" + ");
        Ok(if is_loose { format!("({text})") } else { text })
    }

    fn output(self, output: &Type) -> Spelled {
        if output.is_unit() { Ok(Code::new()) } else { Ok(format!(" -> {}", self.tight(output)?)) }
    }

    fn function(self, function: &FunctionPointer) -> Spelled {
        Ok(format!(
            "{}{}{}fn({}{}){}",
            binder(&function.binder),
            if function.is_unsafe { "unsafe " } else { "" },
            function.abi.as_ref().map(|abi| format!("extern {abi:?} ")).unwrap_or_default(),
            self.types(&function.inputs)?,
            if function.is_variadic { ", ..." } else { "" },
            self.output(&function.output)?,
        ))
    }

    fn projection(self, projection: &Projection) -> Spelled {
        let Projection { base, of, name, args } = projection;
        let (text, args) = (self.ty(base)?, angled(&self.arguments(args)?));
        let is_param = matches!(base, Type::Param(_) | Type::Implementor);
        let lacks_arguments = |of: &Path| {
            let known = self.planner.world.trait_(&of.id);
            of.args.is_empty() && known.is_ok_and(|it| !it.generics.params.is_empty())
        };
        match of {
            Some(of)
                if !is_param
                    || (*base != Type::Implementor && !lacks_arguments(of))
                    || !of.args.is_empty() =>
            {
                match self.trait_argument(of) {
                    Ok(of) => Ok(format!("<{text} as {of}>::{name}{args}")),
                    Err(_) if is_param => Ok(format!("{text}::{name}{args}")),
                    Err(skip) => Err(skip),
                }
            }
            _ if is_param => Ok(format!("{text}::{name}{args}")),
            _ => Err(Skip::unspeakable(&format!("the associated type `{name}` of `{text}`"))),
        }
    }

    /// A trait where it can have no bindings.
    fn trait_argument(self, of: &Path) -> Spelled {
        if of.is_callable() {
            Err(Skip::unspeakable("a closure's `Output`"))
        } else {
            self.path(&of.unbound())
        }
    }

    pub fn path(self, path: &Path) -> Spelled {
        let name = self.item(&path.id)?;
        if let (true, Some(Type::Tuple(inputs))) = (path.is_callable(), path.types().next()) {
            let output =
                path.binding("Output").map_or(Ok(Code::new()), |output| self.output(output))?;
            return Ok(format!("{name}({}){output}", self.types(inputs)?));
        }
        let bindings = path.bindings.iter().map(|binding| {
            let name = format!("{}{}", binding.name, angled(&self.arguments(&binding.args)?));
            Ok(match &binding.kind {
                BindingKind::Equals(ty) => format!("{name} = {}", self.ty(ty)?),
                BindingKind::Bounded(bounds) => format!("{name}: {}", self.bounds(bounds)?),
            })
        });
        let arguments = self.written(path).iter().map(|arg| self.argument(arg));
        Ok(name + &angled(&list(arguments.chain(bindings), ", ", |part| part)?))
    }

    /// A trait's arguments, without a last one that has no path and is its default.
    fn written(self, path: &Path) -> &[GenericArg] {
        let Some((GenericArg::Type(last @ Type::Named(own)), rest)) = path.args.split_last() else {
            return &path.args;
        };
        let is_hidden =
            own.id.origin != Origin::Generated && self.planner.world.import(&own.id).is_err();
        let is_default = |it: Rc<Trait>| {
            it.generics
                .params
                .last()
                .is_some_and(|it| it.kind == ParamKind::Type { default: Some(last.clone()) })
        };
        if is_hidden && self.planner.world.trait_(&path.id).is_ok_and(is_default) {
            rest
        } else {
            &path.args
        }
    }

    pub fn arguments(self, args: &[GenericArg]) -> Spelled {
        list(args, ", ", |arg| self.argument(arg))
    }

    fn argument(self, arg: &GenericArg) -> Spelled {
        match arg {
            GenericArg::Lifetime(own) => Ok(lifetime(own).into()),
            GenericArg::Type(ty) => self.ty(ty),
            GenericArg::Const(value) => Ok(value.clone()),
        }
    }

    pub fn bounds(self, bounds: &[Bound]) -> Spelled {
        list(bounds, " + ", |bound| match bound {
            Bound::Trait { binder: own, path } => Ok(binder(own) + &self.path(path)?),
            Bound::MaybeSized => Ok("?Sized".into()),
            Bound::Outlives(own) => Ok(lifetime(own).into()),
            Bound::Captures(names) => Ok(format!("use<{}>", names.join(", "))),
        })
    }

    /// Parameters as an `impl` or a function declares them, with no bounds and no defaults.
    pub fn params<'p>(self, params: impl IntoIterator<Item = &'p GenericParam>) -> Spelled {
        list(params, ", ", |param| match &param.kind {
            ParamKind::Const { ty, .. } => Ok(format!("const {}: {}", param.name, self.ty(ty)?)),
            _ => Ok(param.name.clone()),
        })
    }

    pub fn predicates<'p>(self, predicates: impl IntoIterator<Item = &'p Predicate>) -> Spelled {
        let says_something = |predicate: &&Predicate| match predicate {
            Predicate::Type { bounds, .. } => !bounds.is_empty(),
            Predicate::Lifetime { outlives, .. } => !outlives.is_empty(),
        };
        list(predicates.into_iter().filter(says_something), ", ", |predicate| match predicate {
            Predicate::Type { binder: own, subject, bounds } => {
                Ok(format!("{}{}: {}", binder(own), self.ty(subject)?, self.bounds(bounds)?))
            }
            Predicate::Lifetime { subject, outlives } => {
                let outlives: Vec<_> = outlives.iter().map(lifetime).collect();
                Ok(format!("{}: {}", lifetime(subject), outlives.join(" + ")))
            }
        })
    }
}
