//! The ways to write an expectation's action, from the one that reads best to the most general.
//!
//! Whether a value is `Clone`, or a closure is `Fn`, shows only in its types. So each way is tried in
//! turn until the compiler accepts one.

use syn::{Expr, Stmt};

use super::closures::Adaptation;
use super::mock::Method;
use super::sites::Link;
use crate::source::{File, Span, Token, span_of, visit_lists};

pub const ACTIONS: [&str; 7] = [
    "returning",
    "returning_st",
    "return_once",
    "return_once_st",
    "return_const",
    "return_const_st",
    "return_var",
];

/// A method of fakegen's builder, and its argument.
pub struct Action {
    pub verb: &'static str,
    pub argument: Argument,
}

pub enum Argument {
    /// mockall's argument, where it stands.
    Unchanged,
    /// Pieces of mockall's argument, each with a prefix, and then a suffix.
    Pieces(Vec<(&'static str, Span)>, &'static str),
    Adapted(Adaptation),
    Nothing,
}

/// `is_awaited` is whether a rule for this method gives the output of a future.
pub fn ways_to_write(link: &Link, method: &Method, is_awaited: bool, file: &File) -> Vec<Action> {
    let mut tokens = link.tokens();
    if let [rest @ .., comma] = tokens {
        tokens = if comma.is(',') { rest } else { tokens };
    }
    let Some(span) = Token::span_of(tokens) else { return Vec::new() };
    let expression = syn::parse_str::<Expr>(file.code(&span)).ok();
    let at = |part: &Expr| span.start + span_of(part).start..span.start + span_of(part).end;
    let unchanged = |verb| Action { verb, argument: Argument::Unchanged };
    if !link.name().starts_with("returning") && !link.name().starts_with("return_once") {
        let needs_parentheses = !matches!(
            expression,
            Some(
                Expr::Lit(_)
                    | Expr::Path(_)
                    | Expr::Call(_)
                    | Expr::MethodCall(_)
                    | Expr::Field(_)
                    | Expr::Macro(_)
            )
        );
        let (open, close) = if needs_parentheses { ("(", ").into()") } else { ("", ".into()") };
        let converted = Action {
            verb: "returns",
            argument: Argument::Pieces(vec![(open, span.clone())], close),
        };
        return match file.code(&span) {
            "()" if method.result.is_empty() => {
                vec![Action { verb: "does_nothing", argument: Argument::Nothing }]
            }
            text if text.starts_with('"')
                && text.ends_with('"')
                && !method.result.contains("'static") =>
            {
                vec![converted, unchanged("returns")]
            }
            _ if method.returns_wrapped_reference() => {
                let owned = Argument::Pieces(vec![("", span.clone())], ".map(ToOwned::to_owned)");
                vec![unchanged("returns"), Action { verb: "returns", argument: owned }, converted]
            }
            _ => vec![unchanged("returns"), converted],
        };
    }

    let is_once = link.name().starts_with("return_once");
    let gives_future = is_awaited && !method.is_async_fn;
    let mut ways = Vec::new();
    let lazily: &[_] = match (is_once, looks_mutating(tokens)) {
        (true, _) => &["returns_lazily_once"],
        (false, true) => &["returns_lazily_mut"],
        (false, false) => &["returns_lazily", "returns_lazily_mut"],
    };
    if let Some(Expr::Closure(closure)) = &expression {
        ways.extend(asked_panic(without_braces(&closure.body), &span));
        let has_result_type = !matches!(closure.output, syn::ReturnType::Default);
        let value = if gives_future {
            ready_output(&closure.body)
        } else {
            Some(without_braces(&closure.body))
        };
        if let Some(value) =
            value.filter(|value| !(gives_future && file.code(&at(value)).contains("await")))
        {
            let mut parameters = Vec::new();
            visit_lists(tokens, &mut |list| {
                parameters.extend(
                    list.iter()
                        .filter(|token| token.span.end <= at(&closure.body).start)
                        .filter_map(Token::word),
                )
            });
            let is_parameter =
                |name: &syn::Ident| parameters.iter().any(|parameter| name == parameter);
            ways.extend(
                without_closure(value, is_once, &is_parameter, &at)
                    .filter(|_| !file.code(&span).contains("//")),
            );
            if gives_future && !has_result_type {
                let pieces = || {
                    Argument::Pieces(
                        vec![("", span.start..at(&closure.body).start), ("", at(value))],
                        "",
                    )
                };
                ways.extend(lazily.iter().map(|verb| Action { verb, argument: pieces() }));
            }
        }
    }
    let later: &[_] =
        if is_once { &["returns_async_once"] } else { &["returns_async", "returns_async_mut"] };
    let verbs = if gives_future { later } else { lazily };
    ways.extend(verbs.iter().copied().map(unchanged));
    for adaptation in Adaptation::all_for(link, method) {
        ways.extend(
            verbs.last().map(|verb| Action { verb, argument: Argument::Adapted(adaptation) }),
        );
    }
    // An attribute that is not `async_trait` may have changed what mockall saw.
    ways.extend(
        if gives_future { lazily } else { later }
            .last()
            .filter(|_| is_awaited)
            .copied()
            .map(unchanged),
    );
    ways
}

/// `panics("full")` for `|_| panic!("full")`. In a closure, a panic that a thread or a task swallows
/// would fail the test, and under mockall it did not. `argument` is the span of the closure.
fn asked_panic(body: &Expr, argument: &Span) -> Option<Action> {
    let call = match body {
        Expr::Macro(call) => &call.mac,
        Expr::Block(block) => match block.block.stmts.as_slice() {
            [Stmt::Macro(call)] => &call.mac,
            _ => return None,
        },
        _ => return None,
    };
    let message = call.parse_body::<syn::LitStr>().ok().filter(|_| call.path.is_ident("panic"))?;
    let span = span_of(&message);
    let pieces = vec![("", argument.start + span.start..argument.start + span.end)];
    (!message.value().contains(['{', '}']))
        .then_some(Action { verb: "panics", argument: Argument::Pieces(pieces, "") })
}

/// The action for a closure whose result does not depend on the call, such as `|_| Ok(3)`.
fn without_closure(
    value: &Expr,
    is_once: bool,
    is_parameter: &dyn Fn(&syn::Ident) -> bool,
    at: &dyn Fn(&Expr) -> Span,
) -> Option<Action> {
    let with = |verb, prefix, value: &Expr| {
        Some(Action { verb, argument: Argument::Pieces(vec![(prefix, at(value))], "") })
    };
    let is_variable = |value: &Expr| matches!(value, Expr::Path(path) if path.path.get_ident().is_some_and(|name| !is_parameter(name)));
    // `returns` clones its value for each call, as `move |_| value.clone()` does.
    let repeated = |value: &'_ Expr| -> Option<Expr> {
        match value {
            Expr::MethodCall(call) if call.method == "clone" && is_variable(&call.receiver) => {
                Some((*call.receiver).clone())
            }
            _ => is_constant(value, &is_variable).then(|| value.clone()),
        }
    };
    let (variant, inner) = match value {
        Expr::Call(call) => (last_name(&call.func), call.args.first()),
        _ => (None, None),
    };
    match (variant.as_deref(), inner) {
        _ if is_once => {
            with("returns_once", "", Some(value).filter(|value| is_constant(value, &is_variable))?)
        }
        _ if is_unit(value) => Some(Action { verb: "does_nothing", argument: Argument::Nothing }),
        (Some("Ok"), Some(inner)) => with("returns_ok", "", &repeated(inner)?),
        (Some("Err"), Some(error)) if is_constant(error, &|_| false) => {
            with("fails_with", "|| ", error)
        }
        _ => with("returns", "", &repeated(value)?),
    }
}

fn is_unit(value: &Expr) -> bool {
    match value {
        Expr::Tuple(tuple) => tuple.elems.is_empty(),
        Expr::Block(block) => block.block.stmts.is_empty(),
        _ => false,
    }
}

fn last_name(path: &Expr) -> Option<String> {
    let Expr::Path(path) = path else { return None };
    path.path.segments.last().map(|last| last.ident.to_string())
}

/// Whether evaluating it has no effect and always gives an equal value, so that once is enough.
pub fn is_constant(value: &Expr, is_variable: &dyn Fn(&Expr) -> bool) -> bool {
    let all = |mut values: &mut dyn Iterator<Item = &Expr>| {
        Iterator::all(&mut values, |value| is_constant(value, is_variable))
    };
    let is_capitalized =
        |path: &Expr| last_name(path).is_some_and(|name| name.starts_with(char::is_uppercase));
    match value {
        Expr::Lit(_) => true,
        Expr::Path(_) => is_capitalized(value) || is_variable(value),
        Expr::Unary(unary) => {
            !matches!(unary.op, syn::UnOp::Deref(_)) && all(&mut [&*unary.expr].into_iter())
        }
        Expr::Tuple(tuple) => all(&mut tuple.elems.iter()),
        Expr::Array(array) => all(&mut array.elems.iter()),
        Expr::Struct(literal) => {
            literal.rest.is_none() && all(&mut literal.fields.iter().map(|field| &field.expr))
        }
        Expr::Call(call) => {
            let Expr::Path(function) = &*call.func else { return false };
            let of_std = ["String", "Vec", "HashMap", "BTreeMap", "HashSet", "PathBuf", "Duration"];
            let is_of_std = function
                .path
                .segments
                .iter()
                .any(|segment| of_std.iter().any(|name| segment.ident == name));
            (is_capitalized(&call.func) || is_of_std) && all(&mut call.args.iter())
        }
        Expr::MethodCall(call) => {
            matches!(*call.receiver, Expr::Lit(_))
                && ["to_string", "to_owned", "into", "to_vec"]
                    .iter()
                    .any(|name| call.method == name)
        }
        Expr::Macro(call) if call.mac.path.is_ident("vec") => {
            let items = call.mac.parse_body_with(
                syn::punctuated::Punctuated::<Expr, syn::Token![,]>::parse_terminated,
            );
            items.is_ok_and(|items| all(&mut items.iter()))
        }
        _ => false,
    }
}

/// `x` for `{ x }`.
fn without_braces(value: &Expr) -> &Expr {
    match value {
        Expr::Block(block) if block.label.is_none() => {
            only_expression(&block.block).unwrap_or(value)
        }
        _ => value,
    }
}

fn only_expression(block: &syn::Block) -> Option<&Expr> {
    if let [Stmt::Expr(only, None)] = block.stmts.as_slice() {
        Some(without_braces(only))
    } else {
        None
    }
}

/// `x` for `Box::pin(async { x })`, `async { x }.boxed()` and `Box::pin(ready(x))`.
fn ready_output(future: &Expr) -> Option<&Expr> {
    match without_braces(future) {
        Expr::Async(block) => only_expression(&block.block),
        Expr::MethodCall(call) if call.method == "boxed" || call.method == "boxed_local" => {
            ready_output(&call.receiver)
        }
        Expr::Call(call) => match last_name(&call.func)?.as_str() {
            "pin" => ready_output(call.args.first()?),
            "ready" => call.args.first(),
            _ => None,
        },
        _ => None,
    }
}

/// Whether a closure plainly changes something, which spares the compiler an attempt with `Fn`.
fn looks_mutating(tokens: &[Token]) -> bool {
    let mut is_found = false;
    visit_lists(tokens, &mut |list| {
        is_found |=
            list.windows(2).any(|pair| (pair[0].is('+') || pair[0].is('-')) && pair[1].is('='));
    });
    is_found
}
