//! The type arguments of a rule for a generic method.

use std::collections::BTreeMap;

use syn::{GenericArgument, Pat, PathArguments, ReturnType, Type};

use super::actions::ACTIONS;
use super::expectation::Rule;
use super::rewrite::Rewriter;
use super::sites::Link;
use crate::source::{Token, span_of};

/// The source of the type that stands for each type parameter.
type Found = BTreeMap<String, String>;

impl Rewriter<'_> {
    pub fn write_type_arguments(&mut self, rule: &Rule) {
        match rule.site.turbofish {
            Some(_) => self.keep_type_arguments(rule),
            None => self.infer_type_arguments(rule),
        }
    }

    /// A fake takes no type argument for a closure or an `impl Into<T>`.
    fn keep_type_arguments(&mut self, rule: &Rule) {
        let Some((tokens, span)) = &rule.site.turbofish else { return };
        let Ok(list) =
            syn::parse_str::<syn::AngleBracketedGenericArguments>(self.file().code(span))
        else {
            return;
        };
        if list.args.len() == rule.faked.type_parameters.len() || tokens.is_empty() {
            return;
        }
        let given = list
            .args
            .iter()
            .zip(&rule.method.type_parameters)
            .filter(|(_, name)| rule.faked.type_parameters.contains(name));
        let at = |argument| span_of(argument);
        let kept = Vec::from_iter(given.map(|(argument, _)| {
            self.source(&(span.start + at(argument).start..span.start + at(argument).end))
        }));
        self.patch.replace(
            span.clone(),
            if kept.is_empty() { String::new() } else { format!("::<{}>", kept.join(", ")) },
        );
    }

    /// mockall infers `T` from a closure such as `|item: &Vec<u8>|`, and a rule needs `::<u8>`.
    fn infer_type_arguments(&mut self, rule: &Rule) {
        let mut found = Found::new();
        for link in &rule.site.links {
            self.read_annotations(rule, link, &mut found);
        }
        let all = rule.faked.type_parameters.iter().map(|name| found.get(name).cloned());
        if let Some(all) = all.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()) {
            self.patch.insert(rule.site.parentheses.span.start, format!("::<{}>", all.join(", ")));
        }
    }

    fn read_annotations(&self, rule: &Rule, link: &Link, found: &mut Found) -> Option<()> {
        let is_matcher = link.name().starts_with("withf");
        let span = Token::span_of(link.tokens())
            .filter(|_| is_matcher || ACTIONS.contains(&link.name()))?;
        let text = self.source(&span);
        let closure = syn::parse_str::<syn::ExprClosure>(text.trim_end_matches(',')).ok()?;
        let mut compare = |declared: &str, given: &Type| {
            let Ok(declared) = syn::parse_str::<Type>(declared) else { return };
            // A matcher gets a reference to an argument that is not one already.
            let (declared, given) = if is_matcher {
                (referent(&declared), referent(given))
            } else {
                (&declared, given)
            };
            unify(declared, given, &mut |name, ty| {
                if rule.method.type_parameters.contains(&name) {
                    found.entry(name).or_insert_with(|| text[span_of(ty)].to_owned());
                }
            });
        };
        for ((_, declared), input) in rule.method.parameters.iter().zip(&closure.inputs) {
            if let Pat::Type(annotated) = input {
                compare(declared, &annotated.ty);
            }
        }
        if let (false, ReturnType::Type(_, result)) = (is_matcher, &closure.output) {
            compare(&rule.method.result, result);
        }
        Some(())
    }
}

fn referent(ty: &Type) -> &Type {
    if let Type::Reference(reference) = ty { &reference.elem } else { ty }
}

/// Reports each plain name in `declared` with what `given` has in its place.
fn unify(declared: &Type, given: &Type, report: &mut dyn FnMut(String, &Type)) {
    match (declared, given) {
        (_, Type::Infer(_)) => {}
        (Type::Path(path), _) if path.path.get_ident().is_some() => {
            report(path.path.segments[0].ident.to_string(), given)
        }
        (Type::Reference(declared), Type::Reference(given)) => {
            unify(&declared.elem, &given.elem, report)
        }
        (Type::Slice(declared), Type::Slice(given)) => unify(&declared.elem, &given.elem, report),
        (Type::Tuple(declared), Type::Tuple(given)) => {
            declared.elems.iter().zip(&given.elems).for_each(|(a, b)| unify(a, b, report))
        }
        (Type::Path(declared), Type::Path(given)) => {
            let last = declared.path.segments.last().zip(given.path.segments.last());
            if let Some((declared, given)) = last.filter(|(a, b)| a.ident == b.ident) {
                let pairs = types_in(&declared.arguments).zip(types_in(&given.arguments));
                pairs.for_each(|(a, b)| unify(a, b, report));
            }
        }
        _ => {}
    }
}

fn types_in(arguments: &PathArguments) -> impl Iterator<Item = &Type> {
    let list = if let PathArguments::AngleBracketed(list) = arguments { Some(list) } else { None };
    let all = list.into_iter().flat_map(|list| &list.args);
    all.filter_map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None })
}
