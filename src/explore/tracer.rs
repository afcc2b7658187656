//! A way through the states, taken again on the host itself so that it can be told in the host's names.

use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

use super::action::{Action, Instance};
use super::as_filed::{agree_with_files, has_parallel_edge};
use super::moves::Move;
use super::options::Setback;
use super::space::{Id, Space};
use super::trace::{MoveKind, Trace, TraceMove};
use super::worker::Worker;
use crate::engine::{StopReason, Unobserved};
use crate::graph::Graph;
use crate::rule::RuleSet;

/// A graph of the run, and how many moves led to it.
type Moment = (Rc<Graph>, usize);

/// Isomorphic graphs have the same transitions, so each of its methods finds what it looks for.
pub(super) struct Tracer<'a> {
    worker: Worker<'a>,
    here: Moment,
    moves: Vec<TraceMove>,
    /// Whether some step has a choice of parallel edges, or is an `all`.
    depends_on_order: bool,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(worker: Worker<'a>, host: &Graph) -> Self {
        Tracer {
            worker,
            here: (Rc::new(host.clone()), 0),
            moves: Vec::new(),
            depends_on_order: false,
        }
    }

    pub(super) fn finish(self, rules: &RuleSet, host: &Graph) -> Trace {
        let mut trace = Trace { moves: self.moves, end: Rc::unwrap_or_clone(self.here.0) };
        let is_compound = |next: &TraceMove| matches!(&next.kind, MoveKind::Step { part, .. } if rules.rules[part.rule].is_compound());
        if self.depends_on_order || trace.moves.iter().any(is_compound) {
            agree_with_files(&mut trace, rules, host, &self.worker.system.keys);
        }
        trace
    }

    /// Takes a path from the first state of a space, which is the whole one or that inside an atomic
    /// program. Returns the number of moves at each of its states.
    pub(super) fn follow(
        &mut self,
        space: &Space,
        atomic: Option<&Instance>,
        path: &[Id],
    ) -> Option<Vec<usize>> {
        // A second control runs beside that of the states, with real graphs where that has numbers.
        let mut control = self.worker.system.start(atomic);
        let mut counts = vec![self.moves.len()];
        for pair in path.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(|state| space.states[state as usize]);
            let graph = self.here.0.clone();
            self.worker.reset();
            let numbered =
                self.worker.moves(&graph, from.graph, space.control(from.control)).ok()?;
            let real = self.worker.moves(&graph, self.here.clone(), &control).ok()?;
            let (wanted, code) = (space.control(to.control), space.graphs.code(to.graph));
            control = numbered.moves.into_iter().zip(real.moves).find_map(|pair| match pair {
                (Move::Undo(graph, next), Move::Undo(saved, control))
                    if graph == to.graph && next == *wanted =>
                {
                    self.moves.push(TraceMove::new(MoveKind::Undo { to: saved.1 }, atomic));
                    self.here = saved;
                    Some(control)
                }
                (Move::Do(action, next), Move::Do(_, control)) if next == *wanted => {
                    self.act(&action, code, atomic).map(|()| control)
                }
                (Move::Do(..) | Move::Undo(..), _) => None,
            })?;
            counts.push(self.moves.len());
        }
        Some(counts)
    }

    /// Does the action, if it can lead to the graph with this form.
    fn act(&mut self, action: &Action, wanted: &[u8], atomic: Option<&Instance>) -> Option<()> {
        let Worker { system, monitor, stepper, canoniser, insides, .. } = &mut self.worker;
        if let Action::Atomic(program) = action {
            let inside = &insides[program];
            let state = *inside.results.get(&inside.space.graphs.find(wanted)?)?;
            let space = insides.swap_remove(program)?.space;
            return self.follow(&space, Some(program), &space.path_to(state)).map(drop);
        }
        let (mut graph, mut code) = (Graph::clone(&self.here.0), Vec::new());
        let found = stepper.each_step(action, &mut graph, &mut 0, |part, result| {
            code.clear();
            result.into_iter().for_each(|result| canoniser.encode(result.graph, &mut code));
            if code == wanted { Break(part.cloned()) } else { Continue(()) }
        });
        let kind = match (found.break_value()?, action) {
            (Some(part), _) => {
                self.depends_on_order |= has_parallel_edge(&part.matching, &self.here.0);
                let at = part.matching.nodes.iter().map(|&node| self.here.0.name(node));
                MoveKind::Step { at: at.collect(), part, nth: 1 }
            }
            (None, Action::All(rules)) => {
                self.depends_on_order = true;
                MoveKind::All(rules.clone())
            }
            (None, Action::Rule(_) | Action::Atomic(_)) => return None,
        };
        let next = TraceMove::new(kind, atomic);
        // The steps that were tried and undone have changed which ids new items get.
        graph = Graph::clone(&self.here.0);
        next.take(&system.compiled, &mut graph, monitor, &mut Unobserved).ok()?;
        self.moves.push(next);
        self.here = (Rc::new(graph), self.moves.len());
        Some(())
    }

    /// Goes to a state, and on into an atomic program's cycle. Returns the number of moves in that.
    pub(super) fn diverge(&mut self, space: &Space, id: Id) -> Option<usize> {
        self.follow(space, None, &space.path_to(id))?;
        let state = space.states[id as usize];
        self.worker.reset();
        self.worker.moves(&self.here.0, state.graph, space.control(state.control)).ok()?;
        let (program, inside) =
            self.worker.insides.drain(..).find(|(_, inside)| inside.space.has_cycle())?;
        let (path, cycle) = inside.space.lasso().ok()??;
        self.follow(&inside.space, Some(&program), &path).map(|_| cycle)
    }

    /// Goes to a state, and on to the first error that a move from it meets.
    pub(super) fn fail(
        &mut self,
        space: &Space,
        atomic: Option<&Instance>,
        id: Id,
    ) -> Option<StopReason> {
        self.follow(space, atomic, &space.path_to(id))?;
        let (state, mut graph) = (space.states[id as usize], Graph::clone(&self.here.0));
        self.worker.reset();
        let error = |setback| if let Setback::Error(stop) = setback { Some(*stop) } else { None };
        let next = match self.worker.moves(&graph, state.graph, space.control(state.control)) {
            Ok(next) => next,
            Err(setback) => {
                let inside =
                    self.worker.insides.drain(..).find(|(_, inside)| inside.setback.is_some());
                let Some((program, inside)) = inside else { return error(setback) };
                return self.fail(&inside.space, Some(&program), inside.space.expanded() as Id);
            }
        };
        next.moves.into_iter().find_map(|next| {
            let Move::Do(action, _) = next else { return None };
            let found = self.worker.stepper.each_step(&action, &mut graph, &mut 0, |_, result| {
                result.err().and_then(error).map_or(Continue(()), Break)
            });
            found.break_value()
        })
    }
}
