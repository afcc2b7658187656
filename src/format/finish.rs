//! What is done to a graph once its whole file is read.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::input::listed;
use super::kind::Format;
use super::label_text;
use super::loader::Loader;
use super::marks::{self, SPELLING};
use super::options::DEFAULT_LABEL;
use crate::diagnostic::{Code, Problem, closest};
use crate::graph::{AttributeValue, Graph, Item, Label, Sort, Spelled};

impl Loader<'_> {
    pub fn finish(mut self, format: Format) -> Graph {
        if self.has_marks() {
            resolve_marks(self.graph());
        }
        if self.has_spelled_labels() && format.has_untyped_labels() {
            Sort::BOTH.into_iter().for_each(|sort| self.keep_labels_apart(sort));
        }
        let (file, options) = (self.input.name, self.options);
        let mut graph = self.builder.finish();
        let is_unlabelled =
            Sort::BOTH.map(|sort| items(&graph, sort).all(|it| graph.label(it).is_none()));
        if is_unlabelled[0] && options.node_label == "id" {
            label_by_name(&mut graph);
        } else if is_unlabelled[0] && format.has_node_attributes() {
            self.warnings.extend(missing_label(file, &graph, Sort::Node, &options.node_label));
        }
        if is_unlabelled[1] && !matches!(format, Format::Gp2 | Format::Nodes) {
            self.warnings.extend(missing_label(file, &graph, Sort::Edge, &options.edge_label));
        }
        graph
    }

    /// Where one number has two spellings, as the versions 1.1 and 1.10 do, they are codes.
    fn keep_labels_apart(&mut self, sort: Sort) {
        if self.options.decimal_mark.is_some() {
            return;
        }
        let graph = &self.builder.graph;
        let (mut spellings, mut shared) = (FxHashMap::default(), FxHashSet::default());
        for item in items(graph, sort).filter(|&it| matches!(graph.label(it), Label::Decimal(_))) {
            let text = spelling(graph, item).map(|it| it.text.clone());
            match spellings.entry(graph.label(item)) {
                Entry::Vacant(place) => drop(place.insert(text)),
                Entry::Occupied(first) if *first.get() != text => {
                    shared.insert(graph.label(item));
                }
                Entry::Occupied(_) => {}
            }
        }
        let codes: Vec<_> = items(graph, sort)
            .filter(|&item| shared.contains(graph.label(item)))
            .filter_map(|item| Some((item, spelling(graph, item)?.text.clone())))
            .collect();
        if let Some((_, code)) = codes.first() {
            let at = self.input.text.matches(code.as_str()).next().unwrap_or(self.input.point(0));
            let message = "labels that spell one number in two ways are kept apart, as text";
            self.warn(message, at, "pass `--decimal-mark .` if they are numbers");
        }
        for (item, code) in codes {
            self.graph().set_label(item, Label::Symbol(code));
        }
    }
}

fn items(graph: &Graph, sort: Sort) -> impl Iterator<Item = Item> {
    graph.ids(sort, 0).map(move |id| sort.item(id))
}

fn spelling(graph: &Graph, item: Item) -> Option<Arc<Spelled>> {
    match &*graph.attributes(item).get(SPELLING)? {
        AttributeValue::SpelledLabel(spelled) => Some(spelled.clone()),
        _ => None,
    }
}

fn resolve_marks(graph: &mut Graph) {
    graph.header.attributes = marks::resolved(&graph.header.attributes);
    for sort in Sort::BOTH {
        for item in items(graph, sort).collect::<Vec<_>>() {
            let attributes = graph.attributes(item).shared();
            if let Some(row) = attributes.filter(|row| row.iter().any(|it| marks::is_mark(it.0))) {
                graph.set_attributes(item, Some(Arc::new(marks::resolved(&row))));
            }
        }
    }
}

fn label_by_name(graph: &mut Graph) {
    for node in graph.nodes().collect::<Vec<_>>() {
        let name = graph.name(node).text();
        // The nodes 1.1 and 1.10 are two, and so are their labels.
        let label = Some(label_text::guess(&name)).filter(|it| label_text::plain(it) == name);
        graph.set_node_label(node, label.unwrap_or_else(|| Label::symbol(&name)));
    }
}

/// The warning for a `--node-label` or `--edge-label` that the file does not have.
fn missing_label(file: &str, graph: &Graph, sort: Sort, key: &str) -> Option<Problem> {
    if key == DEFAULT_LABEL {
        return None;
    }
    let item = ["node", "edge"][sort as usize];
    let attributes = items(graph, sort).flat_map(|item| graph.attributes(item).labels());
    let keys: IndexSet<&str> = attributes.map(|(key, _)| &**key).collect();
    let help = match closest(key, keys.iter().copied()) {
        Some(meant) => format!("did you mean `--{item}-label {meant}`?"),
        None if keys.is_empty() => format!("its {item}s have no attributes"),
        None => format!("`--{item}-label` can be one of {}", listed(keys)),
    };
    let message = format!("no {item} of `{file}` has the attribute `{key}`, so none has a label");
    Some(Problem::warning(Code::Format, message).with_help(help))
}
