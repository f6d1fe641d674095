//! Signatures whose argument, receiver or future decides what a call may borrow.

use super::shapes::pick;
use crate::random::Random;

/// A parameter's type, a value of it that is made from `text`, and the `String` that it then gives.
pub(super) struct Parameter {
    pub(super) ty: &'static str,
    pub(super) value: &'static str,
    read: &'static str,
}

const fn parameter(ty: &'static str, value: &'static str, read: &'static str) -> Parameter {
    Parameter { ty, value, read }
}

const OWNING_CLOSURE: &str = "{ let text = text.clone(); move || text.to_uppercase() }";
const CONVERTED_TO_TOKEN: Parameter =
    parameter("impl Into<Token> + Send", "1_u32", "{ drop(arg.into()); local() }");
const PARAMETERS: [Parameter; 18] = [
    parameter("&str", "&text", "arg.to_uppercase()"),
    parameter("&'a str", "&text", "arg.to_uppercase()"),
    parameter("Loud<'a>", "Loud(&text)", "Hold::text(&arg).to_uppercase()"),
    parameter("String", "text.clone()", "arg"),
    parameter("Token", "Token::from(1)", "{ drop(arg); local() }"),
    CONVERTED_TO_TOKEN,
    parameter("impl Into<String>", "text.as_str()", "arg.into()"),
    parameter("impl AsRef<str>", "text.clone()", "arg.as_ref().to_uppercase()"),
    parameter("impl AsRef<str> + 'a", "text.clone()", "arg.as_ref().to_uppercase()"),
    parameter("&'a (impl AsRef<str> + ?Sized)", "&text", "arg.as_ref().to_uppercase()"),
    parameter("impl std::fmt::Display + 'a", "text.clone()", "arg.to_string()"),
    parameter("impl Fn() -> String", OWNING_CLOSURE, "arg()"),
    parameter("impl Fn() -> String + 'a", OWNING_CLOSURE, "arg()"),
    parameter("impl FnMut() -> String + 'a", "|| text.to_uppercase()", "({ arg })()"),
    parameter("impl FnOnce() -> String", "|| text.to_uppercase()", "arg()"),
    parameter("impl FnOnce() -> String + 'a", "|| text.to_uppercase()", "arg()"),
    parameter("impl Iterator<Item = char> + Send", "text.chars()", "arg.collect::<String>()"),
    parameter("impl IntoIterator<Item = char> + 'a", "text.chars()", "String::from_iter(arg)"),
];

/// `#` stands for the receiver's lifetime.
const RECEIVERS: [&str; 9] = [
    "&# self",
    "&# self",
    "&# mut self",
    "&# mut self",
    "self: Pin<&# mut Self>",
    "self: &# Arc<Self>",
    "self: &# Rc<Self>",
    "self: Arc<Self>",
    "self: Box<Self>",
];

/// Where `'a` is declared, and what it has to do with the receiver.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Method,
    Receiver,
    /// The receiver's lifetime is declared to outlive it.
    BelowReceiver,
    Trait,
}

/// What the real method does with its argument.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sink {
    /// It returns a `String` made from it.
    Copies,
    /// It ignores it, and returns a `&str` whose lifetime is elided.
    LendsItself,
    /// It returns a closure that holds it.
    Returns,
    /// It puts such a closure in a second argument.
    Stores,
    /// It returns an `impl Iterator` that holds it.
    Iterates,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    Now,
    AsyncFn,
    /// `impl Future`, with these further bounds.
    Opaque(&'static str),
    /// A boxed future, with these further bounds.
    Boxed(&'static str),
    Associated,
}

/// A trait or a struct with a method `m(arg)`, and a real value of it.
pub(super) struct Call {
    pub(super) name: String,
    pub(super) is_double: bool,
    pub(super) receiver: &'static str,
    pub(super) parameter: &'static Parameter,
    pub(super) sink: Sink,
    pub(super) timing: Timing,
    scope: Scope,
}

impl Call {
    pub(super) fn random(number: usize, random: &mut Random) -> Self {
        use {Scope::*, Sink::*, Timing::*};
        let opaque = ["", "", " + Send", " + 'static", " + 'a"].map(Opaque);
        let boxed = ["", " + Send", " + '_", " + 'a"].map(Boxed);
        let timings =
            [&[Now, Now, Now, AsyncFn, AsyncFn, Associated][..], &opaque, &boxed].concat();
        loop {
            let mut call = Self {
                name: format!("C{number}"),
                is_double: random.below(5) == 0,
                receiver: pick(random, &RECEIVERS),
                parameter: &PARAMETERS[random.below(PARAMETERS.len() as u32) as usize],
                sink: pick(random, &[Copies, Copies, LendsItself, Returns, Stores, Iterates]),
                timing: pick(random, &timings),
                scope: pick(random, &[Method, Method, Receiver, BelowReceiver, Trait]),
            };
            // Only a plain reference can be taken for the result, or be left behind in a future.
            let favours_references = call.sink == LendsItself || !call.may_hold_argument();
            if favours_references && random.below(2) == 0 {
                call.parameter = &PARAMETERS[0];
            }
            // Only an `async fn` holds on to what was made of its argument.
            if call.timing == AsyncFn && call.sink == Copies && number % 3 == 0 {
                call.parameter = &CONVERTED_TO_TOKEN;
            }
            if call.is_valid() {
                return call;
            }
        }
    }

    /// Whether Rust accepts the signature and the real method.
    fn is_valid(&self) -> bool {
        let (borrows_receiver, bounds) = (self.receiver.contains('#'), self.bounds());
        let fits_sink = match self.sink {
            Sink::Copies => true,
            Sink::LendsItself => borrows_receiver && self.may_hold_receiver(),
            Sink::Returns | Sink::Stores => self.parameter.ty.contains("'a"),
            Sink::Iterates => self.timing == Timing::Now && !self.is_double,
        };
        let is_typed_by_trait = matches!(self.timing, Timing::Associated | Timing::Opaque(""));
        fits_sink
            && (self.sink == Sink::Copies || !["+ Send", "+ 'static"].contains(&bounds))
            && (self.sink == Sink::Copies
                || !matches!(self.timing, Timing::Associated | Timing::Boxed("")))
            && (borrows_receiver || !matches!(self.scope, Scope::Receiver | Scope::BelowReceiver))
            && (bounds != "+ '_" || (borrows_receiver && self.sink != Sink::Returns))
            && !(self.is_double && (is_typed_by_trait || self.scope == Scope::Trait))
    }

    fn bounds(&self) -> &'static str {
        match self.timing {
            Timing::Opaque(bounds) | Timing::Boxed(bounds) => bounds.trim(),
            _ => "",
        }
    }

    fn future_may_hold_all(&self) -> bool {
        matches!(self.timing, Timing::Now | Timing::AsyncFn | Timing::Opaque(""))
    }

    /// Whether the result, or its future, may borrow from the receiver.
    pub(super) fn may_hold_receiver(&self) -> bool {
        let is_tied = matches!(self.scope, Scope::Receiver | Scope::BelowReceiver);
        self.future_may_hold_all()
            || self.bounds() == "+ '_"
            || (self.bounds() == "+ 'a" && is_tied)
    }

    /// Whether the future may hold the argument.
    pub(super) fn may_hold_argument(&self) -> bool {
        self.future_may_hold_all() || (self.bounds() == "+ 'a" && self.parameter.ty.contains("'a"))
    }

    fn output(&self) -> &'static str {
        match self.sink {
            Sink::Copies => "String",
            Sink::LendsItself => "&str",
            Sink::Returns => "Hook<'a>",
            Sink::Stores => "()",
            Sink::Iterates => "impl Iterator<Item = String>",
        }
    }

    fn signature(&self) -> String {
        let (generics, lifetime) = match self.scope {
            Scope::Method => ("'a", ""),
            Scope::Receiver => ("'a", "'a"),
            Scope::BelowReceiver => ("'a, 's: 'a", "'s"),
            Scope::Trait => ("", ""),
        };
        let (receiver, ty, output) =
            (self.receiver.replace('#', lifetime), self.parameter.ty, self.output());
        let hooks = if self.sink == Sink::Stores { ", hooks: &mut Vec<Hook<'a>>" } else { "" };
        let head = format!("fn m<{generics}>({receiver}, arg: {ty}{hooks})");
        match self.timing {
            Timing::Now => format!("{head} -> {output}"),
            Timing::AsyncFn => format!("async {head} -> {output}"),
            Timing::Opaque(bounds) => format!("{head} -> impl Future<Output = {output}>{bounds}"),
            Timing::Boxed(bounds) => {
                format!("{head} -> Pin<Box<dyn Future<Output = {output}>{bounds}>>")
            }
            Timing::Associated => format!("{head} -> Self::Later"),
        }
    }

    /// The real method holds all that its signature lets it, for as long as it can.
    fn body(&self) -> String {
        let read = self.parameter.read;
        let value = match self.sink {
            Sink::Copies => read.to_owned(),
            Sink::LendsItself => "self.0.as_str()".into(),
            Sink::Returns => format!("Box::new(move || {read}) as Hook<'a>"),
            Sink::Stores => format!("hooks.push(Box::new(move || {read}))"),
            Sink::Iterates => format!("std::iter::once_with(move || {read})"),
        };
        let touch = if self.may_hold_receiver() { "touch(&self.0);" } else { "" };
        let is_lazy = self.future_may_hold_all()
            || self.sink == Sink::LendsItself
            || (self.may_hold_argument() && self.sink != Sink::Stores);
        let future = match is_lazy {
            true => format!("async move {{ {touch} {value} }}"),
            false => format!("{{ let value = {value}; async move {{ {touch} value }} }}"),
        };
        let body = match self.timing {
            Timing::Now | Timing::AsyncFn => value,
            Timing::Opaque(_) => future,
            Timing::Boxed(_) | Timing::Associated => format!("Box::pin({future})"),
        };
        let this = if self.receiver.contains("Pin") { "self.get_mut()" } else { "self" };
        format!("let this = {this}; {}", body.replace("self.0", "this.0"))
    }

    /// The struct `Real{name}` and, unless that is to be doubled, its trait.
    pub(super) fn declaration(&self) -> String {
        let (name, signature, body) = (&self.name, self.signature(), self.body());
        let (method, clear) = (format!("{signature} {{ {body} }}"), "fn clear(&mut self)");
        let (real, cleared) =
            (format!("pub struct Real{name}(pub String);"), "{ self.0 = String::new() }");
        if self.is_double {
            return format!("{real} impl Real{name} {{ pub {method} pub {clear} {cleared} }}\n");
        }
        let lifetime = if self.scope == Scope::Trait { "<'a>" } else { "" };
        let (later, real_later) = match self.timing {
            Timing::Associated => (
                "type Later: Future<Output = String>;",
                "type Later = Pin<Box<dyn Future<Output = String>>>;",
            ),
            _ => ("", ""),
        };
        format!(
            "pub trait {name}{lifetime} {{ {later} {signature}; {clear}; }} {real} \
             impl{lifetime} {name}{lifetime} for Real{name} {{ {real_later} {method} {clear} {cleared} }}\n"
        )
    }
}
