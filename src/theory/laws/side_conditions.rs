//! The checker's side conditions refuse exactly the rules that can meet a label conflict.

use crate::diagnostic::Code;
use crate::graph::{Label, Symbol};
use crate::random::{self, Dice, Features, Tally};
use crate::rule::{Expr, Kept, Span, Variable};
use crate::syntax::rule_text::span_form;
use crate::theory::{StepError, matches, step};

/// Gives a span labels that may break the side conditions, though nothing else.
fn label_carelessly(span: &mut Span, dice: &mut Dice) {
    let nodes = span.lhs.nodes.iter_mut().map(|node| &mut node.label).collect();
    let kept = span.kept_nodes.iter_mut().map(|node| &mut node.kept).collect();
    label_items(nodes, kept, span.rhs.nodes.iter_mut().map(|node| &mut node.label), dice);
    let edges = span.lhs.edges.iter_mut().map(|edge| &mut edge.label).collect();
    let kept = span.kept_edges.iter_mut().map(|edge| &mut edge.kept).collect();
    label_items(edges, kept, span.rhs.edges.iter_mut().map(|edge| &mut edge.label), dice);
}

fn label_items<'a>(
    mut lhs: Vec<&mut Option<Expr>>,
    mut kept: Vec<&mut Kept>,
    rhs: impl Iterator<Item = &'a mut Option<Expr>>,
    dice: &mut Dice,
) {
    for label in &mut lhs {
        **label = dice.one_in(2).then(|| match dice.below(5) {
            4 => Expr::Variable(Variable { slot: 0, name: Symbol::new("x") }),
            3 => Expr::Term(Symbol::new("f"), vec![Expr::Any]),
            _ => Expr::Const(random::label(dice)),
        });
    }
    for (image, written) in rhs.enumerate() {
        let mut members = kept.iter_mut().filter(|x| x.image == image);
        match members.find(|x| lhs[x.original].is_some() && dice.one_in(2)) {
            Some(holder) => (holder.holds_label, *written) = (true, lhs[holder.original].clone()),
            None => *written = dice.one_in(2).then(|| Expr::Const(random::label(dice))),
        }
    }
}

#[test]
fn a_rule_is_refused_exactly_if_some_host_has_a_conflict() {
    let [refused, accepted] = [(); 2].map(|()| Tally::default());
    random::check(500, |dice| {
        // Spans are made with labels, since without them no two wildcards would be merged.
        let mut rule = random::rule(dice, Features::LABELS);
        rule.span.kept_nodes.iter_mut().for_each(|node| node.kept.holds_label = false);
        rule.span.kept_edges.iter_mut().for_each(|edge| edge.kept.holds_label = false);
        label_carelessly(&mut rule.span, dice);
        let text = span_form(&rule);
        let checked = random::checked(&text);
        let mut numbers = (100..).map(Label::Int);
        let (mut host, m) = random::instance(&rule.span.lhs, || numbers.next().unwrap());
        if checked.has_errors() {
            for error in checked.problems.iter().filter(|problem| !problem.is_warning) {
                assert!(
                    matches!(error.code, Code::WildcardRelabelled | Code::WildcardsMerged),
                    "{text}"
                );
            }
            assert!(matches!(step(&rule, &host, &m), Err(StepError::LabelConflict(..))), "{text}");
            return refused.add(1);
        }
        random::grow(&mut host, 2, 4, Features::LABELS, dice);
        let rule = &checked.script.rule_set.rules[0];
        for m in matches(rule, &host) {
            assert_eq!(step(rule, &host, &m).err(), None, "{text}");
        }
        accepted.add(1);
    });
    refused.at_least(100);
    accepted.at_least(100);
}
