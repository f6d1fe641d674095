//! A specification with no action and no assertion.

#![deny(unused_must_use)]

use example_app::{fakes::*, *};
use fakegen_runtime::prelude::*;

fn main() {
    let catalogue = FakeCatalogue::new();
    call_to(&catalogue).copies(Isbn(1));
    call_to(&catalogue).copies(any()).when(|isbn| isbn.0 > 1);
    call_to(&catalogue).copies(any()).returns(1).then();
    any_call_to(&catalogue);
}
