//! A stub that keeps a borrowed argument, which would dangle.

use example_app::{fakes::*, *};
use fakegen_runtime::prelude::*;

fn main() {
    let (sender, _kept) = std::sync::mpsc::channel::<&Member>();
    call_to(&FakeLoans::new()).count_for(any()).invokes(move |it| sender.send(it).unwrap());
}
