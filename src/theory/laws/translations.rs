//! The laws of A, C and N.

use fastrand::Rng;

use super::random::{self, Labels};
use super::script;
use crate::graph::Label;
use crate::graph::iso::isomorphic;
use crate::rule::translate::{Algorithmic, LostLabel, lost_labels, normal};
use crate::rule::{Polarity, Rule, Span};
use crate::theory::{matches, step};

/// A(ρ), as the span that it stands for.
fn algorithmic(rule: &Rule) -> Rule {
    Rule { span: Algorithmic::of(&rule.span).span(), ..rule.clone() }
}

#[test]
fn counting_the_copies_of_an_algorithmic_rule_gives_it_back() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let mut rule = Algorithmic::default();
        random::add_items(&mut rule.lhs, "a", 3, 2, &mut rng);
        random::add_items(&mut rule.rhs, "b", 3, 2, &mut rng);
        for _ in 0..rng.usize(..6) {
            let counts = rule.counts.entry((rng.usize(..3), rng.usize(..3))).or_default();
            counts[rng.usize(..2)] += rng.usize(1..4);
        }
        assert_eq!(Algorithmic::of(&rule.span()), rule);
    }
}

#[test]
fn the_span_of_the_algorithmic_form_is_the_normal_form() {
    // A K without edges is known, up to isomorphism, by what each node has.
    let copies = |span: &Span| {
        let nodes = span.kept_nodes.iter();
        let mut copies: Vec<_> = nodes
            .map(|x| (x.kept.original, x.kept.image, x.kept.holds_label, x.polarity.to_string()))
            .collect();
        copies.sort();
        (span.lhs.clone(), copies, span.kept_edges.clone(), span.rhs.clone())
    };
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let rule = random::rule(&mut rng, Labels::Without);
        assert_eq!(copies(&algorithmic(&rule).span), copies(&normal(&rule).span));
    }
}

#[test]
fn the_three_forms_give_one_result_on_unlabelled_graphs() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..400 {
        let rule = random::rule(&mut rng, Labels::Without);
        let (host, m) = random::host(&rule.span.lhs, Labels::Without, &mut rng);
        let result = step(&rule, &host, &m).unwrap();
        for other in [algorithmic(&rule), normal(&rule)] {
            assert!(isomorphic(&result, &step(&other, &host, &m).unwrap()));
        }
    }
}

#[test]
fn with_labels_the_forms_differ_exactly_where_a_label_is_said_to_be_lost() {
    let mut rng = Rng::with_seed(4);
    let mut differing = 0;
    for _ in 0..600 {
        let rule = random::rule(&mut rng, Labels::Sound);
        let (mut host, m) = random::instance(&rule.span.lhs, || Label::symbol("carried"));
        random::grow(&mut host, 2, 4, Labels::Sound, &mut rng);
        let results = [&rule, &normal(&rule)].map(|rule| step(rule, &host, &m).unwrap());
        let same = isomorphic(&results[0], &results[1]);
        assert_eq!(same, lost_labels(&rule.span).is_empty());
        differing += usize::from(!same);
    }
    assert!((50..550).contains(&differing), "{differing}");
}

#[test]
fn the_normal_form_of_a_dpo_rule_has_the_same_matches() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let mut rule = Rule { dpo: true, ..random::rule(&mut rng, Labels::Sound) };
        rule.span.kept_nodes.iter_mut().for_each(|node| node.polarity = Polarity::BOTH);
        let (host, _) = random::host(&rule.span.lhs, Labels::Sound, &mut rng);
        assert!(!normal(&rule).dpo);
        assert_eq!(matches(&normal(&rule), &host), matches(&rule, &host));
    }
}

#[test]
fn a_neutral_node_and_an_edge_carry_labels_that_the_other_forms_lose() {
    let script = script(
        "rule r { lhs { t: tag -> x }  keep { x }  rhs { x } }
         rule s { lhs { t: tag -> x }  rhs { t -> x } }
         graph host { t: tag -w-> x: a }
         graph r { x: a }
         graph r_translated { x }
         graph s { t: tag -w-> x: a }
         graph s_translated { t: tag -> x: a }",
    );
    let graph = |name: &str| &*script.graphs[name].value;
    for ((_, rule), lost) in script.rules().zip([LostLabel::Node(0), LostLabel::Edge(0)]) {
        let m = &matches(rule, graph("host"))[0];
        let result = |rule: &Rule| step(rule, graph("host"), m).unwrap();
        assert!(isomorphic(&result(rule), graph(&rule.name)));
        for other in [algorithmic(rule), normal(rule)] {
            assert!(isomorphic(&result(&other), graph(&format!("{}_translated", rule.name))));
        }
        assert_eq!(lost_labels(&rule.span), [lost]);
    }
}
