//! What a program can do next, from any point of any run.
//!
//! A state is a graph and a [`Control`]: what is left of the program, and the graphs that a failure
//! would bring back. Only a step or an undo leads to another state. A control holds nothing that can
//! no longer matter, so under `(r1 | r2 | …)!` there is just one, and a state is a graph.

use super::flow::{Flow, Op, OpId};
use crate::limits::deeper;

/// The most ways on from one state, matches aside. Only the likes of `(r | skip)^1000000` have more.
const MAX_MOVES: usize = 100_000;

/// The work that is left, innermost last. `G` stands for a graph.
pub(super) type Control<G> = Vec<Frame<G>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame<G> {
    Run(OpId),
    /// A body, and how many more times to run it.
    Repeat(OpId, u64),
    /// This op waits for the end of its round, its condition or its first alternative. It has the
    /// graph to go back to once a step stands; a guard passes that to the next when it ends.
    Guard(OpId, Option<G>),
    /// An alternative taken out of turn. Its failure leads nowhere new: the other alternatives are
    /// explored anyway, and the run that takes them in turn finds out whether all can fail.
    OutOfTurn,
}

#[derive(Debug)]
pub(super) enum Move<G> {
    /// A step of this rule, at any of its matches.
    Step(usize, Control<G>),
    Undo(G, Control<G>),
}

/// How a program can end without another move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ending {
    pub(super) succeeds: bool,
    pub(super) fails: bool,
}

impl Ending {
    const SUCCESS: Ending = Ending { succeeds: true, fails: false };
    const FAILURE: Ending = Ending { succeeds: false, fails: true };

    fn or(self, other: Ending) -> Ending {
        Ending { succeeds: self.succeeds || other.succeeds, fails: self.fails || other.fails }
    }

    fn failure(self) -> Ending {
        Ending { succeeds: false, ..self }
    }
}

/// Everything that can happen next in one state.
#[derive(Debug)]
pub(super) struct Options<G> {
    pub(super) moves: Vec<Move<G>>,
    pub(super) ending: Ending,
    /// False if there were too many moves to list.
    pub(super) complete: bool,
}

pub(super) fn start<G>(flow: &Flow) -> Control<G> {
    vec![Frame::Run(flow.root)]
}

/// The order of the moves depends on `G` only through `has_match`.
pub(super) fn options<G: Clone>(
    flow: &Flow,
    graph: G,
    control: &[Frame<G>],
    has_match: impl FnMut(usize) -> bool,
) -> Options<G> {
    let (stack, moveless) = (control.to_vec(), vec![None; flow.ops.len()]);
    let mut walk = Walk { flow, graph, has_match, stack, moves: Vec::new(), moveless };
    let mut ending = Ending::SUCCESS;
    while let Some(frame) = walk.stack.pop() {
        ending = walk.resume(frame, ending);
    }
    Options { complete: walk.moves.len() < MAX_MOVES, moves: walk.moves, ending }
}

struct Walk<'a, G, F> {
    flow: &'a Flow,
    graph: G,
    has_match: F,
    stack: Control<G>,
    moves: Vec<Move<G>>,
    /// The endings of the ops that were found to have no move on this graph.
    moveless: Vec<Option<Ending>>,
}

impl<G: Clone, F: FnMut(usize) -> bool> Walk<'_, G, F> {
    /// Lists the first moves of an op.
    fn enter(&mut self, id: OpId) -> Ending {
        if let Some(ending) = self.moveless[id] {
            return ending;
        }
        let before = self.moves.len();
        if before >= MAX_MOVES {
            return Ending::default();
        }
        let ending = deeper(|| match self.flow.ops[id] {
            Op::Skip => Ending::SUCCESS,
            Op::Rule(rule) if (self.has_match)(rule) => {
                let mut control = self.stack.clone();
                stand(&mut control, self.graph.clone());
                self.moves.push(Move::Step(rule, simplified(self.flow, control)));
                Ending::default()
            }
            Op::Fail | Op::Rule(_) => Ending::FAILURE,
            Op::Repeat(body, times) => self.repeat(body, times),
            Op::Then(first, second) => {
                let ending = self.under(Frame::Run(second), first);
                self.resume(Frame::Run(second), ending)
            }
            Op::Either(first, second) => {
                let ending = self.under(Frame::Guard(id, None), first);
                if ending.fails {
                    return self.resume(Frame::Guard(id, None), ending);
                }
                ending.or(Ending { fails: false, ..self.under(Frame::OutOfTurn, second) })
            }
            Op::Loop(first) | Op::Branch { condition: first, .. } => {
                let ending = self.under(Frame::Guard(id, None), first);
                self.resume(Frame::Guard(id, None), ending)
            }
        });
        if self.moves.len() == before {
            self.moveless[id] = Some(ending);
        }
        ending
    }

    fn under(&mut self, frame: Frame<G>, op: OpId) -> Ending {
        self.stack.push(frame);
        let ending = self.enter(op);
        self.stack.pop();
        ending
    }

    fn repeat(&mut self, body: OpId, times: u64) -> Ending {
        let mut ending = Ending::SUCCESS;
        for left in (0..times).rev() {
            let before = self.moves.len();
            ending = ending.failure().or(self.under(Frame::Repeat(body, left), body));
            // After a round without a move, every other round is the same.
            if !ending.succeeds || self.moves.len() == before {
                break;
            }
        }
        ending
    }

    /// Goes on with a frame that is off the stack, after what was above it has ended.
    fn resume(&mut self, frame: Frame<G>, inner: Ending) -> Ending {
        match frame {
            Frame::Run(op) if inner.succeeds => inner.failure().or(self.enter(op)),
            Frame::Repeat(body, times) if inner.succeeds => {
                inner.failure().or(self.repeat(body, times))
            }
            Frame::Run(_) | Frame::Repeat(..) => inner,
            Frame::OutOfTurn => Ending { fails: false, ..inner },
            Frame::Guard(op, saved) => {
                let mut ending = Ending::default();
                if inner.fails {
                    ending = self.go_back(saved.clone(), after_failure(self.flow, op));
                }
                if inner.succeeds {
                    let next = after_success(self.flow, op, saved.is_some());
                    ending = ending.or(if is_test(self.flow, op) {
                        self.go_back(saved, next)
                    } else {
                        saved.into_iter().for_each(|saved| stand(&mut self.stack, saved));
                        self.go_back(None, next)
                    });
                }
                ending
            }
        }
    }

    /// Undoes the steps since `saved`, if there were any, and goes on with `next`.
    fn go_back(&mut self, saved: Option<G>, next: Option<OpId>) -> Ending {
        let Some(saved) = saved else {
            return next.map_or(Ending::SUCCESS, |op| self.enter(op));
        };
        let control = self.stack.iter().cloned().chain(next.map(Frame::Run)).collect();
        self.moves.push(Move::Undo(saved, simplified(self.flow, control)));
        Ending::default()
    }
}

/// Notes in the innermost guard that a step stands, which was taken from this graph.
fn stand<G>(control: &mut [Frame<G>], before: G) {
    let innermost = control.iter_mut().rev().find(|frame| matches!(frame, Frame::Guard(..)));
    if let Some(Frame::Guard(_, saved)) = innermost {
        saved.get_or_insert(before);
    }
}

/// Whether the op undoes even a success, as `if` does.
fn is_test(flow: &Flow, op: OpId) -> bool {
    matches!(flow.ops[op], Op::Branch { keeps_condition: false, .. })
}

fn after_success(flow: &Flow, op: OpId, a_step_stands: bool) -> Option<OpId> {
    match flow.ops[op] {
        Op::Loop(_) => a_step_stands.then_some(op),
        Op::Branch { then, .. } => Some(then),
        _ => None,
    }
}

fn after_failure(flow: &Flow, op: OpId) -> Option<OpId> {
    match flow.ops[op] {
        Op::Either(_, next) | Op::Branch { otherwise: next, .. } => Some(next),
        _ => None,
    }
}

/// The control without what can no longer matter: above all, guards that no failure can reach.
fn simplified<G>(flow: &Flow, mut control: Control<G>) -> Control<G> {
    let may_fail = |op: Option<OpId>| op.is_some_and(|op| flow.may_fail[op]);
    let mut kept = Vec::with_capacity(control.len());
    let mut failure_possible = false;
    while let Some(frame) = control.pop() {
        match frame {
            Frame::Run(op) if matches!(flow.ops[op], Op::Skip) => continue,
            Frame::Repeat(_, 0) => continue,
            Frame::Run(op) | Frame::Repeat(op, _) => failure_possible |= flow.may_fail[op],
            Frame::OutOfTurn if !failure_possible => continue,
            Frame::OutOfTurn => failure_possible = false,
            Frame::Guard(op, ref saved) => {
                let next = after_success(flow, op, saved.is_some());
                // A round must still find out whether it leaves a step standing.
                let undecided = matches!(flow.ops[op], Op::Loop(_)) && saved.is_none();
                if !(failure_possible || undecided || is_test(flow, op)) {
                    if let Frame::Guard(_, Some(saved)) = frame {
                        stand(&mut control, saved);
                    }
                    control.extend(next.map(Frame::Run));
                    continue;
                }
                failure_possible =
                    may_fail(next) || (failure_possible && may_fail(after_failure(flow, op)));
            }
        }
        kept.push(frame);
    }
    kept.reverse();
    kept
}
