// The crate of `endings.rs`. Each test in `fail` must fail its run, and each in `pass` must not.

use std::future::Future;

pub struct Secret(());

pub trait Store: Send + Sync {
    fn load(&self, id: u32) -> u32;
    fn secret(&self) -> Secret;
    fn fetch(&self, id: u32) -> impl Future<Output = u32> + Send;
}

pub trait Opener {
    fn open() -> Self;
    fn read(&self, id: u32) -> u32;
}

pub trait Stamp: Copy {
    fn load(&self, id: u32) -> u32;
}

pub trait Record: serde::Serialize + serde::de::DeserializeOwned {
    fn id(&self) -> u32;
}

/// ```
/// use {endings::fakes::*, fakegen_runtime::prelude::*};
///
/// let store = FakeStore::new();
/// call_to(&store).load(41).must_happen();
/// std::mem::forget(store);
/// ```
pub mod leaked_in_a_doctest {}

/// ```should_panic
/// use {endings::fakes::*, fakegen_runtime::prelude::*};
///
/// call_to(&FakeStore::new()).load(41).must_happen();
/// ```
///
/// ```
/// use {endings::{fakes::*, Store}, fakegen_runtime::prelude::*};
///
/// let store = Box::leak(Box::new(FakeStore::new()));
/// call_to(store).load(41).must_happen();
/// store.load(41);
/// ```
pub mod passing_doctests {}

pub mod fakes;

#[cfg(test)]
mod support {
    pub use std::cell::RefCell;
    pub use std::thread;

    pub use fakegen_runtime::prelude::*;

    pub use crate::{fakes::*, *};

    pub fn expecting() -> FakeStore {
        let store = FakeStore::new();
        call_to(&store).load(41).must_happen_once();
        store
    }

    pub struct CallsOnDrop(pub FakeStore);

    impl Drop for CallsOnDrop {
        fn drop(&mut self) {
            self.0.load(41);
        }
    }

    thread_local!(pub static HELD: RefCell<Vec<Box<dyn std::any::Any>>> = RefCell::default());

    pub fn hold(value: impl std::any::Any) {
        HELD.with_borrow_mut(|all| all.push(Box::new(value)));
    }
}

#[cfg(test)]
mod fail {
    use crate::support::*;

    #[test]
    fn dropped() {
        expecting();
    }

    #[test]
    fn leaked() {
        Box::leak(Box::new(expecting()));
    }

    #[test]
    fn in_a_cycle() {
        let store = expecting();
        let own = store.clone();
        call_to(&store).load(0).returns_lazily(move |_| own.load(1));
    }

    #[test]
    fn copied() {
        call_to(&FakeStamp::new()).load(41).must_happen();
    }

    #[test]
    fn in_a_thread_local() {
        hold(expecting());
    }

    #[test]
    fn dropped_by_a_worker() {
        let store = expecting();
        _ = thread::spawn(move || drop(store)).join();
    }

    #[test]
    fn dropped_by_a_worker_that_panics() {
        let store = expecting();
        _ = thread::spawn(move || panic!("with {store}")).join();
    }

    #[test]
    fn made_and_dropped_by_a_worker() {
        let name = thread::current().name().unwrap().to_owned();
        _ = thread::Builder::new().name(name).spawn(|| drop(expecting())).unwrap().join();
    }

    #[test]
    fn held_by_a_worker_that_never_ends() {
        let store = expecting();
        thread::spawn(move || {
            while store.load(0) == 0 {
                thread::park();
            }
        });
    }

    #[test]
    fn a_call_too_many_on_a_worker() {
        let store = &*Box::leak(Box::new(expecting()));
        store.load(41);
        _ = thread::spawn(|| store.load(41)).join();
    }

    #[test]
    fn a_refusal_on_a_worker_of_a_fake_that_statics_hold() {
        let opened = FakeOpener::strict();
        call_to(&FakeOpener::statics()).open().returns(opened.clone());
        _ = thread::spawn(move || opened.read(41)).join();
    }

    #[test]
    fn a_refusal_while_a_thread_ends() {
        hold(CallsOnDrop(FakeStore::strict()));
    }

    #[tokio::test]
    async fn dropped_by_a_task() {
        let store = expecting();
        _ = tokio::spawn(async move { drop(store) }).await;
    }

    #[tokio::test]
    async fn held_by_a_task_that_never_ends() {
        let store = expecting();
        call_to(&store).fetch(any()).never_completes();
        tokio::spawn(async move { store.fetch(0).await });
        tokio::task::yield_now().await;
    }

    #[tokio::test(flavor = "multi_thread")]
    async fn dropped_by_a_task_of_a_pool() {
        let store = expecting();
        _ = tokio::spawn(async move { store.fetch(0).await }).await;
    }

    #[tokio::test(flavor = "multi_thread")]
    async fn dropped_by_a_blocking_task() {
        let store = expecting();
        _ = tokio::task::spawn_blocking(move || drop(store)).await;
    }
}

#[cfg(test)]
mod pass {
    use crate::support::*;

    #[test]
    fn met_and_leaked() {
        Box::leak(Box::new(expecting())).load(41);
    }

    #[test]
    fn met_as_a_thread_ends() {
        hold(CallsOnDrop(expecting()));
    }

    #[tokio::test(flavor = "multi_thread")]
    async fn met_by_a_task_of_a_pool() {
        let store = expecting();
        tokio::spawn(async move { store.load(41) }).await.unwrap();
    }

    #[tokio::test(flavor = "multi_thread")]
    #[should_panic(expected = "load(id: 41)")]
    async fn unmet_in_the_body_of_an_async_test() {
        expecting();
    }

    #[test]
    #[should_panic(expected = "of its own")]
    fn leaked_by_a_test_that_should_panic() {
        std::mem::forget(expecting());
        panic!("for a reason of its own");
    }

    #[test]
    #[should_panic(expected = "A strict fake")]
    fn a_refusal_that_ends_the_test_of_a_fake_that_statics_hold() {
        call_to(&FakeOpener::statics()).open().returns(FakeOpener::strict());
        FakeOpener::open().read(41);
    }

    #[test]
    fn serde_writes_a_unit_and_reads_any_value() {
        assert_eq!(serde_json::to_string(&FakeRecord::new()).unwrap(), "null");
        let text = r#"[null, {"id": [1]}, 2]"#;
        let records: Vec<FakeRecord> = serde_json::from_str(text).unwrap();
        assert_eq!(records.iter().map(Record::id).collect::<Vec<_>>(), [0; 3]);
    }
}

/// Each of these needs a process to itself.
#[cfg(test)]
mod alone {
    use std::panic;

    use crate::support::*;

    #[test]
    fn a_failure_points_at_the_call_and_names_the_rule() {
        let store = FakeStore::strict();
        call_to(&store).load(1).panics("as asked");
        call_to(&store).load(2).must_not_happen();
        call_to(&store).secret().does_nothing();
        panic::set_hook(Box::new(|info| println!("in {}", info.location().unwrap().file())));
        for id in 0..3 {
            assert!(panic::catch_unwind(|| store.load(id)).is_err());
        }
        assert!(panic::catch_unwind(|| store.secret()).is_err());
        reset(&store);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn polling_takes_no_memory() {
        let peak = || {
            let status = std::fs::read_to_string("/proc/self/status").unwrap();
            let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
            line.split_whitespace().nth(1).unwrap().parse::<u32>().unwrap()
        };
        let (store, before) = (FakeStore::new(), peak());
        assert!((0..1_000_000).all(|_| store.load(3) == 0));
        call_to(&store).load(3).must_have_happened_times(1_000_000);
        assert!(peak() - before < 2_000, "it grew by {} kB", peak() - before);
    }
}
