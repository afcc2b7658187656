//! Choices: the leftmost alternative that succeeds, or in a random run a fair one.

use smallvec::SmallVec;

use super::{Control, Ending, Frame, Verdict, timed};
use crate::engine::machine::Machine;
use crate::rule::{Op, OpId};

impl Control<'_> {
    /// `first` is the number of the first alternative among the census's `awake`.
    #[inline]
    pub(super) fn choose(
        &self,
        alternatives: &[OpId],
        first: usize,
        frame: Frame,
        machine: &mut Machine,
    ) -> Verdict {
        let ending = if machine.rng.is_some() {
            self.choose_at_random(alternatives, first, frame, machine)?
        } else {
            self.choose_leftmost(alternatives, first, frame, machine)?
        };
        if ending == Ending::Failed && !frame.is_caught && machine.outcome.failure.is_none() {
            let rules = alternatives
                .iter()
                .filter(|&&op| matches!(self.flow.ops[op], Op::Rule(_) | Op::All(_)));
            let sites: Vec<usize> =
                rules.flat_map(|&op| machine.instances.of_op[op].clone()).collect();
            machine.note_failure(sites.into_iter());
        }
        Ok(ending)
    }

    #[inline(always)]
    pub(super) fn choose_leftmost(
        &self,
        alternatives: &[OpId],
        first: usize,
        frame: Frame,
        machine: &mut Machine,
    ) -> Verdict {
        let mut from = first as u32;
        while let Some(next) = machine.world.census.awake().next_from(from)
            && let Some(&op) = alternatives.get(next as usize - first)
        {
            let is_last = next as usize - first + 1 == alternatives.len();
            match self.attempt(op, next, (frame, is_last), machine)? {
                Ending::Failed => from = next + 1,
                ending => return Ok(ending),
            }
        }
        Ok(Ending::Failed)
    }

    #[inline(never)]
    fn choose_at_random(
        &self,
        alternatives: &[OpId],
        first: usize,
        frame: Frame,
        machine: &mut Machine,
    ) -> Verdict {
        let awake = machine.world.census.awake();
        let awake =
            std::iter::successors(awake.next_from(first as u32), |last| awake.next_from(last + 1));
        let mut open: SmallVec<[(OpId, u32); 8]> = awake
            .map_while(|next| Some((*alternatives.get(next as usize - first)?, next)))
            .collect();
        let has_weight = |&op: &OpId| matches!(&self.flow.ops[op], Op::Rule(call) if self.rules.rules[call.callee].weight.is_some());
        if open.iter().all(|(op, _)| has_weight(op))
            && (open.len() < 2 || alternatives.iter().all(has_weight))
        {
            let mut sites: SmallVec<[(usize, Option<u32>); 8]> = SmallVec::new();
            for (op, alternative) in open {
                let site = machine.instances.of_op[op].start;
                machine.pass_arguments(site, frame.parameters)?;
                sites.push((site, self.sleepers[alternative as usize].and(Some(alternative))));
            }
            let Some(&(site, _)) = sites.first() else { return Ok(Ending::Failed) };
            let has_stepped =
                timed(machine.instances.sites[site].call.callee, machine, |machine| {
                    machine.draw(&sites)
                })?;
            return Ok(has_stepped.into());
        }
        while let Some(rng) = machine.rng.as_mut().filter(|_| !open.is_empty()) {
            let (op, alternative) = open.swap_remove(rng.u64(..open.len() as u64) as usize);
            match self.attempt(op, alternative, (frame, open.is_empty()), machine)? {
                Ending::Failed => {}
                ending => return Ok(ending),
            }
        }
        Ok(Ending::Failed)
    }

    #[inline(always)]
    fn attempt(
        &self,
        op: OpId,
        alternative: u32,
        (frame, is_last): (Frame, bool),
        machine: &mut Machine,
    ) -> Verdict {
        match self.sleepers[alternative as usize] {
            Some(site) => machine.apply(site, Some(alternative)).map(Ending::from),
            None => self.attempt_awake(op, if is_last { frame } else { frame.caught() }, machine),
        }
    }

    #[inline(never)]
    fn attempt_awake(&self, op: OpId, frame: Frame, machine: &mut Machine) -> Verdict {
        match self.flow.ops[op] {
            // The choice itself notes which of its rules have failed.
            Op::Rule(_) => self.execute_simply(op, frame.caught(), machine),
            _ => self.execute(op, frame, machine),
        }
    }
}
