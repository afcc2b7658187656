//! Both squares of a step.

use std::borrow::Cow;

use super::complement::{Complement, complement};
use super::error::{StepError, Stop};
use super::glue::{Part, glue};
use super::pattern::Bindings;
use super::pushout::{Pushout, pushout};
use super::scope::Scope;
use crate::graph::{Graph, Matching};
use crate::rule::Rule;

/// Both squares of one step.
#[derive(Clone, Debug)]
pub struct Step<'a> {
    /// The rule of its only part, or the glued rule, which is owned.
    pub rule: Cow<'a, Rule>,
    /// G.
    pub host: &'a Graph,
    /// m: L → G, which is injective.
    pub matching: Cow<'a, Matching>,
    pub complement: Complement,
    pub pushout: Pushout,
}

impl<'a> Step<'a> {
    /// The step of a rule without parameters at one of its matches.
    #[cfg(test)]
    pub fn new(rule: &'a Rule, host: &'a Graph, matching: &'a Matching) -> Result<Self, StepError> {
        Step::of(&[Part { rule, arguments: &[], matching }], host, super::error::NEVER)
    }

    /// The one step at all these parts.
    pub fn of(parts: &[Part<'a>], host: &'a Graph, stop: Stop) -> Result<Self, StepError> {
        let is_whole = |Part { rule, matching, .. }: &Part| {
            let coincide = |&[a, b]: &[usize; 2]| matching.nodes[a] == matching.nodes[b];
            rule.each.is_empty() && !rule.span.lhs.overlaps.iter().any(coincide)
        };
        let (rule, arguments, matching) = match parts {
            [part] if is_whole(part) => {
                (Cow::Borrowed(part.rule), part.arguments, Cow::Borrowed(part.matching))
            }
            _ => {
                let (rule, matching) = glue(parts, host, stop)?;
                (Cow::Owned(rule), &[][..], Cow::Owned(matching))
            }
        };
        let bindings = &Bindings::at(&rule.span.lhs, arguments, host, &matching);
        let scope = Scope { host, nodes: &matching.nodes, bindings, in_where: false, stop };
        let complement = complement(&rule.span, host, &matching);
        let pushout = pushout(&rule.span, scope, &matching, &complement)?;
        Ok(Step { rule, host, matching, complement, pushout })
    }
}

/// H, for one of the matches of a rule without parameters.
#[cfg(test)]
pub fn step(rule: &Rule, host: &Graph, matching: &Matching) -> Result<Graph, StepError> {
    Step::new(rule, host, matching).map(|step| step.pushout.graph)
}
