//! Recipes for containers of the commonest types, which no faked signature need name.
//!
//! They are constants, so they are compiled only into tests that use a fixture or a generic fake.

#![allow(unsafe_code)]

use std::collections::HashMap;

use super::{Recipe, way};
use crate::erased::{Unchecked, Value};
use crate::{__v1_probe as probe, __v1_recipe as recipe};

macro_rules! plain {
    ($ty:ty) => {
        &const { recipe!($ty).data(&[]) }
    };
}

macro_rules! sequence {
    ($item:ty) => {
        &recipe!(Box<dyn Iterator<Item = $item>>).sequence(&[way(
            &[("", &const { recipe!(std::vec::IntoIter<$item>).iterator(plain!($item)) })],
            |parts| {
                // SAFETY: the type has no lifetime.
                let items = unsafe { parts.next_as::<std::vec::IntoIter<$item>>() };
                Unchecked::new(Value::of::<Box<dyn Iterator<Item = $item>>>(Box::new(items)))
            },
        )])
    };
}

macro_rules! map {
    ($value:ty) => {
        &recipe!(HashMap<String, $value>).collection(
            &const {
                recipe!((String, $value)).structure(&const { [way(
                    &[("key", plain!(String)), ("value", plain!($value))],
                    // SAFETY: as in `sequence`.
                    |it| unsafe { Unchecked::new(Value::of((it.next_as::<String>(), it.next_as::<$value>()))) },
                )] })
            },
            probe!((HashMap<String, $value>, (String, $value)), COLLECT),
        )
    };
}

macro_rules! all {
    ($($item:ty),*) => {
        &[
            $(
                &recipe!(Vec<$item>).list(plain!($item)),
                &recipe!(Option<$item>).option(plain!($item)),
                sequence!($item),
            )*
            map!(String),
        ]
    };
}

pub(crate) const STD_RECIPES: &[&Recipe] = all!(bool, u8, u32, u64, usize, i32, i64, f64, String);
