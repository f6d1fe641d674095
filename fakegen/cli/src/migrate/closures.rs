//! Other ways to write a closure of mockall's that does not compile as it is.

use syn::{Expr, Stmt};

use super::actions::ACTIONS;
use super::mock::Method;
use super::rewrite::Rewriter;
use super::sites::{Link, Site};
use crate::source::{Token, span_of, visit_lists};

#[derive(Clone, Copy, PartialEq)]
pub enum Adaptation {
    /// Puts each captured variable in a `Local`, as it may not be `Send`.
    Locals,
    /// Also takes each out again as an `Rc`, for code such as `==` that does not look through `Deref`.
    Rcs,
    /// Leaves out `.as_ref()` on a parameter: `#[concretize]` gave a `&dyn AsRef<T>`, and a fake gives `&T`.
    WithoutAsRef,
    /// Leaves out the parameters' types: for a `P: AsRef<Path>`, a fake gives a `&Path` whatever `P` is.
    WithoutTypes,
    /// Leaves out the `Box::new` that mockall needs around an `impl Trait`.
    Unboxed,
    /// Collects an `impl Iterator`, for which a rule gives a `Vec`.
    Collected,
    /// Copies what an `Option<&T>` or a `Result<&T, E>` refers to, as a fake lends what it owns.
    Owned,
}

impl Adaptation {
    /// Those that are worth trying for the closure of a link.
    pub fn all_for(link: &Link, method: &Method) -> Vec<Self> {
        let mut all = Vec::new();
        if link.name().ends_with("_st") {
            all.extend([Self::Locals, Self::Rcs]);
        }
        all.extend(Token::mention(link.tokens(), "as_ref").then_some(Self::WithoutAsRef));
        let is_generic = !method.type_parameters.is_empty();
        let has_types = parameters_of(link).iter().any(|token| token.is(':'));
        all.extend((is_generic && has_types).then_some(Self::WithoutTypes));
        if ACTIONS.contains(&link.name()) {
            if method.result.starts_with("impl ") {
                all.extend([Self::Unboxed, Self::Collected]);
            }
            all.extend(method.returns_wrapped_reference().then_some(Self::Owned));
        }
        all
    }
}

/// The variables that the function binds before a link, and that the link names.
fn captured_by<'f>(site: &Site<'f>, link: &Link) -> Vec<&'f str> {
    let mut variables = Vec::new();
    let body = site.place.function.and_then(|function| function.body.braces());
    visit_lists(body.unwrap_or_default(), &mut |list| {
        let earlier = list.iter().enumerate().filter(|(_, it)| it.span.end < link.span.start);
        for (at, _) in earlier.filter(|(_, token)| token.is_word("let")) {
            let pattern =
                list[at + 1..].iter().take_while(|it| !"=:;".chars().any(|end| it.is(end)));
            let tokens =
                pattern.flat_map(|it| it.parentheses().unwrap_or(std::slice::from_ref(it)));
            variables.extend(tokens.filter_map(Token::word));
        }
    });
    let parameters = parameters_of(link);
    variables.retain(|name| {
        *name != "mut"
            && name.starts_with(char::is_lowercase)
            && !Token::mention(parameters, name)
            && Token::mention(link.tokens(), name)
    });
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// The tokens between the bars of a link's closure.
fn parameters_of<'f>(link: &Link<'f>) -> &'f [Token] {
    link.tokens().split(|token| token.is('|')).nth(1).unwrap_or_default()
}

fn without_types(mut closure: String) -> String {
    let Ok(parsed) = syn::parse_str::<syn::ExprClosure>(&closure) else { return closure };
    for input in parsed.inputs.iter().rev() {
        if let syn::Pat::Type(typed) = input {
            closure.replace_range(span_of(&typed.pat).end..span_of(&typed.ty).end, "");
        }
    }
    closure
}

/// The closure with its last expression taken out of any `Box::new`, and then changed.
fn with_result(mut closure: String, change: &dyn Fn(&str) -> String) -> String {
    let Ok(parsed) = syn::parse_str::<syn::ExprClosure>(&closure) else { return closure };
    let mut result = &*parsed.body;
    while let Expr::Block(block) = result {
        let Some(Stmt::Expr(last, None)) = block.block.stmts.last() else { break };
        result = last;
    }
    let value = match result {
        Expr::Call(call) if closure[span_of(&call.func)] == *"Box::new" => call.args.first(),
        _ => None,
    };
    let changed = change(&closure[span_of(value.unwrap_or(result))]);
    closure.replace_range(span_of(result), &changed);
    closure
}

impl Rewriter<'_> {
    /// The new argument of a link.
    pub fn adapted(&mut self, site: &Site, link: &Link, adaptation: Adaptation) -> String {
        let span = Token::span_of(link.tokens()).unwrap_or_default();
        let mut closure = self.source(&span).trim_end_matches(',').to_owned();
        match adaptation {
            Adaptation::Locals | Adaptation::Rcs => {}
            Adaptation::WithoutAsRef => {
                let parameters = parameters_of(link).iter().filter_map(Token::word);
                return parameters
                    .fold(closure, |text, name| text.replace(&format!("{name}.as_ref()"), name));
            }
            Adaptation::WithoutTypes => return without_types(closure),
            Adaptation::Unboxed => return with_result(closure, &|value| value.to_owned()),
            Adaptation::Collected => {
                return with_result(closure, &|value| format!("Vec::from_iter({value})"));
            }
            Adaptation::Owned => {
                return with_result(closure, &|value| format!("{value}.map(ToOwned::to_owned)"));
            }
        }
        let (local, held) = (self.names.path("Local"), captured_by(site, link));
        let bind = |function: &str, borrow: &str| {
            String::from_iter(
                held.iter().map(|name| format!("let {name} = {function}({borrow}{name}); ")),
            )
        };
        if let (Adaptation::Rcs, Ok(parsed)) =
            (adaptation, syn::parse_str::<syn::ExprClosure>(&closure))
        {
            let (head, body) = closure.split_at(span_of(&parsed.body).start);
            closure = format!("{head}{{ {}{body} }}", bind("std::rc::Rc::clone", "&"));
        }
        format!("{{ {}{closure} }}", bind(&format!("{local}::new"), ""))
    }
}
