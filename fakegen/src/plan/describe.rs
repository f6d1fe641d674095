//! Types and bounds as messages show them, such as `Vec<shop::Coin>`.

use super::{PlanWorld, is_in_prelude, unit};
use crate::model::{BindingKind, Bound, GenericArg, Lifetime, Mutability, Path, Type};

fn listed<T>(
    parts: impl IntoIterator<Item = T>,
    joint: &str,
    text: impl Fn(T) -> String,
) -> String {
    parts.into_iter().map(text).collect::<Vec<_>>().join(joint)
}

impl Lifetime {
    /// With its apostrophe.
    pub(crate) fn name(&self) -> &str {
        match self {
            Lifetime::Static | Lifetime::Erased => "'static",
            Lifetime::Elided => "'_",
            Lifetime::Named(name) => name,
        }
    }
}

impl PlanWorld<'_> {
    pub(crate) fn describe(&self, ty: &Type) -> String {
        let behind = |pointer: &str, target: &Type| match target {
            Type::Dyn(all) | Type::Impl(all) if all.len() > 1 => {
                format!("{pointer}({})", self.describe(target))
            }
            _ => format!("{pointer}{}", self.describe(target)),
        };
        match ty {
            Type::Named(path) | Type::Alias(path, _) => self.describe_path(path),
            Type::Primitive(name) | Type::Param(name) | Type::Unwritable(name) => name.clone(),
            Type::Never => "!".into(),
            Type::Implementor => "Self".into(),
            Type::Tuple(parts) if parts.len() == 1 => format!("({},)", self.describe(&parts[0])),
            Type::Tuple(parts) => format!("({})", listed(parts, ", ", |it| self.describe(it))),
            Type::Slice(item) => format!("[{}]", self.describe(item)),
            Type::Array(item, length) => format!("[{}; {length}]", self.describe(item)),
            Type::Ref(lifetime, mutability, target) => {
                let pointer = format!("&{} ", lifetime.name()).replace("'_ ", "");
                behind(
                    &(pointer + if *mutability == Mutability::Mutable { "mut " } else { "" }),
                    target,
                )
            }
            Type::Pointer(Mutability::Mutable, target) => behind("*mut ", target),
            Type::Pointer(Mutability::Shared, target) => behind("*const ", target),
            Type::Function(it) => self.describe_callable("fn", &it.inputs, &it.output),
            Type::Dyn(bounds) => format!("dyn {}", self.describe_bounds(bounds)),
            Type::Impl(bounds) => format!("impl {}", self.describe_bounds(bounds)),
            Type::Projection(it) => match self.qualifier(it) {
                Ok(Some(of)) => format!(
                    "<{} as {}>::{}",
                    self.describe(&it.base),
                    self.describe_path(&of),
                    it.name
                ),
                _ => format!("{}::{}", self.describe(&it.base), it.name),
            },
        }
    }

    pub(crate) fn describe_path(&self, path: &Path) -> String {
        let has_no_path = path.id.is_generated() || is_in_prelude(&path.id);
        let name = if has_no_path { path.id.name().into() } else { self.display(&path.id) };
        if let (true, Some(Type::Tuple(inputs))) = (path.is_callable(), path.types().next()) {
            return self.describe_callable(
                &name,
                inputs,
                path.binding("Output").unwrap_or(&unit()),
            );
        }
        let arguments = self.written_arguments(path).iter().map(|arg| match arg {
            GenericArg::Lifetime(lifetime) => lifetime.name().into(),
            GenericArg::Type(ty) => self.describe(ty),
            GenericArg::Const(value) => value.clone(),
        });
        let bindings = path.bindings.iter().map(|it| match &it.kind {
            BindingKind::Equals(ty) => format!("{} = {}", it.name, self.describe(ty)),
            BindingKind::Bounded(all) => format!("{}: {}", it.name, self.describe_bounds(all)),
        });
        let all = listed(arguments.chain(bindings), ", ", |it| it);
        if all.is_empty() { name } else { format!("{name}<{all}>") }
    }

    fn describe_callable(&self, name: &str, inputs: &[Type], output: &Type) -> String {
        let call = format!("{name}({})", listed(inputs, ", ", |it| self.describe(it)));
        if output.is_unit() { call } else { format!("{call} -> {}", self.describe(output)) }
    }

    pub(crate) fn describe_bounds(&self, bounds: &[Bound]) -> String {
        listed(bounds, " + ", |bound| match bound {
            Bound::Trait { binder, path } if binder.is_empty() => self.describe_path(path),
            Bound::Trait { binder, path } => {
                format!("for<{}> {}", binder.join(", "), self.describe_path(path))
            }
            Bound::MaybeSized => "?Sized".into(),
            Bound::Outlives(lifetime) => lifetime.name().into(),
            Bound::Captures(names) => format!("use<{}>", names.join(", ")),
        })
    }
}
