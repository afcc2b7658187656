//! Writing GXL 1.0.

use std::io::{self, Write};

use crate::format::fields::{self, Dialect, Field};
use crate::format::options::DEFAULT_LABEL;
use crate::format::output::{Output, Sink, has_edge_ids};
use crate::format::value_text::Type;
use crate::format::xml::{self, is_banned, typed_text, write_attribute, write_escaped, write_name};
use crate::graph::{AttributeValue, DIRECTED};

/// The values that are kept as their XML.
pub(super) const COMPOSITES: [&str; 5] = ["seq", "set", "bag", "tup", "locator"];
pub(super) const TYPE: &str = "type";
/// What GROOVE takes a graph for.
pub(super) const ROLE: &str = "role";

const XLINK: &str = "xmlns:xlink";

const DIALECT: Dialect = Dialect {
    holds_xml: |markup| {
        COMPOSITES.iter().any(|name| markup.trim_start_matches('<').starts_with(name))
    },
    ..xml::DIALECT
};

pub fn write(output: &mut Output) -> io::Result<()> {
    let (graph, header) = (output.graph, &output.graph.header);
    let names = output.stand_ins(|name| !name.contains(is_banned));
    let has_edge_ids = graph.edge_count() > 0 && has_edge_ids(graph, |c| !is_banned(c));
    let is_mixed = graph.edges().any(|edge| graph.is_directed(edge) == header.undirected);
    output.lose_resources();
    let mut fields = output.graph_fields(&header.attributes, &DIALECT);
    let out = &mut output.out;
    write!(out, "{}<gxl xmlns=\"http://www.gupro.de/GXL/gxl-1.0.dtd\"", xml::DECLARATION)?;
    write_attribute(XLINK, "http://www.w3.org/1999/xlink", out)?;
    for (name, value) in header.xml_namespaces.iter().filter(|(name, _)| name != XLINK) {
        write_attribute(name, value, out)?;
    }
    out.write_all(b">\n  <graph")?;
    write_attribute("id", header.name.as_ref().map_or("graph", |name| name.as_str()), out)?;
    if let Some(role) = fields::take(&mut fields, ROLE, is_text) {
        write_attribute(ROLE, &role.as_text(), out)?;
    }
    let (default, un) =
        (if is_mixed { "default" } else { "" }, if header.undirected { "un" } else { "" });
    writeln!(out, " edgeids=\"{has_edge_ids}\" edgemode=\"{default}{un}directed\">")?;
    for field in &fields {
        out.write_all(b"    ")?;
        write_attr(field, out)?;
        out.write_all(b"\n")?;
    }
    for node in graph.nodes() {
        output.fields(node, &DIALECT, &mut fields);
        write_name("    <node id=", node, &names, &mut output.out)?;
        finish_item(output, "node", &mut fields)?;
    }
    for edge in graph.edges() {
        output.fields(edge, &DIALECT, &mut fields);
        let ([source, target], out) = (graph.ends(edge), &mut output.out);
        write_name("    <edge from=", source, &names, out)?;
        write_name(" to=", target, &names, out)?;
        if let Some(id) = fields::take(&mut fields, "id", |_| has_edge_ids) {
            write_attribute("id", &id.as_text(), out)?;
        }
        if graph.is_directed(edge) == header.undirected {
            fields::take(&mut fields, DIRECTED, |_| true);
            write!(out, " isdirected=\"{}\"", header.undirected)?;
        }
        finish_item(output, "edge", &mut fields)?;
    }
    output.out.write_all(b"  </graph>\n</gxl>\n")
}

fn is_text(value: &AttributeValue) -> bool {
    matches!(value, AttributeValue::Text(_))
}

fn finish_item(output: &mut Output, tag: &str, fields: &mut Vec<Field>) -> io::Result<()> {
    let (header, out) = (&output.graph.header, &mut output.out);
    if fields.is_empty() {
        return out.write_all(b"/>\n");
    }
    out.write_all(b">")?;
    let is_type =
        |it: &AttributeValue| header.labels_are_types && is_text(it) && !it.as_text().contains('#');
    if let Some(label) = fields::take(fields, DEFAULT_LABEL, is_type) {
        out.write_all(b"<type")?;
        write_attribute("xlink:href", &format!("#{}", label.as_text()), out)?;
        out.write_all(b"/>")?;
    }
    fields.iter().try_for_each(|field| write_attr(field, out))?;
    writeln!(out, "</{tag}>")
}

fn write_attr(Field { key, value }: &Field, out: &mut Sink) -> io::Result<()> {
    out.write_all(b"<attr")?;
    write_attribute("name", key, out)?;
    if let AttributeValue::Xml(markup) = &**value {
        return write!(out, ">{}</attr>", markup.as_str());
    }
    let tag = match Type::of(value) {
        Type::Text => "string",
        Type::Int => "int",
        Type::Float => "float",
        Type::Bool => "bool",
    };
    write!(out, "><{tag}>")?;
    write_escaped(&typed_text(value), out)?;
    write!(out, "</{tag}></attr>")
}
