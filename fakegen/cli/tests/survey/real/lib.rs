//! Fakes of published traits, driven through the code that really calls them.
#![cfg(test)]
#![deny(warnings)]

mod fakes;

use std::task::Poll;

use fakegen_runtime::prelude::*;
use fakes::*;

#[test]
fn a_driver_reads_a_register_over_i2c() {
    use embedded_hal::i2c::I2c;

    fn temperature<B: I2c>(bus: &mut B) -> Result<i16, <B as embedded_hal::i2c::ErrorType>::Error> {
        let mut reading = [0; 2];
        bus.write_read(0x48, &[0x00], &mut reading)?;
        Ok(i16::from_be_bytes(reading))
    }

    let mut bus = FakeI2c::new();
    call_to(&bus).write_read(0x48, [0x00], any()).invokes(|_, _, read| read.copy_from_slice(&[1, 2]));
    assert_eq!(temperature(&mut bus).unwrap(), 258);

    // The trait's own `write_read` is one transaction of two operations.
    call_to(&bus).write_read(any(), any(), any()).calls_base_method();
    call_to(&bus).transaction(0x48, any()).invokes(|_, operations| assert_eq!(operations.len(), 2));
    assert_eq!(temperature(&mut bus).unwrap(), 0);
    call_to(&bus).transaction(0x48, any()).must_have_happened_once();
}

#[tokio::test]
async fn tokio_copies_from_one_fake_to_another() {
    let (mut from, mut to) = (FakeAsyncRead::new(), FakeAsyncWrite::new());
    call_to(&from).poll_read(any(), any()).invokes(|_, buffer| buffer.put_slice(b"abc")).twice();

    assert_eq!(tokio::io::copy(&mut from, &mut to).await.unwrap(), 6);
    call_to(&to).poll_write(any(), b"abc").must_have_happened_twice();
    call_to(&to).poll_flush(any()).must_have_happened();
}

#[tokio::test]
async fn a_tower_layer_wraps_a_fake_service() {
    use tower::{ServiceBuilder, ServiceExt};

    let inner = FakeService::<u32, String, std::io::Error>::default();
    call_to(&inner).call(42).returns_ok("answer".to_owned());
    let service = ServiceBuilder::new().map_request(|half: u32| half * 2).service(inner.clone());

    assert_eq!(service.oneshot(21).await.unwrap(), "answer");
    let ready = call_to(&inner).poll_ready(any()).must_have_happened();
    ready.then(call_to(&inner).call(42).must_have_happened_once());
}

#[test]
fn the_log_macros_reach_a_fake_logger() {
    let logger = FakeLog::new();
    let is_the_warning = |record: &log::Record| record.args().to_string() == "3 left";
    call_to(&logger).log(that(is_the_warning)).invokes(|record| assert_eq!(record.level(), log::Level::Warn));
    log::set_logger(Box::leak(Box::new(logger.clone()))).unwrap();
    log::set_max_level(log::LevelFilter::Warn);

    log::warn!("{} left", 3);
    log::info!("not this");
    call_to(&logger).log(any()).must_have_happened_once();
}

#[tokio::test]
async fn object_store_wrappers_call_a_fake_store() {
    use object_store::{ObjectStore, memory::InMemory, path::Path, prefix::PrefixStore};

    let store = FakeObjectStore::wrapping(InMemory::new());
    let prefixed = PrefixStore::new(store.clone(), "tenant");
    prefixed.put(&Path::from("a"), "text".into()).await.unwrap();

    assert_eq!(prefixed.head(&Path::from("a")).await.unwrap().size, 4);
    call_to(&store).put(Path::from("tenant/a"), any()).must_have_happened_once();

    let unconfigured = FakeObjectStore::new();
    assert_eq!(futures::StreamExt::count(unconfigured.list(None)).await, 0);
}

#[tokio::test]
async fn a_stream_is_forwarded_to_a_sink() {
    let stream = FakeStream::<Result<u8, ()>>::default();
    call_to(&stream).poll_next(any()).returns_sequence([Poll::Ready(Some(Ok(7)))]);
    let sink = FakeSink::<u8>::new();

    futures::StreamExt::forward(stream, sink.clone()).await.unwrap();
    call_to(&sink).start_send(7).must_have_happened_once();
}

#[test]
fn serde_serializes_into_a_fake_serializer() {
    let serializer = FakeSerializer::new();
    serde::Serialize::serialize("text", serializer.clone()).unwrap();
    call_to(&serializer).serialize_str("text").must_have_happened_once();
}

#[test]
fn rand_draws_from_a_fake_generator() {
    let mut generator = FakeRngCore::new();
    call_to(&generator).next_u32().returns(7);
    assert_eq!(rand::Rng::random::<u32>(&mut generator), 7);
}
