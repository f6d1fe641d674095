//! Rewrites the contexts of static functions, and checkpoints.

use super::receivers::context_of;
use super::rewrite::{Part, Rewriter};
use super::sites::{Site, SiteKind};
use crate::source::{Token, path_start};

impl Rewriter<'_> {
    /// mockall checks a context when it is dropped, and lets it serve every thread.
    pub fn rewrite_context(&mut self, site: &Site, is_generic: bool) {
        let label = (site.id(), Part::Whole);
        let spawns = ["spawn", "spawn_blocking", "multi_thread", "par_iter"]
            .iter()
            .any(|word| self.inventory.words.contains_key(word));
        let sharing = if spawns { ".shared()" } else { "" };
        let is_first = |other: &Site| {
            let is_context = matches!(other.kind, SiteKind::Context(_))
                && self
                    .receivers
                    .get(&other.id())
                    .is_some_and(|it| self.plan.fake_of(it.mocks[0]).is_some());
            !(is_context
                && other.file == site.file
                && Token::span_of(site.before)
                    .is_some_and(|before| before.contains(&other.name.span.start))
                && other.before.first().map(|it| &it.span)
                    == site.before.first().map(|it| &it.span))
        };
        // In a helper, a scope would end before the test that gets the context has run.
        let is_in_a_test = site.place.function.is_none_or(|function| function.is_test);
        let statement = site
            .before
            .iter()
            .rfind(|token| token.is_word("let"))
            .filter(|_| site.variable().is_some());
        if let (Some(statement), true) =
            (statement, is_in_a_test && self.inventory.sites.iter().all(is_first))
        {
            let (scope, start) = (self.names.path("Scope"), statement.span.start);
            self.patch.insert(
                start,
                format!("let _scope = {scope}::enter();{}", self.file().line_break_at(start)),
            );
        }
        if is_generic {
            let (statics, path) =
                (self.names.path("Statics"), Token::span_of(site.receiver).unwrap_or_default());
            let text = format!("{statics}::<{}>::default(){sharing}", self.source(&path));
            self.patch.replace_for(label, path.start..site.parentheses.span.end, text);
        } else {
            self.patch.replace_for(
                label,
                site.name.span.start..site.parentheses.span.end,
                format!("statics(){sharing}"),
            );
        }
    }

    /// `drop(context)` clears its expectations, which matters if the function then sets new ones.
    pub fn rewrite_drop(&mut self, context: &Site) -> Result<(), String> {
        let Some(variable) = context.variable() else { return Ok(()) };
        let is_drop = |tokens: &[Token]| {
            tokens[0].is_word("drop")
                && matches!(tokens[1].parentheses(), Some([name]) if name.is_word(variable))
        };
        let Some(at) = context.after.windows(2).position(is_drop) else {
            return Ok(());
        };
        let start = context.after[path_start(context.after, at + 1)].span.start;
        let is_renewed = self
            .contexts_beside(context)
            .any(|(other, is_same_function)| is_same_function && other.name.span.start > start);
        // A context of the same name in between is the one that is dropped.
        let is_shadowed = self.contexts_beside(context).any(|(other, _)| {
            other.variable() == Some(variable)
                && (context.span().end..start).contains(&other.name.span.start)
        });
        if is_renewed && !is_shadowed {
            self.require_no_rival(context, "drop")?;
            let (verify, reset) = (self.names.path("verify"), self.names.path("reset"));
            let line_break = self.file().line_break_at(start);
            self.patch.insert(
                start,
                format!("{verify}(&{variable});{line_break}{reset}(&{variable});{line_break}"),
            );
        }
        Ok(())
    }

    /// The contexts of the same mock in the same test, each with whether it is for the same function.
    fn contexts_beside<'s>(
        &'s self,
        context: &'s Site,
    ) -> impl Iterator<Item = (&'s Site<'s>, bool)> {
        let body = |site: &Site| (site.file, site.place.function.map(|it| it.body.span.start));
        let is_near = move |other: &&Site| {
            matches!(other.kind, SiteKind::Context(_)) && body(other) == body(context)
        };
        self.inventory.sites.iter().filter(is_near).filter_map(|other| {
            let (own, theirs) =
                (self.receivers.get(&context.id())?, self.receivers.get(&other.id())?);
            (own.mocks == theirs.mocks).then_some((other, own.method == theirs.method))
        })
    }

    fn require_no_rival(&self, context: &Site, clearing: &str) -> Result<(), String> {
        match self.contexts_beside(context).all(|(_, is_same_function)| is_same_function) {
            true => Ok(()),
            false => Err(format!(
                "`{clearing}` clears one context, and `reset` would clear the others too"
            )),
        }
    }

    pub fn rewrite_checkpoint(&mut self, site: &Site) -> Result<(), String> {
        if let Some(context) = context_of(site, self.inventory) {
            self.require_no_rival(context, "checkpoint")?;
        }
        let stars = self.choose(site, Part::Receiver, vec!["", "*", "**"])?;
        let fake = self.source(&Token::span_of(site.receiver).unwrap_or_default());
        let (verify, reset) = (self.names.path("verify"), self.names.path("reset"));
        let text = match site.is_statement() {
            true => format!(
                "{verify}(&{stars}{fake});{}{reset}(&{stars}{fake})",
                self.file().line_break_at(site.span().start)
            ),
            false => format!("{{ {verify}(&{stars}{fake}); {reset}(&{stars}{fake}) }}"),
        };
        self.patch.replace_for((site.id(), Part::Receiver), site.span(), text);
        Ok(())
    }
}
