//! Roles that at most one node has ever fitted: a counter, a phase, the head of a machine.

use super::query::Query;
use crate::engine::value::RoleId;
use crate::graph::{Graph, NodeId};

#[derive(Clone, Copy, PartialEq)]
enum Players {
    Nobody,
    Only { node: NodeId, fits_now: bool },
    Many,
}

/// Which nodes have fitted each node role of L.
///
/// While some role has no player, the rule fails without a search and so drops no seed. Hence a role's
/// only player can come and go without making any match new, however many matches it is in.
pub struct Cast {
    players: Vec<Players>,
    /// How many roles no node fits now.
    vacancies: usize,
}

impl Cast {
    pub fn new(query: &Query, graph: &Graph) -> Cast {
        let players = query.roles[..query.node_count].iter().map(|role| {
            let mut fitting = graph.nodes().filter(|&node| role.fits_node(graph, node));
            match (fitting.next(), fitting.next()) {
                _ if !role.is_choosy() => Players::Many,
                (None, _) => Players::Nobody,
                (Some(node), None) => Players::Only { node, fits_now: true },
                _ => Players::Many,
            }
        });
        let players: Vec<Players> = players.collect();
        Cast {
            vacancies: players.iter().filter(|&&players| players == Players::Nobody).count(),
            players,
        }
    }

    #[inline]
    pub fn has_vacancy(&self) -> bool {
        self.vacancies > 0
    }

    /// Whether the node is the role's only player, whether or not it fits just now.
    #[inline]
    pub fn is_only(&self, role: RoleId, node: NodeId) -> bool {
        matches!(self.players.get(role), Some(&Players::Only { node: only, .. }) if only == node)
    }

    /// Takes note of whether a node fits a role, and says whether it was the only player already.
    #[inline]
    pub fn note(&mut self, role: RoleId, node: NodeId, fits: bool) -> bool {
        let Some(players) = self.players.get_mut(role) else { return false };
        match players {
            Players::Only { node: only, fits_now } if *only == node => {
                self.vacancies = self.vacancies + usize::from(*fits_now) - usize::from(fits);
                *fits_now = fits;
                return true;
            }
            Players::Many => {}
            _ if !fits => {}
            Players::Nobody => {
                self.vacancies -= 1;
                *players = Players::Only { node, fits_now: true };
            }
            Players::Only { fits_now, .. } => {
                self.vacancies -= usize::from(!*fits_now);
                *players = Players::Many;
            }
        }
        false
    }
}
