//! Graph files, one module for each format. Nothing here knows of the engine.
//!
//! A reader hands each item's keys and values to the `Loader`, which finds the label among them and
//! enforces the limits. A writer describes its format in a `Dialect` and gets each item's `Field`s
//! from the `Output`, which notes what is lost.

pub mod dot;
mod dot_text;
mod fields;
mod finish;
mod gexf;
mod gml;
mod gp2;
mod graphml;
mod gxl;
pub mod gzip;
mod input;
mod json;
mod kind;
mod label_text;
mod loader;
mod loader_labels;
mod losses;
mod marks;
mod matrix_market;
mod options;
mod output;
mod pajek;
pub mod psq;
mod read;
mod recognise;
mod sif;
mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod value_text;
mod write;
mod xml;

pub use json::{has_typed_id, type_ids};
pub use kind::{Format, is_gzip};
pub use options::{DEFAULT_LABEL, Layout, Options};
pub use read::{read, with_nodes};
pub use recognise::recognise;
pub use write::write;
