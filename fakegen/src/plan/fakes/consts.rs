//! Values for a fake's associated consts.

use crate::model::*;
use crate::plan::Code;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;

impl Planner<'_> {
    /// The zero or empty value of a type, if it can be written in a constant.
    pub(super) fn constant_dummy(&self, ty: &Type, depth: usize) -> Option<Code> {
        let inner = |ty: &Type| self.constant_dummy(ty, depth.checked_sub(1)?);
        Some(match ty.peeled() {
            Type::Primitive(name) => match name.as_str() {
                "bool" => "false",
                "char" => "'\\0'",
                "f32" | "f64" => "0.0",
                _ => "0",
            }
            .into(),
            Type::Tuple(parts) => format!(
                "({})",
                parts.iter().map(|it| Some(inner(it)? + ",")).collect::<Option<Code>>()?
            ),
            Type::Array(item, length) if matches!(item.peeled(), Type::Primitive(_)) => {
                format!("[{}; {length}]", inner(item)?)
            }
            Type::Array(item, length) => format!("[const {{ {} }}; {length}]", inner(item)?),
            Type::Ref(_, Mutability::Shared, target) if target.is_primitive("str") => "\"\"".into(),
            Type::Ref(_, Mutability::Shared, target)
                if matches!(target.peeled(), Type::Slice(_)) =>
            {
                "&[]".into()
            }
            Type::Ref(_, Mutability::Shared, target)
                if matches!(target.peeled(), Type::Primitive(_) | Type::Array(..)) =>
            {
                format!("&{}", inner(target)?)
            }
            Type::Named(path) if path.id.origin == Origin::Std => {
                match (&*path.id.path, path.types().next()) {
                    (OPTION, _) => "None".into(),
                    (STRING | VEC, _) => format!("{}::new()", path.id.name()),
                    (RESULT, Some(ok)) => format!("Ok({})", inner(ok)?),
                    ("std::time::Duration", _) => "std::time::Duration::ZERO".into(),
                    ("std::marker::PhantomData", _) => "std::marker::PhantomData".into(),
                    ("std::num::NonZero", _) => {
                        format!("<{}>::new(1).unwrap()", self.speller().ty(ty).ok()?)
                    }
                    _ => return None,
                }
            }
            Type::Named(path) if path.id.origin != Origin::Generated => {
                let definition = self.world.definition(&path.id)?;
                let mut substitution = Substitution::new(&definition.generics, &path.args);
                self.literals(path, &definition).into_iter().find_map(|(head, variant)| {
                    let fields = variant.fields.iter().map(|it| {
                        Some(format!("{}: {},", it.name, inner(&it.ty.fold(&mut substitution))?))
                    });
                    Some(format!("{head} {{ {} }}", fields.collect::<Option<Code>>()?))
                })?
            }
            _ => return None,
        })
    }
}
