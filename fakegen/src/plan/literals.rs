//! The structs and variants that the fakes can write out field by field.

use crate::model::{Definition, DefinitionKind, ItemId, Path, Substitution, Type, Variant};
use crate::plan::{Cfgs, PlanWorld};

pub(crate) struct Literal {
    /// The struct or the enum.
    pub of: ItemId,
    pub variant: Option<String>,
    /// Those of a tuple are named `0`, `1` and so on.
    pub fields: Vec<String>,
    /// Under which it is as the fakes know it, beyond those of the type's name.
    pub cfgs: Cfgs,
}

/// Each literal of a type, with the types of its fields.
pub(crate) fn literals(world: &PlanWorld, path: &Path) -> Vec<(Literal, Vec<Type>)> {
    let definition = world.definition(&path.id).filter(|_| world.import(&path.id).is_ok());
    let Some(definition) = definition else { return Vec::new() };
    let is_enum = matches!(definition.kind, DefinitionKind::Enum(_));
    let mut known = Substitution::new(&definition.generics, &path.args);
    known.self_type = Some(path.as_type());
    let open = definition.variants().iter().filter(|it| it.obstacle.is_none());
    let literals = open.map(|variant| {
        let mut filled = |ty| world.spelt_out(ty, &definition.generics.predicates).fold(&mut known);
        let (fields, types) =
            variant.fields.iter().map(|it| (it.name.clone(), filled(&it.ty))).unzip();
        (
            Literal {
                of: path.id.clone(),
                variant: is_enum.then(|| variant.name.clone()),
                fields,
                cfgs: variant.cfgs.clone(),
            },
            types,
        )
    });
    literals.collect()
}

impl Definition {
    /// A struct's body counts as its one variant.
    pub(crate) fn variants(&self) -> &[Variant] {
        match &self.kind {
            DefinitionKind::Struct(body) => std::slice::from_ref(body),
            DefinitionKind::Enum(variants) => variants,
            DefinitionKind::Union => &[],
        }
    }
}
