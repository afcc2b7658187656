//! Writing GraphML, with one `<key>` for each attribute of nodes and each of edges.

use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::{DOMAINS, OURS, is_alike};
use super::tree::Tree;
use super::yed;
use crate::format::fields::{self, Dialect, Field};
use crate::format::label_text::{self, TYPE_KEY};
use crate::format::marks::PARENT;
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::{Names, Output, Owner, has_edge_ids};
use crate::format::value_text::Type;
use crate::format::xml::{
    self, Columns, is_banned, typed_text, write_attribute, write_escaped, write_name,
};
use crate::graph::{AttributeValue, DIRECTED, EdgeId, Item, NodeId, Symbol, XmlKey};
use crate::limits::deeper;

const DIALECT: Dialect = Dialect { holds_xml: |_| true, ..xml::DIALECT };

/// Indices into [`DOMAINS`].
const GRAPH: usize = Owner::Graph as usize;
const NODE: usize = Owner::Node as usize;
const EDGE: usize = Owner::Edge as usize;
const FILE: usize = 3;

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    let has_edge_ids = has_edge_ids(graph, |c| !is_banned(c));
    if !has_edge_ids {
        output.guard_keys();
    }
    let mut writer = Writer {
        names: output.stand_ins(|name| !name.contains(is_banned)),
        tree: Tree::of(graph),
        has_edge_ids,
        columns: Default::default(),
        ids: Default::default(),
        fields: Vec::new(),
        has_wide_integers: false,
        output,
    };
    writer.gather();
    writer.declare()?;
    writer.body()
}

struct Writer<'o, 'a> {
    output: &'o mut Output<'a>,
    names: Names<'a>,
    /// By domain, with the ids of their keys.
    columns: [Columns; 4],
    ids: [Vec<String>; 4],
    /// The data of the item at hand.
    fields: Vec<Field<'a>>,
    tree: Tree,
    /// Whether every edge has an `id` of its own. If not, ids are data like any other.
    has_edge_ids: bool,
    has_wide_integers: bool,
}

impl<'a> Writer<'_, 'a> {
    fn gather(&mut self) {
        let (graph, header) = (self.output.graph, &self.output.graph.header);
        for node in graph.nodes() {
            self.node_data(node);
            self.add_columns(NODE);
        }
        for edge in graph.edges() {
            self.edge_data(edge);
            self.add_columns(EDGE);
        }
        for (domain, attributes) in [(GRAPH, &header.attributes), (FILE, &header.xml_resources)] {
            self.fields = self.output.graph_fields(attributes, &DIALECT);
            self.add_columns(domain);
        }
    }

    fn add_columns(&mut self, domain: usize) {
        let is_wide =
            |it: &Field| matches!(*it.value, AttributeValue::Int(n) if i32::try_from(n).is_err());
        self.has_wide_integers |= self.fields.iter().any(is_wide);
        self.columns[domain].add(&self.fields);
    }

    fn declare(&mut self) -> io::Result<()> {
        let header = &self.output.graph.header;
        let label_keys = [Owner::Node, Owner::Edge].map(|owner| self.output.label_key(owner));
        let out = &mut self.output.out;
        write!(out, "{}<graphml", xml::DECLARATION)?;
        write_attribute("xmlns", "http://graphml.graphdrawing.org/xmlns", out)?;
        for (name, value) in &header.xml_namespaces {
            write_attribute(name, value, out)?;
        }
        out.write_all(b">\n")?;
        let known: FxHashMap<_, &XmlKey> =
            header.xml_keys.iter().map(|key| ((&*key.domain, &*key.name), key)).collect();
        let (mut used, mut made_up) = (FxHashSet::default(), 0..);
        for domain in [NODE, EDGE, GRAPH, FILE] {
            for (name, &kind) in &self.columns[domain].0 {
                let key = known.get(&(DOMAINS[domain], name)).or(known.get(&("all", name)));
                // Only an id of psq's own keeps such a key from being read as the label.
                let is_misleading = |id: &str| {
                    let is_label = |label: &&str| id == *label || is_alike(name, label);
                    label_keys.iter().filter(|label| *label != name).any(is_label)
                };
                let id = key.map(|key| &key.id).filter(|&id| {
                    let is_plain = id.chars().all(|c| c.is_alphanumeric() || " _-.:".contains(c));
                    is_plain && !id.starts_with(OURS) && !is_misleading(id) && used.insert(id)
                });
                let id =
                    id.cloned().unwrap_or_else(|| format!("{OURS}{}", made_up.next().unwrap_or(0)));
                write!(out, "  <key id=\"{id}\" for=\"{}\"", DOMAINS[domain])?;
                write_declaration(name, kind, key.copied(), self.has_wide_integers, out)?;
                self.ids[domain].push(id);
            }
        }
        Ok(())
    }

    fn body(&mut self) -> io::Result<()> {
        let (graph, header) = (self.output.graph, &self.output.graph.header);
        // yFiles puts what its items share before the graph, and yEd puts its resources after.
        let resources = self.output.graph_fields(&header.xml_resources, &DIALECT);
        let after;
        (after, self.fields) = resources.into_iter().partition(|field| field.key == "resources");
        self.write_data(FILE, "  ", "\n")?;
        self.output.out.write_all(b"  <graph")?;
        if let Some(name) = &header.name {
            write_attribute("id", name.as_str(), &mut self.output.out)?;
        }
        self.finish_graph_tag()?;
        self.fields = self.output.graph_fields(&header.attributes, &DIALECT);
        self.write_data(GRAPH, "    ", "\n")?;
        for node in graph.nodes() {
            if !self.tree.depths.contains_key(&node) {
                self.node(node)?;
            }
        }
        graph.edges().try_for_each(|edge| self.edge(edge))?;
        self.output.out.write_all(b"  </graph>\n")?;
        self.fields = after;
        self.write_data(FILE, "  ", "\n")?;
        self.output.out.write_all(b"</graphml>\n")
    }

    fn finish_graph_tag(&mut self) -> io::Result<()> {
        let prefix = if self.output.graph.header.undirected { "un" } else { "" };
        writeln!(self.output.out, " edgedefault=\"{prefix}directed\">")
    }

    fn node(&mut self, node: NodeId) -> io::Result<()> {
        write_name("    <node id=", node, &self.names, &mut self.output.out)?;
        self.node_data(node);
        let Some(children) = self.tree.children.remove(&node) else {
            return self.finish_item(NODE);
        };
        // NetworkX looks for a nested graph only where yEd would.
        self.output.out.write_all(b" yfiles.foldertype=\"group\">\n")?;
        self.write_data(NODE, "    ", "\n")?;
        self.output.out.write_all(b"    <graph")?;
        self.finish_graph_tag()?;
        children.into_iter().try_for_each(|child| deeper(|| self.node(child)))?;
        self.output.out.write_all(b"    </graph></node>\n")
    }

    fn edge(&mut self, edge: EdgeId) -> io::Result<()> {
        let [source, target] = self.output.graph.ends(edge);
        write_name("    <edge source=", source, &self.names, &mut self.output.out)?;
        write_name(" target=", target, &self.names, &mut self.output.out)?;
        for Field { key, value } in self.edge_data(edge).into_iter().flatten() {
            write_attribute(&key, &value.as_text(), &mut self.output.out)?;
        }
        self.finish_item(EDGE)
    }

    fn finish_item(&mut self, domain: usize) -> io::Result<()> {
        if self.fields.is_empty() {
            return self.output.out.write_all(b"/>\n");
        }
        self.output.out.write_all(b">")?;
        self.write_data(domain, "", "")?;
        writeln!(self.output.out, "</{}>", DOMAINS[domain])
    }

    fn write_data(&mut self, domain: usize, before: &str, after: &str) -> io::Result<()> {
        let (out, columns) = (&mut self.output.out, &self.columns[domain]);
        for field in &self.fields {
            let index = columns.index(field);
            write!(out, "{before}<data key=\"{}\"", self.ids[domain][index])?;
            columns.write_own_type(index, field, out)?;
            out.write_all(b">")?;
            match &*field.value {
                AttributeValue::Xml(markup) => out.write_all(markup.as_bytes())?,
                value => write_escaped(&typed_text(value), out)?,
            }
            write!(out, "</data>{after}")?;
        }
        Ok(())
    }

    fn node_data(&mut self, node: NodeId) {
        self.data(node.into());
        if self.tree.depths.contains_key(&node) {
            fields::take(&mut self.fields, PARENT, |_| true);
        }
    }

    /// Returns what goes into the edge's tag.
    fn edge_data(&mut self, edge: EdgeId) -> [Option<Field<'a>>; 2] {
        self.data(edge.into());
        let id = fields::take(&mut self.fields, "id", |_| self.has_edge_ids);
        let is_truth = |value: &AttributeValue| matches!(&*value.as_text(), "true" | "false");
        let directed = fields::take(&mut self.fields, DIRECTED, is_truth);
        [("id", id), ("directed", directed)]
            .map(|(key, it)| Some(Field { key: key.into(), value: it? }))
    }

    fn data(&mut self, item: Item) {
        self.output.fields(item, &DIALECT, &mut self.fields);
        if self.output.label_key(item.sort.into()) == DEFAULT_LABEL {
            draw_label(&mut self.fields);
        }
    }
}

/// Writes the rest of a `<key>`, as near to the one that the file had as its values allow.
fn write_declaration(
    name: &str,
    kind: Type,
    key: Option<&XmlKey>,
    has_wide_integers: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let declaration = key.map_or(&[][..], |key| &key.declaration);
    let declared = |wanted: &str| declaration.iter().find(|it| it.0 == wanted).map(|it| &*it.1);
    if declared("yfiles.type").is_none() || declared("attr.name").is_some() {
        write_attribute("attr.name", name, out)?;
    }
    match (declared("attr.type"), kind) {
        (None, Type::Text) if declaration.iter().any(|it| it.0 != "attr.name") => {}
        (Some("int"), Type::Int) if !has_wide_integers => write_attribute("attr.type", "int", out)?,
        (Some("float"), Type::Float) => write_attribute("attr.type", "float", out)?,
        _ => write_attribute("attr.type", kind.name(), out)?,
    }
    for (name, value) in
        declaration.iter().filter(|(name, _)| name != "attr.type" && name != "attr.name")
    {
        write_attribute(name, value, out)?;
    }
    out.write_all(b"/>\n")
}

/// Puts the label into an item's yEd graphics, if it has any.
fn draw_label(fields: &mut Vec<Field>) {
    let graphics = fields.iter().enumerate().find_map(|(index, field)| match &*field.value {
        AttributeValue::Xml(markup) => Some((index, markup, yed::drawn_label(markup.as_str())?)),
        _ => None,
    });
    let Some((index, markup, drawn)) = graphics else { return };
    let is_label = |value: &AttributeValue| !matches!(value, AttributeValue::Xml(_));
    let label = fields.iter().find(|field| field.key == DEFAULT_LABEL && is_label(&field.value));
    let text = label.map(|field| field.value.as_text()).unwrap_or_default();
    let reads_back = label
        .is_some_and(|field| label_text::guess(text.trim()) == field.value.label())
        && fields.iter().all(|field| field.key != TYPE_KEY);
    let (mut escaped, mut markup) = (Vec::new(), markup.as_str().to_owned());
    write_escaped(&text, &mut escaped).expect("a Vec takes any write");
    markup.replace_range(drawn.range, &String::from_utf8_lossy(&escaped));
    *fields[index].value.to_mut() = AttributeValue::Xml(Symbol::new(&markup));
    // A second copy would go stale when the label is edited in yEd.
    if drawn.is_classic && reads_back {
        fields::take(fields, DEFAULT_LABEL, is_label);
    }
}
