//! Writing GraphML. As in NetworkX, an attribute has one `<key>` for each type of its values.

use std::borrow::Cow;
use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::xml::{is_banned, write_attribute, write_escaped};
use super::{DIRECTED, PARENT, yed};
use crate::format::label_text::{self, LITERAL, TYPE_KEY};
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::{EDGE_KEY, Names, Output, Owner, entries};
use crate::graph::{AttributeValue, Attributes, EdgeId, Graph, Label, Name, NodeId, XmlKey};
use crate::limits::{MAX_NESTING, deeper};

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    let mut ids = FxHashSet::default();
    let has_own_id = |edge| match graph.edge_attributes(edge).and_then(|it| it.get("id")) {
        Some(AttributeValue::Text(id)) => !id.as_str().contains(is_banned) && ids.insert(id),
        _ => false,
    };
    let has_edge_ids =
        graph.edges().all(has_own_id) && !ids.iter().any(|it| it.as_bytes().is_empty());
    let mut writer = Writer {
        names: output.stand_ins(|name| !name.contains(is_banned)),
        clashing: if has_edge_ids { FxHashSet::default() } else { output.clashing_keys(EDGE_KEY) },
        tree: Tree::of(graph),
        has_edge_ids,
        columns: IndexSet::default(),
        output,
    };
    writer.declare()?;
    writer.body()
}

/// A `<key>`: its `for`, its name and its type.
type Column<'a> = (&'static str, &'a str, &'static str);

/// A `<data>`.
struct Datum<'a> {
    column: Column<'a>,
    text: Cow<'a, str>,
    is_markup: bool,
}

struct Writer<'o, 'a> {
    output: &'o mut Output<'a>,
    names: Names<'a>,
    columns: IndexSet<Column<'a>, FxBuildHasher>,
    tree: Tree,
    /// Whether every edge has an `id` of its own. If not, ids are data like any other.
    has_edge_ids: bool,
    clashing: FxHashSet<EdgeId>,
}

impl<'a> Writer<'_, 'a> {
    fn declare(&mut self) -> io::Result<()> {
        let (graph, header) = (self.output.graph, &self.output.graph.header);
        for node in graph.nodes() {
            let data = self.node_data(node);
            self.columns.extend(data.iter().map(|datum| datum.column));
        }
        for edge in graph.edges() {
            let data = self.edge_data(edge);
            self.columns.extend(data.iter().map(|datum| datum.column));
        }
        for (domain, attributes) in
            [("graph", &header.attributes), ("graphml", &header.xml_resources)]
        {
            let data = self.graph_data(domain, attributes);
            self.columns.extend(data.iter().map(|datum| datum.column));
        }
        let out = &mut self.output.out;
        out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml")?;
        write_attribute("xmlns", "http://graphml.graphdrawing.org/xmlns", out)?;
        for (name, value) in &header.xml_namespaces {
            write_attribute(name, value, out)?;
        }
        out.write_all(b">\n")?;
        let foreign: FxHashMap<_, &XmlKey> =
            header.xml_keys.iter().map(|key| ((&*key.domain, &*key.name), key)).collect();
        for (index, &(domain, name, kind)) in self.columns.iter().enumerate() {
            write!(out, "  <key id=\"psq{index}\" for=\"{domain}\"")?;
            let key = foreign.get(&(domain, name)).or(foreign.get(&("all", name)));
            let declaration = key.map_or(&[][..], |key| &key.declaration);
            let declares = |wanted: &str| declaration.iter().any(|(name, _)| name == wanted);
            if !declares("yfiles.type") && !declares("attr.name") {
                write_attribute("attr.name", name, out)?;
            }
            if key.is_none() || declares("attr.type") || kind != "string" {
                write_attribute("attr.type", kind, out)?;
            }
            for (name, value) in declaration.iter().filter(|(name, _)| name != "attr.type") {
                write_attribute(name, value, out)?;
            }
            out.write_all(b"/>\n")?;
        }
        Ok(())
    }

    fn body(&mut self) -> io::Result<()> {
        let (graph, header) = (self.output.graph, &self.output.graph.header);
        // yFiles puts what its items share before the graph, and yEd puts its resources after.
        let resources = self.graph_data("graphml", &header.xml_resources);
        let (after, before): (Vec<_>, Vec<_>) =
            resources.into_iter().partition(|datum| datum.column.1 == "resources");
        self.write_lines("  ", &before)?;
        self.output.out.write_all(b"  <graph")?;
        if let Some(name) = &header.name {
            write_attribute("id", name.as_str(), &mut self.output.out)?;
        }
        self.finish_graph_tag()?;
        let data = self.graph_data("graph", &header.attributes);
        self.write_lines("    ", &data)?;
        for node in graph.nodes() {
            if !self.tree.depths.contains_key(&node) {
                self.node(node)?;
            }
        }
        graph.edges().try_for_each(|edge| self.edge(edge))?;
        self.output.out.write_all(b"  </graph>\n")?;
        self.write_lines("  ", &after)?;
        self.output.out.write_all(b"</graphml>\n")
    }

    fn finish_graph_tag(&mut self) -> io::Result<()> {
        let prefix = if self.output.graph.header.undirected { "un" } else { "" };
        writeln!(self.output.out, " edgedefault=\"{prefix}directed\">")
    }

    fn name(&mut self, before: &str, node: NodeId) -> io::Result<()> {
        self.output.out.write_all(before.as_bytes())?;
        self.names.write(node, &mut self.output.out, |name, out| write_escaped(name, out))?;
        self.output.out.write_all(b"\"")
    }

    fn node(&mut self, node: NodeId) -> io::Result<()> {
        self.name("    <node id=\"", node)?;
        let data = self.node_data(node);
        let Some(children) = self.tree.children.remove(&node) else {
            return self.finish_item("node", &data);
        };
        // NetworkX looks for a nested graph only where yEd would.
        self.output.out.write_all(b" yfiles.foldertype=\"group\">\n")?;
        self.write_lines("    ", &data)?;
        self.output.out.write_all(b"    <graph")?;
        self.finish_graph_tag()?;
        children.into_iter().try_for_each(|child| deeper(|| self.node(child)))?;
        self.output.out.write_all(b"    </graph></node>\n")
    }

    fn edge(&mut self, edge: EdgeId) -> io::Result<()> {
        let graph = self.output.graph;
        let [source, target] = graph.ends(edge);
        self.name("    <edge source=\"", source)?;
        self.name(" target=\"", target)?;
        for (key, value) in entries(graph.edge_attributes(edge)) {
            if let Some(name) = self.in_edge_tag(key, value) {
                write_attribute(name, &value.as_text(), &mut self.output.out)?;
            }
        }
        let data = self.edge_data(edge);
        self.finish_item("edge", &data)
    }

    /// The name that an edge's attribute has in the tag, if it goes there.
    fn in_edge_tag(&self, key: &str, value: &AttributeValue) -> Option<&'static str> {
        match (key, value) {
            ("id", _) if self.has_edge_ids => Some("id"),
            (DIRECTED, AttributeValue::Bool(_)) => Some("directed"),
            _ => None,
        }
    }

    fn finish_item(&mut self, tag: &str, data: &[Datum<'a>]) -> io::Result<()> {
        if data.is_empty() {
            return self.output.out.write_all(b"/>\n");
        }
        self.output.out.write_all(b">")?;
        data.iter().try_for_each(|datum| self.write_datum(datum))?;
        writeln!(self.output.out, "</{tag}>")
    }

    fn write_lines(&mut self, indent: &str, data: &[Datum<'a>]) -> io::Result<()> {
        data.iter().try_for_each(|datum| {
            self.output.out.write_all(indent.as_bytes())?;
            self.write_datum(datum)?;
            self.output.out.write_all(b"\n")
        })
    }

    fn write_datum(&mut self, datum: &Datum<'a>) -> io::Result<()> {
        let index = self.columns.get_index_of(&datum.column).expect("declared from the same data");
        let out = &mut self.output.out;
        write!(out, "<data key=\"psq{index}\">")?;
        match datum.is_markup {
            true => out.write_all(datum.text.as_bytes())?,
            false => write_escaped(&datum.text, out)?,
        }
        out.write_all(b"</data>")
    }

    fn graph_data(&mut self, domain: &'static str, attributes: &'a Attributes) -> Vec<Datum<'a>> {
        let datum = |(key, value)| self.datum(Owner::Graph, domain, key, value);
        attributes.iter().map(|(key, value)| (&**key, value)).filter_map(datum).collect()
    }

    fn node_data(&mut self, node: NodeId) -> Vec<Datum<'a>> {
        let graph = self.output.graph;
        let is_nested = self.tree.depths.contains_key(&node);
        let data = entries(graph.node_attributes(node))
            .filter(|(key, _)| !(is_nested && &***key == PARENT))
            .filter_map(|(key, value)| self.datum(Owner::Node, "node", key, value))
            .collect();
        with_label(data, "node", self.output.label_key(Owner::Node), graph.node_label(node))
    }

    fn edge_data(&mut self, edge: EdgeId) -> Vec<Datum<'a>> {
        let (graph, mut data) = (self.output.graph, Vec::new());
        for (key, value) in entries(graph.edge_attributes(edge)) {
            let clashes = &**key == EDGE_KEY && self.clashing.contains(&edge);
            if !clashes && self.in_edge_tag(key, value).is_none() {
                data.extend(self.datum(Owner::Edge, "edge", key, value));
            }
        }
        with_label(data, "edge", self.output.label_key(Owner::Edge), graph.edge_label(edge))
    }

    fn datum(
        &mut self,
        owner: Owner,
        domain: &'static str,
        key: &'a str,
        value: &'a AttributeValue,
    ) -> Option<Datum<'a>> {
        let is_markup = matches!(value, AttributeValue::Xml(_));
        let is_taken =
            owner != Owner::Graph && [self.output.label_key(owner), TYPE_KEY].contains(&key);
        if !is_markup && !self.output.holds(owner, key, value, is_taken) {
            return None;
        }
        self.output.note_structure_as_text(key, value);
        let text = value.as_text();
        if text.contains(is_banned) || key.contains(is_banned) {
            self.output.losses.add_named("the control characters in these attributes", key);
        }
        let kind = match value {
            AttributeValue::Int(_) => "long",
            AttributeValue::Float(_) => "double",
            AttributeValue::Bool(_) => "boolean",
            _ => "string",
        };
        Some(Datum { column: (domain, key, kind), text, is_markup })
    }
}

/// Puts the label before an item's other data, and into its yEd graphics if it has any.
fn with_label<'a>(
    mut data: Vec<Datum<'a>>,
    domain: &'static str,
    key: &'a str,
    label: &'a Label,
) -> Vec<Datum<'a>> {
    let (text, label_type) = label_text::typed(label, is_banned);
    let mut graphics = data.iter_mut().filter(|datum| datum.is_markup && key == DEFAULT_LABEL);
    if let Some((drawn, datum)) = graphics.find_map(|it| Some((yed::drawn_label(&it.text)?, it))) {
        let mut escaped = Vec::new();
        write_escaped(&text, &mut escaped).expect("a Vec takes any write");
        datum.text.to_mut().replace_range(drawn.range, &String::from_utf8_lossy(&escaped));
        // A second copy would go stale when the label is edited in yEd.
        if drawn.is_classic && label_type.is_none() && text.trim() == text {
            return data;
        }
    }
    let kind = match label {
        Label::None => return data,
        Label::Int(_) => "long",
        Label::Decimal(_) => "double",
        Label::Symbol(_) | Label::Term(_) => "string",
    };
    data.insert(0, Datum { column: (domain, key, kind), text, is_markup: false });
    if label_type == Some(LITERAL) {
        let column = (domain, TYPE_KEY, "string");
        data.insert(1, Datum { column, text: LITERAL.into(), is_markup: false });
    }
    data
}

/// The nodes that are written inside other nodes.
#[derive(Default)]
struct Tree {
    children: FxHashMap<NodeId, Vec<NodeId>>,
    depths: FxHashMap<NodeId, usize>,
}

impl Tree {
    /// Only a parent that comes earlier counts, so no merge can have made a cycle.
    fn of(graph: &Graph) -> Tree {
        let mut tree = Tree::default();
        let parent_name = |node| graph.node_attributes(node)?.get(PARENT);
        if graph.nodes().all(|node| parent_name(node).is_none()) {
            return tree;
        }
        let mut earlier: FxHashMap<&Name, NodeId> = FxHashMap::default();
        for node in graph.nodes() {
            let parent =
                parent_name(node).and_then(|it| earlier.get(&Name::new(&it.as_text())).copied());
            let depth = parent.and_then(|parent| tree.depths.get(&parent)).map_or(1, |it| it + 1);
            if let Some(parent) = parent.filter(|_| depth <= MAX_NESTING) {
                tree.children.entry(parent).or_default().push(node);
                tree.depths.insert(node, depth);
            }
            earlier.insert(graph.name(node), node);
        }
        tree
    }
}
