//! Aliases that stand for another type under another `cfg`.
//!
//! ```text
//! #[cfg(not(feature = "owned"))] pub type Label = &'static str;
//! #[cfg(feature = "owned")]      pub type Label = String;
//! ```
//!
//! What is planned for a `&str` is wrong for a `String`. So a method that mentions `Label` becomes
//! two: one for where the alias is as it was read, and one to which it is only a name.

use std::collections::BTreeSet;

use crate::model::written::negation;
use crate::model::{CfgPredicate, Fold, Method, Type, World};

/// A fold that reduces each such alias to its name, and gathers where they are all as read.
struct Varying<'a> {
    world: &'a World<'a>,
    cfgs: BTreeSet<CfgPredicate>,
}

impl Fold for Varying<'_> {
    fn ty(&mut self, ty: &Type) -> Option<Type> {
        let Type::Alias(path, _) = ty else { return None };
        let library = self.world.library(path.id.origin).ok()?;
        let item = library.find(&path.id).filter(|item| !library.cfgs(item).is_empty())?;
        let own = &library.cfgs(item) - &self.world.import(&path.id).ok()?.cfgs;
        if own.is_empty() {
            return None;
        }
        self.cfgs.extend(own);
        Some(Type::Named(path.fold(self)))
    }
}

impl World<'_> {
    /// The conditions under which every alias in these types is what it was read as.
    pub(super) fn alias_cfgs<'t>(
        &self,
        types: impl Iterator<Item = &'t Type>,
    ) -> BTreeSet<CfgPredicate> {
        let mut varying = Varying { world: self, cfgs: BTreeSet::new() };
        types.for_each(|ty| drop(ty.fold(&mut varying)));
        varying.cfgs
    }

    /// The method, and its other form if it has one where its trait is, which is under `outer`.
    pub(super) fn split_by_aliases(
        &self,
        mut method: Method,
        outer: &BTreeSet<CfgPredicate>,
    ) -> Vec<Method> {
        let mut varying = Varying { world: self, cfgs: BTreeSet::new() };
        let mut by_name = method.fold(&mut varying);
        let open = &(&varying.cfgs - &method.cfgs) - outer;
        let Some(elsewhere) = negation(&open) else {
            return vec![method];
        };
        by_name.cfgs.insert(elsewhere);
        method.cfgs.extend(open);
        vec![method, by_name]
    }
}
