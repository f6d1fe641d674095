
#[cfg(test)]
mod tests {
    use fakegen_runtime::prelude::*;

    use crate::fakes::*;
    use crate::notes::{self, Journal};
    use crate::opted_out::{self, Timer};

    #[test]
    fn a_function_is_faked_except_where_a_module_opts_out() {
        call_to(&doubles::std::fs::statics()).read_to_string("notes").returns_ok("faked".into());
        assert_eq!((notes::read(), opted_out::read()), ("faked".into(), String::new()));
    }

    #[test]
    fn a_trait_s_fake_has_the_same_doubles() {
        let (journal, now) = (FakeJournal::new(), FakeInstant::now());
        call_to(&journal).last(any()).returns(now);
        assert_eq!(journal.last(&FakeClient::fake()), now);
    }

    #[test]
    fn the_trait_of_a_module_that_opts_out_has_the_real_type() {
        let (timer, now) = (FakeTimer::new(), real::std::time::Instant::now());
        call_to(&timer).started().returns(now);
        assert_eq!(timer.started(), now);
    }
}
