//! Writing node-link JSON, an item a line.

use std::io::{self, Write};
use std::sync::Arc;

use super::{label, spells_typed_id};
use crate::format::output::{EDGE_KEY, Output, Owner, Sink, entries};
use crate::graph::{AttributeValue, Label, Name, NodeId};

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    let directed = !graph.header.undirected;
    output.lose_resources();
    write!(output.out, "{{\"directed\": {directed}, \"multigraph\": true, \"graph\": {{")?;
    write_attributes(output, Owner::Graph, graph.header.attributes.iter(), &[])?;
    output.out.write_all(b"},\n \"nodes\": [")?;
    let key = output.label_key(Owner::Node);
    for (index, node) in graph.nodes().enumerate() {
        output.out.write_all(if index == 0 { b"\n  {\"id\": " } else { b",\n  {\"id\": " })?;
        write_id(output, node)?;
        write_label(key, graph.node_label(node), &mut output.out)?;
        write_attributes(output, Owner::Node, entries(graph.node_attributes(node)), &["id", key])?;
        output.out.write_all(b"}")?;
    }
    output.out.write_all(b"],\n \"edges\": [")?;
    let key = output.label_key(Owner::Edge);
    let clashing = output.clashing_keys(EDGE_KEY);
    for (index, edge) in graph.edges().enumerate() {
        let [source, target] = graph.ends(edge);
        output.out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        output.out.write_all(b"  {\"source\": ")?;
        write_id(output, source)?;
        output.out.write_all(b", \"target\": ")?;
        write_id(output, target)?;
        write_label(key, graph.edge_label(edge), &mut output.out)?;
        let attributes = entries(graph.edge_attributes(edge))
            .filter(|(key, _)| &***key != EDGE_KEY || !clashing.contains(&edge));
        write_attributes(output, Owner::Edge, attributes, &["source", "target", key])?;
        output.out.write_all(b"}")?;
    }
    output.out.write_all(b"]}\n")
}

pub fn write_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

fn write_id(output: &mut Output, node: NodeId) -> io::Result<()> {
    let (typed, out) = (output.graph.header.typed_ids, &mut output.out);
    match output.graph.name(node) {
        Name::Number(number) if typed => write!(out, "{number}"),
        Name::Text(text) if typed && spells_typed_id(text.as_str()) => {
            out.write_all(text.as_bytes())
        }
        Name::Text(text) => write_string(text.as_str(), out),
        name => write!(out, "\"{name}\""),
    }
}

fn write_label(key: &str, label: &Label, out: &mut Sink) -> io::Result<()> {
    if label.is_none() {
        return Ok(());
    }
    out.write_all(b", ")?;
    write_string(key, out)?;
    out.write_all(b": ")?;
    label::write(label, out)
}

fn write_attributes<'a>(
    output: &mut Output,
    owner: Owner,
    attributes: impl Iterator<Item = (&'a Arc<str>, &'a AttributeValue)>,
    taken: &[&str],
) -> io::Result<()> {
    let mut separator = if owner == Owner::Graph { "" } else { ", " };
    for (key, value) in attributes {
        if !output.holds(owner, key, value, taken.contains(&&**key)) {
            continue;
        }
        let out = &mut output.out;
        out.write_all(std::mem::replace(&mut separator, ", ").as_bytes())?;
        write_string(key, out)?;
        out.write_all(b": ")?;
        match value {
            AttributeValue::Text(text) | AttributeValue::Html(text) => {
                write_string(text.as_str(), out)?;
            }
            AttributeValue::Float(number) if !number.is_finite() => {
                output.losses.add_named("infinities and NaN, which become `null` in", key);
                out.write_all(b"null")?;
            }
            value => out.write_all(value.as_text().as_bytes())?,
        }
    }
    Ok(())
}
