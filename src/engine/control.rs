//! The control language: sequences, choices, loops, branches and their undo.

use super::StopReason;
use super::run::Machine;
use crate::limits::deeper;
use crate::rule::{Program, RuleSet};

/// Whether a program succeeded, or why the run must stop. One that failed has changed nothing.
pub type Verdict = Result<bool, Box<StopReason>>;

/// A program, with the stretches marked that a later failure could have to undo.
/// Only those are journalled.
enum Code {
    Skip,
    Fail,
    Rule(usize),
    Call(usize),
    Loop(Box<Code>),
    Repeat {
        body: Box<Code>,
        count: u64,
        is_guarded: bool,
    },
    Choice(Vec<Code>),
    /// The parts up to the last that can fail, and the rest.
    Sequence(Vec<Code>, Vec<Code>),
    Branch {
        parts: Box<[Code; 3]>,
        keeps_condition: bool,
        is_guarded: bool,
    },
}

pub struct Control {
    main: Code,
    /// The named programs that `main` can reach, each with whether it can fail.
    programs: Vec<Option<(Code, bool)>>,
}

impl Control {
    pub fn new(rules: &RuleSet, program: &Program) -> Control {
        let mut control =
            Control { main: Code::Skip, programs: rules.programs.iter().map(|_| None).collect() };
        control.main = control.lower(rules, program).0;
        control
    }

    /// The code for a program, and whether it can fail.
    fn lower(&mut self, rules: &RuleSet, program: &Program) -> (Code, bool) {
        let lowered = program.parts().into_iter().map(|part| deeper(|| self.lower(rules, part)));
        let (mut parts, can_fail): (Vec<Code>, Vec<bool>) = lowered.unzip();
        match *program {
            Program::Break | Program::All(_) => todo!(),
            Program::Skip => (Code::Skip, false),
            Program::Fail => (Code::Fail, true),
            Program::Rule(crate::rule::Call { callee: rule, .. }) => (Code::Rule(rule), true),
            Program::Call(crate::rule::Call { callee: index, .. }) => {
                let known = self.programs[index].take();
                let body = known
                    .unwrap_or_else(|| deeper(|| self.lower(rules, &rules.programs[index].body)));
                (Code::Call(index), self.programs[index].insert(body).1)
            }
            Program::Loop(_) => (Code::Loop(Box::new(parts.remove(0))), false),
            Program::Repeat(_, count) => {
                let is_guarded = can_fail[0] && count > 1;
                (
                    Code::Repeat { body: Box::new(parts.remove(0)), count, is_guarded },
                    can_fail[0] && count > 0,
                )
            }
            Program::Choice(_) if parts.len() == 1 => (parts.remove(0), can_fail[0]),
            Program::Choice(_) => (Code::Choice(parts), !can_fail.contains(&false)),
            Program::Sequence(_) => {
                let safe = parts.split_off(
                    can_fail.iter().rposition(|&can_fail| can_fail).map_or(0, |last| last + 1),
                );
                (Code::Sequence(parts, safe), can_fail.contains(&true))
            }
            Program::Branch { keeps_condition, .. } => {
                let parts = Box::new(std::array::from_fn(|_| parts.remove(0)));
                (
                    Code::Branch { parts, keeps_condition, is_guarded: can_fail[1] },
                    can_fail[1] || can_fail[2],
                )
            }
        }
    }

    pub fn run(&self, machine: &mut Machine) -> Verdict {
        self.execute(&self.main, machine)
    }

    #[inline]
    fn execute(&self, code: &Code, machine: &mut Machine) -> Verdict {
        match code {
            Code::Rule(rule) => machine.apply(*rule),
            _ => deeper(|| self.execute_compound(code, machine)),
        }
    }

    fn execute_compound(&self, code: &Code, machine: &mut Machine) -> Verdict {
        machine.heed_monitor()?;
        match code {
            Code::Skip => Ok(true),
            Code::Fail => Ok(false),
            Code::Rule(rule) => machine.apply(*rule),
            Code::Call(index) => self.execute(
                &self.programs[*index].as_ref().expect("lowered with its caller").0,
                machine,
            ),
            Code::Loop(body) => loop {
                let standing = machine.standing();
                if !self.execute(body, machine)? || machine.standing() == standing {
                    return Ok(true);
                }
            },
            Code::Repeat { body, count, is_guarded } => {
                machine.guard(*is_guarded, |machine| self.repeat(body, *count, machine))
            }
            Code::Choice(alternatives) => match machine.shuffled(alternatives.len()) {
                None => self.first_success(alternatives.iter(), machine),
                Some(order) => {
                    self.first_success(order.into_iter().map(|index| &alternatives[index]), machine)
                }
            },
            Code::Sequence(risky, safe) => Ok(machine
                .guard(risky.len() > 1, |machine| self.all(risky, machine))?
                && self.all(safe, machine)?),
            Code::Branch { parts, keeps_condition, is_guarded } => {
                let [condition, then, otherwise] = &**parts;
                if !keeps_condition {
                    let holds =
                        machine.undoing(|machine| self.execute(condition, machine), |_| true)?;
                    return self.execute(if holds { then } else { otherwise }, machine);
                }
                let mut holds = false;
                let succeeded = machine.guard(*is_guarded, |machine| {
                    holds = self.execute(condition, machine)?;
                    Ok(holds && self.execute(then, machine)?)
                })?;
                if holds { Ok(succeeded) } else { self.execute(otherwise, machine) }
            }
        }
    }

    fn repeat(&self, body: &Code, count: u64, machine: &mut Machine) -> Verdict {
        for _ in 0..count {
            let before = (machine.standing(), machine.random_state());
            if !self.execute(body, machine)? {
                return Ok(false);
            }
            // A round that changed nothing and left nothing to chance is as good as all the rest.
            if (machine.standing(), machine.random_state()) == before {
                break;
            }
        }
        Ok(true)
    }

    #[inline]
    fn first_success<'a>(
        &self,
        alternatives: impl Iterator<Item = &'a Code>,
        machine: &mut Machine,
    ) -> Verdict {
        for alternative in alternatives {
            if self.execute(alternative, machine)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn all(&self, parts: &[Code], machine: &mut Machine) -> Verdict {
        for part in parts {
            if !self.execute(part, machine)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
