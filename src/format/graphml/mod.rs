//! GraphML, with yEd's extensions.

mod keys;
mod read;
mod write;
mod xml;
mod yed;

pub(super) use read::read;
pub(super) use write::write;
pub(super) use xml::declared_encoding;

/// The attribute of a node in a nested graph: the name of the node that holds that graph.
const PARENT: &str = "psq_parent";

/// The attribute of an edge that is directed in an undirected graph, or the reverse.
const DIRECTED: &str = "psq_directed";
