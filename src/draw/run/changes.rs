//! What differs between two scenes, as looks and in words.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::recording::Step;
use super::scene::Scene;
use crate::draw::figure::{Figure, Look, Role};
use crate::draw::span::node_looks;
use crate::draw::text::{self, counted};
use crate::graph::{EdgeId, Label, Matching, Name, NodeId};
use crate::rule::Span;

/// A scene, and what the rule of a step says about it.
struct Side<'a> {
    scene: &'a Scene,
    /// The match or the comatch, and how its nodes look in the rule.
    nodes: FxHashMap<NodeId, Look>,
    /// For each edge of the match or comatch, whether the rule keeps it.
    edges: FxHashMap<EdgeId, bool>,
}

impl<'a> Side<'a> {
    fn new(scene: &'a Scene, image: &Matching, looks: Vec<Look>, in_kept: &[Vec<usize>]) -> Self {
        let is_kept = in_kept.iter().map(|edges| !edges.is_empty());
        Side {
            scene,
            nodes: image.nodes.iter().copied().zip(looks).collect(),
            edges: image.edges.iter().copied().zip(is_kept).collect(),
        }
    }

    /// Whether the rule itself deletes or adds an edge.
    fn is_replaced(&self, edge: &EdgeId) -> bool {
        self.edges.get(edge) == Some(&false)
    }
}

/// The figures of two scenes, with what goes marked in the first and what comes in the second.
pub fn compare(scenes: [&Scene; 2], step: Option<(&Step, &Span)>) -> [Figure; 2] {
    let [before, after] = match step {
        Some((step, span)) => {
            let [lhs, _, rhs] = node_looks(span);
            [
                Side::new(scenes[0], &step.matching, lhs, &span.edge_copies()),
                Side::new(scenes[1], &step.comatch, rhs, &span.edge_members()),
            ]
        }
        None => scenes.map(|scene| Side::new(scene, &Matching::default(), Vec::new(), &[])),
    };
    [marked(&before, &after, Role::Deleted), marked(&after, &before, Role::Added)]
}

/// Gives a role to the items that the other side lacks. Nodes go by name, and edges by their ends
/// and label, so an edge that moves or is relabelled goes from one side and comes in the other.
fn marked(side: &Side, other: &Side, role: Role) -> Figure {
    let mut figure = side.scene.figure();
    let labels: FxHashMap<&Name, &Label> =
        other.scene.nodes.values().map(|(name, label)| (name, label)).collect();
    for (node, (id, (name, label))) in figure.nodes.iter_mut().zip(&side.scene.nodes) {
        if let Some(look) = side.nodes.get(id) {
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
    for edge in other.scene.edges.keys().filter(|edge| !other.is_replaced(edge)) {
        *spare.entry(edge_key(other.scene, edge)).or_default() += 1;
    }
    for (edge, id) in figure.edges.iter_mut().zip(side.scene.edges.keys()) {
        edge.look.matched = side.edges.contains_key(id);
        match spare.get_mut(&edge_key(side.scene, id)) {
            _ if side.is_replaced(id) => edge.look.role = role,
            Some(count @ 1..) => *count -= 1,
            // The other scene may have this edge and lack the room to show it.
            _ if !other.scene.is_exact => {}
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
        let images = tally(copies.iter().map(|copy| kept(copy).image));
        let images = listed(images.into_iter().map(|(image, count)| match count {
            1 => new(image),
            _ => format!("{} ×{count}", new(image)),
        }));
        sentences.extend(images.map(|images| format!("Cloned {} into {images}.", old(node))));
    }
    for (node, members) in members.iter().enumerate() {
        let originals = tally(members.iter().map(|member| kept(member).original));
        if originals.len() > 1 {
            let originals = listed(originals.into_keys().map(old));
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

/// How often each item occurs, in the order of first occurrence.
fn tally(items: impl Iterator<Item = usize>) -> IndexMap<usize, usize> {
    let mut counts = IndexMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

/// `a, b, c`, or `None` for no names.
fn listed(mut names: impl Iterator<Item = String>) -> Option<String> {
    let first = names.by_ref().take(8).reduce(|all, name| format!("{all}, {name}"))?;
    match names.count() {
        0 => Some(first),
        more => Some(format!("{first} and {more} more")),
    }
}
