//! The attributes of one item, as its file gave them.

use std::sync::Arc;

use indexmap::IndexMap;

use super::value::AttributeValue;

/// The attributes of one item, in the order of its file.
///
/// A plain list, since a graph can have millions of these and each is short.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Attributes(Box<[(Arc<str>, AttributeValue)]>);

impl Attributes {
    pub fn get(&self, key: &str) -> Option<&AttributeValue> {
        self.iter().find(|(other, _)| &***other == key).map(|(_, value)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Arc<str>, &AttributeValue)> + Clone {
        self.0.iter().map(|(key, value)| (key, value))
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The key must be new.
    pub(super) fn push(&mut self, key: Arc<str>, value: AttributeValue) {
        let mut entries = std::mem::take(&mut self.0).into_vec();
        entries.reserve_exact(1);
        entries.push((key, value));
        self.0 = entries.into();
    }
}

/// A repeated key keeps its first place and takes its last value.
impl FromIterator<(Arc<str>, AttributeValue)> for Attributes {
    fn from_iter<I: IntoIterator<Item = (Arc<str>, AttributeValue)>>(entries: I) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        let is_new = |at: usize| entries[..at].iter().all(|(key, _)| *key != entries[at].0);
        if entries.len() <= 16 && (0..entries.len()).all(is_new) {
            return Attributes(entries.into());
        }
        Attributes(entries.into_iter().collect::<IndexMap<_, _>>().into_iter().collect())
    }
}

/// An item's attributes, shared with its clones; `None` when it has none.
pub type SharedAttributes = Option<Arc<Attributes>>;

/// The attributes of a merged item: those of all its members, the first member's winning.
pub fn merged<'a>(mut members: impl Iterator<Item = &'a Arc<Attributes>>) -> SharedAttributes {
    let first = members.next()?;
    let mut others = members.filter(|member| !Arc::ptr_eq(member, first)).peekable();
    if others.peek().is_none() {
        return Some(first.clone());
    }
    let mut all: IndexMap<_, _> = first.iter().collect();
    for (key, value) in others.flat_map(|member| member.iter()) {
        all.entry(key).or_insert(value);
    }
    if all.len() == first.0.len() {
        return Some(first.clone());
    }
    let entries = all.into_iter().map(|(key, value)| (key.clone(), value.clone()));
    Some(Arc::new(Attributes(entries.collect())))
}
