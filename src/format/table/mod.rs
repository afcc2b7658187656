//! Tables: CSV, and lists whose fields have white space between them.
//!
//! `rows` splits either into cells, `layout` and `guess` make a `plan` from the `shape` of the first
//! rows, and `edges`, `matrix`, `adjacency` and `nodes` build the graph.

mod adjacency;
mod cell;
mod columns;
mod edge_list;
mod edges;
mod guess;
mod layout;
mod matrix;
mod nodes;
mod plan;
mod python_dict;
mod read;
mod rows;
mod sample;
mod shape;
mod write;

pub(super) use edge_list::write as write_edge_list;
pub(super) use nodes::{join, read as read_nodes};
pub(super) use read::{read_adjacency_list, read_csv, read_edge_list};
pub(super) use write::write;
