//! A printed rule reads back as the same rule.

use fastrand::Rng;

use super::random::{self, Labels};
use super::script;
use crate::graph::Name;
use crate::graph::iso::isomorphic;
use crate::rule::translate::normal;
use crate::rule::{Diagram, Kept, Rule};
use crate::syntax::rule_text::{clone_form, span_form};
use crate::theory::{Step, matches, step};

fn read(text: &str) -> Rule {
    script(text).rule_set.rules.remove(0)
}

/// The rule without its names, and with each rank as a place in its merge.
fn anonymous(mut rule: Rule) -> Rule {
    let span = &mut rule.span;
    let rank = |members: Vec<Vec<usize>>, mut kept: Vec<&mut Kept>| {
        for (rank, &member) in members.iter().flat_map(|members| members.iter().enumerate()) {
            kept[member].rank = rank;
        }
    };
    rank(span.node_members(), span.kept_nodes.iter_mut().map(|node| &mut node.kept).collect());
    rank(span.edge_members(), span.kept_edges.iter_mut().map(|edge| &mut edge.kept).collect());
    span.kept_nodes.iter_mut().for_each(|node| node.name.clear());
    span.kept_edges.iter_mut().for_each(|edge| edge.name = None);
    let unless = span.lhs.unless.iter_mut().map(|unless| &mut unless.diagram);
    for Diagram { nodes, edges } in unless.chain([&mut span.lhs.diagram, &mut span.rhs]) {
        nodes.iter_mut().for_each(|node| node.name.clear());
        edges.iter_mut().for_each(|edge| edge.name = None);
    }
    rule
}

fn assert_reads_back(rule: &Rule) {
    let text = span_form(rule);
    assert_eq!(anonymous(read(&text)), anonymous(rule.clone()), "{text}");
}

#[test]
fn a_span_reads_back() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let mut rule = random::rule(&mut rng, Labels::Sound);
        rule.span.kept_nodes.iter_mut().for_each(|node| node.kept.rank = rng.usize(..3));
        assert_reads_back(&rule);
    }
}

#[test]
fn a_derived_rule_reads_back_whatever_the_host_calls_its_nodes() {
    let mut names =
        ["7", "n7", "a b", "a_b", "", "_", "x", "x.1", "e1", "n1", "e\u{301}", "x'", "'", "if"];
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let rule = random::rule(&mut rng, Labels::Sound);
        let (mut host, m) = random::host(&rule.span.lhs, Labels::Sound, &mut rng);
        rng.shuffle(&mut names);
        for (node, name) in host.clone().nodes().zip(names) {
            host.set_name(node, Name::new(name));
        }
        assert_reads_back(&Step::new(&rule, &host, &m).unwrap().derived());
    }
}

#[test]
fn the_clone_form_and_the_normal_form_read_back_with_one_meaning() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let rule = random::rule(&mut rng, Labels::Sound);
        assert_reads_back(&normal(&rule));
        let (host, _) = random::host(&rule.span.lhs, Labels::Sound, &mut rng);
        let counted = read(&clone_form(&rule));
        assert_eq!(matches(&counted, &host), matches(&rule, &host));
        for m in matches(&rule, &host) {
            let results = [&counted, &normal(&rule)].map(|rule| step(rule, &host, &m).unwrap());
            assert!(isomorphic(&results[0], &results[1]), "{}", clone_form(&rule));
        }
    }
}

#[test]
fn conditions_and_the_other_forms_read_back_as_spans() {
    let rules = script(
        "dpo rule guarded {
           lhs { a: ?x -[e: f(_, ?y)]-> b -(-3)-> gone } where not (?x < 1 or @indeg(b) == 2)
           unless { b: red -> c: ?z;  d } where @outdeg(a) + @outdeg(c) > ?z
           unless { }
           rhs { a: (?x * (?y + 1)) -[e]-> b -g(-?x)-> new: @min(?x, @indeg(gone)) }
         }
         rule counted { lhs { a -> b: _ }  clone { a+- => b * 2;  b- => a }  rhs { a -> b;  c } }
         rule copied { lhs { a: x -[e]-> b }  rhs { a.left: y -[e.2]-> b;  own = a -[e]-> b } }",
    );
    for (_, rule) in rules.rules() {
        assert_reads_back(rule);
        assert_reads_back(&normal(rule));
    }
}

#[test]
fn a_rule_is_printed_as_one_would_write_it() {
    let rule = read("rule visit { lhs { a: seen -> b: () }  rhs { a -> b: seen } }");
    let expected = "rule visit {
  lhs  { a: seen -> b: () }
  keep { a+-: seen -> b+-: _ }
  rhs  { a: seen -> b: seen }
}
";
    assert_eq!(span_form(&rule), expected);
}
