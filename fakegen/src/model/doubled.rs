//! Which structs are doubled, and what the rest of the program gives each.

use std::collections::BTreeSet;

use super::{GenericArg, Impl, ItemId, Origin, Original, Type, World};
use crate::settings::Settings;

fn id_of(ty: &Type) -> Option<&ItemId> {
    if let Type::Named(path) = ty.peeled() { Some(&path.id) } else { None }
}

impl World<'_> {
    /// The setting `structs`, with the structs of std that the doubled items return and that a test
    /// could not build, such as `Metadata`.
    pub fn structs_to_double(&self, settings: &Settings) -> Vec<String> {
        let of_std = |entries: &[String]| {
            Vec::from_iter(entries.iter().filter(|entry| entry.starts_with("std::")).cloned())
        };
        let (structs, functions) = (of_std(&settings.structs), of_std(&settings.functions));
        let mut all = settings.structs.clone();
        if structs.is_empty() && functions.is_empty() {
            return all;
        }
        let mut unused = self.catalogue.results();
        unused.retain(|id| !settings.skip.iter().any(|skipped| *skipped == *id.path));
        let mut open = Vec::from_iter(
            [self.structs(&structs), self.functions(&functions)].into_iter().flatten().flatten(),
        );
        open.retain(|original| !settings.skip.iter().any(|skipped| *skipped == *original.id.path));
        while let Some(original) = open.pop() {
            let items = original.impls.iter().flat_map(|written| written.types.values());
            for ty in original.methods().map(|method| &method.output).chain(items) {
                ty.any(&mut |part| {
                    if let Some(id) = id_of(part).and_then(|id| unused.take(id)) {
                        all.push(id.path.to_string());
                        open.extend(self.original(id));
                    }
                    false
                });
            }
        }
        all
    }

    /// The structs that the setting `skip` keeps real.
    pub fn skipped_structs(&self, settings: &Settings) -> BTreeSet<ItemId> {
        let exact = settings.skip.iter().filter(|entry| self.has_doubles && !entry.ends_with('*'));
        exact.filter_map(|entry| self.structs_at(entry).ok()).flat_map(|named| named.ids).collect()
    }

    /// Whether it is one of the structs of std that come with whatever returns them.
    pub fn is_result_of_std(&self, id: &ItemId) -> bool {
        self.has_doubles && id.origin == Origin::Std && self.catalogue.results().contains(id)
    }

    /// The impls that a struct's own crate cannot know of, as serde's for `SystemTime`. Reading every
    /// dependency would be slow, so only the traits that the subject implements are looked at.
    pub(super) fn impls_from_other_crates(&self, original: &Original) -> Vec<Impl> {
        let mut traits = self.traits_implemented_by_subject();
        traits.retain(|of| match (original.id.origin, of.origin) {
            (Origin::Subject, _) | (_, Origin::Std) => false,
            _ => original.impls.iter().all(|known| known.of.id != *of),
        });
        let all = traits.iter().flat_map(|of| self.impls_of(of).to_vec());
        all.filter(|written| id_of(&written.self_type) == Some(&original.id)).collect()
    }

    /// The `T` of each `impl From<Struct> for T` that has no parameters.
    pub(super) fn conversions_from(&self, id: &ItemId) -> Vec<Type> {
        let is_from_it = |written: &Impl| {
            written.generics.params.is_empty()
                && written.cfgs.is_empty()
                && matches!(&written.of.args[..], [GenericArg::Type(source)] if id_of(source) == Some(id))
        };
        let all = self.impls_near(id, &ItemId::std("std::convert::From"));
        all.into_iter().filter(is_from_it).map(|written| written.self_type).collect()
    }

    /// Whether a `static`, a `const` or a `const fn` of the subject calls this function of a struct.
    pub fn is_called_in_constant(&self, owner: &ItemId, function: &str) -> bool {
        self.subject.constants_mention(owner.name(), function)
    }
}
