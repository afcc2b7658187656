//! A step of several parts is one step of a rule that a script could hold.

use std::borrow::Cow;

use crate::graph::iso::{Keys, isomorphism};
use crate::graph::{Graph, Matching};
use crate::random::{self, Features, Sample, Tally};
use crate::rule::Rule;
use crate::syntax::rule_text::span_form;
use crate::theory::{NEVER, Part, Step, StepError, matches, step};

fn same(a: &Graph, b: &Graph) -> bool {
    isomorphism(a, b, &Keys::All).is_some()
}

fn at_all<'a>(rule: &'a Rule, all: &'a [Matching], host: &'a Graph) -> Result<Step<'a>, StepError> {
    let parts: Vec<Part> =
        all.iter().map(|matching| Part { rule, arguments: &[], matching }).collect();
    Step::of(&parts, host, NEVER)
}

/// Runs a test on a rule, a host and up to four of its matches.
fn check(features: Features, test: impl Fn(&Rule, &Graph, &[Matching], &str)) {
    random::check(500, |dice| {
        let features = features.some(dice);
        let sample = Sample { text: random::draft(dice, "r", 0, features) };
        let rule = &random::script(&sample.text).rule_set.rules[0];
        let (mut host, _) = random::host_for(dice, &rule.span.lhs, features);
        random::grow(&mut host, 2, 3, features, dice);
        let mut all = matches(rule, &host);
        all.truncate(4);
        if !all.is_empty() {
            test(rule, &host, &all, &sample.on(&host));
        }
    });
}

#[test]
fn the_glued_rule_and_its_derived_rule_are_scripts_that_give_the_result() {
    let glued = Tally::default();
    check(Features::ALL, |rule, host, all, text| {
        let Ok(built) = at_all(rule, all, host) else { return };
        let everything = Matching { nodes: host.nodes().collect(), edges: host.edges().collect() };
        let derived = built.derived();
        let is_glued = matches!(built.rule, Cow::Owned(_));
        let own = is_glued.then_some((&*built.rule, &*built.matching));
        for (rule, matching) in own.into_iter().chain([(&derived, &everything)]) {
            let printed = span_form(rule);
            let read = &random::script(&printed).rule_set.rules[0];
            assert!(
                same(&step(read, host, matching).unwrap(), &built.pushout.graph),
                "{text}{printed}"
            );
        }
        glued.add(is_glued);
    });
    glued.at_least(80);
}

#[test]
fn the_order_of_the_parts_does_not_show() {
    let conflicts = Tally::default();
    check(Features::ALL, |rule, host, all, text| {
        let reversed: Vec<Matching> = all.iter().rev().cloned().collect();
        match (at_all(rule, all, host), at_all(rule, &reversed, host)) {
            (Ok(a), Ok(b)) => assert!(same(&a.pushout.graph, &b.pushout.graph), "{text}"),
            (Err(a), Err(_)) => conflicts.add(a == StepError::Conflict),
            _ => panic!("only one order has a result in\n{text}"),
        }
    });
    conflicts.at_least(15);
}

#[test]
fn parts_that_share_nothing_do_what_they_do_one_after_the_other() {
    let pairs = Tally::default();
    check(
        Features { attributes: true, either: true, ..Features::LABELS },
        |rule, host, all, text| {
            let is_apart =
                |other: &&Matching| !other.nodes.iter().any(|it| all[0].nodes.contains(it));
            let Some(other) = all[1..].iter().find(is_apart) else { return };
            let first = Step::new(rule, host, &all[0]).unwrap();
            let (to_host, to_result) = (&first.complement.to_host, &first.pushout.from_complement);
            let node =
                |node| to_result.nodes[to_host.nodes.iter().position(|it| it == node).unwrap()];
            let edge =
                |edge| to_result.edges[to_host.edges.iter().position(|it| it == edge).unwrap()];
            let moved = Matching {
                nodes: other.nodes.iter().map(node).collect(),
                edges: other.edges.iter().map(edge).collect(),
            };
            let both = [all[0].clone(), other.clone()];
            let at_once = at_all(rule, &both, host).unwrap().pushout.graph;
            assert!(same(&at_once, &step(rule, &first.pushout.graph, &moved).unwrap()), "{text}");
            pairs.add(1);
        },
    );
    pairs.at_least(50);
}
