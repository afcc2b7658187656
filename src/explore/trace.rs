//! A way through the states, taken again on the host itself so that it can be told in the host's names.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::control::{self, Move};
use super::expand::Worker;
use super::space::{Id, Space};
use crate::engine::{LabelError, StopReason};
use crate::graph::{Graph, Name};

/// The moves of one run from its start.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub moves: Vec<TraceMove>,
    /// The graph after the last of them.
    pub end: Graph,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TraceMove {
    /// A step of a rule, with the host node that each node of its L matched.
    Step { rule: usize, at: Vec<Name> },
    /// A return to the graph as it was after this many moves.
    Undo { to: usize },
}

impl Worker<'_> {
    /// The trace along a path of states that begins with the first.
    pub(super) fn trace(&mut self, space: &Space, host: &Graph, path: &[Id]) -> Trace {
        let mut moves = Vec::new();
        // A second control runs beside that of the states, with real graphs where that has numbers.
        let mut here = (Rc::new(host.clone()), 0);
        let mut control = control::start(self.flow);
        let mut code = Vec::new();
        for pair in path.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(|state| space.states[state as usize]);
            let has_match = |rule| self.rules.has_match(rule, &here.0);
            let numbered =
                control::options(self.flow, from.graph, space.control(from.control), has_match);
            let real = control::options(self.flow, here.clone(), &control, has_match);
            let wanted = space.control(to.control);
            let mut follow = |pair| match pair {
                (Move::Undo(graph, next), Move::Undo(saved, control)) => {
                    let (_, moves): (Rc<Graph>, usize) = saved;
                    (graph == to.graph && next == *wanted).then_some((
                        TraceMove::Undo { to: moves },
                        saved,
                        control,
                    ))
                }
                (Move::Step(rule, next), Move::Step(_, control)) if next == *wanted => {
                    let found = self.stepper.each_step(
                        self.rules,
                        rule,
                        &here.0,
                        &mut 0,
                        |matching, result| {
                            let Ok(result) = result else { return ControlFlow::Continue(()) };
                            code.clear();
                            self.canoniser.encode(result, &mut code);
                            if code != space.graphs.code(to.graph) {
                                return ControlFlow::Continue(());
                            }
                            let at = matching
                                .nodes
                                .iter()
                                .map(|&node| here.0.name(node).clone())
                                .collect();
                            ControlFlow::Break((TraceMove::Step { rule, at }, result.clone()))
                        },
                    );
                    let (step, result) = found.break_value()?;
                    Some((step, (Rc::new(result), moves.len() + 1), control))
                }
                _ => None,
            };
            let taken = numbered.moves.into_iter().zip(real.moves).find_map(&mut follow);
            let next;
            (next, here, control) = taken.expect("isomorphic graphs have the same transitions");
            moves.push(next);
        }
        Trace { moves, end: Graph::clone(&here.0) }
    }

    /// The first label of the rule that has no value on this graph.
    pub(super) fn bad_label(&mut self, rule: usize, graph: &Graph) -> Option<Box<LabelError>> {
        let find = |_: &_, result: Result<&Graph, StopReason>| match result {
            Err(StopReason::BadLabel(error)) => ControlFlow::Break(error),
            _ => ControlFlow::Continue(()),
        };
        self.stepper.each_step(self.rules, rule, graph, &mut 0, find).break_value()
    }
}
