//! The attributes in which psq says what a format cannot: a value's type, or a key that is taken.

use std::sync::Arc;

use indexmap::IndexMap;

use super::label_text::{self, LITERAL, TYPE_KEY};
use crate::graph::{AttributeValue, Attributes, Symbol};

/// Before a key that means something else in the format: `psq_attr_id` is the attribute `id`.
pub(super) const ESCAPE: &str = "psq_attr_";
/// Before the key of a value that would be misread: `psq_type_k` is [`LITERAL`] or [`BOOLEAN`].
pub(super) const TYPE_OF: &str = "psq_type_";
/// The type of a 1 or a 0 that is a truth value.
pub(super) const BOOLEAN: &str = "boolean";
/// A label as DOT spelled it, in other formats: with escapes, and as HTML.
pub(super) const DOT_LABEL: [&str; 2] = ["psq_dot_label", "psq_dot_html"];
/// Where an item keeps the spelling of its label. No file has it under this key.
pub(super) const SPELLING: &str = "psq_spelling";
/// The attribute of a node in a nested graph: the name of the node that holds that graph.
pub(super) const PARENT: &str = "psq_parent";
/// The attribute for the number that a matrix gives an edge.
pub(super) const WEIGHT: &str = "weight";
/// NetworkX's attribute for the side, 0 or 1, that a node of a bipartite graph is on.
pub(super) const SIDE: &str = "bipartite";

/// Whether reading acts on an attribute with this key.
pub(super) fn is_mark(key: &str) -> bool {
    key.starts_with("psq_")
        && (key.starts_with(ESCAPE) || key.starts_with(TYPE_OF) || DOT_LABEL.contains(&key))
}

/// Whether a user's attribute with this key has to be escaped in every format.
pub(super) fn is_ours(key: &str) -> bool {
    key == TYPE_KEY || is_mark(key)
}

/// The attributes that these stand for. A mark that makes no sense stays an attribute.
pub(super) fn resolved(attributes: &Attributes) -> Attributes {
    let mut all: IndexMap<&str, Option<AttributeValue>> =
        attributes.iter().map(|(key, value)| (&**key, Some(value.clone()))).collect();
    for (mark, kind) in attributes.iter() {
        if let Some(Some(value)) = mark.strip_prefix(TYPE_OF).and_then(|key| all.get_mut(key))
            && let Some(typed) = typed(value, &kind.as_text())
        {
            *value = typed;
            all[&**mark] = None;
        }
    }
    let entry = |((key, _), value): ((&Arc<str>, _), Option<AttributeValue>)| {
        let value = value?;
        Some(match DOT_LABEL.iter().position(|mark| *mark == &**key) {
            Some(which) => {
                let source = Symbol::new(&value.as_text());
                (SPELLING.into(), AttributeValue::DotLabel { source, is_html: which == 1 })
            }
            None => (key.strip_prefix(ESCAPE).map_or_else(|| key.clone(), Arc::from), value),
        })
    };
    attributes.iter().zip(all.into_values()).filter_map(entry).collect()
}

fn typed(value: &AttributeValue, kind: &str) -> Option<AttributeValue> {
    match (kind, value) {
        (LITERAL, _) => label_text::literal(&value.as_text()).ok().as_ref().map(AttributeValue::of),
        (BOOLEAN, AttributeValue::Int(number @ 0..=1)) => Some(AttributeValue::Bool(*number == 1)),
        _ => None,
    }
}
