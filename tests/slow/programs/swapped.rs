// Ordinary code whose imports are swapped for doubles. It must compile, and work on real values and fakes.

#[cfg(test)]
mod fakes;

pub mod store {
    use std::marker::PhantomData;
    use std::pin::Pin;
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
    use std::sync::{Arc, OnceLock};
    use std::task::{Context, Poll};

    pub fn touch() {
        std::panic::panic_any("the real code ran");
    }

    #[derive(Clone, Debug, Default, PartialEq, PartialOrd, serde::Serialize, serde::Deserialize)]
    pub struct Row(u32);

    impl Row {
        pub fn number(&self) -> u32 {
            self.0
        }
        pub fn bump(&mut self) {
            self.0 += 1;
        }
    }

    impl From<Row> for u64 {
        fn from(row: Row) -> Self {
            row.0.into()
        }
    }

    struct Rows(Vec<Row>);

    impl futures_core::Stream for Rows {
        type Item = Row;
        fn poll_next(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Row>> {
            Poll::Ready(self.0.pop())
        }
    }

    pub struct Table(Vec<Row>);

    impl Table {
        pub fn of(rows: impl IntoIterator<Item = Row>) -> Self {
            Self(rows.into_iter().collect())
        }
        pub fn shared() -> Arc<Self> {
            Arc::new(Self(vec![Row(1), Row(2)]))
        }
        pub fn global() -> &'static Self {
            static TABLE: OnceLock<Table> = OnceLock::new();
            TABLE.get_or_init(|| Self(vec![Row(9)]))
        }
        pub fn is_longer_than(&self, other: &Arc<Self>) -> bool {
            self.0.len() > other.0.len()
        }
        pub fn first(&self) -> Option<&Row> {
            self.0.first()
        }
        pub fn rows(&self) -> impl Iterator<Item = &Row> {
            self.0.iter()
        }
        pub fn copies(&self) -> Box<dyn Iterator<Item = Row>> {
            Box::new(self.0.clone().into_iter())
        }
        pub fn feed(&self) -> impl futures_core::Stream<Item = Row> + Send {
            Rows(self.0.clone())
        }
        pub fn update<F: FnMut(&mut Row)>(&mut self, change: F) {
            self.0.iter_mut().for_each(change);
        }
        pub fn count(&self, test: &dyn Fn(&Row) -> bool) -> usize {
            self.0.iter().filter(|row| test(row)).count()
        }
        pub fn watch() -> impl Fn() {
            touch();
            || ()
        }
    }

    pub fn watch_all() -> impl Fn() {
        touch();
        || ()
    }

    pub struct Link {
        pub retries: u32,
        pub hosts: Vec<String>,
    }

    pub struct Meter(AtomicU32);

    impl Meter {
        pub const fn new() -> Self {
            Self(AtomicU32::new(0))
        }
        pub fn tick(&self) -> u32 {
            self.0.fetch_add(1, Relaxed) + 1
        }
    }

    pub struct Mailer(());

    impl Default for Mailer {
        fn default() -> Self {
            touch();
            Self(())
        }
    }

    pub struct Siren(());

    impl Siren {
        pub fn connect() -> Self {
            touch();
            Self(())
        }
    }

    /// It has the real `Mailer`, as this module imports no double.
    #[derive(Default)]
    pub struct Office(#[allow(dead_code)] Mailer);

    pub trait Offices {
        fn real(&self) -> Office;
        fn swapped(&self) -> crate::user::Office;
    }

    pub struct Address<A>(pub u8, pub PhantomData<A>);

    pub trait Actor: Sized {
        fn start(me: Address<Self>) -> Self;
    }

    impl Actor for Row {
        fn start(me: Address<Self>) -> Self {
            Self(me.0.into())
        }
    }
}

pub mod board {
    use std::ffi::{c_char, c_int};

    extern "C" {
        pub fn no_library_has_this(pin: u8) -> c_int;
        pub fn snprintf(out: *mut c_char, size: usize, format: *const c_char, ...) -> c_int;
    }
}

pub mod user {
    #[cfg(test)]
    use crate::fakes::doubles::{std, swapped::store::{Mailer, Meter, Row, Table}};
    #[cfg(not(test))]
    use crate::store::{Mailer, Meter, Row, Table};
    use std::io::{self, Write};
    use std::time::{Duration, Instant, SystemTime};
    use std::{fs, process::Command};

    pub static METER: Meter = Meter::new();

    #[derive(Default)]
    pub struct Office(pub Mailer);

    #[derive(serde::Serialize, serde::Deserialize)]
    pub struct Receipt(pub Row, pub SystemTime);

    pub fn total(table: &Table) -> u32 {
        table.rows().map(Row::number).sum()
    }

    pub fn naps_within(patience: Duration) -> usize {
        let start = Instant::now();
        let nap = || (start.elapsed() < patience).then(|| std::thread::sleep(Duration::from_secs(3600)));
        std::iter::from_fn(nap).count()
    }

    pub fn size_of_folder(folder: &str) -> io::Result<u64> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.metadata()?.len())).sum()
    }

    pub fn run(log: &fs::File) -> io::Result<bool> {
        { log }.write_all(b"started")?;
        Ok(Command::new("no-such-program").args(["-v", "x"]).stdout(log.try_clone()?).status()?.success())
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::Arc;
    use std::task::{Context, Poll, Waker};
    use std::time::{Duration, UNIX_EPOCH};

    use fakegen_runtime::prelude::*;
    use futures_core::Stream;

    use crate::fakes::*;
    use crate::store::{Actor, Address, Offices};
    use crate::{store, user};

    /// The real code panics with a `&str`, so it fails this.
    fn failure<R>(work: impl FnOnce() -> R) -> String {
        *catch_unwind(AssertUnwindSafe(work)).err().unwrap().downcast().unwrap()
    }

    fn next_number(stream: impl Stream<Item = FakeRow>) -> Poll<Option<u32>> {
        let next = std::pin::pin!(stream).poll_next(&mut Context::from_waker(Waker::noop()));
        next.map(|row| row.map(|row| row.number()))
    }

    #[test]
    fn real_values_are_doubles_wherever_a_signature_has_them() {
        let (shared, global) = (FakeTable::shared(), FakeTable::global());
        assert_eq!((user::total(&shared), user::total(global)), (3, 9));
        assert!(!global.is_longer_than(&shared));
        let mut table = FakeTable::of(shared.copies());
        table.update(|row: &mut FakeRow| row.bump());
        assert_eq!(table.count(&|row: &FakeRow| row.number() > 2), 1);
        assert_eq!(next_number(table.feed()), Poll::Ready(Some(3)));
        let first: FakeRow = table.first().unwrap().clone();
        assert!(first > store::Row::default() && u64::from(first) == 2);
        assert_eq!(FakeRow::start(Address(4, std::marker::PhantomData)).number(), 4);
        assert_eq!(user::METER.tick(), 1);
    }

    #[test]
    fn a_value_that_was_lent_to_a_panicking_closure_is_put_back() {
        let mut table = FakeTable::of([FakeRow::default()]);
        failure(|| table.update(|row| panic!("{:?}", row.bump())));
        assert_eq!(user::total(&table), 1);
    }

    #[test]
    fn rules_give_fakes_in_the_same_places() {
        let (table, row) = (FakeTable::fake(), FakeRow::fake());
        call_to(&row).number().returns(7);
        call_to(&table).rows().returns(vec![row.clone()]);
        call_to(&table).feed().returns(vec![row]);
        call_to(&FakeTable::statics()).shared().returns(Arc::new(table));
        assert_eq!(user::total(&FakeTable::shared()), 7);
        assert_eq!(next_number(FakeTable::shared().feed()), Poll::Ready(Some(7)));
        assert_eq!(next_number(FakeTable::global().feed()), Poll::Ready(None));
    }

    #[test]
    fn a_fake_has_the_public_fields() {
        let mut link = FakeLink::fake();
        link.retries += 2;
        assert_eq!((link.retries, link.hosts.len()), (2, 0));
        assert!(failure(|| store::Link::from(link)).contains("this double is a fake"));
    }

    #[test]
    fn no_real_code_runs_by_accident() {
        call_to(&FakeOffices::new().swapped().0);
        assert!(failure(|| FakeOffices::new().real()).contains("never makes the real thing"));
        assert!(failure(FakeSiren::connect).contains("`never-real`"));
        let _statics = (FakeTable::statics(), doubles::swapped::store::statics());
        assert!(failure(FakeTable::watch).contains("Table::watch cannot be faked"));
        assert!(failure(doubles::swapped::store::watch_all).contains("cannot be faked"));
    }

    #[test]
    fn a_foreign_function_need_not_link_and_a_variadic_one_stays_real() {
        use doubles::swapped::board;
        call_to(&board::statics()).no_library_has_this(4).returns(1234);
        let digits = unsafe { board::snprintf(std::ptr::null_mut(), 0, c"%d".as_ptr(), board::no_library_has_this(4)) };
        assert_eq!(digits, 4);
    }

    #[test]
    fn one_clock_serves_instants_times_and_sleep() {
        let clock = doubles::std::time::freeze_at(UNIX_EPOCH + Duration::from_secs(100));
        clock.advance(Duration::from_secs(20));
        assert_eq!(user::naps_within(Duration::from_secs(3 * 3600)), 3);
        let receipt = user::Receipt(FakeRow::fake(), FakeSystemTime::now());
        let text = serde_json::to_string(&receipt).unwrap();
        assert_eq!(text, r#"[null,{"secs_since_epoch":10920,"nanos_since_epoch":0}]"#);
        let read: user::Receipt = serde_json::from_str(&text.replace("null", "5")).unwrap();
        assert!(read.0.number() == 5 && read.1 == clock.now());
    }

    #[test]
    fn an_unconfigured_clock_makes_one_fake() {
        let _clock = FakeInstant::statics();
        assert!(std::ptr::eq(
            fakegen_runtime::Fake::__handle(&FakeInstant::now()),
            fakegen_runtime::Fake::__handle(&FakeInstant::now())
        ));
    }

    #[test]
    fn values_that_a_test_cannot_build_have_doubles() {
        assert_eq!(user::size_of_folder("src").map(|size| size > 0).ok(), Some(true));
        let fs = doubles::std::fs::statics();
        assert_eq!(user::size_of_folder("src").unwrap(), 0);
        let (folder, entry, metadata) = (FakeReadDir::fake(), FakeDirEntry::fake(), FakeMetadata::fake());
        call_to(&metadata).len().returns(5);
        call_to(&entry).metadata().returns_ok(metadata);
        call_to(&folder).next().returns_once(Some(Ok(entry)));
        call_to(&fs).read_dir("src").returns_ok(folder);
        assert_eq!(user::size_of_folder("src").unwrap(), 5);
    }

    #[test]
    fn a_command_line_is_matched_as_a_list() {
        let (commands, command, log) = (FakeCommand::statics(), FakeCommand::fake(), FakeFile::fake());
        call_to(&commands).new(any()).returns(command.clone());
        assert!(user::run(&log).unwrap());
        call_to(&command).args(["-v", "x"]).must_have_happened_once();
        call_to(&log).write(b"started").must_have_happened_once();
    }
}
