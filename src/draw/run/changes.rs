//! What differs between two scenes, as looks and in words.

use rustc_hash::FxHashMap;

use super::recording::Step;
use super::scene::Scene;
use crate::draw::figure::{Figure, Look, Role};
use crate::draw::span::node_looks;
use crate::draw::text::{self, counted};
use crate::graph::{EdgeId, Label, Matching, Name, NodeId};
use crate::rule::Span;

/// The figures of two scenes, with what goes marked in the first and what comes in the second.
pub fn compare([before, after]: [&Scene; 2], step: Option<(&Step, &Span)>) -> [Figure; 2] {
    let none = Matching::default();
    let (matching, comatch) =
        step.map_or((&none, &none), |(step, _)| (&step.matching, &step.comatch));
    let [lhs, _, rhs] = step.map(|(_, span)| node_looks(span)).unwrap_or_default();
    [
        marked(before, after, Role::Deleted, matching, &lhs),
        marked(after, before, Role::Added, comatch, &rhs),
    ]
}

/// Gives a role to the items that the other scene lacks. Nodes go by name, and edges by their ends
/// and label, so an edge that moves or is relabelled goes from one scene and comes in the other.
fn marked(scene: &Scene, other: &Scene, role: Role, image: &Matching, looks: &[Look]) -> Figure {
    let mut figure = scene.figure();
    let labels: FxHashMap<&Name, &Label> =
        other.nodes.values().map(|(n, label)| (n, label)).collect();
    let ruled: FxHashMap<&NodeId, &Look> = image.nodes.iter().zip(looks).collect();
    for (node, (id, (name, label))) in figure.nodes.iter_mut().zip(&scene.nodes) {
        if let Some(&look) = ruled.get(id) {
            node.look = Look { matched: true, ..look.clone() };
        }
        // A node that loses its name in a merge is not deleted: there the rule knows better.
        let may_change = role == Role::Added || !node.look.matched;
        match labels.get(name) {
            None if may_change => node.look.role = role,
            Some(&old) if role == Role::Added && old != label => node.look.role = Role::Relabelled,
            _ => {}
        }
    }

    let mut spare: FxHashMap<_, usize> = FxHashMap::default();
    for edge in other.edges.keys() {
        *spare.entry(edge_key(other, edge)).or_default() += 1;
    }
    let mut edges: Vec<_> = figure.edges.iter_mut().zip(scene.edges.keys()).collect();
    edges.iter_mut().for_each(|(edge, id)| edge.look.matched = image.edges.contains(id));
    // Of edges that are alike, it is the matched ones that come and go.
    edges.sort_by_key(|(edge, _)| edge.look.matched);
    for (edge, id) in edges {
        match spare.get_mut(&edge_key(scene, id)) {
            Some(count @ 1..) => *count -= 1,
            // The other scene may have this edge and lack the room to show it.
            _ if !other.is_exact => {}
            _ => edge.look.role = role,
        }
    }
    figure
}

fn edge_key<'a>(scene: &'a Scene, edge: &EdgeId) -> ([&'a Name; 2], &'a Label) {
    let (ends, label) = &scene.edges[edge];
    (ends.map(|end| &scene.nodes[&end].0), label)
}

/// `Deleted n, q. Merged m, p into m. 3 edges fewer.`
pub fn describe([before, after]: [&Scene; 2], step: &Step, span: &Span) -> String {
    let short = |text: String| text::shortened(&text, 1.0, 16.0);
    let name = |scene: &Scene, node: NodeId| {
        scene.nodes.get(&node).map_or("…".to_owned(), |(name, _)| short(text::of_name(name)))
    };
    let old = |node: usize| name(before, step.matching.nodes[node]);
    let new = |node: usize| name(after, step.comatch.nodes[node]);
    let (copies, members) = (span.node_copies(), span.node_members());
    let kept = |copy: &usize| span.kept_nodes[*copy].kept;

    let mut sentences = Vec::new();
    let deleted = (0..copies.len()).filter(|&node| copies[node].is_empty());
    sentences.extend(listed(deleted.map(old)).map(|names| format!("Deleted {names}.")));
    for (node, copies) in copies.iter().enumerate().filter(|(_, copies)| copies.len() > 1) {
        let images = listed(distinct(copies.iter().map(|copy| kept(copy).image)).map(new));
        sentences.extend(images.map(|images| format!("Cloned {} into {images}.", old(node))));
    }
    for (node, members) in members.iter().enumerate() {
        let originals = distinct(members.iter().map(|member| kept(member).original));
        if originals.len() > 1 {
            let originals = listed(originals.map(old));
            sentences.extend(originals.map(|all| format!("Merged {all} into {}.", new(node))));
        }
    }
    let added = (0..members.len()).filter(|&node| members[node].is_empty());
    sentences.extend(listed(added.map(new)).map(|names| format!("Added {names}.")));
    for (_, (name, label)) in &step.nodes {
        if let Some((_, was)) = before.nodes.values().find(|old| old.0 == *name && old.1 != *label)
        {
            let [was, label] = [was, label].map(|label| short(text::bounded(label)));
            sentences
                .push(format!("Relabelled {} from {was} to {label}.", short(text::of_name(name))));
        }
    }
    if sentences.len() > 8 {
        sentences.truncate(7);
        sentences.push("…".to_owned());
    }
    let (was, is) = (before.whole.edges, after.whole.edges);
    if was != is {
        let edges = counted(was.abs_diff(is) as u64, "edge");
        sentences.push(format!("{edges} {}.", if is > was { "more" } else { "fewer" }));
    }
    sentences.join(" ")
}

fn distinct(items: impl Iterator<Item = usize>) -> impl ExactSizeIterator<Item = usize> {
    items.collect::<indexmap::IndexSet<usize>>().into_iter()
}

/// `a, b, c`, or `None` for no names.
fn listed(mut names: impl Iterator<Item = String>) -> Option<String> {
    let first = names.by_ref().take(8).reduce(|all, name| format!("{all}, {name}"))?;
    match names.count() {
        0 => Some(first),
        more => Some(format!("{first} and {more} more")),
    }
}
