//! Building a graph from nodes that are mentioned by name.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{EdgeId, Graph, Label, Name, NodeId};

const ABSENT: u32 = u32::MAX;

/// A graph under construction, in which every mention of a name is the same node.
#[derive(Debug, Default)]
pub struct GraphBuilder {
    /// Add edges and set labels here; add nodes only through [`GraphBuilder::node`].
    pub graph: Graph,
    /// Nodes by their number, for names of the forms `17` and `n17` that are dense enough.
    numbered: [Vec<u32>; 2],
    hashed: HashTable<(u32, NodeId)>,
    unlinked: Vec<EdgeId>,
}

impl GraphBuilder {
    /// The node with this name, which is added without a label if it is new.
    #[inline(always)]
    pub fn node(&mut self, name: Name) -> NodeId {
        match self.find_numbered(&name) {
            Some(node) => node,
            None => self.find_or_add(name),
        }
    }

    /// The node with this name, if it has been mentioned.
    #[inline]
    pub fn find(&self, name: &Name) -> Option<NodeId> {
        self.find_numbered(name).or_else(|| self.find_hashed(name))
    }

    #[inline(always)]
    fn find_numbered(&self, name: &Name) -> Option<NodeId> {
        let (table, number) = number_of(name)?;
        self.numbered[table].get(number).filter(|&&id| id != ABSENT).map(|&id| NodeId(id))
    }

    #[inline]
    fn find_hashed(&self, name: &Name) -> Option<NodeId> {
        if self.hashed.is_empty() {
            return None;
        }
        let hash = short_hash(name);
        let same =
            |&(other, node): &(u32, NodeId)| other == hash && self.graph.is_named(node, name);
        self.hashed.find(widen(hash), same).map(|&(_, node)| node)
    }

    /// Adds an edge, faster than the graph itself would. Its ends may not know of it until the end, so a
    /// reader adds all of its edges this way or none.
    #[inline(always)]
    pub fn edge(&mut self, ends: [NodeId; 2], label: Label) -> EdgeId {
        const BATCH: usize = 128;
        if self.unlinked.len() == BATCH {
            self.graph.link_all(&self.unlinked);
            self.unlinked.clear();
        }
        let edge = self.graph.add_unlinked_edge(ends, label);
        self.unlinked.push(edge);
        edge
    }

    pub fn finish(mut self) -> Graph {
        self.graph.link_all(&self.unlinked);
        self.graph
    }

    fn find_or_add(&mut self, name: Name) -> NodeId {
        if let Some(node) = self.find_hashed(&name) {
            return node;
        }
        let dense_below = 8 * self.graph.node_count() + (1 << 16);
        if let Some((table, number)) = number_of(&name).filter(|&(_, number)| number < dense_below)
        {
            let node = self.graph.add_node(name, Label::None);
            let table = &mut self.numbered[table];
            if number >= table.len() {
                table.resize((number + 1).max(table.len() * 3 / 2), ABSENT);
            }
            table[number] = node.0;
            return node;
        }
        let hash = short_hash(&name);
        let node = self.graph.add_node(name, Label::None);
        self.hashed.insert_unique(widen(hash), (hash, node), |&(hash, _)| widen(hash));
        node
    }
}

#[inline]
fn number_of(name: &Name) -> Option<(usize, usize)> {
    match *name {
        Name::Number(number) => Some((0, usize::try_from(number).ok()?)),
        Name::Fresh(number) => Some((1, usize::try_from(number).ok()?)),
        Name::Text(_) => None,
    }
}

/// Stored beside each id, so that the table grows without reading the names again.
fn short_hash(name: &Name) -> u32 {
    let hash = FxBuildHasher.hash_one(name);
    (hash ^ (hash >> 32)) as u32
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
