//! The moves of a run in words.

use crate::diagnostic::plural;
use crate::explore::{Action, Counterexample, Instance, MoveKind, Sequel, Trace, TraceMove};
use crate::graph::Label;
use crate::rule::RuleSet;

/// A longer trace is told without its middle.
const MAX_MOVES_TOLD: usize = 1000;

/// `r`, or `r(3, a)`.
pub fn call_text(name: &str, arguments: &[Label]) -> String {
    let arguments: Vec<String> = arguments.iter().map(Label::to_string).collect();
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}

fn all_text(instances: &[Instance], rules: &RuleSet) -> String {
    let calls =
        instances.iter().map(|rule| call_text(&rules.rules[rule.callee].name, &rule.arguments));
    let calls = calls.collect::<Vec<_>>().join(" | ");
    if instances.len() == 1 { format!("all {calls}") } else { format!("all ({calls})") }
}

impl Instance {
    pub fn program_text(&self, rules: &RuleSet) -> String {
        call_text(&rules.programs[self.callee].name, &self.arguments)
    }
}

impl Action {
    /// As a program would say it.
    pub fn describe(&self, rules: &RuleSet) -> String {
        match self {
            Action::Rule(rule) => call_text(&rules.rules[rule.callee].name, &rule.arguments),
            Action::All(instances) => all_text(instances, rules),
            Action::Atomic(program) => program.program_text(rules),
        }
    }
}

impl Trace {
    /// A line for each move, numbered from 1.
    pub fn lines(&self, rules: &RuleSet) -> Vec<String> {
        let line =
            |(index, next): (usize, &TraceMove)| format!("{}. {}", index + 1, next.describe(rules));
        let moves = || self.moves.iter().enumerate();
        let left_out = self.moves.len().saturating_sub(MAX_MOVES_TOLD);
        if left_out == 0 {
            return moves().map(line).collect();
        }
        let half = MAX_MOVES_TOLD / 2;
        let gap = format!("… {} …", plural(left_out, "more move"));
        moves()
            .take(half)
            .map(line)
            .chain([gap])
            .chain(moves().skip(half + left_out).map(line))
            .collect()
    }

    /// `move 5`, or `moves 3 to 5`.
    pub fn last_moves(&self, count: usize) -> String {
        let last = self.moves.len();
        if count == 1 {
            format!("move {last}")
        } else {
            format!("moves {} to {last}", last - count + 1)
        }
    }
}

impl TraceMove {
    /// What `psq step` takes as its rule, if it is a step: `grow(2)`, or `all live`.
    pub fn call(&self, rules: &RuleSet) -> Option<String> {
        match &self.kind {
            MoveKind::Step { part, .. } => {
                Some(call_text(&rules.rules[part.rule].name, &part.arguments))
            }
            MoveKind::All(instances) => Some(all_text(instances, rules)),
            MoveKind::Undo { .. } => None,
        }
    }

    /// `grow at a=x, b=y`, or `undo back to the start`.
    pub fn describe(&self, rules: &RuleSet) -> String {
        let mut text = self.call(rules).unwrap_or_default();
        let mut remarks = Vec::new();
        match &self.kind {
            MoveKind::Undo { to: 0 } => text += "undo back to the start",
            MoveKind::Undo { to } => text += &format!("undo back to after {to}"),
            MoveKind::All(_) => {}
            MoveKind::Step { part, at, nth } => {
                let pairs = rules.rules[part.rule].span.lhs.nodes.iter().zip(at);
                let pairs: Vec<String> =
                    pairs.map(|(node, at)| format!("{}={at}", node.name)).collect();
                if !pairs.is_empty() {
                    text += &format!(" at {}", pairs.join(", "));
                }
                remarks.extend((*nth > 1).then(|| format!("match {nth} there")));
            }
        }
        remarks.extend(
            self.atomic.iter().map(|program| format!("in {}", program.program_text(rules))),
        );
        if remarks.is_empty() { text } else { format!("{text} ({})", remarks.join(", ")) }
    }
}

impl Counterexample {
    /// What its moves show, in a sentence or two.
    pub fn moral(&self) -> String {
        let broken = match self.broken_after {
            Some(0) => "The formula is false of the start, whatever follows.".to_owned(),
            Some(moves) => format!("After move {moves} the formula is false, whatever follows."),
            None => String::new(),
        };
        let sequel = match self.sequel {
            Sequel::Any => String::new(),
            Sequel::Ends if self.trace.moves.is_empty() => {
                "The run ends before any step.".to_owned()
            }
            Sequel::Ends => "The run ends there.".to_owned(),
            Sequel::Cycle(moves) => {
                format!("The run goes on with {} for ever.", self.trace.last_moves(moves))
            }
        };
        format!("{broken} {sequel}").trim().to_owned()
    }
}
