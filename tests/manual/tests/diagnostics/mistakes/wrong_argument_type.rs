//! An argument of the wrong type.

use example_app::{fakes::*, *};
use fakegen_runtime::prelude::*;

fn main() {
    call_to(&FakeCatalogue::new()).copies(Isbn(1)).returns(1);
    call_to(&FakeCatalogue::new()).copies("102").returns(1);
}
