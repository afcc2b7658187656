//! How far a search may go.

use super::options::{DEFAULT_MAX_STATES, Limit, Options};
use super::space::{Id, Space, State};
use crate::graph::iso::Canoniser;

/// Graphs that grow without end would take days to reach the most states. So by default a search also
/// sums, over all transitions, the weight beyond what is usual for the host, and stops at this sum.
const DEFAULT_MAX_GROWTH: u64 = if cfg!(test) { 10_000 } else { 20_000_000 };

/// The most bytes for graphs and transitions, unless the number of states asked for needs more.
const MAX_BYTES: u64 = 2 << 30;
const BYTES_PER_STATE: u64 = 256;

/// A graph's nodes plus edges, or more if its labels make its canonical form long.
pub(super) fn weight(code: &[u8]) -> u64 {
    Canoniser::size(code).max(code.len() as u64 / 8)
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    max_states: u32,
    usual_weight: u64,
    growth_left: u64,
}

impl Budget {
    pub(super) fn new(options: &Options, host: &[u8]) -> Budget {
        Budget {
            max_states: options.max_states.unwrap_or(DEFAULT_MAX_STATES),
            usual_weight: 2 * weight(host) + 200,
            growth_left: options.max_states.map_or(DEFAULT_MAX_GROWTH, |_| u64::MAX),
        }
    }

    pub(super) fn max_bytes(&self) -> u64 {
        MAX_BYTES.max(BYTES_PER_STATE * u64::from(self.max_states))
    }

    /// Records a transition of the next state to be expanded, and returns where it leads: to a known
    /// graph, or to a new one with this canonical form.
    pub(super) fn arrive(
        &mut self,
        space: &mut Space,
        graph: Result<Id, &[u8]>,
        control: Id,
        weight: u64,
    ) -> Result<Id, Limit> {
        let growth = weight.saturating_sub(self.usual_weight);
        self.growth_left = self.growth_left.checked_sub(growth).ok_or(Limit::Growth)?;
        let to = match graph.ok().and_then(|graph| space.find(graph, control)) {
            Some(known) => known,
            None if space.states.len() >= self.max_states as usize => return Err(Limit::States),
            None if space.bytes() as u64 > self.max_bytes() => return Err(Limit::Memory),
            None => {
                let graph = graph.or_else(|code| space.graphs.add(code))?;
                space.add(State { graph, control, parent: space.expanded() as Id })?
            }
        };
        space.add_successor(to)?;
        Ok(to)
    }
}
