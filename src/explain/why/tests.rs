use super::nearest::{Nearest, allowance, nearest};
use super::placement::{Work, cost};
use super::{report, why};
use crate::check::Script;
use crate::engine::Monitor;
use crate::explain::tests::matches;
use crate::graph::{Graph, Label, Matching, Name, NodeId};
use crate::random::{self, Dice, Features, Tally, script};
use crate::rule::{Diagram, Expr, Rule};
use crate::theory::{self, Bindings, fits};

static MONITOR: Monitor = Monitor::new();

fn nearest_in(rule: &Rule, host: &Graph) -> Nearest {
    nearest(rule, &[], host, allowance(host), &Monitor::new()).unwrap()
}

fn random_host(dice: &mut Dice) -> Graph {
    let nodes = 1 + dice.up_to(3);
    random::host(dice, nodes, Features::LABELS)
}

fn random_rule(dice: &mut Dice, features: Features) -> Script {
    script(&random::draft(dice, "r", 0, features))
}

#[test]
fn the_search_finds_an_obstacle_exactly_when_the_engine_finds_no_match() {
    let seen = [(); 3].map(|()| Tally::default());
    random::check(300, |dice| {
        let script = random_rule(dice, Features { conditions: true, ..Features::LABELS });
        let rule = &script.rule_set.rules[0];
        for _ in 0..8 {
            let host = random_host(dice);
            let (all, found) = (matches(rule, &host), nearest_in(rule, &host));
            let answer = why(rule, &[], &host, &Monitor::new()).unwrap();
            assert_eq!(answer.has_match, !all.is_empty());
            assert!(found.is_certain && !answer.text(false).contains("gave up"));
            let mut fitting = Rule { span: rule.span.clone(), ..Rule::default() };
            fitting.span.lhs = fitting.span.lhs.diagram.into();
            assert_eq!(found.placement.flaws.is_empty(), !matches(&fitting, &host).is_empty());
            if found.placement.flaws.is_empty() {
                let edges = found.placement.edges.iter().flatten().copied().collect();
                let matching = Matching { nodes: found.placement.all_nodes(), edges };
                assert_eq!(found.objections.all.is_empty(), all.contains(&matching), "{rule:?}");
            }
            seen[usize::from(all.is_empty()) + usize::from(found.placement.cost > 0)].add(1);
        }
    });
    seen.iter().for_each(|count| count.at_least(100));
}

#[test]
fn every_feature_has_its_obstacle() {
    let seen = [(); 3].map(|()| Tally::default());
    random::check(400, |dice| {
        let features = Features { each: false, ..Features::ALL }.some(dice);
        let rule = &random::rule(dice, features);
        for turn in 0..4 {
            let nodes = 1 + dice.up_to(3);
            let host = match turn % 2 {
                0 => random::host(dice, nodes, features),
                _ => random::host_for(dice, &rule.span.lhs, features).0,
            };
            if theory::matches(rule, &host).is_empty() {
                let found = nearest_in(rule, &host);
                let work = &Work::new(usize::MAX, &MONITOR);
                let report = report::write(rule, &[], &host, &found, work);
                assert!(!report.labels.is_empty(), "{report:?}");
                assert!(
                    report.labels.iter().all(|(_, text)| !text.contains("gave up")),
                    "{report:?}"
                );
                seen[usize::from(found.placement.cost > 0)].add(1);
            } else {
                assert_eq!(nearest_in(rule, &host).placement.flaws, []);
                seen[2].add(1);
            }
        }
    });
    seen.iter().for_each(|count| count.at_least(50));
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
    random::check(400, |dice| {
        let script = random_rule(dice, Features { labels: true, ..Features::BARE });
        let (rule, host) = (&script.rule_set.rules[0], random_host(dice));
        if host.node_count() >= rule.span.lhs.nodes.len() {
            let least = least_cost(&rule.span.lhs, &host, &[]);
            assert_eq!(nearest_in(rule, &host).placement.cost, least, "{rule:?}\n{host:?}");
        }
    });
}

#[test]
fn any_allowance_gives_a_placement_and_owns_up_if_it_is_not_the_nearest() {
    let worse = Tally::default();
    random::check(300, |dice| {
        let script = random_rule(dice, Features::LABELS);
        let (rule, host) = (&script.rule_set.rules[0], random_host(dice));
        let hurried = nearest(rule, &[], &host, dice.below(30), &Monitor::new()).unwrap();
        if hurried.placement.cost != nearest_in(rule, &host).placement.cost {
            assert!(!hurried.is_certain);
            worse.add(1);
        }
    });
    worse.at_least(10);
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
        nearest(&script.rule_set.rules[0], &[], &host, 8 * host.size() as usize, &Monitor::new());
    let found = found.unwrap();
    assert_eq!(found.placement.all_nodes(), nodes[2996..]);
    assert!(found.is_certain);
}
