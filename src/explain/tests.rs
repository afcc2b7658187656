use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::why::nearest::{Nearest, allowance, nearest};
use super::why::search::cost;
use super::{Deed, MatchNamer, PendingAccount, why};
use crate::check::Script;
use crate::engine::{CompiledRule, Monitor, Stepper};
use crate::graph::{Graph, Journal, Label, Matching, Name, NodeId};
use crate::rule::{Diagram, Expr, Rule};
use crate::theory::laws::random::{self, Labels};
use crate::theory::laws::script;
use crate::theory::{Bindings, fits};

fn matches(rule: &Rule, host: &Graph) -> Vec<Matching> {
    let mut all = Vec::new();
    let _ = CompiledRule::new(rule).for_each_match(host, &[], &Monitor::new(), |matching| {
        all.push(matching.clone());
        ControlFlow::Continue(())
    });
    all
}

fn nearest_in(rule: &Rule, host: &Graph) -> Nearest {
    nearest(rule, host, allowance(host), &Monitor::new()).unwrap()
}

fn random_host(rng: &mut Rng) -> Graph {
    let mut host = Graph::default();
    host.add_node(Name::new("x"), random::label(rng));
    random::grow(&mut host, 3, 7, Labels::Sound, rng);
    host
}

/// A rule with at most one condition, of any kind. `labels` are those that its patterns may have.
fn random_rule(rng: &mut Rng, labels: &[&str]) -> Script {
    let mut pick = |from: &[&'static str]| rng.choice(from).copied().unwrap();
    let [dpo, condition, unless] = match pick(&["dpo", "where", "unless", "none"]) {
        "dpo" => ["dpo", "", ""],
        "where" => ["", pick(&["where @indeg(a) > 1", "where not @outdeg(a) / @indeg(a) > 0"]), ""],
        "unless" => ["", "", pick(&["a -> a", "a -> z", "z: red", "a: ()", "z -?u-> a -?u-> y"])],
        _ => [""; 3],
    };
    let unless = if unless.is_empty() { String::new() } else { format!("unless {{ {unless} }}") };
    let names = &["a", "b", "c"][..rng.usize(1..=3)];
    let mut lhs: Vec<String> =
        names.iter().map(|name| format!("{name}: {}", rng.choice(labels).unwrap())).collect();
    for _ in 0..rng.usize(..=3) {
        let [source, target] = [(); 2].map(|()| rng.choice(names).unwrap());
        lhs.push(format!("{source} -[e{}: {}]-> {target}", lhs.len(), rng.choice(labels).unwrap()));
    }
    script(&format!(
        "{dpo} rule r {{ lhs {{ {} }} {condition} {unless} rhs {{ }} }}",
        lhs.join("; ")
    ))
}

#[test]
fn the_search_finds_an_obstacle_exactly_when_the_engine_finds_no_match() {
    let rng = &mut Rng::with_seed(1);
    let mut seen = [0; 3];
    for _ in 0..300 {
        let script = random_rule(rng, &["_", "_", "_", "_", "()", "red", "?x", "f(?x)"]);
        let rule = &script.rule_set.rules[0];
        for _ in 0..8 {
            let host = random_host(rng);
            let (all, found) = (matches(rule, &host), nearest_in(rule, &host));
            let answer = why(&script, 0, &host, &Monitor::new(), false).unwrap();
            assert_eq!(answer.has_match, !all.is_empty());
            assert!(found.is_certain && !answer.text.contains("gave up"));
            let fitting = Rule { span: rule.span.clone(), ..Rule::default() };
            assert_eq!(found.placement.flaws.is_empty(), !matches(&fitting, &host).is_empty());
            if found.placement.flaws.is_empty() {
                let edges = found.placement.edges.iter().flatten().copied().collect();
                let matching = Matching { nodes: found.placement.all_nodes(), edges };
                assert_eq!(found.objections.is_empty(), all.contains(&matching), "{rule:?}");
            }
            seen[usize::from(all.is_empty()) + usize::from(found.placement.cost > 0)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

/// The least cost of the edges from `index` on, by trying everything.
fn least_for_edges(
    lhs: &Diagram,
    host: &Graph,
    nodes: &[NodeId],
    used: &[u32],
    index: usize,
) -> u32 {
    let Some(wanted) = lhs.edges.get(index) else { return 0 };
    let [source, target] = wanted.ends.map(|end| nodes[end]);
    let each = host.edges().filter_map(|edge| {
        let flaw = match (host.ends(edge), used.contains(&edge.0)) {
            (ends, is_used) if ends == [source, target] => cost::SHARED * u32::from(is_used),
            (ends, false) if ends == [target, source] => cost::REVERSED,
            _ => return None,
        };
        let rest = least_for_edges(lhs, host, nodes, &[used, &[edge.0]].concat(), index + 1);
        Some(flaw + label_cost(&wanted.label, host.edge_label(edge)) + rest)
    });
    each.fold(cost::NO_EDGE + least_for_edges(lhs, host, nodes, used, index + 1), u32::min)
}

fn label_cost(wanted: &Option<Expr>, label: &Label) -> u32 {
    let differs = wanted.as_ref().is_some_and(|wanted| !fits(wanted, label, &mut Bindings::new()));
    cost::LABEL * u32::from(differs)
}

fn least_cost(lhs: &Diagram, host: &Graph, nodes: &[NodeId]) -> u32 {
    let Some(wanted) = lhs.nodes.get(nodes.len()) else {
        return least_for_edges(lhs, host, nodes, &[], 0);
    };
    let each = host.nodes().map(|node| {
        cost::SHARED * u32::from(nodes.contains(&node))
            + label_cost(&wanted.label, host.node_label(node))
            + least_cost(lhs, host, &[nodes, &[node]].concat())
    });
    each.min().unwrap()
}

#[test]
fn no_placement_is_nearer_than_the_one_found() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..400 {
        let script = random_rule(rng, &["_", "_", "()", "red", "f(_)", "absent"]);
        let (rule, host) = (&script.rule_set.rules[0], random_host(rng));
        if host.node_count() >= rule.span.lhs.nodes.len() {
            let least = least_cost(&rule.span.lhs, &host, &[]);
            assert_eq!(nearest_in(rule, &host).placement.cost, least, "{rule:?}\n{host:?}");
        }
    }
}

#[test]
fn any_allowance_gives_a_placement_and_owns_up_if_it_is_not_the_nearest() {
    let rng = &mut Rng::with_seed(3);
    let mut worse = 0;
    for _ in 0..300 {
        let script = random_rule(rng, &["_", "()", "red", "?x"]);
        let (rule, host) = (&script.rule_set.rules[0], random_host(rng));
        let hurried = nearest(rule, &host, rng.usize(..30), &Monitor::new()).unwrap();
        if hurried.placement.cost != nearest_in(rule, &host).placement.cost {
            assert!(!hurried.is_certain);
            worse += 1;
        }
    }
    assert!(worse > 20, "{worse}");
}

#[test]
fn a_near_miss_at_the_end_of_a_long_path_is_found() {
    let script = script("rule r { lhs { a -> b -> c -> a;  c -> d: goal } rhs { } }");
    let mut host = Graph::default();
    let nodes: Vec<NodeId> =
        (0..3000).map(|n| host.add_node(Name::Number(n), Label::None)).collect();
    nodes.windows(2).for_each(|pair| _ = host.add_edge(pair[0], pair[1], Label::None));
    host.add_edge(nodes[2998], nodes[2996], Label::None);
    let found =
        nearest(&script.rule_set.rules[0], &host, 8 * host.size() as usize, &Monitor::new());
    let found = found.unwrap();
    assert_eq!(found.placement.all_nodes(), nodes[2996..]);
    assert!(found.is_certain);
}

#[test]
fn no_two_matches_have_one_name() {
    let rng = &mut Rng::with_seed(4);
    let mut with_choices = 0;
    for _ in 0..300 {
        let rule = random::rule(rng, Labels::Without);
        let (host, _) = random::host(&rule.span.lhs, Labels::Without, rng);
        let (all, namer) = (matches(&rule, &host), MatchNamer::new(&rule, &host));
        let names: BTreeSet<String> = all.iter().map(|matching| namer.name(matching)).collect();
        assert_eq!(names.len(), all.len());
        with_choices += usize::from(names.iter().any(|name| name.contains(" via ")));
    }
    assert!(with_choices > 20);
}

/// How many edges a text such as `a -> b ×2, a -> c` stands for.
fn edges_in(text: &str) -> i64 {
    let times =
        |edge: &str| edge.split_once('×').map_or(1, |(_, times)| times.trim().parse().unwrap());
    text.split(", ").filter(|part| part.contains("->")).map(times).sum()
}

#[test]
fn an_account_adds_up_to_the_change_in_the_number_of_edges() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..500 {
        let rule = random::rule(rng, Labels::Without);
        let (mut graph, matching) = random::host(&rule.span.lhs, Labels::Without, rng);
        let (before, pending) =
            (graph.edge_count() as i64, PendingAccount::new(&rule, &graph, &matching));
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
        let account = pending.finish(&graph, &stepper.last_step().comatch);
        let change = account.lines.iter().map(|(deed, line)| {
            let line = line.replace(" and ", ", ").replace(" into ", " to ");
            match (deed, line.split_once(" to ")) {
                (_, Some((old, new))) => edges_in(new) - edges_in(old),
                (Deed::Added, _) => edges_in(&line),
                _ => -edges_in(&line),
            }
        });
        assert_eq!(before + change.sum::<i64>(), graph.edge_count() as i64, "{account:?}");
    }
}
