//! What every reader builds its graph with: the limits on size are enforced here.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::input::{Input, shortened};
use super::marks::{self, SIDE, SPELLING};
use super::options::Options;
use super::output::Owner;
use crate::diagnostic::{Code, Problem};
use crate::graph::{
    AttributeValue, Bits, DIRECTED, EdgeId, Graph, GraphBuilder, Item, Label, Name, NodeId,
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
    pub warnings: &'a mut Vec<Problem>,
    warned: FxHashSet<&'static str>,
    declared: Bits,
    /// The nodes that an edge mentioned before they were declared, and where.
    forward: Vec<(NodeId, &'a str)>,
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
            forward: Vec::new(),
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

    /// An edge's end, in a format where its node may be declared later.
    pub fn end(&mut self, name: &str, at: &'a str) -> Result<NodeId, Problem> {
        let count = self.builder.graph.node_count();
        let node = self.node(name, at)?;
        if node.index() == count {
            self.forward.push((node, at));
        }
        Ok(node)
    }

    /// Adds so many nodes, named by the numbers from `first` on.
    pub fn number_nodes(&mut self, first: u64, count: u64, at: &str) -> Result<(), Problem> {
        self.check_size(count, at)?;
        self.make_room(count as usize, 0, at)?;
        (first..first + count).for_each(|number| {
            self.builder.node(Name::Number(number));
        });
        Ok(())
    }

    /// A node on one side of a bipartite graph, whose sides are numbered separately.
    pub fn node_on_side(&mut self, name: &str, side: usize, at: &str) -> Result<NodeId, Problem> {
        let count = self.builder.graph.node_count();
        let node = self.node(name, at)?;
        if node.index() == count {
            let mut entries = vec![(self.key(SIDE), AttributeValue::Int(side as i64))];
            self.set(node, Label::None, &mut entries, at)?;
        }
        Ok(node)
    }

    #[inline]
    pub fn edge(&mut self, ends: [NodeId; 2], label: Label, at: &str) -> Result<EdgeId, Problem> {
        self.make_room(0, 1, at)?;
        Ok(self.graph().add_edge(ends[0], ends[1], label))
    }

    /// Marks the next edge if its direction is not the graph's.
    pub fn direct(&mut self, is_directed: bool, entries: &mut Entries) {
        if is_directed == self.builder.graph.header.undirected {
            entries.push((self.key(DIRECTED), AttributeValue::Bool(is_directed)));
        }
    }

    /// The same where only edges have a direction, so that the graph's is that of the first.
    pub fn direct_by_first(&mut self, is_directed: bool, entries: &mut Entries) {
        if self.builder.graph.edge_count() == 0 {
            self.graph().header.undirected = !is_directed;
        }
        self.direct(is_directed, entries);
    }

    /// Refuses a graph that so many more items would take past its limit.
    #[inline]
    pub fn check_size(&self, more: u64, at: &str) -> Result<(), Problem> {
        let size = self.builder.graph.size().saturating_add(more);
        let limit = self.options.max_size.min(MAX_GRAPH_SIZE);
        if size > limit { Err(self.too_big(size, limit, at)) } else { Ok(()) }
    }

    /// Refuses, before anything is allocated, to let the graph grow past its limit.
    #[inline]
    pub fn make_room(&mut self, nodes: usize, edges: usize, at: &str) -> Result<(), Problem> {
        self.check_size((nodes as u64).saturating_add(edges as u64), at)?;
        if crate::limits::is_memory_short() {
            return Err(self.out_of_memory(at));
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

    /// Gives an item this label, and empties `entries` into its attributes.
    #[inline]
    pub fn set(
        &mut self,
        item: impl Into<Item>,
        label: Label,
        entries: &mut Entries,
        at: &str,
    ) -> Result<(), Problem> {
        let (item, attributes) = (item.into(), self.share(entries, at)?);
        self.graph().set_label(item, label);
        self.graph().set_attributes(item, attributes);
        Ok(())
    }

    /// An attribute's name, stored once however many items have it.
    pub fn key(&mut self, name: &str) -> Arc<str> {
        self.keys.get(name).cloned().unwrap_or_else(|| {
            let key: Arc<str> = name.into();
            self.keys.insert(key.clone());
            key
        })
    }

    pub fn has_marks(&self) -> bool {
        self.keys.iter().any(|key| marks::is_mark(key))
    }

    pub fn has_spelled_labels(&self) -> bool {
        self.keys.contains(SPELLING)
    }

    /// Empties `entries` into an item's attributes; a run of equal items shares one copy.
    pub fn share(&mut self, entries: &mut Entries, at: &str) -> Result<SharedAttributes, Problem> {
        if entries.is_empty() {
            return Ok(None);
        }
        let pairs = entries.iter().map(|(key, value)| (key, value));
        if self.latest.as_ref().is_some_and(|latest| latest.iter().eq(pairs)) {
            self.spend(entries.len() - 1, at)?;
            entries.clear();
        } else {
            self.spend(entries.len(), at)?;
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

    pub fn warn_if_blank(&mut self) {
        if self.input.lines().next().is_none() {
            self.warn(
                "the file is empty",
                self.input.point(0),
                "it is read as a graph with no nodes",
            );
        }
    }

    /// For a file that is read to its end: warns if an edge's end was never declared.
    pub fn check_ends(&mut self) {
        let forward = std::mem::take(&mut self.forward);
        if let Some(&(_, at)) = forward.iter().find(|it| !self.declared.contains(it.0.0)) {
            let message = "an edge ends at a node that the file does not declare";
            self.warn(message, at, "the node is added, without a label");
        }
    }
}
