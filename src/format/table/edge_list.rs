//! Edge lists: `source target`, or `source target label`, on each line.

use std::io::{self, Write};

use super::cell::{Notation, unguarded};
use super::csv_read::{Table, warn_if_blank};
use super::layout::texts;
use super::rows::{Cell, is_padding, push_cell};
use super::{INEXACT_LABELS, UNDIRECTED, columns, python_dict};
use crate::diagnostic::Problem;
use crate::format::label_text;
use crate::format::loader::Loader;
use crate::format::output::{Output, Sink};
use crate::graph::{AttributeValue, Label};
use crate::syntax::spelling::{Quoted, is_invisible};

pub fn read(loader: &mut Loader) -> Result<(), Problem> {
    let (input, options) = (loader.input, loader.options);
    if input.text.starts_with("%%MatrixMarket") {
        let problem = input.error(&input.text[..14], "this is a Matrix Market file", "here");
        return Err(problem.with_help("delete this line and the line of sizes to get an edge list"));
    }
    let mut lines = input.text.split(['\n', '\r']).map(|line| line.trim_matches(is_padding));
    let mut row = Vec::new();
    let mut dictionary = None;
    for line in lines.by_ref() {
        dictionary = split(line, &mut row, loader)?;
        if !row.is_empty() {
            break;
        }
        // SNAP's files say so in the same words.
        let comment = line.trim_start_matches(['#', '%', ' ']).to_ascii_lowercase();
        loader.graph().header.undirected |= comment.starts_with(UNDIRECTED);
    }
    if row.is_empty() {
        warn_if_blank(loader);
        return Ok(());
    }
    let named =
        columns::named_ends(&texts(&row), options).filter(|_| options.header != Some(false));
    let has_header = options.header.unwrap_or(named.is_some());
    let ends = named.map_or_else(|| super::layout::chosen_ends(&row, has_header, loader), Ok)?;
    let notation = Notation { decimal_mark: options.decimal_mark, delimiter: b' ' };
    let mut table = Table::new(loader, has_header.then_some(&row[..]), ends, notation);
    let width = if has_header { row.len() } else { 3 };
    if !has_header {
        add_row(&mut table, &row, dictionary, width)?;
    }
    for line in lines {
        let dictionary = split(line, &mut row, table.loader)?;
        if !row.is_empty() {
            add_row(&mut table, &row, dictionary, width)?;
        }
    }
    table.finish();
    Ok(())
}

fn add_row<'a>(
    table: &mut Table<'_, 'a>,
    row: &[Cell<'a>],
    dictionary: Option<&str>,
    width: usize,
) -> Result<(), Problem> {
    let loader = &mut *table.loader;
    if let [only] = row
        && only.at.contains([',', ';'])
        && !only.at.starts_with('"')
    {
        let problem = loader.input.error(only.at, "this line has no target", "this is one name");
        return Err(
            problem.with_help("pass `--from csv` if commas or semicolons separate the names")
        );
    }
    if let Some(extra) = row.get(width) {
        let help = "if names have spaces in them, quote them or pass `--delimiter tab`";
        loader.warn("fields after the label are kept as attributes", extra.at, help);
    }
    let Some(source) = dictionary else { return table.row(row) };
    let entries = python_dict::read(source).ok_or_else(|| {
        let problem = loader.input.error(source, "these attributes cannot be read", "here");
        problem.with_help("they look like {'weight': 3}; a label that starts with `{` needs quotes")
    })?;
    let mut label = Label::None;
    for (key, value) in entries {
        match value {
            value if key != loader.options.edge_label => {
                table.entries.push((loader.key(&key), value))
            }
            AttributeValue::Text(text) => label = Label::Symbol(text),
            value => label = label_text::guess(&value.as_text()),
        }
    }
    table.labelled_row(row, label)
}

/// Puts a line's fields in `row`, and returns the dictionary that follows them, if one does.
fn split<'a>(
    line: &'a str,
    row: &mut Vec<Cell<'a>>,
    loader: &mut Loader,
) -> Result<Option<&'a str>, Problem> {
    let delimiter = loader.options.delimiter.map(char::from);
    let is_gap = |c: char| delimiter.map_or(c.is_whitespace(), |it| c == it);
    row.clear();
    let mut rest = if line.starts_with('%') { "" } else { line };
    let mut gaps = [false; 2];
    while !rest.is_empty() && !rest.starts_with('#') {
        if row.len() == 2 && rest.starts_with('{') {
            return Ok(Some(rest));
        }
        let cell = if rest.starts_with('"') {
            let (text, after) = label_text::string(rest).ok_or_else(|| {
                let problem = loader.input.error(rest, "this string cannot be read", "here");
                problem.with_help(r#"it ends on its line, and its escapes are \" \\ \n \t \u{…}"#)
            })?;
            Cell { text: text.into(), at: &rest[..rest.len() - after.len()] }
        } else {
            let at = rest[..rest.find(is_gap).unwrap_or(rest.len())].trim_end();
            Cell { text: at.into(), at }
        };
        let after = &rest[cell.at.len()..];
        rest = after.trim_start_matches(|c: char| c.is_whitespace() || is_gap(c));
        if !rest.is_empty() && !rest.starts_with('#') {
            gaps[usize::from(after[..after.len() - rest.len()].contains('\t'))] = true;
        }
        push_cell(row, cell, loader.input)?;
    }
    if gaps == [true; 2] && delimiter.is_none() {
        let help = "pass `--delimiter tab` if the spaces are part of the names";
        loader.warn("both tabs and spaces separate the fields of a line", line, help);
    }
    Ok(None)
}

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    output.lose_nodes();
    output.lose_all_attributes();
    let names = output.stand_ins(|name| !name.is_empty() && unguarded(name) == name);
    if graph.header.undirected {
        writeln!(output.out, "# {UNDIRECTED}")?;
    }
    if let Some(first) = graph.edges().next() {
        let [source, target] = graph.ends(first).map(|node| graph.name(node).text());
        let label = label_text::plain(graph.edge_label(first));
        if columns::named_ends(&[&source, &target, &label], &Default::default()).is_some() {
            // The first edge would be taken for a header.
            writeln!(output.out, "source target label")?;
        }
    }
    let notation = Notation { decimal_mark: None, delimiter: b' ' };
    for edge in graph.edges() {
        let [source, target] = graph.ends(edge);
        names.write(source, &mut output.out, |name, out| write_field(name, false, out))?;
        output.out.write_all(b" ")?;
        names.write(target, &mut output.out, |name, out| write_field(name, false, out))?;
        let label = graph.edge_label(edge);
        if !label.is_none() {
            if matches!(label, Label::Term(_)) {
                output.losses.add_named(INEXACT_LABELS, &label.to_string());
            }
            let text = label_text::plain(label);
            let is_misread = matches!(label, Label::Symbol(_))
                && notation.read(unguarded(&text)) != (label.clone(), false);
            output.out.write_all(b" ")?;
            write_field(&text, is_misread, &mut output.out)?;
        }
        output.out.write_all(b"\n")?;
    }
    Ok(())
}

/// Even in quotes no space or `#` is written as itself, so any tool finds the same fields.
fn write_field(text: &str, in_quotes: bool, out: &mut Sink) -> io::Result<()> {
    let is_banned = |c: char| is_padding(c) || is_invisible(c) || c == '#';
    if in_quotes || text.starts_with(['"', '%', '{']) || text.contains(is_banned) {
        out.write_all(label_text::escaped(&Quoted(text).to_string(), is_banned).as_bytes())
    } else {
        out.write_all(text.as_bytes())
    }
}
