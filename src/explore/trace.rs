//! The moves of one run, in the host's names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::action::Instance;
use super::stepper::all_parts;
use crate::engine::{CompiledRule, Monitor, Observer, Part, Stepper, StopReason};
use crate::graph::{Graph, Journal, Name};
use crate::limits::MAX_GRAPH_SIZE;
use crate::rule::RuleSet;

/// The moves of one run from its start.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub moves: Vec<TraceMove>,
    /// The graph after the last of them.
    pub end: Graph,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceMove {
    pub kind: MoveKind,
    /// The atomic program in which it is made, all of whose moves are one transition.
    pub atomic: Option<Instance>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MoveKind {
    Step {
        part: Part,
        /// The host node that each node of L matched.
        at: Vec<Name>,
        /// Which of the matches on those nodes it is, from 1. They differ in parallel edges.
        nth: u64,
    },
    All(Vec<Instance>),
    /// A return to the graph as it was after this many moves.
    Undo {
        to: usize,
    },
}

impl MoveKind {
    pub(super) fn parts(
        &self,
        compiled: &[CompiledRule],
        graph: &Graph,
        monitor: &Monitor,
    ) -> Result<Vec<Part>, StopReason> {
        match self {
            MoveKind::Step { part, .. } => Ok(vec![part.clone()]),
            MoveKind::All(rules) => all_parts(rules, compiled, graph, MAX_GRAPH_SIZE, monitor),
            MoveKind::Undo { .. } => Ok(Vec::new()),
        }
    }

    /// Takes a step. New nodes get the names that they would if the graph had just been read from a
    /// file, so that `psq step` can take one step after the other.
    pub(super) fn take(
        &self,
        compiled: &[CompiledRule],
        graph: &mut Graph,
        monitor: &Monitor,
        observer: &mut dyn Observer,
    ) -> Result<(), StopReason> {
        let parts = self.parts(compiled, graph, monitor)?;
        graph.forget_old_names();
        let before = observer.is_listening().then(|| graph.clone());
        let mut stepper = if before.is_some() { Stepper::describing() } else { Stepper::default() };
        stepper.step(compiled, &parts, graph, &mut Journal::default(), MAX_GRAPH_SIZE, monitor)?;
        if let Some(before) = before {
            let step = &stepper.last_step();
            observer.before_step(&before, step);
            observer.after_step(graph, step);
        }
        Ok(())
    }
}

impl Trace {
    /// Makes the moves again, from the host that was explored, and returns the last graph.
    pub fn replay(
        &self,
        rules: &RuleSet,
        host: &Graph,
        monitor: &Monitor,
        observer: &mut dyn Observer,
    ) -> Result<Graph, StopReason> {
        let compiled: Vec<CompiledRule> = rules.rules.iter().map(CompiledRule::new).collect();
        let returned_to: FxHashSet<usize> = (self.moves.iter())
            .filter_map(|next| if let MoveKind::Undo { to } = next.kind { Some(to) } else { None })
            .collect();
        let (mut graph, mut standing, mut saved) = (host.clone(), 0, FxHashMap::default());
        for (index, next) in self.moves.iter().enumerate() {
            if returned_to.contains(&index) {
                saved.insert(index, (graph.clone(), standing));
            }
            if let MoveKind::Undo { to } = next.kind {
                let before = standing;
                (graph, standing) = saved[&to].clone();
                observer.after_undo(&graph, before - standing);
            } else {
                next.kind.take(&compiled, &mut graph, monitor, observer)?;
                standing += 1;
            }
        }
        Ok(graph)
    }
}
