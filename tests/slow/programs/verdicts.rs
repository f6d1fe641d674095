// The crate of `verdicts.rs`. Each test in `fail` must fail its run, and each in `pass` must not.

pub trait Store: Send + Sync {
    fn load(&self, id: u32) -> u32;
}

pub trait Settings {
    fn port(id: u32) -> u32;
}

#[cfg(test)]
mod fakes;

#[cfg(test)]
mod support {
    use std::cell::RefCell;
    pub use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    pub use std::{mem::forget, thread};

    pub use fakegen_runtime::{Scope, prelude::*};

    pub(crate) use crate::{fakes::*, *};

    pub fn expecting() -> FakeStore {
        let store = FakeStore::new();
        call_to(&store).load(41).must_happen_once();
        store
    }

    pub fn forbidding() -> FakeStore {
        let store = FakeStore::new();
        call_to(&store).load(any()).must_not_happen();
        store
    }

    /// Code under test that owns the store and survives a panic, as a pool of workers does.
    pub fn supervise(store: impl Store, job: fn(&dyn Store) -> u32) -> bool {
        catch_unwind(AssertUnwindSafe(move || job(&store))).is_ok()
    }

    pub fn fails<R>(work: impl FnOnce() -> R) {
        assert!(catch_unwind(AssertUnwindSafe(work)).is_err());
    }

    /// Runs `work` in a task on this very thread, and ignores its panic.
    pub fn in_a_task(work: impl FnOnce() + Send + 'static) {
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        _ = runtime.block_on(runtime.spawn(async { work() }));
    }

    pub struct OnDrop(pub Box<dyn FnMut()>);

    impl Drop for OnDrop {
        fn drop(&mut self) {
            self.0();
        }
    }

    /// Runs `work` as this thread's thread-locals are dropped.
    pub fn at_thread_exit(work: impl FnMut() + 'static) {
        thread_local!(static HELD: RefCell<Vec<OnDrop>> = RefCell::default());
        HELD.with_borrow_mut(|held| held.push(OnDrop(Box::new(work))));
    }
}

#[cfg(test)]
mod fail {
    use crate::support::*;

    #[test]
    fn held() {
        let _store = expecting();
    }

    #[test]
    fn moved_to_a_worker() {
        let store = expecting();
        _ = thread::spawn(move || drop(store)).join();
    }

    #[test]
    fn leaked() {
        forget(expecting());
    }

    #[test]
    fn dropped_in_a_task() {
        let store = expecting();
        in_a_task(move || drop(store));
    }

    #[test]
    fn refused_in_a_task() {
        let store = FakeStore::strict();
        in_a_task(move || _ = store.load(41));
    }

    #[test]
    fn dropped_in_a_thread_local() {
        let store = expecting();
        at_thread_exit(move || _ = &store);
    }

    #[test]
    fn refused_in_a_thread_local() {
        let store = FakeStore::strict();
        at_thread_exit(move || _ = store.load(41));
    }

    #[test]
    fn verified_in_a_thread_local() {
        let store = expecting();
        at_thread_exit(move || verify(&store));
    }

    #[test]
    fn verified_on_a_worker() {
        let store = expecting();
        _ = thread::spawn(move || verify(&store)).join();
    }

    #[test]
    fn dropped_by_a_panic_that_is_caught() {
        assert!(!supervise(expecting(), |_| panic!("crash")));
    }

    #[test]
    fn forbidden_and_caught() {
        supervise(forbidding(), |store| store.load(41));
    }

    #[test]
    fn statics_after_a_caught_panic() {
        call_to(&FakeSettings::statics()).port(41).must_happen_once();
        fails(|| panic!("crash"));
    }

    #[test]
    fn with_another_panic_hook() {
        let store = expecting();
        std::panic::set_hook(Box::new(|_| {}));
        supervise(store, |_| panic!("crash"));
    }

    #[test]
    fn resumed() {
        let store = forbidding();
        resume_unwind(thread::spawn(move || store.load(41)).join().unwrap_err());
    }

    #[test]
    fn caught_in_a_scope() {
        let _scope = Scope::enter();
        fails(|| FakeStore::strict().load(41));
    }

    #[test]
    fn in_a_scope_in_a_task() {
        in_a_task(|| {
            let _scope = Scope::enter();
            expecting();
        });
    }

    #[test]
    fn in_a_leaked_scope() {
        forget(Scope::enter());
        expecting();
    }
}

#[cfg(test)]
mod pass {
    use std::sync::{Mutex, OnceLock};

    use crate::support::*;

    #[test]
    fn met_and_leaked() {
        Box::leak(Box::new(expecting())).load(41);
    }

    #[test]
    fn met_in_a_task() {
        let store = expecting();
        in_a_task(move || _ = store.load(41));
    }

    #[test]
    fn a_drop_is_caught_on_purpose() {
        fails(|| drop(expecting()));
    }

    #[test]
    fn a_refusal_is_caught_on_purpose() {
        fails(|| FakeStore::strict().load(41));
        let _statics = FakeSettings::statics().strict();
        fails(|| FakeSettings::port(41));
    }

    #[test]
    fn a_scope_is_caught_on_purpose() {
        fails(|| {
            let _scope = Scope::enter();
            forbidding().load(41)
        });
    }

    #[test]
    #[should_panic = "An expectation was not met"]
    fn should_panic_at_the_drop() {
        expecting();
    }

    #[test]
    #[should_panic = "of its own"]
    fn should_panic_with_statics() {
        call_to(&FakeSettings::statics()).port(41).must_happen_once();
        panic!("for a reason of its own");
    }

    #[test]
    #[should_panic = "not expected"]
    fn should_panic_resumed() {
        let store = forbidding();
        resume_unwind(thread::spawn(move || store.load(41)).join().unwrap_err());
    }

    #[test]
    #[should_panic]
    fn should_panic_for_a_worker() {
        let store = FakeStore::strict();
        thread::spawn(move || store.load(41)).join().unwrap();
    }

    #[test]
    #[should_panic = "strict"]
    fn named_like_an_async_task() {
        FakeStore::strict().load(41);
    }

    /// Whichever of the next two tests runs second drops the fake of the first.
    static INSTALLED: Mutex<Option<FakeStore>> = Mutex::new(None);

    #[test]
    #[should_panic = "gives up"]
    fn global_a_is_left_by_a_test_that_should_panic() {
        let old = INSTALLED.lock().unwrap().replace(expecting());
        drop(old);
        panic!("gives up");
    }

    #[test]
    fn global_b_is_replaced_by_another_test() {
        let old = INSTALLED.lock().unwrap().replace(FakeStore::new());
        drop(old);
    }

    pub(crate) fn shared_by_tests() -> &'static FakeStore {
        static STORE: OnceLock<FakeStore> = OnceLock::new();
        STORE.get_or_init(FakeStore::new)
    }
}

/// These two run together, the one that should panic last.
#[cfg(test)]
mod together {
    use crate::{pass::shared_by_tests, support::*};

    #[test]
    fn a_has_an_unmet_expectation() {
        call_to(shared_by_tests()).load(41).must_happen_once();
    }

    #[test]
    #[should_panic]
    fn b_does_not_excuse_it() {
        call_to(shared_by_tests()).load(42).must_happen_once();
        panic!();
    }

    #[test]
    fn c_is_not_failed_for_it() {
        verify(shared_by_tests());
    }
}

/// These two run at once, on two threads.
#[cfg(test)]
mod at_once {
    use std::sync::Barrier;

    use crate::support::*;

    static STEP: Barrier = Barrier::new(2);

    #[test]
    fn one_shares_its_statics() {
        let statics = FakeSettings::statics().shared();
        call_to(&statics).port(any()).returns(80);
        _ = (STEP.wait(), STEP.wait());
        let worker = thread::Builder::new().name("worker".into());
        assert_eq!(worker.spawn(|| FakeSettings::port(1)).unwrap().join().unwrap(), 80);
    }

    #[test]
    fn the_other_is_not_served_by_them() {
        let (_, port, _) = (STEP.wait(), FakeSettings::port(1), STEP.wait());
        assert_eq!(port, 0);
    }
}

#[test]
#[should_panic]
fn main() {
    std::mem::forget(support::expecting());
    panic!();
}

/// These two run in this order.
#[cfg(test)]
mod after_its_maker {
    use crate::support::*;

    static STRICT: std::sync::LazyLock<FakeStore> = std::sync::LazyLock::new(FakeStore::strict);

    #[test]
    #[should_panic]
    fn a_makes_the_fake() {
        STRICT.load(42);
    }

    #[test]
    fn b_has_a_worker_that_swallows_a_refusal() {
        _ = std::thread::spawn(|| STRICT.load(41)).join();
    }
}
