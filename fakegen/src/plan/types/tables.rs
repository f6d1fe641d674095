//! The table of an argument's type: how it is kept, what it holds, and what it can be printed as.

use std::collections::BTreeMap;

use super::{Effects, Reference, TypeChecks, UsedImpl, View, ViewKey, distances, plan_view};
use crate::model::{Impl, ItemId, Path, Type};
use crate::plan::borrows::{self, Hold, Intake, has_written_comparison, relies_on_static};
use crate::plan::outlines::Outlines;
use crate::plan::solve::{Openness, Scope, elided, elided_wholly};
use crate::plan::{CLONE, Cfgs, DEBUG, DEREF, DISPLAY, ERROR, PIN, Part, held};

/// The traits whose impls the runtime runs on an argument, beside those of a table's rows.
const USED: [&str; 9] = [
    CLONE,
    DEBUG,
    DEREF,
    DISPLAY,
    "std::borrow::Borrow",
    "std::borrow::ToOwned",
    "std::cmp::PartialEq",
    "std::cmp::PartialOrd",
    "std::hash::Hash",
];

pub(crate) struct Table {
    pub ty: Type,
    pub openness: Openness,
    pub is_token: bool,
    /// Whether keeping a value would delay something that its drop does.
    pub drop_has_effect: bool,
    /// Whether the runtime needs its `PartialEq`, as it does for the index of a property.
    pub is_compared: bool,
    /// Whether one value can stand for all that equal it.
    pub is_plain: bool,
    /// Whether an impl that the runtime would use holds only where the type borrows nothing.
    pub relies_on_static: bool,
    /// Whether comparing two values could move a borrow from one to the other.
    pub is_incomparable: bool,
    /// For a pointer or a container, the table of what is in it.
    pub holds: Option<Reference<Table>>,
    /// Nearest first.
    pub rows: Vec<Row>,
    pub checks: TypeChecks,
}

/// Something that a type can be formatted as.
pub(crate) struct Row {
    pub distance: u8,
    pub target: Target,
    /// False where the compiler has the last word, as for most types of std.
    pub is_certain: bool,
    /// Those of its trait.
    pub cfgs: Cfgs,
    /// The supertraits of its trait, which lose a tie to it.
    pub over: Vec<Path>,
}

pub(crate) enum Target {
    /// `Debug`, `Display` or `Error`.
    Standard(Path),
    /// Another trait that the type implements.
    View(ViewKey),
    /// The trait of an object, or one of its supertraits.
    Supertrait(Path),
    /// The end of this chain of `Deref` targets.
    Deref(Vec<Type>),
}

/// Plans tables, and remembers what several of them share.
pub(crate) struct Tables<'a> {
    outlines: &'a Outlines<'a>,
    effects: Effects<'a>,
    /// The crate's traits that have an impl for something other than a named type.
    wide_traits: Vec<ItemId>,
    views: BTreeMap<ViewKey, Option<View>>,
}

impl<'a> Tables<'a> {
    pub fn new(outlines: &'a Outlines<'a>) -> Self {
        let Outlines { world, selection, .. } = *outlines;
        let is_wide = |it: &Impl| !matches!(it.self_type.peeled(), Type::Named(_) | Type::Dyn(_));
        let mut wide_traits = world.subject_traits();
        wide_traits.retain(|id| world.impls_of(id).iter().any(is_wide));
        let effects = Effects { world, selection, known: BTreeMap::new(), unsettled: [].into() };
        Self { outlines, effects, wide_traits, views: BTreeMap::new() }
    }

    pub fn into_views(self) -> BTreeMap<ViewKey, View> {
        self.views.into_iter().filter_map(|(key, view)| Some((key, view?))).collect()
    }

    pub fn admits(&self, ty: &Type) -> bool {
        let Outlines { world, selection, .. } = *self.outlines;
        *ty != Type::Never
            && world.can_name(ty)
            && selection.fallbacks.admit(&Part::table(world, ty)).is_ok()
    }

    /// With `is_plain`, one that is written out has no rows.
    pub fn table_of(&mut self, ty: &Type, scope: &Scope, is_plain: bool) -> Reference<Table> {
        match ty.params().is_empty() {
            true => Reference::Shared(elided(ty)),
            false => Reference::Inline(self.plan(&elided(ty), scope, is_plain).into()),
        }
    }

    pub fn plan(&mut self, ty: &Type, scope: &Scope, is_plain: bool) -> Table {
        let Outlines { world, selection, .. } = *self.outlines;
        // An object behind a reference borrows without saying so.
        let is_reference = matches!(ty.inside(PIN).unwrap_or(ty).peeled(), Type::Ref(..));
        let inner = held(ty).map(|it| if is_reference { world.explicit(&it) } else { it });
        let rows = if is_plain { Vec::new() } else { self.rows(ty, scope) };
        let checks = TypeChecks::of(world, ty, used_impls(&rows));
        // A generic call finds a table that borrows by a key which is blind to lifetimes, so that of
        // `(Quote<'static>, &str)` must also suit a `(Quote<'a>, &str)`.
        let open = &if ty.lifetimes().is_empty() { ty.clone() } else { elided_wholly(ty) };
        // Nothing is known of the impls of `F::Of<'a>`, unless the runtime finds a table for it.
        let is_unknown =
            ty.any(&mut |part| matches!(part, Type::Projection(_)) && !part.lifetimes().is_empty());
        // The compiler may have refused the plain table for its checks, so nothing is assumed of it.
        let relies_on_static = (is_plain && checks.impls.is_some())
            || USED.iter().any(|it| relies_on_static(world, open, &ItemId::std(it)));
        Table {
            ty: ty.clone(),
            openness: scope.openness(ty),
            is_token: selection.is_token(ty),
            drop_has_effect: self.effects.drop_has_effect(ty) || self.holds_a_real_resource(ty),
            is_compared: false,
            is_plain: !is_plain && borrows::is_plain(world, ty),
            relies_on_static,
            is_incomparable: is_unknown
                || (is_plain && !checks.covariant.is_empty())
                || (Intake::trusting(world).takes_any(open, Hold::Shared)
                    && has_written_comparison(world, open)),
            holds: inner.filter(|it| self.admits(it)).map(|it| self.table_of(&it, scope, is_plain)),
            rows,
            checks: if relies_on_static || is_plain { TypeChecks::default() } else { checks },
        }
    }

    /// Whether it has a double whose real value could not be cloned, or should not be kept.
    fn holds_a_real_resource(&mut self, ty: &Type) -> bool {
        ty.fakes().filter_map(|it| self.outlines.double(it)).any(|double| {
            !double.given.iter().any(|it| it.name == "Clone" && it.is_real)
                || double.real.as_ref().is_some_and(|it| self.effects.drop_has_effect(it))
        })
    }

    fn rows(&mut self, ty: &Type, scope: &Scope) -> Vec<Row> {
        let solver = self.outlines.solver;
        let mut rows = distances(self.outlines, &self.wide_traits, ty, scope);
        let relies = |ty: &Type, of: &ItemId| relies_on_static(self.outlines.world, ty, of);
        // A row may be reached through `Deref`, so it is checked for each type on the way.
        let targets = rows
            .iter()
            .filter_map(|it| if let Target::Deref(it) = &it.target { Some(it) } else { None });
        let chain: Vec<Type> = targets.flatten().chain([ty]).cloned().collect();
        rows.retain(|row| match &row.target {
            Target::Standard(of) | Target::View(ViewKey { of, .. })
                if chain.iter().any(|ty| relies(ty, &of.id)) =>
            {
                false
            }
            Target::View(key) => {
                self.views.entry(key.clone()).or_insert_with(|| plan_view(solver, key)).is_some()
            }
            _ => true,
        });
        rows
    }
}

/// The traits that the runtime may use on an argument whose table has these rows.
fn used_impls(rows: &[Row]) -> Vec<UsedImpl> {
    use UsedImpl::{Debug, Deref, Display, Error, Hash, PartialEq, PartialOrd, ToOwned};
    let is_error = |row: &Row| matches!(&row.target, Target::Standard(of) if of.is(ERROR));
    let always = [ToOwned, Debug, Deref, Display, Hash, PartialEq, PartialOrd];
    always.into_iter().chain(rows.iter().any(is_error).then_some(Error)).collect()
}
