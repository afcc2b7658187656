//! Telling the steps of a run.

use rustc_hash::FxHashSet;

use super::context::{Done, Repl};
use crate::api::{Account, Graph, NextStep, Observer, Outcome, Program};
use crate::diagnostic::plural;
use crate::engine::Part;
use crate::explain::effect;
use crate::rule;

/// A run of up to so many steps is told step by step, and a longer one rule by rule.
const MOST_STEPS_TOLD: u64 = 6;
/// On a graph of more nodes plus edges, no step of `all` is told, which would take longer than the step.
pub const MOST_ITEMS_TOLD: u64 = 100_000;

enum Event {
    Step(Account),
    Undo(u64),
}

/// Keeps the accounts of the steps that follow the first `skipped`.
pub struct Narrator {
    skipped: u64,
    steps: u64,
    /// The rules that stand under an `all`.
    under_all: Vec<usize>,
    is_brief: bool,
    events: Vec<Event>,
    /// The first of those steps.
    pub first: Option<Vec<Part>>,
}

impl Narrator {
    pub fn new(skipped: u64, program: &Program, host: &Graph) -> Narrator {
        let under_all = rules_under_all(program);
        let is_brief = !under_all.is_empty() && host.0.size() > MOST_ITEMS_TOLD;
        Narrator { skipped, steps: 0, under_all, is_brief, events: Vec::new(), first: None }
    }

    fn is_telling(&self) -> bool {
        self.steps > self.skipped && self.is_listening()
    }
}

impl Observer for Narrator {
    fn is_listening(&self) -> bool {
        !self.is_brief && self.steps <= self.skipped + MOST_STEPS_TOLD
    }

    fn before_step(&mut self, step: &NextStep) -> bool {
        self.steps = step.number();
        if self.is_telling() {
            self.first.get_or_insert_with(|| step.parts().to_vec());
        }
        self.is_telling()
    }

    fn after_step(&mut self, account: Account) {
        self.events.push(Event::Step(account));
    }

    fn after_undo(&mut self, steps: u64) {
        if self.is_telling() {
            self.events.push(Event::Undo(steps));
        }
    }
}

impl Repl<'_> {
    pub(super) fn narrate(&self, narrator: &Narrator, outcome: &Outcome) -> Done {
        if !narrator.is_listening() {
            return self.tally(outcome, &narrator.under_all);
        }
        narrator.events.iter().try_for_each(|event| match event {
            Event::Step(account) => self.tell(account.heading(), account),
            Event::Undo(steps) => self.print(format!("undo {}", plural(*steps, "step"))),
        })
    }

    pub(super) fn tell(&self, heading: &str, Account(account): &Account) -> Done {
        self.print(self.palette.strong(heading))?;
        let mut previous = None;
        for (deed, line) in &account.lines {
            let verb = if previous.replace(deed) == Some(deed) { "" } else { deed.verb() };
            self.print(format!("  {} {line}", self.palette.deed(*deed, &format!("{verb:10}"))))?;
        }
        Ok(())
    }

    fn tally(&self, outcome: &Outcome, under_all: &[usize]) -> Done {
        let rules =
            self.state.script.rule_set().rules.iter().zip(&outcome.ending.stats).enumerate();
        rules.filter(|(_, (_, stats))| stats.steps > 0).try_for_each(|(index, (rule, stats))| {
            let is_plain = rule.each.is_empty() && !under_all.contains(&index);
            let (name, how) =
                (self.palette.strong(&rule.name), if is_plain { "each" } else { "at each match," });
            self.print(format!("{name} ×{}: {how} {}", stats.steps, effect(rule)))
        })
    }
}

fn rules_under_all(program: &Program) -> Vec<usize> {
    let (mut rules, mut called, mut open) =
        (Vec::new(), FxHashSet::default(), vec![program.body()]);
    while let Some(next) = open.pop() {
        open.extend(next.parts());
        if let rule::Program::All(calls) = next {
            rules.extend(calls.iter().map(|call| call.callee));
        } else if let rule::Program::Call(call) = next
            && called.insert(call.callee)
        {
            open.push(&program.script.rule_set().programs[call.callee].body);
        }
    }
    rules
}
