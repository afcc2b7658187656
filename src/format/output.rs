//! What every writer works with.

use std::io::{self, BufWriter, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::losses::Losses;
use super::options::{DEFAULT_LABEL, Options};
use crate::graph::{AttributeValue, Attributes, DIRECTED, EdgeId, Graph, Name, NodeId, Side, Sort};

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

impl From<Sort> for Owner {
    fn from(sort: Sort) -> Owner {
        [Owner::Node, Owner::Edge][sort as usize]
    }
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
    /// What [`Output::guard_keys`] found.
    pub clashing: FxHashSet<EdgeId>,
    pub holds_subgraphs: bool,
}

impl<'a> Output<'a> {
    pub fn new(graph: &'a Graph, options: &'a Options, out: Sink<'a>) -> Self {
        let (losses, clashing) = Default::default();
        Output { graph, options, out, losses, clashing, holds_subgraphs: false }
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
    /// If not, it is noted as lost.
    pub fn is_portable(&mut self, key: &str, value: &AttributeValue) -> bool {
        match value {
            AttributeValue::SpelledLabel(_) | AttributeValue::DotLabel { .. } => {}
            AttributeValue::Subgraphs(_) if self.holds_subgraphs => {}
            AttributeValue::Subgraphs(_) => self.losses.add("DOT's subgraphs and clusters"),
            AttributeValue::Xml(_) => self.losses.add_named("these XML attributes", key),
            AttributeValue::Opaque(_) => self.losses.add_named("the caller's objects in", key),
            _ => return true,
        }
        false
    }

    /// For formats in which a list or an object can only be the text of its JSON.
    pub fn lose_structure(&mut self, key: &str) {
        self.losses.add_named("JSON's lists, objects and `null`, which become text in", key);
    }

    /// Notes an attribute as left out.
    pub fn lose(&mut self, owner: Owner, key: &str, value: &AttributeValue) {
        if owner == Owner::Edge && key == DIRECTED {
            // As one name among many, it would be overlooked or cut off.
            self.losses.add("which edges are directed, where only some are");
        }
        if self.is_portable(key, value) {
            self.losses.add_named(owner.lost(), key);
        }
    }

    /// Notes the attributes of all nodes, or of all edges, as left out.
    pub fn lose_attributes(&mut self, sort: Sort) {
        let graph = self.graph;
        if graph.has_attributes() {
            let all = graph.ids(sort, 0).flat_map(|id| graph.attributes(sort.item(id)).iter());
            all.for_each(|(key, value)| self.lose(sort.into(), key, &value));
        }
    }

    /// Notes the attributes of the graph and of its file as left out.
    pub fn lose_header(&mut self) {
        self.lose_all(&self.graph.header.attributes);
        self.lose_resources();
    }

    pub fn lose_resources(&mut self) {
        self.lose_all(&self.graph.header.xml_resources);
    }

    fn lose_all(&mut self, attributes: &Attributes) {
        attributes.iter().for_each(|(key, value)| self.lose(Owner::Graph, key, value));
    }

    /// Notes what a script leaves out: whatever rules cannot see.
    pub fn lose_all_but_values(&mut self) {
        let graph = self.graph;
        self.lose_header();
        self.lose_direction();
        for sort in Sort::BOTH.into_iter().filter(|&sort| graph.has_rows(sort)) {
            for (key, value) in
                graph.ids(sort, 0).flat_map(|id| graph.attributes(sort.item(id)).iter())
            {
                match *value {
                    AttributeValue::Float(number) if number.is_finite() => {}
                    _ if value.label().is_none() => self.lose(sort.into(), key, &value),
                    AttributeValue::Json(_) | AttributeValue::Float(_) => {
                        self.losses
                            .add_named("lists, objects and infinities, which become text in", key);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Notes what a format that only lists edges cannot say of the nodes.
    pub fn lose_nodes(&mut self) {
        let graph = self.graph;
        if self.options.writes_node_table {
            return;
        }
        self.lose_attributes(Sort::Node);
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
            Name::Fresh(number) => Some(number),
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

    /// Finds the edges whose attribute `key` has to be escaped. Other tools take parallel edges with
    /// one key for one edge, and number those without, so a bundle has distinct keys or none.
    pub fn guard_keys(&mut self) {
        let graph = self.graph;
        let key_of = |edge| Some(graph.attributes(edge).get(EDGE_KEY)?.as_text().into_owned());
        if !has_edge_keys(graph) {
            return;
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
        self.clashing = graph.edges().filter(|&it| clashing.contains(&bundle(graph, it))).collect();
    }
}

pub(super) fn has_edge_keys(graph: &Graph) -> bool {
    graph.has_attributes() && graph.edges().any(|it| graph.attributes(it).get(EDGE_KEY).is_some())
}

pub(super) fn has_parallel_edges(graph: &Graph) -> bool {
    let mut latest_source = vec![u32::MAX; graph.node_bound()];
    graph.nodes().any(|node| {
        let targets = graph.incident(node, Side::Out).map(|edge| graph.ends(edge)[1]);
        let incoming = graph.incident(node, Side::In).filter(|_| graph.header.undirected);
        let sources = incoming.map(|edge| graph.ends(edge)[0]).filter(|&other| other != node);
        targets
            .chain(sources)
            .any(|other| std::mem::replace(&mut latest_source[other.index()], node.0) == node.0)
    })
}

/// Whether every edge has text of its own in its attribute `id`, all of it characters that `fit`.
pub(super) fn has_edge_ids(graph: &Graph, fit: fn(char) -> bool) -> bool {
    let mut ids = FxHashSet::default();
    graph.edges().all(|edge| match graph.attributes(edge).get("id").as_deref() {
        Some(AttributeValue::Text(id)) => {
            !id.as_bytes().is_empty() && id.as_str().chars().all(fit) && ids.insert(id.clone())
        }
        _ => false,
    })
}

/// The names that nodes have in one file.
#[derive(Clone)]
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
        match self.stand_ins.get(&node).unwrap_or(&self.graph.name(node)) {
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
