//! Writing an edge list: `source target` on each line, and a label or a dictionary.

use std::io::{self, BufWriter, Write};

use super::cell::Notation;
use super::python_dict;
use super::read::{ALL_EDGES, UNDIRECTED, read_edge_list};
use super::write::INEXACT_LABELS;
use crate::format::fields::{Dialect, Field, label_value};
use crate::format::input::Input;
use crate::format::input::is_padding;
use crate::format::label_text;
use crate::format::loader::Loader;
use crate::format::options::Options;
use crate::format::output::{Names, Output, Sink};
use crate::format::value_text;
use crate::graph::{EdgeId, Label, Sort};
use crate::syntax::spelling::{Quoted, is_invisible};

/// More lines than reading looks at to tell what a list holds.
const FIRST_LINES: usize = 128;

pub fn write(output: &mut Output) -> io::Result<()> {
    let graph = output.graph;
    let has_dictionaries =
        output.options.writes_dictionaries.unwrap_or(graph.header.has_dictionaries);
    output.lose_nodes();
    output.lose_header();
    if !has_dictionaries {
        output.lose_attributes(Sort::Edge);
    }
    let notation = Notation::for_writing(&Options::default(), b' ');
    let names = output.stand_ins(|name| !name.is_empty() && notation.unguarded(name) == name);
    let mut lines = Lines { names, notation, has_dictionaries, fields: Vec::new() };
    let mut first = Vec::new();
    let mut trial = Output::new(graph, output.options, BufWriter::new(&mut first));
    let mut trial_lines = Lines { names: lines.names.clone(), fields: Vec::new(), ..lines };
    graph.edges().take(FIRST_LINES).try_for_each(|edge| trial_lines.write(&mut trial, edge))?;
    trial.out.flush()?;
    drop((trial, trial_lines));
    if graph.header.undirected {
        writeln!(output.out, "# {UNDIRECTED}")?;
    }
    if !reads_as_edges(&String::from_utf8_lossy(&first), graph.edge_count().min(FIRST_LINES)) {
        writeln!(output.out, "# {ALL_EDGES}")?;
    }
    graph.edges().try_for_each(|edge| lines.write(output, edge))
}

/// Whether no line would be taken for a header, and the lines for nothing but edges.
fn reads_as_edges(text: &str, count: usize) -> bool {
    let (options, mut warnings) = (Options::default(), Vec::new());
    let mut loader = Loader::new(Input { name: "", text }, &options, &mut warnings);
    let is_whole = read_edge_list(&mut loader).is_ok() && loader.graph().edge_count() == count;
    count == 0 || is_whole && warnings.is_empty()
}

struct Lines<'a> {
    names: Names<'a>,
    notation: Notation,
    has_dictionaries: bool,
    fields: Vec<Field<'a>>,
}

impl<'a> Lines<'a> {
    fn write(&mut self, output: &mut Output<'a>, edge: EdgeId) -> io::Result<()> {
        let graph = output.graph;
        let [source, target] = graph.ends(edge);
        self.names.write(source, &mut output.out, |name, out| write_field(name, false, out))?;
        output.out.write_all(b" ")?;
        self.names.write(target, &mut output.out, |name, out| write_field(name, false, out))?;
        if self.has_dictionaries {
            output.fields(edge, &Dialect::PLAIN, &mut self.fields);
            output.out.write_all(b" ")?;
            python_dict::write(&self.fields, &mut output.out)?;
        } else if let Some(value) = label_value(graph, edge.into()) {
            let (label, text) =
                (graph.edge_label(edge), value_text::text(&value, value_text::reads_untyped));
            if matches!(label, Label::Term(_)) {
                output.losses.add_named(INEXACT_LABELS, &text);
            }
            let is_misread = matches!(label, Label::Symbol(_))
                && self.notation.read(self.notation.unguarded(&text)) != (label.clone(), false);
            output.out.write_all(b" ")?;
            write_field(&text, is_misread, &mut output.out)?;
        }
        output.out.write_all(b"\n")
    }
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
