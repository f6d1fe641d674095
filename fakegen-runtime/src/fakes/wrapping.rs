//! Passes unconfigured calls on to a real object.

use std::future::Future;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Generated, Handle, Options, State};
use crate::calls::{Answer, Method, Outcome, copy_owned};
use crate::dummies::Parts;
use crate::erased::{Later, Peek, Sharing, TypeKey, Value, erase, this_thread};
use crate::formatters::Table;

/// How long a call waits for the wrapped object before it takes the wait for a deadlock.
const PATIENCE: Duration = Duration::from_secs(30);

pub(crate) type Wrapped = Box<dyn Fn(&str, &mut Parts) -> Forwarded + Send + Sync>;

/// What the wrapped object answered, or nothing for a call that cannot be passed on.
pub struct Forwarded(Option<Answer>);

impl Forwarded {
    /// The call cannot be passed on.
    pub const NOT: Self = Self(None);

    /// A provided body's future, as the outcome of the call that ran it.
    pub fn outcome(self) -> Outcome {
        Outcome::new(self.0.unwrap_or(Answer::Never), Sharing::OneThread)
    }
}

/// Where the wrapped object is. Calls through `&self` share it; the others take it out.
enum Place<R> {
    Here(Arc<R>),
    OutWith(usize),
    Consumed,
}

/// One call's access to the wrapped object.
pub struct Real<R> {
    place: Arc<Mutex<Place<R>>>,
    held: Option<Arc<R>>,
    must_put_back: bool,
}

impl<R> Real<R> {
    fn place(&self) -> MutexGuard<'_, Place<R>> {
        self.place.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn acquire(&mut self, is_exclusive: bool) -> &mut Arc<R> {
        let start = Instant::now();
        let object = loop {
            let mut place = self.place();
            match &*place {
                Place::Here(object) if !is_exclusive => break Arc::clone(object),
                Place::Here(object) if Arc::strong_count(object) == 1 => {
                    let object = Arc::clone(object);
                    *place = Place::OutWith(this_thread());
                    break object;
                }
                Place::Consumed => panic!("The wrapped object is gone: a call took it by value."),
                Place::OutWith(thread) if *thread == this_thread() => in_use(),
                _ if start.elapsed() > PATIENCE => in_use(),
                _ => drop(place),
            }
            thread::sleep(Duration::from_micros(50));
        };
        self.must_put_back = is_exclusive;
        self.held.insert(object)
    }

    /// For a `&self` method.
    pub fn get(&mut self) -> &R {
        self.acquire(false)
    }

    /// For a `&mut self` method.
    pub fn get_mut(&mut self) -> &mut R {
        Arc::get_mut(self.acquire(true)).expect("an object that is out is not shared")
    }

    /// For a `self: Arc<Self>` method.
    pub fn share(&mut self) -> Arc<R> {
        Arc::clone(self.acquire(false))
    }

    /// For a `self` method.
    pub fn take(&mut self) -> R {
        self.acquire(true);
        *self.place() = Place::Consumed;
        self.held.take().and_then(Arc::into_inner).expect("an object that is out is not shared")
    }
}

fn in_use() -> ! {
    panic!(
        "The wrapped object is in use by a call that has not ended, and one of the two calls takes \
         `&mut self`.\nConfigure one of them, so that it does not reach the wrapped object."
    )
}

impl<R> Drop for Real<R> {
    fn drop(&mut self) {
        if let (true, Some(object)) = (self.must_put_back, self.held.take()) {
            *self.place() = Place::Here(object);
        }
    }
}

/// Makes a fake that passes calls on to `real` through `forward`, which gets the method's name.
pub fn wrapping<F: Generated, R: Send + Sync + 'static>(
    real: R,
    forward: fn(&str, &mut Real<R>, &mut Parts) -> Forwarded,
) -> F {
    let place = Arc::new(Mutex::new(Place::Here(Arc::new(real))));
    let wrapped: Wrapped = Box::new(move |method, arguments| {
        let mut real = Real { place: Arc::clone(&place), held: None, must_put_back: false };
        let mut forwarded = forward(method, &mut real, arguments);
        if let Some(Answer::Later(later)) = &mut forwarded.0 {
            later.hold(Box::new(real));
        }
        forwarded
    });
    F::from_handle(Handle::new(F::TRAIT, Some(TypeKey::of::<F>()), Options::new(), Some(wrapped)))
}

/// The wrapped object's result.
pub fn answer<T>(result: T) -> Forwarded {
    Forwarded(Some(Answer::Fresh(erase(result))))
}

/// The wrapped object's future.
pub fn answer_later(future: impl Future + Send) -> Forwarded {
    later(future, Sharing::InTurns)
}

/// The wrapped object's future, where the trait does not say that it is `Send`.
pub fn answer_later_here(future: impl Future) -> Forwarded {
    later(future, Sharing::OneThread)
}

fn later(future: impl Future, sharing: Sharing) -> Forwarded {
    let future = Box::pin(async { erase(future.await) });
    Forwarded(Some(Answer::Later(Box::new(Later::new(future, sharing)))))
}

/// An owned copy of what the wrapped object lent, which a later call may change.
pub fn copy<O, T: ?Sized>(table: &'static Table, lent: &T) -> O {
    match copy_owned(table, Peek::of(lent)) {
        Some(mut copy) => copy.take(),
        None => panic!(
            "The wrapped object lent a `{}`, which the fake cannot pass on, as it is not `Clone`.\n\
             Configure the call with `returns`.",
            table.key.name()
        ),
    }
}

impl State {
    /// The wrapped object's answer. An object member that it does not serve has none.
    pub(crate) fn forward(&self, method: &Method, arguments: &mut [Value]) -> Option<Answer> {
        let Some(wrapped) = &self.wrapped else {
            panic!(
                "`calls_wrapped()` answered {}, but the fake wraps nothing.\n\
                 Make it with `wrapping(real)`.",
                method.path()
            )
        };
        if method.is_object_member() {
            return wrapped(&format!("<{}>", method.alias), &mut Parts::new(Vec::new())).0;
        }
        let Forwarded(answer) = wrapped(method.alias, &mut Parts::taken_from(arguments));
        Some(answer.unwrap_or_else(|| {
            panic!(
                "{} cannot be passed on to the wrapped object: it is generic, names `Self`, or \
                 lends what a later call could change.\nConfigure the call:\n  {}.returns_lazily(..);",
                method.path(),
                method.specification()
            )
        }))
    }
}
