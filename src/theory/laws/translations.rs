//! The laws of A, C and N.

use crate::graph::Label;
use crate::graph::iso::{Keys, isomorphic, isomorphism};
use crate::random::{self, Features, Tally, script};
use crate::rule::translate::{Algorithmic, LostLabel, lost_labels, normal, obstacle};
use crate::rule::{Polarity, Rule, Span};
use crate::syntax::rule_text::{clone_form, span_form};
use crate::theory::{matches, step};

/// A(ρ), as the span that it stands for.
fn algorithmic(rule: &Rule) -> Rule {
    Rule { span: Algorithmic::of(&rule.span).span(), ..rule.clone() }
}

#[test]
fn counting_the_copies_of_an_algorithmic_rule_gives_it_back() {
    random::check(300, |dice| {
        let Span { lhs, rhs, .. } = random::rule(dice, Features::BARE).span;
        let (originals, images) = (lhs.nodes.len(), rhs.nodes.len());
        let mut rule = Algorithmic { lhs, rhs, ..Algorithmic::default() };
        for _ in 0..dice.up_to(originals * images) {
            let counts =
                rule.counts.entry((dice.below(originals), dice.below(images))).or_default();
            counts[dice.below(2)] += 1 + dice.below(3);
        }
        assert_eq!(Algorithmic::of(&rule.span()), rule);
    });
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
    random::check(300, |dice| {
        let rule = random::rule(dice, Features::BARE);
        assert_eq!(copies(&algorithmic(&rule).span), copies(&normal(&rule).span));
    });
}

#[test]
fn the_three_forms_give_one_result_on_unlabelled_graphs() {
    random::check(400, |dice| {
        let rule = random::rule(dice, Features::BARE);
        let (host, m) = random::host_for(dice, &rule.span.lhs, Features::BARE);
        let result = step(&rule, &host, &m).unwrap();
        for other in [algorithmic(&rule), normal(&rule)] {
            assert!(isomorphic(&result, &step(&other, &host, &m).unwrap()));
        }
    });
}

#[test]
fn with_labels_the_forms_differ_exactly_where_a_label_is_said_to_be_lost() {
    let differing = Tally::default();
    random::check(600, |dice| {
        let rule = random::rule(dice, Features::LABELS);
        let (mut host, m) = random::instance(&rule.span.lhs, || Label::symbol("carried"));
        random::grow(&mut host, 2, 4, Features::LABELS, dice);
        let results = [&rule, &normal(&rule)].map(|rule| step(rule, &host, &m).unwrap());
        let same = isomorphic(&results[0], &results[1]);
        assert_eq!(same, lost_labels(&rule.span).is_empty());
        differing.add(!same);
    });
    differing.at_least(50);
}

#[test]
fn the_normal_form_of_a_dpo_rule_has_the_same_matches() {
    random::check(300, |dice| {
        let mut rule = Rule { dpo: true, ..random::rule(dice, Features::LABELS) };
        rule.span.kept_nodes.iter_mut().for_each(|node| node.polarity = Polarity::BOTH);
        let (host, _) = random::host_for(dice, &rule.span.lhs, Features::LABELS);
        assert!(!normal(&rule).dpo);
        assert_eq!(matches(&normal(&rule), &host), matches(&rule, &host));
    });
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

#[test]
fn the_printed_forms_of_any_rule_that_has_them_give_its_matches_and_its_results() {
    let [compared, refused] = [(); 2].map(|()| Tally::default());
    random::check(600, |dice| {
        let features = Features { is_gentle: false, ..Features::ALL }.some(dice);
        let text = random::draft(dice, "r", 0, features);
        let rule = &script(&text).rule_set.rules[0];
        if obstacle(rule).is_some() {
            return refused.add(1);
        }
        let (host, _) = random::host_for(dice, &rule.span.lhs, features);
        let keys =
            if text.contains("k: ") || text.contains("w: ") { Keys::All } else { Keys::None };
        for printed in [span_form(&normal(rule)), clone_form(rule)] {
            let read = &script(&printed).rule_set.rules[0];
            assert_eq!(matches(read, &host), matches(rule, &host), "{text}{printed}");
            for m in matches(rule, &host).iter().filter(|_| lost_labels(&rule.span).is_empty()) {
                let is_same = match [rule, read].map(|rule| step(rule, &host, m)) {
                    [Ok(a), Ok(b)] => isomorphism(&a, &b, &keys).is_some(),
                    [a, b] => a.is_err() && b.is_err(),
                };
                assert!(is_same, "{text}{printed}");
                compared.add(1);
            }
        }
    });
    compared.at_least(300);
    refused.at_least(50);
}
