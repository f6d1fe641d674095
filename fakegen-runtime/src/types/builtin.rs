//! The std types that need no recipe: a dummy for each, and a populated value for fixtures.

use std::any::TypeId;
use std::error::Error;
use std::ffi::OsString;
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{self, NonZero};
use std::path::PathBuf;
use std::sync::{LazyLock, mpsc};
use std::time::{Duration, Instant, SystemTime};

use super::Seeds;
use crate::erased::{KeyIndex, TypeKey, Value};

/// Every one of these types is `Send + Sync`.
pub(crate) struct Builtin {
    key: TypeKey,
    pub(crate) dummy: fn() -> Value<'static>,
    /// Given the name of the field that the value is for.
    pub(crate) populated: Option<fn(&mut Seeds, &str) -> Value<'static>>,
}

// The functions are named, as a closure costs the compiler a second one to become a pointer.
macro_rules! builtin {
    ($ty:ty = $dummy:expr) => {{
        fn dummy() -> Value<'static> {
            Value::of::<$ty>($dummy)
        }
        Builtin { key: TypeKey::of::<$ty>(), dummy, populated: None }
    }};
    ($ty:ty = $dummy:expr, |$seeds:ident $(, $field:ident)?| $populated:expr) => {{
        fn populated($seeds: &mut Seeds, _field: &str) -> Value<'static> {
            $(let $field = _field;)?
            Value::of::<$ty>($populated)
        }
        Builtin { populated: Some(populated), ..builtin!($ty = $dummy) }
    }};
}

macro_rules! integers {
    ($($ty:ident)*) => {
        &[$(
            builtin!($ty = 0, |seeds| seeds.up_to($ty::MAX as u64) as $ty),
            builtin!(NonZero<$ty> = const { NonZero::new(1).unwrap() }),
        )*]
    };
}

const INTEGERS: &[Builtin] = integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
const TEXT: &str = "dummy";

fn v4(seeds: &mut Seeds) -> Ipv4Addr {
    Ipv4Addr::from_bits(0x0a00_0000 + seeds.up_to(0xff_ffff) as u32)
}

/// All dummy instants are one, so that they compare equal.
fn instant() -> Instant {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    *START
}

const OTHERS: &[Builtin] = &[
    builtin!(() = ()),
    builtin!(bool = false, |seeds| seeds.flag()),
    builtin!(char = '\0', |seeds| char::from(b'a' + seeds.up_to(26) as u8 - 1)),
    builtin!(f32 = 0.0, |seeds| seeds.number() as f32),
    builtin!(f64 = 0.0, |seeds| seeds.number() as f64),
    builtin!(String = String::new(), |seeds, field| seeds.text(field)),
    builtin!(&str = "", |seeds, field| seeds.text(field).leak()),
    builtin!(PathBuf = PathBuf::new(), |seeds, field| seeds.text(field).into()),
    builtin!(OsString = OsString::new(), |seeds, field| seeds.text(field).into()),
    builtin!(Box<str> = Box::default()),
    builtin!(Box<[u8]> = Box::default()),
    builtin!(Box<std::path::Path> = PathBuf::new().into()),
    builtin!(Duration = Duration::ZERO, |seeds| Duration::from_secs(seeds.number())),
    builtin!(Instant = instant(), |seeds| instant() + Duration::from_secs(seeds.number())),
    builtin!(SystemTime = SystemTime::UNIX_EPOCH, |seeds| {
        SystemTime::UNIX_EPOCH + Duration::from_secs(seeds.number() * 86_400)
    }),
    builtin!(Ipv4Addr = Ipv4Addr::UNSPECIFIED, |seeds| v4(seeds)),
    builtin!(Ipv6Addr = Ipv6Addr::UNSPECIFIED, |seeds| v4(seeds).to_ipv6_mapped()),
    builtin!(IpAddr = Ipv4Addr::UNSPECIFIED.into(), |seeds| v4(seeds).into()),
    builtin!(SocketAddr = (Ipv4Addr::UNSPECIFIED, 0).into(), |seeds| {
        (v4(seeds), seeds.up_to(0xffff) as u16).into()
    }),
    builtin!(SocketAddrV4 = SocketAddrV4::new(Ipv4Addr::UNSPECIFIED, 0)),
    builtin!(SocketAddrV6 = SocketAddrV6::new(Ipv6Addr::UNSPECIFIED, 0, 0, 0)),
    builtin!(io::Error = io::Error::other(TEXT), |seeds, field| io::Error::other(
        seeds.text(field)
    )),
    builtin!(io::ErrorKind = io::ErrorKind::Other),
    builtin!(io::SeekFrom = io::SeekFrom::Start(0)),
    builtin!(Box<dyn Error + Send + Sync> = TEXT.into(), |seeds, field| seeds.text(field).into()),
    builtin!(std::fmt::Error = std::fmt::Error),
    builtin!(num::ParseIntError = "".parse::<u8>().unwrap_err()),
    builtin!(num::ParseFloatError = "".parse::<f32>().unwrap_err()),
    builtin!(num::TryFromIntError = u8::try_from(-1_i8).unwrap_err()),
    builtin!(std::string::FromUtf8Error = String::from_utf8(vec![0xff]).unwrap_err()),
    builtin!(std::str::Utf8Error = String::from_utf8(vec![0xff]).unwrap_err().utf8_error()),
    builtin!(std::env::VarError = std::env::VarError::NotPresent),
    builtin!(mpsc::RecvError = mpsc::RecvError),
    builtin!(std::cmp::Ordering = std::cmp::Ordering::Equal),
    builtin!(std::sync::atomic::Ordering = std::sync::atomic::Ordering::SeqCst),
    builtin!(std::process::Stdio = std::process::Stdio::null()),
    builtin!(std::net::Shutdown = std::net::Shutdown::Both),
    builtin!(std::alloc::Layout = std::alloc::Layout::new::<()>()),
    builtin!(TypeId = TypeId::of::<()>()),
    builtin!(std::task::Waker = std::task::Waker::noop().clone()),
    builtin!(std::thread::ThreadId = std::thread::current().id()),
    builtin!(std::backtrace::Backtrace = std::backtrace::Backtrace::disabled()),
    builtin!(
        std::process::Output = std::process::Output {
            status: std::process::ExitStatus::default(),
            stdout: Vec::new(),
            stderr: Vec::new(),
        }
    ),
];

pub(crate) fn builtin(key: TypeKey) -> Option<&'static Builtin> {
    static INDEX: LazyLock<KeyIndex> = LazyLock::new(|| {
        let mut index = KeyIndex::default();
        for (at, builtin) in INTEGERS.iter().chain(OTHERS).enumerate() {
            index.set(builtin.key, at);
        }
        index
    });
    let at = INDEX.get(key)?;
    INTEGERS.get(at).or_else(|| OTHERS.get(at - INTEGERS.len()))
}
