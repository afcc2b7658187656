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
use crate::engine::expr::{Host, MatchBatch, Single};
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
        let ways = sides.map(|side| self.by_side[side? as usize].as_ref());
        let (host, monitor) = (search.host, search.monitor);
        let gathering = Gathering { query, star, ways, matcher, host, monitor };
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
    /// Along the arrow, and against it if the edge may lie either way.
    ways: [Option<&'a Adjacency>; 2],
    matcher: &'a Matcher,
    host: Host<'a>,
    monitor: &'a Monitor,
}

impl Gathering<'_> {
    fn answers<F: Fold>(&self, fold: F) -> Vec<Option<Label>> {
        let Gathering { star, matcher, host, monitor, .. } = *self;
        let (domain, tests) = (&matcher.domains[star.far], &matcher.joins[self.query.join].tests);
        if star.reads_only_far {
            let terms = self.by_stretch(|nodes, terms, _| {
                let ids = &domain.admitted_nodes(&host, nodes.clone());
                let place = |env: &mut Single, id| env.1 = id;
                let found = fold.terms(MatchBatch { env: &mut Single(&host, 0), ids, place });
                ids.iter()
                    .zip(found)
                    .for_each(|(id, term)| terms[(id - nodes.start) as usize] = term);
            });
            // The processor can wait for many such reads at once.
            return self.totals(&fold, |adjacency, nodes, _| {
                let links = &adjacency.links[adjacency.places(nodes)];
                links.iter().map(|(_, far)| terms[far.index()].clone()).collect()
            });
        }
        self.totals(&fold, |adjacency, nodes, memory| {
            let env = &mut Search { matcher, host, census: None, monitor, memory };
            let links = &adjacency.links[adjacency.places(nodes)];
            let place = |search: &mut Search, link: u32| {
                let ((edge, far), regs) = (links[link as usize], &mut search.memory.regs);
                let [source, target] = host.graph.ends(edge);
                let anchor = if source == far { target } else { source };
                (regs[star.anchor], regs[star.edge], regs[star.far]) = (anchor.0, edge.0, far.0);
            };
            let is_match = |&link: &u32| {
                let (edge, far) = links[link as usize];
                self.takes(edge) && domain.admits_node(&host, far) && {
                    place(env, link);
                    tests.iter().all(|joint| all_pass(std::slice::from_ref(&joint.test), env))
                }
            };
            let ids = &(0..links.len() as u32).filter(is_match).collect::<Vec<_>>();
            let (found, mut terms) =
                (fold.terms(MatchBatch { env, ids, place }), vec![F::Term::default(); links.len()]);
            ids.iter().zip(found).for_each(|(&link, term)| terms[link as usize] = term);
            terms
        })
    }

    /// The total for each node, given the terms for all the links of some nodes.
    fn totals<F: Fold>(
        &self,
        fold: &F,
        terms_of: impl Fn(&Adjacency, Range<u32>, &mut Memory) -> Vec<F::Term> + Sync,
    ) -> Vec<Option<Label>> {
        self.by_stretch(|nodes, answers, memory| {
            let ways = [false, true].map(|is_turned| {
                let adjacency = self.ways[usize::from(is_turned)]?;
                let mut terms = terms_of(adjacency, nodes.clone(), memory);
                self.strike_out(&mut terms, adjacency, nodes.clone(), is_turned);
                Some((terms, &adjacency.starts[nodes.start as usize..=nodes.end as usize]))
            });
            for (at, answer) in answers.iter_mut().enumerate() {
                let of_way = |way: usize| match &ways[way] {
                    Some((terms, starts)) => {
                        &terms[(starts[at] - starts[0]) as usize
                            ..(starts[at + 1] - starts[0]) as usize]
                    }
                    None => &[][..],
                };
                *answer = fold.total([of_way(0), of_way(1)]);
            }
        })
    }

    /// Takes out the terms of those links of some nodes whose edges do not count.
    fn strike_out<T: Default>(
        &self,
        terms: &mut [T],
        adjacency: &Adjacency,
        nodes: Range<u32>,
        is_turned: bool,
    ) {
        // A loop lies only one way.
        let skips_loops = is_turned && self.host.graph.has_loops();
        if skips_loops || (self.star.reads_only_far && !self.star.takes_any_edge) {
            for (term, &(edge, _)) in
                terms.iter_mut().zip(&adjacency.links[adjacency.places(nodes)])
            {
                let [source, target] = self.host.graph.ends(edge);
                if (skips_loops && source == target) || !self.takes(edge) {
                    *term = T::default();
                }
            }
        }
    }

    #[inline]
    fn takes(&self, edge: EdgeId) -> bool {
        self.star.takes_any_edge || self.matcher.domains[self.star.edge].fits_edge(&self.host, edge)
    }

    /// A value for each node, of which `fill` makes a stretch at a time, on all cores.
    fn by_stretch<T: Clone + Default + Send>(
        &self,
        fill: impl Fn(Range<u32>, &mut [T], &mut Memory) + Sync,
    ) -> Vec<T> {
        let Gathering { matcher, host, monitor, .. } = *self;
        let length = matcher.tuning.batch;
        let mut values: Vec<T> =
            rayon::iter::repeat_n(T::default(), host.graph.node_bound()).collect();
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
}
