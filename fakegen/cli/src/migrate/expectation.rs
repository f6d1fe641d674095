//! Rewrites one of mockall's expectations in place, link by link, so that its comments stay.

use super::actions::{ACTIONS, Action, Argument, ways_to_write};
use super::closures::Adaptation;
use super::mock::Method;
use super::predicates::{Predicate, all_of};
use super::rewrite::{Part, Rewriter};
use super::sites::{Link, Site};
use crate::source::{Span, Token, split_at_commas};

/// What a rule must know of the method that it is for.
pub struct Rule<'r> {
    pub site: &'r Site<'r>,
    pub method: &'r Method,
    /// The method as the fake has it.
    pub faked: &'r fakegen::command::FakedMethod,
    /// No other expectation can be about this method of this fake.
    pub is_alone: bool,
    /// The count to write in place of a range, so that a newer expectation is not served first.
    pub exact_count: Option<String>,
}

pub const MATCHERS: [&str; 3] = ["with", "withf", "withf_st"];

impl Rewriter<'_> {
    /// An error says why the expectation has no translation.
    pub fn rewrite_expectation(&mut self, rule: &Rule) -> Result<(), String> {
        let site = rule.site;
        if site.variable().is_some_and(|name| !name.starts_with('_'))
            || site.after.first().is_some_and(|next| next.is('.'))
        {
            return Err(
                "an expectation is kept in a variable, or goes on with a method that is not known"
                    .into(),
            );
        }
        let call_to = self.names.path("call_to");
        self.wrap_receiver(site, &call_to)?;
        self.patch.replace_for(
            (site.id(), Part::Whole),
            site.name.span.clone(),
            rule.faked.alias.clone(),
        );
        self.write_type_arguments(rule);
        let when = self.write_arguments(rule)?;

        let (matcher, action) = (site.link(&MATCHERS), site.link(&ACTIONS));
        let mut ending = Vec::new();
        for link in &site.links {
            let is = |kept: Option<&Link>| kept.is_some_and(|kept| kept.span == link.span);
            match &when {
                Some((part, test)) if is(matcher) => self.patch.replace_for(
                    (site.id(), *part),
                    link.span.clone(),
                    format!(".when({test})"),
                ),
                None if is(matcher) && link.name() != "with" => self.write_matcher(rule, link)?,
                _ if is(action) => self.write_action(rule, link)?,
                _ => self.remove_link(link),
            }
        }
        let count = site.link(&["times", "once", "never"]).map(|link| match link.name() {
            "once" => "1".to_owned(),
            "never" => "0".to_owned(),
            _ => self.source(&Token::span_of(link.tokens()).unwrap_or_default()),
        });
        let count = rule.exact_count.clone().or(count);
        let answers_once = action.is_some_and(|action| action.name().starts_with("return_once"));
        let is_plain = rule.is_alone
            && count.is_none()
            && !answers_once
            && site.link(&["in_sequence"]).is_none()
            && site.is_statement();
        match (action, count.as_deref()) {
            (None, Some("0")) => {}
            (None, _) if !rule.method.result.is_empty() => {
                ending.push(".panics(\"this call has no result to return\")".into())
            }
            (None, _) if is_plain => ending.push(".does_nothing()".into()),
            (Some(_), Some(count)) if answers_once && !["0", "1"].contains(&count) => {
                ending.extend([
                    ".then()".into(),
                    ".panics(\"this result can be returned only once\")".into(),
                ]);
            }
            _ => {}
        }
        if self.counts_owners
            && rule
                .method
                .parameters
                .iter()
                .any(|(_, ty)| ty.contains("Arc<") || ty.contains("Rc<"))
        {
            ending.push(".forgets_arguments()".into());
        }
        ending.extend((!is_plain).then(|| expectation_of(count.as_deref(), answers_once)));
        for link in site.links.iter().filter(|link| link.name() == "in_sequence") {
            let order = self.source(&Token::span_of(link.tokens()).unwrap_or_default());
            ending.push(format!(".in_order({})", order.replacen("&mut ", "&", 1)));
        }
        let last_gap = site
            .links
            .last()
            .filter(|last| self.file().text[last.previous_end..last.span.start].contains('\n'));
        let gap =
            last_gap.map(|last| self.file().line_break_at(last.span.start)).unwrap_or_default();
        let end = site.span().end;
        self.patch.replace_for(
            (site.id(), Part::Whole),
            end..end,
            String::from_iter(ending.iter().map(|link| format!("{gap}{link}"))),
        );
        Ok(())
    }

    /// Turns `mock` into `function(&mock)`. A guard or a `RefMut` is no fake, and needs a `*`.
    pub fn wrap_receiver(&mut self, site: &Site, function: &str) -> Result<(), String> {
        let stars = self.choose(site, Part::Receiver, vec!["", "*", "**"])?;
        let Span { start, end } = Token::span_of(site.receiver).unwrap_or_default();
        self.patch.replace_for(
            (site.id(), Part::Receiver),
            start..start,
            format!("{function}(&{stars}"),
        );
        self.patch.replace_for((site.id(), Part::Receiver), end..end, ")");
        Ok(())
    }

    /// Fills the parentheses after the method's name. Gives the closure for a `when`, if some
    /// predicate needs one, and the part to blame if it does not compile.
    fn write_arguments(&mut self, rule: &Rule) -> Result<Option<(Part, String)>, String> {
        let (site, names) = (rule.site, &rule.method.parameters);
        let given = site
            .link(&MATCHERS)
            .filter(|link| link.name() == "with")
            .map(|link| split_at_commas(link.tokens()));
        let (mut bindings, mut parameters, mut blamed) = (Vec::new(), Vec::new(), None);
        let mut conditions = Vec::new();
        let inside = site.parentheses.span.start + 1;
        for (at, (name, _)) in names.iter().enumerate() {
            let tokens = given.as_ref().and_then(|given| given.get(at));
            let unknown = |tokens: &[Token]| {
                format!(
                    "the predicate `{}` has no translation",
                    self.source(&Token::span_of(tokens).unwrap_or_default())
                )
            };
            let predicate = tokens.map_or(Ok(Predicate::Always), |tokens| {
                Predicate::read(tokens).ok_or_else(|| unknown(tokens))
            })?;
            let part = Part::Argument(at);
            let ways = vec![None, Some(false), Some(true)];
            let assumption =
                self.choose(site, part, ways)?.filter(|_| !matches!(predicate, Predicate::Always));
            let source = |span: &Span| self.patch.text_of(span);
            let constraint = if assumption.is_none() {
                predicate.constraint(&source, &mut self.names)
            } else {
                None
            };
            parameters.push(if constraint.is_some() { "_" } else { name });
            let constraint = constraint.unwrap_or_else(|| {
                let condition =
                    predicate.condition(name, assumption == Some(true), &source, &mut bindings);
                conditions.push((condition, predicate.is_or()));
                blamed = Some(part);
                format!("{}()", self.names.path("any"))
            });
            self.patch.replace_for(
                (site.id(), part),
                inside..inside,
                format!("{}{constraint}", if at == 0 { "" } else { ", " }),
            );
        }
        let closure = format!("move |{}| {}", parameters.join(", "), all_of(conditions));
        Ok(blamed.map(|part| {
            (
                part,
                if bindings.is_empty() {
                    closure
                } else {
                    format!("{{ {} {closure} }}", bindings.join(" "))
                },
            )
        }))
    }

    fn write_matcher(
        &mut self,
        Rule { site, method, .. }: &Rule,
        link: &Link,
    ) -> Result<(), String> {
        let ways =
            [None].into_iter().chain(Adaptation::all_for(link, method).into_iter().map(Some));
        let label = (site.id(), Part::Matcher);
        self.patch.replace_for(label, link.verb.span.start..link.arguments.span.start, "when");
        if let Some(adaptation) = self.choose(site, Part::Matcher, ways.collect())? {
            let (text, span) = (self.adapted(site, link, adaptation), &link.arguments.span);
            self.patch.replace_for(label, span.start + 1..span.end - 1, text);
        }
        Ok(())
    }

    fn write_action(&mut self, rule: &Rule, link: &Link) -> Result<(), String> {
        let site = rule.site;
        let ways = ways_to_write(link, rule.method, rule.faked.is_awaited, self.file());
        let Action { verb, argument } = self.choose(site, Part::Action, ways)?;
        let (label, inside) =
            ((site.id(), Part::Action), link.arguments.span.start + 1..link.arguments.span.end - 1);
        self.patch.replace_for(label, link.verb.span.start..link.arguments.span.start, verb);
        let text = match argument {
            Argument::Unchanged => return Ok(()),
            Argument::Nothing => String::new(),
            Argument::Pieces(pieces, suffix) => {
                pieces
                    .iter()
                    .map(|(prefix, span)| format!("{prefix}{}", self.source(span)))
                    .collect::<String>()
                    + suffix
            }
            Argument::Adapted(adaptation) => self.adapted(site, link, adaptation),
        };
        self.patch.replace_for(label, inside, text);
        Ok(())
    }

    /// Removes the line break before the link too, unless a comment is there.
    fn remove_link(&mut self, link: &Link) {
        let gap = &self.file().text[link.previous_end..link.span.start];
        let has_comment = gap.lines().any(|line| !["", "///", "//!"].contains(&line.trim()));
        let span = if has_comment {
            self.file().whole_lines(&link.span)
        } else {
            link.previous_end..link.span.end
        };
        self.patch.remove(span);
    }
}

/// With no count, mockall allows any number of calls, but a second call of `return_once` fails.
fn expectation_of(count: Option<&str>, answers_once: bool) -> String {
    match count {
        None if answers_once => ".must_happen_times(..=1)".into(),
        None | Some("..") => ".must_happen_times(0..)".into(),
        Some("0") => ".must_not_happen()".into(),
        Some("1") => ".must_happen_once()".into(),
        Some("2") => ".must_happen_twice()".into(),
        Some("1..") => ".must_happen()".into(),
        Some(count) => format!(".must_happen_times({count})"),
    }
}
