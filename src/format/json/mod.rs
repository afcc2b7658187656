//! Graphs in JSON: NetworkX's node-link form, its kin from D3 and graphology, and Cytoscape's.

mod cytoscape;
mod items;
mod label;
mod read;
pub(super) mod shallow;
mod values;
mod write;

pub(super) use cytoscape::write as write_cytoscape;
pub(super) use read::{read, repair};
pub(super) use values::{is_number, write_string};
pub(super) use write::write;
pub use write::{has_typed_id, type_ids};
