//! Attributes, folded into labels so that nothing else here need know of them.
//!
//! An item's *mark* is its label, unless it has attributes that count. Then it is a term with an
//! empty head: the label, and each key with its value. A label that has that form itself is wrapped
//! too, so two items have the same mark exactly when they are alike.

use std::borrow::Cow;
use std::sync::Arc;

use crate::graph::{Graph, ItemAttributes, Label, Symbol};

/// Which attributes count when graphs are compared. Values are compared as rules see them.
#[derive(Clone, Debug, Default)]
pub enum Keys {
    #[default]
    None,
    All,
    /// Sorted and distinct, as [`Keys::only`] makes them.
    Only(Arc<[Symbol]>),
}

impl Keys {
    pub fn only(keys: impl IntoIterator<Item = Symbol>) -> Keys {
        let mut keys: Vec<Symbol> = keys.into_iter().collect();
        keys.sort_unstable();
        keys.dedup();
        if keys.is_empty() { Keys::None } else { Keys::Only(keys.into()) }
    }

    /// These keys, and some more.
    pub fn and(&self, more: impl IntoIterator<Item = Symbol>) -> Keys {
        match self {
            Keys::None => Keys::only(more),
            Keys::All => Keys::All,
            Keys::Only(keys) => Keys::only(keys.iter().cloned().chain(more)),
        }
    }

    /// Whether any attribute of this graph can count.
    pub(super) fn bear_on(&self, graph: &Graph) -> bool {
        !matches!(self, Keys::None) && graph.has_attributes()
    }

    /// Leaves in `parts` the label, and then each key that counts with its value.
    pub(super) fn gather(&self, label: &Label, attributes: ItemAttributes, parts: &mut Vec<Label>) {
        parts.clear();
        parts.push(label.clone());
        let mut add = |key: &Symbol, value: Label| {
            if !value.is_none() {
                parts.extend([Label::Symbol(key.clone()), value]);
            }
        };
        match self {
            Keys::None => {}
            Keys::Only(keys) => {
                keys.iter().for_each(|key| add(key, attributes.label(key.as_str())))
            }
            Keys::All => {
                let entries =
                    attributes.labels().map(|(key, value)| (Symbol::new(key), value.into_owned()));
                let mut entries: Vec<_> = entries.collect();
                entries.sort_unstable();
                entries.into_iter().for_each(|(key, value)| add(&key, value));
            }
        }
    }

    /// The graph with marks for labels, and the same ids.
    pub(super) fn fold<'a>(&self, graph: &'a Graph) -> Cow<'a, Graph> {
        let (mut folded, mut parts) = (Cow::Borrowed(graph), Vec::new());
        let has_attributes = self.bear_on(graph);
        let mut changed = |label: &Label, attributes| {
            if !has_attributes && !is_wrapped(label) {
                return None;
            }
            self.gather(label, attributes, &mut parts);
            Some(mark_of(&parts)).filter(is_wrapped)
        };
        for node in graph.nodes() {
            if let Some(mark) = changed(graph.node_label(node), graph.attributes(node)) {
                folded.to_mut().set_node_label(node, mark);
            }
        }
        for edge in graph.edges() {
            if let Some(mark) = changed(graph.edge_label(edge), graph.attributes(edge)) {
                folded.to_mut().set_edge_label(edge, mark);
            }
        }
        folded
    }
}

#[inline]
pub(super) fn is_wrapped(mark: &Label) -> bool {
    matches!(mark, Label::Term(term) if term.head().as_bytes().is_empty())
}

pub(super) fn mark_of(parts: &[Label]) -> Label {
    match parts {
        [label] if !is_wrapped(label) => label.clone(),
        _ => Label::term(Symbol::new(""), parts.to_vec()),
    }
}

#[inline]
pub(super) fn parts_of(mark: &Label) -> &[Label] {
    match mark {
        Label::Term(term) if is_wrapped(mark) => term.args(),
        label => std::slice::from_ref(label),
    }
}

/// The keys and values among the parts of a mark.
pub(super) fn attributes_of(mark: &Label) -> impl Iterator<Item = (&Symbol, &Label)> {
    parts_of(mark)[1..].chunks(2).filter_map(|pair| match pair {
        [Label::Symbol(key), value] => Some((key, value)),
        _ => None,
    })
}
