//! With a seed, each match has its fair chance, however the engine holds the matches.

use std::collections::BTreeMap;

use crate::engine::{Monitor, Observer, Settings, Step, Tuning, run};
use crate::graph::Graph;
use crate::random;

const DRAWS: u64 = 1500;

/// Counts how often each match is taken, by the names of its nodes.
#[derive(Default)]
struct Counter(BTreeMap<String, u64>);

impl Observer for Counter {
    fn before_step(&mut self, graph: &Graph, step: &Step) {
        *self
            .0
            .entry(step.matching.nodes.iter().map(|&node| graph.name(node).text()).collect())
            .or_default() += 1;
    }
}

/// Draws from `program` again and again, undoing each step, and compares with the given shares.
#[track_caller]
fn assert_shares(text: &str, program: &str, shares: &[(&str, u64)]) {
    let script = random::script(&format!("{text} program main {{ (if {program})^{DRAWS} }}"));
    let whole: u64 = shares.iter().map(|(_, share)| share).sum();
    for tuning in [Tuning::TINY, Tuning::SHIPPED] {
        let (mut graph, mut counter) = (Graph::clone(&script.graphs[0].value), Counter::default());
        let settings = Settings { seed: Some(7), tuning, ..Settings::default() };
        run(&script.rule_set, &script.main(), &mut graph, settings, &Monitor::new(), &mut counter);
        assert_eq!(counter.0.len(), shares.len(), "{:?}", counter.0);
        for &(names, share) in shares {
            let expected = (DRAWS * share) as f64 / whole as f64;
            let off = (counter.0[names] as f64 - expected).abs();
            assert!(
                off < 4.0 * expected.sqrt(),
                "{names} should be about {expected}: {:?}",
                counter.0
            );
        }
    }
}

#[test]
fn a_match_at_a_hub_is_as_likely_as_any_other() {
    let text =
        "graph g { h -> a; h -> b; h -> c; h -> d; x -> y } rule r { lhs { p -> q } rhs { p; q } }";
    assert_shares(text, "r", &[("ha", 1), ("hb", 1), ("hc", 1), ("hd", 1), ("xy", 1)]);
}

#[test]
fn pieces_that_are_drawn_apart_make_fair_matches() {
    let text = "graph g { a -> b; c } rule r { lhs { p; q } unless { p -> q } rhs { p -> q } }";
    assert_shares(text, "r", &[("ac", 1), ("ba", 1), ("bc", 1), ("ca", 1), ("cb", 1)]);
}

#[test]
fn weights_count_across_the_rules_of_a_choice() {
    let text = "graph g { a: 1; b: 3; c: 0; x: odd; y: odd }
        rule r { lhs { n: ?w } weight ?w rhs { } }
        rule s { lhs { p: odd; q: odd } weight 2 rhs { } }";
    assert_shares(text, "r | s", &[("a", 1), ("b", 3), ("xy", 2), ("yx", 2)]);
}

#[test]
fn only_the_least_are_drawn() {
    let text = "graph g { a: f(1, 1); b: f(1, 2); c: f(2, 9); d: f(0, 0) }
        rule r { lhs { n: f(?k, ?w) } least ?k weight ?w rhs { } }";
    assert_shares(text, "r", &[("a", 1), ("b", 2)]);
}
