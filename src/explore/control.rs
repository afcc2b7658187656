//! What is left of a program at any point of any run.
//!
//! A state is a graph and a [`Control`]: what is left of the program, and the graphs that a failure
//! would bring back. Only a step or an undo leads to another state. A control holds nothing that can
//! no longer matter, so under `(r1 | r2 | …)!` there is just one, and a state is a graph.

use smallvec::SmallVec;

use crate::graph::Label;
use crate::rule::{Flow, Op, OpId};

/// The work that is left, innermost last. `G` stands for a graph.
pub(super) type Control<G> = Vec<Frame<G>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame<G> {
    Run(Rest),
    /// A body, and how many more times to run it.
    Repeat(OpId, u64),
    /// A loop whose round can no longer fail, but can `break`.
    Again(OpId),
    /// This op waits for the end of its round, its condition or an alternative. It has the graph to
    /// go back to once a step stands; a guard passes that to the next when it ends.
    Guard {
        op: OpId,
        after_failure: Option<Rest>,
        saved: Option<G>,
    },
    /// An alternative taken out of turn. Its failure leads to no new graph: the other alternatives
    /// are explored anyway, and the run that takes them in turn finds out whether all can fail.
    OutOfTurn,
    /// The parameters of the frames above.
    Scope(Vec<Label>),
    /// The first frame of a search inside an atomic program.
    Atomic {
        a_step_stands: bool,
    },
}

/// An op, or what is left of a sequence or a choice.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Rest {
    /// From this part on. Any other op has just the part 0.
    From(OpId, u32),
    /// A choice without the alternatives that failed, which are sorted.
    Without(OpId, SmallVec<[u32; 4]>),
}

impl From<OpId> for Rest {
    fn from(op: OpId) -> Rest {
        Rest::From(op, 0)
    }
}

/// A program, and what is known of it before it runs.
pub(super) struct Course {
    pub(super) flow: Flow,
    /// Whether an op can end by a `break` of a loop around it.
    can_break: Vec<bool>,
    /// Whether every alternative that fails is undone and the others are tried, in every order.
    /// That finds no other graphs than [`Frame::OutOfTurn`], but only so is every path a run.
    pub(super) follows_every_run: bool,
}

impl Course {
    pub(super) fn new(flow: Flow, follows_every_run: bool) -> Course {
        let mut can_break: Vec<bool> = Vec::new();
        for op in &flow.ops {
            can_break.push(match op {
                Op::Break => true,
                Op::Choice(parts) | Op::Sequence(parts) => {
                    parts.iter().any(|&part| can_break[part])
                }
                Op::Branch { then, otherwise, .. } => can_break[*then] || can_break[*otherwise],
                Op::Skip
                | Op::Fail
                | Op::Rule(_)
                | Op::All(_)
                | Op::Call { .. }
                | Op::Loop(_)
                | Op::Repeat(..) => false,
            });
        }
        Course { flow, can_break, follows_every_run }
    }

    /// Of a sequence or a choice.
    pub(super) fn parts(&self, op: OpId) -> &[OpId] {
        if let Op::Choice(parts) | Op::Sequence(parts) = &self.flow.ops[op] { parts } else { &[] }
    }

    pub(super) fn is_loop(&self, op: OpId) -> bool {
        matches!(self.flow.ops[op], Op::Loop(_))
    }

    /// Whether the op undoes even a success, as `if` does.
    pub(super) fn is_test(&self, op: OpId) -> bool {
        matches!(self.flow.ops[op], Op::Branch { keeps_condition: false, .. })
    }

    /// What follows when the part that a guard waits for succeeds.
    pub(super) fn after_success(&self, op: OpId, a_step_stands: bool) -> Option<OpId> {
        if let Op::Branch { then, .. } = self.flow.ops[op] {
            return Some(then);
        }
        (self.is_loop(op) && a_step_stands).then_some(op)
    }

    fn can_fail(&self, rest: &Rest) -> bool {
        let can_fail = |op: &OpId| self.flow.can_fail[*op];
        match *rest {
            Rest::From(op, from @ 1..) if let Op::Sequence(parts) = &self.flow.ops[op] => {
                parts[from as usize..].iter().any(can_fail)
            }
            Rest::From(op, from @ 1..) if let Op::Choice(parts) = &self.flow.ops[op] => {
                parts[from as usize..].iter().all(can_fail)
            }
            Rest::From(op, _) | Rest::Without(op, _) => can_fail(&op),
        }
    }

    fn can_break(&self, rest: &Rest) -> bool {
        let (Rest::From(op, _) | Rest::Without(op, _)) = *rest;
        self.can_break[op]
    }

    /// The control without what can no longer matter: above all, guards that no failure can reach.
    pub(super) fn simplified<G>(&self, mut control: Control<G>) -> Control<G> {
        let mut kept = Vec::new();
        // How the frames that are kept so far can end.
        let (mut can_fail, mut can_break) = (false, false);
        while let Some(frame) = control.pop() {
            match frame {
                Frame::Run(Rest::From(op, _)) if matches!(self.flow.ops[op], Op::Skip) => continue,
                Frame::Run(ref rest) => {
                    can_fail |= self.can_fail(rest);
                    can_break |= self.can_break(rest);
                }
                Frame::Repeat(_, 0) if !can_break => continue,
                Frame::Repeat(body, times) => {
                    can_fail |= times > 0 && self.flow.can_fail[body];
                    can_break = false;
                }
                Frame::Again(op) if !can_break => {
                    control.push(Frame::Run(op.into()));
                    continue;
                }
                Frame::Again(_) => can_break = false,
                Frame::OutOfTurn if !can_fail => continue,
                Frame::OutOfTurn => can_fail = false,
                Frame::Scope(_) if matches!(kept.last(), None | Some(Frame::Scope(_))) => continue,
                Frame::Scope(_) | Frame::Atomic { .. } => {}
                Frame::Guard { op, ref after_failure, ref saved } => {
                    let next = self.after_success(op, saved.is_some());
                    // A round must still find out whether it leaves a step standing.
                    let is_undecided = self.is_loop(op) && saved.is_none();
                    if !(can_fail || is_undecided || self.is_test(op)) {
                        if let Frame::Guard { saved: Some(saved), .. } = frame {
                            stand(&mut control, saved);
                        }
                        let resume = |next| {
                            if self.is_loop(op) {
                                Frame::Again(next)
                            } else {
                                Frame::Run(next.into())
                            }
                        };
                        control.extend(next.map(resume));
                        continue;
                    }
                    let fallback = after_failure.as_ref();
                    can_break = !self.is_loop(op) && (can_break || self.can_break[op]);
                    can_fail = next.is_some_and(|next| self.flow.can_fail[next])
                        || (can_fail && fallback.is_some_and(|rest| self.can_fail(rest)));
                }
            }
            kept.push(frame);
        }
        kept.reverse();
        kept
    }
}

/// Notes in the innermost guard that a step stands, which was taken from this graph.
pub(super) fn stand<G>(control: &mut [Frame<G>], before: G) {
    for frame in control.iter_mut().rev() {
        if let Frame::Guard { saved, .. } = frame {
            saved.get_or_insert(before);
            return;
        }
        if let Frame::Atomic { a_step_stands } = frame {
            *a_step_stands = true;
        }
    }
}
