//! Recipes, and those for structs and enums in particular: literals, variants and `new`.

use super::{Scope, elided};
use crate::model::*;
use crate::plan::Code;
use crate::plan::names::bare;
use crate::plan::needs::Node;
use crate::plan::planner::Planner;
use crate::plan::solve::Truth;
use crate::plan::spell::Spelled;

/// How deep a type may nest, which ends a type that holds a larger version of itself.
const DEEPEST: usize = 12;
/// How far recipes for types with parameters are written out, as each use has its own copy.
const DEEPEST_INLINE: usize = 6;

/// One way to build a value.
pub(in crate::plan) struct Way {
    /// For people: `a literal`, `the variant Idle`.
    pub label: String,
    pub parts: Vec<(String, Type)>,
    /// An expression that takes the parts in order from `parts`, and gives an `rt::Value`.
    pub build: Code,
}

fn nesting(ty: &Type) -> usize {
    let inner: Vec<&Type> = match ty.peeled() {
        Type::Named(path) => path.types().collect(),
        Type::Tuple(parts) => parts.iter().collect(),
        Type::Slice(it) | Type::Array(it, _) | Type::Ref(_, _, it) => vec![it],
        _ => Vec::new(),
    };
    1 + inner.into_iter().map(nesting).max().unwrap_or(0)
}

impl Planner<'_> {
    /// An expression for the recipe of a sized type.
    pub(in crate::plan) fn recipe(&mut self, ty: &Type, scope: &Scope) -> Spelled {
        self.recipe_within(ty, scope, &[])
    }

    /// `open` has the types with parameters whose recipes this one is written inside.
    pub(super) fn recipe_within(&mut self, ty: &Type, scope: &Scope, open: &[Type]) -> Spelled {
        if let (Type::Param(name), mark) = (ty, scope.mark(ty)) {
            let likely =
                scope.defaults.get(name).and_then(|it| self.recipe_within(it, scope, open).ok());
            return Ok(match likely {
                Some(likely) => {
                    format!("&const {{ rt::recipe!({name}){mark}.parameter_like({likely}) }}")
                }
                None => format!("rt::recipe_of!({name}{mark})"),
            });
        }
        if !ty.params().is_empty() {
            return Ok(format!("&const {{ {} }}", self.recipe_value(&elided(ty), scope, open)?));
        }
        let ty = ty.immortal();
        if !self.can_spell(&ty) {
            self.speller().ty(&ty)?;
        }
        let text = self.for_people().ty(&ty)?;
        let at = self.types.recipes.index(&ty, || text);
        self.need(Node::Recipe(at));
        let module = if matches!(self.user.node, Node::Recipe(_)) { "" } else { "recipes::" };
        Ok(format!("&{module}{}", self.types.recipes.entries[at].code.name))
    }

    pub(super) fn recipe_value(&mut self, ty: &Type, scope: &Scope, open: &[Type]) -> Spelled {
        let start = format!("rt::recipe!({}){}", self.speller().ty(ty)?, scope.mark(ty));
        let is_too_deep = open.contains(ty) || open.len() > DEEPEST_INLINE || nesting(ty) > DEEPEST;
        let open = [open, std::slice::from_ref(ty)].concat();
        let ending = match ty.peeled() {
            Type::Param(_) | Type::Projection(_) if !ty.params().is_empty() => {
                Some("parameter()".into())
            }
            _ if is_too_deep => Some(format!("lacks({:?})", "nests too deep to follow")),
            _ => self.structure(ty, scope, &open),
        };
        let ending = ending.unwrap_or_else(|| match self.ways(ty, scope) {
            Ok(ways) => match self.ways_code(&ways, ty, scope, &open) {
                Some(ways) => format!("data({ways})"),
                None => format!("lacks({:?})", "has parts that the fakes cannot name"),
            },
            Err(lack) if ty.in_std().is_some() || ty.path().is_none() || lack.is_empty() => {
                "data(&[])".into()
            }
            Err(lack) => format!("lacks({lack:?})"),
        });
        Ok(format!("{start}.{ending}"))
    }

    fn ways_code(&mut self, ways: &[Way], ty: &Type, scope: &Scope, open: &[Type]) -> Option<Code> {
        let is_inline = !ty.params().is_empty();
        let array = |items: Vec<Code>| match is_inline && !items.is_empty() {
            true => format!("&const {{ [{}] }}", items.join(", ")),
            false => format!("&[{}]", items.join(", ")),
        };
        let mut all = Vec::new();
        for way in ways {
            let (parts, build) = self.way_code(way, scope, open)?;
            all.push(format!("rt::way({}, {build})", array(parts)));
        }
        Some(array(all))
    }

    /// Each part with its recipe, and the closure that builds from them.
    pub(super) fn way_code(
        &mut self,
        way: &Way,
        scope: &Scope,
        open: &[Type],
    ) -> Option<(Vec<Code>, Code)> {
        let parts = way.parts.iter().map(|(name, ty)| {
            Some(format!("({name:?}, {})", self.recipe_within(ty, scope, open).ok()?))
        });
        let binding = if way.parts.is_empty() { "_" } else { "parts" };
        Some((parts.collect::<Option<_>>()?, format!("|{binding}| {}", way.build)))
    }

    /// The struct itself or each variant that may be written as a literal, with its path.
    pub(in crate::plan) fn literals<'d>(
        &self,
        path: &Path,
        definition: &'d Definition,
    ) -> Vec<(Code, &'d Variant)> {
        let Ok(name) = self.speller().item(&path.id) else { return Vec::new() };
        let all = match &definition.kind {
            DefinitionKind::Struct(body) => vec![(name, body)],
            DefinitionKind::Enum(variants) => {
                variants.iter().map(|it| (format!("{name}::{}", it.name), it)).collect()
            }
            DefinitionKind::Union => Vec::new(),
        };
        all.into_iter().filter(|(_, it)| it.obstacle.is_none() && it.gates.is_empty()).collect()
    }

    /// The ways to build a struct or an enum, or why there is none.
    pub(in crate::plan) fn ways(
        &mut self,
        ty: &Type,
        scope: &Scope,
    ) -> Result<Vec<Way>, &'static str> {
        let path = ty.path().filter(|it| it.id.origin != Origin::Generated).ok_or("")?;
        let definition = self.world.definition(&path.id).ok_or("")?;
        let text = self.speller().ty(ty).map_err(|_| "")?;
        let is_generic = !definition.generics.params.is_empty();
        let hint = if is_generic { format!("::<{text}>") } else { Code::new() };
        let mut substitution = Substitution {
            self_type: Some(ty.clone()),
            ..Substitution::new(&definition.generics, &path.args)
        };
        let is_enum = matches!(definition.kind, DefinitionKind::Enum(_));
        let (mut ways, mut has_end) = (Vec::new(), false);
        for (head, variant) in self.literals(path, &definition) {
            let name = |field: &Param| {
                if is_enum && field.name.starts_with(|c: char| c.is_ascii_digit()) {
                    bare(&variant.name).to_owned()
                } else {
                    bare(&field.name).to_owned()
                }
            };
            let parts: Vec<_> =
                variant.fields.iter().map(|it| (name(it), it.ty.fold(&mut substitution))).collect();
            // Another crate's enum may be the root of a large tree, of which one ending is enough.
            let is_leaf = parts.iter().all(|(_, ty)| {
                !ty.any(&mut |it| it.path().is_some_and(|it| it.id.origin != Origin::Std))
            });
            if parts.iter().all(|(_, ty)| self.can_be_part(ty, scope))
                && (is_leaf || !has_end || path.id.origin == Origin::Subject)
            {
                has_end |= is_leaf;
                let fields: Code =
                    variant.fields.iter().map(|it| format!("{}: parts.take(),", it.name)).collect();
                let literal = match variant.fields.first() {
                    Some(first) if first.name == "0" => {
                        format!("{head}({})", "parts.take(),".repeat(parts.len()))
                    }
                    _ => format!("{head} {{ {fields} }}"),
                };
                let label = if is_enum {
                    format!("the variant `{}`", variant.name)
                } else {
                    "a literal".into()
                };
                ways.push(Way { label, parts, build: format!("rt::value{hint}({literal})") });
            }
        }
        if ways.is_empty() {
            ways.extend(
                definition
                    .constructors
                    .iter()
                    .find_map(|it| self.constructor(it, ty, &text, scope)),
            );
        }
        match &definition.kind {
            _ if !ways.is_empty() => Ok(ways),
            DefinitionKind::Enum(variants) if variants.is_empty() => Err("has no values"),
            DefinitionKind::Enum(_) => {
                Err("has no `Default`, and no variant that the fakes can write")
            }
            _ if !definition.constructors.is_empty() => {
                Err("has no `Default`, and a `new` that dummies cannot be given to")
            }
            DefinitionKind::Struct(Variant { obstacle: Some(Obstacle::NonExhaustive), .. }) => {
                Err("has no `Default` and no `new`, and is `#[non_exhaustive]`")
            }
            DefinitionKind::Struct(Variant { obstacle: Some(Obstacle::GatedField), .. }) => {
                Err("has no `Default`, no `new`, and a field under a `cfg`")
            }
            _ => Err("has no `Default`, no `new`, and fields that are not public"),
        }
    }

    pub(super) fn can_be_part(&self, ty: &Type, scope: &Scope) -> bool {
        // A projection in a field may rest on bounds that the recipe's scope lacks.
        let is_proven = |it: &Projection| {
            it.of
                .as_ref()
                .is_some_and(|of| self.holds(&it.base, of, &scope.predicates) == Truth::Yes)
        };
        let is_vague = ty.any(&mut |it| match it {
            Type::Never | Type::Implementor | Type::Impl(_) => true,
            Type::Projection(own) => !it.params().is_empty() && !is_proven(own),
            _ => false,
        });
        !is_vague && self.can_spell(ty) && self.is_sized(ty, &scope.predicates)
    }
}
