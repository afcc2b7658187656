//! A graph as a script. Reading one is the checker's job.

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use crate::graph::{EdgeId, Graph, ItemAttributes, Label, Name, NodeId, Sort, Symbol};

/// The text is made in pieces of so many ids, and so many pieces at a time on all cores.
const PIECE: u32 = 1 << 12;
const PIECES_AT_ONCE: usize = 8;

/// Writes `graph NAME { … }`: every node, then every edge, a line each.
pub fn write(graph: &Graph, name: &str, out: &mut dyn Write) -> io::Result<()> {
    if graph.node_count() == 0 {
        return writeln!(out, "graph {name} {{ }}");
    }
    writeln!(out, "graph {name} {{")?;
    let pieces = Sort::BOTH.into_iter().flat_map(|sort| {
        let bound = graph.bound(sort) as u32;
        (0..bound)
            .step_by(PIECE as usize)
            .map(move |start| (sort, start..bound.min(start.saturating_add(PIECE))))
    });
    let pieces: Vec<_> = pieces.collect();
    if pieces.len() <= PIECES_AT_ONCE || graph.size() < u64::from(PIECE) {
        pieces.iter().try_for_each(|piece| out.write_all(&text(graph, piece)))?;
    } else {
        let mut ready: Vec<Vec<u8>> = Vec::new();
        for wave in pieces.chunks(PIECES_AT_ONCE).chain([&[][..]]) {
            let made = std::mem::take(&mut ready);
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| ready = wave.par_iter().map(|piece| text(graph, piece)).collect());
                made.iter().try_for_each(|piece| out.write_all(piece))
            })?;
        }
    }
    writeln!(out, "}}")
}

fn text(graph: &Graph, (sort, ids): &(Sort, Range<u32>)) -> Vec<u8> {
    let ids = ids.clone().filter(|&id| graph.has(sort.item(id)));
    let mut out = Vec::with_capacity(32 * PIECE.min(graph.count(*sort) as u32) as usize);
    match sort {
        Sort::Node => ids.for_each(|id| push_node(graph, NodeId(id), &mut out)),
        Sort::Edge => {
            // Fetching the names together takes a fraction of the time that waiting for each would.
            let ends = |id: u32| graph.ends(EdgeId(id));
            let named: Vec<_> = ids
                .map(|id| (EdgeId(id), [graph.name(ends(id)[0]), graph.name(ends(id)[1])]))
                .collect();
            named.iter().for_each(|(edge, names)| push_edge(graph, *edge, names, &mut out))
        }
    }
    out
}

// The commonest cases go past `Display`, which would take most of the time.

fn push_node(graph: &Graph, node: NodeId, out: &mut Vec<u8>) {
    out.extend_from_slice(b"  ");
    push_name(&graph.name(node), out);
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

fn push_edge(graph: &Graph, edge: EdgeId, [source, target]: &[Name; 2], out: &mut Vec<u8>) {
    out.extend_from_slice(b"  ");
    push_name(source, out);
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
    if out.len() > start {
        out.push(b'-');
    }
    out.extend_from_slice(b"> ");
    push_name(target, out);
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
    if out.len() > start {
        out.push(b'}');
    }
}

#[inline]
fn push_label(label: &Label, out: &mut Vec<u8>) {
    match label {
        Label::Int(number) => {
            if *number < 0 {
                out.push(b'-');
            }
            push_number(number.unsigned_abs(), out)
        }
        Label::Symbol(symbol) => push_symbol(symbol, out),
        Label::None | Label::Decimal(_) | Label::Term(_) => push_displayed(label, out),
    }
}

#[inline(always)]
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

/// Up to eight digits are worked out side by side in one word, and copied with no call.
#[inline(always)]
fn push_number(number: u64, out: &mut Vec<u8>) {
    if number >= 100_000_000 {
        return out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | (pairs - 10 * tens) << 8;
    let zeros = (digits.trailing_zeros() / 8).min(7);
    out.extend_from_slice(&((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes());
    out.truncate(out.len() - zeros as usize);
}

/// A short word is copied with no call.
#[inline]
fn push_symbol(symbol: &Symbol, out: &mut Vec<u8>) {
    let bytes = symbol.as_bytes();
    match symbol.packed() {
        Some((word, _)) if bytes.len() <= 8 && is_word(bytes) => {
            out.extend_from_slice(&word.to_le_bytes());
            out.truncate(out.len() - (8 - bytes.len()));
        }
        _ => push_text(bytes, || symbol, out),
    }
}

fn push_text<S: std::fmt::Display>(bytes: &[u8], symbol: impl FnOnce() -> S, out: &mut Vec<u8>) {
    if is_word(bytes) { out.extend_from_slice(bytes) } else { push_displayed(symbol(), out) }
}

#[inline(always)]
fn is_word(bytes: &[u8]) -> bool {
    static IS_PLAIN: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < table.len() {
            table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
            byte += 1;
        }
        table
    };
    bytes.first().is_some_and(u8::is_ascii_alphabetic)
        && bytes.iter().all(|&byte| IS_PLAIN[usize::from(byte)])
}

fn push_displayed(value: impl std::fmt::Display, out: &mut Vec<u8>) {
    write!(out, "{value}").expect("a vector takes any text");
}

#[cfg(test)]
#[test]
fn numbers_are_written_as_display_does() {
    let round = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
    for number in (0..10_000).flat_map(|four| [four, four * 10_001]).chain(round) {
        let mut out = Vec::new();
        push_number(number, &mut out);
        assert_eq!(out, number.to_string().as_bytes());
    }
}
