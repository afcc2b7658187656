//! Formats with a line for each edge: CSV, and edge lists.

mod cell;
mod columns;
mod csv_read;
mod csv_write;
mod edge_list;
mod layout;
mod python_dict;
mod rows;

pub(super) use csv_read::read as read_csv;
pub(super) use csv_write::write as write_csv;
pub(super) use edge_list::{read as read_edge_list, write as write_edge_list};

/// Gephi's column for whether an edge is directed.
const TYPE_COLUMN: &str = "type";
const UNDIRECTED: &str = "undirected";

const INEXACT_LABELS: &str = "these labels exactly, so they will read back as others";
