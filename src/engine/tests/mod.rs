//! Holds the engine to the literal construction of `theory/`, on seeded random scripts.

mod random;

use std::collections::VecDeque;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::{CompiledRule, Monitor, Observer, Settings, StopReason, run};
use crate::graph::{Graph, Matching, Side};
use crate::rule::{Program, RuleSet};
use crate::theory;

/// The exhaustive matcher is too slow for more.
const MOST_NODES: usize = 9;

/// `PSQ_CASES` multiplies the number of cases, for a longer search.
fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let factor = std::env::var("PSQ_CASES").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(Rng::with_seed)
}

/// Equal for graphs with the same names, labels and edges, whatever their ids.
fn contents(graph: &Graph) -> Vec<String> {
    let nodes =
        graph.nodes().map(|node| format!("{}: {}", graph.name(node), graph.node_label(node)));
    let edges = graph.edges().map(|edge| {
        let [source, target] = graph.ends(edge).map(|end| graph.name(end));
        format!("{source} -{}-> {target}", graph.edge_label(edge))
    });
    let mut contents: Vec<String> = nodes.chain(edges).collect();
    contents.sort();
    contents
}

/// Checks each step and each undo as it happens, and records the steps.
struct Auditor<'a> {
    rules: &'a RuleSet,
    text: &'a str,
    monitor: &'a Monitor,
    expected: Graph,
    /// The graph before each step that stands.
    history: Vec<Graph>,
    /// Every step's rule and result.
    steps: VecDeque<(usize, Graph)>,
}

impl Observer for Auditor<'_> {
    fn before_step(&mut self, graph: &Graph, step: &crate::engine::Step) {
        let (rule, matching) = (step.parts[0].rule, &step.matching);
        let rule = &self.rules.rules[rule];
        assert!(
            theory::matches(rule, graph).contains(matching),
            "not a match of {} in\n{}",
            rule.name,
            self.text
        );
        self.expected = theory::step(rule, graph, matching).unwrap();
        self.history.push(graph.clone());
    }

    fn after_step(&mut self, graph: &Graph, step: &crate::engine::Step) {
        let (rule, comatch) = (step.parts[0].rule, &step.comatch);
        assert_eq!(contents(graph), contents(&self.expected), "r{rule} in\n{}", self.text);
        for (edge, &image) in self.rules.rules[rule].span.rhs.edges.iter().zip(&comatch.edges) {
            assert_eq!(graph.ends(image), edge.ends.map(|end| comatch.nodes[end]), "{}", self.text);
        }
        for side in Side::BOTH {
            let listed = graph
                .nodes()
                .flat_map(|node| graph.incident(node, side).map(move |edge| (node, edge)));
            let sound = listed.filter(|&(node, edge)| {
                graph.has_edge(edge) && graph.ends(edge)[side as usize] == node
            });
            assert_eq!(sound.count(), graph.edge_count(), "{}", self.text);
        }
        self.steps.push_back((rule, graph.clone()));
        if graph.node_count() > MOST_NODES {
            self.monitor.interrupt();
        }
    }

    fn after_undo(&mut self, graph: &Graph, steps: u64) {
        let earlier = self.history.split_off(self.history.len() - steps as usize).remove(0);
        assert_eq!(contents(graph), contents(&earlier), "{}", self.text);
        assert!(
            graph.nodes().eq(earlier.nodes()) && graph.edges().eq(earlier.edges()),
            "{}",
            self.text
        );
    }
}

/// The control language as the manual defines it, on copies of the graph, taking the engine's steps.
struct Replay<'a>(Auditor<'a>);

/// A graph, and how many steps stand in it.
type State = (Graph, usize);

impl Replay<'_> {
    /// `Ok(None)` is failure, and `Err` the graph at which the engine's steps ran out.
    fn run(&mut self, program: &Program, state: &State) -> Result<Option<State>, Box<Graph>> {
        let mut now = state.clone();
        match program {
            Program::Break | Program::All(_) => todo!(),
            Program::Skip => {}
            Program::Fail => return Ok(None),
            Program::Rule(crate::rule::Call { callee: rule, .. })
                if theory::matches(&self.0.rules.rules[*rule], &now.0).is_empty() =>
            {
                return Ok(None);
            }
            Program::Rule(crate::rule::Call { callee: rule, .. }) => {
                let (taken, result) = self.0.steps.pop_front().ok_or(now.0)?;
                assert_eq!(taken, *rule, "a match was missed in\n{}", self.0.text);
                now = (result, now.1 + 1);
            }
            Program::Call(crate::rule::Call { callee: index, .. }) => {
                return self.run(&self.0.rules.programs[*index].body, state);
            }
            Program::Loop(body) => {
                while let Some(next) = self.run(body, &now)?.filter(|next| next.1 > now.1) {
                    now = next;
                }
            }
            Program::Repeat(body, count) => {
                for _ in 0..*count {
                    let Some(next) = self.run(body, &now)? else { return Ok(None) };
                    if std::mem::replace(&mut now, next).1 == now.1 {
                        break;
                    }
                }
            }
            Program::Choice(parts) => {
                return parts.iter().find_map(|part| self.run(part, state).transpose()).transpose();
            }
            Program::Sequence(parts) => {
                for part in parts {
                    let Some(next) = self.run(part, &now)? else { return Ok(None) };
                    now = next;
                }
            }
            Program::Branch { keeps_condition, condition, then, otherwise } => {
                return match self.run(condition, state)? {
                    Some(after) => self.run(then, if *keeps_condition { &after } else { state }),
                    None => self.run(otherwise, state),
                };
            }
        }
        Ok(Some(now))
    }
}

/// Runs a random script under audit, and returns how many steps it took and undid.
fn audit(
    rng: &mut Rng,
    nodes: usize,
    rule_count: usize,
    main: &str,
    seed: Option<u64>,
) -> (u64, u64) {
    let rules: String =
        (0..rule_count).map(|rule| random::rule(rng, &format!("r{rule}"))).collect();
    let text = &format!("graph g {}\n{rules}program main {{ {main} }}", random::host(rng, nodes));
    let script = random::script(text).unwrap();
    let (rules, host) = (&script.rule_set, &*script.graphs[0].value);
    let monitor = &Monitor::new();
    let mut auditor = Auditor {
        rules,
        text,
        monitor,
        expected: Graph::default(),
        history: Vec::new(),
        steps: VecDeque::new(),
    };
    let settings = Settings {
        seed,
        max_steps: Some(60),
        max_size: 3 * nodes as u64 + 12,
        is_timed: false,
        ..Settings::default()
    };
    let mut graph = host.clone();
    let outcome = run(rules, &script.main(), &mut graph, settings, monitor, &mut auditor);
    assert!(graph.size() <= settings.max_size, "{text}");
    let mut replay = Replay(auditor);
    match (replay.run(&script.main(), &(host.clone(), 0)), &outcome.stop) {
        (Ok(Some((result, _))), StopReason::Succeeded) => {
            assert_eq!(contents(&graph), contents(&result), "{text}")
        }
        (Ok(None), StopReason::Failed) => assert_eq!(contents(&graph), contents(host), "{text}"),
        (Err(last), StopReason::StepLimit | StopReason::BadLabel(_)) => {
            assert_eq!(contents(&graph), contents(&last), "{text}")
        }
        (Err(last), StopReason::SizeLimit { needed }) => {
            let rule = &rules.rules[outcome.last_rule];
            let results = theory::matches(rule, &last)
                .into_iter()
                .filter_map(|at| theory::step(rule, &last, &at).ok());
            assert!(
                results.map(|result| u128::from(result.size())).any(|size| size == *needed),
                "{text}"
            );
        }
        (_, StopReason::Interrupted) => {}
        (_, stop) => {
            panic!("the engine ended with {stop:?}, and the definition otherwise, in\n{text}")
        }
    }
    assert!(replay.0.steps.is_empty(), "{text}");
    (outcome.steps, outcome.undone)
}

fn total(counts: impl Iterator<Item = (u64, u64)>) -> (u64, u64) {
    counts.fold((0, 0), |(steps, undone), more| (steps + more.0, undone + more.1))
}

#[test]
fn all_matches_are_those_of_the_exhaustive_matcher() {
    let mut found = 0;
    for mut rng in seeds(500) {
        let text =
            format!("graph g {}\n{}", random::host(&mut rng, 6), random::rule(&mut rng, "r"));
        let script = random::script(&text).unwrap();
        let (rule, graph) = (&script.rule_set.rules[0], &script.graphs[0].value);
        let (mut matches, mut expected) = (Vec::new(), theory::matches(rule, graph));
        let _ = CompiledRule::new(rule).for_each_match(graph, &[], &Monitor::new(), |matching| {
            matches.push(matching.clone());
            ControlFlow::Continue(())
        });
        matches.sort();
        expected.sort();
        assert_eq!(matches, expected, "{text}");
        found += matches.len();
    }
    assert!(found > 1000, "only {found} matches were compared");
}

#[test]
fn programs_do_what_their_definition_says() {
    let (steps, undone) = total(seeds(250).map(|mut rng| {
        let main = format!(
            "(try {})^5; {}",
            random::program(&mut rng, 4, 3),
            random::program(&mut rng, 4, 2)
        );
        audit(&mut rng, 5, 4, &main, None)
    }));
    assert!(steps > 1000 && undone > 200, "{steps} steps, {undone} undone");
}

/// The replay checks at every failure of a rule, the last included, that it has no match left.
#[test]
fn long_runs_on_hubs_miss_no_match() {
    let (steps, _) = total(seeds(120).map(|mut rng| {
        let main = if rng.bool() {
            "(r0 | r1 | r2 | r3 | r4)!"
        } else {
            "(try r0; try r1; try r2; if r3; try r4)!"
        };
        audit(&mut rng, 7, 5, main, None)
    }));
    assert!(steps > 2000, "{steps} steps");
}

#[test]
fn seeded_runs_miss_no_match() {
    let (steps, _) = total(seeds(80).map(|mut rng| {
        let seed = rng.u64(..);
        audit(&mut rng, 6, 4, "(try r0; try r1; if r2; try r3)!", Some(seed))
    }));
    assert!(steps > 1000, "{steps} steps");
}

#[test]
fn undo_survives_a_journal_that_was_compacted() {
    let (_, undone) = total(
        seeds(40).map(|mut rng| audit(&mut rng, 2, 2, "if (try r0; if r1^3; try r1)^9; r0", None)),
    );
    assert!(undone > 200, "{undone} undone");
}
