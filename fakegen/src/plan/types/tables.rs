//! The table of an argument's type: how it is kept, what it holds, and its distances.

use super::{Scope, elided};
use crate::model::*;
use crate::plan::needs::Node;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::spell::Spelled;

/// The types that the runtime sees through, each to its first type argument.
const HOLDERS: [&str; 12] = [
    BOX,
    RC,
    ARC,
    COW,
    OPTION,
    VEC,
    PIN,
    "std::collections::VecDeque",
    "std::collections::BTreeSet",
    "std::collections::HashSet",
    "std::collections::BTreeMap",
    "std::collections::HashMap",
];

/// What a pointer or a container holds.
pub(in crate::plan) fn held(ty: &Type) -> Option<Type> {
    match ty.peeled() {
        Type::Ref(_, _, inner) | Type::Slice(inner) | Type::Array(inner, _) => {
            Some((**inner).clone())
        }
        _ => match ty.in_std()? {
            (STRING, _) => Some(Type::Primitive("str".into())),
            (PIN, pointer) => pointer
                .first()
                .filter(|it| is_pointer(it) && it.inside(PIN).is_none())
                .and_then(|it| held(it)),
            (path, parts) => {
                parts.first().filter(|_| HOLDERS.contains(&path)).map(|it| (*it).clone())
            }
        },
    }
}

/// Whether a type adds no distance to what it holds.
pub(in crate::plan) fn is_pointer(ty: &Type) -> bool {
    matches!(ty.peeled(), Type::Ref(..))
        || ty.in_std().is_some_and(|(path, _)| [BOX, RC, ARC, COW, PIN, STRING].contains(&path))
}

impl Planner<'_> {
    /// An expression for the table of a type. `is_compared` asks for its `PartialEq` too.
    pub(in crate::plan) fn table(
        &mut self,
        ty: &Type,
        scope: &Scope,
        is_compared: bool,
    ) -> Spelled {
        let ty = elided(ty);
        if let (Type::Param(name), mark) = (&ty, scope.mark(&ty)) {
            return Ok(format!("rt::table_of!({name}{mark})"));
        }
        if !ty.params().is_empty() {
            return Ok(format!("&const {{ {} }}", self.table_value(&ty, scope, is_compared)?));
        }
        if !self.can_spell(&ty) {
            self.speller().ty(&ty)?;
        }
        let text = self.for_people().ty(&ty)?;
        let at = self.types.tables.index(&ty, || text);
        self.need(Node::Table(at));
        let entry = &mut self.types.tables.entries[at];
        entry.is_compared |= is_compared;
        let module = if matches!(self.user.node, Node::Table(_)) { "" } else { "distances::" };
        Ok(format!("{module}{}", entry.code.name))
    }

    pub(super) fn table_value(&mut self, ty: &Type, scope: &Scope, is_compared: bool) -> Spelled {
        let text = self.speller().ty(ty)?;
        let mut code = format!("rt::table!({text}){}", scope.mark(ty));
        if !ty.lifetimes().is_empty() {
            code += ".borrows()";
        }
        if self.is_token(ty) {
            code += &format!(".token(|it| it.get::<{text}>().is_cancelled())");
        } else if self.drop_has_effect(ty) {
            code += ".drop_has_effect()";
        }
        if is_compared {
            code += &format!(".equality(rt::probe!({text}, EQUALITY))");
        }
        if let Some(inner) = held(ty).filter(|it| self.can_spell(it) && *it != Type::Never) {
            // An object behind a reference borrows without saying so.
            let inner = if matches!(ty.peeled(), Type::Ref(..))
                || ty.inside(PIN).is_some_and(|it| matches!(it.peeled(), Type::Ref(..)))
            {
                self.explicit(&inner)
            } else {
                inner
            };
            code += &format!(".holds({})", self.table(&inner, scope, false)?);
        }
        let rows = self.rows(ty, scope)?.join(", ");
        let is_inline = !ty.params().is_empty() && !rows.is_empty();
        Ok(code
            + &if is_inline {
                format!(".distances(&const {{ [{rows}] }})")
            } else {
                format!(".distances(&[{rows}])")
            })
    }

    pub(super) fn is_token(&self, ty: &Type) -> bool {
        ty.path().is_some_and(|path| {
            let is_tokio =
                path.id.path.starts_with("tokio_util::") && path.id.name() == "CancellationToken";
            is_tokio || self.selection.tokens.contains(&path.id)
        })
    }

    pub(in crate::plan) fn holds_token(&self, ty: &Type) -> bool {
        let is_single = is_pointer(ty) || ty.inside(OPTION).is_some();
        self.is_token(ty) || (is_single && held(ty).is_some_and(|inner| self.holds_token(&inner)))
    }
}
