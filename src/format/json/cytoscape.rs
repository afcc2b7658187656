//! Cytoscape's JSON, in which an item's id, ends and attributes are under `data`.

use std::io::{self, Write};

use super::items::Items;
use super::shallow::{self, Members, member};
use super::values::{self, write_members, write_string};
use super::write::write_id;
use crate::diagnostic::Problem;
use crate::format::fields::{self, Dialect, Field};
use crate::format::output::{EDGE_KEY, Output, has_edge_keys, has_parallel_edges};
use crate::graph::{AttributeValue, Label, NodeId, Sort};

/// NetworkX names a node by this member, not by `id`.
const VALUE: &str = "value";
/// Says that the edges have a `key` only because NetworkX would fuse parallel ones without it.
const NUMBERED: &str = "psq_numbered_edges";

/// Reads the file's `top` members, and its lists of nodes and of edges, which may be the same one.
pub(super) fn read<'a>(
    items: &mut Items<'_, 'a>,
    top: &Members<'a>,
    [nodes, edges]: [&'a str; 2],
) -> Result<(), Problem> {
    let input = items.loader.input;
    for (key, value) in top {
        match &**key {
            "elements" | "nodes" | "edges" | NUMBERED => {}
            "data" if value.starts_with('{') => items.push_all(value)?,
            "data" if *value == "[]" => {}
            _ => items.graph_member(key, value)?,
        }
    }
    items.finish_header();
    let unwanted_key = if member(top, NUMBERED).is_some() { EDGE_KEY } else { "source" };
    let mut data = Vec::new();
    for (list, sort) in [(nodes, Sort::Node), (edges, Sort::Edge)] {
        shallow::for_each_object(input, list, |outer| {
            let at = outer.first().map_or(list, |(_, value)| value);
            let found = flatten(items, outer, &mut data, at)?;
            match sort {
                _ if std::ptr::eq(nodes, edges) && found != sort => Ok(()),
                Sort::Node => node(items, &data, at),
                Sort::Edge => edge(items, &data, unwanted_key, at),
            }
        })?;
    }
    Ok(())
}

/// Puts the members of an element's `data` in `data`, with those beside it, such as `position`.
fn flatten<'a>(
    items: &Items<'_, 'a>,
    outer: &Members<'a>,
    data: &mut Members<'a>,
    at: &str,
) -> Result<Sort, Problem> {
    let input = items.loader.input;
    let inner = member(outer, "data");
    let inner = inner.ok_or_else(|| input.error(at, "this element has no `data`", "here"))?;
    shallow::read_members(input, inner, data)?;
    let is_edge = match member(outer, "group") {
        Some(group) => group == "\"edges\"",
        None => member(data, "source").and(member(data, "target")).is_some(),
    };
    // Of two members with one key the later counts, and that is to be the one in `data`.
    data.splice(..0, outer.iter().filter(|(key, _)| key != "data" && key != "group").cloned());
    Ok(if is_edge { Sort::Edge } else { Sort::Node })
}

fn node<'a>(items: &mut Items<'_, 'a>, data: &Members<'a>, at: &str) -> Result<(), Problem> {
    let (id, value) = (member(data, "id"), member(data, VALUE));
    let repeats_id = id.map(|it| it.trim_matches('"')) == value.map(|it| it.trim_matches('"'));
    let node = items.declare(if repeats_id { value } else { id }, at)?;
    items.fill(node, data, if repeats_id { &["id", VALUE] } else { &["id"] }, at)
}

fn edge<'a>(
    items: &mut Items<'_, 'a>,
    data: &Members<'a>,
    unwanted_key: &str,
    at: &str,
) -> Result<(), Problem> {
    let ([source, target], ends) = items.ends(data, at)?;
    let edge = items.loader.edge(ends, Label::None, at)?;
    items.fill(edge, data, &[source, target, unwanted_key], at)
}

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    let is_multigraph = graph.header.multigraph == Some(true) || has_parallel_edges(graph);
    output.lose_resources();
    output.guard_keys();
    let is_numbered =
        has_parallel_edges(graph) && (!has_edge_keys(graph) || !output.clashing.is_empty());
    let on_edges: &[_] =
        if is_numbered { &["source", "target", EDGE_KEY] } else { &["source", "target"] };
    let dialect = Dialect { reserved: [&[], &["id", VALUE], on_edges], ..values::DIALECT };
    write!(output.out, "{{\"directed\": {}, ", !graph.header.undirected)?;
    write!(output.out, "\"multigraph\": {is_multigraph}, ")?;
    if is_numbered {
        write!(output.out, "\"{NUMBERED}\": true, ")?;
    }
    output.out.write_all(b"\"data\": {")?;
    let mut fields = output.graph_fields(&graph.header.attributes, &dialect);
    write_members(output, "", &fields)?;
    output.out.write_all(b"},\n \"elements\": {\"nodes\": [")?;
    for (index, node) in graph.nodes().enumerate() {
        output.out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        output.out.write_all(b"  {\"data\": {\"id\": ")?;
        write_string(&graph.name(node).text(), &mut output.out)?;
        write_name(output, ", \"value\": ", node)?;
        output.fields(node, &dialect, &mut fields);
        finish_element(output, &mut fields)?;
    }
    output.out.write_all(b"],\n \"edges\": [")?;
    for (index, edge) in graph.edges().enumerate() {
        let [source, target] = graph.ends(edge);
        output.out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        write_name(output, "  {\"data\": {\"source\": ", source)?;
        write_name(output, ", \"target\": ", target)?;
        output.fields(edge, &dialect, &mut fields);
        fields.extend(is_numbered.then(|| Field::new(EDGE_KEY, AttributeValue::Int(index as i64))));
        finish_element(output, &mut fields)?;
    }
    output.out.write_all(b"]}}\n")
}

fn write_name(output: &mut Output, before: &str, node: NodeId) -> io::Result<()> {
    output.out.write_all(before.as_bytes())?;
    write_id(output, node)
}

fn finish_element(output: &mut Output, fields: &mut Vec<Field>) -> io::Result<()> {
    let is_beside_data = |key: &str, value: &AttributeValue| match value {
        AttributeValue::Json(json) => json.as_str().starts_with('{') == (key == "position"),
        AttributeValue::Text(_) => key == "classes",
        _ => false,
    };
    let mut beside = Vec::new();
    for key in ["position", "classes"] {
        let value = fields::take(fields, key, |value| is_beside_data(key, value));
        beside.extend(value.map(|value| Field { key: key.into(), value }));
    }
    write_members(output, ", ", fields)?;
    output.out.write_all(b"}")?;
    write_members(output, ", ", &beside)?;
    output.out.write_all(b"}")
}
