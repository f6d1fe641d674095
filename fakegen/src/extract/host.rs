//! The JSON of the package that compiles the fakes. It is made afresh on every run.

use std::path::PathBuf;

use super::rustdoc::{Job, Written};
use super::{Document, Project, hide, json, owners};
use crate::{Error, disk};

pub(super) struct Json {
    written: Written,
    /// The copy of the sources that was read, if the checked-in fakes had to be hidden.
    mirror: Option<disk::Scratch>,
}

pub(super) fn document(project: &Project) -> Result<Document, Error> {
    let Json { written, mirror } = json(project)?;
    let span_root = project.span_root(project.host).to_owned();
    let mut json = json::read(&written.file, &project.graph.node(project.host).package.name)?;
    if let Some(fakes) = &project.fakes {
        hide::forget(&mut json, &span_root, fakes);
    }
    let sources = mirror.as_ref().map_or(span_root.as_path(), disk::Scratch::path);
    let packages = owners::find(&job(project, sources.into()), &json)?;
    Ok(Document { json, packages, span_root })
}

pub(super) fn json(project: &Project) -> Result<&Json, Error> {
    if let Some(json) = project.host_json.get() {
        return Ok(json);
    }
    let package = &project.graph.node(project.host).package;
    project.build.cargo.report("Reading", &format!("{} v{}", package.name, package.version));
    let root = project.span_root(project.host);
    let json = match job(project, root.into()).run() {
        Ok(written) => Json { written, mirror: None },
        Err(error) => {
            let fakes = project.fakes.as_ref().filter(|it| it.starts_with(root)).ok_or(error)?;
            let mirror = disk::Scratch::new(&project.cache)?;
            hide::mirror(root, fakes, mirror.path())?;
            Json { written: job(project, mirror.path().into()).run()?, mirror: Some(mirror) }
        }
    };
    Ok(project.host_json.get_or_init(|| json))
}

fn job(project: &Project, sources: PathBuf) -> Job<'_> {
    let Project { host, artifacts, script, .. } = project;
    let (features, script) = (&artifacts.features, script.as_ref());
    Job { project, key: *host, artifacts, features, script, sources }
}
