//! Text: from `grammar/psq.pest` to a tree with locations, and back. Nothing here knows of meaning.

pub mod formatter;
pub mod rule_text;
pub mod spelling;
