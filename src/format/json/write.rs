//! Writing node-link JSON, an item a line.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::values::{self, spells_typed_id, write_members, write_string};
use crate::format::fields::Dialect;
use crate::format::output::{Output, has_edge_keys, has_parallel_edges};
use crate::graph::{Bits, Graph, Name, NodeId};

const DIALECT: Dialect =
    Dialect { reserved: [&[], &["id"], &["source", "target"]], ..values::DIALECT };

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    let (directed, multigraph) = (!graph.header.undirected, is_multigraph(graph));
    output.lose_resources();
    output.guard_keys();
    write!(output.out, "{{\"directed\": {directed}, \"multigraph\": {multigraph}, \"graph\": {{")?;
    let mut fields = output.graph_fields(&graph.header.attributes, &DIALECT);
    write_members(output, "", &fields)?;
    output.out.write_all(b"},\n \"nodes\": [")?;
    for (index, node) in graph.nodes().enumerate() {
        output.out.write_all(if index == 0 { b"\n  {\"id\": " } else { b",\n  {\"id\": " })?;
        write_id(output, node)?;
        output.fields(node, &DIALECT, &mut fields);
        write_members(output, ", ", &fields)?;
        output.out.write_all(b"}")?;
    }
    output.out.write_all(b"],\n \"edges\": [")?;
    for (index, edge) in graph.edges().enumerate() {
        let [source, target] = graph.ends(edge);
        output.out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        output.out.write_all(b"  {\"source\": ")?;
        write_id(output, source)?;
        output.out.write_all(b", \"target\": ")?;
        write_id(output, target)?;
        output.fields(edge, &DIALECT, &mut fields);
        write_members(output, ", ", &fields)?;
        output.out.write_all(b"}")?;
    }
    output.out.write_all(b"]}\n")
}

/// In a multigraph, NetworkX takes the attribute `key` for an edge's id and drops it.
fn is_multigraph(graph: &Graph) -> bool {
    graph.header.multigraph.unwrap_or_else(|| !has_edge_keys(graph)) || has_parallel_edges(graph)
}

/// Whether a node's id is the number or the list that its name spells, rather than a string.
pub fn has_typed_id(graph: &Graph, node: NodeId) -> bool {
    let (header, name) = (&graph.header, graph.name(node));
    header.typed_ids
        && header.string_ids.as_ref().is_none_or(|it| !it.contains(&name))
        && can_be_typed(&name)
}

/// Makes the ids of just these nodes the numbers or the lists that their names spell.
pub fn type_ids(graph: &mut Graph, typed: &Bits) {
    if typed.iter().next().is_some() {
        let names =
            graph.nodes().filter(|node| !typed.contains(node.0)).map(|node| graph.name(node));
        let strings: FxHashSet<Name> = names.filter(can_be_typed).collect();
        graph.header.string_ids = (!strings.is_empty()).then(|| strings.into());
        graph.header.typed_ids = true;
    }
}

fn can_be_typed(name: &Name) -> bool {
    match name {
        Name::Number(_) => true,
        Name::Fresh(_) => false,
        Name::Text(text) => spells_typed_id(text.as_str()),
    }
}

/// Writes a node's name in the type that its file gave it.
pub(super) fn write_id(output: &mut Output, node: NodeId) -> io::Result<()> {
    let (typed, out) = (has_typed_id(output.graph, node), &mut output.out);
    match output.graph.name(node) {
        Name::Number(number) if typed => write!(out, "{number}"),
        Name::Text(text) if typed => out.write_all(text.as_bytes()),
        Name::Text(text) => write_string(text.as_str(), out),
        name => write!(out, "\"{name}\""),
    }
}
