//! Finds a list or a pointer of std for bounds that only ask to see or call what it holds.

use crate::model::{Bound, FunctionPointer, Path, Type};
use crate::plan::solve::{Scope, Solver};
use crate::plan::{
    ARC, BOX, CLONE, COPY, DEBUG, DEREF, DEREF_MUT, DISPLAY, SEND, SYNC, UNPIN, VEC, bound,
    std_trait, std_type, traits,
};

/// For what can be seen as a slice, since a test would sooner give a `Vec` than a fake.
pub(crate) fn slice_owner(solver: &Solver, bounds: &[Bound], scope: &Scope) -> Option<Type> {
    let item_of = |it: &Path| {
        let Type::Slice(item) = it.view()?.0.peeled() else { return None };
        Some((**item).clone())
    };
    let item = traits(bounds).find_map(item_of).filter(|it| !it.mentions_self())?;
    let others = traits(bounds).filter(|it| item_of(it).as_ref() != Some(&item));
    let others: Vec<_> = others.cloned().map(bound).collect();
    Some(std_type(VEC, [item])).filter(|it| solver.meets(it, &others, &scope.predicates))
}

/// For a `Deref` whose target may borrow, as the parameter of a fake may not.
pub(crate) fn smart_pointer(solver: &Solver, bounds: &[Bound], scope: &Scope) -> Option<Type> {
    let is_deref = |it: &Path| it.is(DEREF) || it.is(DEREF_MUT);
    let target = traits(bounds).filter(|it| is_deref(it)).find_map(|it| it.binding("Target"))?;
    let is_unique = traits(bounds).any(|it| it.is(DEREF_MUT));
    let target_is = |of: &str| solver.meets(target, &[bound(std_trait(of))], &scope.predicates);
    let is_met = |it: &Path| match it.id.std_path() {
        Some("std::convert::AsRef" | "std::borrow::Borrow") => it.types().eq([target]),
        Some(CLONE) => !is_unique || target_is(CLONE),
        Some(SEND | SYNC) => target_is(SEND) && target_is(SYNC),
        Some(of @ (DEBUG | DISPLAY)) => target_is(of),
        _ => is_deref(it) || it.is(UNPIN),
    };
    (traits(bounds).all(is_met) && !target.mentions_self())
        .then(|| std_type(if is_unique { BOX } else { ARC }, [target.clone()]))
}

/// For a closure that must also be `Clone`, `Copy` or `Debug`, as a boxed one is not.
pub(crate) fn function_pointer(bounds: &[Bound]) -> Option<Type> {
    let is_given = |it: &Path| it.is_auto() || it.is(CLONE) || it.is(COPY) || it.is(DEBUG);
    let mut others = bounds.iter().filter(|it| !traits(std::slice::from_ref(it)).all(is_given));
    let (Some(Bound::Trait { binder, path }), None) = (others.next(), others.next()) else {
        return None;
    };
    let Some(Type::Tuple(inputs)) = path.types().next().filter(|_| path.is_closure()) else {
        return None;
    };
    let function = FunctionPointer {
        binder: binder.clone(),
        is_unsafe: false,
        abi: None,
        inputs: inputs.clone(),
        is_variadic: false,
        output: path.binding("Output")?.clone(),
    };
    Some(Type::Function(Box::new(function))).filter(|it| !it.mentions_self())
}
