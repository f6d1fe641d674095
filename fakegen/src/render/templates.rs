//! The built-in templates, with the user's in their place where there are any.

use std::fs;
use std::path::Path;

use fakegen_templates::TEMPLATES;
use handlebars::{Context, Handlebars, Helper, HelperResult, JsonRender, Output, RenderContext};
use serde::Serialize;

use super::formatted;
use crate::Error;
use crate::model::nearest;

pub(crate) struct Templates {
    registry: Handlebars<'static>,
    /// The names of those that the user replaced.
    replaced: Vec<String>,
    /// Whether any of those was written for format 1.
    pub has_old: bool,
}

/// What the first line of each built-in template says, and so that of a copy of one.
const FORMAT: &str = "Format 2.";

/// A template that was written for format 1, changed as little as format 2 needs.
fn migrated(name: &str, text: &str) -> String {
    let addition = match name {
        "fake" => "\n{{#if alias}}{{visibility}} use self::{{name}} as {{alias}};{{/if}}",
        "root" => "\n{{#if doubles}}pub mod {{doubles}};{{/if}}",
        "recipes" => {
            "\nrt::link!(rt::Linked::Types(&[], &[{{#each built_in}}{{#if cfg}}#[cfg({{cfg}})]{{/if}} {{value}},{{/each}}]));"
        }
        _ => "",
    };
    let text = match name {
        "root" => text.replace("::__v1", "::__v2"),
        "fake" => text
            .replace("{{name}}Calls", "{{@root.calls_name}}")
            .replace("{{name}}Statics", "{{@root.statics_name}}"),
        _ => text.into(),
    };
    text + addition
}

/// Writes its parameters, joined, as a string literal. So they stay text whatever they contain.
fn literal(helper: &Helper, prefix: &str, out: &mut dyn Output) -> HelperResult {
    let text: String = helper.params().iter().map(|param| param.value().render()).collect();
    Ok(out.write(&format!("{:?}", format!("{prefix}{text}")))?)
}

impl Templates {
    pub fn load(overrides: Option<&Path>) -> Result<Self, Error> {
        let mut registry = Handlebars::new();
        registry.set_strict_mode(true);
        registry.set_prevent_indent(true);
        registry.register_escape_fn(handlebars::no_escape);
        for (name, prefix) in [("quoted", ""), ("doc", " ")] {
            let helper =
                move |helper: &Helper,
                      _: &Handlebars,
                      _: &Context,
                      _: &mut RenderContext,
                      out: &mut dyn Output| literal(helper, prefix, out);
            registry.register_helper(name, Box::new(helper));
        }
        let mut own = overrides.map(read_folder).transpose()?.unwrap_or_default();
        let mut has_old = false;
        for (name, text) in own.iter_mut().filter(|(_, text)| !text.contains(FORMAT)) {
            (*text, has_old) = (migrated(name, text), true);
        }
        // A copy of an older `fake.hbs` lacks this, and the bodies that it is given need it.
        for (_, text) in
            own.iter_mut().filter(|(name, text)| name == "fake" && !text.contains("wrapping.typed"))
        {
            text.push_str("\n{{#if wrapping}}{{wrapping.typed}}{{/if}}");
        }
        for (name, built_in) in TEMPLATES {
            let text = own.iter().find(|(own, _)| own == name).map_or(*built_in, |(_, text)| text);
            registry.register_template_string(name, text).map_err(|error| {
                Error::new(format!("the template `{name}.hbs` does not parse: {error}"))
                    .help("fix it, or remove it to use the built-in one")
            })?;
        }
        Ok(Self { registry, has_old, replaced: own.into_iter().map(|(name, _)| name).collect() })
    }

    /// `subject` says what is being rendered, for errors.
    pub fn render(
        &self,
        name: &str,
        data: &impl Serialize,
        subject: &str,
    ) -> Result<String, Error> {
        let failure = |what: String| {
            let help = match self.replaced.as_slice() {
                [] => {
                    "add the trait to `skip`, and please report this as a fault of fakegen".into()
                }
                own => format!("check your own `{}.hbs`", own.join(".hbs`, `")),
            };
            Error::new(format!("for {subject}, the template `{name}.hbs` {what}")).help(help)
        };
        let text = self
            .registry
            .render(name, data)
            .map_err(|error| failure(format!("failed: {error}")))?;
        // The macros that describe a type need this trait, which format 1's `support` lacks.
        let is_lacking = self.has_old && !["root", "doubles"].contains(&name);
        let text = text + if is_lacking { "\nuse self::rt::Otherwise as _;" } else { "" };
        formatted(&text).map_err(|error| failure(format!("gave text that is not Rust: {error}")))
    }
}

fn read_folder(folder: &Path) -> Result<Vec<(String, String)>, Error> {
    let unreadable = |path: &Path, error: std::io::Error| {
        Error::new(format!("could not read `{}`: {error}", path.display()))
            .help("`templates` names a folder of UTF-8 `.hbs` files, from the package's root")
    };
    let mut templates = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| unreadable(folder, error))? {
        let path = entry.map_err(|error| unreadable(folder, error))?.path();
        let Some(name) = path.file_name().and_then(|it| it.to_str()?.strip_suffix(".hbs")) else {
            continue;
        };
        let known = || TEMPLATES.iter().map(|(name, _)| *name);
        if !known().any(|known| known == name) {
            let help = match nearest(name, known()) {
                Some(name) => format!("did you mean `{name}.hbs`?"),
                None => format!(
                    "the templates are `{}.hbs`",
                    known().collect::<Vec<_>>().join(".hbs`, `")
                ),
            };
            return Err(Error::new(format!("`{}` replaces no built-in template", path.display()))
                .help(help));
        }
        let text = fs::read_to_string(&path).map_err(|error| unreadable(&path, error))?;
        templates
            .push((name.to_owned(), text.trim_start_matches('\u{feff}').replace("\r\n", "\n")));
    }
    templates.sort();
    Ok(templates)
}
