use std::collections::HashSet;

use fastrand::Rng;

use super::pairing::edges_in_order;
use super::*;
use crate::graph::{EdgeId, Graph, Item, Label, Name, NodeId, Symbol};

type Edges = Vec<(usize, usize)>;

fn plain(count: usize, edges: &[(usize, usize)]) -> Graph {
    let mut graph = Graph::default();
    for number in 0..count {
        graph.add_node(Name::Number(number as u64), Label::None);
    }
    for &(source, target) in edges {
        graph.add_edge(NodeId(source as u32), NodeId(target as u32), Label::None);
    }
    graph
}

fn both_ways(edges: Edges) -> Edges {
    edges.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).collect()
}

fn where_related(count: usize, related: impl Fn(usize, usize) -> bool) -> Graph {
    let pairs = (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
    plain(count, &pairs.filter(|&(a, b)| a != b && related(a, b)).collect::<Edges>())
}

/// The same graph with other ids, some of them unused.
fn shuffled(graph: &Graph, rng: &mut Rng) -> Graph {
    let (mut nodes, mut edges): (Vec<_>, Vec<_>) =
        (graph.nodes().collect(), graph.edges().collect());
    rng.shuffle(&mut nodes);
    rng.shuffle(&mut edges);
    let mut copy = Graph::default();
    let gap = copy.add_node(Name::new("gap"), Label::Int(7));
    let mut image = vec![gap; graph.node_bound()];
    for node in nodes {
        image[node.index()] = copy.add_node(graph.name(node), graph.node_label(node).clone());
    }
    for edge in edges {
        let [source, target] = graph.ends(edge).map(|end| image[end.index()]);
        copy.add_edge(source, target, graph.edge_label(edge).clone());
    }
    copy.remove_node(gap);
    copy
}

fn code(graph: &Graph) -> Vec<u8> {
    let mut code = Vec::new();
    Canoniser::default().encode(graph, &mut code);
    code
}

fn by_every_permutation(a: &Graph, b: &Graph) -> bool {
    fn extend(a: &Graph, b: &Graph, order: &mut Vec<NodeId>) -> bool {
        let nodes: Vec<NodeId> = a.nodes().collect();
        let Some(&next) = nodes.get(order.len()) else {
            return edges_in_order(a, &nodes) == edges_in_order(b, order);
        };
        b.nodes().any(|node| {
            if order.contains(&node) || a.node_label(next) != b.node_label(node) {
                return false;
            }
            order.push(node);
            let found = extend(a, b, order);
            order.pop();
            found
        })
    }
    a.node_count() == b.node_count() && extend(a, b, &mut Vec::new())
}

/// A union of permutations, so that refinement alone learns nothing.
fn regular(count: usize, degree: usize, rng: &mut Rng) -> Edges {
    let mut targets: Vec<usize> = (0..count).collect();
    let permutation = |_| {
        rng.shuffle(&mut targets);
        targets.iter().copied().enumerate().collect::<Edges>()
    };
    (0..degree).flat_map(permutation).collect()
}

fn assert_canonical(graph: &Graph, rng: &mut Rng) {
    let other = shuffled(graph, rng);
    assert!(isomorphic(graph, &other));
    assert!(code(graph) == code(&other));
}

#[test]
fn agrees_with_trying_every_permutation() {
    let mut rng = Rng::with_seed(1);
    let mut alike = 0;
    for round in 0..3000 {
        let (count, size) = (rng.usize(1..6), rng.usize(0..5));
        let [a, b] = [(); 2].map(|()| {
            if round % 2 == 0 {
                return plain(count, &regular(count, size % 3, &mut rng));
            }
            let edges: Edges =
                (0..size).map(|_| (rng.usize(..count), rng.usize(..count))).collect();
            let mut graph = plain(count, &edges);
            graph.set_node_label(NodeId(0), Label::Int(rng.i64(0..2)));
            if let Some(edge) = rng.choice(graph.edges().collect::<Vec<_>>()) {
                graph.set_edge_label(edge, Label::symbol("x"));
            }
            graph
        });
        let expected = by_every_permutation(&a, &b);
        alike += usize::from(expected);
        assert_eq!(isomorphic(&a, &b), expected, "round {round}");
        assert_eq!(code(&a) == code(&b), expected, "round {round}");
        assert_eq!(difference(&a, &b, &Keys::None).is_none(), expected, "round {round}");
        assert!(by_every_permutation(&a, &Canoniser::default().decode(&code(&a))), "round {round}");
    }
    assert!((500..2500).contains(&alike), "{alike}");
}

#[test]
fn counts_the_directed_graphs_on_four_nodes() {
    let bit = |a: usize, b: usize| a * 3 + b - usize::from(b > a);
    let graphs = (0..1 << 12).map(|set| where_related(4, |a, b| set >> bit(a, b) & 1 == 1));
    assert_eq!(graphs.map(|graph| code(&graph)).collect::<HashSet<_>>().len(), 218);
}

#[test]
fn the_form_of_a_regular_graph_does_not_depend_on_its_ids() {
    let mut rng = Rng::with_seed(2);
    for round in 0..400 {
        let count = rng.usize(2..14);
        let mut edges = regular(count, rng.usize(1..3), &mut rng);
        // Double covers have symmetries, and ties that are none.
        let cover = |(a, b): (usize, usize)| {
            let twist = count * rng.usize(..2);
            [(a, b + twist), (a + count, b + count - twist)]
        };
        edges = edges.into_iter().flat_map(cover).collect();
        let edges = if round % 2 == 0 { both_ways(edges) } else { edges };
        assert_canonical(&plain(2 * count, &edges), &mut rng);
    }
}

#[test]
fn tells_strongly_regular_graphs_apart() {
    let offset = |a: usize, b: usize| ((a / 4 + 4 - b / 4) % 4, (a % 4 + 4 - b % 4) % 4);
    let rook = |a, b| matches!(offset(a, b), (0, _) | (_, 0));
    let shrikhande = |a, b| matches!(offset(a, b), (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3));
    let mut rng = Rng::with_seed(3);
    let found =
        difference(&where_related(16, rook), &where_related(16, shrikhande), &Keys::None).unwrap();
    assert!(found.describe("a", "b").contains("no pairing"));
    let joined = where_related(48, |a, b| match (a / 16, b / 16) {
        (0, 0) => rook(a, b),
        (x, y) => x != y || shrikhande(a % 16, b % 16),
    });
    assert_canonical(&joined, &mut rng);
}

#[test]
fn symmetric_families_need_no_long_search() {
    let mut rng = Rng::with_seed(4);
    let (n, side) = (2500, 50);
    let grid = (0..n).flat_map(|a| [(a, a + 1), (a, a + side)]);
    let families: [Edges; 8] = [
        (1..n).map(|leaf| (0, leaf)).collect(),
        (0..n).map(|a| (a, (a + 1) % n)).collect(),
        (1..n).map(|a| ((a - 1) / 2, a)).collect(),
        (0..n).map(|a| (a, a / 5 * 5 + (a + 1) % 5)).collect(),
        grid.filter(|&(a, b)| b < n && (b != a + 1 || b % side != 0)).collect(),
        (0..n).flat_map(|a| [(a, (a + side) % n), (a, a / side * side + (a + 1) % side)]).collect(),
        (0..n).flat_map(|a| [0, 1].map(|twin| (a, (a / 2 * 2 + 2 + twin) % n))).collect(),
        regular(n, 2, &mut rng),
    ];
    for edges in families {
        assert_canonical(&plain(n, &both_ways(edges)), &mut rng);
    }
    assert_canonical(&where_related(100, |a, b| a / 10 == b / 10 || a % 10 == b % 10), &mut rng);
    assert_canonical(&where_related(128, |a, b| (a ^ b).count_ones() == 1), &mut rng);
}

#[test]
fn every_kind_of_label_survives_the_canonical_form() {
    let long = Label::symbol("a symbol too long to be inline");
    let labels = [
        Label::Int(i64::MIN),
        Label::Int(1),
        Label::decimal(1.0).unwrap(),
        Label::symbol("1"),
        Label::term(Symbol::new("f"), vec![Label::None, long, Label::Int(-3)]),
    ];
    let mut graph = Graph::default();
    for label in labels {
        let name = graph.fresh_name();
        let node = graph.add_node(name, label.clone());
        graph.add_edge(NodeId(0), node, label);
    }
    assert!(by_every_permutation(&graph, &Canoniser::default().decode(&code(&graph))));
}

#[test]
fn a_difference_is_put_in_words() {
    let said = |a: &Graph, b: &Graph| difference(a, b, &Keys::None).unwrap().describe("A", "B");
    let path = plain(3, &[(0, 1), (1, 2)]);
    assert_eq!(said(&plain(1, &[]), &path), "A has 1 node, but B has 3");
    let red = |node| {
        let mut graph = path.clone();
        graph.set_node_label(NodeId(node), Label::symbol("red"));
        graph
    };
    assert_eq!(said(&path, &red(1)), "B has 1 node labelled `red` (`1`), but A has none");
    assert_eq!(
        said(&red(0), &red(2)),
        "A has 1 edge from a node labelled `red` to a node without a label, but B has none"
    );
    assert_eq!(
        said(&plain(3, &[(0, 1), (0, 2)]), &path),
        "A has 1 node with 2 outgoing and 0 incoming edges (`0`), but B has none"
    );
    let ring = plain(4, &[(0, 1), (1, 2), (2, 3), (3, 0)]);
    let pairs = plain(4, &[(0, 1), (1, 0), (2, 3), (3, 2)]);
    assert_eq!(said(&ring, &pairs), "A has 1 connected part, but B has 2");
    let fork = |at| plain(6, &[(0, 1), (1, 2), (2, 3), (3, 4), (at, 5)]);
    assert!(said(&fork(1), &fork(2)).starts_with("node `0` of A has no counterpart in B"));
}

/// The same graph with the values of these keys spelled into its labels.
fn spelled_out(graph: &Graph, keys: &[&str]) -> Graph {
    let spell = |label: &Label, attributes: crate::graph::ItemAttributes| {
        let values: Vec<Label> = keys.iter().map(|key| attributes.label(key)).collect();
        Label::symbol(&format!("{label:?} {values:?}"))
    };
    let mut copy = graph.clone();
    graph
        .nodes()
        .for_each(|n| copy.set_node_label(n, spell(graph.node_label(n), graph.attributes(n))));
    graph
        .edges()
        .for_each(|e| copy.set_edge_label(e, spell(graph.edge_label(e), graph.attributes(e))));
    copy
}

#[test]
fn just_the_chosen_attributes_count() {
    let mut rng = Rng::with_seed(5);
    let choices =
        [(Keys::None, &[][..]), (Keys::only([Symbol::new("a")]), &["a"]), (Keys::All, &["a", "b"])];
    let mut canonisers = choices.each_ref().map(|(keys, _)| Canoniser::new(keys.clone()));
    let like_a_mark =
        Label::term(Symbol::new(""), vec![Label::None, Label::symbol("a"), Label::Int(0)]);
    let mut alike = [0; 3];
    for round in 0..2000 {
        let count = rng.usize(1..5);
        let edges = regular(count, 1 + round % 2, &mut rng);
        let [a, b] = [(); 2].map(|()| {
            let mut graph = plain(count, &edges);
            for _ in 0..round % 3 {
                let (key, value) = (["a", "b"][rng.usize(..2)], Label::Int(rng.i64(0..2)));
                match (rng.u8(..9), rng.u32(..count as u32)) {
                    (0, id) => graph.set_node_label(NodeId(id), like_a_mark.clone()),
                    (1..5, id) => graph.set_attribute(NodeId(id), key, value),
                    (_, id) => graph.set_attribute(EdgeId(id), key, value),
                }
            }
            graph
        });
        for (((keys, names), canoniser), alike) in
            choices.iter().zip(&mut canonisers).zip(&mut alike)
        {
            let same = |a: &Graph, b: &Graph| {
                by_every_permutation(&spelled_out(a, names), &spelled_out(b, names))
            };
            let codes = [&a, &b].map(|graph| {
                let mut code = Vec::new();
                canoniser.encode(graph, &mut code);
                code
            });
            let expected = same(&a, &b);
            *alike += usize::from(expected);
            assert_eq!(codes[0] == codes[1], expected, "round {round}");
            assert_eq!(difference(&a, &b, keys).is_none(), expected, "round {round}");
            assert!(same(&a, &canoniser.decode(&codes[0])), "round {round}");
        }
    }
    assert!(alike[0] > alike[1] && alike[1] > alike[2] && alike[2] > 700, "{alike:?}");
}

#[test]
fn a_difference_in_attributes_is_put_in_words() {
    let aged = |node, age| {
        let mut graph = plain(2, &[(0, 1)]);
        graph.set_attribute(NodeId(node), "age", Label::Int(age));
        graph
    };
    let said = |a: &Graph, b: &Graph| difference(a, b, &Keys::All).unwrap().describe("A", "B");
    assert_eq!(
        said(&aged(0, 30), &aged(0, 31)),
        "A has 1 node with `age: 30` (`0`), but B has none"
    );
    assert_eq!(
        said(&aged(0, 30), &aged(1, 30)),
        "A has 1 edge from a node with just `{age: 30}` to a node without a label, but B has none"
    );
}

/// Adds, removes or changes one item, and returns it.
fn change(graph: &mut Graph, rng: &mut Rng) -> Item {
    // Long labels that seldom recur make the canoniser forget its marks now and then.
    let long = Label::term(Symbol::new("f"), vec![Label::Int(rng.i64(..)); 40]);
    let label = [Label::None, Label::symbol("x"), Label::Int(1), long][rng.usize(..4)].clone();
    let nodes: Vec<_> = graph.nodes().collect();
    let ends = [(); 2].map(|()| nodes[rng.usize(..nodes.len())]);
    let edge = rng.choice(graph.edges().collect::<Vec<_>>());
    let item: Item = edge.filter(|_| rng.bool()).map_or(ends[0].into(), Item::from);
    let is_alone = graph.edges().all(|edge| !graph.ends(edge).contains(&ends[0]));
    match (rng.u8(..6), edge) {
        (0, _) => return graph.add_node(Name::Number(rng.u64(..)), label).into(),
        (1, _) => return graph.add_edge(ends[0], ends[1], label).into(),
        (2, Some(edge)) => {
            graph.remove_edge(edge);
            return edge.into();
        }
        (3, _) if is_alone && nodes.len() > 1 => {
            graph.remove_node(ends[0]);
            return ends[0].into();
        }
        (4, _) => graph.set_attribute(item, "a", label),
        _ => graph.set_label(item, label),
    }
    item
}

#[test]
fn reading_only_what_changed_gives_the_same_form() {
    let (rng, mut canoniser) = (&mut Rng::with_seed(6), Canoniser::new(Keys::All));
    for round in 0..400 {
        let count = if round % 50 == 0 { rng.usize(60..70) } else { rng.usize(1..7) };
        let mut base = plain(count, &regular(count, round % 3, rng));
        for _ in 0..4 {
            change(&mut base, rng);
        }
        canoniser.set_base(&base);
        for _ in 0..5 {
            let (mut graph, mut codes) = (base.clone(), [Vec::new(), Vec::new()]);
            let changed: Vec<_> = (0..rng.u8(..4)).map(|_| change(&mut graph, rng)).collect();
            canoniser.encode_changed(&graph, changed.into_iter(), &mut codes[0]);
            Canoniser::new(Keys::All).encode(&graph, &mut codes[1]);
            assert_eq!(codes[0], codes[1], "round {round}");
        }
    }
}
