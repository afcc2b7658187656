//! Testing `unless`, as soon as the nodes that it mentions are bound.
//!
//! A witness must differ from the whole match, of which a part may still be unbound. So an early
//! witness settles the matter only if none of its items could be in that part.

use super::backtrack::{Goal, Search};
use super::memory::Mode;
use super::seeds::Seed;
use crate::engine::expr::Reg;
use crate::engine::pattern::{Join, LHS, Negation, Stage};
use crate::graph::{EdgeId, NodeId, Side};

impl<'a> Search<'a> {
    #[inline(never)]
    pub(super) fn is_allowed_so_far(&mut self, join: &'a Join, stage: &'a Stage) -> bool {
        for (index, unbound) in &stage.negations {
            let negation = &join.negations[*index];
            unbound.iter().for_each(|&reg| self.memory.regs[reg] = u32::MAX);
            let has_witness = self.has_witness(negation);
            if has_witness && !unbound.iter().any(|&reg| self.could_take_witness(reg, negation)) {
                self.note_witness(join, negation);
                return false;
            }
            self.memory.is_unsettled[negation.join] = has_witness;
        }
        true
    }

    /// Once the whole join is bound.
    #[inline]
    pub(super) fn is_allowed_after_all(&mut self, join: &'a Join) -> bool {
        for negation in &join.negations {
            if self.memory.is_unsettled[negation.join]
                && join.left_out.is_empty()
                && self.has_witness(negation)
            {
                self.note_witness(join, negation);
                return false;
            }
        }
        true
    }

    /// Between hubs the index's word is enough for a single edge, and none is looked at.
    pub fn has_witness(&mut self, negation: &'a Negation) -> bool {
        let join = &self.matcher.joins[negation.join];
        if !negation.is_edge_test {
            return self.reach(&mut Goal::one(join)).is_break();
        }
        let access = &self.matcher.start(join).accesses[0];
        let Some(fan) = self.few_edges(access, false) else {
            return self.listed_edges(access, false).1.count > 0;
        };
        self.memory.tries += u64::from(fan.degree);
        let (host, domain) = (&self.host, &self.matcher.domains[access.reg]);
        let ends = access.ends.map(|end| NodeId(self.memory.regs[end]));
        let mut edges = host.graph.incident(fan.node, fan.side);
        edges.any(|edge| host.graph.ends(edge) == ends && domain.fits_edge(host, edge))
    }

    fn could_take_witness(&self, reg: Reg, negation: &Negation) -> bool {
        let domain = &self.matcher.domains[reg];
        let is_alike =
            |witness: &&Reg| self.matcher.domains[**witness].is_edge() == domain.is_edge();
        let mut items = self.matcher.joins[negation.join]
            .regs
            .iter()
            .filter(is_alike)
            .map(|&witness| self.memory.regs[witness]);
        // A search that was interrupted has left no witness to look at.
        self.monitor.should_stop()
            || items.any(|id| match domain.is_edge() {
                true => domain.fits_edge(&self.host, EdgeId(id)),
                false => domain.admits_node(&self.host, NodeId(id)),
            })
    }

    #[inline]
    fn note_witness(&mut self, join: &Join, negation: &Negation) {
        if self.memory.mode != Mode::Tracking || join.id != LHS || negation.watched.is_empty() {
            return;
        }
        let (regs, graph) = (&self.memory.regs, self.host.graph);
        let seed = |reg: Reg| Seed::new(reg, regs[reg]);
        let degree = |&&reg: &&Reg| match self.matcher.domains[reg].is_edge() {
            true => 0,
            false => graph
                .degree(NodeId(regs[reg]), Side::Out)
                .max(graph.degree(NodeId(regs[reg]), Side::In)),
        };
        if let Some(&cheapest) = negation.anchors.iter().min_by_key(degree) {
            negation
                .watched
                .iter()
                .for_each(|&reg| self.memory.blocked.push((seed(reg), seed(cheapest))));
        }
    }
}
