//! The functions whose real code must not run, from the setting `never-real`.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::Error;
use crate::model::{ItemId, Method, Original, Type};
use crate::plan::PlanWorld;
use crate::settings::Settings;

#[derive(Default)]
pub(crate) struct NeverReal {
    structs: BTreeSet<ItemId>,
    /// Each with its module.
    functions: BTreeSet<(ItemId, String)>,
}

impl NeverReal {
    pub fn new(
        world: &PlanWorld,
        settings: &Settings,
        doubles: &BTreeMap<ItemId, Rc<Original>>,
    ) -> Result<Self, Error> {
        let mut all = Self::default();
        for entry in &settings.never_real {
            let alone = std::slice::from_ref(entry);
            let mut named = match (world.structs(alone), world.functions(alone)) {
                (Err(error), Err(_)) => return Err(error),
                (structs, functions) => {
                    Vec::from_iter(structs.into_iter().chain(functions).flatten())
                }
            };
            named.retain(|original| {
                let doubled = doubles.get(&original.id);
                doubled.is_some_and(|doubled| {
                    original.is_struct || !doubled.names().is_disjoint(&original.names())
                })
            });
            if named.is_empty() {
                return Err(Error::new(format!(
                    "`{entry}` is in `never-real`, but has no double, so its real code would run"
                ))
                .help("add it to `structs` or `functions` too"));
            }
            for original in named {
                all.structs.extend(original.is_struct.then(|| original.id.clone()));
                all.functions.extend(
                    original.methods().map(|function| (original.id.clone(), function.name.clone())),
                );
            }
        }
        // `File::options()` would make a real `OpenOptions`, just as `OpenOptions::new()` does.
        let is_listed = |ty: &Type| ty.path().is_some_and(|path| all.structs.contains(&path.id));
        for original in doubles.values() {
            let makers = original.methods().filter(|it| it.output.any(&mut |ty| is_listed(ty)));
            all.functions.extend(makers.map(|it| (original.id.clone(), it.name.clone())));
        }
        Ok(all)
    }

    pub fn has_struct(&self, id: &ItemId) -> bool {
        self.structs.contains(id)
    }

    /// A method with a receiver needs a real value, which only a test can have made.
    pub fn covers(&self, owner: &ItemId, method: &Method) -> bool {
        method.receiver.is_none()
            && (self.has_struct(owner)
                || self.functions.contains(&(owner.clone(), method.name.clone())))
    }
}
