// The module `tests` of the crate in `shop.rs`.

use std::io::{Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use fakegen_runtime::prelude::*;

use crate::db;
use crate::fakes::doubles::{shop, std as doubled, web};
use crate::fakes::*;

fn failure<R>(work: impl FnOnce() -> R) -> String {
    *catch_unwind(AssertUnwindSafe(work)).err().unwrap().downcast().unwrap()
}

#[tokio::test]
async fn it_is_real_until_a_test_says_otherwise() {
    let mut database = shop::db::Database::open("a").unwrap();
    assert_eq!(database.insert("b").await, 2);
    assert_eq!(database.absorb(FakeDatabase::open("c").unwrap()).row(2), Some("c"));
    assert_eq!((database.rows.len(), database.lengths().sum(), FakeDatabase::PORT), (3, 3, 5432));
    assert!(failure(|| database.clone()).contains("is not `Clone`"));
    assert_eq!(shop::db::version(2), "2.0");

    let request = web::Client::default().get("tea".to_string()).bearer_auth(7);
    let response = tokio::spawn(request.send()).await.unwrap();
    assert_eq!(response.unwrap().text().await.unwrap(), "tea with 7");
}

#[test]
fn statics_fake_the_functions_of_one_thread_and_can_call_the_real_ones() {
    let functions = shop::db::statics();
    call_to(&functions).version(1).calls_wrapped();
    assert_eq!([1, 2].map(shop::db::version), ["1.0", ""]);
    assert_eq!(std::thread::spawn(|| shop::db::version(2)).join().unwrap(), "2.0");
}

#[tokio::test]
async fn a_wrapping_one_records_and_is_open_to_rules() {
    let mut database = FakeDatabase::wrapping(db::Database::open("a").unwrap());
    call_to(&database).row(9).returns(Some("far".into()));
    database.insert("b").await;
    assert_eq!([database.row(1), database.row(9)], [Some("b"), Some("far")]);
    call_to(&database).insert("b").must_have_happened_once();
    assert_eq!(db::Database::from(database).rows, ["a", "b"]);
}

#[test]
#[should_panic(expected = "no rule answers:\n  shop::db::Database::row(at: 1)")]
fn a_strict_one_refuses_what_no_rule_answers() {
    let database = FakeDatabase::strict();
    call_to(&database).row(0).returns(None);
    assert_eq!(database.row(0), None);
    database.row(1);
}

#[test]
fn a_rule_for_the_real_thing_fails_at_the_test_s_line() {
    let (this, usual) = (std::thread::current().id(), std::panic::take_hook());
    let (sender, lines) = std::sync::mpsc::channel();
    std::panic::set_hook(Box::new(move |it| match std::thread::current().id() == this {
        true => _ = sender.send(it.location().map(|it| (it.file().to_owned(), it.line()))),
        false => usual(it),
    }));
    let real = FakeDatabase::open("a").unwrap();
    let (line, refusal) = (line!(), catch_unwind(AssertUnwindSafe(|| _ = call_to(&real))));
    assert!(refusal.is_err());
    assert_eq!(lines.recv().unwrap(), Some((file!().into(), line)));
}

#[tokio::test]
async fn a_real_value_that_is_not_unpin_stays_where_it_was_first_polled() {
    let mut timer = shop::db::Timer::default();
    timer.rewind();
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    assert!(std::future::Future::poll(std::pin::Pin::new(&mut timer), &mut context).is_pending());
    assert!(failure(|| timer.rewind()).contains("it has been pinned"));
    assert!(Box::new(timer).await);
    assert!(!FakeTimer::fake().await);
}

#[test]
fn one_that_is_unpin_can_move_after_it_was_pinned() {
    let mut ticks = FakeTicks::from(db::Ticks(1));
    std::pin::Pin::new(&mut ticks).tick();
    assert_eq!(<FakeTicks as db::Tally>::tally([&ticks].into_iter()), 1);
    assert_eq!(ticks.total(), 2);
}

#[test]
fn an_alias_of_a_struct_is_one_of_its_double() {
    let numbers = shop::db::Numbers::fake();
    call_to(&numbers).top().returns(Some(7));
    assert_eq!(numbers.top(), Some(7));
}

#[test]
fn a_generic_one_is_copied_compared_and_converted_as_its_struct_is() {
    let [one, same, later] = [1, 1, 2].map(|it| FakeTime::from(db::Time(it, ())));
    assert!(one == same && one < later);
    assert!(db::Time::from(FakeTime::<bool>::from(one)).1 && one == same);
}

#[test]
fn a_type_argument_may_be_unsized() {
    assert!(FakeKey::of("tea").order(str::len));
}

#[test]
fn a_fake_has_no_real_value() {
    assert!(failure(|| FakeDatabase::fake().rows.len()).contains("this double is a fake"));
}

#[test]
fn a_generic_one_has_its_struct_s_traits() {
    let (real, mut fake) = (FakeShelf::from(db::Shelf(vec![1, 3, 2])), FakeShelf::<u8>::fake());
    assert_eq!((real.top(), format!("{real:?}")), (Some(3), "Shelf([1, 3, 2])".into()));
    assert!(real == real.clone() && real != fake);
    assert_eq!(real.collect::<Vec<u8>>(), [2, 3, 1]);
    call_to(&fake).next().returns_once(Some(4));
    assert_eq!((fake.next(), fake.next()), (Some(4), None));
}

#[test]
fn an_impl_trait_result_is_the_real_one_or_a_rule_s() {
    let database = FakeDatabase::fake();
    assert_eq!(database.lengths().count(), 0);
    call_to(&database).lengths().returns(vec![2, 5]);
    assert_eq!(database.lengths().sum::<usize>(), 7);
    call_to(&database).summary().returns("full".into());
    assert_eq!(database.summary().to_string(), "full");
    let recorded = FakeDatabase::wrapping(db::Database::from("tea"));
    assert_eq!(recorded.summary().to_string(), "1");
    assert_eq!(recorded.lengths().collect::<Vec<_>>(), [3]);
    call_to(&recorded).lengths().must_have_happened_once();
}

#[test]
fn a_method_can_take_self_in_a_shared_pointer() {
    let (real, fake) = (Arc::new(FakeDatabase::open("a").unwrap()), Arc::new(FakeDatabase::fake()));
    call_to(&fake).share().returns(9);
    assert_eq!((real.clone().share(), real.share(), fake.share()), (1, 1, 9));
}

#[test]
fn what_cannot_be_faked_is_passed_on() {
    let real = shop::db::Database::from("tea");
    assert_eq!((&real).into_iter().collect::<Vec<_>>(), ["tea"]);
    assert_eq!(real.into_counter()(), 1);
    assert_eq!(FakeQuery::from(db::Query(())).bind(7).first(), "7");
    assert_eq!(std::io::read_to_string(FakeQuery::from(db::Query(&b"tea"[..]))).unwrap(), "tea");
    assert!(failure(|| FakeDatabase::fake().into_counter()).contains("this double is a fake"));
}

#[test]
fn a_method_may_be_for_some_type_arguments_only() {
    let (unbound, numbered) = (FakeQuery::<()>::fake(), FakeQuery::<u8>::fake());
    call_to(&unbound).run().returns("faked".into());
    call_to(&numbered).run().returns(3);
    assert_eq!((unbound.run(), numbered.run()), ("faked".into(), 3));
    assert_eq!(FakeQuery::from(db::Query(8u8)).run(), 8);
    assert_eq!(FakeShelf::from(db::Shelf(vec![1u8])).convert::<u64>(), Some(1));
}

#[test]
fn a_struct_with_a_lifetime_has_a_double_that_borrows() {
    let real = FakeDatabase::open("black tea").unwrap();
    let mut cursor = real.cursor();
    assert_eq!(cursor.skip(6).fork().rest(), "tea");
    assert_eq!(real.longest(&[&cursor, &real.cursor()]), 9);

    let (database, cursor) = (FakeDatabase::fake(), FakeCursor::fake());
    call_to(&database).cursor().returns(cursor.clone());
    call_to(&cursor).rest().returns("mint");
    call_to(&cursor).skip(2).must_happen_once();
    assert_eq!(database.cursor().skip(2).fork().rest(), "mint");
    assert!(!FakeDatabase::fake().cursor().starts_with("m"));
}

#[test]
fn a_stored_double_cannot_be_handed_a_shorter_borrow() {
    let (slots, lasting) = (FakeSlot::statics(), FakeSlot::from(db::Slot::default()));
    let refusal = failure(|| _ = call_to(&slots).of(any()).returns(lasting.clone()));
    assert!(refusal.contains("returns_lazily"), "{refusal}");
}

#[test]
fn a_trait_that_pointers_have_is_faked_too() {
    use db::Session;
    let fake = FakeDatabase::fake();
    call_to(&fake).id().returns(1);
    assert_eq!((fake.id(), FakeDatabase::open("a").unwrap().id()), (1, 4));
}

#[test]
fn an_argument_that_is_only_displayed_is_recorded_as_its_text() {
    let request = FakeRequest::fake();
    request.clone().bearer_auth(format_args!("key {}", 7));
    call_to(&request).bearer_auth("key 7").must_have_happened_once();
    call_to(&request).bearer_auth("key 8").must_not_have_happened();
}

#[test]
fn files_and_instants_work_as_the_real_ones_do() {
    let path = std::env::temp_dir().join(format!("fakegen-double-{}", std::process::id()));
    let mut options = doubled::fs::OpenOptions::new();
    options.create(true).write(true).open(&path).unwrap().write_all(b"tea").unwrap();
    let mut text = String::new();
    doubled::fs::File::open(&path).unwrap().read_to_string(&mut text).unwrap();
    doubled::fs::remove_file(&path).unwrap();
    assert_eq!((&*text, path.exists()), ("tea", false));

    let (start, second) = (doubled::time::Instant::now(), Duration::from_secs(1));
    assert!(start + second > start && (start + second) - start == second);

    let _files = FakeFile::statics();
    doubled::fs::File::create(&path).unwrap().write_all(b"tea").unwrap();
    assert!(!path.exists());
}
