//! How a step or a run can end.

use std::time::Duration;

use super::expr::{Fault, Operation};
use crate::graph::{Graph, Item, Label, Matching, Symbol};
use crate::rule::{Call, Origin};

/// A rule at a match. Its `each`s go with it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Part {
    /// An index into the rule set.
    pub rule: usize,
    pub arguments: Vec<Label>,
    pub matching: Matching,
}

/// Why a run ended. But for `Failed`, the graph is as the last step left it.
#[derive(Clone, Debug, PartialEq)]
pub enum StopReason {
    Succeeded,
    /// The graph is as it was before the run.
    Failed,
    StepLimit,
    /// The next step would have made the graph this large, or if it has several parts, at least so.
    SizeLimit {
        needed: u128,
    },
    OutOfMemory,
    Interrupted,
    BadLabel(Box<LabelError>),
    Conflict(Box<Conflict>),
}

/// An expression that has no value where it must have one.
#[derive(Clone, Debug, PartialEq)]
pub struct LabelError {
    pub purpose: Purpose,
    /// Where the expression is written.
    pub origin: Origin,
    pub fault: Fault,
    /// The innermost operation that failed, and what it was given.
    pub operation: Operation,
    pub operands: Vec<Label>,
    /// The match at which it was computed; an argument has none.
    pub at: Option<PartMatch>,
}

/// What a value is computed for.
#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Label,
    Attribute(Symbol),
    Argument,
}

/// A match of a rule, or of an `each` inside it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PartMatch {
    pub rule: usize,
    /// Which `each` to take at each level; empty for the rule itself.
    pub each: Vec<usize>,
    /// Of that `lhs`, whose first nodes are the enclosing ones.
    pub matching: Matching,
}

/// Two parts of a step that cannot both be had. Under `~` they may be the same match.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    pub item: Item,
    /// Each part, with what it does to the item or to one that is merged with it.
    pub parts: [(PartMatch, Action); 2],
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Matches,
    Deletes,
    /// Clones it, or keeps it with fewer marks than `+-`.
    Clones,
    /// Relabels it, or merges it into an item with this label.
    Labels(Label),
    /// The value is `()` if it removes the key.
    Writes(Symbol, Label),
    Merges,
    /// Puts a new or changed edge on the node.
    PutsEdge,
    /// Keeps the edge on a particular copy of one of its ends.
    Places,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub stop: StopReason,
    /// The rule that was being tried last; it is the one at fault if any is.
    pub last_rule: usize,
    /// All steps taken, and how many of them were undone.
    pub steps: u64,
    pub undone: u64,
    /// By rule.
    pub stats: Vec<RuleStats>,
    /// For a run that failed, why.
    pub failure: Option<Box<Failure>>,
    /// How often the journal was compacted.
    #[cfg(test)]
    pub compactions: u64,
}

impl Outcome {
    /// Of a run that was stopped before it began.
    pub fn unbegun(stop: StopReason) -> Outcome {
        Outcome {
            stop,
            last_rule: 0,
            steps: 0,
            undone: 0,
            stats: Vec::new(),
            failure: None,
            #[cfg(test)]
            compactions: 0,
        }
    }
}

/// The moment at which a program failed for good.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The rules that had no match, with their arguments: one, or those of a choice or an `all`.
    /// There are none if the program came to `fail`.
    pub calls: Vec<(Call, Vec<Label>)>,
    /// How many steps stood then.
    pub steps: u64,
    /// The graph then, if any step stood and there was memory to copy it.
    pub graph: Option<Graph>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RuleStats {
    pub steps: u64,
    /// How often it was tried and had no match.
    pub failures: u64,
    /// How many host items its searches tried: the cost of matching, whatever the machine.
    pub candidates: u64,
    pub time: Duration,
}
