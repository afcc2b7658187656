//! A printed rule reads back as the same rule.

use std::sync::LazyLock;

use regex::Regex;

use crate::graph::Name;
use crate::graph::iso::{Keys, isomorphic, isomorphism};
use crate::random::{self, Features, script};
use crate::rule::translate::normal;
use crate::rule::{Kept, Rule};
use crate::syntax::rule_text::{clone_form, span_form};
use crate::theory::{Step, matches, step};

fn read(text: &str) -> Rule {
    script(text).rule_set.rules.remove(0)
}

/// All of a rule but its names, slots and places, with each rank as a place in its merge.
fn anonymous(mut rule: Rule) -> String {
    let span = &mut rule.span;
    let rank = |members: Vec<Vec<usize>>, mut kept: Vec<&mut Kept>| {
        for (rank, &member) in members.iter().flat_map(|members| members.iter().enumerate()) {
            kept[member].rank = rank;
        }
    };
    rank(span.node_members(), span.kept_nodes.iter_mut().map(|node| &mut node.kept).collect());
    rank(span.edge_members(), span.kept_edges.iter_mut().map(|edge| &mut edge.kept).collect());
    static NAMES: LazyLock<Regex> = LazyLock::new(|| {
        let name = r#"\{ name: (None|(Some\()?"(\\.|[^"])*"\)?)"#;
        Regex::new(&format!(r"{name}|slot: \d+|origin: (None|Some\([0-9.]+\))")).unwrap()
    });
    NAMES.replace_all(&format!("{rule:?}"), "").into_owned()
}

fn assert_reads_back(rule: &Rule) {
    let text = span_form(rule);
    assert_eq!(anonymous(read(&text)), anonymous(rule.clone()), "{text}");
}

#[test]
fn a_span_reads_back() {
    random::check(300, |dice| {
        let mut rule = random::rule(dice, Features::LABELS);
        rule.span.kept_nodes.iter_mut().for_each(|node| node.kept.rank = dice.below(3));
        assert_reads_back(&rule);
    });
}

#[test]
fn any_rule_reads_back_with_its_matches_and_its_results() {
    random::check(500, |dice| {
        let features = Features::ALL.some(dice);
        let text = random::draft(dice, "r", 0, features);
        let (rule, printed) = (read(&text), span_form(&read(&text)));
        let (again, (host, _)) = (read(&printed), random::host_for(dice, &rule.span.lhs, features));
        assert_eq!(matches(&again, &host), matches(&rule, &host), "{text}{printed}");
        for m in matches(&rule, &host) {
            let is_same = match [&rule, &again].map(|rule| step(rule, &host, &m)) {
                [Ok(a), Ok(b)] => isomorphism(&a, &b, &Keys::All).is_some(),
                [a, b] => a.is_err() && b.is_err(),
            };
            assert!(is_same, "{text}{printed}");
        }
    });
}

#[test]
fn a_derived_rule_reads_back_whatever_the_host_calls_its_nodes() {
    let names =
        ["7", "n7", "a b", "a_b", "", "_", "x", "x.1", "e1", "n1", "e\u{301}", "x'", "'", "if"];
    random::check(200, |dice| {
        let rule = random::rule(dice, Features::LABELS);
        let (mut host, m) = random::host_for(dice, &rule.span.lhs, Features::LABELS);
        let mut names = names.to_vec();
        for node in host.clone().nodes() {
            let name = names.remove(dice.below(names.len()));
            host.set_name(node, Name::new(name));
        }
        assert_reads_back(&Step::new(&rule, &host, &m).unwrap().derived());
    });
}

#[test]
fn the_clone_form_and_the_normal_form_read_back_with_one_meaning() {
    random::check(200, |dice| {
        let rule = random::rule(dice, Features::LABELS);
        assert_reads_back(&normal(&rule));
        let (host, _) = random::host_for(dice, &rule.span.lhs, Features::LABELS);
        let counted = read(&clone_form(&rule));
        assert_eq!(matches(&counted, &host), matches(&rule, &host));
        for m in matches(&rule, &host) {
            let results = [&counted, &normal(&rule)].map(|rule| step(rule, &host, &m).unwrap());
            assert!(isomorphic(&results[0], &results[1]), "{}", clone_form(&rule));
        }
    });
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
