//! The classical approaches, each written from its own definition, against their encodings.

use crate::graph::iso::isomorphic;
use crate::graph::{Graph, Label, Matching, Name, NodeId};
use crate::random::{self, Features, Tally};
use crate::rule::translate::{Algorithmic, Approach, approaches};
use crate::rule::{Polarity, Rule, Span};
use crate::theory::{matches, step};

/// Nodes and edges of several graphs side by side, to be glued and thinned out.
#[derive(Default)]
struct Sum {
    /// The class of each node and of each edge.
    classes: [Vec<usize>; 2],
    ends: Vec<[usize; 2]>,
}

const NODES: usize = 0;
const EDGES: usize = 1;

impl Sum {
    /// Adds a graph, and says where its nodes and its edges start.
    fn add(&mut self, nodes: usize, edges: impl Iterator<Item = [usize; 2]>) -> [usize; 2] {
        let start = self.classes.each_ref().map(Vec::len);
        self.ends.extend(edges.map(|ends| ends.map(|end| start[NODES] + end)));
        self.classes[NODES].extend(start[NODES]..start[NODES] + nodes);
        self.classes[EDGES].extend(start[EDGES]..self.ends.len());
        start
    }

    /// Adds R, and glues r(x) to the item that `place` gives for each x of K.
    fn glue_rhs(&mut self, span: &Span, place: impl Fn(usize, usize) -> usize) {
        let start = self.add(span.rhs.nodes.len(), span.rhs.edges.iter().map(|edge| edge.ends));
        let nodes = span.kept_nodes.iter().enumerate().map(|(x, node)| (NODES, x, node.kept.image));
        let edges = span.kept_edges.iter().enumerate().map(|(x, edge)| (EDGES, x, edge.kept.image));
        for (kind, x, image) in nodes.chain(edges) {
            let classes = &mut self.classes[kind];
            let (from, to) = (classes[place(kind, x)], classes[start[kind] + image]);
            classes.iter_mut().filter(|class| **class == from).for_each(|class| *class = to);
        }
    }

    /// The quotient, without the deleted items and the edges that these leave dangling.
    fn graph(&self, deleted: &[Vec<usize>; 2]) -> Graph {
        let stays =
            |kind: usize, item| self.classes[kind][item] == item && !deleted[kind].contains(&item);
        let mut graph = Graph::default();
        let nodes: Vec<Option<NodeId>> = (0..self.classes[NODES].len())
            .map(|n| stays(NODES, n).then(|| graph.add_node(Name::Number(n as u64), Label::None)))
            .collect();
        for edge in (0..self.ends.len()).filter(|&edge| stays(EDGES, edge)) {
            if let [Some(source), Some(target)] =
                self.ends[edge].map(|n| nodes[self.classes[NODES][n]])
            {
                graph.add_edge(source, target, Label::None);
            }
        }
        graph
    }
}

fn edges_of(host: &Graph) -> Vec<[usize; 2]> {
    host.edges().map(|edge| host.ends(edge).map(NodeId::index)).collect()
}

/// m(l(x)).
fn matched(span: &Span, m: &Matching, kind: usize, x: usize) -> usize {
    match kind {
        NODES => m.nodes[span.kept_nodes[x].kept.original].index(),
        _ => m.edges[span.kept_edges[x].kept.original].index(),
    }
}

/// m(L − l(K)).
fn obsolete(span: &Span, m: &Matching) -> [Vec<usize>; 2] {
    let nodes = m.nodes.iter().map(|node| node.index()).zip(span.node_copies());
    let edges = m.edges.iter().map(|edge| edge.index()).zip(span.edge_copies());
    let lost = |(item, copies): (usize, Vec<usize>)| copies.is_empty().then_some(item);
    [nodes.filter_map(lost).collect(), edges.filter_map(lost).collect()]
}

/// The pushout of a partial morphism: glue G and R, then delete what L loses and what dangles.
fn single_pushout(span: &Span, host: &Graph, m: &Matching) -> Graph {
    let mut sum = Sum::default();
    sum.add(host.node_count(), edges_of(host).into_iter());
    sum.glue_rhs(span, |kind, x| matched(span, m, kind, x));
    sum.graph(&obsolete(span, m))
}

/// The pushout complement G − m(L − l(K)), if that is a graph, and then a pushout.
fn double_pushout(span: &Span, host: &Graph, m: &Matching) -> Option<Graph> {
    let [lost_nodes, lost_edges] = obsolete(span, m);
    let context: [Vec<usize>; 2] = [
        (0..host.node_count()).filter(|node| !lost_nodes.contains(node)).collect(),
        (0..host.edge_count()).filter(|edge| !lost_edges.contains(edge)).collect(),
    ];
    let index = |kind: usize, item| context[kind].binary_search(&item).ok();
    let ends = |&edge: &usize| {
        let [source, target] = edges_of(host)[edge];
        Some([index(NODES, source)?, index(NODES, target)?])
    };
    let edges: Vec<_> = context[EDGES].iter().map(ends).collect::<Option<_>>()?;
    let mut sum = Sum::default();
    sum.add(context[NODES].len(), edges.into_iter());
    sum.glue_rhs(span, |kind, x| index(kind, matched(span, m, kind, x)).unwrap());
    Some(sum.graph(&Default::default()))
}

/// The final pullback complement of plain graphs: K and the unmatched nodes, with an edge (e, u, v)
/// for each unmatched e and all u and v over its ends. Then a pushout.
fn sesqui_pushout(span: &Span, host: &Graph, m: &Matching) -> Graph {
    let mut over: Vec<usize> =
        (0..span.kept_nodes.len()).map(|x| matched(span, m, NODES, x)).collect();
    over.extend(host.nodes().filter(|node| !m.nodes.contains(node)).map(NodeId::index));
    let mut edges: Vec<[usize; 2]> = span.kept_edges.iter().map(|edge| edge.ends).collect();
    for edge in host.edges().filter(|edge| !m.edges.contains(edge)) {
        let pairs = (0..over.len()).flat_map(|u| (0..over.len()).map(move |v| [u, v]));
        edges.extend(pairs.filter(|pair| pair.map(|n| over[n]) == edges_of(host)[edge.index()]));
    }
    let mut sum = Sum::default();
    sum.add(over.len(), edges.into_iter());
    sum.glue_rhs(span, |_, x| x);
    sum.graph(&Default::default())
}

/// Runs a test on random rules whose K is all ±, each with a host.
fn on_unpolarized(must_be_linear: bool, test: impl Fn(Rule, Graph, Matching)) {
    random::check(500, |dice| {
        let mut rule = random::rule(dice, Features::BARE);
        rule.span.kept_nodes.iter_mut().for_each(|node| node.polarity = Polarity::BOTH);
        let (host, matching) = random::host_for(dice, &rule.span.lhs, Features::BARE);
        if !(must_be_linear && clones(&rule.span)) {
            test(rule, host, matching);
        }
    });
}

fn clones(span: &Span) -> bool {
    span.node_copies().iter().chain(&span.edge_copies()).any(|copies| copies.len() > 1)
}

#[test]
fn sesqui_pushout_steps_agree() {
    on_unpolarized(false, |rule, host, m| {
        assert!(isomorphic(
            &step(&rule, &host, &m).unwrap(),
            &sesqui_pushout(&rule.span, &host, &m)
        ));
        assert!(approaches(&rule).contains(&Approach::SqPO));
        assert_eq!(approaches(&rule).contains(&Approach::Spo), !clones(&rule.span));
    });
}

#[test]
fn single_pushout_steps_agree() {
    on_unpolarized(true, |rule, host, m| {
        assert!(isomorphic(
            &step(&rule, &host, &m).unwrap(),
            &single_pushout(&rule.span, &host, &m)
        ));
    });
}

#[test]
fn double_pushout_steps_agree() {
    let refused = Tally::default();
    on_unpolarized(true, |mut rule, host, m| {
        let expected = double_pushout(&rule.span, &host, &m);
        assert!(expected.is_some() || !approaches(&rule).contains(&Approach::Dpo));
        rule.dpo = true;
        assert!(approaches(&rule).contains(&Approach::Dpo));
        assert_eq!(matches(&rule, &host).contains(&m), expected.is_some());
        match expected {
            Some(expected) => assert!(isomorphic(&step(&rule, &host, &m).unwrap(), &expected)),
            None => refused.add(1),
        }
    });
    refused.at_least(20);
}

/// A term graph: the successors of each node, in order. A variable has none.
type Successors = Vec<Vec<usize>>;

fn term_graph(successors: &Successors) -> Graph {
    let mut graph = Graph::default();
    for node in 0..successors.len() {
        graph.add_node(Name::Number(node as u64), Label::None);
    }
    for (node, successors) in (0..).zip(successors) {
        for (position, &successor) in (0..).zip(successors) {
            graph.add_edge(NodeId(node), NodeId(successor as u32), Label::Int(position));
        }
    }
    graph
}

#[test]
fn heterogeneous_pushout_steps_agree() {
    use crate::rule::{Diagram, Edge, Expr, Node};
    let diagram = |successors: &[Vec<usize>]| {
        let graph = term_graph(&successors.to_vec());
        let node = |node| Node {
            name: graph.name(node).text(),
            label: Some(Expr::Const(Label::None)),
            ..Node::default()
        };
        let edge = |edge| Edge {
            name: None,
            ends: graph.ends(edge).map(NodeId::index),
            label: Some(Expr::Const(graph.edge_label(edge).clone())),
            ..Edge::default()
        };
        Diagram {
            nodes: graph.nodes().map(node).collect(),
            edges: graph.edges().map(edge).collect(),
        }
    };
    random::check(300, |dice| {
        let (in_l, in_r, in_g) = (1 + dice.below(3), 1 + dice.below(3), 3 + dice.below(3));
        let mut row =
            |nodes: usize| (0..dice.below(3)).map(|_| dice.below(nodes)).collect::<Vec<_>>();
        let lhs: Successors = (0..in_l).map(|_| row(in_l)).collect();
        let rhs: Successors = (0..in_r).map(|_| row(in_r)).collect();
        // L lies at the start of G, where its variables may have successors.
        let fixed = |node: usize| lhs.get(node).filter(|row| !row.is_empty()).cloned();
        let host: Successors =
            (0..in_g).map(|node| fixed(node).unwrap_or_else(|| row(in_g))).collect();
        let tau: Vec<usize> = (0..in_l).map(|_| dice.below(in_r)).collect();
        let variables: Vec<usize> = (0..in_l).filter(|&node| lhs[node].is_empty()).collect();
        let sigma: Vec<Option<usize>> =
            rhs.iter().map(|row| dice.pick_any(&variables).filter(|_| row.is_empty())).collect();

        // H is R and the unmatched nodes; τ redirects every pointer, and c is a clone of σ(c).
        let redirect = |&node: &usize| tau.get(node).copied().unwrap_or_else(|| node - in_l + in_r);
        let redirected = |node: usize| host[node].iter().map(redirect).collect();
        let from_rhs = (0..in_r).map(|c| sigma[c].map_or(rhs[c].clone(), redirected));
        let expected: Successors = from_rhs.chain((in_l..in_g).map(redirected)).collect();

        let mut encoding =
            Algorithmic { lhs: diagram(&lhs).into(), rhs: diagram(&rhs), ..Default::default() };
        for (node, &image) in tau.iter().enumerate() {
            encoding.counts.entry((node, image)).or_default()[1] += 1;
        }
        for (clone, original) in sigma.iter().enumerate().filter_map(|(c, n)| Some((c, (*n)?))) {
            encoding.counts.entry((original, clone)).or_default()[0] += 1;
        }
        let rule = Rule { span: encoding.span(), ..Rule::default() };
        assert!(approaches(&rule).contains(&Approach::Hpo));
        let host = term_graph(&host);
        let at_the_start = |m: &Matching| m.nodes.iter().map(|node| node.index()).eq(0..in_l);
        let m = matches(&rule, &host).into_iter().find(at_the_start).unwrap();
        assert!(isomorphic(&step(&rule, &host, &m).unwrap(), &term_graph(&expected)));
    });
}
