//! Writing DOT: the nodes, then the subgraphs that they are in, then the edges.

use std::borrow::Cow;
use std::io::{self, Write};

use super::charset::CHARSET;
use super::items::NAME;
use super::lexer::{html_length, is_word_byte, keyword, numeral_length};
use crate::format::dot_text::{
    in_quotes, is_quotable, is_undrawable, label_of, label_source, quoted,
};
use crate::format::fields::{Dialect, Field, label_value};
use crate::format::label_text::{self, TYPE_KEY};
use crate::format::marks::SPELLING;
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::{Names, Output, Sink, has_parallel_edges};
use crate::format::value_text::{self, Type};
use crate::graph::{AttributeValue, Attributes, Graph, Item, Label, Name, NodeId, Sort, Symbol};
use crate::limits::deeper;

const DIALECT: Dialect = Dialect { reserved: [&[CHARSET], &[], &[]], ..Dialect::PLAIN };

pub fn write(output: &mut Output) -> io::Result<()> {
    let (graph, header) = (output.graph, &output.graph.header);
    let names = output.stand_ins(|name| exact_id(name).is_some());
    output.lose_resources();
    output.guard_keys();
    output.holds_subgraphs = true;
    let mut writer = Writer { output, names };
    let is_strict = header.strict && !has_parallel_edges(graph);
    let (kind, arrow) = if header.undirected { ("graph", " -- ") } else { ("digraph", " -> ") };
    writer.open(&format!("{}{kind}", if is_strict { "strict " } else { "" }), &header.name)?;
    writer.graph_attributes(&header.attributes, "  ")?;
    for node in graph.nodes() {
        writer.name("  ", node)?;
        writer.finish_item(node.into())?;
    }
    writer.subgraphs()?;
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        writer.name("  ", source)?;
        writer.name(arrow, target)?;
        writer.finish_item(edge.into())?;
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

impl<'a> Writer<'_, 'a> {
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

    fn graph_attributes(&mut self, attributes: &'a Attributes, indent: &str) -> io::Result<()> {
        for field in self.output.graph_fields(attributes, &DIALECT) {
            let setting = self.setting(&field);
            writeln!(self.output.out, "{indent}{setting};")?;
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
            for (_, value) in graph.attributes(node).iter() {
                if let AttributeValue::Subgraphs(indices) = &*value {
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

    fn finish_item(&mut self, item: Item) -> io::Result<()> {
        let (graph, label_key) = (self.output.graph, self.output.label_key(item.sort.into()));
        let (mut settings, mut fields) = (Vec::new(), Vec::new());
        if !self.output.label_is_only_name(item) {
            let value = label_setting(graph, item)
                .or_else(|| plain_name(graph, item).filter(|_| label_key == DEFAULT_LABEL));
            settings.extend(value.map(|value| format!("{}={value}", id(label_key))));
        }
        self.output.push_attributes(item, &DIALECT, &mut fields);
        settings.extend(fields.iter().map(|field| self.setting(field)));
        if settings.is_empty() {
            return self.output.out.write_all(b";\n");
        }
        writeln!(self.output.out, " [{}];", settings.join(", "))
    }

    fn setting(&mut self, Field { key, value }: &Field) -> String {
        let text = value_text::text(value, is_numeral);
        let is_exact = is_quotable(&text);
        if !is_exact || exact_id(key).is_none() {
            self.output.losses.add_named("every character of these attributes", key);
        }
        let value = match (&**value, value.label()) {
            (AttributeValue::Html(markup), _) => format!("<{}>", markup.as_str()),
            (_, Label::Decimal(number)) if text.contains(['e', 'E']) => {
                label_text::positional(number.value())
            }
            (AttributeValue::Float(number), _) if !number.is_finite() => {
                in_quotes(&value.as_text())
            }
            _ if Type::of(value) != Type::Text => text.into(),
            _ if is_exact => in_quotes(&text),
            _ => quoted(&text),
        };
        format!("{}={value}", id(key))
    }
}

fn is_numeral(text: &str, number: &Label) -> bool {
    numeral_length(text.as_bytes()) == text.len() && value_text::reads_untyped(text, number)
}

/// The label that makes Graphviz draw a name as it is, if it would find escapes in the name.
fn plain_name(graph: &Graph, item: Item) -> Option<String> {
    if item.sort == Sort::Edge || graph.header.names_have_escapes {
        return None;
    }
    let Name::Text(name) = graph.name(NodeId(item.id)) else { return None };
    let source = label_source(name.as_str());
    (name.as_str().contains(['\\', '&']) && source != name.as_str())
        .then(|| format!("{}, {TYPE_KEY}={NAME}", in_quotes(&source)))
}

/// A label's value, followed by its type if it needs one.
fn label_setting(graph: &Graph, item: Item) -> Option<String> {
    let (label, attributes) = (graph.label(item), graph.attributes(item));
    if let Some(AttributeValue::DotLabel { source, is_html }) = attributes.get(SPELLING).as_deref()
        && label_of(source.as_str(), *is_html) == *label
    {
        let (source, html) = (source.as_str(), format!("<{}>", source.as_str()));
        match is_html {
            true if html_length(html.as_bytes()) == Some(html.len()) => return Some(html),
            false if is_quotable(source) => return Some(in_quotes(source)),
            _ => {}
        }
    }
    if let spelled @ AttributeValue::Spelled(_) = label_value(graph, item)? {
        return Some(in_quotes(&value_text::text(&spelled, value_text::reads_untyped)));
    }
    let (text, kind) = label_text::typed(label, is_undrawable);
    let mut source = label_source(&text);
    if attributes.get("shape").is_some_and(|shape| shape.as_text().ends_with("record"))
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
