//! Writing DOT: the nodes, then the subgraphs that they are in, then the edges.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::escape::{in_quotes, is_quotable, is_undrawable, label_source, quoted};
use super::items::label_of;
use super::lexer::{html_length, is_word_byte, keyword, numeral_length};
use crate::format::label_text::{self, TYPE_KEY};
use crate::format::output::{EDGE_KEY, Names, Output, Owner, Sink, bundle, entries};
use crate::graph::{AttributeValue, Attributes, Label, NodeId, Symbol};
use crate::limits::deeper;

pub fn write(output: &mut Output) -> io::Result<()> {
    let (graph, header) = (output.graph, &output.graph.header);
    let names = output.stand_ins(|name| exact_id(name).is_some());
    let mut writer = Writer { output, names };
    writer.output.lose_resources();
    let mut bundles = FxHashSet::default();
    let is_strict = header.strict && graph.edges().all(|edge| bundles.insert(bundle(graph, edge)));
    let (kind, arrow) = if header.undirected { ("graph", " -- ") } else { ("digraph", " -> ") };
    writer.open(&format!("{}{kind}", if is_strict { "strict " } else { "" }), &header.name)?;
    writer.graph_attributes(&header.attributes, "  ")?;
    for node in graph.nodes() {
        writer.name("  ", node)?;
        let attributes = graph.node_attributes(node).map(|it| &**it);
        writer.finish_item(Owner::Node, graph.node_label(node), attributes, false)?;
    }
    writer.subgraphs()?;
    let clashing = writer.output.clashing_keys(EDGE_KEY);
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        writer.name("  ", source)?;
        writer.name(arrow, target)?;
        let attributes = graph.edge_attributes(edge).map(|it| &**it);
        let clashes = clashing.contains(&edge);
        writer.finish_item(Owner::Edge, graph.edge_label(edge), attributes, clashes)?;
    }
    output.out.write_all(b"}\n")
}

struct Writer<'o, 'a> {
    output: &'o mut Output<'a>,
    names: Names<'a>,
}

/// What is directly inside a subgraph.
#[derive(Clone, Default)]
struct Contents {
    nodes: Vec<NodeId>,
    subgraphs: Vec<usize>,
}

impl Writer<'_, '_> {
    fn open(&mut self, keyword: &str, name: &Option<Symbol>) -> io::Result<()> {
        match name.as_ref().and_then(|name| exact_id(name.as_str())) {
            Some(name) => writeln!(self.output.out, "{keyword} {name} {{"),
            None => writeln!(self.output.out, "{keyword} {{"),
        }
    }

    fn name(&mut self, before: &str, node: NodeId) -> io::Result<()> {
        let spell = |name: &str, out: &mut Sink| out.write_all(id(name).as_bytes());
        self.output.out.write_all(before.as_bytes())?;
        self.names.write(node, &mut self.output.out, spell)
    }

    fn graph_attributes(&mut self, attributes: &Attributes, indent: &str) -> io::Result<()> {
        for (key, value) in attributes.iter() {
            if let Some(setting) = self.setting(Owner::Graph, key, value, &["charset"]) {
                writeln!(self.output.out, "{indent}{setting};")?;
            }
        }
        Ok(())
    }

    fn subgraphs(&mut self) -> io::Result<()> {
        let (graph, subgraphs) = (self.output.graph, &self.output.graph.header.subgraphs);
        if subgraphs.is_empty() {
            return Ok(());
        }
        let root = subgraphs.len();
        let mut contents = vec![Contents::default(); root + 1];
        for (index, subgraph) in subgraphs.iter().enumerate() {
            contents[subgraph.parent.map_or(root, |it| it as usize)].subgraphs.push(index);
        }
        for node in graph.nodes() {
            for (_, value) in entries(graph.node_attributes(node)) {
                if let AttributeValue::Subgraphs(indices) = value {
                    indices.iter().for_each(|&index| contents[index as usize].nodes.push(node));
                }
            }
        }
        contents[root].subgraphs.iter().try_for_each(|&index| self.subgraph(index, &contents, 1))
    }

    fn subgraph(&mut self, index: usize, contents: &[Contents], depth: usize) -> io::Result<()> {
        let subgraph = &self.output.graph.header.subgraphs[index];
        let indent = "  ".repeat(depth.min(8));
        let inner = format!("{indent}  ");
        self.open(&format!("{indent}subgraph"), &subgraph.name)?;
        self.graph_attributes(&subgraph.attributes, &inner)?;
        for &node in &contents[index].nodes {
            self.name(&inner, node)?;
            self.output.out.write_all(b";\n")?;
        }
        for &child in &contents[index].subgraphs {
            deeper(|| self.subgraph(child, contents, depth + 1))?;
        }
        writeln!(self.output.out, "{indent}}}")
    }

    fn finish_item(
        &mut self,
        owner: Owner,
        label: &Label,
        attributes: Option<&Attributes>,
        without_key: bool,
    ) -> io::Result<()> {
        let label_key = self.output.label_key(owner);
        let mut settings = Vec::new();
        if let Some(value) = label_value(label, label_key, attributes) {
            settings.push(format!("{}={value}", id(label_key)));
        }
        for (key, value) in attributes.into_iter().flat_map(Attributes::iter) {
            let is_subgraphs = matches!(value, AttributeValue::Subgraphs(_));
            if !(is_subgraphs || without_key && &**key == EDGE_KEY) {
                settings.extend(self.setting(owner, key, value, &[label_key, TYPE_KEY]));
            }
        }
        if settings.is_empty() {
            return self.output.out.write_all(b";\n");
        }
        writeln!(self.output.out, " [{}];", settings.join(", "))
    }

    fn setting(
        &mut self,
        owner: Owner,
        key: &str,
        value: &AttributeValue,
        taken: &[&str],
    ) -> Option<String> {
        if !self.output.holds(owner, key, value, taken.contains(&key) || !is_quotable(key)) {
            return None;
        }
        self.output.note_structure_as_text(key, value);
        let value = match value {
            AttributeValue::Html(markup) => format!("<{}>", markup.as_str()),
            AttributeValue::Float(number) if number.is_finite() => label_text::positional(*number),
            AttributeValue::Int(_) | AttributeValue::Bool(_) => value.as_text().into(),
            _ if is_quotable(&value.as_text()) => in_quotes(&value.as_text()),
            _ => {
                self.output.losses.add_named("every character of these attributes", key);
                quoted(&value.as_text())
            }
        };
        Some(format!("{}={value}", id(key)))
    }
}

/// A label's value, followed by its type if it needs one.
fn label_value(label: &Label, key: &str, attributes: Option<&Attributes>) -> Option<String> {
    let attribute = |key| attributes.and_then(|attributes| attributes.get(key));
    if let Some(AttributeValue::Spelling { source, is_html }) = attribute(key)
        && label_of(source.as_str(), *is_html) == *label
    {
        let source = source.as_str();
        return Some(if *is_html { format!("<{source}>") } else { in_quotes(source) });
    }
    if label.is_none() {
        return None;
    }
    let (text, kind) = label_text::typed(label, is_undrawable);
    let mut source = label_source(&text);
    if attribute("shape").is_some_and(|shape| shape.as_text().ends_with("record"))
        && !is_record(&text)
    {
        let escape = |c: char| "{}<>|".contains(c).then_some('\\').into_iter().chain([c]);
        source = source.chars().flat_map(escape).collect();
    }
    Some(match kind {
        Some(kind) => format!("{}, {TYPE_KEY}={kind}", in_quotes(&source)),
        None if numeral_length(source.as_bytes()) == source.len() => source.into(),
        None => in_quotes(&source),
    })
}

/// Whether the text is fields and ports, as Graphviz demands of a record's label.
fn is_record(text: &str) -> bool {
    let (mut depth, mut previous, mut has_port) = (0_usize, '|', false);
    let mut in_port = false;
    for c in text.chars().filter(|&c| c != ' ') {
        match c {
            '>' if in_port => in_port = false,
            '{' | '}' | '|' | '<' if in_port => return false,
            '{' if matches!(previous, '|' | '{') => depth += 1,
            '}' if depth > 0 => depth -= 1,
            '|' => has_port = false,
            _ if previous == '}' => return false,
            '<' if !has_port => (in_port, has_port) = (true, true),
            '{' | '}' | '<' | '>' => return false,
            _ => {}
        }
        previous = c;
    }
    depth == 0 && !in_port
}

/// A name as Graphviz reads it back, if there is such a spelling.
fn exact_id(name: &str) -> Option<Cow<'_, str>> {
    let is_word = name.bytes().all(is_word_byte)
        && name.starts_with(|c: char| !c.is_ascii_digit())
        && name.is_ascii()
        && name.len() < 100;
    if is_word && keyword(name).is_none() {
        return Some(name.into());
    }
    if is_quotable(name) {
        return Some(in_quotes(name).into());
    }
    let html = format!("<{name}>");
    let fits = html_length(html.as_bytes()) == Some(html.len()) && !name.contains(['\0', '\r']);
    fits.then_some(html.into())
}

fn id(name: &str) -> Cow<'_, str> {
    exact_id(name).unwrap_or_else(|| quoted(name).into())
}
