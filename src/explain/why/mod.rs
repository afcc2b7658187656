//! Why a rule has no match.
//!
//! Whether there is one is the engine's answer. If there is none, [`nearest`] looks for the placement
//! of `lhs` with the fewest and mildest flaws, and [`report`] shows them in the rule's source.

mod conditions;
pub(super) mod nearest;
mod places;
mod plan;
mod report;
pub(super) mod search;

use std::ops::ControlFlow;

use super::MatchNamer;
use crate::check::Script;
use crate::engine::{CompiledRule, Monitor};
use crate::graph::Graph;

pub struct Answer {
    pub has_match: bool,
    /// Whole lines.
    pub text: String,
}

/// Explains one of the script's rules on a host. `None` if the monitor stopped it.
pub fn why(
    script: &Script,
    rule: usize,
    host: &Graph,
    monitor: &Monitor,
    colour: bool,
) -> Option<Answer> {
    let rule = &script.rule_set.rules[rule];
    let mut first = None;
    let _ = CompiledRule::new(rule).for_each_match(host, &[], monitor, |matching| {
        first = Some(matching.clone());
        ControlFlow::Break(())
    });
    if let Some(matching) = first {
        let at = MatchNamer::new(rule, host).name(&matching);
        return Some(Answer {
            has_match: true,
            text: format!("`{}` does match, at {at}\n", rule.name),
        });
    }
    let nearest = nearest::nearest(rule, host, nearest::allowance(host), monitor)?;
    let places = places::RulePlaces::find(&script.programs[&rule.name].place, rule);
    Some(Answer { has_match: false, text: report::write(rule, host, &nearest, &places, colour) })
}
