//! Writing a CSV table of edges, in which no cell is a formula.

use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cell::{Notation, needs_guard};
use super::columns::folded;
use super::rows::is_padding;
use super::{TYPE_COLUMN, UNDIRECTED};
use crate::format::label_text;
use crate::format::output::{Output, Owner, Sink, entries};
use crate::graph::{AttributeValue, Label};

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    output.lose_nodes();
    output.lose_all_but_edge_attributes();
    let names = output.stand_ins(|name| !name.is_empty() && survives(name));
    let delimiter = output.options.delimiter.unwrap_or(b',');
    let notation = Notation { decimal_mark: output.options.decimal_mark, delimiter };
    let label_key = output.label_key(Owner::Edge);
    let mut keys: IndexSet<&str, FxBuildHasher> = IndexSet::default();
    for (key, value) in graph.edges().flat_map(|edge| entries(graph.edge_attributes(edge))) {
        if output.holds(
            Owner::Edge,
            key,
            value,
            ["source", "target", label_key, ""].contains(&&**key),
        ) {
            output.note_structure_as_text(key, value);
            keys.insert(key);
            if matches!(value, AttributeValue::Text(text) if !survives(text.as_str())) {
                output.losses.add_named("every character of these attributes", key);
            }
        }
    }
    let direction = graph.header.undirected.then(|| {
        let column = keys.iter().position(|key| folded(key) == TYPE_COLUMN);
        column.unwrap_or_else(|| keys.insert_full(TYPE_COLUMN).0)
    });
    // Without its own column, one such as `Label` would be read back as the label.
    let has_labels = graph.edges().any(|edge| !graph.edge_label(edge).is_none())
        || keys.iter().any(|key| [&*folded(label_key), "edgelabel"].contains(&&*folded(key)));
    output.out.write_all(b"source")?;
    for name in ["target"].iter().chain(has_labels.then_some(&label_key)).chain(&keys) {
        output.out.write_all(&[delimiter])?;
        write_text(name, delimiter, &mut output.out)?;
    }
    output.out.write_all(b"\n")?;
    let mut values = vec![None; keys.len()];
    for (index, edge) in graph.edges().enumerate() {
        let [source, target] = graph.ends(edge);
        names.write(source, &mut output.out, |name, out| write_text(name, delimiter, out))?;
        output.out.write_all(&[delimiter])?;
        names.write(target, &mut output.out, |name, out| write_text(name, delimiter, out))?;
        if has_labels {
            output.out.write_all(&[delimiter])?;
            write_label(output, graph.edge_label(edge), notation)?;
        }
        for (key, value) in entries(graph.edge_attributes(edge)) {
            keys.get_index_of(&**key).into_iter().for_each(|column| values[column] = Some(value));
        }
        for (column, value) in values.iter_mut().enumerate() {
            output.out.write_all(&[delimiter])?;
            match value.take() {
                None if direction == Some(column) => output.out.write_all(UNDIRECTED.as_bytes())?,
                None | Some(AttributeValue::Xml(_) | AttributeValue::Spelling { .. }) => {}
                Some(number @ AttributeValue::Float(_)) => {
                    write_number(&number.as_text(), notation, &mut output.out)?;
                }
                Some(value) => {
                    if index == 0 && direction == Some(column) {
                        output.lose_direction();
                    }
                    write_text(&value.as_text(), delimiter, &mut output.out)?;
                }
            }
        }
        output.out.write_all(b"\n")?;
    }
    Ok(())
}

fn write_label(output: &mut Output, label: &Label, notation: Notation) -> io::Result<()> {
    let text = label_text::plain(label);
    match label {
        Label::None => Ok(()),
        Label::Int(_) | Label::Decimal(_) => write_number(&text, notation, &mut output.out),
        Label::Symbol(_) | Label::Term(_) => {
            if notation.read(&text).0 != *label || !survives(&text) {
                output.losses.add_named(super::INEXACT_LABELS, &label.to_string());
            }
            write_text(&text, notation.delimiter, &mut output.out)
        }
    }
}

/// Reading turns CRLF into a plain line end, and a zero byte would make the file look like UTF-16.
fn survives(text: &str) -> bool {
    !text.contains("\r\n") && !text.contains('\0')
}

fn write_number(number: &str, notation: Notation, out: &mut Sink) -> io::Result<()> {
    let guard = if needs_guard(number) { "'" } else { "" };
    write_cell(guard, &notation.write(number), notation.delimiter, out)
}

fn write_text(text: &str, delimiter: u8, out: &mut Sink) -> io::Result<()> {
    write_cell(if needs_guard(text) { "'" } else { "" }, text, delimiter, out)
}

/// Any character that a spreadsheet might split cells at is quoted, lest a formula follow it.
fn write_cell(guard: &str, text: &str, delimiter: u8, out: &mut Sink) -> io::Result<()> {
    let is_special = |byte| byte == delimiter || b",;\t|\"\r\n\0\x1a".contains(&byte);
    if text.bytes().any(is_special) || text.trim_matches(is_padding).len() < text.len() {
        write!(out, "\"{guard}{}\"", text.replace('"', "\"\"").replace('\0', "\u{fffd}"))
    } else {
        out.write_all(guard.as_bytes())?;
        out.write_all(text.as_bytes())
    }
}
