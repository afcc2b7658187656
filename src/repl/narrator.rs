//! Telling the steps of a run.

use super::context::{Done, Repl};
use crate::api::{Account, NextStep, Observer, Outcome};
use crate::diagnostic::plural;
use crate::engine::Part;
use crate::explain::effect;

/// A run of up to so many steps is told step by step, and a longer one rule by rule.
const MOST_STEPS_TOLD: u64 = 6;

enum Event {
    Step(Account),
    Undo(u64),
}

/// Keeps the accounts of the steps that follow the first `skipped`.
pub struct Narrator {
    skipped: u64,
    steps: u64,
    events: Vec<Event>,
    /// The first of those steps.
    pub first: Option<Vec<Part>>,
}

impl Narrator {
    pub fn new(skipped: u64) -> Narrator {
        Narrator { skipped, steps: 0, events: Vec::new(), first: None }
    }

    fn is_telling(&self) -> bool {
        self.steps > self.skipped && self.is_listening()
    }
}

impl Observer for Narrator {
    fn is_listening(&self) -> bool {
        self.steps <= self.skipped + MOST_STEPS_TOLD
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
            return self.tally(outcome);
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

    fn tally(&self, outcome: &Outcome) -> Done {
        let rules = self.state.script.rule_set().rules.iter().zip(&outcome.ending.stats);
        rules.filter(|(_, stats)| stats.steps > 0).try_for_each(|(rule, stats)| {
            let name = self.palette.strong(&rule.name);
            self.print(format!("{name} ×{}: each {}", stats.steps, effect(rule)))
        })
    }
}
