//! Tests that use mockall in each common way. Each must give the same result after a migration.

#![deny(warnings)]

use std::future::Future;
use std::pin::Pin;

#[cfg(test)]
use mockall::automock;

/// A door.
#[cfg_attr(test, automock)]
pub trait Door {
    fn open(&self, room: u32) -> bool;
    fn sign(&self, text: &str, size: u8) -> String;
    fn name(&self) -> &String;
    fn ring(&self, bell: u8) -> Pin<Box<dyn Future<Output = u8> + Send>>;
    fn count() -> u32;
    fn width() -> u32;
}

mod hall {
    #[cfg_attr(test, mockall::automock(type Item = u8;))]
    #[async_trait::async_trait]
    pub(super) trait Porter {
        type Item;
        async fn fetch(&self, key: String) -> Result<Self::Item, String>;
    }

    pub trait Lamp {
        fn is_on(&self) -> bool;
        fn is_off(&self) -> bool {
            !self.is_on()
        }
    }
}

pub use hall::Lamp;

#[allow(private_bounds)]
pub async fn key_of(porter: &impl hall::Porter<Item = u8>) -> u8 {
    porter.fetch("attic".into()).await.unwrap_or_default()
}

pub mod bank {
    pub struct Vault;

    #[cfg_attr(test, mockall::automock)]
    impl Vault {
        pub fn connect() -> Self {
            panic!("the real code ran")
        }
        pub fn total(&self) -> u32 {
            panic!("the real code ran")
        }
    }

    #[cfg_attr(test, mockall::automock)]
    pub mod rates {
        pub fn today() -> std::ffi::c_uint {
            panic!("the real code ran")
        }
    }
}

pub mod yard {
    #[allow(dead_code)]
    mod pumps {
        pub struct Pump;

        #[cfg_attr(test, mockall::automock)]
        impl Pump {
            pub fn fill<T: 'static>(&self, _all: Vec<T>) -> bool {
                panic!("the real code ran")
            }
        }
    }

    #[mockall_double::double]
    pub use pumps::Pump;

    #[test]
    fn a_type_argument_that_only_a_closure_shows() {
        let mut pump = Pump::default();
        pump.expect_fill().withf(|all: &Vec<u8>| all.len() == 1).return_const(true);
        assert!(pump.fill(vec![1_u8]));
    }

    #[test]
    fn a_panic_that_a_thread_is_meant_to_have() {
        let mut pump = Pump::default();
        pump.expect_fill::<u8>().once().returning(|_| panic!("dry"));
        assert!(std::thread::spawn(move || pump.fill(vec![1_u8])).join().is_err());
    }
}

pub mod teller {
    #[mockall_double::double]
    use crate::bank::{Vault, rates};

    pub fn worth() -> u32 {
        Vault::connect().total() * rates::today()
    }
}

pub trait Bolt {
    type Error;
    fn r#move(&mut self, by: u8) -> Result<(), Self::Error>;
    fn lock(&mut self) -> Result<(), Self::Error> {
        self.r#move(9)
    }
}

pub fn lock_both<B: Bolt>(top: &mut B, bottom: &mut B) -> Result<(), B::Error> {
    top.r#move(1)?;
    _ = bottom.r#move(1);
    Ok(())
}

pub trait Unmocked {
    fn idle(&self);
}

/// A stub that has the name of a mock.
pub mod stubs {
    #[derive(Default)]
    pub struct MockLatch;

    impl crate::Bolt for MockLatch {
        type Error = ();
        fn r#move(&mut self, _: u8) -> Result<(), ()> {
            Ok(())
        }
    }
}

#[cfg(test)]
mod bolts {
    use std::path::Path;
    use std::rc::Rc;

    use mockall::mock;

    use crate::Bolt;

    #[derive(Debug)]
    pub enum Jam {
        Rust,
    }

    mock! {
        Latch {}
        impl Bolt for Latch {
            type Error = Jam;
            fn r#move(&mut self, by: u8) -> Result<(), Jam>;
            fn lock(&mut self) -> Result<(), Jam>;
        }
    }

    use Bolt as Sliding;

    mock! {
        Slide {}
        impl Sliding for Slide {
            type Error = Jam;
            fn r#move(&mut self, by: u8) -> Result<(), Jam>;
        }
    }

    #[mockall::automock]
    trait Keyring {
        fn has(&self, key: Rc<u8>) -> bool;
        #[mockall::concretize]
        fn opens<P: AsRef<Path>>(&self, room: P) -> bool;
    }

    #[test]
    fn one_mock_replaces_a_provided_body_and_another_keeps_it() {
        let (mut latch, mut slide) = (MockLatch::new(), MockSlide::new());
        latch.expect_lock().returning(|| Err(Jam::Rust));
        slide.expect_move().once().returning(|_| Ok(()));
        assert!(latch.lock().is_err() && slide.lock().is_ok());
    }

    #[test]
    fn both_are_locked() {
        let (mut top, mut bottom) = (MockLatch::new(), MockLatch::new());
        top.expect_move().returning(|_| Ok(()));
        bottom.expect_move().returning(|_| Ok(()));
        crate::lock_both(&mut top, &mut bottom).unwrap();
    }

    trait Named {
        fn name(&self) -> String;
    }

    #[mockall::automock]
    trait Register: Named {
        fn rooms(&self) -> impl Iterator<Item = u8>;
        fn title(&self) -> impl std::fmt::Display;
        fn owner<'a>(&'a self, room: u8) -> Option<&'a str>;
        fn depth<P: AsRef<Path> + 'static>(&self, room: P) -> usize;
    }

    impl Named for MockRegister {
        fn name(&self) -> String {
            unimplemented!()
        }
    }

    #[test]
    fn actions_that_must_be_adapted() {
        let mut all = MockRegister::new();
        all.expect_rooms().returning(|| Box::new(1..3));
        all.expect_title().returning(|| Box::new("keys".to_owned()));
        all.expect_owner().returning(|room| (room == 1).then_some("Ann"));
        all.expect_depth().returning(|room: std::path::PathBuf| room.iter().count());
        assert_eq!((all.rooms().sum::<u8>(), all.title().to_string()), (3, "keys".into()));
        assert_eq!((all.owner(1), all.depth(std::path::PathBuf::from("a/b"))), (Some("Ann"), 2));
        assert!(std::panic::catch_unwind(|| MockRegister::new().name()).is_err());
    }

    #[test]
    fn matchers_that_must_be_adapted() {
        let (mut keys, key) = (MockKeyring::new(), Rc::new(1));
        keys.expect_has().withf_st(move |given| *given == key).return_const(true);
        keys.expect_opens().withf(|room| room.as_ref() == Path::new("attic")).return_const(true);
        assert!(keys.has(Rc::new(1)) && keys.opens("attic"));
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use mockall::predicate::*;
    use mockall::{Sequence, mock};

    use super::*;

    mock! {
        Fitting {}
        impl Lamp for Fitting {
            fn is_on(&self) -> bool;
        }
        impl Write for Fitting {
            fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize>;
            fn flush(&mut self) -> std::io::Result<()>;
        }
    }

    #[derive(Default)]
    struct House {
        door: MockDoor,
    }

    fn allow(door: &mut MockDoor, room: u32) {
        // This comment must survive.
        door.expect_open().with(eq(room)).return_const(true);
    }

    #[test]
    fn the_oldest_with_room_answers() {
        let mut door = MockDoor::new();
        door.expect_open().with(gt(5)).times(1).returning(|_| false);
        allow(&mut door, 6);
        door.expect_open().never();
        assert_eq!([door.open(6), door.open(6)], [false, true]);
    }

    #[test]
    fn closures_conversions_and_references() {
        let (mut door, mut count) = (MockDoor::new(), 0);
        door.expect_name().return_const("front".to_owned());
        door.expect_sign().withf(|text, size| text == "in" && *size > 1).return_const("big");
        door.expect_sign().returning(move |text, _| {
            count += 1;
            format!("{text}{count}")
        });
        assert_eq!([door.sign("in", 2), door.sign("a", 2), door.name().clone()], ["big", "a1", "front"]);
    }

    #[test]
    fn a_checkpoint_clears_the_expectations() {
        let mut door = MockDoor::new();
        door.expect_open().once().return_const(true);
        door.open(1);
        door.checkpoint();
        door.expect_open().return_const(false);
        assert!(!door.open(1));
    }

    #[tokio::test]
    async fn futures() {
        let (mut door, mut porter) = (MockDoor::new(), hall::MockPorter::new());
        door.expect_ring().returning(|bell| Box::pin(async move { bell + 1 }));
        porter.expect_fetch().with(eq("attic".to_owned())).returning(|_| Ok(3));
        assert_eq!((door.ring(1).await, key_of(&porter).await), (2, 3));
    }

    #[test]
    fn one_mock_of_two_traits_keeps_provided_bodies() {
        let mut fitting = MockFitting::new();
        fitting.expect_is_on().return_const(false);
        fitting.expect_write().times(2).returning(|_| Ok(1));
        fitting.write_all(b"ab").unwrap();
        assert!(fitting.is_off());
    }

    #[test]
    fn a_struct_and_a_module() {
        let vaults = bank::MockVault::connect_context();
        let rates = bank::mock_rates::today_context();
        vaults.expect().once().returning(|| {
            let mut vault = bank::MockVault::default();
            vault.expect_total().return_const(4_u32);
            vault
        });
        rates.expect().return_const(2_u32);
        assert_eq!(teller::worth(), 8);
    }

    #[test]
    fn a_dropped_context_is_cleared() {
        let narrow = MockDoor::width_context();
        narrow.expect().return_const(1_u32);
        assert_eq!(MockDoor::width(), 1);
        drop(narrow);
        let wide = MockDoor::width_context();
        wide.expect().return_const(2_u32);
        assert_eq!(MockDoor::width(), 2);
    }

    #[test]
    #[should_panic(expected = "No matching expectation found")]
    fn a_derived_default_is_strict() {
        House::default().door.open(1);
    }

    #[test]
    #[should_panic]
    fn a_static_method_with_no_expectation() {
        MockDoor::count();
    }

    #[test]
    #[should_panic]
    fn a_second_call_of_return_once() {
        let mut door = MockDoor::new();
        door.expect_open().return_once(|room| room > 1);
        door.open(1);
        door.open(1);
    }

    #[test]
    #[should_panic]
    fn out_of_order() {
        let (mut door, mut order) = (MockDoor::new(), Sequence::new());
        door.expect_open().with(eq(1)).once().in_sequence(&mut order).return_const(true);
        door.expect_open().with(eq(2)).once().in_sequence(&mut order).return_const(true);
        door.open(2);
        door.open(1);
    }
}
