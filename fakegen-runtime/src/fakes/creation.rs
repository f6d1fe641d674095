//! Makes a fake, with what a registered `OptionsBuilder` adds.

use std::sync::Arc;

use super::{Fake, Generated};
use crate::engine::{Handle, Options, State, Wrapped};
use crate::erased::{AnyFunction, KeyOf, TypeKey};
use crate::types::{Linked, Registered};

/// Sets up every fake of one type, nested ones too, as it is made and after each `reset`.
///
/// ```text
/// struct OpenShops;
///
/// impl OptionsBuilder for OpenShops {
///     type For = FakeShop;
///
///     fn options(&self) -> Options {
///         Options::new().strict()
///     }
///
///     fn configure(&self, shop: &FakeShop) {
///         call_to(shop).is_open().returns(true);
///     }
/// }
///
/// register_options_builder!(OpenShops);
/// ```
pub trait OptionsBuilder: 'static {
    /// The fake that it sets up.
    type For: Fake + Generated + 'static;

    /// Of two builders for one type the higher wins, and then the first by name.
    const PRIORITY: i32 = i32::MIN;

    /// The options of each such fake. Those that a test gives are added to them.
    fn options(&self) -> Options {
        Options::new()
    }

    /// Gives a fake its first rules. The test's own are newer, and so win. A fake of this type that
    /// is made in here is left plain.
    fn configure(&self, _fake: &Self::For) {}
}

/// One of the two things that a builder is asked.
pub enum Stage<'a> {
    #[doc(hidden)]
    Options(&'a mut Options),
    #[doc(hidden)]
    Configure(Handle),
}

impl Stage<'_> {
    /// Puts the question to a builder.
    pub fn ask<B: OptionsBuilder>(self, builder: B) {
        match self {
            Self::Options(options) => *options = builder.options(),
            Self::Configure(handle) => builder.configure(&B::For::from_handle(handle)),
        }
    }
}

type Ask = fn(Stage<'_>);

/// What `register_options_builder!` registers. `_make` is there to name the builder's type.
pub const fn options_builder<B: OptionsBuilder>(_make: fn() -> B, ask: Ask) -> Registered {
    let (target, own_type) = (TypeKey::of::<B::For>(), TypeKey::of::<B>());
    let function = AnyFunction::new(ask);
    Registered { target, priority: B::PRIORITY, own_type, function }
}

/// Puts an [`OptionsBuilder`](crate::OptionsBuilder) to use in the whole test binary.
///
/// It takes an expression for the builder, most often the name of a unit struct, and can stand
/// wherever an item can.
#[macro_export]
macro_rules! register_options_builder {
    ($builder:expr $(,)?) => {
        $crate::__v1::link!($crate::__v1::Linked::OptionsBuilder($crate::__v1::options_builder(
            || $builder,
            |stage| stage.ask($builder),
        )));
    };
}

/// Asks the builder of a type of fake, if it has one.
fn ask(fake: TypeKey, stage: Stage<'_>) {
    let pick: fn(&Linked) -> Option<&Registered> =
        |it| if let Linked::OptionsBuilder(it) = it { Some(it) } else { None };
    if let Some(builder) = Registered::best(pick, fake) {
        let _running = builder.run();
        builder.function.get::<Ask>()(stage);
    }
}

pub(super) fn configure(state: &Arc<State>) {
    if let Some(fake) = state.own_type {
        ask(fake, Stage::Configure(Handle::to(Arc::clone(state))));
    }
}

/// Adds what the generator's settings say of this type of fake. Each setting names the module of the
/// fakes that it is for, since a test may also use the fakes of another crate.
pub(super) fn with_settings(label: &str, fake: TypeKey, mut options: Options) -> Options {
    let is_in = |module: &str| {
        fake.full_name().strip_prefix(module).is_some_and(|rest| rest.starts_with("::"))
    };
    for linked in Linked::all() {
        match *linked {
            Linked::DenyUnusedRules { module } => options.denies_unused_rules |= is_in(module),
            Linked::AlwaysStrict { module, labels } => {
                options.is_strict |= labels.contains(&label) && is_in(module);
            }
            _ => {}
        }
    }
    options
}

pub(crate) fn create_state(
    label: &'static str,
    fake: TypeKey,
    options: Options,
    wrapped: Option<Wrapped>,
) -> Arc<State> {
    let mut base = Options::new();
    ask(fake, Stage::Options(&mut base));
    let state =
        State::new(label, Some(fake), with_settings(label, fake, options.over(base)), wrapped);
    configure(&state);
    state
}

impl Options {
    /// Makes a fake with any type arguments, where `FakeX::with` takes the default ones.
    pub fn create<F: Fake + Generated>(self) -> F {
        F::from_handle(self.handle(F::TRAIT, KeyOf::<F>::KEY))
    }

    fn handle(self, label: &'static str, fake: TypeKey) -> Handle {
        Handle::to(create_state(label, fake, self, None))
    }
}

/// What `FakeX::new` is. Going through `create` would be one more function for each fake.
pub fn new_fake<F: Generated>() -> F {
    F::from_handle(Options::new().handle(F::TRAIT, KeyOf::<F>::KEY))
}

/// What `FakeX::strict` is.
pub fn strict_fake<F: Generated>() -> F {
    F::from_handle(Options::new().strict().handle(F::TRAIT, KeyOf::<F>::KEY))
}
