//! The spanning tree of a nested pattern, along which a change is traced back to the pattern around it.

use super::domain::Link;
use super::matcher::{JoinId, Matcher};
use crate::engine::expr::Reg;
use crate::graph::Side;

impl Matcher {
    /// Links a join's registers. Returns the first of the tree, and the node around it that this is on.
    pub(super) fn link(&mut self, join: JoinId) -> (Option<Reg>, Option<Reg>) {
        let regs = self.joins[join].regs.clone();
        let (mut first, mut anchor) = (None, None);
        for &edge in &regs {
            let (Some(ends), Link::Nowhere) = (self.domains[edge].ends, self.domains[edge].link)
            else {
                continue;
            };
            let is_outer = |side: &Side| self.domains[ends[*side as usize]].owner != join;
            if let Some(side) = Side::BOTH.into_iter().find(is_outer) {
                first = first.or(Some(edge));
                anchor = anchor.or(Some(ends[side as usize]));
                self.spread(edge, Link::End(side), &regs);
            }
        }
        if first.is_none() {
            first = regs
                .iter()
                .copied()
                .find(|&reg| self.domains[reg].is_edge())
                .or(regs.first().copied());
            first.into_iter().for_each(|root| self.spread(root, Link::Root, &regs));
        }
        (first, anchor)
    }

    fn spread(&mut self, start: Reg, link: Link, regs: &[Reg]) {
        self.domains[start].link = link;
        let mut open = vec![start];
        while let Some(edge) = open.pop() {
            for (side, node) in
                Side::BOTH.into_iter().zip(self.domains[edge].ends.into_iter().flatten())
            {
                if regs.binary_search(&node).is_err() || self.domains[node].link != Link::Nowhere {
                    continue;
                }
                self.domains[node].link = Link::Edge(edge, side);
                for &next in regs {
                    let domain = &mut self.domains[next];
                    let is_at =
                        |side: &Side| domain.ends.is_some_and(|ends| ends[*side as usize] == node);
                    if let (Link::Nowhere, Some(side)) =
                        (domain.link, Side::BOTH.into_iter().find(is_at))
                    {
                        domain.link = Link::End(side);
                        open.push(next);
                    }
                }
            }
        }
    }
}
