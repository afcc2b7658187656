//! Random rules, hosts and programs for the tests of every module.
//!
//! Rules are made as text and go through the checker, so that a failure can be pasted into a script.
//! All choices come from [`Dice`], with which [`check`] shrinks a failing case.

mod dice;
mod features;
mod host;
mod neighbourly;
mod paired;
mod pattern;
mod program;
mod rule;

pub use dice::{Dice, Tally, check};
pub use features::Features;
pub use host::{grow, host, host_for, hub, instance, label};
pub use program::{Sample, Shape};
pub use rule::draft;

use crate::check::{Checked, NoFiles, Options, Script};
use crate::diagnostic::Source;
use crate::rule::Rule;

pub fn checked(text: &str) -> Checked {
    let source = Source::new("test.psq", text);
    crate::check::check(&source, Script::default(), &mut NoFiles, Options::default())
}

/// A script that must have no errors.
#[track_caller]
pub fn script(text: &str) -> Script {
    let checked = checked(text);
    let messages: Vec<&str> = checked.problems.iter().map(|problem| &*problem.message).collect();
    assert!(!checked.has_errors(), "{text}\n{messages:?}");
    checked.script
}

/// A rule without parameters, called `r`.
pub fn rule(dice: &mut Dice, features: Features) -> Rule {
    script(&draft(dice, "r", 0, features)).rule_set.rules.remove(0)
}
