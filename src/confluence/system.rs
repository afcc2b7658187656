//! The rules in question, and what is known of each.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::engine::{CompiledRule, Part};
use crate::graph::{Graph, Label, Matching, Symbol};
use crate::rule::{Expr, Rule, RuleSet};

/// Is `(r1 | r2 | …)!` confluent?
pub struct Question<'a> {
    pub rules: &'a RuleSet,
    /// Each rule with its arguments. None may use `@name`.
    pub calls: Vec<(usize, Vec<Label>)>,
    /// The attributes by which results are told apart.
    pub keys: Vec<Symbol>,
    /// Graphs that are worth trying as witnesses.
    pub hosts: Vec<&'a Graph>,
}

/// Something by which a rule looks beyond the items that it matches. No proof covers such a rule.
#[derive(Clone, Debug)]
pub struct FarSight {
    pub rule: usize,
    pub feature: &'static str,
}

/// A rule with its arguments.
pub(super) struct Member<'a> {
    pub(super) index: usize,
    pub(super) rule: &'a Rule,
    pub(super) arguments: &'a [Label],
    pub(super) compiled: CompiledRule,
    pub(super) far_sight: Option<FarSight>,
}

/// A member, by its place in the system, at a match.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Move {
    pub(super) member: usize,
    pub(super) matching: Matching,
}

pub(super) struct System<'a> {
    pub(super) members: Vec<Member<'a>>,
    pub(super) keys: &'a [Symbol],
    /// The labels that the rules spell, their parts, and the numbers next to them.
    pub(super) labels: Vec<Label>,
    /// The symbols that the rules spell, alone or as the heads of terms.
    words: HashSet<Symbol>,
}

impl<'a> System<'a> {
    pub(super) fn new(question: &'a Question) -> System<'a> {
        let member = |(index, arguments): &'a (usize, Vec<Label>)| {
            let rule = &question.rules.rules[*index];
            let far_sight = far_sight(rule).map(|feature| FarSight { rule: *index, feature });
            Member { index: *index, rule, arguments, compiled: CompiledRule::new(rule), far_sight }
        };
        let members: Vec<Member> = question.calls.iter().map(member).collect();
        let (mut open, mut words) = (Vec::new(), HashSet::new());
        for member in &members {
            open.extend(member.arguments.iter().cloned());
            for expr in member.rule.expressions() {
                expr.walk(&mut |part| {
                    if let Expr::Const(label) = part {
                        open.push(label.clone());
                    } else if let Expr::Term(head, _) = part {
                        words.insert(head.clone());
                    }
                });
            }
        }
        let mut labels = IndexSet::from([Label::None]);
        while let Some(label) = open.pop() {
            match &label {
                Label::Term(term) if !labels.contains(&label) => {
                    words.insert(term.head().clone());
                    open.extend(term.args().iter().cloned());
                }
                Label::Symbol(word) => drop(words.insert(word.clone())),
                Label::Int(number) => {
                    labels.extend([-1, 1].map(|by| Label::Int(number.saturating_add(by))))
                }
                Label::Term(_) | Label::Decimal(_) | Label::None => {}
            }
            labels.insert(label);
        }
        if members.iter().any(|member| computes(member.rule)) {
            labels.extend([0, 1, 2].map(Label::Int));
        }
        System { members, keys: &question.keys, labels: Vec::from_iter(labels), words }
    }

    /// A word like this one that no rule spells.
    pub(super) fn unspelled(&self, wish: &str) -> Symbol {
        let mut words = (0..).map(|primes| Symbol::new(&format!("{wish}{}", "'".repeat(primes))));
        words.find(|word| !self.words.contains(word)).expect("the primes do not run out")
    }

    pub(super) fn part(&self, Move { member, matching }: &Move) -> Part {
        let Member { index, arguments, .. } = self.members[*member];
        Part { rule: index, arguments: arguments.to_vec(), matching: matching.clone() }
    }
}

/// Whether an expression does more than put labels together.
pub(super) fn is_operation(expr: &Expr) -> bool {
    match expr {
        Expr::Const(_) | Expr::Variable(_) | Expr::Any | Expr::Term(..) => false,
        Expr::Degree(..)
        | Expr::Name(_)
        | Expr::Same(_)
        | Expr::Unary(..)
        | Expr::Binary(..)
        | Expr::Call(..)
        | Expr::Query(_) => true,
    }
}

/// Whether the values of labels matter to a rule, and not only their shapes.
pub(super) fn computes(rule: &Rule) -> bool {
    rule.weight.is_some()
        || rule.ranking.is_some()
        || !rule.span.lhs.conditions.is_empty()
        || rule.expressions().into_iter().any(|expr| expr.contains(&is_operation))
}

fn far_sight(rule: &Rule) -> Option<&'static str> {
    let lhs = &rule.span.lhs;
    let mut in_expressions = None;
    for expr in rule.expressions() {
        expr.walk(&mut |part| match part {
            Expr::Query(_) => in_expressions = Some("a query"),
            Expr::Degree(..) => in_expressions = Some("a degree"),
            Expr::Name(_) => in_expressions = Some("`@name`"),
            Expr::Const(_)
            | Expr::Variable(_)
            | Expr::Any
            | Expr::Term(..)
            | Expr::Same(_)
            | Expr::Unary(..)
            | Expr::Binary(..)
            | Expr::Call(..) => {}
        });
    }
    let can_dangle = rule.dpo && rule.span.node_copies().iter().any(Vec::is_empty);
    let ranking = rule.ranking.as_ref().map(|it| if it.is_most { "`most`" } else { "`least`" });
    let features = [
        ("`unless`", !lhs.unless.is_empty()),
        ("`dpo`", can_dangle),
        ("a path", !lhs.paths.is_empty()),
        ("`each`", !rule.each.is_empty()),
    ];
    let first = features.into_iter().find_map(|(feature, is_used)| is_used.then_some(feature));
    first.or(ranking).or(in_expressions)
}
