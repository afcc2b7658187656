//! Writing GEXF 1.2, the version that most tools read.

use std::io::{self, Write};

use super::viz;
use crate::format::fields::{self, Dialect, Field};
use crate::format::marks::PARENT;
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::{EDGE_KEY, Names, Output, Owner, has_edge_ids};
use crate::format::value_text::{self, Type};
use crate::format::xml::{
    self, Columns, is_banned, typed_text, write_attribute, write_escaped, write_name,
};
use crate::graph::{AttributeValue, DIRECTED, EdgeId, Item, NodeId, Sort};

/// The attributes that a graph can have.
pub(super) const META: [&str; 3] = ["creator", "keywords", "description"];
/// What an edge's id starts with if it is there only because version 1.2 demands one.
pub(super) const MADE_UP_ID: &str = "psq_edge_";

const DIALECT: Dialect = Dialect {
    reserved: [&[], &[], &[EDGE_KEY]],
    // Those that are no `viz` are noted when that has been taken out.
    holds_json: |_| true,
    has_typed_labels: false,
    ..xml::DIALECT
};

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    let mut writer = Writer {
        names: output.stand_ins(|name| !name.contains(is_banned)),
        has_edge_ids: has_edge_ids(graph, |c| !is_banned(c)),
        columns: Default::default(),
        in_tag: Vec::new(),
        values: Vec::new(),
        output,
    };
    writer.head()?;
    Sort::BOTH.into_iter().try_for_each(|sort| writer.declare(sort))?;
    Sort::BOTH.into_iter().try_for_each(|sort| writer.list(sort))?;
    output.out.write_all(b"  </graph>\n</gexf>\n")
}

struct Writer<'o, 'a> {
    output: &'o mut Output<'a>,
    names: Names<'a>,
    has_edge_ids: bool,
    /// By [`Sort`].
    columns: [Columns; 2],
    /// The fields of the item at hand: those that its tag holds, and the others.
    in_tag: Vec<Field<'a>>,
    values: Vec<Field<'a>>,
}

const TAGS: [&str; 2] = ["node", "edge"];

impl Writer<'_, '_> {
    fn head(&mut self) -> io::Result<()> {
        let (output, namespace) = (&mut *self.output, "http://www.gexf.net/1.2draft");
        let header = &output.graph.header;
        output.lose_resources();
        write!(output.out, "{}<gexf xmlns=\"{namespace}\" ", xml::DECLARATION)?;
        writeln!(output.out, "xmlns:viz=\"{namespace}/viz\" version=\"1.2\">\n  <meta>")?;
        for (key, value) in header.attributes.iter() {
            if META.contains(&&**key) && matches!(value, AttributeValue::Text(_)) {
                write!(output.out, "    <{key}>")?;
                write_escaped(&value.as_text(), &mut output.out)?;
                writeln!(output.out, "</{key}>")?;
            } else {
                output.lose(Owner::Graph, key, value);
            }
        }
        let prefix = if header.undirected { "un" } else { "" };
        writeln!(
            output.out,
            "  </meta>\n  <graph defaultedgetype=\"{prefix}directed\" mode=\"static\">"
        )
    }

    fn declare(&mut self, sort: Sort) -> io::Result<()> {
        let graph = self.output.graph;
        for id in graph.ids(sort, 0) {
            self.split(sort.item(id));
            self.columns[sort as usize].add(&self.values);
        }
        let (out, columns) = (&mut self.output.out, &self.columns[sort as usize].0);
        if columns.is_empty() {
            return Ok(());
        }
        writeln!(out, "    <attributes class=\"{}\" mode=\"static\">", TAGS[sort as usize])?;
        for (index, (title, kind)) in columns.iter().enumerate() {
            write!(out, "      <attribute id=\"{index}\"")?;
            write_attribute("title", title, out)?;
            writeln!(out, " type=\"{}\"/>", kind.name())?;
        }
        out.write_all(b"    </attributes>\n")
    }

    /// Shares out an item's fields, and returns its `viz:` elements.
    fn split(&mut self, item: Item) -> Vec<u8> {
        self.output.fields(item, &DIALECT, &mut self.values);
        self.in_tag.clear();
        let is_edge = item.sort == Sort::Edge;
        let is_label = self.output.label_key(item.sort.into()) == DEFAULT_LABEL;
        let has_edge_ids = self.has_edge_ids;
        let mut to_tag = |key, name: &'static str, fits: &dyn Fn(&AttributeValue) -> bool| {
            let value = fields::take(&mut self.values, key, fits);
            self.in_tag.extend(value.map(|value| Field { key: name.into(), value }));
        };
        // What a tag holds has no type, and is read as a number if it looks like one.
        let is_untyped = |value: &AttributeValue| match value {
            AttributeValue::Text(text) if text.as_bytes().is_empty() => false,
            AttributeValue::Text(text) => is_label || value_text::untyped(text.as_str()) == *value,
            value => {
                Type::of(value).is_number()
                    && !matches!(value, AttributeValue::Float(it) if !it.is_finite())
            }
        };
        to_tag("id", "id", &|_| is_edge && has_edge_ids);
        to_tag(DEFAULT_LABEL, DEFAULT_LABEL, &is_untyped);
        to_tag("weight", "weight", &|it| is_edge && Type::of(it).is_number() && is_untyped(it));
        to_tag(PARENT, "pid", &|it| !is_edge && matches!(it, AttributeValue::Text(_)));
        fields::take(&mut self.values, DIRECTED, |it| {
            is_edge && matches!(&*it.as_text(), "true" | "false")
        });
        let markup = |value: &AttributeValue| match value {
            AttributeValue::Json(json) => viz::markup(json.as_str()),
            _ => None,
        };
        let viz = self.values.iter().position(|field| field.key == viz::KEY);
        let viz = viz.and_then(|index| {
            Some((markup(&self.values[index].value)?, self.values.remove(index)))
        });
        for field in self.values.iter().filter(|it| matches!(*it.value, AttributeValue::Json(_))) {
            self.output.lose_structure(&field.key);
        }
        viz.map(|(markup, _)| markup).unwrap_or_default()
    }

    fn list(&mut self, sort: Sort) -> io::Result<()> {
        let (graph, tag) = (self.output.graph, TAGS[sort as usize]);
        writeln!(self.output.out, "    <{tag}s>")?;
        for id in graph.ids(sort, 0) {
            let viz = self.split(sort.item(id));
            match sort {
                Sort::Node => {
                    write_name("      <node id=", NodeId(id), &self.names, &mut self.output.out)?
                }
                Sort::Edge => self.open_edge(EdgeId(id))?,
            }
            let (out, columns) = (&mut self.output.out, &self.columns[sort as usize]);
            for Field { key, value } in &self.in_tag {
                write_attribute(key, &value_text::text(value, value_text::reads_untyped), out)?;
            }
            if self.values.is_empty() && viz.is_empty() {
                out.write_all(b"/>\n")?;
                continue;
            }
            out.write_all(if self.values.is_empty() { b">" } else { b"><attvalues>" })?;
            for field in &self.values {
                let index = columns.index(field);
                write!(out, "<attvalue for=\"{index}\"")?;
                write_attribute("value", &typed_text(&field.value), out)?;
                columns.write_own_type(index, field, out)?;
                out.write_all(b"/>")?;
            }
            out.write_all(if self.values.is_empty() { b"" } else { b"</attvalues>" })?;
            out.write_all(&viz)?;
            writeln!(out, "</{tag}>")?;
        }
        writeln!(self.output.out, "    </{tag}s>")
    }

    fn open_edge(&mut self, edge: EdgeId) -> io::Result<()> {
        let (graph, out) = (self.output.graph, &mut self.output.out);
        let [source, target] = graph.ends(edge);
        write_name("      <edge source=", source, &self.names, out)?;
        write_name(" target=", target, &self.names, out)?;
        if !self.has_edge_ids {
            write!(out, " id=\"{MADE_UP_ID}{}\"", edge.0)?;
        }
        match (graph.is_directed(edge), graph.header.undirected) {
            (true, true) => write_attribute("type", "directed", out),
            (false, false) => write_attribute("type", "undirected", out),
            _ => Ok(()),
        }
    }
}
