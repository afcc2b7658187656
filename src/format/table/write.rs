//! Writing a CSV table of edges or of nodes.

use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cell::Notation;
use super::columns::{self, folded};
use super::edges::{DIRECTION_COLUMNS, says_directed};
use crate::format::fields::{self, Dialect, Field, label_value};
use crate::format::input::is_padding;
use crate::format::label_text;
use crate::format::output::{Output, Sink};
use crate::format::value_text::Type;
use crate::graph::{AttributeValue, DIRECTED, EdgeId, Item, NodeId, Sort};

pub(super) const INEXACT_LABELS: &str = "these labels exactly, so they will read back as others";

const DIALECT: Dialect = Dialect {
    reserved: [&[], &["id", ""], &["source", "target", "", DIRECTION_COLUMNS[1]]],
    ..Dialect::PLAIN
};

pub fn write(output: &mut Output, sort: Sort) -> io::Result<()> {
    let (graph, options) = (output.graph, output.options);
    if sort == Sort::Edge {
        output.lose_nodes();
    } else if graph.edge_count() > 0 && !options.writes_node_table {
        output.losses.add("edges");
    }
    if sort == Sort::Edge || !options.writes_node_table {
        output.lose_header();
    }
    let is_first_directed = graph.edges().next().is_none_or(|edge| graph.is_directed(edge));
    if sort == Sort::Edge && is_first_directed == graph.header.undirected {
        output.losses.add("whether the graph is directed, which is read from the first edge");
    }
    let names = output.stand_ins(|name| !name.is_empty() && survives(name));
    let notation = Notation::for_writing(options, options.delimiter.unwrap_or(b','));
    let (label_key, mut fields) = (output.label_key(sort.into()), Vec::new());
    let mut keys: IndexSet<String, FxBuildHasher> = IndexSet::default();
    for id in graph.ids(sort, 0) {
        attributes(output, sort.item(id), &mut fields);
        for field in &fields {
            if !keys.contains(&*field.key) {
                keys.insert(field.key.to_string());
            }
        }
    }
    for key in keys.iter().filter(|key| !survives(key)) {
        output.losses.add_named("every character of these attributes", key);
    }
    let direction = if sort == Sort::Edge { direction_column(output, &mut keys) } else { None };
    // Without its own column, one such as `Label` would be read back as the label.
    let has_labels = graph.ids(sort, 0).any(|id| !graph.label(sort.item(id)).is_none())
        || keys.iter().any(|key| [&*folded(label_key), "edgelabel"].contains(&&*folded(key)));
    output.out.write_all(if sort == Sort::Edge { b"source" } else { b"id" })?;
    let titles =
        (sort == Sort::Edge).then_some("target").into_iter().chain(has_labels.then_some(label_key));
    for title in titles.chain(keys.iter().map(String::as_str)) {
        output.out.write_all(&[notation.delimiter])?;
        write_cell(title, notation, &mut output.out)?;
    }
    output.out.write_all(b"\n")?;
    let mut values = vec![None; keys.len()];
    for id in graph.ids(sort, 0) {
        let (item, spell) =
            (sort.item(id), |name: &str, out: &mut Sink| write_cell(name, notation, out));
        if sort == Sort::Edge {
            names.write(graph.ends(EdgeId(id))[0], &mut output.out, spell)?;
            output.out.write_all(&[notation.delimiter])?;
        }
        let last = if sort == Sort::Edge { graph.ends(EdgeId(id))[1] } else { NodeId(id) };
        names.write(last, &mut output.out, spell)?;
        if has_labels {
            output.out.write_all(&[notation.delimiter])?;
            write_label(output, item, notation)?;
        }
        attributes(output, item, &mut fields);
        for Field { key, value } in fields.drain(..) {
            values[keys.get_index_of(&*key).expect("gathered from the same fields")] = Some(value);
        }
        for (column, value) in values.iter_mut().enumerate() {
            output.out.write_all(&[notation.delimiter])?;
            match value.take() {
                Some(value) => write_attribute(output, &keys[column], &value, notation)?,
                None if direction != Some(column) => {}
                None if graph.is_directed(EdgeId(id)) => output.out.write_all(b"directed")?,
                None => output.out.write_all(b"undirected")?,
            }
        }
        output.out.write_all(b"\n")?;
    }
    Ok(())
}

/// An item's attributes, but for the direction of an edge, which has a column of its own.
fn attributes<'a>(output: &mut Output<'a>, item: Item, fields: &mut Vec<Field<'a>>) {
    fields.clear();
    output.push_attributes(item, &DIALECT, fields);
    fields::take(fields, DIRECTED, |it| {
        item.sort == Sort::Edge && matches!(&*it.as_text(), "true" | "false")
    });
}

/// The column that says which edges are directed, if any is not or an attribute would say so.
fn direction_column(output: &Output, keys: &mut IndexSet<String, FxBuildHasher>) -> Option<usize> {
    let (graph, [gephis, ours]) = (output.graph, DIRECTION_COLUMNS);
    let titles: Vec<&str> = keys.iter().map(String::as_str).collect();
    let taken = columns::find(&titles, gephis);
    let says = |edge| Some(says_directed(&graph.attributes(edge).get(titles[taken?])?.as_text()));
    let is_plain = |edge| graph.is_directed(edge) && says(edge) != Some(Some(false));
    if graph.edges().all(is_plain) {
        return None;
    }
    let is_free = taken.is_none() && folded(&output.options.edge_label) != gephis;
    Some(keys.insert_full(if is_free { gephis } else { ours }.into()).0)
}

fn write_label(output: &mut Output, item: Item, notation: Notation) -> io::Result<()> {
    let Some(value) = label_value(output.graph, item) else { return Ok(()) };
    let label = output.graph.label(item);
    let mut text = value.as_text();
    if Type::of(&value).is_number() {
        if !matches!(value, AttributeValue::Spelled(_)) || notation.read(&text).0 != *label {
            text = notation.write(&label_text::plain(label)).into();
        }
    } else if notation.read(&text).0 != *label || !survives(&text) {
        output.losses.add_named(INEXACT_LABELS, &label.to_string());
    }
    write_cell(&text, notation, &mut output.out)
}

fn write_attribute(
    output: &mut Output,
    key: &str,
    value: &AttributeValue,
    notation: Notation,
) -> io::Result<()> {
    let text = value.as_text();
    let reads_back = || notation.read(&text).0 == value.label();
    let text = match value {
        AttributeValue::Float(_) => notation.write(&text).into(),
        AttributeValue::Spelled(spelled) if Type::of(value).is_number() && !reads_back() => {
            // One that no table can have, such as `+1`, or one from under another decimal mark.
            if notation.decimal_mark.is_some() || !text.contains(',') {
                notation.write(&spelled.value.to_string()).into()
            } else {
                output.losses.add_named(
                    "decimal commas, which read back only with `--decimal-mark ,` in",
                    key,
                );
                text
            }
        }
        AttributeValue::Text(_) if !survives(&text) => {
            output.losses.add_named("every character of these attributes", key);
            text
        }
        AttributeValue::Text(_) if !reads_back() => {
            output.losses.add_named("text that is empty or looks like a number, in", key);
            text
        }
        _ => text,
    };
    write_cell(&text, notation, &mut output.out)
}

/// Reading turns CRLF into a plain line end, and a zero byte would make the file look like UTF-16.
fn survives(text: &str) -> bool {
    !text.contains("\r\n") && !text.contains('\0')
}

/// Any character that a spreadsheet might split cells at is quoted, lest a formula follow it.
fn write_cell(text: &str, notation: Notation, out: &mut Sink) -> io::Result<()> {
    let guard = notation.guard(text);
    let is_special = |byte| byte == notation.delimiter || b",;\t|\"\r\n\0\x1a".contains(&byte);
    if text.bytes().any(is_special) || text.trim_matches(is_padding).len() < text.len() {
        write!(out, "\"{guard}{}\"", text.replace('"', "\"\"").replace('\0', "\u{fffd}"))
    } else {
        out.write_all(guard.as_bytes())?;
        out.write_all(text.as_bytes())
    }
}
