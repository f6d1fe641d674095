//! Finds the types whose dummies would have a real value of a doubled struct in them.

use super::RecipeContext;
use crate::model::{DefinitionKind, Origin, Substitution, Type};

/// How many structs deep a doubled one is looked for.
const DEEPEST: usize = 8;

pub(super) fn is_doubled(site: RecipeContext, ty: &Type) -> bool {
    ty.path().is_some_and(|path| {
        path.id.origin != Origin::Std
            && site.fakes.outlines.selection.doubles.contains_key(&path.id)
    })
}

/// Whether every value of a type has a real value of a doubled struct in it, so that its `Default`
/// or its `new` would run that struct's code.
pub(super) fn holds_real_value(site: RecipeContext, ty: &Type, depth: usize) -> bool {
    let holds = |part: &Type| holds_real_value(site, part, depth + 1);
    let always_full = ["Box", "Arc", "Rc", "Pin", "Mutex", "RwLock", "RefCell", "Cell"];
    match ty.peeled() {
        _ if depth > DEEPEST || site.fakes.outlines.selection.doubles.is_empty() => false,
        _ if is_doubled(site, ty) => true,
        Type::Tuple(parts) => parts.iter().any(holds),
        Type::Array(item, _) => holds(item),
        Type::Named(path) if path.id.origin == Origin::Std => always_full.contains(&path.id.name()) && path.types().any(holds),
        Type::Named(path) if path.id.origin == Origin::Subject => site.world().definition(&path.id).is_some_and(|definition| {
            let mut arguments = Substitution::new(&definition.generics, &path.args);
            matches!(&definition.kind, DefinitionKind::Struct(body) if body.fields.iter().any(|field| holds(&field.ty.fold(&mut arguments))))
        }),
        _ => false,
    }
}
