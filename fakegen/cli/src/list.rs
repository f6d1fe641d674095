//! `cargo fakegen list`, in each of its formats.

use std::collections::{BTreeMap, BTreeSet};

use clap::ValueEnum;
use fakegen::Error;
use fakegen::command::{Entry, Member, Report};
use serde_json::{Value, json};

use crate::terminal::Terminal;

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// For programs
    Json,
    /// The supertrait graph, for Graphviz
    Dot,
    /// The supertrait graph, for Markdown
    Mermaid,
}

/// Each package's name and report.
type Reports<'a> = [(&'a str, Report)];

pub fn render(members: &[Member], format: Format, terminal: Terminal) -> Result<String, Error> {
    let reports = members.iter().map(|member| Ok((member.name(), member.list()?)));
    let reports = reports.collect::<Result<Vec<_>, Error>>()?;
    reports.iter().flat_map(|(_, report)| &report.warnings).for_each(|it| terminal.warning(it));
    let lines = match format {
        Format::Text => text(&reports),
        Format::Json => vec![format!("{:#}", as_json(&reports))],
        Format::Dot => Graph::of(&reports).dot(),
        Format::Mermaid => Graph::of(&reports).mermaid(),
    };
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}

fn entries<'a>(reports: &'a Reports) -> impl Iterator<Item = (&'a str, &'a Entry)> {
    reports.iter().flat_map(|(name, report)| report.traits.iter().map(move |entry| (*name, entry)))
}

fn text(reports: &Reports) -> Vec<String> {
    let mut lines = Vec::new();
    for (_, entry) in entries(reports) {
        let colon = if entry.supertraits.is_empty() { "" } else { ": " };
        let place = entry.location.as_ref().map(|it| format!("  ({it})")).unwrap_or_default();
        lines.push(format!("{}{colon}{}{place}", entry.path, entry.supertraits.join(" + ")));
        match &entry.outcome {
            Ok(fake) => lines.push(format!("    fake: {fake}")),
            Err(skip) => {
                lines.push(format!("    skipped: {}", skip.reason));
                lines.push(format!("    help: {}", skip.fix));
            }
        }
        for it in entry.double.iter().flat_map(|it| &it.unfaked) {
            let fate = if it.is_passed_on { "real only" } else { "left out" };
            lines.push(format!("    {fate}: `{}`: {}", it.name, it.reason));
        }
    }
    lines
}

fn as_json(reports: &Reports) -> Value {
    let traits = entries(reports).map(|(package, entry)| {
        let skipped = entry.outcome.as_ref().err().map(|skip| {
            json!({
                "kind": skip.kind,
                "reason": skip.reason,
                "help": skip.fix,
                "unimplementable": skip.is_unimplementable,
            })
        });
        let mut listed = json!({
            "package": package,
            "trait": entry.path,
            "supertraits": entry.supertraits,
            "location": entry.location,
            "fake": entry.outcome.as_ref().ok(),
            "skipped": skipped,
        });
        if let Some(double) = &entry.double {
            let unfaked = double.unfaked.iter().map(|it| {
                json!({
                    "name": it.name,
                    "method": it.is_method,
                    "real_only": it.is_passed_on,
                    "reason": it.reason,
                })
            });
            listed["double"] =
                json!({ "faked": double.faked, "unfaked": Value::from_iter(unfaked) });
        }
        listed
    });
    traits.collect()
}

#[derive(Default)]
struct Graph {
    /// Each trait, and whether it has a fake of its own.
    nodes: BTreeMap<String, bool>,
    /// From a trait to a direct supertrait.
    edges: BTreeSet<(String, String)>,
}

impl Graph {
    fn of(reports: &Reports) -> Self {
        let mut graph = Self::default();
        for (_, entry) in entries(reports) {
            *graph.nodes.entry(entry.path.clone()).or_default() |= entry.outcome.is_ok();
        }
        for (from, to) in reports.iter().flat_map(|(_, report)| &report.graph) {
            graph.nodes.entry(from.clone()).or_default();
            graph.nodes.entry(to.clone()).or_default();
            graph.edges.insert((from.clone(), to.clone()));
        }
        graph
    }

    fn dot(&self) -> Vec<String> {
        let mut lines = ["digraph traits {", "    rankdir=BT;", "    node [shape=box];"]
            .map(str::to_owned)
            .to_vec();
        for (path, &has_fake) in &self.nodes {
            lines.push(format!("    {path:?}{};", if has_fake { "" } else { " [style=dashed]" }));
        }
        lines.extend(self.edges.iter().map(|(from, to)| format!("    {from:?} -> {to:?};")));
        lines.push("}".to_owned());
        lines
    }

    fn mermaid(&self) -> Vec<String> {
        let ids: BTreeMap<_, _> = self.nodes.keys().zip(0..).collect();
        let mut lines =
            ["graph BT", "    classDef unfaked stroke-dasharray: 4 4"].map(str::to_owned).to_vec();
        for (path, &has_fake) in &self.nodes {
            let escapes = [("#", "#35;"), ("\"", "#quot;"), ("<", "#lt;"), (">", "#gt;")];
            let label =
                escapes.iter().fold(path.clone(), |text, (from, to)| text.replace(from, to));
            let class = if has_fake { "" } else { ":::unfaked" };
            lines.push(format!("    t{}[\"{label}\"]{class}", ids[path]));
        }
        lines.extend(
            self.edges.iter().map(|(from, to)| format!("    t{} --> t{}", ids[from], ids[to])),
        );
        lines
    }
}
