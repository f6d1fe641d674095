//! A plain value of a type with no `PartialEq`.

use example_app::{fakes::*, *};
use fakegen_runtime::prelude::*;

fn main() {
    let notice: Notice = dummy();
    call_to(&FakeNotifier::new()).send(notice, any()).must_have_happened();
}
