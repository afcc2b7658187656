//! psq counts bytes, and the editor UTF-16 units.

use std::ops::Range;

use serde_json::{Value, json};

/// For each byte of a text, and for its end, how many units come before it.
pub struct Offsets(Vec<usize>);

impl Offsets {
    pub fn of(text: &str) -> Offsets {
        let (mut before, mut units) = (Vec::with_capacity(text.len() + 1), 0);
        for c in text.chars() {
            before.extend(std::iter::repeat_n(units, c.len_utf8()));
            units += c.len_utf16();
        }
        before.push(units);
        Offsets(before)
    }

    pub fn units(&self, byte: usize) -> usize {
        self.0[byte.min(self.0.len() - 1)]
    }

    pub fn byte(&self, units: usize) -> usize {
        self.0.partition_point(|&before| before < units).min(self.0.len() - 1)
    }

    /// An object, with the range as its `from` and `to`.
    pub fn placed(&self, range: Range<usize>, mut object: Value) -> Value {
        object["from"] = json!(self.units(range.start));
        object["to"] = json!(self.units(range.end));
        object
    }
}
