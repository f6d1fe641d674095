//! Ways to make a call outlast what it borrows, or take a value to another thread.
//!
//! Each is written only for the signatures that allow it, so nearly all of them run.

use super::calls::{Call, Sink, Timing};
use super::trial::Program;

impl Call {
    /// A variable with the receiver that `m` takes, around this fake.
    fn receiver(&self, variable: &str, fake: &str) -> String {
        let pointer = ["Arc", "Rc", "Box"].into_iter().find(|name| self.receiver.contains(name));
        let value = pointer.map_or(fake.to_owned(), |pointer| format!("{pointer}::new({fake})"));
        format!("let mut {variable} = {value};")
    }

    /// The call on a variable, before it is awaited.
    fn start(&self, variable: &str) -> String {
        let receiver = if self.receiver.contains("Pin") {
            format!("Pin::new(&mut {variable})")
        } else {
            variable.into()
        };
        let hooks = if self.sink == Sink::Stores {
            format!(", &mut {variable}_hooks")
        } else {
            String::new()
        };
        format!("{receiver}.m({}{hooks})", self.parameter.value)
    }

    fn finish(&self, started: &str) -> String {
        if self.timing == Timing::Now { started.into() } else { format!("wait({started})") }
    }

    /// Reads all that a call on the variable has given.
    fn read(&self, variable: &str, result: &str) -> String {
        match self.sink {
            Sink::Copies | Sink::LendsItself => format!("touch(&{result});"),
            Sink::Returns => format!("touch(&{result}());"),
            Sink::Stores => {
                format!("{result}; {variable}_hooks.into_iter().for_each(|hook| touch(&hook()));")
            }
            Sink::Iterates => format!("{result}.for_each(|item| touch(&item));"),
        }
    }

    /// Whether the signature lets the result outlive the text that the argument was made from.
    fn may_outlive_text(&self) -> bool {
        let is_owned = !self.parameter.value.replace("text.clone()", "").contains("text")
            || self.parameter.value.contains("move");
        let is_free = self.sink == Sink::Copies || !self.parameter.ty.contains("'a");
        // An `impl Future` has every type parameter in it, whatever it outlives.
        let is_captured =
            matches!(self.timing, Timing::Opaque(bounds) if !bounds.contains("'static"));
        is_owned
            || (is_free
                && !is_captured
                && self.sink != Sink::Iterates
                && (self.timing == Timing::Now || !self.may_hold_argument()))
    }
}

pub(super) fn on(call: &Call) -> Vec<Program> {
    let (name, is_async) = (&call.name, call.timing != Timing::Now);
    let fake = if call.is_double { format!("FakeReal{name}") } else { format!("Fake{name}") };
    let wrapping = format!("{fake}::wrapping(Real{name}(local()))");
    let plain = format!("{fake}::{}()", if call.is_double { "fake" } else { "new" });
    let short_lived = |variable: &str| match call.may_outlive_text() {
        true => format!("{{ let text = local(); {} }}", call.start(variable)),
        false => call.start(variable),
    };
    let (first, second) = (short_lived("fake"), short_lived("other"));
    let read = |variable: &str, started: &str| call.read(variable, &call.finish(started));
    let (read_first, read_second) = (read("fake", "first"), read("other", "second"));
    let (real, dummy) = (call.receiver("fake", &wrapping), call.receiver("fake", &plain));
    let rule = format!(
        "call_to(&fake).m(any(){})",
        if call.sink == Sink::Stores { ", any()" } else { "" }
    );

    let mut all = vec![format!("{real} let first = {first}; {read_first}")];
    all.push(format!("{dummy} let first = {first}; {read_first}"));
    // A fake passes on no call to `&Arc<Self>` or `&Rc<Self>`, and a double's value is not `Clone`.
    if !call.is_double && !call.receiver.starts_with("self: &") {
        let shared =
            format!("let mut shared = {wrapping}; {}", call.receiver("fake", "shared.clone()"));
        let other = call.receiver("other", "shared.clone()");
        all.push(format!(
            "{shared} let first = {first}; shared.clear(); drop(shared); {read_first}"
        ));
        all.push(format!("{shared} {other} let first = {first}; let second = {second}; {read_first} {read_second}"));
    }
    if call.sink == Sink::LendsItself && call.parameter.ty.ends_with("str") {
        for stub in ["|arg| arg", "|_| \"static\"", "|arg| arg.to_owned()"] {
            all.push(format!(
                "{dummy} {rule}.returns_lazily({stub}); let first = {first}; {read_first}"
            ));
        }
    }
    if is_async && call.sink == Sink::Copies {
        let elsewhere = "std::thread::scope(|scope| drop(scope.spawn(move || drop(first))));";
        let pending =
            format!("let mut first = Box::pin({first}); poll_once(first.as_mut()); {elsewhere}");
        let may_be_send = !call.receiver.contains("Rc<")
            && !matches!(call.timing, Timing::Boxed(bounds) if !bounds.contains("Send"))
            && (call.timing != Timing::AsyncFn || call.parameter.ty != "Token");
        if may_be_send {
            all.push(format!("{dummy} {rule}.never_completes(); {pending}"));
            all.push(format!("{real} let first = {first}; {elsewhere}"));
        }
    }
    let start = "let (text, mut fake_hooks, mut other_hooks) = (local(), Vec::<Hook>::new(), Vec::<Hook>::new());";
    // The hooks may borrow from the fakes, so they are declared after those.
    let program = |body: String| {
        let at = body.find("let first").or(body.find("let mut first")).unwrap_or(0);
        let (arrange, act) = body.split_at(at);
        Program {
            about: call.declaration().trim().to_owned(),
            body: format!("{arrange} {start} {act}"),
        }
    };
    all.into_iter().map(program).collect()
}
