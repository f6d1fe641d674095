//! `returns` with a value that is not `Clone`.

use example_app::{fakes::*, *};
use fakegen_runtime::prelude::*;

fn main() {
    call_to(&FakeLoans::new()).close(Isbn(1), any()).returns(Ok(true));
}
