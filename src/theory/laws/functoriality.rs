//! For L → G → G′, the derived rule does at G → G′ what the rule does at the composite.

use crate::graph::iso::{Keys, isomorphism};
use crate::graph::{Label, Matching};
use crate::random::{self, Features};
use crate::theory::{Step, matches, step};

fn check(features: Features) {
    random::check(400, |dice| {
        let rule = random::rule(dice, features);
        let (host, matching) = random::host_for(dice, &rule.span.lhs, features);
        let derived = Step::new(&rule, &host, &matching).unwrap().derived();

        let mut larger = host.clone();
        random::grow(&mut larger, 1, 4, features, dice);
        if features.labels {
            // A matching need only preserve the labels that exist.
            let bare = |index: usize| derived.span.lhs.nodes[index].label.is_none();
            for node in host.nodes().filter(|node| bare(node.index()) && dice.one_in(2)) {
                larger.set_node_label(node, Label::Int(node.0.into()));
            }
            let bare = |index: usize| derived.span.lhs.edges[index].label.is_none();
            for edge in host.edges().filter(|edge| bare(edge.index()) && dice.one_in(2)) {
                larger.set_edge_label(edge, Label::Int(edge.0.into()));
            }
        }
        let inclusion = Matching { nodes: host.nodes().collect(), edges: host.edges().collect() };
        assert!(matches(&derived, &larger).contains(&inclusion), "{rule:?}");
        let results = [step(&rule, &larger, &matching), step(&derived, &larger, &inclusion)];
        let [direct, by_derived] = results.map(Result::unwrap);
        assert!(isomorphism(&direct, &by_derived, &Keys::All).is_some(), "{rule:?}");
    });
}

#[test]
fn without_labels() {
    check(Features::BARE);
}

#[test]
fn with_labels() {
    check(Features::LABELS);
}

#[test]
fn with_attributes_and_either_direction() {
    check(Features { attributes: true, either: true, ..Features::LABELS });
}
