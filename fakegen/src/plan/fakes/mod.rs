//! The third pass: from a fake's outline to its impls and their methods.

mod assemble;
mod consts;
mod double;
mod forwarding;
mod handover;
mod impls;
mod outliving;
mod predicates;
mod runners;
mod typed_call;
mod wrapping;

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use crate::model::{Bound, FakeId, GenericParam, Predicate, Substitution, Type};
use crate::plan::doubles::{Doubling, PassedImpl, PassedMethod};
use crate::plan::methods::FakedMethod;
use crate::plan::outlines::{Outline, Outlines};
use crate::plan::solve::Scope;
use crate::plan::stand_in::{Purpose, find_stand_in};
use crate::plan::{Cfgs, Skip};
use assemble::plan_fake;

pub(crate) use consts::{Constant, zero};
pub(crate) use forwarding::{Access, Forward, Wrapped};
pub(crate) use handover::Handover;
pub(crate) use impls::{AsyncTrait, TraitImpl, trait_impl};
pub(crate) use predicates::impl_predicates;
pub(crate) use runners::{Crossing, Runners, plan_runners};
pub(crate) use typed_call::{Start, TypedCall};
pub(crate) use wrapping::{Wrapping, plan_wrapping};

/// Every decision about one fake, except for its name and place.
pub(crate) struct Fake {
    pub outline: Rc<Outline>,
    /// The default of each of its parameters.
    pub defaults: Vec<Option<Type>>,
    /// The where clause of its impls.
    pub predicates: Vec<Predicate>,
    /// One for each member of its family.
    pub impls: Vec<TraitImpl>,
    pub methods: Vec<FakedMethod>,
    pub runners: Runners,
    pub wrapping: Option<Wrapping>,
    pub double: Option<Doubling>,
}

impl Fake {
    /// Its parameters that are left once some are fixed.
    pub fn params_at(&self, fixed: &Substitution) -> Vec<&GenericParam> {
        self.outline.params.iter().filter(|it| !fixed.has(&it.name)).collect()
    }

    /// What its impls ask of those.
    pub fn predicates_at(&self, fixed: &Substitution) -> Vec<Predicate> {
        let all = self.predicates.iter().map(|it| it.fold(&mut fixed.clone()));
        all.filter(|it| fixed.is_empty() || !it.as_type().is_concrete()).collect()
    }

    /// The impls that only call the real ones, if it is a double.
    pub fn passed_on(&self) -> &[PassedImpl] {
        self.double.as_ref().map_or(&[], |it| &it.passed_on)
    }

    /// The fakes that its code names, each with the `cfg`s under which it does.
    pub fn named_fakes(&self) -> Vec<(FakeId, Cfgs)> {
        let always = Cfgs::new();
        let defaults = self.defaults.iter().flatten().map(|ty| (ty, &always));
        let types = self.impls.iter().flat_map(|it| &it.types).map(|(it, ty)| (ty, &it.cfgs));
        let results = self.methods.iter().map(|it| (&it.signature.output, it.signature.cfgs()));
        let arguments = self.methods.iter().map(|it| &it.signature).flat_map(|signature| {
            signature.arguments.iter().map(|it| (&it.declared, signature.cfgs()))
        });
        let passed = self.passed_on().iter().flat_map(|it| &it.methods);
        let passed = passed.flat_map(|PassedMethod { method, .. }| {
            let types = method.params.iter().map(|it| &it.ty).chain([&method.output]);
            types.map(|ty| (ty, &method.cfgs))
        });
        let all = defaults.chain(types).chain(results).chain(arguments).chain(passed);
        all.flat_map(|(ty, cfgs)| ty.fakes().map(|it| (it, cfgs.clone()))).collect()
    }
}

/// The fakes that are known to be possible, along with every fake that they name.
pub(crate) struct Fakes<'a> {
    pub outlines: &'a Outlines<'a>,
    settled: RefCell<BTreeMap<FakeId, Rc<Fake>>>,
}

impl<'a> Fakes<'a> {
    pub fn new(outlines: &'a Outlines<'a>) -> Self {
        Self { outlines, settled: RefCell::default() }
    }

    /// The plan of a fake, or why there can be none.
    ///
    /// Fakes name each other in cycles, so one is named before it is known to be possible. If it
    /// is not, just the fakes that named it are planned again.
    pub fn get(&self, wanted: FakeId) -> Result<Rc<Fake>, Skip> {
        let mut settled = self.settled.borrow_mut();
        let mut users: BTreeMap<FakeId, Vec<FakeId>> = BTreeMap::new();
        let mut open = VecDeque::from([wanted]);
        while let Some(id) = open.pop_front() {
            if settled.contains_key(&id) {
                continue;
            }
            match plan_fake(self.outlines, id) {
                Ok(fake) => {
                    for (named, _) in fake.named_fakes() {
                        users.entry(named).or_default().push(id);
                        open.push_back(named);
                    }
                    settled.insert(id, fake.into());
                }
                Err(skip) => {
                    self.outlines.refuse(id, skip);
                    for user in users.remove(&id).unwrap_or_default() {
                        settled.remove(&user);
                        open.push_back(user);
                    }
                }
            }
        }
        self.outlines.outline(wanted).map(|_| settled[&wanted].clone())
    }

    /// A type that meets these bounds and names only fakes that are possible.
    pub fn stand_in(&self, bounds: &[Bound], scope: &Scope, purpose: Purpose) -> Option<Type> {
        // The search does not come up with a refused fake again, unless the bounds name it.
        let is_possible = |ty: &Type| ty.fakes().all(|it| self.get(it).is_ok());
        let mut found = std::iter::from_fn(|| find_stand_in(self.outlines, bounds, scope, purpose));
        is_possible(&Type::Impl(bounds.to_vec())).then(|| found.find(is_possible))?
    }
}
