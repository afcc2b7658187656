//! The control language: sequences, choices, loops, branches and their undo.

mod choice;

use std::time::Instant;

use fastrand::Rng;
use smallvec::SmallVec;

use super::machine::{Machine, Stop};
use crate::graph::Label;
use crate::limits::deeper;
use crate::rule::{Flow, Op, OpId, RuleSet};

/// How an operation ended. One that failed has changed nothing.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Succeeded,
    Failed,
    /// It came to a `break`, and its steps stand.
    Broke,
}

impl From<bool> for Ending {
    #[inline]
    fn from(has_stepped: bool) -> Ending {
        if has_stepped { Ending::Succeeded } else { Ending::Failed }
    }
}

type Verdict = Result<Ending, Stop>;

/// What an operation runs within.
#[derive(Clone, Copy)]
struct Frame<'p> {
    parameters: &'p [Label],
    /// Whether something around it goes on if it fails.
    is_caught: bool,
    /// Whether, if it fails, a checkpoint around it is undone at once. It then needs none of its own.
    is_covered: bool,
    depth: u32,
}

impl Frame<'_> {
    fn caught(self) -> Self {
        Frame { is_caught: true, is_covered: false, ..self }
    }
}

pub struct Control<'a> {
    flow: &'a Flow,
    rules: &'a RuleSet,
    /// For a choice, where its alternatives start among the census's `awake`.
    /// For a sequence, how many of its parts a failure could have to undo. Only those are journalled.
    marks: Vec<usize>,
    /// For each alternative that is a rule, its site. It may then be passed over while it sleeps, unless
    /// trying it would show: in the statistics, or as an error.
    sleepers: Vec<Option<usize>>,
}

impl<'a> Control<'a> {
    pub fn new(flow: &'a Flow, rules: &'a RuleSet, machine: &mut Machine) -> Self {
        let mut sleepers = Vec::new();
        let mut mark = |op: &Op| {
            if let Op::Choice(parts) = op {
                let first = sleepers.len();
                for &part in parts {
                    let site = machine.instances.of_op[part].start;
                    let may_sleep = matches!(flow.ops[part], Op::Rule(_))
                        && !machine.settings.is_timed
                        && machine.instances.sites[site].evaluator.is_none();
                    machine.world.census.awake().insert(sleepers.len() as u32);
                    sleepers.push(may_sleep.then_some(site));
                }
                first
            } else if let Op::Sequence(parts) = op {
                parts.iter().rposition(|&part| flow.can_fail[part]).map_or(0, |last| last + 1)
            } else {
                0
            }
        };
        let marks = flow.ops.iter().map(&mut mark).collect();
        Control { flow, rules, marks, sleepers }
    }

    pub fn run(&self, machine: &mut Machine) -> Verdict {
        self.execute(
            self.flow.root,
            Frame { parameters: &[], is_caught: false, is_covered: false, depth: 0 },
            machine,
        )
    }

    #[inline(always)]
    fn execute(&self, op: OpId, frame: Frame, machine: &mut Machine) -> Verdict {
        let frame = Frame { depth: frame.depth + 1, ..frame };
        match frame.depth.is_multiple_of(8) {
            true => self.execute_deeper(op, frame, machine),
            false => self.dispatch(op, frame, machine),
        }
    }

    /// The same, with a short way for a rule.
    #[inline(always)]
    fn execute_simply(&self, op: OpId, frame: Frame, machine: &mut Machine) -> Verdict {
        let Op::Rule(_) = self.flow.ops[op] else { return self.execute(op, frame, machine) };
        let site = machine.instances.of_op[op].start;
        let has_stepped = call(site, frame, machine)?;
        if !(has_stepped || frame.is_caught) {
            machine.note_failure(site..site + 1);
        }
        Ok(has_stepped.into())
    }

    #[inline(never)]
    fn execute_deeper(&self, op: OpId, frame: Frame, machine: &mut Machine) -> Verdict {
        deeper(|| self.dispatch(op, frame, machine))
    }

    fn dispatch(&self, op: OpId, frame: Frame, machine: &mut Machine) -> Verdict {
        machine.heed_monitor()?;
        let sites = machine.instances.of_op[op].clone();
        let has_stepped = match &self.flow.ops[op] {
            Op::Skip => return Ok(Ending::Succeeded),
            Op::Break => return Ok(Ending::Broke),
            Op::Fail => false,
            Op::Rule(_) => call(sites.start, frame, machine)?,
            Op::All(calls) => {
                sites
                    .clone()
                    .try_for_each(|site| machine.pass_arguments(site, frame.parameters))?;
                timed(calls[0].callee, machine, |machine| machine.apply_all(sites.clone()))?
            }
            Op::Call { body, .. } => {
                machine.pass_arguments(sites.start, frame.parameters)?;
                let parameters: SmallVec<[Label; 2]> =
                    machine.instances.sites[sites.start].arguments[..].into();
                return self.execute(*body, Frame { parameters: &parameters, ..frame }, machine);
            }
            Op::Loop(body) => return self.exhaust(*body, frame.caught(), machine),
            Op::Repeat(body, count) => {
                return guard(
                    self.flow.can_fail[*body] && *count > 1,
                    frame,
                    machine,
                    |frame, machine| self.repeat(*body, *count, frame, machine),
                );
            }
            Op::Choice(alternatives) => {
                return self.choose(alternatives, self.marks[op], frame, machine);
            }
            Op::Sequence(parts) => {
                let (risky, safe) = parts.split_at(self.marks[op]);
                return match guard(risky.len() > 1, frame, machine, |frame, machine| {
                    self.in_turn(risky, frame, machine)
                })? {
                    Ending::Succeeded => self.in_turn(safe, frame, machine),
                    ending => Ok(ending),
                };
            }
            Op::Branch { keeps_condition, condition, then, otherwise } => {
                return self.branch(
                    *keeps_condition,
                    [*condition, *then, *otherwise],
                    frame,
                    machine,
                );
            }
        };
        if !(has_stepped || frame.is_caught) {
            machine.note_failure(sites);
        }
        Ok(has_stepped.into())
    }

    #[inline(never)]
    fn exhaust(&self, body: OpId, frame: Frame, machine: &mut Machine) -> Verdict {
        loop {
            let standing = machine.standing();
            // The commonest loops of all go straight to their rule or their choice.
            let ending = match &self.flow.ops[body] {
                Op::Choice(alternatives) if machine.rng.is_none() => {
                    self.choose_leftmost(alternatives, self.marks[body], frame, machine)?
                }
                _ => self.execute_simply(body, frame, machine)?,
            };
            if ending != Ending::Succeeded || machine.standing() == standing {
                return Ok(Ending::Succeeded);
            }
        }
    }

    #[inline(never)]
    fn repeat(&self, body: OpId, count: u64, frame: Frame, machine: &mut Machine) -> Verdict {
        let state =
            |machine: &Machine| (machine.standing(), machine.rng.as_ref().map(Rng::get_seed));
        for _ in 0..count {
            let before = state(machine);
            match self.execute_simply(body, frame, machine)? {
                Ending::Failed => return Ok(Ending::Failed),
                // A round that changed nothing and left nothing to chance is as good as all the rest.
                Ending::Succeeded if state(machine) != before => {}
                Ending::Succeeded | Ending::Broke => break,
            }
        }
        Ok(Ending::Succeeded)
    }

    fn in_turn(&self, parts: &[OpId], frame: Frame, machine: &mut Machine) -> Verdict {
        for &part in parts {
            match self.execute_simply(part, frame, machine)? {
                Ending::Succeeded => {}
                ending => return Ok(ending),
            }
        }
        Ok(Ending::Succeeded)
    }

    #[inline(never)]
    fn branch(
        &self,
        keeps_condition: bool,
        [condition, then, otherwise]: [OpId; 3],
        frame: Frame,
        machine: &mut Machine,
    ) -> Verdict {
        let mut holds = false;
        if keeps_condition {
            let ending = guard(self.flow.can_fail[then], frame, machine, |frame, machine| {
                holds = self.execute(condition, frame.caught(), machine)? != Ending::Failed;
                if holds { self.execute(then, frame, machine) } else { Ok(Ending::Failed) }
            })?;
            return if holds { Ok(ending) } else { self.execute(otherwise, frame, machine) };
        }
        let checkpoint = machine.checkpoint();
        let inside = Frame { is_covered: true, ..frame.caught() };
        holds = self.execute(condition, inside, machine)? != Ending::Failed;
        machine.release(checkpoint, true);
        self.execute(if holds { then } else { otherwise }, frame, machine)
    }
}

#[inline(always)]
fn call(site: usize, frame: Frame, machine: &mut Machine) -> Result<bool, Stop> {
    machine.pass_arguments(site, frame.parameters)?;
    if !machine.settings.is_timed {
        return machine.apply(site, None);
    }
    timed(machine.instances.sites[site].call.callee, machine, |machine| machine.apply(site, None))
}

#[inline(never)]
fn timed<T>(rule: usize, machine: &mut Machine, work: impl FnOnce(&mut Machine) -> T) -> T {
    let start = machine.settings.is_timed.then(Instant::now);
    let result = work(machine);
    start.into_iter().for_each(|start| machine.outcome.stats[rule].time += start.elapsed());
    result
}

/// Runs a body, and undoes it if it fails. Unless `is_needed`, a body that fails changes nothing.
#[inline]
fn guard<'p>(
    is_needed: bool,
    frame: Frame<'p>,
    machine: &mut Machine,
    body: impl FnOnce(Frame<'p>, &mut Machine) -> Verdict,
) -> Verdict {
    let checkpoint = (is_needed && !frame.is_covered).then(|| machine.checkpoint());
    let ending = body(Frame { is_covered: is_needed || frame.is_covered, ..frame }, machine)?;
    checkpoint
        .into_iter()
        .for_each(|checkpoint| machine.release(checkpoint, ending == Ending::Failed));
    Ok(ending)
}
