//! The nesting of graphs, as the attributes of their nodes give it.

use rustc_hash::FxHashMap;

use crate::format::marks::PARENT;
use crate::graph::{Graph, Name, NodeId};
use crate::limits::MAX_NESTING;

/// The nodes that are written inside other nodes.
#[derive(Default)]
pub(super) struct Tree {
    pub children: FxHashMap<NodeId, Vec<NodeId>>,
    pub depths: FxHashMap<NodeId, usize>,
}

impl Tree {
    /// Only a parent that comes earlier counts, so no merge can have made a cycle.
    pub fn of(graph: &Graph) -> Tree {
        let mut tree = Tree::default();
        let parent_name = |node| graph.attributes(node).get(PARENT);
        if graph.nodes().all(|node| parent_name(node).is_none()) {
            return tree;
        }
        let mut earlier: FxHashMap<Name, NodeId> = FxHashMap::default();
        for node in graph.nodes() {
            let parent =
                parent_name(node).and_then(|it| earlier.get(&Name::new(&it.as_text())).copied());
            let depth = parent.and_then(|parent| tree.depths.get(&parent)).map_or(1, |it| it + 1);
            if let Some(parent) = parent.filter(|_| depth <= MAX_NESTING) {
                tree.children.entry(parent).or_default().push(node);
                tree.depths.insert(node, depth);
            }
            earlier.insert(graph.name(node), node);
        }
        tree
    }
}
