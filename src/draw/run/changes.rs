//! What differs between two scenes, as looks.

use rustc_hash::FxHashMap;

use super::recording::{Content, Step};
use super::scene::{Scene, Style};
use crate::draw::figure::{Figure, Look, Role};
use crate::draw::span::node_looks;
use crate::draw::text;
use crate::engine;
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
/// The nodes have the colours of the rule if the step has a span, which a glued one has not.
pub fn compare(
    scenes: [&Scene; 2],
    style: &Style,
    step: Option<&Step>,
    span: Option<&Span>,
) -> [Figure; 2] {
    let none = engine::Step::default();
    let taken = step.map_or(&none, |step| &step.taken);
    let [node_images, edge_images] =
        taken.matching.images(&taken.node_origins, &taken.edge_origins);
    let plain = |kin: &[Vec<usize>], role: Role| {
        kin.iter().map(|kin| if kin.is_empty() { role } else { Role::Plain }.into()).collect()
    };
    let [lhs, _, rhs] = span.map(node_looks).unwrap_or_else(|| {
        [plain(&node_images, Role::Deleted), Vec::new(), plain(&taken.node_origins, Role::Added)]
    });
    let before = Side::new(scenes[0], &taken.matching, lhs, &edge_images);
    let after = Side::new(scenes[1], &taken.comatch, rhs, &taken.edge_origins);
    [marked(&before, &after, style, Role::Deleted), marked(&after, &before, style, Role::Added)]
}

/// Gives a role to the items that the other side lacks. Nodes go by name, and edges by their ends
/// and content, so an edge that moves or changes goes from one side and comes in the other.
fn marked(side: &Side, other: &Side, style: &Style, role: Role) -> Figure {
    let mut figure = side.scene.figure(style);
    let contents: FxHashMap<&Name, &Content> =
        other.scene.nodes.values().map(|(name, content)| (name, content)).collect();
    for (node, (id, (name, content))) in figure.nodes.iter_mut().zip(&side.scene.nodes) {
        if let Some(look) = side.nodes.get(id) {
            node.look = Look { matched: true, ..look.clone() };
        }
        // A node that loses its name in a merge is not deleted: there the rule knows better.
        let may_change = role == Role::Added || !node.look.matched;
        match contents.get(name) {
            None if may_change => node.look.role = role,
            Some(&old) if role == Role::Added && old != content => {
                node.look.role = Role::Relabelled
            }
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

fn edge_key<'a>(scene: &'a Scene, edge: &EdgeId) -> ([&'a Name; 2], &'a Label, Vec<String>) {
    let (ends, content) = &scene.edges[edge];
    (ends.map(|end| &scene.nodes[&end].0), &content.label, text::of_attributes(&content.attributes))
}
