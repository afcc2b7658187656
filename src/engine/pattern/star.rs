//! Recognising the queries that look one edge far from one node, and at nothing else.

use super::dependency::Dependencies;
use super::matcher::{Matcher, Star};
use crate::graph::Side;
use crate::rule::Aggregate;

impl Matcher {
    /// The star that a query is, once it is compiled, unless the degree of its anchor answers it.
    pub(super) fn star(&self, index: usize) -> Option<Star> {
        let query = &self.queries[index];
        let (join, anchor) = (&self.joins[query.join], query.anchor?);
        let (&[far, edge], [], []) = (&join.regs[..], &join.paths[..], &join.negations[..]) else {
            return None;
        };
        let ends = self.domains[edge].ends?;
        let side = Side::BOTH
            .into_iter()
            .find(|&side| ends[side as usize] == anchor && ends[side.opposite() as usize] == far)?;
        let has_inner_query = index + 1 < self.queries.len();
        let reads_only_anchor =
            query.inputs.iter().all(|leaf| leaf.reads().is_none_or(|(reg, _)| reg == anchor));
        let takes_any_edge = !self.domains[edge].is_selective();
        let is_degree = query.aggregate == Aggregate::Count
            && join.tests.is_empty()
            && !self.domains[far].is_selective()
            && takes_any_edge;
        let reads_only_far = join.tests.is_empty()
            && query.term.as_ref().is_none_or(|term| {
                Dependencies::of_code(term, self).regs().iter().all(|&reg| reg == far)
            });
        (query.outermost == index && reads_only_anchor && !has_inner_query && !is_degree)
            .then_some(Star { anchor, edge, far, side, takes_any_edge, reads_only_far })
    }
}
