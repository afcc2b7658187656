//! The state of a search, and what it leaves for the next.

use super::index::Indexes;
use super::query::Query;
use super::seeds::{Seed, Seeds};
use crate::graph::{EdgeId, Matching, NodeId};

/// Whose memory it is.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    /// Of a single search, with no live seeds.
    #[default]
    Once,
    /// Of a rooted matcher, whose live seeds are exact and stay.
    Rooted,
    /// Of a tracker, which drops dead seeds and wants to hear what blocked a match.
    Tracking,
}

/// What searches for one rule in one graph keep from one to the next.
#[derive(Default)]
pub struct Memory {
    pub mode: Mode,
    pub indexes: Indexes,
    /// For each [`Query::parts`], seeds such that every match of the part holds one.
    pub live: Vec<Seeds>,
    /// The item in each role.
    pub bound: Vec<u32>,
    /// For matches that an `unless` forbade: an item of the witness, and a seed of the match.
    pub blocked: Vec<(Seed, Seed)>,
    /// How many candidates have been tried.
    pub tries: u64,
    /// How many candidates there have been where a ladder, had one been built, might have had fewer.
    pub unranked: u64,
}

impl Memory {
    pub fn new(query: &Query, mode: Mode) -> Memory {
        Memory { mode, bound: vec![0; query.roles.len()], ..Memory::default() }
    }

    pub fn write_matching(&self, query: &Query, matching: &mut Matching) {
        let (nodes, edges) = self.bound[..query.lhs.roles.len()].split_at(query.node_count);
        matching.nodes.clear();
        matching.nodes.extend(nodes.iter().map(|&id| NodeId(id)));
        matching.edges.clear();
        matching.edges.extend(edges.iter().map(|&id| EdgeId(id)));
    }
}
