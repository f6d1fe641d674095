//! The counters that make a fixture's values distinct, and the same from run to run.

use crate::erased::{KeyIndex, TypeKey};

#[derive(Clone)]
pub(crate) struct Seeds {
    seed: u64,
    numbers: u64,
    flags: u64,
    turns: KeyIndex,
}

impl Seeds {
    pub(crate) fn new(seed: u64) -> Self {
        // Numbers start small, so that a sum of a few does not overflow a `u8`.
        Self { seed, numbers: seed % 61, flags: seed, turns: KeyIndex::default() }
    }

    /// A number above zero that has not been given before.
    pub(crate) fn number(&mut self) -> u64 {
        self.numbers += 1;
        self.numbers
    }

    /// The next number, wrapped into `1..=most`.
    pub(crate) fn up_to(&mut self, most: u64) -> u64 {
        (self.number() - 1) % most + 1
    }

    pub(crate) fn flag(&mut self) -> bool {
        self.flags = self.flags.wrapping_add(1);
        self.flags % 2 == 1
    }

    pub(crate) fn text(&mut self, field: &str) -> String {
        // Multiplying by an odd number shuffles the `u32`s, so the strings stay distinct.
        let salt = (self.seed ^ (self.seed >> 32)) as u32;
        let code =
            (self.number() as u32).wrapping_mul(0x9e37_79b1) ^ salt.wrapping_mul(0x85eb_ca6b);
        let field = field.strip_prefix("r#").unwrap_or(field);
        format!("{field}{}{code:08x}", if field.is_empty() { "" } else { "-" })
    }

    /// How many values of the type were asked for before.
    pub(crate) fn turn(&mut self, key: TypeKey) -> usize {
        let turn = self.turns.get(key).unwrap_or(0);
        self.turns.set(key, turn + 1);
        turn
    }
}
