//! Follows the selected fakes to every recipe, table and further fake that they need.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::{
    MethodTypes, Needed, Needs, Node, Recipe, RecipeContext, Reference, Table, Tables, Target,
    Types, User, admits_recipe, as_requested_object, implementors, likely_arguments, notable_types,
    plan_recipe, recipe_of,
};
use crate::model::{FakeId, Origin, Type};
use crate::plan::fakes::{Fake, Fakes};
use crate::plan::methods::{FakedMethod, Mapping, Role};
use crate::plan::outlines::Outlines;
use crate::plan::solve::{Scope, elided};
use crate::plan::{ARC, BOX, Cfgs, Condition, OPTION, Part, PlanWorld, VEC, std_type};

/// An item that is needed and has yet to be planned.
enum Job {
    Fake(FakeId),
    Recipe(Type),
    Table(Type),
}

struct Reach<'a> {
    world: &'a PlanWorld<'a>,
    fakes: &'a Fakes<'a>,
    table_plans: Tables<'a>,
    needs: Needs,
    seen: BTreeSet<Node>,
    open: VecDeque<Job>,
    /// The types that may stand for a type parameter, and so need a table if there is any.
    likely: Vec<(User, Type)>,
    /// The types that are the index of a property.
    compared: BTreeSet<Type>,
    /// The types that a fake may hold and hand out clones of.
    cloned: BTreeSet<Type>,
    has_generics: bool,
}

/// `extra` gets a recipe and a table though nothing needs it.
pub(crate) fn plan_types(
    fakes: &Fakes,
    selected: &[(FakeId, Cfgs)],
    extra: Option<&Type>,
) -> Types {
    let Outlines { world, selection, .. } = *fakes.outlines;
    let (needs, seen, open, likely, compared, cloned) = Default::default();
    let table_plans = Tables::new(fakes.outlines);
    let mut reach = Reach {
        world,
        fakes,
        table_plans,
        needs,
        seen,
        open,
        likely,
        compared,
        cloned,
        has_generics: false,
    };
    let root = User(Node::Root, Cfgs::new());
    for (fake, cfgs) in selected {
        reach.need(&root.under(cfgs), Job::Fake(*fake));
    }
    selection.types.iter().for_each(|ty| reach.register(&root, ty));
    if let Some(ty) = extra.filter(|it| world.can_name(it)) {
        reach.need(&root, Job::Recipe(world.owned(ty, &[], true)));
        reach.need(&root, Job::Table(ty.clone()));
    }

    let (mut methods, mut recipes, mut tables) =
        (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
    while let Some(job) = reach.next() {
        let (user, scope) = (User(job.node(), Cfgs::new()), Scope::default());
        match job {
            Job::Fake(fake) => drop(methods.insert(fake, reach.fake(&user, fake))),
            Job::Recipe(ty) => {
                let is_plain = selection.fallbacks.is_plain(&Part::recipe(world, &ty));
                let recipe =
                    plan_recipe(RecipeContext { fakes, scope: &scope, is_plain, open: &[] }, &ty);
                reach.inside_recipe(&user, &recipe);
                recipes.insert(ty.expanded(), recipe);
            }
            Job::Table(ty) => {
                let is_plain = selection.fallbacks.is_plain(&Part::table(world, &ty));
                let table = reach.table_plans.plan(&ty, &scope, is_plain);
                reach.inside_table(&user, &table);
                tables.insert(ty.expanded(), table);
            }
        }
    }

    // With generics, any type may stand for a parameter that a getter returns or takes.
    let Reach { has_generics, compared, cloned, needs, table_plans, .. } = reach;
    for (ty, recipe) in &mut recipes {
        let is_cheap = ty.path().is_none_or(|it| it.types().next().is_none());
        recipe.may_be_cloned = has_generics || is_cheap || cloned.contains(ty);
    }
    for (ty, table) in &mut tables {
        table.is_compared = has_generics || compared.contains(ty);
    }
    let conditions = needs.conditions();
    Types {
        fakes: needed(methods, Node::Fake, &conditions),
        recipes: needed(recipes, Node::Recipe, &conditions),
        tables: needed(tables, Node::Table, &conditions),
        views: needed(table_plans.into_views(), Node::View, &conditions),
        has_generics,
    }
}

fn needed<K: Clone + Ord, T>(
    items: BTreeMap<K, T>,
    node: fn(K) -> Node,
    conditions: &BTreeMap<Node, Condition>,
) -> BTreeMap<K, Needed<T>> {
    let with_condition = |(key, item): (K, T)| {
        Some((key.clone(), Needed { item, condition: conditions.get(&node(key))?.clone() }))
    };
    items.into_iter().filter_map(with_condition).collect()
}

impl Job {
    fn node(&self) -> Node {
        match self {
            Job::Fake(fake) => Node::Fake(*fake),
            Job::Recipe(ty) => Node::Recipe(ty.expanded()),
            Job::Table(ty) => Node::Table(ty.expanded()),
        }
    }
}

impl Reach<'_> {
    fn need(&mut self, user: &User, job: Job) {
        self.needs.add(user, job.node());
        if self.seen.insert(job.node()) {
            self.open.push_back(job);
        }
    }

    fn next(&mut self) -> Option<Job> {
        if self.open.is_empty() && self.has_generics {
            for (user, ty) in std::mem::take(&mut self.likely) {
                if self.table_plans.admits(&ty) {
                    self.need(&user, Job::Table(elided(&ty)));
                }
            }
        }
        self.open.pop_front()
    }

    fn fake(&mut self, user: &User, id: FakeId) -> Vec<MethodTypes> {
        let fakes = self.fakes;
        let Ok(fake) = fakes.get(id) else { return Vec::new() };
        for (named, cfgs) in fake.named_fakes() {
            self.need(&user.under(&cfgs), Job::Fake(named));
        }
        let is_plain =
            fakes.outlines.selection.fallbacks.is_plain(&Part::Fake(fakes.outlines.label(id)));
        let methods =
            fake.methods.iter().map(|it| self.method(user, &fake, it, is_plain)).collect();
        for forward in fake.wrapping.iter().flat_map(|it| &it.forwards) {
            let user = user.under(fake.methods[forward.method].signature.cfgs());
            for mapping in forward.result.leaves() {
                if let Mapping::Copy { target, .. } = mapping {
                    self.need(&user, Job::Table(elided(target)));
                }
            }
        }
        for field in fake
            .double
            .iter()
            .flat_map(|doubling| &doubling.double.fields)
            .flat_map(|(_, types)| types)
        {
            self.need_recipe(user, field.clone());
        }
        for (ty, cfgs) in likely_arguments(fakes.outlines, id, &fake) {
            self.register(&user.under(&cfgs), &ty);
        }
        if let Some(object) = as_requested_object(fakes.outlines, id, &fake.outline) {
            [BOX, ARC]
                .into_iter()
                .for_each(|it| self.need_recipe(user, std_type(it, [object.clone()])));
        }
        methods
    }

    fn method(
        &mut self,
        user: &User,
        fake: &Fake,
        method: &FakedMethod,
        is_plain: bool,
    ) -> MethodTypes {
        let FakedMethod { signature, outside, role, .. } = method;
        let (user, scope) = (&user.under(signature.cfgs()), &signature.scope);
        let result = recipe_of(
            RecipeContext { fakes: self.fakes, scope, is_plain, open: &[] },
            &outside.result,
        );
        self.refer_to_recipe(user, &result);
        // A setter's last argument is the value. Any before it is an index, as a getter's are.
        let indexes = match role {
            Role::Getter(_) => Some(outside.arguments.len()),
            Role::Setter(..) => Some(outside.arguments.len() - 1),
            _ => None,
        };
        if indexes.is_some() || matches!(method.returning, Mapping::Lend { .. }) {
            self.cloned.insert(outside.result.with_static_lifetimes().expanded());
        }
        let mut arguments = Vec::new();
        for (at, ty) in outside.arguments.iter().enumerate() {
            let mut table =
                self.table_plans.table_of(&self.world.explicit(ty.referent()), scope, is_plain);
            match &mut table {
                _ if indexes.is_none_or(|count| at >= count) => {}
                Reference::Shared(ty) => drop(self.compared.insert(ty.expanded())),
                Reference::Inline(table) => table.is_compared = true,
            }
            self.refer_to_table(user, &table);
            arguments.push(table);
        }
        for ty in [&outside.result].into_iter().chain(&outside.arguments).flat_map(notable_types) {
            self.register(user, &ty);
        }
        if method.is_generic() {
            self.has_generics = true;
            for (ty, cfgs) in
                implementors(self.world, fake.predicates.iter().chain(&outside.predicates))
            {
                self.register(&user.under(&cfgs), &ty);
            }
        }
        MethodTypes { result, arguments }
    }

    /// Lets fixtures and generic fakes find a type by its key, and lists and options of it.
    fn register(&mut self, user: &User, ty: &Type) {
        if !self.world.can_name(ty) {
            return;
        }
        self.likely.push((user.clone(), ty.clone()));
        if self.world.is_sized(ty, &[]) {
            self.need_recipe(user, ty.clone());
            if ty.path().is_some_and(|it| it.id.origin == Origin::Subject) {
                [VEC, OPTION]
                    .into_iter()
                    .for_each(|it| self.need_recipe(user, std_type(it, [ty.clone()])));
            }
        }
    }

    fn need_recipe(&mut self, user: &User, ty: Type) {
        if admits_recipe(self.fakes.outlines, &ty) {
            self.need(user, Job::Recipe(ty.with_static_lifetimes()));
        }
    }

    fn refer_to_recipe(&mut self, user: &User, recipe: &Reference<Recipe>) {
        match recipe {
            Reference::Shared(ty) => self.need(user, Job::Recipe(ty.clone())),
            Reference::Inline(recipe) => self.inside_recipe(user, recipe),
        }
    }

    fn inside_recipe(&mut self, user: &User, recipe: &Recipe) {
        recipe.ty.fakes().for_each(|it| self.need(user, Job::Fake(it)));
        for (reference, cfgs) in recipe.references() {
            self.refer_to_recipe(&user.under(&cfgs), reference);
        }
    }

    fn refer_to_table(&mut self, user: &User, table: &Reference<Table>) {
        match table {
            Reference::Shared(ty) => self.need(user, Job::Table(ty.clone())),
            Reference::Inline(table) => self.inside_table(user, table),
        }
    }

    fn inside_table(&mut self, user: &User, table: &Table) {
        table.ty.fakes().for_each(|it| self.need(user, Job::Fake(it)));
        table.holds.iter().for_each(|it| self.refer_to_table(user, it));
        for row in &table.rows {
            if let Target::View(view) = &row.target {
                self.needs.add(&user.under(&row.cfgs), Node::View(view.clone()));
            }
        }
    }
}
