//! What every writer works with.

use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Options;
use super::losses::Losses;
use super::options::DEFAULT_LABEL;
use crate::graph::{AttributeValue, Attributes, EdgeId, Graph, Name, NodeId, Side};

pub(super) type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// The attribute that tells parallel edges apart, to NetworkX and to Graphviz.
pub(super) const EDGE_KEY: &str = "key";

/// Whose attributes they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Graph,
    Node,
    Edge,
}

impl Owner {
    /// How a warning introduces the names of attributes that are left out.
    pub fn lost(self) -> &'static str {
        match self {
            Owner::Graph => "these graph attributes",
            Owner::Node => "these node attributes",
            Owner::Edge => "these edge attributes",
        }
    }
}

/// A graph being written.
pub(super) struct Output<'a> {
    pub graph: &'a Graph,
    pub options: &'a Options,
    pub out: Sink<'a>,
    pub losses: Losses,
}

impl<'a> Output<'a> {
    pub fn new(graph: &'a Graph, options: &'a Options, out: Sink<'a>) -> Self {
        Output { graph, options, out, losses: Losses::default() }
    }

    /// The attribute to write labels as: the user's choice, unless that is an id or an end.
    pub fn label_key(&self, owner: Owner) -> &'a str {
        match (owner, &*self.options.node_label, &*self.options.edge_label) {
            (Owner::Node, key, _) if key != "id" => key,
            (Owner::Edge, _, key) if !["source", "target", EDGE_KEY].contains(&key) => key,
            _ => DEFAULT_LABEL,
        }
    }

    /// Whether an attribute means something outside the format that it came from.
    /// If not, or if its name is `taken`, it is noted as lost.
    pub fn holds(&mut self, owner: Owner, key: &str, value: &AttributeValue, taken: bool) -> bool {
        match value {
            AttributeValue::Spelling { .. } => {}
            AttributeValue::Subgraphs(_) => self.losses.add("DOT's subgraphs and clusters"),
            AttributeValue::Xml(_) => self.losses.add_named("these XML attributes", key),
            _ if taken => self.losses.add_named(owner.lost(), key),
            _ => return true,
        }
        false
    }

    /// For formats in which a list or an object can only be the text of its JSON.
    pub fn note_structure_as_text(&mut self, key: &str, value: &AttributeValue) {
        if matches!(value, AttributeValue::Json(_)) {
            self.losses.add_named("JSON's lists, objects and `null`, which become text in", key);
        }
    }

    pub fn lose_attributes(&mut self, owner: Owner, attributes: &Attributes) {
        for (key, value) in attributes.iter() {
            self.holds(owner, key, value, true);
        }
    }

    /// Notes the attributes of the graph and of its nodes as lost.
    pub fn lose_all_but_edge_attributes(&mut self) {
        let graph = self.graph;
        self.lose_attributes(Owner::Graph, &graph.header.attributes);
        self.lose_resources();
        if graph.has_attributes() {
            for attributes in graph.nodes().filter_map(|node| graph.node_attributes(node)) {
                self.lose_attributes(Owner::Node, attributes);
            }
        }
    }

    pub fn lose_all_attributes(&mut self) {
        let graph = self.graph;
        self.lose_all_but_edge_attributes();
        if graph.has_attributes() {
            for attributes in graph.edges().filter_map(|edge| graph.edge_attributes(edge)) {
                self.lose_attributes(Owner::Edge, attributes);
            }
        }
    }

    pub fn lose_resources(&mut self) {
        self.lose_attributes(Owner::Graph, &self.graph.header.xml_resources);
    }

    /// Notes what a format that only lists edges cannot say of the nodes.
    pub fn lose_nodes(&mut self) {
        let graph = self.graph;
        if graph.nodes().any(|node| !graph.node_label(node).is_none()) {
            self.losses.add("node labels");
        }
        for node in
            graph.nodes().filter(|&node| Side::BOTH.map(|s| graph.degree(node, s)) == [0, 0])
        {
            self.losses.add_named("nodes without edges", &graph.name(node).text());
        }
    }

    pub fn lose_direction(&mut self) {
        if self.graph.header.undirected {
            self.losses.add("undirected edges, so each points the way that it was written");
        }
    }

    /// New names for the nodes whose own names the format cannot hold.
    pub fn stand_ins(&mut self, fits: impl Fn(&str) -> bool) -> Names<'a> {
        let graph = self.graph;
        let fresh_number = |node| match graph.name(node) {
            Name::Fresh(number) => Some(*number),
            _ => None,
        };
        let mut taken: Option<FxHashSet<u64>> = None;
        let (mut numbers, mut stand_ins) = (1.., FxHashMap::default());
        for node in graph.nodes() {
            if let Name::Text(text) = graph.name(node)
                && !fits(text.as_str())
            {
                self.losses.add_named("these node names, which are replaced", &text.to_string());
                let taken =
                    taken.get_or_insert_with(|| graph.nodes().filter_map(fresh_number).collect());
                let number = numbers.find(|number| !taken.contains(number));
                stand_ins.extend(number.map(|number| (node, Name::Fresh(number))));
            }
        }
        Names { graph, stand_ins }
    }

    /// The edges that must go without their attribute `key`. Other tools take parallel edges with
    /// one key for one edge, and number those without, so a bundle has distinct keys or none.
    pub fn clashing_keys(&mut self, key: &str) -> FxHashSet<EdgeId> {
        let graph = self.graph;
        let key_of = |edge| graph.edge_attributes(edge)?.get(key).map(AttributeValue::as_text);
        if !graph.has_attributes() || graph.edges().all(|edge| key_of(edge).is_none()) {
            return FxHashSet::default();
        }
        let mut sizes: FxHashMap<[NodeId; 2], u32> = FxHashMap::default();
        for edge in graph.edges() {
            *sizes.entry(bundle(graph, edge)).or_default() += 1;
        }
        let mut seen = FxHashSet::default();
        let mut clashing = FxHashSet::default();
        for edge in graph.edges().filter(|&edge| sizes[&bundle(graph, edge)] > 1) {
            if !key_of(edge).is_some_and(|key| seen.insert((bundle(graph, edge), key))) {
                clashing.insert(bundle(graph, edge));
            }
        }
        let loses_key = |&edge: &EdgeId| clashing.contains(&bundle(graph, edge));
        let edges: FxHashSet<_> =
            graph.edges().filter(loses_key).filter(|&edge| key_of(edge).is_some()).collect();
        if !edges.is_empty() {
            self.losses
                .add_named("this attribute where it fails to tell parallel edges apart", key);
        }
        edges
    }
}

/// The names that nodes have in one file.
pub(super) struct Names<'a> {
    graph: &'a Graph,
    stand_ins: FxHashMap<NodeId, Name>,
}

impl Names<'_> {
    /// Writes a node's name; `spell` is for those that are not simply `17` or `n17`.
    pub fn write(
        &self,
        node: NodeId,
        out: &mut Sink,
        spell: impl FnOnce(&str, &mut Sink) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.stand_ins.get(&node).unwrap_or(self.graph.name(node)) {
            Name::Number(number) => out.write_all(itoa::Buffer::new().format(*number).as_bytes()),
            Name::Text(text) => spell(text.as_str(), out),
            name => write!(out, "{name}"),
        }
    }
}

/// What an edge has in common with the edges parallel to it.
pub(super) fn bundle(graph: &Graph, edge: EdgeId) -> [NodeId; 2] {
    bundle_of(graph, graph.ends(edge))
}

pub(super) fn bundle_of(graph: &Graph, [source, target]: [NodeId; 2]) -> [NodeId; 2] {
    if graph.header.undirected && target < source { [target, source] } else { [source, target] }
}

/// The entries of an item that may have no attributes.
pub(super) fn entries(
    attributes: Option<&Arc<Attributes>>,
) -> impl Iterator<Item = (&Arc<str>, &AttributeValue)> + Clone {
    attributes.into_iter().flat_map(|attributes| attributes.iter())
}
