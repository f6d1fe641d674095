//! Tables of the std types that most often stand for a type parameter.
//!
//! They are constants, so they are compiled only into tests that use a generic fake.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Table;
use crate::{__v1_plain_table as plain_table, __v1_probe as probe, __v1_table as table};

const STR: &Table = &plain_table!(str);
const STRING: &Table = &plain_table!(String, holds(STR));

macro_rules! containers {
    ($ty:ty, $inner:expr) => {
        &table!($ty).holds($inner).equality(probe!($ty, EQUALITY)).distances(&[])
    };
}

macro_rules! all {
    ([$($ty:ty),*], [$($item:ty),*]) => {
        &[
            STR,
            STRING,
            &table!(&str).borrows().holds(STR).distances(&[]),
            containers!(Vec<String>, STRING),
            containers!(Option<String>, STRING),
            $(&plain_table!($ty),)*
            $(
                &plain_table!($item),
                containers!(Vec<$item>, &const { plain_table!($item) }),
                containers!(Option<$item>, &const { plain_table!($item) }),
            )*
        ]
    };
}

pub(super) const ALL: &[&Table] = all!(
    [
        (),
        bool,
        char,
        u16,
        u128,
        usize,
        i8,
        i16,
        i128,
        isize,
        f32,
        f64,
        [u8],
        Path,
        PathBuf,
        Duration,
        std::io::Error
    ],
    [u8, u32, u64, i32, i64]
);
