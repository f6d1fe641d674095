//! `call_to` with a trait object in place of the fake.

use example_app::{fakes::*, *};
use fakegen_runtime::prelude::*;

fn main() {
    let clock: Box<dyn Clock> = Box::new(FakeClock::new());
    call_to(&clock);
}
