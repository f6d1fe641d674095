//! Modules that import doubles, and declare things that are faked in their turn.

pub mod wire {
    #[derive(Clone, Debug)]
    pub struct Wire(pub u8);

    impl Wire {
        pub fn volts(&self) -> u8 {
            self.0
        }
    }

    pub type Cable = Wire;
}

/// Imports a double by name, as `mockall_double` does.
pub mod relay {
    use std::collections::HashMap;
    use std::sync::Arc;

    #[cfg(test)]
    pub use crate::fakes::doubles::relays::wire::Wire;
    #[cfg(not(test))]
    pub use crate::wire::Wire;

    pub struct Relay(Wire);

    impl Relay {
        pub fn new(wire: Wire) -> Self {
            Self(wire)
        }

        pub fn by_ref(&self, wire: &Wire) -> u8 {
            wire.volts() + self.0.volts()
        }

        pub fn in_map(&self, all: HashMap<u8, Arc<Wire>>) -> u8 {
            all.values().map(|it| it.volts()).sum()
        }

        pub fn own(&self) -> &Wire {
            &self.0
        }

        pub fn beside_a_real_one(&self, real: crate::wire::Wire, other: Option<Wire>) -> u8 {
            real.0 + other.map_or(0, |it| it.volts())
        }

        pub fn later(&self, wire: Wire) -> impl Fn() -> u8 {
            move || wire.volts()
        }
    }

    pub(crate) type Loom = Vec<Arc<Wire>>;

    pub fn splice(wire: Wire) -> Wire {
        wire
    }

    pub trait Meter {
        fn read(&self, wire: &Wire) -> Reading;
    }

    pub struct Reading {
        pub of: Wire,
    }

    pub trait Rated {
        fn rating(&self) -> u8;
    }

    impl Rated for Wire {
        fn rating(&self) -> u8 {
            self.volts() * 2
        }
    }

    pub mod by_glob {
        use super::*;

        pub trait Tester {
            fn test(&self, wire: Wire) -> bool;
        }
    }
}

/// Has the real struct, so the double of this one converts.
pub mod plain {
    pub struct Fuse;

    impl Fuse {
        pub(crate) fn load(&self, loom: crate::relay::Loom) -> u8 {
            loom.iter().map(|it| it.volts()).sum()
        }

        pub fn blows(&self, wire: crate::wire::Wire) -> bool {
            wire.0 > 9
        }
    }
}

/// Imports the doubles of whole crates, one by its own name, and an alias.
pub mod log {
    #[cfg(test)]
    use crate::fakes::{FakeFuse as Fuse, doubles::relays::wire, doubles::std};
    #[cfg(not(test))]
    use crate::{plain::Fuse, wire};
    use ::std::time::Instant as RealInstant;
    use std::time;

    pub(crate) type Fuses = Vec<Fuse>;

    pub struct Entry {
        pub fuse: Fuse,
        pub at: RealInstant,
    }

    pub fn is_spare(_: Fuse) -> bool {
        true
    }

    pub(crate) trait Archive {
        fn last(&self, of: Fuses) -> Entry;
    }

    pub trait Log {
        fn note(&self, at: time::Instant, real: RealInstant, fuse: Fuse, cable: wire::Cable);
    }
}

#[cfg(test)]
mod fakes;

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use fakegen_runtime::prelude::*;

    use crate::fakes::*;
    use crate::log::Log;
    use crate::relay::by_glob::Tester;
    use crate::relay::{Meter, Rated};

    fn wire(volts: u8) -> FakeWire {
        let wire = FakeWire::fake();
        call_to(&wire).volts().returns(volts);
        wire
    }

    #[test]
    fn a_real_struct_is_handed_the_fakes_that_its_module_imports() {
        let relay = FakeRelay::new(wire(1));
        assert_eq!(relay.by_ref(&wire(2)), 3);
        assert_eq!(relay.in_map([(0, Arc::new(wire(4)))].into()), 4);
        assert_eq!(relay.own().volts(), 1);
        assert_eq!(relay.beside_a_real_one(crate::wire::Wire(5), Some(wire(6))), 11);
        assert_eq!(relay.later(wire(7))(), 7);
        assert_eq!(doubles::relays::relay::splice(wire(8)).rating(), 16);
    }

    #[test]
    fn its_fake_has_rules_about_them() {
        let (relay, wire) = (FakeRelay::fake(), wire(3));
        call_to(&relay).by_ref(&wire).returns(9).must_happen_once();
        call_to(&relay).own().returns(wire.clone());
        assert_eq!((relay.by_ref(&wire), relay.own().volts()), (9, 3));
    }

    #[test]
    fn a_trait_and_a_field_have_the_double_too() {
        assert_eq!(FakeMeter::new().read(&wire(1)).of.volts(), 0);
        let entry = crate::log::Archive::last(&FakeArchive::new(), vec![FakeFuse::fake()]);
        assert!(doubles::relays::log::is_spare(entry.fuse));
        assert!(!FakeTester::new().test(wire(1)));
        let (log, now) = (FakeLog::new(), std::time::Instant::now());
        log.note(FakeInstant::fake(), now, FakeFuse::fake(), wire(1));
        call_to(&log).note(any(), now, any(), any()).must_have_happened_once();
    }

    #[test]
    fn an_alias_has_what_its_own_module_imports() {
        assert_eq!(FakeFuse::from(crate::plain::Fuse).load(vec![Arc::new(wire(2))]), 2);
    }

    #[test]
    fn a_module_with_no_such_import_gets_the_real_value() {
        assert!(FakeFuse::from(crate::plain::Fuse).blows(crate::wire::Wire(10).into()));
    }
}
