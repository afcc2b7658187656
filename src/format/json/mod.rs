//! NetworkX's node-link JSON.

mod label;
mod read;
mod shallow;
mod write;

pub(super) use read::{read, repair};
pub(super) use write::{write, write_string};

/// Whether a name is the JSON of a number, or of a list as NetworkX writes a tuple.
fn spells_typed_id(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '[')
        && !name.ends_with(char::is_whitespace)
        && serde_json::from_str::<serde::de::IgnoredAny>(name).is_ok()
}
