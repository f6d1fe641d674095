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

/// Whether a type has a real value of a doubled struct in it, so that its `Default` or its `new`
/// could run that struct's code.
pub(super) fn holds_real_value(site: RecipeContext, ty: &Type, depth: usize) -> bool {
    let holds = |part: &Type| holds_real_value(site, part, depth + 1);
    let always_full = ["Box", "Arc", "Rc", "Pin", "Mutex", "RwLock", "RefCell", "Cell"];
    let doubles = &site.fakes.outlines.selection.doubles;
    match ty.peeled() {
        _ if depth > DEEPEST || doubles.is_empty() => false,
        _ if is_doubled(site, ty) => true,
        Type::Tuple(parts) => parts.iter().any(holds),
        Type::Array(item, _) => holds(item),
        Type::Named(path) if path.id.origin == Origin::Std => {
            always_full.contains(&path.id.name()) && path.types().any(holds)
        }
        // Another crate is read only if it has a doubled struct.
        Type::Named(path)
            if path.id.origin == Origin::Subject
                || doubles.keys().any(|doubled| doubled.origin == path.id.origin) =>
        {
            let Some(definition) = site.world().definition(&path.id) else { return false };
            let mut arguments = Substitution::new(&definition.generics, &path.args);
            // An enum's derived `Default` is a variant with no fields.
            let impls = site.world().impls_for(&path.id);
            let may_fill_a_field = matches!(definition.kind, DefinitionKind::Struct(_))
                || impls.iter().any(|it| it.of.is("std::default::Default") && !it.is_derived);
            let mut fields = definition.variants().iter().flat_map(|variant| &variant.fields);
            may_fill_a_field && fields.any(|field| holds(&field.ty.fold(&mut arguments)))
        }
        _ => false,
    }
}
