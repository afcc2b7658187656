//! Every way to lay a pattern's nodes, edges and paths on a host, by plain backtracking.

use std::ops::ControlFlow;

use super::error::{StepError, Stop, heed};
use super::pattern::{Bindings, edge_fits, node_fits};
use super::walk::{neighbours, reachable};
use crate::graph::{EdgeId, Graph, Matching, NodeId, Side};
use crate::limits::deeper;
use crate::rule::{Expr, Pattern};

/// Whether a search goes on.
pub type Flow = Result<ControlFlow<()>, StepError>;

/// Which items must lie on different host items.
#[derive(Clone, Copy)]
pub(super) enum Distinct<'a> {
    /// In a query.
    OwnEdges,
    /// All that `~` does not exempt, and its edges differ from these too.
    AllBut(&'a [EdgeId]),
}

#[derive(Clone, Copy)]
enum Link {
    Edge(usize),
    Path(usize),
}

#[derive(Clone, Copy)]
enum Task {
    /// Try every host node.
    Node(usize),
    /// Go from the end on this side, which is placed.
    Follow(Link, Side),
}

/// Visits each placement that begins with the outer nodes and in which all labels and attributes fit.
pub(super) fn placements(
    pattern: &Pattern,
    host: &Graph,
    outer: &[NodeId],
    bindings: &Bindings,
    distinct: Distinct,
    stop: Stop,
    visit: &mut dyn FnMut(&Matching, &Bindings) -> Flow,
) -> Flow {
    let (outer, mut bindings) = (&outer[..pattern.outer], bindings.clone());
    let mut demands = pattern.nodes.iter().zip(outer);
    if !demands.all(|(node, &id)| node_fits(node, host, id, &mut bindings)) {
        return Ok(ControlFlow::Continue(()));
    }
    let nodes = (0..pattern.nodes.len()).map(|node| outer.get(node).copied()).collect();
    let edges = vec![None; pattern.edges.len()];
    Search { pattern, host, distinct, stop, nodes, edges, bindings, visit }.run(&tasks(pattern))
}

/// An order in which nothing is tried blindly that an edge or a path could lead to.
fn tasks(pattern: &Pattern) -> Vec<Task> {
    let mut placed: Vec<bool> = (0..pattern.nodes.len()).map(|node| node < pattern.outer).collect();
    let edges = pattern.edges.iter().zip(0..).map(|(edge, at)| (Link::Edge(at), edge.ends));
    let paths = pattern.paths.iter().zip(0..).map(|(path, at)| (Link::Path(at), path.edge.ends));
    let (mut links, mut tasks) = (edges.chain(paths).collect::<Vec<_>>(), Vec::new());
    loop {
        let open_ends = |ends: [usize; 2]| ends.iter().filter(|&&end| !placed[end]).count();
        let at_hand = (0..links.len()).filter(|&at| open_ends(links[at].1) < 2);
        let cost = |&at: &usize| (matches!(links[at].0, Link::Path(_)), open_ends(links[at].1));
        if let Some(at) = at_hand.min_by_key(cost) {
            let (link, ends) = links.remove(at);
            tasks.push(Task::Follow(link, if placed[ends[0]] { Side::Out } else { Side::In }));
            ends.into_iter().for_each(|end| placed[end] = true);
            continue;
        }
        let is_vague = |&node: &usize| !matches!(pattern.nodes[node].label, Some(Expr::Const(_)));
        let Some(node) = (0..placed.len()).filter(|&node| !placed[node]).min_by_key(is_vague)
        else {
            return tasks;
        };
        tasks.push(Task::Node(node));
        placed[node] = true;
    }
}

struct Search<'a> {
    pattern: &'a Pattern,
    host: &'a Graph,
    distinct: Distinct<'a>,
    stop: Stop<'a>,
    nodes: Vec<Option<NodeId>>,
    edges: Vec<Option<EdgeId>>,
    bindings: Bindings,
    visit: &'a mut dyn FnMut(&Matching, &Bindings) -> Flow,
}

impl Search<'_> {
    fn run(&mut self, tasks: &[Task]) -> Flow {
        let (pattern, host) = (self.pattern, self.host);
        let Some((&task, rest)) = tasks.split_first() else {
            let nodes = self.nodes.iter().flatten().copied().collect();
            let edges = self.edges.iter().flatten().copied().collect();
            return (self.visit)(&Matching { nodes, edges }, &self.bindings);
        };
        let split = |ends: [usize; 2], side: Side| {
            let near = self.nodes[ends[side as usize]].expect("the tasks placed it");
            (near, ends[side.opposite() as usize])
        };
        match task {
            Task::Node(node) => self.try_each(node, host.nodes().map(|id| (None, id)), rest),
            Task::Follow(Link::Edge(edge), side) => {
                let (near, far) = split(pattern.edges[edge].ends, side);
                let candidates = neighbours(&pattern.edges[edge], host, near, side);
                self.try_each(far, candidates.map(|(id, other)| (Some((edge, id)), other)), rest)
            }
            Task::Follow(Link::Path(path), side) => {
                let (near, far) = split(pattern.paths[path].edge.ends, side);
                let candidates = reachable(&pattern.paths[path], host, near, side, self.stop)?;
                self.try_each(far, candidates.into_iter().map(|id| (None, id)), rest)
            }
        }
    }

    /// Goes on from each candidate for a node, which may come with one for the edge that led there.
    fn try_each(
        &mut self,
        node: usize,
        candidates: impl Iterator<Item = (Option<(usize, EdgeId)>, NodeId)>,
        rest: &[Task],
    ) -> Flow {
        let (was, bound) = (self.nodes[node], self.bindings.len());
        for (edge, id) in candidates {
            heed(self.stop)?;
            let fits = was.map_or_else(|| self.place_node(node, id), |was| was == id)
                && edge.is_none_or(|(edge, id)| self.place_edge(edge, id));
            if fits && deeper(|| self.run(rest))?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            self.nodes[node] = was;
            edge.into_iter().for_each(|(edge, _)| self.edges[edge] = None);
            self.bindings.truncate(bound);
        }
        Ok(ControlFlow::Continue(()))
    }

    fn place_node(&mut self, node: usize, id: NodeId) -> bool {
        let mut sharers = (0..self.nodes.len()).filter(|&other| self.nodes[other] == Some(id));
        let is_free = matches!(self.distinct, Distinct::OwnEdges)
            || sharers.all(|other| self.pattern.may_coincide(node, other));
        self.nodes[node] = Some(id);
        is_free && node_fits(&self.pattern.nodes[node], self.host, id, &mut self.bindings)
    }

    fn place_edge(&mut self, edge: usize, id: EdgeId) -> bool {
        let is_taken = matches!(self.distinct, Distinct::AllBut(taken) if taken.contains(&id))
            || self.edges.contains(&Some(id));
        self.edges[edge] = Some(id);
        !is_taken && edge_fits(&self.pattern.edges[edge], self.host, id, &mut self.bindings)
    }
}
