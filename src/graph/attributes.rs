//! What other formats say about a graph beyond its labels. Rules never see it; it rides along.

use std::sync::Arc;

use indexmap::IndexMap;

/// The value of an attribute, with the type that its file gave it.
#[derive(Clone, Debug, PartialEq)]
pub enum AttributeValue {
    Text(String),
    Int(i64),
    Float(f64),
    Bool(bool),
}

/// The attributes of one item, in the order of its file.
pub type Attributes = IndexMap<Arc<str>, AttributeValue>;

/// An item's attributes, shared with its clones; `None` when it has none.
pub type SharedAttributes = Option<Arc<Attributes>>;

/// What a file says about the graph as a whole.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    /// Rules see each edge as it was written; the graph is written back undirected.
    pub undirected: bool,
    pub attributes: Attributes,
}

/// Attributes by id. It stays empty, and costs nothing, until an item has some.
#[derive(Clone, Debug, Default)]
pub(super) struct AttributeTable(Vec<SharedAttributes>);

impl AttributeTable {
    #[inline]
    pub(super) fn is_unused(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(super) fn get(&self, id: u32) -> Option<&Arc<Attributes>> {
        self.0.get(id as usize)?.as_ref()
    }

    #[inline]
    pub(super) fn set(&mut self, id: u32, attributes: SharedAttributes) {
        if let Some(slot) = self.0.get_mut(id as usize) {
            *slot = attributes;
        } else if attributes.is_some() {
            self.0.resize(id as usize, None);
            self.0.push(attributes);
        }
    }
}

/// The attributes of a merged item: those of all its members, the first member's winning.
pub fn merged<'a>(mut members: impl Iterator<Item = &'a Arc<Attributes>>) -> SharedAttributes {
    let mut all = members.next()?.clone();
    for (key, value) in members.flat_map(|member| member.iter()) {
        if !all.contains_key(key) {
            Arc::make_mut(&mut all).insert(key.clone(), value.clone());
        }
    }
    Some(all)
}
