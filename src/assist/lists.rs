//! Lists in sentences.

use indexmap::{IndexMap, IndexSet};

/// A longer list is cut short.
const MAX_LISTED: usize = 12;

/// `a`, `a and b`, `a, b and c`.
pub fn list(mut parts: Vec<String>) -> String {
    if parts.len() > MAX_LISTED {
        let rest = parts.drain(MAX_LISTED - 1..).count();
        parts.push(format!("{rest} more"));
    }
    match parts.split_last() {
        Some((last, before @ [_, ..])) => format!("{} and {last}", before.join(", ")),
        _ => parts.concat(),
    }
}

/// `deletes a and b`, `deletes the edge a -> b`: a clause for each list that is not empty.
pub fn clauses(verb: &str, nodes: Vec<String>, edges: Vec<String>) -> Vec<String> {
    let noun = if edges.len() == 1 { "the edge " } else { "the edges " };
    let lists = [("", nodes), (noun, edges)].into_iter().filter(|(_, parts)| !parts.is_empty());
    lists.map(|(noun, parts)| format!("{verb} {noun}{}", list(parts))).collect()
}

/// The indices of the empty groups.
pub fn empty(groups: &[Vec<usize>]) -> impl Iterator<Item = usize> {
    (0..groups.len()).filter(|&index| groups[index].is_empty())
}

/// The keys that are paired with more than one value, each with those values.
pub fn several(pairs: impl Iterator<Item = (usize, usize)>) -> IndexMap<usize, IndexSet<usize>> {
    let mut groups: IndexMap<usize, IndexSet<usize>> = IndexMap::new();
    for (key, value) in pairs {
        groups.entry(key).or_default().insert(value);
    }
    groups.retain(|_, values| values.len() > 1);
    groups
}
