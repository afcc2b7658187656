//! What can stop a rule where its `lhs` fits: `where`, `unless`, `dpo`, `least` and `weight`.

use std::ops::ControlFlow::Break;

use super::placement::{Placement, Work};
use crate::graph::{EdgeId, Graph, Label, Matching, Side};
use crate::rule::{Expr, Pattern, Rule};
use crate::theory::{Bindings, Scope, StepError};

#[derive(Clone, Debug)]
pub enum Objection {
    /// This conjunct of the `where` is false.
    Where(usize),
    /// This `unless` has a witness.
    Unless(usize, Matching, Bindings),
    /// This node of L is deleted, and has an edge outside the match.
    Dangling(usize, EdgeId),
    /// This key of the `least` or `most` is neither a number nor a symbol.
    Key(usize),
    /// The weight is no number above 0.
    Weight,
}

/// How far a flawless placement is from being a match. The fields are in order of importance.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Distance {
    pub objections: usize,
    /// Conditions that are false only because a value is of the wrong kind, and so say little.
    pub mismatches: usize,
    /// By how much the other comparisons miss.
    pub gap: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Objections {
    pub all: Vec<Objection>,
    pub distance: Distance,
}

impl Objections {
    /// `gap` is `None` for a mismatch.
    fn add(&mut self, objection: Objection, gap: Option<f64>) {
        self.all.push(objection);
        self.distance.objections += 1;
        self.distance.mismatches += usize::from(gap.is_none());
        self.distance.gap += gap.unwrap_or_default();
    }
}

pub struct Conditions<'a> {
    rule: &'a Rule,
    host: &'a Graph,
    /// The nodes of L that the dangling condition is about.
    deleted: Vec<usize>,
}

impl<'a> Conditions<'a> {
    pub fn new(rule: &'a Rule, host: &'a Graph) -> Self {
        let copies = rule.span.node_copies();
        let deleted = (0..copies.len()).filter(|&node| rule.dpo && copies[node].is_empty());
        Conditions { rule, host, deleted: deleted.collect() }
    }

    /// All that stands against a flawless placement, or as much as was found before the work ran out.
    pub fn objections(&self, placement: &Placement, work: &Work) -> Objections {
        let (rule, host, lhs) = (self.rule, self.host, &self.rule.span.lhs);
        let (nodes, edges) = (&placement.all_nodes(), &placement.all_edges());
        let bindings = &placement.bindings;
        let scope = Scope { host, nodes, bindings, in_where: false, stop: &work.stop() };
        let mut found = Objections::default();
        work.spend(lhs.conditions.len());
        for (index, clause) in lhs.conditions.iter().enumerate() {
            if scope.holds(&clause.expr) == Ok(false) {
                found.add(Objection::Where(index), gap(&clause.expr, scope));
            }
        }
        for (index, unless) in lhs.unless.iter().enumerate() {
            if let Some((matching, bindings)) = witness(unless, edges, scope) {
                found.add(Objection::Unless(index, matching, bindings), Some(0.0));
            }
        }
        for &node in &self.deleted {
            let sides = Side::BOTH.map(|side| host.incident(nodes[node], side));
            if let Some(edge) = sides.into_iter().flatten().find(|edge| !edges.contains(edge)) {
                found.add(Objection::Dangling(node, edge), Some(0.0));
            }
        }
        let value = |expr: &Expr| match scope.value(expr) {
            Err(StepError::Stopped) => None,
            value => Some(value.unwrap_or(Label::None)),
        };
        for (index, key) in rule.ranking.iter().flat_map(|ranking| &ranking.keys).enumerate() {
            if matches!(value(&key.expr), Some(Label::None | Label::Term(_))) {
                found.add(Objection::Key(index), None);
            }
        }
        if let Some(weight) = rule.weight.as_ref().and_then(|weight| value(&weight.expr))
            && real(&weight).is_none_or(|weight| weight <= 0.0)
        {
            found.add(Objection::Weight, real(&weight).map(f64::abs));
        }
        found
    }
}

/// The first extension of the match in scope, with what it binds.
pub fn witness(pattern: &Pattern, taken: &[EdgeId], scope: Scope) -> Option<(Matching, Bindings)> {
    let mut first = None;
    let _ = scope.extensions(pattern, taken, &mut |matching, bindings| {
        first = Some((matching.clone(), bindings.clone()));
        Ok(Break(()))
    });
    first
}

fn real(label: &Label) -> Option<f64> {
    match label {
        Label::Int(number) => Some(*number as f64),
        Label::Decimal(number) => Some(number.value()),
        Label::None | Label::Symbol(_) | Label::Term(_) => None,
    }
}

/// By how much a false condition misses; `None` if its values are of the wrong kinds.
fn gap(condition: &Expr, scope: Scope) -> Option<f64> {
    /// Longer symbols are compared by their beginnings.
    const LONGEST: usize = 64;
    scope.truth(condition).ok()?;
    let Expr::Binary(op, both) = condition else { return Some(0.0) };
    if !op.is_comparison() {
        return Some(0.0);
    }
    match [scope.value(&both[0]).ok()?, scope.value(&both[1]).ok()?] {
        [Label::Symbol(left), Label::Symbol(right)] => {
            let [left, right]: [String; 2] =
                [left, right].map(|text| text.as_str().chars().take(LONGEST).collect());
            Some(strsim::levenshtein(&left, &right) as f64)
        }
        [Label::Term(_), Label::Term(_)] | [Label::None, Label::None] => Some(0.0),
        [left, right] => Some((real(&left)? - real(&right)?).abs()),
    }
}
