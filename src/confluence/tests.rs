//! Each yes is held to random hosts, and each no to its witness, by the literal construction.

use std::collections::{HashMap, HashSet};

use super::{Analysis, Joins, Limits, Question, analyse};
use crate::check::Script;
use crate::engine::{CompiledRule, Monitor, Part, Stepper};
use crate::graph::iso::{Canoniser, Keys};
use crate::graph::{Graph, Journal, Symbol};
use crate::random::{self, Dice, Features, Tally};
use crate::theory;

const LIMITS: Limits = Limits { overlaps: 5_000, states: 4_000 };

fn answer(script: &Script, limits: Limits) -> Analysis {
    let question = Question {
        rules: &script.rule_set,
        calls: (0..script.rule_set.rules.len()).map(|rule| (rule, Vec::new())).collect(),
        keys: script.spelled_keys.iter().cloned().collect(),
        hosts: Vec::new(),
    };
    analyse(&question, limits, &Monitor::new(), &|_, _| {})
}

fn code(script: &Script, graph: &Graph) -> Vec<u8> {
    let (keys, mut code) = (Keys::only(script.spelled_keys.iter().map(Symbol::clone)), Vec::new());
    Canoniser::new(keys).encode(graph, &mut code);
    code
}

fn successors(script: &Script, graph: &Graph) -> Vec<Graph> {
    let of = |rule| {
        theory::matches(rule, graph)
            .into_iter()
            .filter_map(move |m| theory::step(rule, graph, &m).ok())
    };
    script.rule_set.rules.iter().flat_map(of).collect()
}

/// For each state, the first being the host, its successors; if there are few states and all are small.
fn explore(script: &Script, host: &Graph) -> Option<Vec<Vec<usize>>> {
    let (mut graphs, mut next) = (vec![host.clone()], Vec::new());
    let mut numbers = HashMap::from([(code(script, host), 0)]);
    while let Some(graph) = graphs.get(next.len()).cloned() {
        if graphs.len() > 60 || graph.size() > 30 {
            return None;
        }
        let number = |graph: Graph| {
            *numbers.entry(code(script, &graph)).or_insert_with(|| {
                graphs.push(graph);
                graphs.len() - 1
            })
        };
        next.push(successors(script, &graph).into_iter().map(number).collect());
    }
    Some(next)
}

fn reachable(next: &[Vec<usize>], from: usize) -> HashSet<usize> {
    let (mut seen, mut open) = (HashSet::from([from]), vec![from]);
    while let Some(state) = open.pop() {
        open.extend(next[state].iter().filter(|&&it| seen.insert(it)));
    }
    seen
}

fn any_two_steps_join(next: &[Vec<usize>]) -> bool {
    let futures: Vec<_> = (0..next.len()).map(|state| reachable(next, state)).collect();
    next.iter()
        .all(|all| all.iter().all(|&a| all.iter().all(|&b| !futures[a].is_disjoint(&futures[b]))))
}

fn has_cycle(next: &[Vec<usize>]) -> bool {
    (0..next.len()).any(|state| next[state].iter().any(|&it| reachable(next, it).contains(&state)))
}

/// The end of a way. Its ids are the engine's, and each step is checked against the literal one.
fn replay(script: &Script, host: &Graph, way: &[Part]) -> Graph {
    way.iter().fold(host.clone(), |mut graph, Part { rule, matching, .. }| {
        let rule = &script.rule_set.rules[*rule];
        assert!(theory::matches(rule, &graph).contains(matching));
        let expected = theory::step(rule, &graph, matching).unwrap();
        let (compiled, journal) = (CompiledRule::new(rule), &mut Journal::default());
        Stepper::default()
            .step_at(&compiled, &[], matching, &mut graph, journal, u64::MAX, &Monitor::new())
            .unwrap();
        assert_eq!(code(script, &graph), code(script, &expected));
        graph
    })
}

/// One or two rules, and hosts for them.
fn sample(dice: &mut Dice, features: Features, preamble: &str) -> (String, Script, Vec<Graph>) {
    let rules =
        (0..=dice.below(2)).map(|rule| random::draft(dice, &format!("r{rule}"), 0, features));
    let text = preamble.to_owned() + &rules.collect::<String>();
    let script = random::script(&text);
    let features = Features { attributes: !script.spelled_keys.is_empty(), ..features };
    let host = |_| {
        let rule = dice.below(script.rule_set.rules.len());
        random::host_for(dice, &script.rule_set.rules[rule].span.lhs, features).0
    };
    let hosts = (0..8).map(host).collect();
    (text, script, hosts)
}

/// Returns how often the answer was yes and no.
fn check_answers(cases: u32, features: Features, preamble: &str) -> [Tally; 2] {
    let [yes, no] = [(); 2].map(|()| Tally::default());
    random::check(cases, |dice| {
        let features = features.some(dice);
        let (text, script, hosts) = sample(dice, features, preamble);
        let found = answer(&script, Limits { states: 1_500, ..LIMITS });
        if let Some(witness) = &found.witness {
            let ends = witness.ways.each_ref().map(|way| replay(&script, &witness.host, way));
            let is_result = |end| {
                script.rule_set.rules.iter().all(|rule| theory::matches(rule, end).is_empty())
            };
            assert!(ends.iter().all(is_result), "{text}");
            assert_ne!(code(&script, &ends[0]), code(&script, &ends[1]), "{text}");
            no.add(1);
        } else if found.is_confluent() == Some(true) {
            for (host, next) in
                hosts.iter().filter_map(|host| Some((host, explore(&script, host)?)))
            {
                let sample = random::Sample { text: text.clone() };
                assert!(any_two_steps_join(&next), "{}", sample.on(host));
            }
            yes.add(1);
        }
    });
    [yes, no]
}

const SPANS: Features = Features { labels: true, ..Features::BARE };

#[test]
fn no_answer_is_wrong_for_spans() {
    check_answers(80, Features::LABELS, "").iter().for_each(|count| count.at_least(10));
}

#[test]
fn no_answer_is_wrong_where_only_hosts_have_attributes() {
    let counts = check_answers(40, Features::LABELS, "graph g { a {k: 1, w: 1} }\n");
    counts.iter().for_each(|count| count.at_least(4));
}

#[test]
fn no_answer_is_wrong_for_any_rules() {
    let counts = check_answers(80, Features { names: false, ..Features::ALL }, "");
    counts.iter().for_each(|count| count.at_least(4));
}

#[test]
fn no_answer_is_wrong_for_rules_that_see_only_their_match() {
    let features = Features {
        attributes: true,
        either: true,
        overlaps: true,
        arithmetic: true,
        ..Features::LABELS
    };
    check_answers(80, features, "").iter().for_each(|count| count.at_least(4));
}

/// Prints the rate with `--nocapture`.
#[test]
fn most_small_sets_that_stop_get_a_definite_answer() {
    let [yes, no, unknown] = [(); 3].map(|()| Tally::default());
    random::check(100, |dice| {
        let (text, script, hosts) = sample(dice, SPANS, "");
        if hosts.iter().all(|host| explore(&script, host).is_some_and(|next| !has_cycle(&next))) {
            let found = answer(&script, LIMITS).is_confluent();
            if found.is_none() {
                println!("unknown:\n{text}");
            }
            found.map_or(&unknown, |is_confluent| if is_confluent { &yes } else { &no }).add(1);
        }
    });
    let [yes, no, unknown] = [yes, no, unknown].map(|count| count.get());
    println!("{yes} yes, {no} no, {unknown} unknown");
    assert!(
        yes >= 5 && no >= 5 && yes + no >= 4 * unknown,
        "{yes} yes, {no} no, {unknown} unknown"
    );
}

#[test]
fn fixed_cases() {
    for (text, expected) in [
        // Every pair joins, but the rules need not stop.
        ("rule ab { lhs { n: a } rhs { n: b } }  rule ba { lhs { n: b } rhs { n: a } }
          rule ac { lhs { n: a } rhs { n: c } }  rule bd { lhs { n: b } rhs { n: d } }", Some(false)),
        // No label is `f` of itself.
        ("rule p { lhs { n: g(?x, f(?x)) } rhs { n: a } }  rule q { lhs { n: g(?y, ?y) } rhs { n: b } }", Some(true)),
        ("rule p { lhs { n: g(?x, 1) } rhs { n: ?x } }  rule q { lhs { n: g(?y, ?y) } rhs { n: ?y } }", Some(true)),
        // The overlap makes the condition false.
        ("rule p { lhs { n: 0 } rhs { n: a } }  rule q { lhs { n: ?k } where ?k > 0 rhs { n: (?k - 1) } }", Some(true)),
        // A rule that spells the word for a generic label.
        ("rule p { lhs { n: a -> m } rhs { n: b -> m } }  rule q { lhs { n: a -> m } rhs { n: c -> m } }
          rule r { lhs { n: c -> m: any(_) } rhs { n: b -> m } }", Some(false)),
        // Which attribute wins a merge depends on the order, once the script has any.
        ("graph g { a {k: 1} }  rule r { lhs { x: a -a-> y: a } rhs { x = y } }", Some(false)),
        ("rule p { lhs { n {k: ()} } rhs { n {k: 1} } }  rule q { lhs { n {w: ()} } rhs { n {w: 1} } }", Some(true)),
        ("rule p { lhs { n {k: ()} } rhs { n {k: 1} } }  rule q { lhs { n {k: ()} } rhs { n {k: 2} } }", Some(false)),
        // The join needs `k` to be there, and `?x` may be `()`.
        ("rule p { lhs { n: f(?x) } rhs { n: b {k: ?x} } }  rule q { lhs { n: f(?x) } rhs { n: c {k: ?x} } }
          rule r { lhs { n: c {k: _} } rhs { n: b } }", Some(false)),
        ("rule cut { lhs { x: a <-> y } rhs { x; y } }", Some(true)),
        ("", Some(true)),
    ] {
        assert_eq!(answer(&random::script(text), LIMITS).is_confluent(), expected, "{text}");
    }
}

#[test]
fn what_one_step_brings_about_and_the_other_forbids_is_a_pair() {
    let found = answer(
        &random::script(include_str!("../../tests/conformance/confluence/forbidden_by_clone.psq")),
        LIMITS,
    );
    let [pair] = &found.pairs[..] else { panic!("{:#?}", found.pairs) };
    assert_eq!(
        (pair.stake.deed, pair.joins, pair.overlap.size()),
        (super::Deed::Forbids, Joins::Never, 3)
    );
}

#[test]
fn a_limit_means_unknown() {
    let script =
        random::script(include_str!("../../tests/conformance/confluence/clone_and_cut.psq"));
    assert_eq!(answer(&script, LIMITS).is_confluent(), Some(true));
    for limits in [Limits { overlaps: 2, ..LIMITS }, Limits { states: 10, ..LIMITS }] {
        assert_eq!(answer(&script, limits).is_confluent(), None);
    }
}
