//! The methods of `call_to(..)`.

use proc_macro2::TokenStream;
use quote::quote;

use super::variables::{CallArgument, CallMethod};
use super::{MethodCode, Names, Place, cfg_of, text};
use crate::model::Mutability;
use crate::plan::{FakedMethod, Form, Timing, runtime_type, unexpanded};

pub(crate) fn call_method(code: &MethodCode) -> CallMethod {
    let MethodCode { names, method: FakedMethod { signature, forms, .. }, .. } = code;
    let arguments = signature.arguments.iter().zip(&forms.arguments).map(|(argument, it)| {
        let (subject, seen) = (names.ty(&it.subject), it.seen.iter().map(|it| names.ty(it)));
        let items = it.is_list_of_strings().then(|| quote!(, rt::Texts));
        let subject = quote!(#subject #(, rt::Borrowed<rt::seen!(#seen) #items>)*);
        CallArgument {
            name: argument.name.clone(),
            subject: text(subject),
            form: text(form(names, &it.form)),
        }
    });
    let mut result = form(names, &forms.result);
    if signature.timing != Timing::Now {
        let awaited = names.runtime("Async");
        result = quote!(#awaited<#result>);
    }
    // rustc's lint for overflow evaluates each constant that a generic function names, with all its
    // tables, anew for that function's bounds. It leaves a borrowed one alone.
    let (descriptor, is_constant) = (&code.descriptor, !code.method.is_generic());
    let borrow = (is_constant && !signature.arguments.is_empty()).then(|| quote!(&));
    let declared = unexpanded(&signature.declared).unwrap_or_else(|| signature.declared.clone());
    CallMethod {
        cfg: cfg_of(signature.cfgs()),
        summary: declared.docs.as_deref().map(first_paragraph),
        declared: text(Names::new(names.shared, Place::Prose, []).signature(&declared, |_| false)),
        name: signature.alias.clone(),
        params: text(names.params(&signature.typed)),
        predicates: text(names.predicates(&forms.predicates)),
        arguments: arguments.collect(),
        result: text(result),
        descriptor: text(quote!(#borrow #descriptor)),
        short_form: code.short_form("specify").map(|it| it.to_string()),
        arg: text(names.runtime("Arg")),
        call: text(names.runtime("Call")),
    }
}

fn form(names: &Names, form: &Form) -> TokenStream {
    let (name, ty) = match form {
        Form::Own(ty) => ("Own", ty),
        Form::Ref(Mutability::Shared, ty) => ("Ref", ty),
        Form::Ref(Mutability::Mutable, ty) => ("Mut", ty),
        Form::Lends(ty) => ("Lends", ty),
        Form::Borrows(passed, seen) => {
            let (passed, seen) = (names.ty(passed), seen.iter().map(|it| names.ty(it)));
            return quote!(rt::borrows!(#passed #(=> #seen)*));
        }
    };
    names.ty(&runtime_type(name, [ty.clone()]))
}

/// As one line. It stops before a block of code, which rustdoc would run as a test of the fakes.
fn first_paragraph(docs: &str) -> String {
    let lines =
        docs.lines().skip_while(|it| it.trim().is_empty()).take_while(|it| !it.trim().is_empty());
    let words = lines
        .flat_map(str::split_whitespace)
        .take_while(|it| !it.starts_with("```") && !it.starts_with("~~~"));
    words.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::first_paragraph;

    #[test]
    fn a_summary_ends_at_a_blank_line_or_at_code() {
        assert_eq!(
            first_paragraph("\n Finds a book\n  by number.\n\nMore."),
            "Finds a book by number."
        );
        assert_eq!(first_paragraph("Like so:\n```\npanic!()\n```"), "Like so:");
    }
}
