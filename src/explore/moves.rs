//! What can happen next in one state.

use super::action::Action;
use super::control::Control;

#[derive(Debug)]
pub(super) enum Move<G> {
    Do(Action, Control<G>),
    Undo(G, Control<G>),
}

/// How a program can end without another move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ending {
    pub(super) succeeds: bool,
    pub(super) fails: bool,
    pub(super) breaks: bool,
    /// Inside an atomic program: it succeeds, and a step of it stands.
    pub(super) returns: bool,
}

impl Ending {
    pub(super) const NONE: Ending =
        Ending { succeeds: false, fails: false, breaks: false, returns: false };
    pub(super) const SUCCESS: Ending = Ending { succeeds: true, ..Ending::NONE };
    pub(super) const FAILURE: Ending = Ending { fails: true, ..Ending::NONE };

    pub(super) fn or(self, other: Ending) -> Ending {
        Ending {
            succeeds: self.succeeds || other.succeeds,
            fails: self.fails || other.fails,
            breaks: self.breaks || other.breaks,
            returns: self.returns || other.returns,
        }
    }

    pub(super) fn without_success(self) -> Ending {
        Ending { succeeds: false, ..self }
    }

    /// As seen from outside a loop.
    pub(super) fn after_break(self) -> Ending {
        Ending { succeeds: self.succeeds || self.breaks, breaks: false, ..self }
    }
}

/// What an action can do on a graph.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub(super) has_result: bool,
    /// How it can end with no step standing.
    pub(super) ending: Ending,
}

impl Answer {
    pub(super) fn of_rule(has_match: bool) -> Answer {
        Answer { has_result: has_match, ending: Ending { fails: !has_match, ..Ending::NONE } }
    }
}

/// Everything that can happen next in one state.
#[derive(Debug)]
pub(super) struct Moves<G> {
    pub(super) moves: Vec<Move<G>>,
    pub(super) ending: Ending,
    /// False if there were too many moves to list.
    pub(super) is_complete: bool,
}
