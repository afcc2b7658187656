//! What a file says about the graph as a whole, kept so that it can be written back.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::attributes::Attributes;
use super::name::Name;
use super::symbol::Symbol;

/// The attribute of an edge that is directed in an undirected graph, or the reverse.
pub const DIRECTED: &str = "psq_directed";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    /// Rules see each edge as it was written; the graph is written back undirected.
    pub undirected: bool,
    pub attributes: Attributes,
    /// The graph's name in DOT, or its id in GraphML and GXL.
    pub name: Option<Symbol>,
    /// DOT's `strict`.
    pub strict: bool,
    /// NetworkX's `multigraph`, if the file has it.
    pub multigraph: Option<bool>,
    /// JSON's ids were numbers or arrays, so names that spell those are written back as such.
    pub typed_ids: bool,
    /// The names that were strings all the same.
    pub string_ids: Option<Arc<FxHashSet<Name>>>,
    /// The names came from DOT, where a `\n` in one is drawn as a line break.
    pub names_have_escapes: bool,
    /// The labels were GXL's `<type>`s.
    pub labels_are_types: bool,
    /// The file was an edge list with NetworkX's dictionaries.
    pub has_dictionaries: bool,
    /// DOT's subgraphs, each after its parent.
    pub subgraphs: Vec<Subgraph>,
    /// The `xmlns:…` declarations that XML values rely on.
    pub xml_namespaces: Vec<(String, String)>,
    /// GraphML's keys.
    pub xml_keys: Vec<XmlKey>,
    /// GraphML data that belongs to the file rather than to its graph.
    pub xml_resources: Attributes,
}

/// A DOT subgraph. Its nodes name it in an attribute, so that clones stay in it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Subgraph {
    pub name: Option<Symbol>,
    pub parent: Option<u32>,
    pub attributes: Attributes,
}

/// A GraphML `<key>`, which tools such as yEd and TinkerPop know only if it is written back as it was.
#[derive(Clone, Debug, PartialEq)]
pub struct XmlKey {
    pub id: String,
    /// The attribute that holds its data.
    pub name: Arc<str>,
    /// Its `for`.
    pub domain: String,
    /// Its XML attributes but `id` and `for`.
    pub declaration: Vec<(String, String)>,
}
