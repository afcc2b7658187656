//! The attributes that an item gets from others.

use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::output::Output;
use crate::graph::{AttributeValue, Graph, SharedAttributes};

/// All the attributes of some items, which come in the order of their ranks. Of two values for a key the
/// first wins, or between equal ranks the least; but one that rules see always beats one that they do not.
pub fn combine<R: PartialEq + Copy>(
    members: impl IntoIterator<Item = (R, SharedAttributes)>,
) -> SharedAttributes {
    let mut members =
        members.into_iter().filter_map(|(rank, attributes)| Some((rank, attributes?)));
    let first = members.next()?;
    let others: Vec<_> = members.filter(|other| !Arc::ptr_eq(&other.1, &first.1)).collect();
    if others.is_empty() {
        return Some(first.1);
    }
    let mut all = IndexMap::new();
    for (rank, attributes) in [&first].into_iter().chain(&others) {
        for (key, value) in attributes.iter() {
            match all.entry(key) {
                Entry::Vacant(entry) => drop(entry.insert((*rank, value))),
                Entry::Occupied(mut entry) => {
                    let (old, new) = (entry.get().1.label(), value.label());
                    if !new.is_none() && (old.is_none() || (entry.get().0 == *rank && new < old)) {
                        entry.insert((*rank, value));
                    }
                }
            }
        }
    }
    Some(Arc::new(all.into_iter().map(|(key, (_, value))| (key.clone(), value.clone())).collect()))
}

/// What `{..e}` copies onto an item, but for the keys that are written there.
pub fn spread(output: &Output, graph: &Graph, regs: &[u32]) -> SharedAttributes {
    let sources =
        output.spreads.iter().map(|&(sort, reg)| graph.attributes(sort.item(regs[reg])).shared());
    let all = combine(sources.enumerate())?;
    let is_written = |key: &str| output.writes.iter().any(|write| write.name.as_str() == key);
    let copied = all.iter().filter(|(key, value)| !is_of_the_file(value) && !is_written(key));
    match copied.clone().count() {
        0 => None,
        count if count == all.iter().count() => Some(all.clone()),
        _ => Some(Arc::new(copied.map(|(key, value)| (key.clone(), value.clone())).collect())),
    }
}

/// Whether it only says how the item itself stood in its file.
fn is_of_the_file(value: &AttributeValue) -> bool {
    matches!(
        value,
        AttributeValue::SpelledLabel(_)
            | AttributeValue::DotLabel { .. }
            | AttributeValue::Subgraphs(_)
    )
}
