//! Listing the moves of a state, by a walk through what is left of the program.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::action::{Action, Instance};
use super::control::{Control, Course, Frame, Rest, stand};
use super::moves::{Answer, Ending, Move, Moves};
use super::options::Setback;
use crate::engine::Monitor;
use crate::graph::{Graph, Label};
use crate::limits::deeper;
use crate::rule::{Call, Op, OpId};

/// The most ways on from one state, matches aside. Only the likes of `(r | skip)^1000000` have more.
const MAX_MOVES: usize = 100_000;

/// The graph of a state, and who says what an action can do on it.
pub(super) struct Scene<'a> {
    pub(super) course: &'a Course,
    pub(super) graph: &'a Graph,
    pub(super) monitor: &'a Monitor,
    pub(super) ask: &'a mut dyn FnMut(&Action) -> Result<Answer, Setback>,
}

/// `here` stands for the scene's graph. The moves and their order do not depend on what `G` is.
pub(super) fn moves<G: Clone>(
    scene: Scene,
    here: G,
    control: &[Frame<G>],
) -> Result<Moves<G>, Setback> {
    let scopes = control.iter().filter_map(|frame| {
        if let Frame::Scope(values) = frame { Some(values.clone()) } else { None }
    });
    let mut stack = Vec::with_capacity(control.len() + 4);
    stack.extend_from_slice(control);
    let mut walk = Walk {
        scene,
        here,
        stack,
        scopes: scopes.collect(),
        moves: Vec::new(),
        moveless: FxHashMap::default(),
    };
    let mut ending = Ending::SUCCESS;
    while let Some(frame) = walk.stack.pop() {
        ending = walk.resume(frame, ending)?;
    }
    Ok(Moves { is_complete: walk.moves.len() < MAX_MOVES, moves: walk.moves, ending })
}

type Walked = Result<Ending, Setback>;

struct Walk<'a, G> {
    scene: Scene<'a>,
    here: G,
    stack: Control<G>,
    /// Those of the stack.
    scopes: Vec<Vec<Label>>,
    moves: Vec<Move<G>>,
    /// The endings of the ops that, with these parameters, were found to have no move on this graph.
    moveless: FxHashMap<(OpId, Vec<Label>), Ending>,
}

impl<G: Clone> Walk<'_, G> {
    fn parameters(&self) -> &[Label] {
        self.scopes.last().map_or(&[], Vec::as_slice)
    }

    /// Lists the first moves of an op.
    fn enter(&mut self, id: OpId) -> Walked {
        let (before, course) = (self.moves.len(), self.scene.course);
        if before >= MAX_MOVES {
            return Ok(Ending::NONE);
        }
        if let Op::Rule(call) = &course.flow.ops[id] {
            return self.attempt(Action::Rule(self.instance(call)?));
        }
        let key = (id, self.parameters().to_vec());
        if let Some(&ending) = self.moveless.get(&key) {
            return Ok(ending);
        }
        let ending = deeper(|| self.enter_afresh(id))?;
        if self.moves.len() == before {
            self.moveless.insert(key, ending);
        }
        Ok(ending)
    }

    fn enter_afresh(&mut self, id: OpId) -> Walked {
        let course = self.scene.course;
        let guard = |after_failure| Frame::Guard { op: id, after_failure, saved: None };
        match &course.flow.ops[id] {
            Op::Skip => Ok(Ending::SUCCESS),
            Op::Fail => Ok(Ending::FAILURE),
            Op::Break => Ok(Ending { breaks: true, ..Ending::NONE }),
            Op::Rule(call) => self.attempt(Action::Rule(self.instance(call)?)),
            Op::All(calls) => {
                let instances = calls.iter().map(|call| self.instance(call));
                self.attempt(Action::All(instances.collect::<Result<_, _>>()?))
            }
            Op::Call { call, is_atomic, body } => {
                let instance = self.instance(call)?;
                if *is_atomic && !matches!(self.stack.first(), Some(Frame::Atomic { .. })) {
                    return self.attempt(Action::Atomic(instance));
                }
                self.scopes.push(instance.arguments.clone());
                self.within(Frame::Scope(instance.arguments), *body)
            }
            Op::Repeat(body, times) => self.repeat(*body, *times),
            Op::Choice(parts) if course.follows_every_run => self.choose(id, parts, &[]),
            Op::Choice(_) | Op::Sequence(_) => self.enter_from(id, 0),
            Op::Loop(body) => self.within(guard(None), *body),
            Op::Branch { condition, otherwise, .. } => {
                self.within(guard(Some((*otherwise).into())), *condition)
            }
        }
    }

    fn enter_rest(&mut self, rest: &Rest) -> Walked {
        match *rest {
            Rest::From(op, 0) => self.enter(op),
            Rest::From(op, from) => deeper(|| self.enter_from(op, from)),
            Rest::Without(op, ref failed) => self.choose(op, self.scene.course.parts(op), failed),
        }
    }

    /// A sequence or a choice, from a part that is not its last.
    fn enter_from(&mut self, op: OpId, from: u32) -> Walked {
        let course = self.scene.course;
        let (first, rest) = match course.parts(op)[from as usize..] {
            [first, last] => (first, last.into()),
            ref parts => (parts[0], Rest::From(op, from + 1)),
        };
        if matches!(course.flow.ops[op], Op::Sequence(_)) {
            return self.within(Frame::Run(rest), first);
        }
        let guard = Frame::Guard { op, after_failure: Some(rest.clone()), saved: None };
        let (guard, ending) = self.under(guard, &first.into())?;
        if ending.fails {
            return self.resume(guard, ending);
        }
        let others = match self.stack.last() {
            Some(Frame::OutOfTurn) => self.enter_rest(&rest)?,
            _ => self.under(Frame::OutOfTurn, &rest)?.1,
        };
        Ok(ending.or(Ending { fails: false, ..others }))
    }

    /// Any alternative that has not failed yet, and if that fails, any other.
    fn choose(&mut self, op: OpId, parts: &[OpId], failed: &[u32]) -> Walked {
        let mut all = Ending::FAILURE;
        for (index, &part) in (0..).zip(parts) {
            let Err(place) = failed.binary_search(&index) else { continue };
            let mut failed = SmallVec::from_slice(failed);
            failed.insert(place, index);
            let guard =
                Frame::Guard { op, after_failure: Some(Rest::Without(op, failed)), saved: None };
            let (_, ending) = self.under(guard, &part.into())?;
            all = Ending { fails: all.fails && ending.fails, ..all.or(ending) };
        }
        Ok(all)
    }

    fn instance(&self, call: &Call) -> Result<Instance, Setback> {
        Ok(Instance::of(call, self.parameters(), self.scene.graph, self.scene.monitor)?)
    }

    fn attempt(&mut self, action: Action) -> Walked {
        let answer = (self.scene.ask)(&action)?;
        if answer.has_result {
            let mut control = self.stack.clone();
            stand(&mut control, self.here.clone());
            self.moves.push(Move::Do(action, self.scene.course.simplified(control)));
        }
        Ok(answer.ending)
    }

    fn under(&mut self, frame: Frame<G>, rest: &Rest) -> Result<(Frame<G>, Ending), Setback> {
        self.stack.push(frame);
        let ending = self.enter_rest(rest)?;
        Ok((self.stack.pop().expect("just pushed"), ending))
    }

    /// An op, and then the frame that waits for it.
    fn within(&mut self, frame: Frame<G>, op: OpId) -> Walked {
        let (frame, ending) = self.under(frame, &op.into())?;
        self.resume(frame, ending)
    }

    fn repeat(&mut self, body: OpId, times: u64) -> Walked {
        let mut ending = Ending::SUCCESS;
        for left in (0..times).rev() {
            let before = self.moves.len();
            ending =
                ending.without_success().or(self.under(Frame::Repeat(body, left), &body.into())?.1);
            // After a round without a move, every other round is the same.
            if !ending.succeeds || self.moves.len() == before {
                break;
            }
        }
        Ok(ending.after_break())
    }

    /// Goes on with a frame that is off the stack, after what was above it has ended.
    fn resume(&mut self, frame: Frame<G>, inner: Ending) -> Walked {
        let other = inner.without_success();
        Ok(match frame {
            Frame::Run(rest) if inner.succeeds => other.or(self.enter_rest(&rest)?),
            Frame::Repeat(body, times) if inner.succeeds => {
                other.after_break().or(self.repeat(body, times)?)
            }
            Frame::Again(op) if inner.succeeds => other.after_break().or(self.enter(op)?),
            Frame::Run(_) => inner,
            Frame::Repeat(..) | Frame::Again(_) => inner.after_break(),
            Frame::OutOfTurn => Ending { fails: false, ..inner },
            Frame::Scope(_) => {
                self.scopes.pop();
                inner
            }
            Frame::Atomic { a_step_stands: true } => Ending { returns: inner.succeeds, ..other },
            Frame::Atomic { a_step_stands: false } => inner,
            Frame::Guard { op, after_failure, saved } => {
                self.leave_guard(op, after_failure, saved, inner)?
            }
        })
    }

    fn leave_guard(
        &mut self,
        op: OpId,
        after_failure: Option<Rest>,
        mut saved: Option<G>,
        inner: Ending,
    ) -> Walked {
        let course = self.scene.course;
        let mut ending = Ending { breaks: inner.breaks, ..Ending::NONE };
        if course.is_loop(op) {
            ending = ending.after_break();
        }
        if inner.fails {
            ending = ending.or(self.go_back(saved.clone(), after_failure)?);
        }
        let next = course.after_success(op, saved.is_some()).map(Rest::from);
        if (inner.succeeds || inner.breaks) && !course.is_test(op) {
            saved.take().into_iter().for_each(|saved| stand(&mut self.stack, saved));
        }
        if inner.succeeds {
            ending = ending.or(self.go_back(saved, next)?);
        }
        Ok(ending)
    }

    /// Undoes the steps since `saved`, if there were any, and goes on with `next`.
    fn go_back(&mut self, saved: Option<G>, next: Option<Rest>) -> Walked {
        let Some(saved) = saved else {
            return next.map_or(Ok(Ending::SUCCESS), |rest| self.enter_rest(&rest));
        };
        let control = self.stack.iter().cloned().chain(next.map(Frame::Run)).collect();
        self.moves.push(Move::Undo(saved, self.scene.course.simplified(control)));
        Ok(Ending::NONE)
    }
}
