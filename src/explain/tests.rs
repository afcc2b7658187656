use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{Deed, MatchNamer, PendingAccount};
use crate::engine::{CompiledRule, Monitor, Stepper};
use crate::graph::{Graph, Journal, Matching};
use crate::random::{self, Features, Tally};
use crate::rule::Rule;

pub fn matches(rule: &Rule, host: &Graph) -> Vec<Matching> {
    let mut all = Vec::new();
    let _ = CompiledRule::new(rule).for_each_match(host, &[], &Monitor::new(), |matching| {
        all.push(matching.clone());
        ControlFlow::Continue(())
    });
    all
}

#[test]
fn no_two_matches_have_one_name() {
    let with_choices = Tally::default();
    random::check(300, |dice| {
        let rule = random::rule(dice, Features::BARE);
        let (host, _) = random::host_for(dice, &rule.span.lhs, Features::BARE);
        let (all, namer) = (matches(&rule, &host), MatchNamer::new(&rule, &host));
        let names: BTreeSet<String> = all.iter().map(|matching| namer.name(matching)).collect();
        assert_eq!(names.len(), all.len());
        with_choices.add(names.iter().any(|name| name.contains(" via ")));
    });
    with_choices.at_least(20);
}

/// How many edges a text such as `a -> b ×2, a -> c` stands for.
fn edges_in(text: &str) -> i64 {
    let times =
        |edge: &str| edge.split_once('×').map_or(1, |(_, times)| times.trim().parse().unwrap());
    text.split(", ").filter(|part| part.contains("->")).map(times).sum()
}

#[test]
fn an_account_adds_up_to_the_change_in_the_number_of_edges() {
    random::check(500, |dice| {
        let rule = random::rule(dice, Features::BARE);
        let (mut graph, matching) = random::host_for(dice, &rule.span.lhs, Features::BARE);
        let (host, before) = (graph.clone(), graph.edge_count() as i64);
        let (mut stepper, compiled) = (Stepper::describing(), CompiledRule::new(&rule));
        stepper
            .step_at(
                &compiled,
                &[],
                &matching,
                &mut graph,
                &mut Journal::default(),
                1000,
                &Monitor::new(),
            )
            .unwrap();
        let (rules, step) = (
            std::slice::from_ref(&rule),
            &crate::engine::Step {
                parts: vec![crate::engine::Part {
                    matching: matching.clone(),
                    ..Default::default()
                }],
                matching,
                ..stepper.last_step()
            },
        );
        let account = PendingAccount::new(rules, &host, step).finish(&graph, step);
        let change = account.lines.iter().map(|(deed, line)| {
            let line = line.replace(" and ", ", ").replace(" into ", " to ");
            match (deed, line.split_once(" to ")) {
                (_, Some((old, new))) => edges_in(new) - edges_in(old),
                (Deed::Added, _) => edges_in(&line),
                _ => -edges_in(&line),
            }
        });
        assert_eq!(before + change.sum::<i64>(), graph.edge_count() as i64, "{account:?}");
    });
}
