//! Registers that at most one node has ever fitted: a counter, a phase, the head of a machine.

use crate::engine::expr::{Host, Reg};
use crate::engine::pattern::Matcher;
use crate::graph::NodeId;

#[derive(Clone, Copy, PartialEq)]
enum Fitting {
    Nothing,
    Only { node: NodeId, fits_now: bool },
    Many,
}

/// Which nodes have fitted each node register of L.
///
/// While no node fits some register, the rule fails without a search and so drops no seed. Hence the
/// only node that ever fitted can come and go without making any match new, however many it is in.
pub struct Singletons {
    by_reg: Vec<Fitting>,
    /// How many registers no node fits now.
    empty: usize,
}

impl Singletons {
    pub fn new(matcher: &Matcher, host: &Host) -> Singletons {
        let lhs = matcher.lhs();
        let fitting = |&reg: &Reg| {
            let domain = &matcher.domains[reg];
            if !domain.is_selective() || lhs.left_out.contains(&reg) {
                return Fitting::Many;
            }
            let mut nodes = host.graph.nodes().filter(|&node| domain.fits_node(host, node));
            match (nodes.next(), nodes.next()) {
                (None, _) => Fitting::Nothing,
                (Some(node), None) => Fitting::Only { node, fits_now: true },
                _ => Fitting::Many,
            }
        };
        let by_reg: Vec<Fitting> = lhs.nodes.iter().map(fitting).collect();
        Singletons {
            empty: by_reg.iter().filter(|&&fitting| fitting == Fitting::Nothing).count(),
            by_reg,
        }
    }

    /// Each register that has just one node, with that node.
    pub fn all(&self) -> impl Iterator<Item = (Reg, NodeId)> {
        self.by_reg.iter().enumerate().filter_map(|(reg, fitting)| match *fitting {
            Fitting::Only { node, .. } => Some((reg, node)),
            Fitting::Nothing | Fitting::Many => None,
        })
    }

    #[inline]
    pub fn has_empty_domain(&self) -> bool {
        self.empty > 0
    }

    /// Whether the node is the only one that has fitted the register, whether or not it does just now.
    #[inline]
    pub fn is_only(&self, reg: Reg, node: NodeId) -> bool {
        matches!(self.by_reg.get(reg), Some(&Fitting::Only { node: only, .. }) if only == node)
    }

    /// Takes note of whether a node fits a register, and says whether it was the only one already.
    #[inline(always)]
    pub fn note(&mut self, reg: Reg, node: NodeId, fits: bool) -> bool {
        let Some(fitting) = self.by_reg.get_mut(reg) else { return false };
        match fitting {
            Fitting::Only { node: only, fits_now } if *only == node => {
                self.empty = self.empty + usize::from(*fits_now) - usize::from(fits);
                *fits_now = fits;
                return true;
            }
            Fitting::Many => {}
            _ if !fits => {}
            Fitting::Nothing => {
                self.empty -= 1;
                *fitting = Fitting::Only { node, fits_now: true };
            }
            Fitting::Only { fits_now, .. } => {
                self.empty -= usize::from(!*fits_now);
                *fitting = Fitting::Many;
            }
        }
        false
    }
}
