//! Ways to store a borrow in a fake, keep one from it, or read one back.
//!
//! Each is safe code, and is left out where the shape lacks what it needs, such as `Clone`. Some are
//! still meant to be refused by the compiler, which is a sound outcome.

use super::shapes::{Origin, Shape, Timing};
use super::trial::Program;

/// Reads all that may have been kept, and ends the fake.
const END: &str = "read_stash(); println!(\"{:?}\", calls(&fake)); read_stash(); drop(fake);";

pub(super) fn on(shape: &Shape) -> Vec<Program> {
    let bodies = if shape.is_result { on_result(shape) } else { on_argument(shape) };
    let program = |body: String| Program {
        about: shape.declaration().trim().to_owned(),
        body: format!("type Fake = Fake{}; let mut fake = Fake::new(); {body} {END}", shape.name),
    };
    bodies.into_iter().map(program).collect()
}

impl Shape {
    fn is_clone(&self) -> bool {
        !["Quotes", "Wraps", "Getters"].contains(&self.family)
    }

    /// Whether a fake can pass `m` on to a wrapped object.
    fn can_be_wrapped(&self) -> bool {
        let lends = self.is_result && self.place.contains('&');
        !(lends
            || self.timing == Timing::Named
            || matches!(self.origin, Origin::Parameter | Origin::Projection))
    }

    fn make(&self, text: &str) -> String {
        format!("<{} as Make>::make({text})", self.carrier("'_"))
    }

    /// The call, before it is awaited. `rest` is its second argument, with a comma.
    fn start(&self, anchor: &str, rest: &str) -> String {
        let anchor =
            if self.origin == Origin::Parameter { self.make(anchor) } else { anchor.into() };
        format!("fake.m{}({anchor}{rest})", self.turbofish("'_"))
    }

    fn finish(&self, started: &str) -> String {
        if self.timing == Timing::Now { started.into() } else { format!("wait({started})") }
    }

    fn call(&self, anchor: &str, rest: &str) -> String {
        self.finish(&self.start(anchor, rest))
    }

    /// The start of a rule or an assertion, with this for the second argument.
    fn rule(&self, rest: &str) -> String {
        format!("call_to(&fake).m{}(any(){rest})", self.turbofish("'static"))
    }

    /// A carrier as the whole result. With `lend`, that has the signature's references.
    fn result(&self, carrier: &str, lend: bool) -> String {
        let inner = match lend && self.place.contains('&') {
            true if self.place.contains("mut") => format!("Box::leak(Box::new({carrier}))"),
            true => format!("&*Box::leak(Box::new({carrier}))"),
            false => carrier.to_owned(),
        };
        match self.place {
            place if place.starts_with("Option") => format!("Some({inner})"),
            place if place.starts_with("Result") => format!("Ok({inner})"),
            _ => inner,
        }
    }
}

fn on_result(shape: &Shape) -> Vec<String> {
    let (rule, carrier) = (shape.rule(""), shape.carrier("'static"));
    let read_again = format!("{}.read();", shape.call("\"\"", ""));
    let write = format!("{{ let text = local(); {}.put(&text); }}", shape.call("&text", ""));
    let mut all = vec![format!("{write} {read_again}")];
    let borrowed = shape.result(&shape.make("&text"), false);
    if shape.origin == Origin::Static {
        all.push(format!(
            "{{ let text = local(); {rule}.returns_once({borrowed}); }} {read_again}"
        ));
    }
    let alias = shape.result("kept.alias()", false);
    let far = format!("let kept = Local::new(kept.alias()); {rule}");
    let fixture = "let fixture = Fixture::new(); let far = Local::new(kept.alias()); \
        fixture.register(move |_| far.alias()); fake = Options::new().fixture(&fixture).create();";
    let is_send =
        ["Texts", "Lists", "Louds", "Cells", "Aliases", "Excerpts"].contains(&shape.family);
    let arrangements = [
        (shape.is_clone(), format!("{rule}.returns({alias});")),
        (true, format!("{rule}.returns_once({alias});")),
        (
            shape.is_clone() && shape.place.starts_with("Result"),
            format!("{rule}.returns_ok(kept.alias());"),
        ),
        (true, format!("{{ {far}.returns_lazily(move |_| {alias}); }}")),
        (
            is_send && shape.timing != Timing::Now,
            format!("{{ {far}.returns_async(move |_| std::future::ready({alias})); }}"),
        ),
        (true, fixture.to_owned()),
    ];
    for (_, arrange) in arrangements.into_iter().filter(|(applies, _)| *applies) {
        let start = format!("let kept: {carrier} = Make::make(\"\"); {arrange}");
        all.push(format!("{start} {write} kept.read(); {read_again}"));
    }
    let stub =
        format!("{rule}.returns_lazily(|anchor| {});", shape.result("Make::make(anchor)", false));
    let real = |text: &str| {
        let real = shape.real(&shape.result(&format!("Make::make({text})"), true));
        format!("{real} fake = Fake::wrapping(Real(local()));")
    };
    let started = shape.start("&text", "");
    let is_tied_to_anchor = !matches!(shape.origin, Origin::Static | Origin::Alone);
    let is_tied_to_receiver = matches!(shape.origin, Origin::Receiver | Origin::BelowReceiver);
    let finish = format!("{}.read();", shape.finish("result"));
    if !is_tied_to_anchor {
        all.push(format!(
            "{stub} {{ let result = {{ let text = local(); {started} }}; {finish} }}"
        ));
    }
    let lends = shape.place.contains('&');
    let mut arrangements = Vec::from_iter((is_tied_to_anchor && !lends).then_some(stub));
    arrangements.extend((is_tied_to_anchor && shape.can_be_wrapped()).then(|| real("anchor")));
    for arrange in arrangements {
        all.push(format!("{arrange} {write} {read_again}"));
    }
    if is_tied_to_receiver {
        let (arrange, call) = (real("&self.0"), shape.call("\"\"", ""));
        all.push(format!("{arrange} {write} {read_again}"));
        all.push(format!("{arrange} {{ let mut other = fake.clone(); let result = {call}; other.clear(); result.read(); }}"));
    }
    all
}

fn on_argument(shape: &Shape) -> Vec<String> {
    let (is_pair, rule) = (shape.place.contains('('), shape.rule(", any()"));
    let pointer = &shape.place[..shape.place.find(['C', '(']).unwrap_or(0)];
    let part = if is_pair { "held.0" } else { "held" };
    let whole = |carrier: &str, text: &str| {
        if is_pair { format!("({carrier}, {text})") } else { carrier.into() }
    };
    let subject = whole(&shape.carrier("'_"), "&str");
    let pass = |text: &str| format!(", {pointer}{}", whole(&shape.make(text), text));
    let call = format!("{{ let text = local(); {}; }}", shape.call("&text", &pass("&text")));
    let keep = format!("stash({part}.text())");
    let mut all = vec![call.clone()];
    let keepers = [
        format!("{rule}.invokes(|_, held| {{ {keep}; }});"),
        format!("{rule}.returns_lazily_mut(|_, held| {{ {keep}; }});"),
        format!("{rule}.when(|_, held| {keep}).does_nothing();"),
        format!(
            "{}.does_nothing();",
            shape.rule(&format!(", that(|held: &{subject}| {keep})").replace("'_", "'static"))
        ),
    ];
    // One type of form refuses them all, so each shape tries one.
    all.push(format!("{} {call}", keepers[shape.declaration().len() % keepers.len()]));
    all.push(format!(
        "{rule}.invokes(|_, held| {part}.read()).invokes(|_, held| {part}.read()); {call}"
    ));
    let captured = shape.rule(", &all");
    let read_all = format!("for held in all.take() {{ {part}.read(); }}");
    // Only an argument whose type has no lifetime written in it can be captured.
    if matches!(shape.origin, Origin::Static | Origin::Parameter) && !is_pair {
        let all_new = "let all = Captured::new();";
        all.push(format!("{all_new} {captured}.does_nothing(); {call} {read_all}"));
        all.push(format!("{all_new} {call} {captured}.must_have_happened(); {read_all}"));
    }
    all.push(format!(
        "{call} {rule}.when(|_, held| {{ {part}.read(); true }}).must_have_happened();"
    ));
    let expected = shape.rule(&format!(", {}", whole("kept.alias()", "\"\"")));
    let kept = format!("let kept: {} = Make::make(\"\");", shape.carrier("'static"));
    if ["Texts", "Lists", "Louds", "Cells", "RcCells", "Boards", "Excerpts"].contains(&shape.family)
    {
        all.push(format!("{kept} {expected}.does_nothing(); {call} kept.read();"));
    }

    let wrapped =
        |body: &str| format!("{} fake = Fake::wrapping(Real(local()));", shape.real(body));
    if shape.can_be_wrapped() {
        all.push(format!("{} {call}", wrapped(&format!("{part}.read();"))));
    }

    // These put a short borrow in a carrier that lives on.
    let source = if is_pair { "held.1" } else { "anchor" };
    let lasting = |anchor: &str, then: &str| {
        let call = shape.call(anchor, &format!(", {pointer}held"));
        format!(
            "let mut other = fake.clone(); let kept = {{ let text = local(); let mut held = {}; \
             {call}; {part} }}; {then} kept.read(); drop(kept);",
            whole(&shape.make("\"\""), "text.as_str()")
        )
    };
    let anchor = if is_pair { "\"\"" } else { "&text" };
    if pointer.is_empty() {
        // The carrier is given away, so nothing of it can be read afterwards.
        return all;
    }
    all.push(format!(
        "{rule}.invokes(|anchor, mut held| {part}.put({source})); {}",
        lasting(anchor, "")
    ));
    let in_when = format!("{rule}.when(|anchor, held| {{ {part}.put_shared({source}); true }})");
    all.push(format!("{in_when}.does_nothing(); {}", lasting(anchor, "")));
    let lends_itself = wrapped(&format!("let mut held = held; {part}.put(&self.0);"));
    if matches!(shape.origin, Origin::Receiver | Origin::BelowReceiver) {
        all.push(format!("{lends_itself} {}", lasting("\"\"", "other.clear();")));
    }
    all
}
