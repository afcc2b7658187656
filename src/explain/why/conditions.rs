//! What can stop a rule where its `lhs` fits: `where`, `unless` and the dangling condition.

use std::ops::ControlFlow::{Break, Continue};

use super::plan::Plan;
use super::search::{Placement, Search, Work};
use crate::graph::{EdgeId, Graph, NodeId, Side};
use crate::rule::{BinaryOp, Expr, Rule};
use crate::theory::Scope;

#[derive(Clone, Debug)]
pub enum Objection {
    /// This one of the [`conjuncts`] of the `where` is false.
    Where(usize),
    /// This `unless` has a witness.
    Unless(usize, Placement),
    /// This node of L is deleted, and has an edge outside the match.
    Dangling(usize, EdgeId),
}

/// The parts of a condition that `and` joins, from left to right.
pub fn conjuncts(condition: &Expr) -> Vec<&Expr> {
    let (mut parts, mut rest) = (Vec::new(), vec![condition]);
    while let Some(expr) = rest.pop() {
        match expr {
            Expr::Binary(BinaryOp::And, both) => rest.extend(both.iter().rev()),
            _ => parts.push(expr),
        }
    }
    parts
}

impl Placement {
    /// The nodes of a placement that lacks none.
    pub fn all_nodes(&self) -> Vec<NodeId> {
        self.nodes.iter().flatten().copied().collect()
    }

    fn satisfies(&self, condition: &Expr, host: &Graph) -> bool {
        let scope = Scope {
            host,
            nodes: &self.all_nodes(),
            bindings: &self.bindings,
            in_where: true,
            stop: crate::theory::NEVER,
        };
        scope.truth(condition) == Ok(true)
    }
}

pub struct Conditions<'a> {
    rule: &'a Rule,
    host: &'a Graph,
    conjuncts: Vec<&'a Expr>,
    unless: Vec<Plan<'a>>,
    /// The nodes of L that the dangling condition is about.
    deleted: Vec<usize>,
}

impl<'a> Conditions<'a> {
    pub fn new(rule: &'a Rule, host: &'a Graph, work: &mut Work) -> Self {
        let fixed = rule.span.lhs.nodes.len();
        let copies = rule.span.node_copies();
        Conditions {
            rule,
            host,
            conjuncts: rule.span.lhs.conditions.iter().map(|clause| &clause.expr).collect(),
            unless: (rule.span.lhs.unless.iter())
                .map(|unless| Plan::new(&unless.diagram, fixed, host, work))
                .collect(),
            deleted: (0..fixed).filter(|&node| rule.dpo && copies[node].is_empty()).collect(),
        }
    }

    /// All that stands against a flawless placement, or as much as was found before the work ran out.
    pub fn objections(&self, placement: &Placement, work: &mut Work) -> Vec<Objection> {
        work.spend(self.conjuncts.len());
        let conjuncts = self.conjuncts.iter().enumerate();
        let mut objections: Vec<Objection> = conjuncts
            .filter(|(_, conjunct)| !placement.satisfies(conjunct, self.host))
            .map(|(index, _)| Objection::Where(index))
            .collect();
        for index in 0..self.unless.len() {
            let witness = self.witness(index, placement, work);
            objections.extend(witness.map(|witness| Objection::Unless(index, witness)));
        }
        for &original in &self.deleted {
            let node = placement.nodes[original].into_iter();
            let sides = node.flat_map(|node| Side::BOTH.map(|side| self.host.incident(node, side)));
            let outside = sides.flatten().find(|&edge| !placement.edges.contains(&Some(edge)));
            objections.extend(outside.map(|edge| Objection::Dangling(original, edge)));
        }
        objections
    }

    fn witness(&self, index: usize, matched: &Placement, work: &mut Work) -> Option<Placement> {
        let (host, condition) = (self.host, &self.rule.span.lhs.unless[index].condition());
        let mut witness = None;
        let visit = &mut |found: &Placement, _: &mut Work| {
            if condition.as_ref().is_some_and(|condition| !found.satisfies(condition, host)) {
                return Continue(0);
            }
            witness = Some(found.clone());
            Break(())
        };
        let (plan, taken, placement) = (&self.unless[index], &matched.edges, matched.clone());
        Search { plan, host, work, ceiling: 0, taken, placement, visit }.run();
        witness
    }
}
