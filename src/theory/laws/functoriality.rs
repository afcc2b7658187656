//! For L → G → G′, the derived rule does at G → G′ what the rule does at the composite.

use fastrand::Rng;

use super::random::{self, Labels};
use crate::graph::iso::isomorphic;
use crate::graph::{Label, Matching};
use crate::theory::{Step, matches, step};

fn check(seed: u64, labels: Labels) {
    let mut rng = Rng::with_seed(seed);
    for round in 0..400 {
        let rule = random::rule(&mut rng, labels);
        let (host, matching) = random::host(&rule.span.lhs, labels, &mut rng);
        let derived = Step::new(&rule, &host, &matching).unwrap().derived();

        let mut larger = host.clone();
        random::grow(&mut larger, 1, 4, labels, &mut rng);
        if labels != Labels::Without {
            // A matching need only preserve the labels that exist.
            let bare = |index: usize| derived.span.lhs.nodes[index].label.is_none();
            for node in host.nodes().filter(|node| bare(node.index()) && rng.bool()) {
                larger.set_node_label(node, Label::Int(node.0.into()));
            }
            let bare = |index: usize| derived.span.lhs.edges[index].label.is_none();
            for edge in host.edges().filter(|edge| bare(edge.index()) && rng.bool()) {
                larger.set_edge_label(edge, Label::Int(edge.0.into()));
            }
        }
        let inclusion = Matching { nodes: host.nodes().collect(), edges: host.edges().collect() };
        assert!(matches(&derived, &larger).contains(&inclusion), "round {round}");
        let direct = step(&rule, &larger, &matching).unwrap();
        assert!(
            isomorphic(&direct, &step(&derived, &larger, &inclusion).unwrap()),
            "round {round}"
        );
    }
}

#[test]
fn without_labels() {
    check(1, Labels::Without);
}

#[test]
fn with_labels() {
    check(2, Labels::Sound);
}
