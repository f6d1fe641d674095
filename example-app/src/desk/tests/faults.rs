//! Sweeps, which fail each call in turn.

use fakegen_runtime::faults::fail_each_call;
use fakegen_runtime::prelude::*;

use super::{EMMA, Fakes, reader};

#[test]
fn a_book_that_cannot_be_taken_back_stays_off_the_shelf() {
    let report = fail_each_call(|| {
        let fakes = Fakes::with_copies_of_emma(0);
        call_to(&fakes.loans).close(EMMA, reader()).returns_ok(true).must_happen_once();

        let result = fakes.desk().take_back(EMMA, &reader());

        let copies_put_back = usize::from(result.is_ok());
        call_to(&fakes.catalogue).set_copies(EMMA, 1).must_have_happened_times(copies_put_back);
        // The sweep fails if this is `Ok` though a call has failed.
        result
    });
    assert_eq!(report.calls_failed(), 1);
}
