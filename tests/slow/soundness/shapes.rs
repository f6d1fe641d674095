//! Signatures that have a borrow somewhere.

use crate::random::Random;

/// The types of `programs/carriers.rs`, each with its `Family`. `'x` stands for the lifetime.
const CARRIERS: [(&str, &str); 15] = [
    ("Texts", "&'x str"),
    ("Lists", "Vec<&'x str>"),
    ("Louds", "Loud<'x>"),
    ("Cells", "Cell<&'x str>"),
    ("RcCells", "Rc<Cell<&'x str>>"),
    ("Aliases", "Shared<'x>"),
    ("Boards", "Board<'x>"),
    ("Excerpts", "Excerpt<'x>"),
    ("ExcerptLists", "Vec<Excerpt<'x>>"),
    ("Spans", "Span<'x>"),
    ("Quotes", "Quote<'x>"),
    ("Wraps", "Wrap<&'x str>"),
    ("Closures", "Rc<dyn Fn(&'x str) -> &'x str + 'x>"),
    ("Objects", "Rc<dyn Sink<'x> + 'x>"),
    ("Getters", "Box<dyn Fn() -> &'x str + 'x>"),
];

/// Where the carrier's lifetime comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Static,
    /// The method's own, which its first parameter has too.
    Method,
    /// The method's own, which no other parameter has.
    Alone,
    Trait,
    Receiver,
    /// One that the receiver's outlives.
    BelowReceiver,
    /// The carrier stands for a type parameter.
    Parameter,
    /// The carrier stands for `F::Of<'a>`.
    Projection,
}

/// Where the carrier is, with `C` in its place.
const RESULTS: [&str; 7] =
    ["C", "Option<C>", "Result<C, String>", "&C", "&mut C", "Option<&C>", "Option<&mut C>"];
const ARGUMENTS: [&str; 5] = ["C", "&C", "&mut C", "&mut (C, &'b str)", "&(C, &'b str)"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    Now,
    AsyncFn,
    Opaque,
    Boxed,
    /// The future is an associated type.
    Named,
}

/// A trait with a method `m(anchor)` that returns a carrier, or `m(anchor, held)` that takes one.
pub(super) struct Shape {
    pub(super) name: String,
    pub(super) family: &'static str,
    carrier: &'static str,
    pub(super) origin: Origin,
    pub(super) place: &'static str,
    pub(super) is_result: bool,
    is_mut: bool,
    pub(super) timing: Timing,
}

pub(super) fn pick<T: Copy>(random: &mut Random, all: &[T]) -> T {
    all[random.below(all.len() as u32) as usize]
}

impl Shape {
    pub(super) fn random(number: usize, random: &mut Random) -> Self {
        use {Origin::*, Timing::*};
        let (family, carrier) = pick(random, &CARRIERS);
        let origins =
            [Static, Method, Alone, Trait, Receiver, BelowReceiver, Parameter, Projection];
        let (origin, is_result) = (pick(random, &origins), random.below(2) == 0);
        let place = pick(random, if is_result { &RESULTS } else { &ARGUMENTS });
        let lends = is_result && place.contains('&');
        let timing = match pick(random, &[Now, Now, Now, AsyncFn, Opaque, Boxed, Named]) {
            Named if lends || !matches!(origin, Method | Alone) => Now,
            _ if lends && matches!(origin, Parameter | Projection) => Now,
            Opaque | AsyncFn if lends && !matches!(origin, Static | Receiver) => Now,
            Boxed if lends || matches!(origin, Parameter | Projection) => Now,
            timing => timing,
        };
        let is_mut = random.below(2) == 0 || (lends && place.contains("mut"));
        Self {
            name: format!("S{number}"),
            family,
            carrier,
            origin,
            place,
            is_result,
            is_mut,
            timing,
        }
    }

    /// The carrier's type, with this lifetime.
    pub(super) fn carrier(&self, lifetime: &str) -> String {
        self.carrier.replace("'x", lifetime)
    }

    fn placed(&self) -> String {
        let carrier = match self.origin {
            Origin::Static => self.carrier("'static"),
            Origin::Parameter => "T".into(),
            Origin::Projection => "F::Of<'a>".into(),
            _ => self.carrier("'a"),
        };
        self.place.replace('C', &carrier)
    }

    /// The result, once it has been awaited.
    fn output(&self) -> String {
        if self.is_result { self.placed() } else { "()".into() }
    }

    pub(super) fn signature(&self) -> String {
        let (generics, receiver, anchor) = match self.origin {
            Origin::Static => ("'b", "&", "&str"),
            Origin::Method => ("'a, 'b", "&", "&'a str"),
            Origin::Alone => ("'a, 'b", "&", "&str"),
            Origin::Trait => ("'b", "&", "&'a str"),
            Origin::Receiver => ("'a, 'b", "&'a ", "&'a str"),
            Origin::BelowReceiver => ("'a, 's: 'a, 'b", "&'s ", "&'a str"),
            Origin::Parameter => ("'b, T", "&", "T"),
            Origin::Projection => ("'a, 'b, F: Family + 'static", "&", "&'a str"),
        };
        let held =
            if self.is_result { String::new() } else { format!(", held: {}", self.placed()) };
        let (mutable, output) = (if self.is_mut { "mut " } else { "" }, self.output());
        let head = format!("fn m<{generics}>({receiver}{mutable}self, anchor: {anchor}{held})");
        match self.timing {
            Timing::Now => format!("{head} -> {output}"),
            Timing::AsyncFn => format!("async {head} -> {output}"),
            Timing::Opaque => format!("{head} -> impl Future<Output = {output}>"),
            Timing::Boxed => {
                let lifetime = if self.origin == Origin::Static { "'_" } else { "'a" };
                format!("{head} -> Pin<Box<dyn Future<Output = {output}> + {lifetime}>>")
            }
            Timing::Named => format!("{head} -> Self::Later<'a>"),
        }
    }

    fn own_lifetime(&self) -> &'static str {
        if self.origin == Origin::Trait { "<'a>" } else { "" }
    }

    pub(super) fn declaration(&self) -> String {
        let later = match self.timing {
            Timing::Named => format!("type Later<'a>: Future<Output = {}>;", self.output()),
            _ => String::new(),
        };
        let (name, lifetime, signature) = (&self.name, self.own_lifetime(), self.signature());
        format!("pub trait {name}{lifetime} {{ {later} {signature}; fn clear(&mut self); }}\n")
    }

    /// A real object that owns a string, whose method ends with `body`, and which `clear` frees.
    pub(super) fn real(&self, body: &str) -> String {
        let (later, body) = match self.timing {
            Timing::Now | Timing::AsyncFn => (String::new(), body.to_owned()),
            Timing::Opaque => (String::new(), format!("async move {{ {body} }}")),
            Timing::Boxed => (String::new(), format!("Box::pin(async move {{ {body} }})")),
            Timing::Named => (
                format!("type Later<'a> = Pin<Box<dyn Future<Output = {}> + 'a>>;", self.output()),
                format!("Box::pin(async move {{ {body} }})"),
            ),
        };
        let (name, lifetime, signature) = (&self.name, self.own_lifetime(), self.signature());
        format!(
            "struct Real(String); impl{lifetime} {name}{lifetime} for Real {{ {later} \
             {signature} {{ {body} }} fn clear(&mut self) {{ self.0 = String::new(); }} }}"
        )
    }

    /// The type arguments of `m`, where the carrier has this lifetime.
    pub(super) fn turbofish(&self, lifetime: &str) -> String {
        match self.origin {
            Origin::Parameter => format!("::<{}>", self.carrier(lifetime)),
            Origin::Projection => format!("::<{}>", self.family),
            _ => String::new(),
        }
    }
}
