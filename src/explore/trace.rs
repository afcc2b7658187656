//! The moves of one run, in the host's names.

use rustc_hash::{FxHashMap, FxHashSet};

use super::action::Instance;
use crate::engine::{CompiledRule, Monitor, Observer, Part, Stepper, StopReason};
use crate::graph::{Graph, Journal, Name, NodeId};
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
    /// The nodes that get other names after it than the engine gives them.
    pub(super) renamed: Vec<(NodeId, Name)>,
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

impl TraceMove {
    pub(super) fn new(kind: MoveKind, atomic: Option<&Instance>) -> TraceMove {
        TraceMove { kind, atomic: atomic.cloned(), renamed: Vec::new() }
    }

    pub(super) fn rename(&self, graph: &mut Graph) {
        self.renamed.iter().for_each(|(node, name)| graph.set_name(*node, name.clone()));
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
        graph.forget_old_names();
        let before = observer.is_listening().then(|| graph.clone());
        let mut stepper = if before.is_some() { Stepper::describing() } else { Stepper::default() };
        let journal = &mut Journal::default();
        match &self.kind {
            MoveKind::Step { part, .. } => stepper.step(
                compiled,
                std::slice::from_ref(part),
                graph,
                journal,
                MAX_GRAPH_SIZE,
                monitor,
            )?,
            MoveKind::All(rules) => {
                _ = stepper.step_all(
                    compiled,
                    &Instance::pairs(rules),
                    graph,
                    journal,
                    MAX_GRAPH_SIZE,
                    monitor,
                )?
            }
            MoveKind::Undo { .. } => return Ok(()),
        }
        self.rename(graph);
        if let Some(before) = before {
            let step = &stepper.last_step();
            observer.before_step(&before, step);
            observer.after_step(graph, step);
        }
        Ok(())
    }
}

impl Trace {
    /// The numbers of moves that an undo returns to.
    pub(super) fn returned_to(&self) -> FxHashSet<usize> {
        let to =
            |next: &TraceMove| if let MoveKind::Undo { to } = next.kind { Some(to) } else { None };
        self.moves.iter().filter_map(to).collect()
    }

    /// Makes the moves again, from the host that was explored, and returns the last graph.
    pub fn replay(
        &self,
        rules: &RuleSet,
        host: &Graph,
        monitor: &Monitor,
        observer: &mut dyn Observer,
    ) -> Result<Graph, StopReason> {
        let compiled: Vec<CompiledRule> = rules.rules.iter().map(CompiledRule::new).collect();
        let returned_to = self.returned_to();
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
                next.take(&compiled, &mut graph, monitor, observer)?;
                standing += 1;
            }
        }
        Ok(graph)
    }
}
