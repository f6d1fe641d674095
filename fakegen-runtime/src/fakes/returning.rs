//! The actions that answer with a fake.

use std::sync::Arc;

use super::Fake;
use crate::dummies::result_around;
use crate::engine::State;
use crate::matching::Action;
use crate::messages::no_place_for_fake;
use crate::rules::{Call, Returns, Specification};

impl<A, R: Returns> Call<A, R> {
    /// Returns this fake, so that a chain of calls stays on it.
    ///
    /// The result must be `Self` or an object of its trait, in any pointer, `Option` or `Result`.
    #[track_caller]
    pub fn returns_self(mut self) -> Self {
        let this = Arc::clone(&self.specification.state);
        self.specification.return_fake(&this);
        self
    }

    /// Returns another fake, wherever [`returns_self`](Self::returns_self) could return one.
    #[track_caller]
    pub fn returns_fake(mut self, fake: &impl Fake) -> Self {
        self.specification.return_fake(&Fake::__handle(fake).state);
        self
    }
}

impl Specification {
    #[inline]
    #[track_caller]
    fn return_fake(&mut self, state: &Arc<State>) {
        let (method, fake) = (self.method(), state.typed());
        let fits = fake.as_ref().is_some_and(|fake| {
            let is_own_type = self.state.own_type.is_some_and(|own| own.is(fake.key));
            (is_own_type || !method.returns_this) && result_around(fake, method).is_some()
        });
        assert!(fits, "{}", no_place_for_fake(method, fake.as_ref()));
        // A rule that held its own fake would keep it alive for ever.
        let other = fake.filter(|_| !Arc::ptr_eq(state, &self.state));
        self.act(Action::Fake(other.map(Arc::new)));
    }
}
