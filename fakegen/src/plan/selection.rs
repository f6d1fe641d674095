//! The first pass: the traits and types that the paths in the settings stand for.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::never_real::NeverReal;
use super::{Fallbacks, OPTION, PlanWorld, held, is_pointer, traits};
use crate::Error;
use crate::model::{
    Bound, HiddenItem, ItemId, Origin, Original, ParamKind, Path, Type, Uses, nearest,
};
use crate::plan::DEREF;
use crate::plan::outlines::Key;
use crate::settings::{Provided, Settings, TraitSettings, UnusedRules};

pub(crate) struct Selection {
    /// With whether each was named exactly.
    pub traits: BTreeMap<ItemId, bool>,
    /// The structs and modules to double. Each is among `traits` too.
    pub doubles: BTreeMap<ItemId, Rc<Original>>,
    pub never_real: NeverReal,
    pub skipped: BTreeSet<ItemId>,
    /// Those that a fixture may be asked for as objects. Each costs the compiler a whole vtable.
    pub objects: BTreeSet<ItemId>,
    /// The types that the subject gives each of its generic traits.
    pub arguments: BTreeMap<ItemId, BTreeSet<ItemId>>,
    /// Traits that a pattern would pick if a `cfg` did not hide them.
    pub hidden: Vec<HiddenItem>,
    pub types: Vec<Type>,
    /// See [`Settings::awaits_dependencies`].
    pub awaits_dependencies: bool,
    pub unused_rules: UnusedRules,
    /// The traits and structs whose fakes are strict however they are made.
    pub always_strict: BTreeSet<Key>,
    /// The name of each fake of several traits.
    pub combined: BTreeMap<Vec<Bound>, String>,
    tokens: Vec<ItemId>,
    pub fallbacks: Fallbacks,
    choices: BTreeMap<ItemId, Choices>,
    defaults: Choices,
}

/// The settings of one trait.
#[derive(Default)]
pub(crate) struct Choices {
    pub name: Option<String>,
    pub types: BTreeMap<String, Type>,
    pub consts: BTreeMap<String, syn::Expr>,
    pub provided: Provided,
    pub keep: Vec<String>,
}

fn covers(pattern: &str, path: &str) -> bool {
    pattern.strip_suffix('*').map_or(pattern == path, |prefix| path.starts_with(prefix))
}

impl Selection {
    pub fn new(
        world: &PlanWorld,
        settings: &Settings,
        fallbacks: &Fallbacks,
    ) -> Result<Self, Error> {
        let mut hidden = world.hidden_traits();
        let hides = |pattern: &str| hidden.iter().any(|it| covers(pattern, &it.name));
        let mut skipped = BTreeSet::new();
        for pattern in &settings.skip {
            match world.matching(pattern) {
                Ok(matches) => skipped.extend(matches),
                Err(_)
                    if hides(pattern) || world.structs(std::slice::from_ref(pattern)).is_ok() => {}
                Err(error) => return Err(error),
            }
        }
        let mut selected = BTreeMap::new();
        for pattern in &settings.traits {
            let is_exact = !pattern.ends_with('*');
            for id in world.matching(pattern)? {
                if is_exact || !skipped.contains(&id) {
                    *selected.entry(id).or_default() |= is_exact;
                }
            }
        }
        skipped.retain(|id| !selected.contains_key(id));
        let any_covers =
            |patterns: &[String], it: &HiddenItem| patterns.iter().any(|p| covers(p, &it.name));
        hidden.retain(|it| any_covers(&settings.traits, it) && !any_covers(&settings.skip, it));

        let mut choices = BTreeMap::new();
        for (path, own) in &settings.per_trait {
            for id in world.matching(path)? {
                choices.insert(id.clone(), Choices::new(world, &id, own)?);
            }
        }
        let types = settings
            .types
            .iter()
            .map(|text| visible_type(world, text))
            .collect::<Result<_, _>>()?;
        let tokens = settings.cancellation_tokens.iter().map(|text| token(world, text));
        let tokens = tokens.collect::<Result<_, _>>()?;
        let Uses { mut objects, arguments } = world.uses();
        objects.retain(|id| selected.contains_key(id));
        objects
            .extend(selected.iter().filter(|(_, is_exact)| **is_exact).map(|(id, _)| id.clone()));
        let originals = world
            .structs(&world.structs_to_double(settings))?
            .into_iter()
            .chain(world.functions(&settings.functions)?);
        let mut doubles: BTreeMap<_, _> =
            originals.map(|it| (it.id.clone(), Rc::new(it))).collect();
        world.skipped_structs(settings).iter().for_each(|id| _ = doubles.remove(id));
        selected.extend(doubles.iter().map(|(id, it)| (id.clone(), it.is_exact)));
        let combined = super::combined::select(world, settings)?;
        Ok(Self {
            never_real: NeverReal::new(world, settings, &doubles)?,
            doubles,
            objects,
            arguments,
            traits: selected,
            skipped,
            hidden,
            types,
            tokens,
            awaits_dependencies: settings.awaits_dependencies,
            unused_rules: settings.unused_rules,
            always_strict: super::registrations::always_strict(world, settings, &combined)?,
            combined,
            fallbacks: fallbacks.clone(),
            choices,
            defaults: Choices::default(),
        })
    }

    pub fn choices(&self, id: &ItemId) -> &Choices {
        self.choices.get(id).unwrap_or(&self.defaults)
    }

    /// The settings for an item of `declarer` in a fake: its own trait's first.
    pub fn choices_for(&self, fake: &Key, declarer: &ItemId) -> [&Choices; 2] {
        [if let Key::Trait(id) = fake { id } else { declarer }, declarer].map(|id| self.choices(id))
    }

    /// Whether a type is a cancellation token.
    pub fn is_token(&self, ty: &Type) -> bool {
        ty.path().is_some_and(|Path { id, .. }| {
            let is_tokio = id.path.starts_with("tokio_util::") && id.name() == "CancellationToken";
            is_tokio || self.tokens.contains(id)
        })
    }

    /// Whether a type is a token, or one behind pointers and options.
    pub fn holds_token(&self, ty: &Type) -> bool {
        let is_single = is_pointer(ty) || ty.inside(OPTION).is_some();
        self.is_token(ty) || (is_single && held(ty).is_some_and(|inner| self.holds_token(&inner)))
    }
}

fn visible_type(world: &PlanWorld, text: &str) -> Result<Type, Error> {
    let ty = world.parse_type(text)?;
    world.check(&ty).map_err(|skip| {
        Error::new(format!("there can be no recipe for `{}`: {}", world.describe(&ty), skip.reason))
            .help("make the type visible where the fakes stand, or take it out of `types`")
    })?;
    Ok(ty)
}

fn token(world: &PlanWorld, text: &str) -> Result<ItemId, Error> {
    let refusal = |fault: &str| {
        Error::new(format!("`{text}` in `cancellation-tokens` {fault}"))
            .help("name a type that has `is_cancelled(&self) -> bool`")
    };
    let ty = world.parse_type(text)?;
    let id = &ty.path().ok_or_else(|| refusal("is not a struct or an enum"))?.id;
    let may_lead_to_one =
        id.origin == Origin::Std || world.impls_for(id).iter().any(|it| it.of.is(DEREF));
    let has_method = may_lead_to_one || world.has_inherent_method(id, "is_cancelled");
    has_method.then(|| id.clone()).ok_or_else(|| refusal("has no method `is_cancelled`"))
}

impl Choices {
    fn new(world: &PlanWorld, id: &ItemId, settings: &TraitSettings) -> Result<Self, Error> {
        let path = world.display(id);
        let (mut types, mut consts, mut provided) = (Vec::new(), Vec::new(), Vec::new());
        let mut open = vec![id.clone()];
        while let Some(definition) = open.pop().map(|id| world.trait_(&id)) {
            let Ok(definition) = definition else { continue };
            let params = definition
                .generics
                .params
                .iter()
                .filter(|it| matches!(it.kind, ParamKind::Type { .. }));
            types.extend(params.filter(|_| definition.id == *id).map(|it| it.name.clone()));
            types.extend(definition.types.iter().map(|it| it.name.clone()));
            consts.extend(definition.consts.iter().map(|it| it.name.clone()));
            provided.extend(
                definition.methods.iter().filter(|it| it.body.is_some()).map(|it| it.name.clone()),
            );
            open.extend(traits(&definition.supertraits).map(|it| it.id.clone()));
        }
        expect_known(&path, "type", settings.types.keys(), &types)?;
        expect_known(&path, "const", settings.consts.keys(), &consts)?;

        if let Some(unknown) = settings.keep.iter().find(|name| !provided.contains(name)) {
            let help = nearest(unknown, provided.iter().map(String::as_str));
            return Err(Error::new(format!("`{path}` has no provided method `{unknown}`")).help(
                help.map_or("take it out of `keep`".into(), |name| {
                    format!("did you mean `{name}`?")
                }),
            ));
        }
        if let Some(name) = settings.name.as_ref().filter(|name| !is_identifier(name)) {
            return Err(Error::new(format!(
                "the `name` {name:?} for `{path}` is not an identifier"
            ))
            .help("write a name such as `FakeZip`"));
        }
        let consts =
            settings.consts.iter().map(|(name, value)| match syn::parse_str::<syn::Expr>(value) {
                Ok(value) => Ok((name.clone(), value)),
                Err(error) => Err(Error::new(format!(
                    "the value {value:?} for `{path}::{name}` is not an expression: {error}"
                ))
                .help("write it as in Rust, with a string in its own quotes: `NAME = '\"zip\"'`")),
            });
        let types =
            settings.types.iter().map(|(name, text)| Ok((name.clone(), world.parse_type(text)?)));
        Ok(Self {
            name: settings.name.clone(),
            types: types.collect::<Result<_, Error>>()?,
            consts: consts.collect::<Result<_, _>>()?,
            provided: settings.provided,
            keep: settings.keep.clone(),
        })
    }
}

pub(super) fn is_identifier(name: &str) -> bool {
    syn::parse_str::<syn::Ident>(name).is_ok_and(|parsed| parsed == name && !name.starts_with("r#"))
}

fn expect_known<'a>(
    path: &str,
    kind: &str,
    mut given: impl Iterator<Item = &'a String>,
    known: &[String],
) -> Result<(), Error> {
    let Some(unknown) = given.find(|name| !known.contains(name)) else { return Ok(()) };
    let help = match nearest(unknown, known.iter().map(String::as_str)) {
        Some(name) => format!("did you mean `{name}`?"),
        None if known.is_empty() => format!("take it out of `{kind}s`"),
        None => format!("it has `{}`", known.join("`, `")),
    };
    Err(Error::new(format!("`{path}` has no associated {kind} `{unknown}`")).help(help))
}
