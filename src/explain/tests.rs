use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{Account, Deed, MatchNamer, PendingAccount};
use crate::engine::{CompiledRule, Monitor, Part, Stepper};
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
        let features = Features { either: true, overlaps: true, ..Features::BARE }.some(dice);
        let rule = random::rule(dice, features);
        let (host, _) = random::host_for(dice, &rule.span.lhs, features);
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

/// The account of one step at these matches, and the graph after it; `None` if it is refused.
fn account(rule: &Rule, host: &Graph, matches: Vec<Matching>) -> Option<(Account, Graph)> {
    let parts: Vec<Part> =
        matches.into_iter().map(|matching| Part { matching, ..Part::default() }).collect();
    let (mut graph, mut stepper) = (host.clone(), Stepper::describing());
    let (compiled, journal) = ([CompiledRule::new(rule)], &mut Journal::default());
    stepper.step(&compiled, &parts, &mut graph, journal, 1000, &Monitor::new()).ok()?;
    let step = &stepper.last_step();
    Some((PendingAccount::new(std::slice::from_ref(rule), host, step).finish(&graph, step), graph))
}

#[test]
fn an_account_adds_up_to_the_change_in_the_number_of_edges() {
    let glued = Tally::default();
    random::check(1000, |dice| {
        let features =
            Features { each: true, overlaps: true, all: true, ..Features::BARE }.some(dice);
        let rule = random::rule(dice, features);
        let (host, _) = random::host_for(dice, &rule.span.lhs, features);
        let mut chosen = matches(&rule, &host);
        chosen.truncate(if features.all { 3 } else { 1 });
        let is_glued = chosen.len() > 1 || rule.is_compound();
        let taken = (!chosen.is_empty()).then(|| account(&rule, &host, chosen)).flatten();
        let is_whole = |(_, line): &(Deed, String)| !line.contains('…') && !line.contains(" more");
        let Some((account, graph)) = taken.filter(|(it, _)| it.lines.iter().all(is_whole)) else {
            return;
        };
        let change = account.lines.iter().map(|(deed, line)| {
            let line = line.replace(" and ", ", ").replace(" into ", " to ");
            match (deed, line.split_once(" to ")) {
                (_, Some((old, new))) => edges_in(new) - edges_in(old),
                (Deed::Added, _) => edges_in(&line),
                _ => -edges_in(&line),
            }
        });
        let expected = graph.edge_count() as i64 - host.edge_count() as i64;
        assert_eq!(change.sum::<i64>(), expected, "{account:?}");
        glued.add(is_glued);
    });
    glued.at_least(100);
}

/// The heading and the lines for a step at all matches of a script's first rule.
fn told(text: &str) -> Vec<String> {
    let script = random::script(text);
    let (rule, host) = (&script.rule_set.rules[0], &script.graphs[0].value);
    let mut all = matches(rule, host);
    all.sort();
    let (Account { heading, lines }, _) = account(rule, host, all).unwrap();
    [heading]
        .into_iter()
        .chain(lines.iter().map(|(deed, line)| format!("{} {line}", deed.verb())))
        .collect()
}

#[test]
fn an_account_tells_what_becomes_of_attributes() {
    assert_eq!(
        told("graph g { x {age: 3, old: 1} -{km: 2}-> y }
              rule r { lhs { a -[e]-> b } rhs { a {age: 4, old: ()} -[e {best: true}]-> b;  b -{..e}-> a } }"),
        [
            "r at a=x, b=y",
            "added y -{km: 2}-> x",
            "set age of x from 3 to 4",
            "set old of x from 1 to ()",
            "set best of x -> y to true",
        ]
    );
}

#[test]
fn an_account_tells_a_glued_step_as_one() {
    assert_eq!(
        told("graph g { x: 1 -> y: 2 }  rule r { lhs { n: ?k } rhs { n: (?k + 1) } }"),
        ["all r at 2 matches: n=x; n=y", "relabelled x from 1 to 2", "relabelled y from 2 to 3"]
    );
    assert_eq!(
        told(
            "graph g { x: hub -> y;  y -> z }
              rule r { lhs { h: hub } rhs { h }  each { lhs { h -> n } rhs { } } }"
        ),
        [
            "r at h=x, and its `each` at y",
            "deleted y",
            "deleted x -> y",
            "dropped y -> z, as y is deleted"
        ]
    );
    let shared = told(
        "graph g { x: hub -> y }
         rule r { lhs { h: hub } rhs { h;  h.2 }  each { lhs { h -[e]-> n } rhs { h.2 -[e]-> n } } }",
    );
    assert_eq!(shared[1..], ["cloned x into x and n1", "moved x -> y  to  n1 -> y"]);
}

#[test]
fn the_effect_of_a_rule_covers_its_attributes_and_its_each() {
    let script = random::script(
        "rule r { lhs { a } rhs { a {seen: true} }  each { lhs { a -> b: ?x } rhs { a = b } } }",
    );
    let effect = super::effect(&script.rule_set.rules[0]);
    assert_eq!(effect, "writes seen; an `each` deletes 1 edge, merges 2 nodes");
}

#[test]
fn parallel_edges_are_numbered_alike_at_any_degree() {
    for count in [1, 3, 40] {
        let edges = "a -> b;  a -> c;  d -> b\n".repeat(count);
        let text = format!(
            "graph g {{ a: x;  b: y\n{edges} }}  rule r {{ lhs {{ m: x -> n: y }} rhs {{ }} }}"
        );
        let script = random::script(&text);
        let (rule, host) = (&script.rule_set.rules[0], &script.graphs[0].value);
        let namer = MatchNamer::new(rule, host);
        let names: BTreeSet<_> = matches(rule, host).iter().map(|it| namer.name(it)).collect();
        let numbered = (1..=count).map(|place| format!("m=a, n=b  via a -> b #{place}"));
        assert_eq!(names, if count == 1 { ["m=a, n=b".into()].into() } else { numbered.collect() });
    }
}
