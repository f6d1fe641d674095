//! Tells the command what a fake would be like, before any setting asks for it.

use crate::extract::Project;
use crate::model::{ItemId, Origin, Original, ParamKind, World};
use crate::plan::{self, AssocValue, Fallbacks, Placed, Plan, Timing};
use crate::report::{Missing, Report};
use crate::settings::Settings;

/// Something to fake. A path is written as in the settings.
#[derive(Clone)]
pub enum Request {
    /// A trait.
    Trait(String),
    /// One fake of several traits.
    Combined {
        /// The name of the fake.
        name: String,
        /// Each trait, with its type arguments.
        traits: Vec<String>,
    },
    /// A struct.
    Struct(String),
    /// The functions of a module.
    Functions(String),
}

/// Answers a [`Request`].
pub type Question<'q> = dyn Fn(&Request) -> Result<Description, Obstacle> + 'q;

/// A fake, as code that uses it must know it.
#[derive(Clone)]
pub struct Description {
    /// From the fakes' module on. For a double, it is the path under `doubles`.
    pub path: String,
    /// The name of its type.
    pub name: String,
    /// Whether it is `pub`, rather than `pub(crate)`.
    pub is_public: bool,
    /// Each trait that it has, its own first, as the settings write it.
    pub traits: Vec<String>,
    /// Its type and const parameters, in order.
    pub parameters: Vec<FakeParameter>,
    /// The methods that a rule can be about.
    pub methods: Vec<FakedMethod>,
    /// The packages that would give a double more methods.
    pub missing: Vec<Missing>,
}

/// A type or const parameter of a fake.
#[derive(Clone)]
pub struct FakeParameter {
    /// The trait that it comes from.
    pub owner: String,
    /// The name of the trait's parameter, or of its associated type.
    pub name: String,
    /// For a parameter of the trait, its index among those that are not lifetimes.
    pub position: Option<usize>,
    /// Its default, if it has one.
    pub default: Option<String>,
}

/// A method that a rule can be about.
#[derive(Clone)]
pub struct FakedMethod {
    /// The trait that declares it.
    pub owner: String,
    /// Its name in that trait.
    pub name: String,
    /// Its name on `call_to(..)`.
    pub alias: String,
    /// Whether a rule gives the output of its future.
    pub is_awaited: bool,
    /// Whether its trait gives it a body.
    pub is_provided: bool,
    /// Those of its type parameters that a rule names.
    pub type_parameters: Vec<String>,
}

/// Why there can be no such fake.
pub struct Obstacle {
    /// In a sentence.
    pub reason: String,
    /// The packages whose absence is the reason.
    pub missing: Vec<Missing>,
}

impl From<String> for Obstacle {
    fn from(error: String) -> Self {
        let reason = error.split("\nhelp:").next().unwrap_or_default().split("\n -->").next();
        Self { reason: reason.unwrap_or_default().to_owned(), missing: Vec::new() }
    }
}

pub(crate) fn describe(
    world: &World,
    project: &Project,
    base: &Settings,
    request: &Request,
) -> Result<Description, Obstacle> {
    let mut settings = Settings {
        per_trait: base.per_trait.clone(),
        awaits_dependencies: true,
        ..Settings::default()
    };
    match request.clone() {
        Request::Trait(path) => settings.traits.push(path),
        Request::Combined { name, traits } => _ = settings.combined.insert(name, traits),
        Request::Struct(path) => settings.structs.push(path),
        Request::Functions(module) => settings.functions.push(format!("{module}::*")),
    }
    let plan =
        plan::plan(world, &settings, &Fallbacks::default()).map_err(|error| error.to_string())?;
    let report = Report::of(&plan, project);
    let missing = Vec::from_iter(report.missing().cloned());
    let entry = report.traits.first().ok_or("it has nothing that the fakes can see".to_owned())?;
    let path = entry
        .outcome
        .as_ref()
        .map_err(|skip| Obstacle { reason: skip.reason.clone(), missing: missing.clone() })?;
    let placed = plan.layout.fakes.values().find(|placed| placed.path() == *path);
    Ok(Description { missing, ..description_of(&plan, placed.ok_or("it has no fake".to_owned())?) })
}

fn description_of(plan: &Plan, placed: &Placed) -> Description {
    let world = &plan.world;
    let (fake, outline) = (&placed.fake, &placed.fake.outline);
    let in_settings = |id: &ItemId| match world.import(id) {
        Ok(import) if id.origin == Origin::Subject => {
            format!("crate::{}", import.segments[1..].join("::"))
        }
        Ok(import) => import.segments.join("::"),
        Err(_) => world.display(id),
    };
    let owner = |member: usize| in_settings(&outline.family.members[member].path.id);
    let parameters =
        outline.params.iter().zip(&fake.defaults).enumerate().map(
            |(position, (parameter, default))| {
                let default = default
                    .as_ref()
                    .map(|ty| world.describe(ty))
                    .filter(|_| matches!(parameter.kind, ParamKind::Type { .. }));
                match outline.types.iter().find(
                    |ty| matches!(&ty.value, AssocValue::Param(name) if *name == parameter.name),
                ) {
                    Some(ty) => FakeParameter {
                        owner: owner(ty.member),
                        name: ty.declared.name.clone(),
                        position: None,
                        default,
                    },
                    None => FakeParameter {
                        owner: in_settings(&outline.family.all[0].id),
                        name: parameter.name.clone(),
                        position: Some(position),
                        default,
                    },
                }
            },
        );
    let methods =
        fake.methods.iter().map(|method| &method.signature).map(|signature| FakedMethod {
            owner: owner(signature.member),
            name: signature.declared.name.clone(),
            alias: crate::model::escaped(&signature.alias),
            is_awaited: signature.timing != Timing::Now,
            is_provided: signature.declared.body.is_some() && fake.double.is_none(),
            type_parameters: signature
                .typed
                .iter()
                .map(|parameter| parameter.name.clone())
                .collect(),
        });
    let doubled = fake.double.as_ref().and_then(|doubling| {
        let Original { id, paths, .. } = &*doubling.double.original;
        // A re-export may be the very import that is about to be swapped.
        let is_declared = |path: &&Vec<String>| id.path.split("::").skip(1).eq(&path[1..]);
        let path = paths.iter().find(is_declared).or(paths.first())?;
        let first = if path[0] == "crate" { world.crate_name() } else { &path[0] };
        Some(format!("{}::{first}::{}", plan.layout.doubles, path[1..].join("::")))
    });
    Description {
        path: doubled.unwrap_or_else(|| placed.path()),
        name: placed.name.clone(),
        is_public: placed.is_public,
        traits: outline.family.all.iter().map(|path| in_settings(&path.id)).collect(),
        parameters: parameters.collect(),
        methods: methods.collect(),
        missing: Vec::new(),
    }
}
