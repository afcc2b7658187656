//! What every reader builds its graph with: the limits on size are enforced here.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::input::{Input, listed, shortened};
use super::label_text::{self, BadLiteral, LITERAL, SYMBOL, TYPE_KEY};
use super::options::DEFAULT_LABEL;
use super::output::Owner;
use super::{Format, Options};
use crate::diagnostic::{Code, Problem, closest};
use crate::graph::{
    AttributeValue, Attributes, Bits, EdgeId, Graph, GraphBuilder, Label, Name, NodeId,
    SharedAttributes,
};
use crate::limits::MAX_GRAPH_SIZE;

/// How many attribute values a file may stand for beyond two for each of its bytes.
/// Defaults are copied to every item that adds to them, so a small file could ask for billions.
const SPARE_ATTRIBUTES: usize = 4_000_000;

/// Attributes as a reader collects them.
pub(super) type Entries = Vec<(Arc<str>, AttributeValue)>;

/// A graph being read. Each `at` is the slice of the file to blame if something goes wrong.
pub(super) struct Loader<'a> {
    pub input: Input<'a>,
    pub options: &'a Options,
    pub builder: GraphBuilder,
    warnings: &'a mut Vec<Problem>,
    warned: FxHashSet<&'static str>,
    declared: Bits,
    keys: FxHashSet<Arc<str>>,
    latest: SharedAttributes,
    attribute_budget: usize,
}

impl<'a> Loader<'a> {
    pub fn new(input: Input<'a>, options: &'a Options, warnings: &'a mut Vec<Problem>) -> Self {
        Loader {
            input,
            options,
            builder: GraphBuilder::default(),
            warnings,
            warned: FxHashSet::default(),
            declared: Bits::default(),
            keys: FxHashSet::default(),
            latest: None,
            attribute_budget: 2 * input.text.len() + SPARE_ATTRIBUTES,
        }
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.builder.graph
    }

    /// The node with this name, which is added if it is new.
    #[inline]
    pub fn node(&mut self, name: &str, at: &str) -> Result<NodeId, Problem> {
        let name = Name::new(name);
        if let Some(node) = self.builder.find(&name) {
            return Ok(node);
        }
        self.make_room(1, 0, at)?;
        Ok(self.builder.node(name))
    }

    /// The same, for formats that list each node once.
    pub fn declare(&mut self, name: &str, at: &str) -> Result<NodeId, Problem> {
        let node = self.node(name, at)?;
        if self.declared.insert(node.0) {
            return Ok(node);
        }
        let message = format!("two nodes have the id `{}`", shortened(name));
        Err(Problem::error(Code::Duplicate, message)
            .at(self.input.place(at), "the second one")
            .with_help("give each node an id of its own"))
    }

    pub fn is_declared(&self, node: NodeId) -> bool {
        self.declared.contains(node.0)
    }

    #[inline]
    pub fn edge(&mut self, ends: [NodeId; 2], label: Label, at: &str) -> Result<EdgeId, Problem> {
        self.make_room(0, 1, at)?;
        Ok(self.graph().add_edge(ends[0], ends[1], label))
    }

    /// Refuses, before anything is allocated, to let the graph grow past its limit.
    #[inline]
    pub fn make_room(&mut self, nodes: usize, edges: usize, at: &str) -> Result<(), Problem> {
        let size = self.builder.graph.size().saturating_add((nodes + edges) as u64);
        let limit = self.options.max_size.min(MAX_GRAPH_SIZE);
        if size > limit {
            return Err(self.too_big(size, limit, at));
        }
        self.graph().try_reserve(nodes, edges).map_err(|_| self.out_of_memory(at))
    }

    #[cold]
    fn too_big(&self, size: u64, limit: u64, at: &str) -> Problem {
        Problem::error(Code::Limit, format!("the graph has more than {limit} nodes and edges"))
            .at(self.input.place(at), format!("this brings it to {size}"))
            .with_help("raise the limit with `--max-size`")
    }

    #[cold]
    pub fn out_of_memory(&self, at: &str) -> Problem {
        Problem::error(Code::Limit, "there is not enough memory for this graph")
            .at(self.input.place(at), "it ran out here")
    }

    /// The attribute that is the label of a node or of an edge.
    pub fn label_key(&self, owner: Owner) -> &'a str {
        if owner == Owner::Node { &self.options.node_label } else { &self.options.edge_label }
    }

    /// The label of an item that has [`TYPE_KEY`], whose value is `kind`.
    pub fn typed_label(&self, text: &str, kind: &str, at: &str) -> Result<Label, Problem> {
        let message = match kind {
            SYMBOL => return Ok(Label::symbol(text)),
            LITERAL => match label_text::literal(text) {
                Ok(label) => return Ok(label),
                Err(BadLiteral::TooDeep) => return Err(self.input.too_deep(at, "terms")),
                Err(BadLiteral::Malformed) => {
                    format!("`{}` is not a label as a script spells it", shortened(text))
                }
            },
            _ => format!("`{TYPE_KEY}` is `{SYMBOL}` or `{LITERAL}`, not `{}`", shortened(kind)),
        };
        let help = format!("without `{TYPE_KEY}`, the label is read as plain text");
        Err(self.input.error(at, message, "in this label").with_help(help))
    }

    /// An attribute's name, stored once however many items have it.
    pub fn key(&mut self, name: &str) -> Arc<str> {
        self.keys.get(name).cloned().unwrap_or_else(|| {
            let key: Arc<str> = name.into();
            self.keys.insert(key.clone());
            key
        })
    }

    /// Empties `entries` into an item's attributes; a run of equal items shares one copy.
    pub fn share(&mut self, entries: &mut Entries, at: &str) -> Result<SharedAttributes, Problem> {
        if entries.is_empty() {
            return Ok(None);
        }
        self.spend(entries.len(), at)?;
        let pairs = entries.iter().map(|(key, value)| (key, value));
        if self.latest.as_ref().is_some_and(|latest| latest.iter().eq(pairs)) {
            entries.clear();
        } else {
            self.latest = Some(Arc::new(entries.drain(..).collect()));
        }
        Ok(self.latest.clone())
    }

    /// Counts stored values against what a file of this length may stand for.
    pub fn spend(&mut self, values: usize, at: &str) -> Result<(), Problem> {
        self.attribute_budget = self.attribute_budget.checked_sub(values).ok_or_else(|| {
            Problem::error(Code::Limit, "the file's defaults and subgraphs multiply too far")
                .at(self.input.place(at), "past the limit here")
                .note(format!(
                    "a file may stand for {SPARE_ATTRIBUTES} attribute values, and two more for each byte"
                ))
        })?;
        Ok(())
    }

    /// Warns of the first case of a kind only, since a file can have millions.
    pub fn warn(&mut self, message: &'static str, at: &str, help: &str) {
        if self.warned.insert(message) {
            let warning = Problem::warning(Code::Format, message);
            self.warnings.push(warning.at(self.input.place(at), "first here").with_help(help));
        }
    }

    pub fn warn_of_second_graph(&mut self, at: &str) {
        let help = "put each graph in a file of its own";
        self.warn("only the first graph of the file is read", at, help);
    }

    pub fn finish(self, format: Format) -> Graph {
        let mut graph = self.builder.finish();
        let Options { node_label, edge_label, .. } = self.options;
        let has_node_labels = graph.nodes().any(|node| !graph.node_label(node).is_none());
        if node_label == "id" && !has_node_labels {
            label_by_name(&mut graph);
        } else if matches!(format, Format::Json | Format::Dot | Format::Graphml) && !has_node_labels
        {
            let attributes = graph.nodes().filter_map(|node| graph.node_attributes(node));
            self.warnings.extend(missing_label(self.input.name, "node", node_label, attributes));
        }
        if format != Format::Gp2 && graph.edges().all(|edge| graph.edge_label(edge).is_none()) {
            let attributes = graph.edges().filter_map(|edge| graph.edge_attributes(edge));
            self.warnings.extend(missing_label(self.input.name, "edge", edge_label, attributes));
        }
        graph
    }
}

fn label_by_name(graph: &mut Graph) {
    for node in graph.nodes().collect::<Vec<_>>() {
        graph.set_node_label(node, label_text::guess(&graph.name(node).text()));
    }
}

/// The warning for a `--node-label` or `--edge-label` that the file does not have.
fn missing_label<'a>(
    file: &str,
    item: &str,
    key: &str,
    attributes: impl Iterator<Item = &'a Arc<Attributes>>,
) -> Option<Problem> {
    if key == DEFAULT_LABEL {
        return None;
    }
    let keys: IndexSet<&str> = attributes.flat_map(|all| all.iter()).map(|(k, _)| &**k).collect();
    let help = match closest(key, keys.iter().copied()) {
        Some(meant) => format!("did you mean `--{item}-label {meant}`?"),
        None if keys.is_empty() => format!("its {item}s have no attributes"),
        None => format!("`--{item}-label` can be one of {}", listed(keys)),
    };
    let message = format!("no {item} of `{file}` has the attribute `{key}`, so none has a label");
    Some(Problem::warning(Code::Format, message).with_help(help))
}
