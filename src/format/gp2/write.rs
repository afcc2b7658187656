//! Writing a host graph that GP 2 accepts.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::words::{LIST, MARKS, POSITION, ROOT};
use crate::format::label_text;
use crate::format::output::{Output, Owner};
use crate::graph::{AttributeValue, Attributes, Label, Name, Sort};

const LONGEST_STRING: usize = 63;
const LONGEST_LIST: usize = 64;

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    output.lose_direction();
    output.lose_resources();
    let ids = node_ids(output);
    match position(output, Owner::Graph, &graph.header.attributes) {
        Some(canvas) => writeln!(output.out, "[{canvas} |")?,
        None => writeln!(output.out, "[")?,
    }
    for node in graph.nodes() {
        let attributes = graph.attributes(node).shared();
        let is_root = graph.attributes(node).label(ROOT) == Label::symbol("true");
        write!(output.out, "  ({}{}, ", ids[node.index()], if is_root { "(R)" } else { "" })?;
        write_label(output, graph.node_label(node))?;
        let position = attributes.and_then(|it| position(output, Owner::Node, &it));
        writeln!(output.out, "{})", position.unwrap_or_default())?;
    }
    writeln!(output.out, "|")?;
    for (id, edge) in graph.edges().enumerate() {
        let [source, target] = graph.ends(edge).map(|node| ids[node.index()]);
        write!(output.out, "  ({id}, {source}, {target}, ")?;
        write_label(output, graph.edge_label(edge))?;
        output.out.write_all(b")\n")?;
    }
    output.lose_attributes(Sort::Edge);
    writeln!(output.out, "]")
}

/// A node that is named by a number keeps it, and the others take the lowest that are free.
fn node_ids(output: &mut Output) -> Vec<u64> {
    let graph = output.graph;
    let own = |node| match graph.name(node) {
        Name::Number(number) if i32::try_from(number).is_ok() => Some(number),
        _ => None,
    };
    let mut taken = FxHashSet::default();
    if graph.nodes().any(|node| own(node).is_none()) {
        output.losses.add("node names other than numbers, so those nodes are numbered");
        taken.extend(graph.nodes().filter_map(own));
    }
    let mut free = (0..).filter(|number| !taken.contains(number));
    let mut ids = vec![0; graph.node_bound()];
    for node in graph.nodes() {
        ids[node.index()] = own(node).or_else(|| free.next()).unwrap_or_default();
    }
    ids
}

/// ` <x, y>`, if the attributes have both. All others but a node's `root` are noted as lost.
fn position(output: &mut Output, owner: Owner, attributes: &Attributes) -> Option<String> {
    let coordinates = POSITION.map(|key| match attributes.get(key)?.label() {
        Label::Int(number) => Some(number.to_string()),
        Label::Decimal(number) => Some(label_text::positional(number.value())),
        _ => None,
    });
    let position = match coordinates {
        [Some(x), Some(y)] => Some(format!(" <{x}, {y}>")),
        _ => None,
    };
    for (key, value) in attributes.iter() {
        let is_root =
            owner == Owner::Node && &**key == ROOT && matches!(value, AttributeValue::Bool(_));
        let is_written = is_root || (position.is_some() && POSITION.contains(&&**key));
        if !is_written {
            output.lose(owner, key, value);
        }
    }
    position
}

fn write_label(output: &mut Output, label: &Label) -> io::Result<()> {
    let (list, mark) = match label {
        Label::Term(term) if term.args().len() == 1 && MARKS.contains(&term.head().as_str()) => {
            (&term.args()[0], Some(term.head()))
        }
        label => (label, None),
    };
    match list {
        Label::None => output.out.write_all(b"empty")?,
        Label::Term(term) if term.head().as_str() == LIST && term.args().len() > LONGEST_LIST => {
            output.losses.add("lists of more than 64 items");
            write_atom(output, list)?;
        }
        Label::Term(term) if term.head().as_str() == LIST && term.args().len() > 1 => {
            for (index, atom) in term.args().iter().enumerate() {
                output.out.write_all(if index == 0 { b"" } else { b":" })?;
                write_atom(output, atom)?;
            }
        }
        atom => write_atom(output, atom)?,
    }
    mark.map_or(Ok(()), |mark| write!(output.out, " # {mark}"))
}

fn write_atom(output: &mut Output, atom: &Label) -> io::Result<()> {
    match atom {
        Label::Int(number) if i32::try_from(*number).is_ok() => {
            return write!(output.out, "{number}");
        }
        Label::Symbol(_) => {}
        _ => output.losses.add_named("these labels, which become strings", &atom.to_string()),
    }
    let text = label_text::plain(atom);
    let allowed = |c| match c {
        '"' => '\'',
        ' '..='~' => c,
        _ => '?',
    };
    let string: String = text.chars().take(LONGEST_STRING).map(allowed).collect();
    if string != text {
        let what = "quotes, text beyond ASCII or over 63 characters, so these strings change";
        output.losses.add_named(what, &text);
    }
    write!(output.out, "\"{string}\"")
}
