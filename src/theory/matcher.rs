//! The matches at which a rule applies.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use super::error::{StepError, optional};
use super::operators::{compare, real};
use super::pattern::Bindings;
use super::scope::Scope;
use crate::graph::{EdgeId, Graph, Label, Matching, Side};
use crate::rule::Rule;

/// The matches of a rule without parameters, in increasing order.
#[cfg(test)]
pub fn matches(rule: &Rule, host: &Graph) -> Vec<Matching> {
    matches_with(rule, &[], host, super::error::NEVER).expect("nothing stops it")
}

/// The matches at which the rule applies, in increasing order.
#[cfg(test)]
pub fn matches_with(
    rule: &Rule,
    arguments: &[Label],
    host: &Graph,
    stop: super::error::Stop,
) -> Result<Vec<Matching>, StepError> {
    let found = applications(rule, Scope::outermost(host, &Bindings::of(arguments), stop), &[])?;
    Ok(found.into_iter().map(|(matching, _)| matching).collect())
}

/// The matches of a rule or of an `each` in a scope, in increasing order, with what they bind.
pub(super) fn applications(
    rule: &Rule,
    scope: Scope,
    taken: &[EdgeId],
) -> Result<Vec<(Matching, Bindings)>, StepError> {
    let mut found = Vec::new();
    let _ = scope.extensions(&rule.span.lhs, taken, &mut |matching, bindings| {
        let inside = Scope { nodes: &matching.nodes, bindings, in_where: false, ..scope };
        let is_refused = rule.dpo && leaves_an_edge_dangling(rule, scope.host, matching);
        if !is_refused
            && has_weight(rule, inside)?
            && let Some(keys) = keys(rule, inside)?
        {
            found.push((keys, matching.clone(), bindings.clone()));
        }
        Ok(ControlFlow::Continue(()))
    })?;
    if let Some(ranking) = &rule.ranking {
        let all = found.iter().map(|(keys, ..)| keys);
        let order = |a: &&Vec<Label>, b: &&Vec<Label>| compare_keys(a, b);
        let best = if ranking.is_most { all.max_by(order) } else { all.min_by(order) };
        let best = best.cloned().unwrap_or_default();
        found.retain(|(keys, ..)| compare_keys(keys, &best).is_eq());
    }
    found.sort_by(|a, b| a.1.cmp(&b.1));
    Ok(found.into_iter().map(|(_, matching, bindings)| (matching, bindings)).collect())
}

fn has_weight(rule: &Rule, scope: Scope) -> Result<bool, StepError> {
    let Some(weight) = &rule.weight else { return Ok(true) };
    let weight = optional(scope.value(&weight.expr).and_then(|weight| real(&weight)))?;
    Ok(weight.is_some_and(|weight| weight > 0.0))
}

/// The keys of `least` or `most`, if each is a number or a symbol.
fn keys(rule: &Rule, scope: Scope) -> Result<Option<Vec<Label>>, StepError> {
    let keys = rule.ranking.iter().flat_map(|ranking| &ranking.keys);
    let values = optional(keys.map(|key| scope.value(&key.expr)).collect::<Result<Vec<_>, _>>())?;
    Ok(values.filter(|values| values.iter().all(|key| compare(key, key).is_ok())))
}

fn compare_keys(a: &[Label], b: &[Label]) -> Ordering {
    let numbers_first = |a: &Label, b: &Label| real(a).is_err().cmp(&real(b).is_err());
    let each = a.iter().zip(b).map(|(a, b)| compare(a, b).unwrap_or_else(|_| numbers_first(a, b)));
    each.fold(Ordering::Equal, Ordering::then)
}

fn leaves_an_edge_dangling(rule: &Rule, host: &Graph, matching: &Matching) -> bool {
    let is_deleted = |node: &usize| rule.span.kept_nodes.iter().all(|x| x.kept.original != *node);
    (0..matching.nodes.len())
        .filter(is_deleted)
        .flat_map(|node| Side::BOTH.map(|side| host.incident(matching.nodes[node], side)))
        .flatten()
        .any(|edge| !matching.edges.contains(&edge))
}
