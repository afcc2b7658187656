//! Queries about a node's neighbours, answered for all nodes at once.
//!
//! A search follows a node's list of edges, and in a large graph it waits for memory at each. Here the
//! edges lie side by side, and what each neighbour contributes is worked out once for all who ask.

use std::cmp::Ordering::{Greater, Less};
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::backtrack::Search;
use super::cache::Answers;
use super::fold::{Count, Extreme, Fold, Sum};
use super::memory::{Memory, Mode};
use crate::engine::expr::{Host, Single};
use crate::engine::monitor::Monitor;
use crate::engine::pattern::{Matcher, Star, Subquery, all_pass};
use crate::graph::{EdgeId, Graph, Label, NodeId, Side};
use crate::rule::Aggregate;

/// The edges on one side of each node, with their other ends.
struct Adjacency {
    starts: Vec<u32>,
    links: Vec<(EdgeId, NodeId)>,
}

impl Adjacency {
    fn new(graph: &Graph, side: Side) -> Adjacency {
        let mut starts = vec![0; graph.node_bound() + 1];
        let mut start = 0;
        // Each start begins one place late, and filling its node's links moves it up to the next node's.
        for (node, late) in (0..).zip(&mut starts[1..]) {
            *late = start;
            start += graph.degree(NodeId(node), side);
        }
        let mut links = vec![(EdgeId(0), NodeId(0)); graph.edge_count()];
        for edge in graph.edges() {
            let ends = graph.ends(edge);
            let next = &mut starts[ends[side as usize].index() + 1];
            links[*next as usize] = (edge, ends[side.opposite() as usize]);
            *next += 1;
        }
        Adjacency { starts, links }
    }

    /// Where the links of these nodes are.
    #[inline]
    fn places(&self, nodes: Range<u32>) -> Range<usize> {
        self.starts[nodes.start as usize] as usize..self.starts[nodes.end as usize] as usize
    }

    /// The links of a node, each with its number among those of the stretch that begins at `first`.
    #[inline(always)]
    fn of(&self, node: u32, first: u32) -> impl Iterator<Item = (usize, (EdgeId, NodeId))> {
        (self.places(first..node).len()..)
            .zip(self.links[self.places(node..node + 1)].iter().copied())
    }
}

/// The adjacencies of one graph, which serve for as long as it keeps its edges.
#[derive(Default)]
pub struct Neighbours {
    by_side: [Option<Adjacency>; 2],
    /// The graph's `rewirings` and `node_bound` when they were made.
    as_of: (u64, usize),
}

impl Neighbours {
    /// The answers to a query, if it is a star and the graph is large enough to need them.
    pub fn answer(&mut self, query: &Subquery, search: &Search) -> Option<Answers> {
        let (matcher, graph) = (search.matcher, search.host.graph);
        let star = query.star.filter(|_| graph.node_bound() > matcher.tuning.batch)?;
        let now = (graph.rewirings(), graph.node_bound());
        if std::mem::replace(&mut self.as_of, now) != now {
            self.by_side = [None, None];
        }
        let is_undirected = matcher.domains[star.edge].is_undirected;
        let sides = [Some(star.side), is_undirected.then_some(star.side.opposite())];
        self.by_side.par_iter_mut().zip(Side::BOTH).for_each(|(adjacency, side)| {
            if adjacency.is_none() && sides.contains(&Some(side)) {
                *adjacency = Some(Adjacency::new(graph, side));
            }
        });
        let [along, against] = sides.map(|side| self.by_side[side? as usize].as_ref());
        let (host, monitor) = (search.host, search.monitor);
        let gathering = Gathering { query, star, along: along?, against, matcher, host, monitor };
        Some(Arc::new(match (query.aggregate, &query.term) {
            (Aggregate::Exists, _) => gathering.answers(Count { is_test: true }),
            (Aggregate::Count, _) | (_, None) => gathering.answers(Count { is_test: false }),
            (Aggregate::Sum, Some(term)) => gathering.answers(Sum(term, query.faults)),
            (Aggregate::Min, Some(term)) => gathering.answers(Extreme(term, query.faults, Less)),
            (Aggregate::Max, Some(term)) => gathering.answers(Extreme(term, query.faults, Greater)),
        }))
    }
}

struct Gathering<'a> {
    query: &'a Subquery,
    star: Star,
    along: &'a Adjacency,
    /// If the edge may lie either way.
    against: Option<&'a Adjacency>,
    matcher: &'a Matcher,
    host: Host<'a>,
    monitor: &'a Monitor,
}

impl Gathering<'_> {
    fn answers(&self, fold: impl Fold) -> Vec<Option<Label>> {
        let Gathering { star, matcher, host, monitor, .. } = *self;
        let (domain, tests) = (&matcher.domains[star.far], &matcher.joins[self.query.join].tests);
        let fits = |node: u32| {
            host.graph.has_node(NodeId(node)) && domain.admits_node(&host, NodeId(node))
        };
        if star.reads_only_far {
            let terms = self.by_stretch(|ids, terms, _| {
                for (node, term) in ids.zip(terms).filter(|&(node, _)| fits(node)) {
                    *term = Some(fold.term(&mut Single(&host, node)));
                }
            });
            return self.by_stretch(|ids, answers, _| {
                let mut fetched = self.fetch(ids.clone(), &terms);
                for (node, answer) in ids.clone().zip(answers) {
                    let links = self.links(node, &ids);
                    *answer = fold.total(links.filter_map(|(number, _)| fetched[number].take()));
                }
            });
        }
        self.by_stretch(|ids, answers, memory| {
            let search = &mut Search { matcher, host, census: None, monitor, memory };
            for (node, answer) in ids.clone().zip(answers) {
                let links =
                    self.links(node, &ids).map(|(_, link)| link).filter(|(_, far)| fits(far.0));
                *answer = fold.total(links.filter_map(|(edge, far)| {
                    let regs = &mut search.memory.regs;
                    (regs[star.anchor], regs[star.edge], regs[star.far]) = (node, edge.0, far.0);
                    let passes = tests
                        .iter()
                        .all(|joint| all_pass(std::slice::from_ref(&joint.test), search));
                    passes.then(|| fold.term(search))
                }));
            }
        })
    }

    /// A value for each node, of which `fill` makes a stretch at a time, on all cores.
    fn by_stretch<T: Clone + Send>(
        &self,
        fill: impl Fn(Range<u32>, &mut [Option<T>], &mut Memory) + Sync,
    ) -> Vec<Option<T>> {
        let Gathering { matcher, host, monitor, .. } = *self;
        let (length, mut values) = (matcher.tuning.batch, vec![None; host.graph.node_bound()]);
        let memory = || Memory::new(matcher, Mode::Sweep);
        values.par_chunks_mut(length).enumerate().for_each_init(
            memory,
            |memory, (stretch, values)| {
                let first = (stretch * length) as u32;
                if !monitor.should_stop() {
                    fill(first..first + values.len() as u32, values, memory);
                }
            },
        );
        values
    }

    /// The edges at a node that fit, with their other ends, numbered as `fetch` does for its stretch.
    #[inline(always)]
    fn links(
        &self,
        node: u32,
        stretch: &Range<u32>,
    ) -> impl Iterator<Item = (usize, (EdgeId, NodeId))> {
        let (first, along) = (stretch.start, self.along.places(stretch.clone()).len());
        let turned = self.against.into_iter().flat_map(move |against| against.of(node, first));
        // A loop lies only one way.
        let turned = turned.filter(move |(_, (_, far))| far.0 != node);
        let links = self
            .along
            .of(node, first)
            .chain(turned.map(move |(number, link)| (along + number, link)));
        links.filter(move |&(_, (edge, _))| self.star.takes_any_edge || self.takes(edge))
    }

    #[inline(never)]
    fn takes(&self, edge: EdgeId) -> bool {
        self.matcher.domains[self.star.edge].fits_edge(&self.host, edge)
    }

    /// What is at the far end of each link of these nodes. The processor can wait for many such reads at once.
    fn fetch<T: Clone>(&self, nodes: Range<u32>, values: &[T]) -> Vec<T> {
        let mut fetched = Vec::new();
        for adjacency in [self.along].into_iter().chain(self.against) {
            let links = &adjacency.links[adjacency.places(nodes.clone())];
            fetched.extend(links.iter().map(|(_, far)| values[far.index()].clone()));
        }
        fetched
    }
}
