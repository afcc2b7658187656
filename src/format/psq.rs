//! A graph as a script. Reading one is the checker's job.

use std::io::{self, Write};

use crate::graph::{EdgeId, Graph, Label, Name, NodeId};
use crate::syntax::spelling::Arrow;

/// Writes `graph NAME { … }`: every node, then every edge, a line each.
pub fn write(graph: &Graph, name: &str, out: &mut dyn Write) -> io::Result<()> {
    if graph.node_count() == 0 {
        return writeln!(out, "graph {name} {{ }}");
    }
    writeln!(out, "graph {name} {{")?;
    let mut line = Vec::new();
    for node in graph.nodes() {
        write_node(graph, node, &mut line)?;
        out.write_all(&std::mem::take(&mut line))?;
    }
    for edge in graph.edges() {
        write_edge(graph, edge, &mut line)?;
        out.write_all(&std::mem::take(&mut line))?;
    }
    writeln!(out, "}}")
}

fn write_node(graph: &Graph, node: NodeId, out: &mut Vec<u8>) -> io::Result<()> {
    out.extend_from_slice(b"  ");
    write_name(graph.name(node), out)?;
    match graph.node_label(node) {
        Label::None => out.write_all(b"\n"),
        label => writeln!(out, ": {label}"),
    }
}

fn write_edge(graph: &Graph, edge: EdgeId, out: &mut Vec<u8>) -> io::Result<()> {
    let [source, target] = graph.ends(edge);
    out.extend_from_slice(b"  ");
    write_name(graph.name(source), out)?;
    match graph.edge_label(edge) {
        Label::None => out.extend_from_slice(b" -> "),
        label => write!(out, " {} ", Arrow(label))?,
    }
    write_name(graph.name(target), out)?;
    out.write_all(b"\n")
}

fn write_name(name: &Name, out: &mut Vec<u8>) -> io::Result<()> {
    write!(out, "{name}")
}
