//! A graph as a script. Reading one is the checker's job.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::thread;

use crate::graph::{EdgeId, Graph, ItemAttributes, Label, Name, NodeId, Symbol};

/// The text is made in pieces of about this many bytes.
const PIECE: usize = 1 << 17;

/// From this size on, a second thread makes the text while the first writes it.
const LARGE: u64 = 1 << 15;

/// Writes `graph NAME { … }`: every node, then every edge, a line each.
pub fn write(graph: &Graph, name: &str, out: &mut dyn Write) -> io::Result<()> {
    if graph.node_count() == 0 {
        return writeln!(out, "graph {name} {{ }}");
    }
    writeln!(out, "graph {name} {{")?;
    thread::scope(|scope| {
        let (sender, receiver) = sync_channel(4);
        let make = move || pieces(graph).try_for_each(|piece| sender.send(piece));
        let has_helper =
            graph.size() >= LARGE && thread::Builder::new().spawn_scoped(scope, make).is_ok();
        let put = |piece: Vec<u8>| out.write_all(&piece);
        if has_helper {
            receiver.into_iter().try_for_each(put)
        } else {
            pieces(graph).try_for_each(put)
        }
    })?;
    writeln!(out, "}}")
}

fn pieces(graph: &Graph) -> impl Iterator<Item = Vec<u8>> {
    let (mut nodes, mut edges) = (graph.nodes(), graph.edges());
    std::iter::from_fn(move || {
        let mut piece = Vec::with_capacity(PIECE.min(16 * graph.size() as usize) + 128);
        while piece.len() < PIECE
            && let Some(node) = nodes.next()
        {
            push_node(graph, node, &mut piece);
        }
        while piece.len() < PIECE
            && let Some(edge) = edges.next()
        {
            push_edge(graph, edge, &mut piece);
        }
        Some(piece).filter(|piece| !piece.is_empty())
    })
}

// The commonest cases go past `Display`, which would take most of the time.

fn push_node(graph: &Graph, node: NodeId, out: &mut Vec<u8>) {
    out.extend_from_slice(b"  ");
    push_name(graph.name(node), out);
    let label = graph.node_label(node);
    if !label.is_none() {
        out.extend_from_slice(b": ");
        push_label(label, out);
    }
    if graph.has_attributes() {
        push_attributes(graph.attributes(node), b" {", out);
    }
    out.push(b'\n');
}

fn push_edge(graph: &Graph, edge: EdgeId, out: &mut Vec<u8>) {
    let [source, target] = graph.ends(edge);
    out.extend_from_slice(b"  ");
    push_name(graph.name(source), out);
    out.extend_from_slice(b" -");
    let start = out.len();
    let label = graph.edge_label(edge);
    if !label.is_none() {
        push_label(label, out);
    }
    if out.get(start) == Some(&b'-') {
        out.insert(start, b'(');
        out.push(b')');
    }
    if graph.has_attributes() {
        push_attributes(graph.attributes(edge), b"{", out);
    }
    out.extend_from_slice(if out.len() == start { b"> " } else { b"-> " });
    push_name(graph.name(target), out);
    out.push(b'\n');
}

fn push_attributes(attributes: ItemAttributes, opening: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    attributes.labels().for_each(|(key, value)| {
        out.extend_from_slice(if out.len() == start { opening } else { b", " });
        push_text(key.as_bytes(), || Symbol::new(key), out);
        out.extend_from_slice(b": ");
        push_label(&value, out);
    });
    out.extend((out.len() > start).then_some(b'}'));
}

#[inline]
fn push_label(label: &Label, out: &mut Vec<u8>) {
    match label {
        Label::Int(number) => push_number(*number, out),
        Label::Symbol(symbol) => push_symbol(symbol, out),
        Label::None | Label::Decimal(_) | Label::Term(_) => push_displayed(label, out),
    }
}

#[inline]
fn push_name(name: &Name, out: &mut Vec<u8>) {
    match name {
        Name::Number(number) => push_number(*number, out),
        Name::Fresh(number) => {
            out.push(b'n');
            push_number(*number, out);
        }
        Name::Text(text) => push_symbol(text, out),
    }
}

#[inline]
fn push_number(number: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

fn push_symbol(symbol: &Symbol, out: &mut Vec<u8>) {
    push_text(symbol.as_bytes(), || symbol, out);
}

#[inline]
fn push_text<S: std::fmt::Display>(bytes: &[u8], symbol: impl FnOnce() -> S, out: &mut Vec<u8>) {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    if bytes.first().is_some_and(u8::is_ascii_alphabetic) && bytes.iter().all(is_plain) {
        out.extend_from_slice(bytes);
    } else {
        push_displayed(symbol(), out);
    }
}

fn push_displayed(value: impl std::fmt::Display, out: &mut Vec<u8>) {
    write!(out, "{value}").expect("a vector takes any text");
}
